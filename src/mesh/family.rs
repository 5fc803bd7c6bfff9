//! The fixed shapes that can be measured.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{ElementType, every_variant};
use crate::error::Error;

/// The shape of an element, whatever its order.
///
/// Every family has fixed corners and faces, so polygons and polyhedra belong to none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Family {
    /// Triangle.
    Tri,
    /// Quadrilateral.
    Quad,
    /// Tetrahedron.
    Tet,
    /// Pyramid on a quadrilateral base.
    Pyramid,
    /// Triangular prism.
    Wedge,
    /// A hexahedron whose top face has collapsed along a diagonal.
    Knife,
    /// Hexahedron.
    Hex,
}

impl Family {
    /// Every family, in the order of reports.
    pub const ALL: &'static [Self] = &every_variant![Tri, Quad, Tet, Pyramid, Wedge, Knife, Hex];
    pub(crate) const COUNT: usize = Self::ALL.len();

    /// The name used in reports and requirements, such as `hex`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Tri => "tri",
            Self::Quad => "quad",
            Self::Tet => "tet",
            Self::Pyramid => "pyramid",
            Self::Wedge => "wedge",
            Self::Knife => "knife",
            Self::Hex => "hex",
        }
    }

    /// The number of corner nodes.
    pub const fn corner_count(self) -> usize {
        match self {
            Self::Tri => 3,
            Self::Quad | Self::Tet => 4,
            Self::Pyramid => 5,
            Self::Wedge => 6,
            Self::Knife => 7,
            Self::Hex => 8,
        }
    }

    /// 2 for triangles and quadrilaterals, 3 for solids.
    pub const fn dimension(self) -> usize {
        match self {
            Self::Tri | Self::Quad => 2,
            Self::Tet | Self::Pyramid | Self::Wedge | Self::Knife | Self::Hex => 3,
        }
    }

    /// The corners of each face, counter-clockwise seen from inside. The first face is the one that the numbering
    /// starts with.
    pub fn faces(self) -> &'static [&'static [usize]] {
        match self {
            Self::Tri => &[&[0, 1, 2]],
            Self::Quad => &[&[0, 1, 2, 3]],
            Self::Tet => &[&[0, 1, 2], &[0, 3, 1], &[1, 3, 2], &[2, 3, 0]],
            Self::Pyramid => &[&[0, 1, 2, 3], &[0, 4, 1], &[1, 4, 2], &[2, 4, 3], &[3, 4, 0]],
            Self::Wedge => &[&[0, 1, 2], &[3, 5, 4], &[0, 3, 4, 1], &[1, 4, 5, 2], &[2, 5, 3, 0]],
            Self::Knife => &[&[0, 1, 2, 3], &[0, 4, 5, 1], &[1, 5, 6, 2], &[2, 6, 5, 3], &[3, 5, 4, 0]],
            Self::Hex => &[&[0, 1, 2, 3], &[4, 7, 6, 5], &[0, 4, 5, 1], &[1, 5, 6, 2], &[2, 6, 7, 3], &[3, 7, 4, 0]],
        }
    }

    /// The family's element with corner nodes only.
    pub const fn linear(self) -> ElementType {
        match self {
            Self::Tri => ElementType::Tri3,
            Self::Quad => ElementType::Quad4,
            Self::Tet => ElementType::Tet4,
            Self::Pyramid => ElementType::Pyramid5,
            Self::Wedge => ElementType::Wedge6,
            Self::Knife => ElementType::Knife7,
            Self::Hex => ElementType::Hex8,
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Family {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|family| family.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|family| family.name()).collect();
            Error::InvalidRequest(format!("unknown family {name:?}; the families are {}", names.join(", ")))
        })
    }
}
