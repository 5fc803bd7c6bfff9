//! Whether an evaluator uses a GPU, and which.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::EvaluatorBuilder;
use crate::backend::Backend;
use crate::backend::gpu::{Adapter, Gpu};
use crate::error::DeviceError;

/// The values for each CPU thread from which `auto` opens a GPU. A thread computes that many in
/// about the time that opening a device and compiling take.
const WORTH_A_GPU: u64 = 100_000_000;

/// The device that an evaluator has opened, or its finding that `auto` has none to open.
#[derive(Debug, Default)]
pub(super) struct Device(Mutex<Option<Option<Arc<Gpu>>>>);

impl Device {
    pub(super) fn already_open(gpu: Arc<Gpu>) -> Self {
        Self(Mutex::new(Some(Some(gpu))))
    }

    fn state(&self) -> MutexGuard<'_, Option<Option<Arc<Gpu>>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The GPU for so much work, opened on first use; `None` if the CPU is to do it.
    pub(super) fn get(
        &self,
        settings: &EvaluatorBuilder,
        values_per_thread: u64,
    ) -> Result<Option<Arc<Gpu>>, DeviceError> {
        let named = settings.device.is_some() || settings.adapter.is_some();
        let insisted = settings.backend == Backend::Gpu || (settings.backend == Backend::Auto && named);
        if !insisted && (settings.backend != Backend::Auto || values_per_thread < WORTH_A_GPU) {
            return Ok(None);
        }
        let mut state = self.state();
        if state.is_none() {
            *state = Some(open(settings, insisted)?.map(Arc::new));
        }
        Ok(state.clone().flatten())
    }

    /// Lets go of a device that failed, so that the next evaluation starts afresh.
    pub(super) fn forget(&self) {
        *self.state() = None;
    }
}

fn open(settings: &EvaluatorBuilder, insisted: bool) -> Result<Option<Gpu>, DeviceError> {
    let precision = settings.precision;
    if let Some((device, queue)) = settings.device.clone() {
        return Gpu::borrow(device, queue, precision).map(Some);
    }
    let adapters = match insisted {
        true => Adapter::matching(settings.adapter.as_deref())?,
        false => crate::backend::gpu::adapters().into_iter().filter(|adapter| !adapter.is_software()).collect(),
    };
    // Where none has the precision, opening the first says so.
    let chosen = adapters.iter().find(|adapter| adapter.supports(precision)).or(adapters.first());
    chosen.map(|adapter| Gpu::open(adapter, precision)).transpose()
}
