//! The types of element that can be measured, and a single element of a mesh.

use std::fmt;

use super::{Family, every_variant};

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
    pub const ALL: &'static [Self] = &every_variant![
        Tri3, Tri6, Quad4, Quad8, Quad9, Tet4, Tet10, Pyramid5, Wedge6, Wedge15, Wedge18, Knife7, Hex8, Hex20, Hex27
    ];
    /// The most nodes that an element has.
    pub(crate) const MAX_NODES: usize = Self::Hex27.node_count();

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
        match self {
            Self::Tri3 => 3,
            Self::Quad4 | Self::Tet4 => 4,
            Self::Pyramid5 => 5,
            Self::Tri6 | Self::Wedge6 => 6,
            Self::Knife7 => 7,
            Self::Quad8 | Self::Hex8 => 8,
            Self::Quad9 => 9,
            Self::Tet10 => 10,
            Self::Wedge15 => 15,
            Self::Wedge18 => 18,
            Self::Hex20 => 20,
            Self::Hex27 => 27,
        }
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
        // Edges come first, then faces, then the centre, so a type with fewer nodes has the start of the list.
        #[rustfmt::skip]
        let of_fullest_type: &[&[usize]] = match self.family() {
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
        &of_fullest_type[..self.node_count() - self.family().corner_count()]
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
    /// The entries beyond the type's number of nodes are 0.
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
