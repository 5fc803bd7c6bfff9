//! Triangles that are stored in each of the ways that take their own path to the device.

use crate::error::Result;
use crate::mesh::generate::{Grid, Kind};
use crate::mesh::{ElementType, Elements, Mesh, Points};

/// The jitter, in widths of a cell. No triangle comes near turning over.
const JITTER: f64 = 0.2;

/// The arrays of a jittered grid of triangles on the unit square.
pub(super) struct Triangles {
    points: Vec<[f64; 2]>,
    connectivity: Vec<u32>,
}

impl Triangles {
    pub(super) fn new(squares_per_side: usize, seed: u64) -> Result<Self> {
        let grid = Grid::new(Kind::Tri, squares_per_side).amount(JITTER).seed(seed).build()?;
        let points = (0..grid.node_count()).filter_map(|node| grid.point(node)).map(|[x, y, _]| [x, y]).collect();
        let mut connectivity = Vec::new();
        for element in (0..grid.element_count()).filter_map(|index| grid.element(index)) {
            connectivity.extend_from_slice(element.nodes());
        }
        Ok(Self { points, connectivity })
    }

    fn mesh(&self, points: impl Into<Points<'static>>) -> Result<Mesh<'static>> {
        Mesh::new(points, ElementType::Tri3, self.connectivity.clone())
    }

    /// With the nodes moved, and stored as three f32 each.
    pub(super) fn in_f32(&self, place: fn(f64, f64) -> [f64; 3]) -> Result<Mesh<'static>> {
        let narrowed = |&[x, y]: &[f64; 2]| place(x, y).map(|coordinate| coordinate as f32);
        self.mesh(self.points.iter().map(narrowed).collect::<Vec<_>>())
    }

    /// With the nodes moved, and stored as two f32 each.
    pub(super) fn in_f32_without_z(&self, place: fn(f64, f64) -> [f64; 2]) -> Result<Mesh<'static>> {
        let narrowed = |&[x, y]: &[f64; 2]| place(x, y).map(|coordinate| coordinate as f32);
        self.mesh(self.points.iter().map(narrowed).collect::<Vec<_>>())
    }

    /// So far from the origin that each coordinate's mantissa moves up by more than a word on its way to fixed point.
    pub(super) fn far_away(&self) -> Result<Mesh<'static>> {
        self.mesh(self.points.iter().map(|&[x, y]| [x + 2e7, y - 1e11]).collect::<Vec<_>>())
    }

    /// On a curved surface, so that no survey is needed for their orientation.
    pub(super) fn curved(&self) -> Result<Mesh<'static>> {
        self.mesh(self.points.iter().map(|&[x, y]| [x, y, x * x * y]).collect::<Vec<_>>())
    }

    /// With the nodes of the upper half numbered far apart, so that their batches need all pages at once.
    pub(super) fn half_scattered(&self) -> Result<Mesh<'static>> {
        const GAP: usize = 8;
        let half = self.points.len() / 2;
        let new_number = |node: usize| if node < half { node } else { half + (node - half) * GAP };
        let mut points = vec![[0.0; 2]; new_number(self.points.len())];
        for (node, &point) in self.points.iter().enumerate() {
            points[new_number(node)] = point;
        }
        // Every other triangle comes from the far end of the grid.
        let triangles = self.connectivity.as_chunks::<3>().0;
        let (lower, upper) = triangles.split_at(triangles.len() / 2);
        let shuffled = (0..upper.len()).map(|k| if k % 2 == 0 { upper[k / 2] } else { upper[upper.len() - 1 - k / 2] });
        let ordered = lower.iter().copied().chain(shuffled);
        let connectivity: Vec<usize> = ordered.flatten().map(|node| new_number(node as usize)).collect();
        Mesh::new(points, ElementType::Tri3, connectivity)
    }

    /// In so many blocks, which take turns every few triangles.
    pub(super) fn in_blocks(&self, blocks: usize) -> Result<Mesh<'static>> {
        const TRIANGLES_PER_TURN: usize = 17;
        let mut builder = Mesh::builder(self.points.clone());
        for (turn, nodes) in self.connectivity.chunks(3 * TRIANGLES_PER_TURN).enumerate() {
            let elements = Elements::new(ElementType::Tri3, nodes.to_vec());
            builder = builder.elements(elements.block((turn % blocks).to_string()));
        }
        builder.build()
    }
}

/// A unit triangle, and tiny ones that each have a coordinate of another magnitude. Between them, a mantissa moves down
/// by every distance that can matter on its way to fixed point.
pub(super) fn near_zero() -> Result<Mesh<'static>> {
    const SIDE: f64 = 1.0 / (1_u64 << 32) as f64;
    let mut points = vec![[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];
    for halvings in 0..20 {
        let x = 0.37 * SIDE / f64::from(1 << halvings);
        points.extend([[x, -x], [SIDE, 0.0], [0.0, SIDE]]);
    }
    let connectivity: Vec<usize> = (0..points.len()).collect();
    Mesh::new(points, ElementType::Tri3, connectivity)
}
