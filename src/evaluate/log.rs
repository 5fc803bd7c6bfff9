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
    /// The progress of the main pass that was last reported.
    pub(super) fraction_done: f64,
}

impl Log {
    pub(super) fn new(evaluator: &Evaluator) -> Self {
        Self {
            backend: on_the_cpu(evaluator),
            warnings: Vec::new(),
            seconds: Seconds::default(),
            gpu_failed: false,
            fraction_done: 0.0,
        }
    }

    pub(super) fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    #[cfg(feature = "gpu")]
    pub(super) fn add_traffic(&mut self, traffic: crate::backend::gpu::Traffic) {
        self.backend.uploaded_bytes += traffic.uploaded;
        self.backend.read_back_bytes += traffic.read_back;
        self.seconds.waiting += traffic.waited_seconds;
        if let Some(seconds) = traffic.device_seconds {
            *self.seconds.device.get_or_insert_default() += seconds;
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
        let BackendReport { rechecked, uploaded_bytes, read_back_bytes, .. } = self.backend;
        let reason = Some("the GPU failed".into());
        self.backend = BackendReport { reason, rechecked, uploaded_bytes, read_back_bytes, ..on_the_cpu(evaluator) };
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
        reason: None,
        rechecked: 0,
        uploaded_bytes: 0,
        read_back_bytes: 0,
        instruction_set: evaluator.isa.name(),
        threads: evaluator.threads.count(),
    }
}

/// Runs some work, and adds the time that it took to a total.
pub(super) fn timed<T>(total: &mut f64, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *total += start.elapsed().as_secs_f64();
    result
}
