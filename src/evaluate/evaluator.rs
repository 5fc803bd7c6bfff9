//! The evaluator and its settings.

use super::run::Run;
use super::survey::Scope;
use super::{Evaluation, Values};
use crate::backend::{Backend, Precision, Threads};
use crate::error::Result;
use crate::kernels::real::Isa;
use crate::mesh::{Mesh, Pieces};
use crate::plan::Request;
use crate::stats::Survey;

/// The settings of an [`Evaluator`].
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct EvaluatorBuilder {
    pub(super) backend: Backend,
    #[cfg_attr(not(feature = "gpu"), expect(dead_code, reason = "only the shaders need it"))]
    pub(super) precision: Precision,
    pub(super) adapter: Option<String>,
    #[cfg(feature = "gpu")]
    pub(super) device: Option<(wgpu::Device, wgpu::Queue)>,
    threads: Option<usize>,
    pub(super) memory_limit: Option<u64>,
}

impl EvaluatorBuilder {
    /// Sets the backend.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// Sets the arithmetic of the shaders.
    pub fn precision(self, precision: Precision) -> Self {
        Self { precision, ..self }
    }

    /// Picks the first adapter whose name or interface holds this text, in any case. `WGPU_BACKEND` is honoured.
    pub fn adapter(self, name: impl Into<String>) -> Self {
        Self { adapter: Some(name.into()), ..self }
    }

    /// Runs the shaders on the caller's device. It is never polled, and its callbacks and errors are left alone.
    ///
    /// Batches fit its limits, but it must allow 6 storage buffers in a shader stage. WebGPU's default limits do.
    #[cfg(feature = "gpu")]
    pub fn device(self, device: wgpu::Device, queue: wgpu::Queue) -> Self {
        Self { device: Some((device, queue)), ..self }
    }

    /// Uses a pool of this many threads, in place of the current rayon pool.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Keeps batches and streamed values within this many bytes. The mesh itself, and values that a
    /// request keeps, do not count.
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    #[cfg(feature = "gpu")]
    pub(crate) fn build_on(self, gpu: std::sync::Arc<crate::backend::gpu::Gpu>) -> Evaluator {
        let settings = self.device(gpu.device.clone(), gpu.queue.clone());
        Evaluator { device: super::device::Device::already_open(gpu), ..Evaluator::with_settings(settings) }
    }

    /// Makes the evaluator. A GPU is opened only when it is first used.
    pub fn build(self) -> Result<Evaluator> {
        let threads = self.threads.map(Threads::start).transpose()?.unwrap_or_default();
        Ok(Evaluator { threads, ..Evaluator::with_settings(self) })
    }
}

/// Evaluates meshes. Keep one: it holds the device and the compiled pipelines.
///
/// ```
/// use meshgauge::{ElementType, Evaluator, Family, Mesh, Metric, Request};
///
/// let points = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
/// let mesh = Mesh::new(&points, ElementType::Tri3, &[[0, 1, 2], [0, 2, 3]])?;
/// let summary = Evaluator::new().evaluate(&mesh, &Request::new(Metric::Area))?.summary;
/// let areas = summary.family(Family::Tri).and_then(|tris| tris.metric(Metric::Area));
/// assert_eq!(areas.and_then(|areas| areas.mean()), Some(0.5));
/// # Ok::<(), meshgauge::Error>(())
/// ```
#[derive(Debug)]
pub struct Evaluator {
    pub(super) settings: EvaluatorBuilder,
    pub(crate) isa: Isa,
    #[cfg(feature = "gpu")]
    pub(super) device: super::device::Device,
    pub(super) threads: Threads,
}

impl Default for Evaluator {
    fn default() -> Self {
        Self::new()
    }
}

impl Evaluator {
    /// An evaluator with the backend [`Backend::Auto`].
    pub fn new() -> Self {
        Self::with_settings(Self::builder())
    }

    /// Starts an evaluator with other settings.
    pub fn builder() -> EvaluatorBuilder {
        EvaluatorBuilder::default()
    }

    fn with_settings(settings: EvaluatorBuilder) -> Self {
        let isa = if settings.backend == Backend::Reference { Isa::Scalar } else { Isa::best() };
        Self {
            settings,
            isa,
            #[cfg(feature = "gpu")]
            device: Default::default(),
            threads: Threads::default(),
        }
    }

    /// An evaluator that insists on an open device.
    #[cfg(feature = "gpu")]
    pub(crate) fn on(gpu: std::sync::Arc<crate::backend::gpu::Gpu>) -> Self {
        Self::builder().backend(Backend::Gpu).precision(gpu.precision).build_on(gpu)
    }

    /// Evaluates a [`Mesh`], or all the pieces of one.
    pub fn evaluate(&self, mesh: &(impl Pieces + ?Sized), request: &Request) -> Result<Evaluation> {
        pollster::block_on(Run::new(self, mesh, request)?.evaluate())
    }

    /// Like [`evaluate`](Self::evaluate), but yields while the device works. It needs no particular executor.
    ///
    /// The CPU's share of the work, which is all of it on the CPU backend, is done while the future is polled. On a
    /// [device of the caller's](EvaluatorBuilder::device), results arrive only when the caller submits or polls.
    pub async fn evaluate_async(&self, mesh: &(impl Pieces + ?Sized), request: &Request) -> Result<Evaluation> {
        let run = Run::new(self, mesh, request)?;
        #[cfg(feature = "gpu")]
        let run = run.on_schedule(crate::backend::gpu::Schedule::Yielding);
        run.evaluate().await
    }

    /// Like [`evaluate`](Self::evaluate), and hands each element's results to `consume` in order, a
    /// part at a time, with the piece that they belong to. Memory stays bounded.
    pub fn stream(
        &self,
        mesh: &(impl Pieces + ?Sized),
        request: &Request,
        consume: impl FnMut(&Mesh<'_>, &Values) -> Result<()>,
    ) -> Result<Evaluation> {
        pollster::block_on(Run::new(self, mesh, request)?.stream(Some(consume)))
    }

    /// Takes the mean sizes and the orientation of a mesh or a piece, on the CPU.
    pub fn survey(&self, mesh: &(impl Pieces + ?Sized)) -> Result<Survey> {
        pollster::block_on(Run::new(self, mesh, &Request::default())?.survey(None, Scope::Everything))
    }

    /// The bytes of which streamed values take their share.
    pub(super) fn memory_limit(&self) -> usize {
        // More would buy no speed.
        const PLENTY: u64 = 512 << 20;
        self.settings.memory_limit.map_or(PLENTY, |limit| limit.min(PLENTY)) as usize
    }
}
