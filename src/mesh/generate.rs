//! Test meshes: five families of distorted quads, and jittered boxes of each element family.
//!
//! ```
//! use meshgauge::Family;
//! use meshgauge::generate::{Grid, Kind};
//!
//! let mesh = Grid::new(Kind::Tet, 10).amount(0.1).seed(7).build()?;
//! assert_eq!(mesh.count(Family::Tet), 6 * 10 * 10 * 10);
//! # Ok::<(), meshgauge::Error>(())
//! ```

use std::f64::consts::FRAC_PI_2;
use std::fmt;
use std::str::FromStr;

use rayon::prelude::*;

use super::{Family, Mesh};
use crate::error::{Error, Result};

/// What a [`Grid`] is made of, and what its amount `t` does.
///
/// The first five are the distorted quads of Lowrie, Lukin and Shumlak. The others fill the unit square or
/// cube, and each coordinate of a node moves at random by up to `t` cell widths, except off the boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Columns of widths 1 + t and 1 − t in turn; 0 ≤ t < 1.
    Stretch,
    /// Rhombi that lean by the angle t; 0 ≤ t < π/2.
    Shear,
    /// Columns of squares, and of rhombi that lean by the angle t, in turn; 0 ≤ t < π/2.
    Skew,
    /// Kites, of which one angle opens to 180° at t = 1; 0 ≤ t ≤ 1.
    LargeAngle,
    /// Trapezia, of which one edge vanishes at t = 1; 0 ≤ t ≤ 1.
    SmallEdge,
    /// Two triangles in each cell.
    Tri,
    /// A quad in each cell.
    Quad,
    /// Six tets in each cell.
    Tet,
    /// Six pyramids in each cell, round a node at its centre.
    Pyramid,
    /// Two wedges in each cell.
    Wedge,
    /// A hex in each cell.
    Hex,
}

impl Kind {
    /// Every kind.
    pub const ALL: &'static [Self] = {
        use Kind::*;
        &[Stretch, Shear, Skew, LargeAngle, SmallEdge, Tri, Quad, Tet, Pyramid, Wedge, Hex]
    };

    /// The name used on the command line, such as `large_angle`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Stretch => "stretch",
            Self::Shear => "shear",
            Self::Skew => "skew",
            Self::LargeAngle => "large_angle",
            Self::SmallEdge => "small_edge",
            _ => self.family().name(),
        }
    }

    /// The family of its elements.
    pub const fn family(self) -> Family {
        match self {
            Self::Tri => Family::Tri,
            Self::Tet => Family::Tet,
            Self::Pyramid => Family::Pyramid,
            Self::Wedge => Family::Wedge,
            Self::Hex => Family::Hex,
            _ => Family::Quad,
        }
    }

    const fn is_jittered(self) -> bool {
        !matches!(self, Self::Stretch | Self::Shear | Self::Skew | Self::LargeAngle | Self::SmallEdge)
    }

    /// The elements of one cell. Corner `x + 2y + 4z` is at (x, y, z), and 8 is the centre.
    const fn pattern(self) -> &'static [u8] {
        match self.family() {
            Family::Tri => &[0, 1, 3, 0, 3, 2],
            Family::Quad => &[0, 1, 3, 2],
            Family::Tet => &[0, 1, 3, 7, 0, 3, 2, 7, 0, 2, 6, 7, 0, 6, 4, 7, 0, 4, 5, 7, 0, 5, 1, 7],
            Family::Pyramid => {
                &[0, 1, 3, 2, 8, 4, 6, 7, 5, 8, 0, 4, 5, 1, 8, 1, 5, 7, 3, 8, 3, 7, 6, 2, 8, 2, 6, 4, 0, 8]
            }
            Family::Wedge => &[0, 1, 3, 4, 5, 7, 0, 3, 2, 4, 7, 6],
            Family::Knife | Family::Hex => &[0, 1, 3, 2, 4, 5, 7, 6],
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Kind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|kind| kind.name()).collect();
            Error::InvalidRequest(format!("unknown kind of mesh {name:?}; choose from {}", names.join(", ")))
        })
    }
}

/// A structured mesh to be made. Nodes and cells are numbered with x running fastest.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Grid {
    kind: Kind,
    side: usize,
    amount: f64,
    seed: u64,
}

impl Grid {
    /// A square or cube with this many cells **along each side**. The amount is 0.5 for the distortion
    /// families, and 0.15 for the jittered boxes.
    pub fn new(kind: Kind, cells_per_side: usize) -> Self {
        Self { kind, side: cells_per_side, amount: if kind.is_jittered() { 0.15 } else { 0.5 }, seed: 0 }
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
        let per_cell = self.kind.pattern().len();
        let (mut points, mut nodes) = (Vec::new(), Vec::new());
        let entries = self.cell_count().saturating_mul(per_cell);
        points.try_reserve_exact(self.node_count()).and_then(|()| nodes.try_reserve_exact(entries)).map_err(|_| {
            Error::InvalidRequest(format!("a mesh with {} cells along each side does not fit in memory", self.side))
        })?;
        points.par_extend((0..self.node_count()).into_par_iter().map(|node| self.point(node)));
        (0..self.cell_count()).for_each(|cell| nodes.extend(self.nodes_in(cell)));
        Mesh::new(points, self.kind.family().linear(), nodes)
    }

    pub(crate) fn check(&self) -> Result<()> {
        let Self { kind, side, amount, .. } = *self;
        let (allowed, range) = match kind {
            Kind::Stretch => ((0.0..1.0).contains(&amount), "at least 0 and below 1"),
            Kind::Shear | Kind::Skew => ((0.0..FRAC_PI_2).contains(&amount), "at least 0 and below π/2, in radians"),
            _ => ((0.0..=1.0).contains(&amount), "from 0 to 1"),
        };
        let cause = if !allowed {
            format!("the amount of `{kind}` must be {range}, not {amount}")
        } else if side == 0 {
            "a mesh needs at least 1 cell along each side".into()
        } else if self.node_count() >= u32::MAX as usize {
            format!("{side} cells along each side make more than the {} nodes that a mesh can have", u32::MAX)
        } else {
            return Ok(());
        };
        Err(Error::InvalidRequest(cause))
    }

    #[cfg(feature = "io")]
    pub(crate) fn family(&self) -> Family {
        self.kind.family()
    }

    fn dimension(&self) -> usize {
        self.kind.family().dimension()
    }

    /// The number of squares or cubes.
    pub(crate) fn cell_count(&self) -> usize {
        self.side.saturating_pow(self.dimension() as u32)
    }

    fn corner_count(&self) -> usize {
        self.side.saturating_add(1).saturating_pow(self.dimension() as u32)
    }

    pub(crate) fn node_count(&self) -> usize {
        self.corner_count().saturating_add(if self.kind == Kind::Pyramid { self.cell_count() } else { 0 })
    }

    fn corners(&self, cell: usize) -> [usize; 8] {
        let ([i, j, k], row) = (digits(cell, self.side), self.side + 1);
        std::array::from_fn(|corner| i + (corner & 1) + row * (j + (corner >> 1 & 1) + row * (k + (corner >> 2))))
    }

    /// The nodes of each element of a cell in turn.
    pub(crate) fn nodes_in(&self, cell: usize) -> impl Iterator<Item = u32> {
        let (corners, centre) = (self.corners(cell), self.corner_count() + cell);
        self.kind.pattern().iter().map(move |&corner| *corners.get(usize::from(corner)).unwrap_or(&centre) as u32)
    }

    pub(crate) fn point(&self, node: usize) -> [f64; 3] {
        if let Some(cell) = node.checked_sub(self.corner_count()) {
            let corners = self.corners(cell).map(|corner| self.point(corner));
            return [0, 1, 2].map(|axis| corners.iter().map(|corner| corner[axis]).sum::<f64>() / 8.0);
        }
        let index @ [i, j, _] = digits(node, self.side + 1);
        let (x, y, t) = (i as f64, j as f64, self.amount);
        let alternating = if (i + j) % 2 == 0 { t } else { -t };
        let position = match self.kind {
            Kind::Stretch => [x + t * (i % 2) as f64, y, 0.0],
            Kind::Shear => [x + y * t.sin(), y * t.cos(), 0.0],
            Kind::Skew => [i.div_ceil(2) as f64 + (i / 2) as f64 * t.cos(), y + (i / 2 % 2) as f64 * t.sin(), 0.0],
            Kind::LargeAngle => [x - alternating / 4.0, y + alternating / 4.0, 0.0],
            Kind::SmallEdge => [x, y - alternating / 2.0, 0.0],
            _ => [0, 1, 2].map(|axis| {
                let inside = (1..self.side).contains(&index[axis]);
                index[axis] as f64 + if inside { t * noise(self.seed, 3 * node as u64 + axis as u64) } else { 0.0 }
            }),
        };
        position.map(|coordinate| coordinate / self.side as f64)
    }
}

fn digits(index: usize, base: usize) -> [usize; 3] {
    [index % base, index / base % base, index / base / base]
}

/// Any entry of a random sequence in [−1, 1), by SplitMix64.
pub(crate) fn noise(seed: u64, position: u64) -> f64 {
    let mix = |bits: u64| {
        let bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^ bits >> 31
    };
    let bits = mix(mix(seed).wrapping_add((position + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15)));
    (bits >> 11) as f64 / (1_u64 << 52) as f64 - 1.0
}
