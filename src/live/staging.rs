//! Staging buffers that are made once and reused, since `Queue::write_buffer` allocates each time.
//!
//! Such a buffer is mapped while the CPU owns it. It is unmapped for the commands that use it, and [`Mappings`] tell
//! when they have run and it is mapped again.

use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use wgpu::{BufferUsages, MapMode};

use crate::backend::gpu::device::{Gpu, Result};
use crate::error::DeviceError;

/// The most frames that are under way at once, which is one more than a swap chain allows.
pub(super) const MAX_FRAMES: usize = 4;

/// The error for a staging buffer that cannot be mapped, which happens only when the device is gone.
pub(super) fn cannot_map(cause: impl std::fmt::Display) -> DeviceError {
    DeviceError::Lost(format!("a staging buffer cannot be mapped: {cause}"))
}

/// A buffer from which bytes are copied to the device. It starts mapped.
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

/// What the callbacks of some mappings have reported.
#[derive(Default)]
struct Progress {
    /// The number of callbacks that have not run.
    awaited: AtomicUsize,
    failed: AtomicBool,
}

impl Mappings {
    /// Asks for a further buffer to be mapped after the encoder's commands.
    pub(super) fn add(&mut self, encoder: &wgpu::CommandEncoder, buffer: &wgpu::Buffer, mode: MapMode) {
        let progress = self.0.clone();
        progress.awaited.fetch_add(1, SeqCst);
        encoder.map_buffer_on_submit(buffer, mode, .., move |result| {
            progress.failed.fetch_or(result.is_err(), SeqCst);
            progress.awaited.fetch_sub(1, SeqCst);
        });
    }

    /// Whether every mapping has succeeded or failed.
    pub(super) fn have_ended(&self) -> bool {
        self.0.awaited.load(SeqCst) == 0
    }

    pub(super) fn have_failed(&self) -> bool {
        self.0.failed.load(SeqCst)
    }

    /// Whether the encoder was dropped, and the callbacks with it before they had run.
    pub(super) fn are_abandoned(&self) -> bool {
        Arc::strong_count(&self.0) == 1 && !self.have_ended()
    }
}

/// Staging buffers for writes of one size that cannot wait for a later frame. Another is made only if all are in use.
pub(super) struct UploadPool {
    buffers: Vec<PooledBuffer>,
}

/// A staging buffer, which is free once the mapping after its last use has ended.
struct PooledBuffer {
    buffer: wgpu::Buffer,
    mappings: Mappings,
}

impl UploadPool {
    pub(super) fn new(gpu: &Gpu, size: usize) -> Self {
        // This leaves room for two writes in each frame.
        let unused = |_| PooledBuffer { buffer: upload_buffer(gpu, size), mappings: Mappings::default() };
        Self { buffers: (0..2 * MAX_FRAMES).map(unused).collect() }
    }

    /// Drops the buffers of writes that never reached the device, and returns whether there were any.
    pub(super) fn drop_lost_writes(&mut self) -> bool {
        let count = self.buffers.len();
        self.buffers.retain(|pooled| !pooled.mappings.are_abandoned() && !pooled.mappings.have_failed());
        self.buffers.len() < count
    }

    /// Records a copy of some bytes to the start of `target`.
    pub(super) fn write(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::Buffer,
        bytes: &[u8],
    ) -> Result<()> {
        let buffer = match self.buffers.iter().position(|pooled| pooled.mappings.have_ended()) {
            Some(free) => self.buffers.swap_remove(free).buffer,
            None => upload_buffer(gpu, bytes.len()),
        };
        buffer.get_mapped_range_mut(..).map_err(cannot_map)?.copy_from_slice(bytes);
        buffer.unmap();
        encoder.copy_buffer_to_buffer(&buffer, 0, target, 0, bytes.len() as u64);
        let mut mappings = Mappings::default();
        mappings.add(encoder, &buffer, MapMode::Write);
        self.buffers.push(PooledBuffer { buffer, mappings });
        Ok(())
    }
}
