//! The kinds of element that can be measured.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::Error;

/// The shape of an element, whatever its order.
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
    pub const ALL: &'static [Self] =
        &[Self::Tri, Self::Quad, Self::Tet, Self::Pyramid, Self::Wedge, Self::Knife, Self::Hex];
    pub(crate) const COUNT: usize = Self::ALL.len();

    /// The name used in reports and requirements, such as `hex`.
    pub const fn name(self) -> &'static str {
        ["tri", "quad", "tet", "pyramid", "wedge", "knife", "hex"][self as usize]
    }

    /// The number of corner nodes.
    pub const fn corner_count(self) -> usize {
        [3, 4, 4, 5, 6, 7, 8][self as usize]
    }

    /// 2 for triangles and quadrilaterals, 3 for solids.
    pub const fn dimension(self) -> usize {
        if matches!(self, Self::Tri | Self::Quad) { 2 } else { 3 }
    }

    /// Each face is counter-clockwise seen from inside. The first is the one that the numbering starts with.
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
        use ElementType::*;
        [Tri3, Quad4, Tet4, Pyramid5, Wedge6, Knife7, Hex8][self as usize]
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

/// A family with a number of nodes. Nodes are in the order of VTK 9.7, corners first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each name is a family and a node count")]
pub enum ElementType {
    Tri3,
    Tri6,
    Quad4,
    Quad8,
    Quad9,
    Tet4,
    Tet10,
    Pyramid5,
    Wedge6,
    Wedge15,
    Wedge18,
    Knife7,
    Hex8,
    Hex20,
    Hex27,
}

impl ElementType {
    /// Every element type.
    pub const ALL: &'static [Self] = {
        use ElementType::*;
        &[Tri3, Tri6, Quad4, Quad8, Quad9, Tet4, Tet10, Pyramid5, Wedge6, Wedge15, Wedge18, Knife7, Hex8, Hex20, Hex27]
    };
    pub(crate) const MAX_NODES: usize = 27;

    /// The family whose metrics apply.
    pub const fn family(self) -> Family {
        match self {
            Self::Tri3 | Self::Tri6 => Family::Tri,
            Self::Quad4 | Self::Quad8 | Self::Quad9 => Family::Quad,
            Self::Tet4 | Self::Tet10 => Family::Tet,
            Self::Pyramid5 => Family::Pyramid,
            Self::Wedge6 | Self::Wedge15 | Self::Wedge18 => Family::Wedge,
            Self::Knife7 => Family::Knife,
            Self::Hex8 | Self::Hex20 | Self::Hex27 => Family::Hex,
        }
    }

    /// The number of nodes.
    pub const fn node_count(self) -> usize {
        [3, 6, 4, 8, 9, 4, 10, 5, 6, 15, 18, 7, 8, 20, 27][self as usize]
    }

    /// The type with this many nodes, if the family has one.
    pub fn of(family: Family, node_count: usize) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.family() == family && kind.node_count() == node_count)
    }

    /// Whether there are nodes beyond the corners.
    pub(crate) const fn is_curved(self) -> bool {
        self.node_count() > self.family().corner_count()
    }

    /// For each node beyond the corners, the corners whose mean it is in a straight element.
    pub(crate) fn mid_nodes(self) -> &'static [&'static [usize]] {
        #[rustfmt::skip]
        let all: &[&[usize]] = match self.family() {
            Family::Tri => &[&[0, 1], &[1, 2], &[2, 0]],
            Family::Quad => &[&[0, 1], &[1, 2], &[2, 3], &[3, 0], &[0, 1, 2, 3]],
            Family::Tet => &[&[0, 1], &[1, 2], &[2, 0], &[0, 3], &[1, 3], &[2, 3]],
            Family::Wedge => &[
                &[0, 1], &[1, 2], &[2, 0], &[3, 4], &[4, 5], &[5, 3], &[0, 3], &[1, 4], &[2, 5],
                &[0, 1, 4, 3], &[1, 2, 5, 4], &[2, 0, 3, 5],
            ],
            Family::Hex => &[
                &[0, 1], &[1, 2], &[2, 3], &[3, 0], &[4, 5], &[5, 6], &[6, 7], &[7, 4],
                &[0, 4], &[1, 5], &[2, 6], &[3, 7],
                &[0, 3, 7, 4], &[1, 2, 6, 5], &[0, 1, 5, 4], &[3, 2, 6, 7], &[0, 1, 2, 3], &[4, 5, 6, 7],
                &[0, 1, 2, 3, 4, 5, 6, 7],
            ],
            Family::Pyramid | Family::Knife => &[],
        };
        &all[..self.node_count() - self.family().corner_count()]
    }
}

impl fmt::Display for ElementType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}{}", self.family(), self.node_count()))
    }
}

/// One measurable element of a [`Mesh`](super::Mesh).
#[derive(Clone, Copy, Debug)]
pub struct Element {
    pub(super) kind: ElementType,
    pub(super) nodes: [u32; ElementType::MAX_NODES],
    pub(super) id: i64,
    pub(super) block: u32,
}

impl Element {
    /// The type as which the element is measured.
    pub fn element_type(&self) -> ElementType {
        self.kind
    }

    /// Its nodes, in the order of [`ElementType`].
    pub fn nodes(&self) -> &[u32] {
        &self.nodes[..self.kind.node_count()]
    }

    /// The file's own number for it, or its index where there is none.
    pub fn id(&self) -> i64 {
        self.id
    }

    /// Its block's position in [`Mesh::block_names`](super::Mesh::block_names).
    pub fn block(&self) -> usize {
        self.block as usize
    }
}
