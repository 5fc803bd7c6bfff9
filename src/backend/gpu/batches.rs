//! Cuts a job into batches that fit the device, and keeps two of them under way.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::batch_buffers::{BatchBuffers, LaterPasses, SubmittedBatch, Work};
use super::device::{Gpu, Result};
use super::gathering::{Gathering, Measured};
use super::kernel::CompiledKernel;
use super::layout::{POINT_BYTES, WORKGROUP};
use super::reduction::ReductionPipelines;
use super::shader::{EntryPoints, Shader};
use super::units::MeshUnits;
use super::upload::Upload;
use crate::backend::split;
use crate::error::DeviceError;
use crate::mesh::{Batch, Batcher};
use crate::plan::{Job, Plan, ValuesMut};

/// Enough to fill a large GPU, and few enough to keep a submission short.
const MAX_ELEMENTS: usize = 1 << 17;
/// So many batches are under way at once.
const UNDER_WAY: usize = 2;

/// Runs one job on a device, and keeps its buffers between calls.
pub(crate) struct Batches<'a> {
    gpu: Arc<Gpu>,
    job: &'a Job<'a>,
    /// A type of element that has none is left to the CPU.
    kernels: Vec<CompiledKernel<'a>>,
    passes: LaterPasses,
    /// The number of cells that are sorted into batches at a time.
    window: usize,
    idle: Vec<BatchBuffers>,
    batcher: Batcher,
    upload: Upload,
}

/// A batch while it is under way. Its nodes are no longer needed.
struct Pending<'a> {
    plan: &'a Plan,
    batch: Batch,
    buffers: BatchBuffers,
    submitted: SubmittedBatch,
}

impl Pending<'_> {
    /// Waits for the results and gathers them, which frees the buffers.
    fn finish(self, gpu: &Gpu, gathering: &mut Gathering<'_>) -> Result<BatchBuffers> {
        let Self { plan, batch, buffers, submitted } = self;
        gpu.guarded(|| submitted.wait(gpu, |results| gathering.add(plan, &batch, results)))?;
        Ok(buffers)
    }
}

impl<'a> Batches<'a> {
    /// Compiles what the job needs. Its buffers will take about `memory` bytes at most.
    pub(crate) fn new(gpu: Arc<Gpu>, job: &'a Job<'a>, memory: usize) -> Result<Self> {
        let kernels = gpu.guarded(|| compile_kernels(&gpu, job))?;
        let has_limits = kernels.iter().any(|kernel| !kernel.plan.limits.is_empty());
        let passes = LaterPasses {
            limits: if has_limits { Some(gpu.pipelines(Shader::limits(gpu.precision))?) } else { None },
            reduction: ReductionPipelines::new(&gpu)?,
        };
        let window = kernels.iter().map(|kernel| capacity(&gpu, kernel, memory)).fold(MAX_ELEMENTS, usize::min);
        if window == 0 {
            return Err(DeviceError::Unsupported(format!("its buffers are too small for {WORKGROUP} elements")));
        }
        let idle = Vec::new();
        Ok(Self { gpu, job, kernels, passes, window, idle, batcher: Batcher::default(), upload: Upload::default() })
    }

    pub(crate) fn gpu(&self) -> Arc<Gpu> {
        self.gpu.clone()
    }

    /// Measures a range of cells.
    pub(crate) fn run(&mut self, cells: Range<usize>, mut values: Option<ValuesMut<'_>>) -> Result<Measured> {
        let Self { gpu, job, kernels, passes, window, idle, batcher, upload } = self;
        if let Some(values) = &mut values {
            values.clear(cells.clone());
        }
        let mut gathering = Gathering::new(job.keep, values);
        let mut under_way: VecDeque<Pending<'_>> = VecDeque::new();
        for window in split(cells, *window) {
            for batch in batcher.split(job.mesh, window.start, [window]) {
                let Some(kernel) = kernels.iter().find(|kernel| kernel.kind == batch.group.kind) else {
                    gathering.skip(batch);
                    continue;
                };
                if under_way.len() == UNDER_WAY
                    && let Some(oldest) = under_way.pop_front()
                {
                    idle.push(oldest.finish(gpu, &mut gathering)?);
                }
                let work = Work { job, kernel, passes, batch, with_values: gathering.needs_values() };
                let pending = gpu.guarded(|| {
                    let mut buffers = idle.pop().unwrap_or_else(|| BatchBuffers::new(gpu));
                    let submitted = buffers.submit(gpu, work, upload)?;
                    let batch = Batch { offsets: batch.offsets.clone(), nodes: Vec::new(), ..*batch };
                    Ok(Pending { plan: kernel.plan, batch, buffers, submitted })
                })?;
                under_way.push_back(pending);
            }
        }
        for pending in under_way {
            idle.push(pending.finish(gpu, &mut gathering)?);
        }
        Ok(gathering.finish())
    }
}

/// A kernel for each type of element in the job that the shaders can measure.
fn compile_kernels<'a>(gpu: &Gpu, job: &'a Job<'a>) -> Result<Vec<CompiledKernel<'a>>> {
    let mut kernels = Vec::new();
    let Some(units) = MeshUnits::of(job.mesh.bounds()) else { return Ok(kernels) };
    for kind in job.mesh.element_types() {
        if let Some(plan) = job.plan(kind.family())
            && CompiledKernel::can_run(plan)
        {
            kernels.push(CompiledKernel::new(gpu, plan, kind, units, EntryPoints::BATCH)?);
        }
    }
    Ok(kernels)
}

/// The most elements in a batch: a multiple of the workgroup's size.
fn capacity(gpu: &Gpu, kernel: &CompiledKernel<'_>, memory: usize) -> usize {
    // The bytes of one element, if it shares no node.
    let points = POINT_BYTES * kernel.kind.node_count();
    let connectivity = size_of::<u32>() * kernel.kind.node_count();
    let values = kernel.value_rows() * gpu.real_size();
    let workspace = kernel.workspace_rows() * gpu.real_size();

    // Each batch has a staging copy of what it uploads and reads back, and the host one more of the former.
    let bytes = (2 * UNDER_WAY + 1) * (points + connectivity) + UNDER_WAY * (2 * values + workspace);
    let by_memory = (memory / bytes).max(WORKGROUP);
    // The values share a staging buffer with the statistics.
    let by_binding = gpu.binding_limit() / points.max(4 * values).max(workspace);
    by_memory.min(by_binding).min(gpu.dispatch_limit()) / WORKGROUP * WORKGROUP
}
