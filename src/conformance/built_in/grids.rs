//! Connected grids in a plane, for the metrics of nodes and for ties.

use crate::error::Result;
use crate::mesh::generate::{Grid, Kind};
use crate::mesh::{ElementType, Elements, Mesh};

/// How a grid on the unit square is deformed.
#[derive(Clone, Copy)]
pub(super) struct GridShape {
    /// The name of the mesh.
    pub(super) name: &'static str,
    /// How far nodes move at random, in widths of a cell.
    jitter: f64,
    /// Where a point of the unit square goes.
    map: fn(f64, f64) -> [f64; 2],
}

/// A grid that the shaders must measure without the CPU's help.
pub(super) const EASY: GridShape = GridShape { name: "jittered grid", jitter: 0.1, map: |x, y| [3.0 * x - 5e6, y] };

/// The side of [`WHOLE_NUMBERS`], whose triangles fill a little more than one tile of the reduction.
pub(super) const WHOLE_SIDE: usize = 65;

/// Squares of side 1, if there are [`WHOLE_SIDE`] along each side.
pub(super) const WHOLE_NUMBERS: GridShape = GridShape {
    name: "equal triangles",
    jitter: 0.0,
    map: |x, y| [x, y].map(|part| (part * WHOLE_SIDE as f64).round()),
};

pub(super) const HARD: [GridShape; 6] = [
    GridShape { name: "grid at offset 1e7", jitter: 0.3, map: |x, y| [1e7 + 10.0 * x, 1e7 + 10.0 * y] },
    GridShape { name: "clockwise grid of 1e-9", jitter: 0.3, map: |x, y| [-1e-8 * x, 1e-8 * y] },
    GridShape { name: "tangled grid of 1e9", jitter: 1.0, map: |x, y| [1e10 * x, 1e10 * y] },
    GridShape { name: "grid of layers", jitter: 0.2, map: |x, y| [x, 1e-6 * y] },
    GridShape { name: "grid of curved layers", jitter: 0.0, map: on_curved_wall },
    GridShape { name: "grid graded over 1e8", jitter: 0.2, map: |x, y| [1e-8_f64.powf(x), 1e-8_f64.powf(y)] },
];

/// Layers on the unit circle, which grow from a thickness of about 1e-6.
fn on_curved_wall(angle: f64, layer: f64) -> [f64; 2] {
    let radius = 1.0 + 1e-6 * (1e6_f64.powf(layer) - 1.0);
    [radius * angle.sin(), radius * angle.cos()]
}

/// What a grid's squares are filled with.
#[derive(Clone, Copy)]
pub(super) enum Filling {
    Triangles,
    Quads,
    /// Two triangles in every third square, and a quad in the others.
    Both,
}

pub(super) fn mesh(shape: GridShape, filling: Filling, squares_per_side: usize, seed: u64) -> Result<Mesh<'static>> {
    let grid = Grid::new(Kind::Quad, squares_per_side).amount(shape.jitter).seed(seed).build()?;
    let points = (0..grid.node_count()).filter_map(|node| grid.point(node));
    let points: Vec<[f64; 2]> = points.map(|[x, y, _]| (shape.map)(x, y)).collect();
    let mut triangles: Vec<u32> = Vec::new();
    let mut quads: Vec<u32> = Vec::new();
    for square in 0..grid.element_count() {
        let Some(element) = grid.element(square) else { continue };
        let is_split = match filling {
            Filling::Triangles => true,
            Filling::Quads => false,
            Filling::Both => square.is_multiple_of(3),
        };
        if is_split {
            triangles.extend([0, 1, 2, 0, 2, 3].map(|corner| element.nodes()[corner]));
        } else {
            quads.extend_from_slice(element.nodes());
        }
    }
    Mesh::builder(points)
        .elements(Elements::new(ElementType::Tri3, triangles))
        .elements(Elements::new(ElementType::Quad4, quads))
        .build()
}
