//! The mean sizes of a mesh, taken on the device.

use std::collections::VecDeque;
use std::ops::Range;

use super::batch_buffers::{Digest, Work};
use super::device::Result;
use super::kernel::CompiledKernel;
use super::layout::{Real, SizeSum, items, with_real};
use super::pipelines::Pipelines;
use super::results::BatchResults;
use super::run::{GpuRun, UnderWay};
use super::shader::{EntryPoints, Shader};
use super::window::{CellBatch, batches_of};
use crate::backend::split;
use crate::error::DeviceError;
use crate::mesh::Family;
use crate::plan::Job;

/// The error of a mean adds to that of every value that is compared with it, and counts twice in a square. With this
/// share of the shaders' tolerance the sum stays within the promise.
const SHARE_OF_TOLERANCE: f64 = 0.1;

/// The kernels that add up the `area` or `volume` of a piece's elements.
pub(crate) struct SurveyBatches<'a> {
    job: &'a Job<'a>,
    kernels: Vec<CompiledKernel<'a>>,
    adding: Pipelines,
}

/// What the shaders found in a range of cells.
#[derive(Default)]
pub(crate) struct Sizes {
    /// The sum of the absolute sizes of each batch, in the order of the batches.
    pub(crate) sums: Vec<(Family, f64)>,
    /// The indices of the elements that are in no sum, in rising order.
    pub(crate) to_recheck: Vec<usize>,
}

/// A batch while it is under way.
struct Pending<'a> {
    batch: CellBatch<'a>,
    /// What turns the shaders' sizes into the mesh's.
    unit: f64,
    under_way: UnderWay,
}

impl<'a> SurveyBatches<'a> {
    /// For a job on the run's current piece whose plans each want the size alone; `None` if the shaders cannot measure
    /// the piece. If another pass over it follows, the node numbers stay on the device for that.
    pub(crate) async fn compile(run: &mut GpuRun, job: &'a Job<'a>, is_followed: bool) -> Result<Option<Self>> {
        let Some(units) = run.units() else { return Ok(None) };
        run.piece.kept.room = if is_followed { run.budget.kept } else { 0 };
        let gpu = &*run.link.gpu;
        let mut kernels = Vec::new();
        for (plan, kind) in CompiledKernel::needed_by(job) {
            let shader = Shader::of_family(plan.family, plan.wanted, gpu.precision, EntryPoints::BATCH);
            let shader = shader.with_share_of_tolerance(SHARE_OF_TOLERANCE);
            kernels.push(CompiledKernel::compile(gpu, plan, kind, units, shader, EntryPoints::BATCH).await?);
        }
        Ok(Some(Self { job, kernels, adding: gpu.compiled(Shader::add_sizes(gpu.precision)).await? }))
    }

    /// Adds up the sizes in a range of cells.
    pub(crate) async fn run(&self, run: &mut GpuRun, cells: Range<usize>) -> Result<Sizes> {
        let job = self.job;
        let mut sizes = Sizes::default();
        let mut pending: VecDeque<Pending<'_>> = VecDeque::new();
        for window in split(cells, run.piece.window) {
            for batch in run.link.threads.install(|| batches_of(job.mesh, window)) {
                let Some(kernel) = self.kernels.iter().find(|kernel| kernel.kind == batch.elements.kind) else {
                    continue;
                };
                if pending.len() == run.depth()
                    && let Some(oldest) = pending.pop_front()
                {
                    oldest.add_to(run, &mut sizes).await?;
                }
                let digest = Digest::Sizes(&self.adding);
                let work = Work { job, batch: &batch, kernel, counting: None, digest, with_values: false };
                let under_way = run.send(work).await?;
                let unit = kernel.units.unit.powi(kernel.plan.family.dimension() as i32);
                pending.push_back(Pending { batch, unit, under_way });
            }
        }
        for oldest in pending {
            oldest.add_to(run, &mut sizes).await?;
        }
        sizes.to_recheck.sort_unstable();
        Ok(sizes)
    }
}

impl Pending<'_> {
    async fn add_to(self, run: &mut GpuRun, sizes: &mut Sizes) -> Result<()> {
        let Self { batch, unit, under_way } = self;
        let elements = &batch.elements;
        let precision = run.link.gpu.precision;
        let add = |results: BatchResults<'_>| {
            let measured = elements.len() - results.to_recheck.len();
            let total = with_real!(precision, R => total_of::<R>(results.sums, measured))?;
            sizes.sums.push((elements.kind.family(), total * unit));
            sizes.to_recheck.extend(results.to_recheck.iter().map(|&position| elements.index(position)));
            Ok(())
        };
        run.receive(under_way, add).await
    }
}

/// The total of the threads' sums, which must account for so many elements.
fn total_of<R: Real>(sums: &[u8], expected: usize) -> Result<f64> {
    let mut total = 0.0;
    let mut returned = 0;
    for sum in items::<SizeSum<R>>(sums) {
        total += { sum.size }.into();
        returned += u64::from(sum.count);
    }
    let expected = expected as u64;
    if returned == expected { Ok(total) } else { Err(DeviceError::ShortReadback { expected, returned }) }
}
