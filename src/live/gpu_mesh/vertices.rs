//! The host's vertex buffer, as a source of nodes.

use wgpu::VertexFormat;

use crate::backend::gpu::Gpu;
use crate::error::{Error, Result};
use crate::live::buffers::WORD;

/// How positions are laid out in a buffer.
#[derive(Clone, Copy)]
pub(super) struct VertexLayout {
    pub(super) format: VertexFormat,
    /// The byte at which the first position starts.
    pub(super) offset: u64,
    /// The bytes from one position to the next.
    pub(super) stride: u64,
}

/// The part of the host's buffer that the shaders can read, and where the positions lie in it.
#[derive(Clone)]
pub(super) struct Vertices {
    buffer: wgpu::Buffer,
    /// The first byte of the binding, which is aligned as the device needs it.
    start: u64,
    /// The number of bytes in the binding.
    len: u64,
    /// The layout within the binding.
    pub(super) layout: VertexLayout,
}

impl Vertices {
    /// Checks that the shaders can read `nodes` positions from a buffer.
    pub(super) fn new(gpu: &Gpu, buffer: &wgpu::Buffer, layout: VertexLayout, nodes: usize) -> Result<Self> {
        let VertexLayout { format, offset, stride } = layout;
        let refuse = |cause: &str| Err(Error::InvalidRequest(format!("the vertex buffer {cause}")));
        if !matches!(format, VertexFormat::Float32x2 | VertexFormat::Float32x3) {
            return refuse(&format!("has the format {format:?}, not Float32x3 or Float32x2"));
        }
        if !buffer.usage().contains(wgpu::BufferUsages::STORAGE) {
            return refuse("needs the usage STORAGE");
        }
        if stride < format.size() {
            return refuse(&format!("has a stride of {stride} bytes, less than one position"));
        }

        let alignment = u64::from(gpu.device.limits().min_storage_buffer_offset_alignment);
        let start = offset - offset % alignment;
        let bindable = buffer.size().saturating_sub(start).min(gpu.binding_limit() as u64);
        let len = bindable - bindable % WORD as u64;
        let layout = VertexLayout { offset: offset - start, ..layout };
        let vertices = Self { buffer: buffer.clone(), start, len, layout };
        if !vertices.holds(nodes) {
            let end = buffer.size().min(start.saturating_add(len));
            let wanted = format!("{nodes} nodes {stride} apart from byte {offset}");
            return refuse(&format!("can be bound up to byte {end}, too little for {wanted}"));
        }
        Ok(vertices)
    }

    /// Whether the binding has room for the positions of a number of nodes.
    pub(super) fn holds(&self, nodes: usize) -> bool {
        let VertexLayout { format, offset, stride } = self.layout;
        let last_node = nodes.saturating_sub(1) as u64;
        let end = stride.saturating_mul(last_node).saturating_add(offset).saturating_add(format.size());
        end <= self.len
    }

    pub(super) fn binding(&self) -> wgpu::BindingResource<'_> {
        let size = wgpu::BufferSize::new(self.len);
        wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer: &self.buffer, offset: self.start, size })
    }
}
