//! One batch's way through the device: its buffers, and the commands that use them.

use wgpu::BufferUsages;

use super::buffers::{GrowableBuffer, Readback, ReadbackParts};
use super::clock::Clock;
use super::column::Column;
use super::device::{Gpu, Result};
use super::inputs::{InputBuffers, Inputs};
use super::kernel::{CompiledKernel, Extent};
use super::layout::{Real, SIZES_PER_SUM, SizeSum, WORKGROUP, with_real};
use super::pipelines::{Pipelines, Stage};
use super::reduction::{BoundReduction, Lists, Reduction, ReductionBuffers, ReductionPipelines};
use super::results::ResultLayout;
use super::schedule::Commands;
use super::window::CellBatch;
use crate::plan::Job;

/// What the device makes of the rows of values that a kernel has written.
pub(super) enum Digest<'a> {
    /// Their statistics.
    Statistics(&'a ReductionPipelines, Lists),
    /// The sums of a survey, by this pass.
    Sizes(&'a Pipelines),
    /// Nothing, since the host takes the statistics.
    Nothing,
}

/// A batch with all that decides how it is measured.
pub(super) struct Work<'a> {
    pub(super) job: &'a Job<'a>,
    pub(super) batch: &'a CellBatch<'a>,
    pub(super) kernel: &'a CompiledKernel<'a>,
    /// The pass that counts the failures of requirements, if the plan has any.
    pub(super) counting: Option<&'a Pipelines>,
    pub(super) digest: Digest<'a>,
    /// Whether the rows of values come back.
    pub(super) with_values: bool,
}

/// The buffers of one batch, which another takes over once it has come back.
pub(super) struct BatchBuffers {
    pub(super) inputs: InputBuffers,
    params: GrowableBuffer,
    limits: GrowableBuffer,
    values: GrowableBuffer,
    workspace: GrowableBuffer,
    counters: GrowableBuffer,
    reduction: ReductionBuffers,
    sums: GrowableBuffer,
    staging: GrowableBuffer,
    clock: Option<Clock>,
}

/// A batch whose buffers are bound to its passes, ready to be recorded.
pub(super) struct BoundBatch {
    inputs: Inputs,
    target_bytes: usize,
    /// The passes before the reduction, each with its number of workgroups.
    stages: Vec<(Stage, usize)>,
    reduction: Option<BoundReduction>,
    /// The buffers that must start with zeros, each with their number.
    zeroed: Vec<(wgpu::Buffer, usize)>,
    submitted: SubmittedBatch,
}

/// What is needed to read a batch's results.
pub(super) struct SubmittedBatch {
    pub(super) readback: Readback,
    pub(super) layout: ResultLayout,
}

impl BatchBuffers {
    pub(super) fn new(gpu: &Gpu) -> Self {
        let readable = BufferUsages::STORAGE | BufferUsages::COPY_SRC;
        Self {
            inputs: InputBuffers::new(),
            params: GrowableBuffer::new("params", BufferUsages::UNIFORM),
            limits: GrowableBuffer::new("limits", BufferUsages::STORAGE),
            values: GrowableBuffer::new("values", readable),
            workspace: GrowableBuffer::new("workspace", BufferUsages::STORAGE),
            counters: GrowableBuffer::new("counters", readable),
            reduction: ReductionBuffers::default(),
            sums: GrowableBuffer::new("sums", readable),
            staging: GrowableBuffer::new("staging", BufferUsages::MAP_READ),
            clock: Clock::of(gpu),
        }
    }

    /// Gives each pass of a batch its buffers.
    pub(super) fn bind(&mut self, gpu: &Gpu, work: &Work<'_>, inputs: Inputs) -> Result<BoundBatch> {
        with_real!(gpu.precision, R => self.bind_as::<R>(gpu, work, inputs))
    }

    fn bind_as<R: Real>(&mut self, gpu: &Gpu, work: &Work<'_>, inputs: Inputs) -> Result<BoundBatch> {
        let kernel = work.kernel;
        let count = work.batch.elements.len();
        let extent = Extent { count, stride: count.next_multiple_of(WORKGROUP), node_mask: inputs.nodes.mask };
        let row_bytes = extent.stride * size_of::<R>();
        // A bit for each element, and then a count for each limit.
        let counter_bytes = extent.stride / 8 + size_of::<u32>() * kernel.plan.limits.len();

        let params = self.params.holding(gpu, bytemuck::bytes_of(&kernel.params::<R>(extent)));
        let values = self.values.at_least(gpu, kernel.value_rows() * row_bytes);
        let workspace = self.workspace.at_least(gpu, kernel.workspace_rows() * row_bytes);
        let counters = self.counters.at_least(gpu, counter_bytes);
        let targets = targets_of::<R>(work);
        if !targets.is_empty() {
            gpu.queue.write_buffer(&values, (kernel.slots() * row_bytes) as u64, bytemuck::cast_slice(&targets));
        }
        let resources = [
            ("params", params.as_entire_binding()),
            ("points", inputs.nodes.points.as_entire_binding()),
            ("connectivity", inputs.connectivity.as_entire_binding()),
            ("values", values.as_entire_binding()),
            ("workspace", workspace.as_entire_binding()),
            ("terms", kernel.terms.as_entire_binding()),
            ("counters", counters.as_entire_binding()),
        ];
        let stage_with = |pipelines: &Pipelines, name, buffer: &wgpu::Buffer| {
            pipelines.stage(gpu, &[&resources[..], &[(name, buffer.as_entire_binding())]].concat())
        };

        // These passes have a thread for each element.
        let workgroups = extent.stride / WORKGROUP;
        let mut stages = Vec::new();
        for pipelines in kernel.stages() {
            stages.push((pipelines.stage(gpu, &resources)?, workgroups));
        }
        if let Some(counting) = work.counting {
            let limits = self.limits.holding(gpu, bytemuck::cast_slice(&kernel.limits::<R>()));
            stages.push((stage_with(counting, "limits", &limits)?, workgroups));
        }

        let mut parts = ReadbackParts::default();
        let mut layout = ResultLayout::new(extent, columns_of(kernel), parts.add(&counters, counter_bytes));
        let mut reduction = None;
        match &work.digest {
            Digest::Statistics(pipelines, lists) => {
                let planned = Reduction::new(gpu, layout.columns.clone(), count, lists.clone())?;
                let bound = planned.bind(gpu, pipelines, &mut self.reduction, &values, extent.stride)?;
                layout.digest = parts.add(&bound.results, planned.len());
                layout.reduction = Some(planned);
                reduction = Some(bound);
            }
            Digest::Sizes(adding) => {
                let workgroups = workgroups.div_ceil(SIZES_PER_SUM);
                let len = workgroups * WORKGROUP * size_of::<SizeSum<R>>();
                let sums = self.sums.at_least(gpu, len);
                stages.push((stage_with(adding, "sums", &sums)?, workgroups));
                layout.digest = parts.add(&sums, len);
            }
            Digest::Nothing => {}
        }
        if let Some(clock) = &self.clock {
            layout.clock = parts.add(&clock.resolved, Clock::BYTES);
        }
        if work.with_values {
            layout.values = parts.add(&values, kernel.slots() * row_bytes);
        }

        let submitted = SubmittedBatch { readback: parts.into_readback(gpu, &mut self.staging), layout };
        // A status of 0 shows an element that the kernel never reached.
        let zeroed = vec![(values, row_bytes), (counters, counter_bytes)];
        Ok(BoundBatch { inputs, target_bytes: size_of_val(&targets[..]), stages, reduction, zeroed, submitted })
    }
}

/// The TMOP target of each element, unless they all have the same.
fn targets_of<R: Real>(Work { job, batch, kernel, .. }: &Work<'_>) -> Vec<R> {
    if !kernel.has_targets() {
        return Vec::new();
    }
    let indices = batch.elements.indices(0..batch.elements.len());
    indices.map(|index| kernel.size(kernel.plan.target_size(job.first_index + index))).collect()
}

/// The status, then the metrics.
fn columns_of(kernel: &CompiledKernel<'_>) -> Vec<Column> {
    let mut columns = vec![Column::STATUS];
    for (definition, &acceptable) in kernel.plan.definitions.iter().zip(&kernel.plan.acceptable) {
        columns.push(Column::of(definition, acceptable, kernel.units));
    }
    columns
}

impl BoundBatch {
    pub(super) fn uploaded_bytes(&self) -> usize {
        self.inputs.uploaded_bytes() + self.target_bytes
    }

    /// Records the upload, the passes and the readback.
    pub(super) fn record(&self, commands: &mut Commands<'_>, buffers: &BatchBuffers) {
        self.inputs.copy(commands);
        for (buffer, len) in &self.zeroed {
            commands.encoder.clear_buffer(buffer, 0, Some(*len as u64));
        }
        if let Some(reduction) = &self.reduction {
            reduction.clear(commands.encoder);
        }

        let timestamp_writes = buffers.clock.as_ref().map(Clock::writes);
        let descriptor = wgpu::ComputePassDescriptor { label: None, timestamp_writes };
        let mut pass = commands.encoder.begin_compute_pass(&descriptor);
        self.inputs.nodes.convert(&mut pass);
        for (stage, workgroups) in &self.stages {
            stage.dispatch(&mut pass, *workgroups, 1);
        }
        if let Some(reduction) = &self.reduction {
            reduction.dispatch(&mut pass);
        }
        drop(pass);

        if let Some(clock) = &buffers.clock {
            clock.resolve(commands.encoder);
        }
        self.submitted.readback.record(commands);
    }

    pub(super) fn into_submitted(self) -> SubmittedBatch {
        self.submitted
    }
}
