//! Buffers that are reused: on the device, and on the way there and back.

use std::ops::Range;

use wgpu::{BufferUsages, MapMode};

use super::device::{Gpu, Result};
use super::schedule::Commands;
use crate::error::DeviceError;

/// Every buffer's size is a multiple of this, which suits every use.
pub(crate) const GRANULE: usize = 64;

fn unmapped(cause: wgpu::MapRangeError) -> DeviceError {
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

    /// A size with room to spare, which saves a new buffer for each batch that is a little larger.
    fn roomy(&self, size: usize) -> usize {
        (size + size / 8).min(self.binding_limit() / GRANULE * GRANULE).max(size)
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
        self.buffer.get_or_insert_with(|| gpu.buffer(self.label, gpu.roomy(size), self.usage)).clone()
    }

    /// The buffer, with some bytes on their way to its start.
    pub(crate) fn holding(&mut self, gpu: &Gpu, bytes: &[u8]) -> wgpu::Buffer {
        let buffer = self.at_least(gpu, bytes.len());
        gpu.queue.write_buffer(&buffer, 0, bytes);
        buffer
    }
}

/// Memory that the host's threads fill and the device copies from. It is mapped whenever no commands use it.
#[derive(Debug, Default)]
pub(super) struct UploadBuffer(Option<wgpu::Buffer>);

impl UploadBuffer {
    /// Makes room for so many bytes, a multiple of 4.
    pub(super) fn open(&mut self, gpu: &Gpu, len: usize) -> Upload {
        self.0.take_if(|buffer| buffer.size() < len as u64);
        let create = || {
            gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("upload"),
                size: gpu.roomy(len).max(1).next_multiple_of(GRANULE) as u64,
                usage: BufferUsages::MAP_WRITE | BufferUsages::COPY_SRC,
                mapped_at_creation: true,
            })
        };
        Upload { buffer: self.0.get_or_insert_with(create).clone(), len }
    }
}

/// The start of an [`UploadBuffer`], while it is filled.
pub(super) struct Upload {
    buffer: wgpu::Buffer,
    pub(super) len: usize,
}

impl Upload {
    /// Writes bytes at a multiple of 8. Any number of threads may write parts that do not overlap.
    pub(super) fn write(&self, offset: usize, bytes: &[u8]) -> Result<()> {
        let range = offset as u64..(offset + bytes.len()) as u64;
        self.buffer.get_mapped_range_mut(range).map_err(unmapped)?.copy_from_slice(bytes);
        Ok(())
    }

    /// Records the copy to the start of a buffer on the device.
    pub(super) fn copy_to(&self, commands: &mut Commands<'_>, destination: &wgpu::Buffer) {
        self.buffer.unmap();
        commands.encoder.copy_buffer_to_buffer(&self.buffer, 0, destination, 0, self.len as u64);
        commands.map_afterwards(&self.buffer, MapMode::Write, self.buffer.size());
    }
}

/// Parts of buffers on the device, which come back to the host one after another in one buffer.
#[derive(Default)]
pub(super) struct ReadbackParts {
    sources: Vec<(wgpu::Buffer, Range<usize>)>,
}

impl ReadbackParts {
    /// Adds the start of a buffer, and returns where it will lie in the readback. The length is a multiple of 4.
    pub(super) fn add(&mut self, source: &wgpu::Buffer, len: usize) -> Range<usize> {
        let start = self.len().next_multiple_of(size_of::<f64>());
        self.sources.push((source.clone(), start..start + len));
        start..start + len
    }

    fn len(&self) -> usize {
        self.sources.last().map_or(0, |(_, place)| place.end)
    }

    /// Finds the parts their memory, in a buffer with the usage `MAP_READ`.
    pub(super) fn into_readback(self, gpu: &Gpu, staging: &mut GrowableBuffer) -> Readback {
        Readback { staging: staging.at_least(gpu, self.len()), parts: self }
    }
}

/// Results on their way to the host.
pub(super) struct Readback {
    parts: ReadbackParts,
    staging: wgpu::Buffer,
}

impl Readback {
    pub(super) fn len(&self) -> usize {
        self.parts.len()
    }

    /// Records the copies, which must follow the commands that write the results.
    pub(super) fn record(&self, commands: &mut Commands<'_>) {
        for (source, place) in &self.parts.sources {
            commands.encoder.copy_buffer_to_buffer(source, 0, &self.staging, place.start as u64, place.len() as u64);
        }
        commands.map_afterwards(&self.staging, MapMode::Read, self.len() as u64);
    }

    /// Lends the bytes, once the commands have finished.
    pub(super) async fn read<T>(self, gpu: &Gpu, consume: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        let result = consume(&self.staging.get_mapped_range(..self.len() as u64).map_err(unmapped)?);
        let unmap = || {
            self.staging.unmap();
            Ok(())
        };
        gpu.checked(unmap).await?;
        result
    }
}
