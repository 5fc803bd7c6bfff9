//! Whether an evaluator uses a GPU, and which.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::EvaluatorBuilder;
use crate::backend::Backend;
use crate::backend::gpu::{Adapter, Gpu, adapters};
use crate::error::DeviceError;

/// The values for each CPU thread from which `auto` opens a GPU. A thread computes that many in
/// about the time that opening a device and compiling take.
const WORTH_A_GPU: u64 = 100_000_000;

/// What an evaluator knows of its GPU.
#[derive(Debug, Default)]
enum State {
    #[default]
    NotLookedFor,
    /// `auto` found none that is worth opening.
    Missing,
    Open(Arc<Gpu>),
}

/// The GPU of an evaluator, which is opened when it is first needed.
#[derive(Debug, Default)]
pub(super) struct Device(Mutex<State>);

impl Device {
    pub(super) fn already_open(gpu: Arc<Gpu>) -> Self {
        Self(Mutex::new(State::Open(gpu)))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The GPU for so much work; `None` if the CPU is to do it.
    pub(super) fn get(
        &self,
        settings: &EvaluatorBuilder,
        values_per_thread: u64,
    ) -> Result<Option<Arc<Gpu>>, DeviceError> {
        let insisted = match settings.backend {
            Backend::Cpu | Backend::Reference => return Ok(None),
            Backend::Gpu => true,
            Backend::Auto => settings.device.is_some() || settings.adapter.is_some(),
        };
        if !insisted && values_per_thread < WORTH_A_GPU {
            return Ok(None);
        }
        let mut state = self.state();
        if matches!(*state, State::NotLookedFor) {
            *state = open(settings, insisted)?.map_or(State::Missing, |gpu| State::Open(Arc::new(gpu)));
        }
        match &*state {
            State::Open(gpu) => Ok(Some(gpu.clone())),
            State::NotLookedFor | State::Missing => Ok(None),
        }
    }

    /// Lets go of a device that failed, so that the next evaluation starts afresh.
    pub(super) fn forget(&self) {
        *self.state() = State::NotLookedFor;
    }
}

/// Unless the caller insists on shaders, only hardware is worth opening.
fn open(settings: &EvaluatorBuilder, insisted: bool) -> Result<Option<Gpu>, DeviceError> {
    let precision = settings.precision;
    if let Some((device, queue)) = settings.device.clone() {
        return Gpu::borrow(device, queue, precision).map(Some);
    }
    let candidates = if insisted {
        Adapter::matching(settings.adapter.as_deref())?
    } else {
        adapters().into_iter().filter(|adapter| !adapter.is_software()).collect()
    };
    // Where none has the precision, opening the first says so.
    let chosen = candidates.iter().find(|adapter| adapter.supports(precision)).or(candidates.first());
    chosen.map(|adapter| Gpu::open(adapter, precision)).transpose()
}
