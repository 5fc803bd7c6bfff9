//! What an evaluation says of itself, beside its results.

use std::time::Instant;

use super::{BackendReport, Evaluator, Seconds};
use crate::backend::{Backend, Precision};
use crate::error::{DeviceError, Result};

/// The backend, the warnings and the times of an evaluation so far.
pub(super) struct Log {
    pub(super) backend: BackendReport,
    pub(super) warnings: Vec<String>,
    pub(super) seconds: Seconds,
    /// Whether the CPU has taken over. It then does the rest of the evaluation.
    pub(super) gpu_failed: bool,
}

impl Log {
    pub(super) fn new(evaluator: &Evaluator) -> Self {
        Self { backend: on_the_cpu(evaluator), warnings: Vec::new(), seconds: Seconds::default(), gpu_failed: false }
    }

    pub(super) fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// A fault is an error, unless `auto` lets the CPU take over.
    pub(super) fn survive(&mut self, evaluator: &Evaluator, fault: DeviceError) -> Result<()> {
        #[cfg(feature = "gpu")]
        evaluator.device.forget();
        if evaluator.settings.backend != Backend::Auto {
            return Err(fault.into());
        }
        self.warn(format!("{fault}; the CPU took over"));
        self.backend = BackendReport { rechecked: self.backend.rechecked, ..on_the_cpu(evaluator) };
        self.gpu_failed = true;
        Ok(())
    }
}

fn on_the_cpu(evaluator: &Evaluator) -> BackendReport {
    BackendReport {
        kind: if evaluator.settings.backend == Backend::Reference { Backend::Reference } else { Backend::Cpu },
        adapter: None,
        software: false,
        precision: Precision::F64,
        rechecked: 0,
        instruction_set: evaluator.isa.name(),
        threads: evaluator.install(rayon::current_num_threads),
    }
}

/// Runs some work, and adds the time that it took to a total.
pub(super) fn timed<T>(total: &mut f64, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *total += start.elapsed().as_secs_f64();
    result
}
