//! Medit's keywords, by their names in text and their numbers in binary files.

use crate::io::read::tools::words::{after_prefix, has_prefix};
use crate::mesh::{Cell, ElementType, Family, Skipped};

/// The keywords that bear on the mesh.
#[derive(Clone, Copy)]
pub(super) enum Keyword {
    Dimension,
    Vertices,
    Elements(&'static Kind),
    /// The order of the nodes of a kind of element.
    Ordering(&'static Kind),
    BezierBasis,
    /// Polygons and polyhedra, which are spread over several keywords.
    Polytopes,
}

impl Keyword {
    /// The keyword of this name, in any letter case.
    pub(super) fn named(name: &[u8]) -> Option<Self> {
        match name.to_ascii_lowercase().as_slice() {
            b"dimension" => Some(Self::Dimension),
            b"vertices" => Some(Self::Vertices),
            b"bezierbasis" => Some(Self::BezierBasis),
            name if has_prefix(name, "Poly") || has_prefix(name, "BoundaryPolygon") => Some(Self::Polytopes),
            name => KINDS.iter().find_map(|kind| match after_prefix(name, kind.name)? {
                b"" => Some(Self::Elements(kind)),
                b"ordering" | b"p1ordering" | b"q1ordering" => Some(Self::Ordering(kind)),
                _ => None,
            }),
        }
    }

    /// The keyword with this number in binary files.
    pub(super) fn numbered(code: i32) -> Option<Self> {
        match code {
            3 => Some(Self::Dimension),
            4 => Some(Self::Vertices),
            46 | 47 => Some(Self::Polytopes),
            125 => Some(Self::BezierBasis),
            _ => {
                let elements = KINDS.iter().find(|kind| kind.code == code);
                let ordered = KINDS.iter().find(|kind| kind.ordering_code == Some(code));
                elements.map(Self::Elements).or(ordered.map(Self::Ordering))
            }
        }
    }
}

/// A keyword that lists elements.
pub(super) struct Kind {
    pub(super) name: &'static str,
    /// Its number in binary files.
    pub(super) code: i32,
    pub(super) cell: Cell,
    pub(super) node_count: usize,
    /// The number of the keyword `<name>Ordering`, where it is used.
    ordering_code: Option<i32>,
}

const fn kind(name: &'static str, code: i32, cell: Cell, node_count: usize) -> Kind {
    Kind { name, code, cell, node_count, ordering_code: None }
}

const fn ordered(name: &'static str, code: i32, cell: Cell, node_count: usize, ordering_code: i32) -> Kind {
    Kind { name, code, cell, node_count, ordering_code: Some(ordering_code) }
}

static KINDS: &[Kind] = {
    use Cell::{Corners, Measured};
    use ElementType::*;
    use Family::*;
    const LINE: Cell = Cell::Skipped(Skipped::Line);
    &[
        kind("Edges", 5, LINE, 2),
        kind("EdgesP2", 25, LINE, 3),
        kind("EdgesP3", 92, LINE, 4),
        kind("EdgesP4", 93, LINE, 5),
        ordered("Triangles", 6, Measured(Tri3), 3, 143),
        ordered("TrianglesP2", 24, Measured(Tri6), 6, 129),
        ordered("TrianglesP3", 90, Corners(Tri), 10, 130),
        ordered("TrianglesP4", 91, Corners(Tri), 15, 144),
        ordered("Quadrilaterals", 7, Measured(Quad4), 4, 145),
        ordered("QuadrilateralsQ2", 27, Measured(Quad9), 9, 131),
        ordered("QuadrilateralsQ3", 88, Corners(Quad), 16, 132),
        ordered("QuadrilateralsQ4", 89, Corners(Quad), 25, 146),
        ordered("Tetrahedra", 8, Measured(Tet4), 4, 147),
        ordered("TetrahedraP2", 30, Measured(Tet10), 10, 133),
        ordered("TetrahedraP3", 96, Corners(Tet), 20, 134),
        ordered("TetrahedraP4", 97, Corners(Tet), 35, 148),
        ordered("Pyramids", 49, Measured(Pyramid5), 5, 149),
        ordered("PyramidsP2", 87, Corners(Pyramid), 14, 135),
        ordered("PyramidsP3", 100, Corners(Pyramid), 30, 136),
        ordered("PyramidsP4", 101, Corners(Pyramid), 55, 150),
        ordered("Prisms", 9, Measured(Wedge6), 6, 151),
        ordered("PrismsP2", 86, Measured(Wedge18), 18, 137),
        ordered("PrismsP3", 102, Corners(Wedge), 40, 138),
        ordered("PrismsP4", 103, Corners(Wedge), 75, 152),
        ordered("Hexahedra", 10, Measured(Hex8), 8, 153),
        ordered("HexahedraQ2", 33, Measured(Hex27), 27, 139),
        ordered("HexahedraQ3", 98, Corners(Hex), 64, 140),
        ordered("HexahedraQ4", 99, Corners(Hex), 125, 154),
        // Older spellings.
        kind("Pentahedra", 9, Measured(Wedge6), 6),
        kind("Hexaedra", 10, Measured(Hex8), 8),
    ]
};
