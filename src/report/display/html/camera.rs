//! Parallel views that fit the measured elements.

use rayon::prelude::*;

use super::raster::{DEPTH_RANGE, HEIGHT, Projected, WIDTH};
use crate::error::Result;
use crate::io::write::chunk::OutputChunk;
use crate::mesh::{Mesh, Pieces};

/// Cells in one parallel task.
pub(super) const TASK: usize = 1 << 10;
/// The share of the picture that the mesh fills.
const FILL: f64 = 0.92;

/// Right, down and away from the eye.
type Frame = [[f64; 3]; 3];

const WORLD: Frame = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
/// For a mesh that is flat in x, y or z.
const FACING: [Frame; 3] = [
    [[0.0, 1.0, 0.0], [0.0, 0.0, -1.0], [-1.0, 0.0, 0.0]],
    [[1.0, 0.0, 0.0], [0.0, 0.0, -1.0], [0.0, 1.0, 0.0]],
    [[1.0, 0.0, 0.0], [0.0, -1.0, 0.0], [0.0, 0.0, -1.0]],
];

/// With z up, from an eye at this azimuth and elevation in degrees.
fn oblique(azimuth: f64, elevation: f64) -> Frame {
    let ((sin, cos), (rise, level)) = (azimuth.to_radians().sin_cos(), elevation.to_radians().sin_cos());
    [[-sin, cos, 0.0], [rise * cos, rise * sin, -level], [-level * cos, -level * sin, -rise]]
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The least and greatest coordinate along each axis of a frame.
#[derive(Clone, Copy)]
struct Extent([[f64; 2]; 3]);

impl Extent {
    const EMPTY: Self = Self([[f64::INFINITY, f64::NEG_INFINITY]; 3]);

    fn join(self, other: Self) -> Self {
        Self([0, 1, 2].map(|at| [self.0[at][0].min(other.0[at][0]), self.0[at][1].max(other.0[at][1])]))
    }

    fn add(&mut self, frame: &Frame, point: [f64; 3]) {
        for (ends, &axis) in self.0.iter_mut().zip(frame) {
            let along = dot(axis, point);
            *ends = [if along < ends[0] { along } else { ends[0] }, if along > ends[1] { along } else { ends[1] }];
        }
    }

    fn sizes(self) -> [f64; 3] {
        self.0.map(|[low, high]| high - low)
    }
}

pub(super) struct Camera {
    pub(super) frame: Frame,
    middle: [f64; 3],
    /// Pixels to the mesh's unit of length.
    scale: f64,
}

impl Camera {
    /// One view of a flat mesh, or two of any other from opposite sides. Nodes that no measured element
    /// uses, such as far reference points, are left out of the picture.
    pub(super) fn views(pieces: &dyn Pieces) -> Result<Vec<Self>> {
        let frames = [WORLD, oblique(-55.0, 25.0)];
        let mut extents = [Extent::EMPTY; 2];
        for piece in 0..pieces.piece_count() {
            extents = join(extents, extents_of(&*pieces.load_piece(piece)?, &frames));
        }
        let ([world, seen], sizes) = (extents, extents[0].sizes());
        let largest = sizes.into_iter().fold(0.0, f64::max);
        if let Some(flat) = (0..3).rev().find(|&axis| sizes[axis] <= 1e-6 * largest) {
            let mut seen = Extent::EMPTY;
            [0, 1].into_iter().for_each(|end| seen.add(&FACING[flat], world.0.map(|ends| ends[end])));
            return Ok(vec![Self::fitting(FACING[flat], seen)]);
        }
        let front = Self::fitting(frames[1], seen);
        let ([right, down, away], [x, y, z]) = (front.frame, front.middle);
        let back =
            Self { frame: [right.map(|part| -part), down, away.map(|part| -part)], middle: [-x, y, -z], ..front };
        Ok(vec![front, back])
    }

    fn fitting(frame: Frame, extent: Extent) -> Self {
        let [width, height, depth] = extent.sizes();
        let scale = FILL * (WIDTH as f64 / width).min(HEIGHT as f64 / height).min(2.0 * DEPTH_RANGE / depth);
        let middle = extent.0.map(|[low, high]| 0.5 * low + 0.5 * high);
        Self { frame, middle, scale: if scale.is_finite() { scale } else { 0.0 } }
    }

    pub(super) fn project(&self, point: [f64; 3]) -> Projected {
        let along = |axis: usize| (dot(self.frame[axis], point) - self.middle[axis]) * self.scale;
        [along(0) + WIDTH as f64 / 2.0, along(1) + HEIGHT as f64 / 2.0, along(2)]
    }
}

fn join(a: [Extent; 2], b: [Extent; 2]) -> [Extent; 2] {
    [a[0].join(b[0]), a[1].join(b[1])]
}

fn extents_of(mesh: &Mesh<'_>, frames: &[Frame; 2]) -> [Extent; 2] {
    let cells = mesh.element_count();
    let task = |rows: &mut OutputChunk, first: usize| {
        rows.gather(mesh, first..cells.min(first + TASK), 0, |_, _| true);
        let mut extents = [Extent::EMPTY; 2];
        for point in rows.nodes.iter().filter_map(|&node| mesh.point(node as usize)) {
            extents.iter_mut().zip(frames).for_each(|(extent, frame)| extent.add(frame, point));
        }
        extents
    };
    (0..cells).into_par_iter().step_by(TASK).map_init(OutputChunk::default, task).reduce(|| [Extent::EMPTY; 2], join)
}
