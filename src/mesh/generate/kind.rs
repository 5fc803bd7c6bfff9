//! The kinds of test mesh.

use std::f64::consts::FRAC_PI_2;
use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};
use crate::mesh::{Family, every_variant};

/// What a [`Grid`](super::Grid) is made of, and what its amount `t` does.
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
    pub const ALL: &'static [Self] =
        &every_variant![Stretch, Shear, Skew, LargeAngle, SmallEdge, Tri, Quad, Tet, Pyramid, Wedge, Hex];

    /// The name used on the command line, such as `large_angle`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Stretch => "stretch",
            Self::Shear => "shear",
            Self::Skew => "skew",
            Self::LargeAngle => "large_angle",
            Self::SmallEdge => "small_edge",
            Self::Tri | Self::Quad | Self::Tet | Self::Pyramid | Self::Wedge | Self::Hex => self.family().name(),
        }
    }

    /// The family of its elements.
    pub const fn family(self) -> Family {
        match self {
            Self::Stretch | Self::Shear | Self::Skew | Self::LargeAngle | Self::SmallEdge | Self::Quad => Family::Quad,
            Self::Tri => Family::Tri,
            Self::Tet => Family::Tet,
            Self::Pyramid => Family::Pyramid,
            Self::Wedge => Family::Wedge,
            Self::Hex => Family::Hex,
        }
    }

    pub(super) const fn default_amount(self) -> f64 {
        match self {
            Self::Stretch | Self::Shear | Self::Skew | Self::LargeAngle | Self::SmallEdge => 0.5,
            Self::Tri | Self::Quad | Self::Tet | Self::Pyramid | Self::Wedge | Self::Hex => 0.15,
        }
    }

    /// Checks that an amount lies in the kind's range.
    pub(super) fn check_amount(self, amount: f64) -> Result<()> {
        let (is_allowed, range) = match self {
            Self::Stretch => ((0.0..1.0).contains(&amount), "at least 0 and below 1"),
            Self::Shear | Self::Skew => ((0.0..FRAC_PI_2).contains(&amount), "at least 0 and below π/2, in radians"),
            Self::LargeAngle
            | Self::SmallEdge
            | Self::Tri
            | Self::Quad
            | Self::Tet
            | Self::Pyramid
            | Self::Wedge
            | Self::Hex => ((0.0..=1.0).contains(&amount), "from 0 to 1"),
        };
        if !is_allowed {
            return Err(Error::InvalidRequest(format!("the amount of `{self}` must be {range}, not {amount}")));
        }
        Ok(())
    }

    /// The corners of each element of one square or cube in turn. Corner `x + 2y + 4z` is at (x, y, z), and 8 is
    /// the centre.
    #[rustfmt::skip]
    pub(super) const fn pattern(self) -> &'static [u8] {
        match self {
            Self::Stretch | Self::Shear | Self::Skew | Self::LargeAngle | Self::SmallEdge | Self::Quad => &[0, 1, 3, 2],
            Self::Tri => &[0, 1, 3,  0, 3, 2],
            Self::Tet => &[0, 1, 3, 7,  0, 3, 2, 7,  0, 2, 6, 7,  0, 6, 4, 7,  0, 4, 5, 7,  0, 5, 1, 7],
            Self::Pyramid => &[
                0, 1, 3, 2, 8,  4, 6, 7, 5, 8,  0, 4, 5, 1, 8,
                1, 5, 7, 3, 8,  3, 7, 6, 2, 8,  2, 6, 4, 0, 8,
            ],
            Self::Wedge => &[0, 1, 3, 4, 5, 7,  0, 3, 2, 4, 7, 6],
            Self::Hex => &[0, 1, 3, 2, 4, 5, 7, 6],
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
