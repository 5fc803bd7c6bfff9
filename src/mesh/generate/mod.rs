//! Test meshes: five families of distorted quads, and jittered boxes of each element family.
//!
//! A [`Grid`] describes a mesh of some [`Kind`] and size, and builds it.
//!
//! ```
//! use meshgauge::Family;
//! use meshgauge::generate::{Grid, Kind};
//!
//! let mesh = Grid::new(Kind::Tet, 10).amount(0.1).seed(7).build()?;
//! assert_eq!(mesh.count(Family::Tet), 6 * 10 * 10 * 10);
//! # Ok::<(), meshgauge::Error>(())
//! ```

mod kind;

use rayon::prelude::*;

pub use kind::Kind;

use super::{Family, Mesh};
use crate::error::{Error, Result};

/// A structured mesh to be made. Nodes and cells are numbered with x running fastest.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Grid {
    kind: Kind,
    /// The number of cells along each side. A cell here is a square or cube, which the kind cuts into elements.
    side: usize,
    amount: f64,
    seed: u64,
}

impl Grid {
    /// A square or cube with this many cells **along each side**. The amount is 0.5 for the distortion
    /// families, and 0.15 for the jittered boxes.
    pub fn new(kind: Kind, cells_per_side: usize) -> Self {
        Self { kind, side: cells_per_side, amount: kind.default_amount(), seed: 0 }
    }

    /// Sets how far the mesh is from uniform; see [`Kind`]. Jitter goes up to 1, and can invert solids above 1/6.
    pub fn amount(self, amount: f64) -> Self {
        Self { amount, ..self }
    }

    /// Picks the jitter. The same seed gives the same bits on every machine.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Makes the mesh in memory.
    pub fn build(&self) -> Result<Mesh<'static>> {
        self.check()?;
        let mut points = Vec::new();
        let mut connectivity = Vec::new();
        let entries = self.cell_count().saturating_mul(self.kind.pattern().len());
        if points.try_reserve_exact(self.node_count()).is_err() || connectivity.try_reserve_exact(entries).is_err() {
            let cause = format!("a mesh with {} cells along each side does not fit in memory", self.side);
            return Err(Error::InvalidRequest(cause));
        }
        points.par_extend((0..self.node_count()).into_par_iter().map(|node| self.point(node)));
        for cell in 0..self.cell_count() {
            connectivity.extend(self.nodes_in(cell));
        }
        Mesh::new(points, self.kind.family().linear(), connectivity)
    }

    /// Checks that the amount and the size make a mesh.
    pub(crate) fn check(&self) -> Result<()> {
        self.kind.check_amount(self.amount)?;
        let side = self.side;
        if side == 0 {
            return Err(Error::InvalidRequest("a mesh needs at least 1 cell along each side".into()));
        }
        if self.node_count() >= u32::MAX as usize {
            let cause =
                format!("{side} cells along each side make more than the {} nodes that a mesh can have", u32::MAX);
            return Err(Error::InvalidRequest(cause));
        }
        Ok(())
    }

    pub(crate) fn family(&self) -> Family {
        self.kind.family()
    }

    /// The number of squares or cubes.
    pub(crate) fn cell_count(&self) -> usize {
        self.side.saturating_pow(self.family().dimension() as u32)
    }

    /// The number of nodes at the corners of cells. Any nodes at their centres are numbered after these.
    fn corner_count(&self) -> usize {
        self.side.saturating_add(1).saturating_pow(self.family().dimension() as u32)
    }

    pub(crate) fn node_count(&self) -> usize {
        let centre_count = if self.kind == Kind::Pyramid { self.cell_count() } else { 0 };
        self.corner_count().saturating_add(centre_count)
    }

    /// The nodes at the corners of a cube, of which a square has the first four. Corner `x + 2y + 4z` is at (x, y, z).
    fn corners(&self, cell: usize) -> [usize; 8] {
        let [i, j, k] = lattice_position(cell, self.side);
        let row = self.side + 1;
        std::array::from_fn(|corner| {
            let [x, y, z] = lattice_position(corner, 2);
            (i + x) + row * ((j + y) + row * (k + z))
        })
    }

    /// The nodes of each element of a cell in turn.
    pub(crate) fn nodes_in(&self, cell: usize) -> impl Iterator<Item = u32> {
        let corners = self.corners(cell);
        let centre = self.corner_count() + cell;
        let node_at = move |&corner: &u8| corners.get(usize::from(corner)).copied().unwrap_or(centre) as u32;
        self.kind.pattern().iter().map(node_at)
    }

    /// The position of a node.
    pub(crate) fn point(&self, node: usize) -> [f64; 3] {
        match node.checked_sub(self.corner_count()) {
            Some(cell) => self.centre(cell),
            None => self.corner_in_cell_widths(node).map(|coordinate| coordinate / self.side as f64),
        }
    }

    /// The mean of the corners of a cube.
    fn centre(&self, cell: usize) -> [f64; 3] {
        let corners = self.corners(cell).map(|corner| self.point(corner));
        [0, 1, 2].map(|axis| corners.iter().map(|corner| corner[axis]).sum::<f64>() / 8.0)
    }

    /// The position of a node at a corner, in a grid whose undistorted cells are 1 wide.
    fn corner_in_cell_widths(&self, node: usize) -> [f64; 3] {
        let [i, j, k] = lattice_position(node, self.side + 1);
        let x = i as f64;
        let y = j as f64;
        let t = self.amount;
        // This changes its sign from node to node, like the colours of a chessboard.
        let alternating = if (i + j) % 2 == 0 { t } else { -t };
        match self.kind {
            Kind::Stretch => [x + t * (i % 2) as f64, y, 0.0],
            Kind::Shear => [x + y * t.sin(), y * t.cos(), 0.0],
            Kind::Skew => {
                // The columns of rhombi to the left of the node go up and down in turn.
                let squares = i.div_ceil(2);
                let rhombi = i / 2;
                [squares as f64 + rhombi as f64 * t.cos(), y + (rhombi % 2) as f64 * t.sin(), 0.0]
            }
            Kind::LargeAngle => [x - alternating / 4.0, y + alternating / 4.0, 0.0],
            Kind::SmallEdge => [x, y - alternating / 2.0, 0.0],
            Kind::Tri | Kind::Quad | Kind::Tet | Kind::Pyramid | Kind::Wedge | Kind::Hex => {
                self.jittered(node, [i, j, k])
            }
        }
    }

    /// A node's position in the lattice, moved at random along each axis on which it stays in the box.
    fn jittered(&self, node: usize, lattice: [usize; 3]) -> [f64; 3] {
        [0, 1, 2].map(|axis| {
            let is_inside = (1..self.side).contains(&lattice[axis]);
            let shift = if is_inside { self.amount * noise(self.seed, 3 * node as u64 + axis as u64) } else { 0.0 };
            lattice[axis] as f64 + shift
        })
    }
}

/// Where a number lies in a lattice with `side` points along each axis, and x running fastest.
fn lattice_position(number: usize, side: usize) -> [usize; 3] {
    [number % side, number / side % side, number / side / side]
}

/// Any entry of a random sequence in [−1, 1), by SplitMix64.
pub(crate) fn noise(seed: u64, position: u64) -> f64 {
    /// The generator's step, which is 2⁶⁴ over the golden ratio.
    const STEP: u64 = 0x9e37_79b9_7f4a_7c15;
    let bits = scramble(scramble(seed).wrapping_add((position + 1).wrapping_mul(STEP)));
    // The highest 53 bits fit an f64 exactly, and over 2⁵² they lie in [0, 2).
    (bits >> 11) as f64 / (1_u64 << 52) as f64 - 1.0
}

/// The mixing function of SplitMix64.
fn scramble(bits: u64) -> u64 {
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}
