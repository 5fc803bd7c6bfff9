//! One batch's way through the device. Two sets of buffers let one batch upload while another computes.

use wgpu::BufferUsages;

use super::buffers::{GrowableBuffer, Readback};
use super::column::Column;
use super::device::{Gpu, Result};
use super::kernel::{CompiledKernel, Extent};
use super::layout::{Real, WORKGROUP, items, with_real};
use super::pipelines::{Pipelines, Stage};
use super::reduction::{Reduced, Reduction, ReductionBuffers, ReductionPipelines};
use super::upload::Upload;
use crate::backend::Precision;
use crate::mesh::Batch;
use crate::plan::Job;

/// The passes that follow the kernel, and serve every family.
pub(super) struct LaterPasses {
    /// It is compiled only if there are requirements to count.
    pub(super) limits: Option<Pipelines>,
    pub(super) reduction: ReductionPipelines,
}

/// A batch with all that decides how it is measured.
#[derive(Clone, Copy)]
pub(super) struct Work<'a> {
    pub(super) job: &'a Job<'a>,
    pub(super) kernel: &'a CompiledKernel<'a>,
    pub(super) passes: &'a LaterPasses,
    pub(super) batch: &'a Batch,
    /// Whether the rows of values come back too.
    pub(super) with_values: bool,
}

/// The buffers of one batch, which the next takes over once it has come back.
pub(super) struct BatchBuffers {
    params: GrowableBuffer,
    limits: GrowableBuffer,
    points: GrowableBuffer,
    connectivity: GrowableBuffer,
    values: GrowableBuffer,
    workspace: GrowableBuffer,
    counters: GrowableBuffer,
    reduction: ReductionBuffers,
    staging: GrowableBuffer,
    clock: Option<Clock>,
}

/// The timestamps before and after a batch's compute pass.
struct Clock {
    queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
}

const CLOCK_BYTES: usize = size_of::<[u64; 2]>();

impl Clock {
    fn new(gpu: &Gpu) -> Self {
        let queries = wgpu::QuerySetDescriptor { label: Some("clock"), ty: wgpu::QueryType::Timestamp, count: 2 };
        Self {
            queries: gpu.device.create_query_set(&queries),
            resolved: gpu.buffer("clock", CLOCK_BYTES, BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC),
        }
    }

    fn writes(&self) -> wgpu::ComputePassTimestampWrites<'_> {
        wgpu::ComputePassTimestampWrites {
            query_set: &self.queries,
            beginning_of_pass_write_index: Some(0),
            end_of_pass_write_index: Some(1),
        }
    }
}

/// A batch on the device, with the passes that give each element its values and count its failures.
struct Uploaded {
    extent: Extent,
    stages: Vec<Stage>,
    values: wgpu::Buffer,
    counters: wgpu::Buffer,
}

/// The bytes of each part of a batch's readback, in their order.
#[derive(Clone, Copy)]
struct ReadbackSizes {
    /// A bit for each element.
    to_recheck: usize,
    /// A count for each limit.
    failed: usize,
    statistics: usize,
    clock: usize,
    values: usize,
}

/// A batch that has been submitted.
pub(super) struct SubmittedBatch {
    readback: Readback,
    reduction: Reduction,
    extent: Extent,
    sizes: ReadbackSizes,
}

/// What came back for a batch.
pub(super) struct BatchResults<'a> {
    /// The statistics of the status and then of the metrics, without the elements to recheck.
    pub(super) rows: Vec<Reduced>,
    /// The number of elements that fail each of the plan's limits.
    pub(super) failed: Vec<u32>,
    /// The positions in the batch of the elements that the CPU must measure, in rising order.
    pub(super) to_recheck: Vec<usize>,
    pub(super) device_seconds: Option<f64>,
    pub(super) values: ValueRows<'a>,
}

/// The rows of values that the kernel wrote, if they were asked for.
pub(super) struct ValueRows<'a> {
    bytes: &'a [u8],
    columns: &'a [Column],
    extent: Extent,
    precision: Precision,
}

impl ValueRows<'_> {
    /// Fills a list with a slot's values, in the caller's units.
    pub(super) fn read(&self, slot: usize, list: &mut Vec<f64>) {
        with_real!(self.precision, R => self.read_as::<R>(slot, list));
    }

    fn read_as<R: Real>(&self, slot: usize, list: &mut Vec<f64>) {
        let start = slot * self.extent.stride * size_of::<R>();
        let row = self.bytes.get(start..start + self.extent.count * size_of::<R>()).unwrap_or_default();
        let column = self.columns[slot];
        list.clear();
        list.extend(items::<R>(row).map(|value| column.value(value.into())));
    }
}

impl BatchBuffers {
    pub(super) fn new(gpu: &Gpu) -> Self {
        let storage = BufferUsages::STORAGE;
        let readable = BufferUsages::STORAGE | BufferUsages::COPY_SRC;
        Self {
            params: GrowableBuffer::new("params", BufferUsages::UNIFORM),
            limits: GrowableBuffer::new("limits", storage),
            points: GrowableBuffer::new("points", storage),
            connectivity: GrowableBuffer::new("connectivity", storage),
            values: GrowableBuffer::new("values", readable),
            workspace: GrowableBuffer::new("workspace", storage),
            counters: GrowableBuffer::new("counters", readable),
            reduction: ReductionBuffers::default(),
            staging: GrowableBuffer::new("staging", BufferUsages::MAP_READ),
            clock: gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY).then(|| Clock::new(gpu)),
        }
    }

    fn upload<R: Real>(&mut self, gpu: &Gpu, work: Work<'_>, upload: &mut Upload) -> Result<Uploaded> {
        let Work { job, kernel, passes, batch, .. } = work;
        let nodes = upload.prepare(job.mesh.points(), &batch.nodes, kernel.units, gpu.precision);
        let stride = batch.len().next_multiple_of(WORKGROUP);
        let extent = Extent { count: batch.len(), stride, first_node: nodes.first };
        let row_bytes = stride * size_of::<R>();

        let params = self.params.holding(gpu, bytemuck::bytes_of(&kernel.params::<R>(extent)));
        let points = self.points.holding(gpu, bytemuck::cast_slice(nodes.points));
        let connectivity = self.connectivity.holding(gpu, bytemuck::cast_slice(nodes.connectivity));
        let values = self.values.at_least(gpu, kernel.value_rows() * row_bytes);
        let workspace = self.workspace.at_least(gpu, kernel.workspace_rows() * row_bytes);
        let counters = self.counters.at_least(gpu, stride / 8 + failure_bytes(kernel));
        if kernel.has_targets() {
            let target = |element| kernel.size::<R>(kernel.plan.target_size(job.first_index + batch.index(element)));
            let targets: Vec<R> = (0..batch.len()).map(target).collect();
            gpu.queue.write_buffer(&values, (kernel.slots() * row_bytes) as u64, bytemuck::cast_slice(&targets));
        }

        let mut resources = vec![
            ("params", params.as_entire_binding()),
            ("points", points.as_entire_binding()),
            ("connectivity", connectivity.as_entire_binding()),
            ("values", values.as_entire_binding()),
            ("workspace", workspace.as_entire_binding()),
            ("terms", kernel.terms.as_entire_binding()),
            ("counters", counters.as_entire_binding()),
        ];
        let mut stages = kernel.stages().map(|stage| stage.stage(gpu, &resources)).collect::<Result<Vec<_>>>()?;
        if let Some(counting) = &passes.limits
            && !kernel.plan.limits.is_empty()
        {
            let limits = self.limits.holding(gpu, bytemuck::cast_slice(&kernel.limits::<R>()));
            resources.push(("limits", limits.as_entire_binding()));
            stages.push(counting.stage(gpu, &resources)?);
        }
        Ok(Uploaded { extent, stages, values, counters })
    }

    /// Uploads a batch, and submits its passes and the copy of their results.
    pub(super) fn submit(&mut self, gpu: &Gpu, work: Work<'_>, upload: &mut Upload) -> Result<SubmittedBatch> {
        let Uploaded { extent, stages, values, counters } =
            with_real!(gpu.precision, R => self.upload::<R>(gpu, work, upload))?;
        let reduction = Reduction::new(gpu, columns_of(work.kernel), extent.count, work.job.keep)?;
        let bound = reduction.bind(gpu, &work.passes.reduction, &mut self.reduction, &values, extent.stride)?;
        let row_bytes = extent.stride * gpu.real_size();

        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        encoder.clear_buffer(&values, 0, Some(row_bytes as u64));
        encoder.clear_buffer(&counters, 0, None);
        reduction.clear(&mut encoder, &bound);
        let timestamp_writes = self.clock.as_ref().map(Clock::writes);
        let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: None, timestamp_writes });
        for stage in &stages {
            stage.dispatch(&mut pass, extent.stride / WORKGROUP, 1);
        }
        reduction.dispatch(&mut pass, &bound);
        drop(pass);

        let sizes = ReadbackSizes {
            to_recheck: extent.stride / 8,
            failed: failure_bytes(work.kernel),
            statistics: reduction.len(),
            clock: if self.clock.is_some() { CLOCK_BYTES } else { 0 },
            values: if work.with_values { work.kernel.slots() * row_bytes } else { 0 },
        };
        let mut sources = vec![(&counters, sizes.to_recheck + sizes.failed), (&bound.results, sizes.statistics)];
        if let Some(clock) = &self.clock {
            encoder.resolve_query_set(&clock.queries, 0..2, &clock.resolved, 0);
            sources.push((&clock.resolved, sizes.clock));
        }
        if work.with_values {
            sources.push((&values, sizes.values));
        }
        let staging = self.staging.at_least(gpu, sources.iter().map(|&(_, len)| len).sum());
        let mut end = 0;
        for (source, len) in sources {
            encoder.copy_buffer_to_buffer(source, 0, &staging, end as u64, len as u64);
            end += len;
        }
        Ok(SubmittedBatch { readback: gpu.submit(encoder, &staging, end), reduction, extent, sizes })
    }
}

/// The status, then the metrics.
fn columns_of(kernel: &CompiledKernel<'_>) -> Vec<Column> {
    let mut columns = vec![Column::STATUS];
    for (definition, &acceptable) in kernel.plan.definitions.iter().zip(&kernel.plan.acceptable) {
        columns.push(Column::of(definition, acceptable, kernel.units));
    }
    columns
}

/// The bytes of a count for each limit, filled up so that what follows them stays aligned.
fn failure_bytes(kernel: &CompiledKernel<'_>) -> usize {
    (size_of::<u32>() * kernel.plan.limits.len()).next_multiple_of(8)
}

impl SubmittedBatch {
    /// Waits for the batch, and lends what came back.
    pub(super) fn wait<T>(self, gpu: &Gpu, consume: impl FnOnce(BatchResults<'_>) -> Result<T>) -> Result<T> {
        let Self { readback, reduction, extent, sizes } = self;
        gpu.read(readback, |mut bytes| {
            let mut next = |len: usize| bytes.split_off(..len).unwrap_or_default();
            let to_recheck = set_bits(next(sizes.to_recheck), extent.count);
            let failed = items::<u32>(next(sizes.failed)).collect();
            let rows = reduction.decode(next(sizes.statistics), extent.count - to_recheck.len())?;
            let ticks = items::<[u64; 2]>(next(sizes.clock)).next().map(|[start, end]| end.saturating_sub(start));
            let device_seconds = ticks.map(|ticks| ticks as f64 * f64::from(gpu.queue.get_timestamp_period()) * 1e-9);
            let values =
                ValueRows { bytes: next(sizes.values), columns: &reduction.columns, extent, precision: gpu.precision };
            consume(BatchResults { rows, failed, to_recheck, device_seconds, values })
        })
    }
}

/// The positions below `end` of the bits that are set.
fn set_bits(bytes: &[u8], end: usize) -> Vec<usize> {
    let mut positions = Vec::new();
    for (index, mut word) in items::<u32>(bytes).enumerate() {
        while word != 0 {
            positions.push(32 * index + word.trailing_zeros() as usize);
            // Clear the lowest set bit.
            word &= word - 1;
        }
    }
    positions.retain(|&position| position < end);
    positions
}
