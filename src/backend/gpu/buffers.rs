//! Buffers, and the way of their contents back to the host.

use std::fmt::Display;
use std::sync::mpsc;

use wgpu::BufferUsages;

use super::device::{DEVICE_TIMEOUT, Gpu, Result};
use crate::error::DeviceError;

/// Every buffer's size is a multiple of this, which suits every use.
pub(crate) const GRANULE: usize = 64;

/// Results that are on their way.
pub(crate) struct Readback {
    submission: wgpu::SubmissionIndex,
    mapped: mpsc::Receiver<std::result::Result<(), wgpu::BufferAsyncError>>,
    staging: wgpu::Buffer,
    len: usize,
}

fn lost(cause: impl Display) -> DeviceError {
    DeviceError::Lost(cause.to_string())
}

impl Gpu {
    /// A new buffer of at least so many bytes.
    pub(crate) fn buffer(&self, label: &str, size: usize, usage: BufferUsages) -> wgpu::Buffer {
        let size = size.max(1).next_multiple_of(GRANULE) as u64;
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    /// A new buffer that starts with some bytes.
    pub(crate) fn buffer_holding(&self, label: &str, bytes: &[u8], usage: BufferUsages) -> wgpu::Buffer {
        let buffer = self.buffer(label, bytes.len(), usage | BufferUsages::COPY_DST);
        self.queue.write_buffer(&buffer, 0, bytes);
        buffer
    }

    /// Submits commands that fill the start of `staging`, and asks for it to be mapped.
    pub(crate) fn submit(&self, encoder: wgpu::CommandEncoder, staging: &wgpu::Buffer, len: usize) -> Readback {
        let submission = self.queue.submit([encoder.finish()]);
        let (sender, mapped) = mpsc::channel();
        staging.map_async(wgpu::MapMode::Read, ..len as u64, move |result| _ = sender.send(result));
        Readback { submission, mapped, staging: staging.clone(), len }
    }

    /// Waits for a readback, and lends its bytes.
    pub(crate) fn read<T>(&self, readback: Readback, consume: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        self.poll(wgpu::PollType::Wait { submission_index: Some(readback.submission), timeout: Some(DEVICE_TIMEOUT) })?;
        // On a shared device another thread's poll may be the one that runs the callback.
        let mapped = readback.mapped.recv_timeout(DEVICE_TIMEOUT).map_err(|_| lost("it stopped answering"))?;
        mapped.map_err(|_| lost("its results cannot be read"))?;
        let result = consume(&readback.staging.get_mapped_range(..readback.len as u64).map_err(lost)?);
        readback.staging.unmap();
        result
    }
}

/// A buffer that is replaced when it is too small.
#[derive(Debug)]
pub(crate) struct GrowableBuffer {
    label: &'static str,
    usage: BufferUsages,
    buffer: Option<wgpu::Buffer>,
}

impl GrowableBuffer {
    pub(crate) fn new(label: &'static str, usage: BufferUsages) -> Self {
        Self { label, usage: usage | BufferUsages::COPY_DST, buffer: None }
    }

    pub(crate) fn at_least(&mut self, gpu: &Gpu, size: usize) -> wgpu::Buffer {
        self.buffer.take_if(|buffer| buffer.size() < size as u64);
        // The room to spare saves a new buffer for each batch that has a few more nodes.
        let roomy = (size + size / 8).min(gpu.binding_limit() / GRANULE * GRANULE).max(size);
        self.buffer.get_or_insert_with(|| gpu.buffer(self.label, roomy, self.usage)).clone()
    }

    /// The buffer, with some bytes on their way to its start.
    pub(crate) fn holding(&mut self, gpu: &Gpu, bytes: &[u8]) -> wgpu::Buffer {
        let buffer = self.at_least(gpu, bytes.len());
        gpu.queue.write_buffer(&buffer, 0, bytes);
        buffer
    }
}
