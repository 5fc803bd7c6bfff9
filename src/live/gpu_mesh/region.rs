//! The region of space that the shaders' fixed-point coordinates cover.

use bytemuck::Zeroable;

use super::layout::{BEYOND_REACH, Fixed, Move, Source};
use super::vertices::Vertices;
use crate::backend::Precision;
use crate::backend::gpu::device::Result;
use crate::backend::gpu::units::MeshUnits;
use crate::error::DeviceError;

/// How far a node may leave the mesh's bounds, in widths of the mesh. It costs four of the 61 bits of fixed point.
const HEADROOM: f64 = 7.5;

/// The box in which nodes can be measured. A node that leaves it is held at its edge, and marked.
pub(in crate::live) struct Region {
    pub(in crate::live) units: MeshUnits,
    /// The middle of the mesh's bounds.
    pub(in crate::live) center: [f64; 3],
    low: [f64; 3],
    high: [f64; 3],
}

impl Region {
    /// The bounds of some points, with room for them to move.
    pub(super) fn around(points: &[[f64; 3]]) -> Result<Self> {
        let mut low = points.first().copied().unwrap_or_default();
        let mut high = low;
        for point in points {
            for axis in 0..3 {
                low[axis] = low[axis].min(point[axis]);
                high[axis] = high[axis].max(point[axis]);
            }
        }
        let center = std::array::from_fn(|axis| low[axis].midpoint(high[axis]));
        let width = (0..3).map(|axis| high[axis] - low[axis]).fold(0.0, f64::max);

        let margin = if width > 0.0 { HEADROOM * width } else { HEADROOM };
        let low = low.map(|coordinate| coordinate - margin);
        let high = high.map(|coordinate| coordinate + margin);
        let Some(units) = MeshUnits::of([low, high]) else {
            return Err(DeviceError::Unsupported(format!("a mesh {width:e} wide is beyond the range of f32")));
        };
        Ok(Self { units, center, low, high })
    }

    /// A position within the region, in fixed point.
    pub(in crate::live) fn encode(&self, position: [f64; 3]) -> [Fixed; 3] {
        let encoder = self.units.encoder(Precision::F32);
        encoder(position).map(Fixed::from)
    }

    /// The move of a node to a position, or to the nearest one within the region.
    pub(super) fn move_to(&self, node: u32, position: [f64; 3]) -> Move {
        let held = std::array::from_fn(|axis| position[axis].clamp(self.low[axis], self.high[axis]));
        let flags = if held == position { 0 } else { BEYOND_REACH };
        Move { node, flags, position: self.encode(held) }
    }

    /// What the shaders need to do the same with the positions in a vertex buffer.
    pub(super) fn source(&self, vertices: Option<&Vertices>, node_count: usize) -> Source {
        let (exponent, origin) = self.units.fixed_point();
        let origin = origin.map(Fixed::from);
        let mut source = Source {
            // Rounding inwards keeps a node that is held at the edge within the region.
            low: self.low.map(|coordinate| (coordinate as f32).next_up()),
            high: self.high.map(|coordinate| (coordinate as f32).next_down()),
            origin_low: origin.map(|coordinate| coordinate.low),
            origin_high: origin.map(|coordinate| coordinate.high),
            node_count: node_count as u32,
            exponent,
            ..Source::zeroed()
        };
        if let Some(Vertices { layout, .. }) = vertices {
            source.offset = layout.offset as u32;
            source.stride = layout.stride as u32;
            source.dimensions = (layout.format.size() / size_of::<f32>() as u64) as u32;
        }
        source
    }
}
