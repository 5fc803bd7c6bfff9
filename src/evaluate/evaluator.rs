//! The evaluator and its settings.

use super::run::Run;
use super::survey::Scope;
use super::{Evaluation, Values};
use crate::backend::{Backend, Precision};
use crate::error::{Error, Result};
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
    memory_limit: Option<u64>,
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

    /// Runs the shaders on the caller's device, whatever its limits. Its callbacks are left alone.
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
        let pool = self.threads.map(start_pool).transpose()?;
        Ok(Evaluator { pool, ..Evaluator::with_settings(self) })
    }
}

fn start_pool(threads: usize) -> Result<rayon::ThreadPool> {
    const MAX_THREADS: usize = 4096;
    let refusal = |cause: String| Error::InvalidRequest(format!("cannot start {threads} threads: {cause}"));
    if !(1..=MAX_THREADS).contains(&threads) {
        return Err(refusal(format!("the number must be from 1 to {MAX_THREADS}")));
    }
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(|error| refusal(error.to_string()))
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
    pool: Option<rayon::ThreadPool>,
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
            pool: None,
        }
    }

    /// An evaluator that insists on an open device.
    #[cfg(feature = "gpu")]
    pub(crate) fn on(gpu: std::sync::Arc<crate::backend::gpu::Gpu>) -> Self {
        Self::builder().backend(Backend::Gpu).precision(gpu.precision).build_on(gpu)
    }

    /// Evaluates a [`Mesh`], or all the pieces of one.
    pub fn evaluate(&self, mesh: &(impl Pieces + ?Sized), request: &Request) -> Result<Evaluation> {
        Run::new(self, mesh, request)?.evaluate(None)
    }

    /// Like [`evaluate`](Self::evaluate), and hands each element's results to `consume` in order, a
    /// part at a time, with the piece that they belong to. Memory stays bounded.
    pub fn stream(
        &self,
        mesh: &(impl Pieces + ?Sized),
        request: &Request,
        mut consume: impl FnMut(&Mesh<'_>, &Values) -> Result<()>,
    ) -> Result<Evaluation> {
        Run::new(self, mesh, request)?.evaluate(Some(&mut consume))
    }

    /// Takes the mean sizes and the orientation of a mesh or a piece, on the CPU.
    pub fn survey(&self, mesh: &(impl Pieces + ?Sized)) -> Result<Survey> {
        Run::new(self, mesh, &Request::default())?.survey(None, Scope::Everything)
    }

    /// Runs parallel work on the evaluator's threads.
    pub(super) fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match &self.pool {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }

    /// The bytes that batches and streamed values may take.
    pub(super) fn memory_limit(&self) -> usize {
        // More would buy no speed.
        const PLENTY: u64 = 512 << 20;
        self.settings.memory_limit.map_or(PLENTY, |limit| limit.min(PLENTY)) as usize
    }
}
