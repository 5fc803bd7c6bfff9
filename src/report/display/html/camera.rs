//! Parallel projections that fit the measured elements into a picture.

use rayon::prelude::*;

use super::raster::{DEPTH_RANGE, HEIGHT, Projected, WIDTH};
use crate::error::Result;
use crate::io::write::chunk::OutputChunk;
use crate::mesh::{Mesh, Pieces};

/// The cells in one parallel task.
pub(super) const CELLS_PER_TASK: usize = 1 << 10;
/// The share of the picture that the mesh fills.
const FILL: f64 = 0.92;
/// A mesh is flat if its size along an axis is no more than this share of its greatest.
const FLAT: f64 = 1e-6;
/// Where the eye is for a mesh that is not flat, in degrees, with z up.
const AZIMUTH: f64 = -55.0;
const ELEVATION: f64 = 25.0;

/// The directions of a picture, as unit vectors in the mesh's space.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) right: [f64; 3],
    pub(super) down: [f64; 3],
    /// Away from the eye.
    away: [f64; 3],
}

impl Frame {
    /// The frame in which a point keeps its coordinates.
    const WORLD: Self = Self { right: [1.0, 0.0, 0.0], down: [0.0, 1.0, 0.0], away: [0.0, 0.0, 1.0] };

    /// The frames that face a mesh which is flat along x, y or z.
    const FACING: [Self; 3] = [
        Self { right: [0.0, 1.0, 0.0], down: [0.0, 0.0, -1.0], away: [-1.0, 0.0, 0.0] },
        Self { right: [1.0, 0.0, 0.0], down: [0.0, 0.0, -1.0], away: [0.0, 1.0, 0.0] },
        Self { right: [1.0, 0.0, 0.0], down: [0.0, -1.0, 0.0], away: [0.0, 0.0, -1.0] },
    ];

    /// The frame of an eye at [`AZIMUTH`] and [`ELEVATION`].
    fn oblique() -> Self {
        let (sin_azimuth, cos_azimuth) = AZIMUTH.to_radians().sin_cos();
        let (sin_elevation, cos_elevation) = ELEVATION.to_radians().sin_cos();
        Self {
            right: [-sin_azimuth, cos_azimuth, 0.0],
            down: [sin_elevation * cos_azimuth, sin_elevation * sin_azimuth, -cos_elevation],
            away: [-cos_elevation * cos_azimuth, -cos_elevation * sin_azimuth, -sin_elevation],
        }
    }

    /// How far a point is to the right, down and away.
    fn coordinates(&self, point: [f64; 3]) -> [f64; 3] {
        [dot(self.right, point), dot(self.down, point), dot(self.away, point)]
    }
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The least and the greatest of some points' coordinates in a frame.
#[derive(Clone, Copy)]
struct BoundingBox {
    low: [f64; 3],
    high: [f64; 3],
}

impl BoundingBox {
    const EMPTY: Self = Self { low: [f64::INFINITY; 3], high: [f64::NEG_INFINITY; 3] };

    fn add(&mut self, coordinates: [f64; 3]) {
        for (axis, coordinate) in coordinates.into_iter().enumerate() {
            // These compile to fewer instructions than `min` and `max` do.
            self.low[axis] = if coordinate < self.low[axis] { coordinate } else { self.low[axis] };
            self.high[axis] = if coordinate > self.high[axis] { coordinate } else { self.high[axis] };
        }
    }

    fn union(self, other: Self) -> Self {
        Self {
            low: std::array::from_fn(|axis| self.low[axis].min(other.low[axis])),
            high: std::array::from_fn(|axis| self.high[axis].max(other.high[axis])),
        }
    }

    fn sizes(self) -> [f64; 3] {
        std::array::from_fn(|axis| self.high[axis] - self.low[axis])
    }

    fn middle(self) -> [f64; 3] {
        std::array::from_fn(|axis| 0.5 * self.low[axis] + 0.5 * self.high[axis])
    }

    /// The last axis along which the box has next to no size.
    fn flat_axis(self) -> Option<usize> {
        let sizes = self.sizes();
        let greatest = sizes.into_iter().fold(0.0, f64::max);
        sizes.iter().rposition(|&size| size <= FLAT * greatest)
    }
}

/// The boxes round the measured elements in two frames, which are found in one pass over the mesh.
#[derive(Clone, Copy)]
struct Extent {
    world: BoundingBox,
    oblique: BoundingBox,
}

impl Extent {
    const EMPTY: Self = Self { world: BoundingBox::EMPTY, oblique: BoundingBox::EMPTY };

    /// Nodes that no measured element uses, such as far reference points, are left out.
    fn of(mesh: &Mesh<'_>) -> Self {
        let oblique = Frame::oblique();
        let cell_count = mesh.element_count();
        let task = |chunk: &mut OutputChunk, first: usize| {
            chunk.gather(mesh, first..cell_count.min(first + CELLS_PER_TASK), 0, |_, _| true);
            let mut extent = Self::EMPTY;
            for &node in &chunk.nodes {
                let Some(point) = mesh.point(node as usize) else { continue };
                extent.world.add(Frame::WORLD.coordinates(point));
                extent.oblique.add(oblique.coordinates(point));
            }
            extent
        };
        let first_cells = (0..cell_count).into_par_iter().step_by(CELLS_PER_TASK);
        first_cells.map_init(OutputChunk::default, task).reduce(|| Self::EMPTY, Self::union)
    }

    fn union(self, other: Self) -> Self {
        Self { world: self.world.union(other.world), oblique: self.oblique.union(other.oblique) }
    }
}

/// Takes points of the mesh to pixels.
pub(super) struct Camera {
    pub(super) frame: Frame,
    /// The coordinates, in that frame, of the point in the middle of the picture.
    middle: [f64; 3],
    /// The pixels to the mesh's unit of length.
    scale: f64,
}

impl Camera {
    /// One camera for a flat mesh, or two for any other, on opposite sides.
    pub(super) fn around(pieces: &dyn Pieces) -> Result<Vec<Self>> {
        let mut extent = Extent::EMPTY;
        for piece in 0..pieces.piece_count() {
            let mesh = pieces.load_piece(piece)?;
            extent = extent.union(Extent::of(&mesh));
        }
        if let Some(axis) = extent.world.flat_axis() {
            let frame = Frame::FACING[axis];
            let mut bounds = BoundingBox::EMPTY;
            bounds.add(frame.coordinates(extent.world.low));
            bounds.add(frame.coordinates(extent.world.high));
            return Ok(vec![Self::fitting(frame, bounds)]);
        }
        let front = Self::fitting(Frame::oblique(), extent.oblique);
        let back = front.opposite();
        Ok(vec![front, back])
    }

    fn fitting(frame: Frame, bounds: BoundingBox) -> Self {
        let [width, height, depth] = bounds.sizes();
        let scale = FILL * (WIDTH as f64 / width).min(HEIGHT as f64 / height).min(2.0 * DEPTH_RANGE / depth);
        Self { frame, middle: bounds.middle(), scale: if scale.is_finite() { scale } else { 0.0 } }
    }

    /// The camera after half a turn about the picture's vertical.
    fn opposite(&self) -> Self {
        let reversed = |direction: [f64; 3]| direction.map(|component| -component);
        let Frame { right, down, away } = self.frame;
        let [x, y, depth] = self.middle;
        let frame = Frame { right: reversed(right), down, away: reversed(away) };
        Self { frame, middle: [-x, y, -depth], scale: self.scale }
    }

    pub(super) fn project(&self, point: [f64; 3]) -> Projected {
        let [x, y, depth] = self.frame.coordinates(point);
        let [middle_x, middle_y, middle_depth] = self.middle;
        Projected {
            x: (x - middle_x) * self.scale + WIDTH as f64 / 2.0,
            y: (y - middle_y) * self.scale + HEIGHT as f64 / 2.0,
            depth: (depth - middle_depth) * self.scale,
        }
    }
}
