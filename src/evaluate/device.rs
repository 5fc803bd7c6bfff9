//! Whether an evaluator uses a GPU, and which.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::EvaluatorBuilder;
use super::cost::{Estimate, Readiness, Workload};
use crate::backend::gpu::{Adapter, AdapterKind, Gpu, find_adapters, may_have_hardware};
use crate::backend::{Backend, Precision};
use crate::error::DeviceError;

/// What an evaluator knows of its GPU.
#[derive(Clone, Debug, Default)]
enum State {
    #[default]
    NotLookedFor,
    /// `auto` found no hardware.
    Missing,
    /// `auto` found this, but has had no work that repays opening it.
    Found(Box<Adapter>),
    Open(Arc<Gpu>),
}

/// The backend for some work.
pub(super) struct Choice {
    /// There is none if the CPU is to do it.
    pub(super) gpu: Option<Arc<Gpu>>,
    /// Why `auto` chose so.
    pub(super) reason: Option<String>,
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

    /// Lets go of a device that failed, so that the next evaluation starts afresh.
    pub(super) fn forget(&self) {
        *self.state() = State::NotLookedFor;
    }

    pub(super) async fn choose(
        &self,
        settings: &EvaluatorBuilder,
        work: Workload,
        threads: usize,
    ) -> Result<Choice, DeviceError> {
        let reason = match settings.backend {
            Backend::Cpu | Backend::Reference => return Ok(Choice { gpu: None, reason: None }),
            Backend::Gpu => None,
            Backend::Auto if settings.device.is_some() => Some("the device was given".into()),
            Backend::Auto if settings.adapter.is_some() => Some("the adapter was named".into()),
            Backend::Auto => return self.choose_by_cost(settings.precision, work, threads).await,
        };
        Ok(Choice { gpu: Some(self.insist(settings).await?), reason })
    }

    /// The caller's device, or else any adapter that fits the settings.
    async fn insist(&self, settings: &EvaluatorBuilder) -> Result<Arc<Gpu>, DeviceError> {
        if let State::Open(gpu) = &*self.state() {
            return Ok(gpu.clone());
        }
        let precision = settings.precision;
        if let Some((device, queue)) = settings.device.clone() {
            return Ok(self.keep(Gpu::borrow(device, queue, precision)?));
        }
        let candidates = Adapter::matching_among(find_adapters().await, settings.adapter.as_deref())?;
        let adapter = preferred(&candidates, precision).ok_or_else(|| DeviceError::NoAdapter("none fits".into()))?;
        Ok(self.keep(Gpu::request(adapter, precision).await?))
    }

    async fn choose_by_cost(
        &self,
        precision: Precision,
        work: Workload,
        threads: usize,
    ) -> Result<Choice, DeviceError> {
        let cpu_because = |reason: String| Ok(Choice { gpu: None, reason: Some(reason) });
        let mut state = self.state().clone();
        if matches!(state, State::NotLookedFor) {
            // Looking takes time, so it is done only for work that the best of GPUs would gain from.
            let at_best = work.estimate(threads, AdapterKind::Discrete, Readiness::Closed);
            if !at_best.favours_gpu() {
                return cpu_because("a GPU would not be faster".into());
            }
            state = find_hardware(precision).await.map_or(State::Missing, |found| State::Found(Box::new(found)));
            *self.state() = state.clone();
        }
        let estimate = match &state {
            State::NotLookedFor | State::Missing => return cpu_because("no GPU was found".into()),
            State::Found(adapter) => work.estimate(threads, adapter.kind(), Readiness::Closed),
            State::Open(gpu) => work.estimate(threads, gpu.kind(), Readiness::Open),
        };
        let gpu = match state {
            State::Found(adapter) if estimate.favours_gpu() => {
                Some(self.keep(Gpu::request(&adapter, precision).await?))
            }
            State::Open(gpu) if estimate.favours_gpu() => Some(gpu),
            _ => None,
        };
        Ok(Choice { gpu, reason: Some(comparison(estimate)) })
    }

    fn keep(&self, gpu: Gpu) -> Arc<Gpu> {
        let gpu = Arc::new(gpu);
        *self.state() = State::Open(gpu.clone());
        gpu
    }
}

/// The first adapter that has a precision. Where none has it, opening the first says so.
fn preferred(candidates: &[Adapter], precision: Precision) -> Option<&Adapter> {
    candidates.iter().find(|adapter| adapter.supports(precision)).or(candidates.first())
}

async fn find_hardware(precision: Precision) -> Option<Adapter> {
    if !may_have_hardware() {
        return None;
    }
    let mut candidates = find_adapters().await;
    candidates.retain(|adapter| !adapter.is_software());
    preferred(&candidates, precision).cloned()
}

fn comparison(Estimate { cpu, gpu }: Estimate) -> String {
    format!("expected {cpu:.3} s on the CPU and {gpu:.3} s on the GPU")
}
