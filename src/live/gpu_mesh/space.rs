//! How positions, from the CPU or from a vertex buffer, become the shaders' fixed-point nodes.

use wgpu::VertexFormat;

use crate::backend::Precision;
use crate::backend::gpu::Gpu;
use crate::backend::gpu::units::MeshUnits;
use crate::error::{DeviceError, Error, Result};

/// How far a node may leave the mesh's bounds, in widths of the mesh. It costs four of the frame's 61 bits.
const HEADROOM: f64 = 7.5;
/// The flags of a move, as in `shaders/live/place.wgsl`.
const BEYOND_REACH: u32 = 1;
const FROM_VERTICES: u32 = 2;

/// A node, its flags and its fixed-point coordinates.
pub(super) type Move = [u32; 8];
/// The structure of that name in `shaders/live/place.wgsl`.
pub(super) type Source = [[u32; 4]; 5];

/// The region in which nodes can be measured. One that leaves it is held at its edge, and marked.
pub(in crate::live) struct Space {
    pub(in crate::live) frame: MeshUnits,
    pub(in crate::live) center: [f64; 3],
    reach: [[f64; 3]; 2],
}

impl Space {
    pub(super) fn around(points: &[[f64; 3]]) -> Result<Self, DeviceError> {
        let bound = |pick: fn(f64, f64) -> f64| {
            [0, 1, 2].map(|axis| points.iter().map(|point| point[axis]).reduce(pick).unwrap_or(0.0))
        };
        let (low, high) = (bound(f64::min), bound(f64::max));
        let width = (0..3).map(|axis| high[axis] - low[axis]).fold(0.0, f64::max);
        let margin = HEADROOM * if width > 0.0 { width } else { 1.0 };
        let reach = [low.map(|low| low - margin), high.map(|high| high + margin)];
        let frame = MeshUnits::of(reach)
            .ok_or_else(|| DeviceError::Unsupported(format!("a mesh {width:e} wide is beyond the range of f32")))?;
        Ok(Self { frame, center: [0, 1, 2].map(|axis| low[axis].midpoint(high[axis])), reach })
    }

    /// The low and high word of each coordinate.
    pub(in crate::live) fn encode(&self, position: [f64; 3]) -> [[u32; 2]; 3] {
        self.frame.encoder(Precision::F32)(position).map(words)
    }

    /// The move of a node to a position, or else to where the vertex buffer has it.
    pub(super) fn entry(&self, node: u32, position: Option<[f64; 3]>) -> Move {
        let Some(position) = position else { return [node, FROM_VERTICES, 0, 0, 0, 0, 0, 0] };
        let held = [0, 1, 2].map(|axis| position[axis].clamp(self.reach[0][axis], self.reach[1][axis]));
        let [x, y, z] = self.encode(held);
        bytemuck::cast([[node, if held == position { 0 } else { BEYOND_REACH }], x, y, z])
    }

    pub(super) fn source(&self, vertices: Option<&Vertices>, nodes: usize) -> Source {
        let (exponent, origin) = self.frame.fixed_point();
        let [offset, stride, size] = vertices.map_or([0; 3], |own| [own.offset, own.stride, own.format.size()]);
        let with = |[x, y, z]: [u32; 3], last: u64| [x, y, z, last as u32];
        // Rounding inwards keeps what is held at the edge within the frame.
        let low = self.reach[0].map(|low| (low as f32).next_up().to_bits());
        let high = self.reach[1].map(|high| (high as f32).next_down().to_bits());
        let [origin_low, origin_high] = [0, 1].map(|word| origin.map(|origin| words(origin)[word]));
        let last = [exponent.cast_unsigned(), 0, 0, 0];
        [with(low, offset), with(high, stride), with(origin_low, size / 4), with(origin_high, nodes as u64), last]
    }
}

fn words(number: u64) -> [u32; 2] {
    [number as u32, (number >> 32) as u32]
}

/// Where the positions lie in the host's buffer.
#[derive(Clone)]
pub(super) struct Vertices {
    buffer: wgpu::Buffer,
    format: VertexFormat,
    /// The bytes that can be bound.
    start: u64,
    len: u64,
    /// From `start`.
    offset: u64,
    stride: u64,
}

impl Vertices {
    pub(super) fn new(
        gpu: &Gpu,
        buffer: &wgpu::Buffer,
        format: VertexFormat,
        [offset, stride]: [u64; 2],
        nodes: usize,
    ) -> Result<Self> {
        let start = offset - offset % u64::from(gpu.device.limits().min_storage_buffer_offset_alignment);
        let len = buffer.size().saturating_sub(start).min(gpu.binding_limit() as u64) / 4 * 4;
        let vertices = Self { buffer: buffer.clone(), format, start, len, offset: offset - start, stride };
        let cause = if !matches!(format, VertexFormat::Float32x2 | VertexFormat::Float32x3) {
            format!("has the format {format:?}, not Float32x3 or Float32x2")
        } else if !buffer.usage().contains(wgpu::BufferUsages::STORAGE) {
            "needs the usage STORAGE".into()
        } else if stride < format.size() {
            format!("has a stride of {stride} bytes, less than one position")
        } else if !vertices.holds(nodes) {
            let end = buffer.size().min(start.saturating_add(len));
            format!("can be bound up to byte {end}, too little for {nodes} nodes {stride} apart from byte {offset}")
        } else {
            return Ok(vertices);
        };
        Err(Error::InvalidRequest(format!("the vertex buffer {cause}")))
    }

    pub(super) fn holds(&self, nodes: usize) -> bool {
        let last = self.stride.saturating_mul(nodes.saturating_sub(1) as u64).saturating_add(self.offset);
        last.saturating_add(self.format.size()) <= self.len
    }

    pub(super) fn binding(&self) -> wgpu::BindingResource<'_> {
        let size = wgpu::BufferSize::new(self.len);
        wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer: &self.buffer, offset: self.start, size })
    }
}
