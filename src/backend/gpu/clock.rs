//! The device's own measure of the time that shaders take.

use wgpu::BufferUsages;

use super::device::Gpu;
use super::layout::items;

/// The timestamps before and after a compute pass.
pub(super) struct Clock {
    queries: wgpu::QuerySet,
    pub(super) resolved: wgpu::Buffer,
}

impl Clock {
    pub(super) const BYTES: usize = size_of::<[u64; 2]>();

    /// A clock, if the device has timestamp queries.
    pub(super) fn of(gpu: &Gpu) -> Option<Self> {
        let queries = wgpu::QuerySetDescriptor { label: Some("clock"), ty: wgpu::QueryType::Timestamp, count: 2 };
        gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY).then(|| Self {
            queries: gpu.device.create_query_set(&queries),
            resolved: gpu.buffer("clock", Self::BYTES, BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC),
        })
    }

    pub(super) fn writes(&self) -> wgpu::ComputePassTimestampWrites<'_> {
        wgpu::ComputePassTimestampWrites {
            query_set: &self.queries,
            beginning_of_pass_write_index: Some(0),
            end_of_pass_write_index: Some(1),
        }
    }

    /// Records the move of the timestamps to `resolved`.
    pub(super) fn resolve(&self, encoder: &mut wgpu::CommandEncoder) {
        encoder.resolve_query_set(&self.queries, 0..2, &self.resolved, 0);
    }

    /// The time between the timestamps that came back, if any did.
    pub(super) fn seconds(gpu: &Gpu, bytes: &[u8]) -> Option<f64> {
        let [start, end] = items::<[u64; 2]>(bytes).next()?;
        Some(end.saturating_sub(start) as f64 * f64::from(gpu.queue.get_timestamp_period()) * 1e-9)
    }
}
