//! One batch's way through the device. Two lanes let one batch upload while another computes.

use wgpu::BufferUsages;

use super::device::{Gpu, GrowableBuffer, Readback, Result};
use super::kernel::{CompiledKernel, Extent};
use super::layout::{MAX_LIMITS, Real, WORKGROUP, items, with_real};
use super::reduction::{Column, Reduced, Reduction, ReductionBuffers};
use super::upload::Upload;
use crate::mesh::Batch;
use crate::plan::Job;

/// Two timestamps.
const CLOCK_BYTES: usize = 16;

pub(super) struct BatchBuffers {
    params: GrowableBuffer,
    points: GrowableBuffer,
    connectivity: GrowableBuffer,
    values: GrowableBuffer,
    workspace: GrowableBuffer,
    counters: GrowableBuffer,
    reduction: ReductionBuffers,
    staging: GrowableBuffer,
    clock: Option<(wgpu::QuerySet, wgpu::Buffer)>,
}

/// A batch that has been submitted.
pub(super) struct SubmittedBatch {
    readback: Readback,
    reduction: Reduction,
    extent: Extent,
    /// The bytes of the counters, the statistics, the clock and the values, in turn.
    parts: [usize; 4],
}

/// What came back for a batch.
pub(super) struct BatchResults<'a> {
    /// The status, then the metrics; without the elements that are handed on.
    pub(super) rows: Vec<Reduced>,
    /// The elements that fail each of the plan's limits.
    pub(super) failed: Vec<u32>,
    /// The positions in the batch of the elements that the CPU must measure.
    pub(super) to_recheck: Vec<usize>,
    pub(super) device_seconds: Option<f64>,
    /// Fills a list with a row's values, if they were asked for.
    pub(super) read_row: &'a dyn Fn(usize, &mut Vec<f64>),
}

impl BatchBuffers {
    pub(super) fn new(gpu: &Gpu) -> Self {
        let (storage, readable) = (BufferUsages::STORAGE, BufferUsages::STORAGE | BufferUsages::COPY_SRC);
        let clock = gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY).then(|| {
            let queries = wgpu::QuerySetDescriptor { label: Some("clock"), ty: wgpu::QueryType::Timestamp, count: 2 };
            let resolved = gpu.buffer("clock", CLOCK_BYTES, BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC);
            (gpu.device.create_query_set(&queries), resolved)
        });
        Self {
            params: GrowableBuffer::new("params", BufferUsages::UNIFORM),
            points: GrowableBuffer::new("points", storage),
            connectivity: GrowableBuffer::new("connectivity", storage),
            values: GrowableBuffer::new("values", readable),
            workspace: GrowableBuffer::new("workspace", storage),
            counters: GrowableBuffer::new("counters", readable),
            reduction: ReductionBuffers::default(),
            staging: GrowableBuffer::new("staging", BufferUsages::MAP_READ),
            clock,
        }
    }

    /// Uploads a batch, and returns the buffers of the kernel's bindings.
    fn fill(
        &mut self,
        gpu: &Gpu,
        job: &Job<'_>,
        kernel: &CompiledKernel<'_>,
        batch: &Batch,
        upload: &mut Upload,
    ) -> (Extent, [wgpu::Buffer; 7]) {
        let nodes = upload.prepare(job.mesh.points(), &batch.nodes, kernel.frame, gpu.precision);
        let extent =
            Extent { count: batch.len(), stride: batch.len().next_multiple_of(WORKGROUP), first_node: nodes.first };
        let row_bytes = extent.stride * gpu.real_size();
        let values = self.values.at_least(gpu, kernel.value_rows() * row_bytes);
        let params = with_real!(gpu.precision, R => {
            if kernel.has_targets() {
                let target = |element| kernel.size::<R>(kernel.plan.target_size(job.first_index + batch.index(element)));
                let targets: Vec<R> = (0..batch.len()).map(target).collect();
                gpu.queue.write_buffer(&values, (kernel.slots() * row_bytes) as u64, bytemuck::cast_slice(&targets));
            }
            self.params.holding(gpu, bytemuck::bytes_of(&kernel.params::<R>(extent)))
        });
        let buffers = [
            params,
            self.points.holding(gpu, bytemuck::cast_slice(nodes.points)),
            self.connectivity.holding(gpu, bytemuck::cast_slice(nodes.connectivity)),
            values,
            self.workspace.at_least(gpu, kernel.workspace_rows() * row_bytes),
            kernel.terms.clone(),
            self.counters.at_least(gpu, counter_bytes(extent)),
        ];
        (extent, buffers)
    }

    pub(super) fn launch(
        &mut self,
        gpu: &Gpu,
        job: &Job<'_>,
        kernel: &CompiledKernel<'_>,
        batch: &Batch,
        upload: &mut Upload,
        with_values: bool,
    ) -> Result<SubmittedBatch> {
        let (extent, buffers) = self.fill(gpu, job, kernel, batch, upload);
        let [.., values, _, _, counters] = &buffers;
        let metrics = kernel.plan.definitions.iter().map(|row| Column::of(row, kernel.frame));
        let reduction =
            Reduction::new(gpu, [Column::STATUS].into_iter().chain(metrics).collect(), extent.count, job.keep)?;
        let bound = reduction.bind(gpu, &mut self.reduction, values, extent.stride);
        let row_bytes = extent.stride * gpu.real_size();

        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        encoder.clear_buffer(values, 0, Some(row_bytes as u64));
        encoder.clear_buffer(counters, 0, None);
        reduction.clear(&mut encoder, &bound);
        let timestamp_writes = self.clock.as_ref().map(|(query_set, _)| wgpu::ComputePassTimestampWrites {
            query_set,
            beginning_of_pass_write_index: Some(0),
            end_of_pass_write_index: Some(1),
        });
        let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: None, timestamp_writes });
        for stage in kernel.curved.iter().chain([&kernel.family]) {
            pass.set_pipeline(&stage.entries[0]);
            pass.set_bind_group(0, &gpu.bind(stage, &buffers.each_ref().map(wgpu::Buffer::as_entire_binding)), &[]);
            pass.dispatch_workgroups((extent.stride / WORKGROUP) as u32, 1, 1);
        }
        reduction.dispatch(&mut pass, &bound);
        drop(pass);

        self.clock.iter().for_each(|(queries, resolved)| encoder.resolve_query_set(queries, 0..2, resolved, 0));
        let sources = [
            Some((counters, counter_bytes(extent))),
            Some((&bound.results, reduction.len())),
            self.clock.as_ref().map(|(_, resolved)| (resolved, CLOCK_BYTES)),
            with_values.then_some((values, kernel.slots() * row_bytes)),
        ];
        let parts = sources.map(|source| source.map_or(0, |(_, len)| len));
        let (staging, mut end) = (self.staging.at_least(gpu, parts.iter().sum()), 0);
        for (source, len) in sources.into_iter().flatten() {
            encoder.copy_buffer_to_buffer(source, 0, &staging, end as u64, len as u64);
            end += len;
        }
        Ok(SubmittedBatch { readback: gpu.submit(encoder, &staging, end), reduction, extent, parts })
    }
}

/// A count for each limit, and a bit for each element.
fn counter_bytes(extent: Extent) -> usize {
    4 * MAX_LIMITS + extent.stride / 8
}

impl SubmittedBatch {
    /// Waits for the batch, and hands on what came back.
    pub(super) fn land<T>(self, gpu: &Gpu, consume: impl FnOnce(BatchResults<'_>) -> Result<T>) -> Result<T> {
        let Self { readback, reduction, extent, parts } = self;
        gpu.read(readback, |mut bytes| {
            let [counters, statistics, clock, values] = parts.map(|len| bytes.split_off(..len).unwrap_or_default());
            let mut counters = items::<u32>(counters);
            let failed = counters.by_ref().take(MAX_LIMITS).collect();
            let words = counters.enumerate().filter(|&(_, word)| word != 0);
            let set_bits = |(at, word): (usize, u32)| (0..32).filter(move |bit| word >> bit & 1 == 1).map(move |bit| 32 * at + bit);
            let to_recheck: Vec<_> = words.flat_map(set_bits).filter(|&element| element < extent.count).collect();
            let ticks = items::<[u64; 2]>(clock).next().map(|[start, end]| end.saturating_sub(start));
            let read_row = |row: usize, list: &mut Vec<f64>| {
                let column = reduction.columns[row];
                let bytes = values.get(row * extent.stride * gpu.real_size()..).unwrap_or_default();
                list.clear();
                with_real!(gpu.precision, R => read_values::<R>(&bytes[..bytes.len().min(extent.count * size_of::<R>())], column, list));
            };
            consume(BatchResults {
                rows: reduction.decode(statistics, extent.count - to_recheck.len())?,
                failed,
                to_recheck,
                device_seconds: ticks.map(|ticks| ticks as f64 * f64::from(gpu.queue.get_timestamp_period()) * 1e-9),
                read_row: &read_row,
            })
        })
    }
}

fn read_values<R: Real>(bytes: &[u8], column: Column, list: &mut Vec<f64>) {
    list.extend(items::<R>(bytes).map(|value| column.value(value.into())));
}
