//! Staging buffers that are made once and reused, since `Queue::write_buffer` allocates each time.

use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use wgpu::{BufferUsages, MapMode};

use crate::backend::gpu::device::{Gpu, Result};
use crate::error::DeviceError;

/// Frames under way at once: one more than a swap chain keeps in flight.
pub(super) const SLOTS: usize = 4;

pub(super) fn unreadable(cause: impl std::fmt::Display) -> DeviceError {
    DeviceError::Lost(format!("a staging buffer cannot be mapped: {cause}"))
}

/// It starts mapped.
pub(super) fn upload_buffer(gpu: &Gpu, size: usize) -> wgpu::Buffer {
    gpu.device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("upload"),
        size: size as u64,
        usage: BufferUsages::MAP_WRITE | BufferUsages::COPY_SRC,
        mapped_at_creation: true,
    })
}

/// Follows buffers that are mapped once an encoder's commands have run. By default there are none.
#[derive(Default)]
pub(super) struct Mappings(Arc<Progress>);

#[derive(Default)]
struct Progress {
    awaited: AtomicUsize,
    failed: AtomicBool,
}

impl Mappings {
    pub(super) fn on_submit(encoder: &wgpu::CommandEncoder, buffers: &[(&wgpu::Buffer, MapMode)]) -> Self {
        let progress = Arc::new(Progress { awaited: buffers.len().into(), failed: false.into() });
        for &(buffer, mode) in buffers {
            let progress = progress.clone();
            encoder.map_buffer_on_submit(buffer, mode, .., move |result| {
                progress.failed.fetch_or(result.is_err(), SeqCst);
                progress.awaited.fetch_sub(1, SeqCst);
            });
        }
        Self(progress)
    }

    pub(super) fn have_ended(&self) -> bool {
        self.0.awaited.load(SeqCst) == 0
    }

    pub(super) fn have_failed(&self) -> bool {
        self.0.failed.load(SeqCst)
    }

    /// Whether the encoder was dropped, and its callbacks with it.
    pub(super) fn are_abandoned(&self) -> bool {
        Arc::strong_count(&self.0) == 1 && !self.have_ended()
    }
}

/// Writes of one size that cannot wait for a later frame. It grows only if all its buffers are under way.
pub(super) struct Uploads(Vec<(wgpu::Buffer, Mappings)>);

impl Uploads {
    pub(super) fn new(gpu: &Gpu, size: usize) -> Self {
        Self((0..2 * SLOTS).map(|_| (upload_buffer(gpu, size), Mappings::default())).collect())
    }

    /// Returns whether any write was lost since the last call.
    pub(super) fn forget_abandoned(&mut self) -> bool {
        self.0.extract_if(.., |(_, mappings)| mappings.are_abandoned() || mappings.have_failed()).count() > 0
    }

    pub(super) fn write(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::Buffer,
        bytes: &[u8],
    ) -> Result<()> {
        let free = self.0.iter().position(|(_, mappings)| mappings.have_ended());
        let buffer = free.map_or_else(|| upload_buffer(gpu, bytes.len()), |free| self.0.swap_remove(free).0);
        buffer.get_mapped_range_mut(..).map_err(unreadable)?.copy_from_slice(bytes);
        buffer.unmap();
        encoder.copy_buffer_to_buffer(&buffer, 0, target, 0, bytes.len() as u64);
        let mappings = Mappings::on_submit(encoder, &[(&buffer, MapMode::Write)]);
        self.0.push((buffer, mappings));
        Ok(())
    }
}
