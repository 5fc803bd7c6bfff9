//! Medit's keywords for elements, and the order of their nodes.

use crate::mesh::{Cell, ElementType, Family, Skipped};

/// A keyword that lists elements.
pub(super) struct Kind {
    pub(super) name: &'static str,
    /// Its number in binary files.
    pub(super) code: i32,
    pub(super) cell: Cell,
    pub(super) nodes: usize,
    /// The number of the keyword `<name>Ordering`, where it is used.
    pub(super) ordering_code: Option<i32>,
}

const fn kind(name: &'static str, code: i32, cell: Cell, nodes: usize) -> Kind {
    Kind { name, code, cell, nodes, ordering_code: None }
}

const fn ordered(name: &'static str, code: i32, cell: Cell, nodes: usize, ordering_code: i32) -> Kind {
    Kind { name, code, cell, nodes, ordering_code: Some(ordering_code) }
}

pub(super) static KINDS: &[Kind] = {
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

/// The indices that an `Ordering` table gives the corners of a linear element: barycentric in
/// triangles and tets, along the axes elsewhere. They grow in proportion to the degree.
pub(super) fn corner_indices(family: Family) -> &'static [&'static [i64]] {
    match family {
        Family::Tri => &[&[1, 0, 0], &[0, 1, 0], &[0, 0, 1]],
        Family::Quad => &[&[0, 0], &[1, 0], &[1, 1], &[0, 1]],
        Family::Tet => &[&[1, 0, 0, 0], &[0, 1, 0, 0], &[0, 0, 1, 0], &[0, 0, 0, 1]],
        Family::Pyramid => &[&[0, 0, 0], &[1, 0, 0], &[1, 1, 0], &[0, 1, 0], &[0, 0, 1]],
        Family::Wedge => &[&[1, 0, 0, 0], &[0, 1, 0, 0], &[0, 0, 1, 0], &[1, 0, 0, 1], &[0, 1, 0, 1], &[0, 0, 1, 1]],
        _ => &[&[0, 0, 0], &[1, 0, 0], &[1, 1, 0], &[0, 1, 0], &[0, 0, 1], &[1, 0, 1], &[1, 1, 1], &[0, 1, 1]],
    }
}

/// Where each node of `kind` is in an `Ordering` table; `None` if the table lacks one.
pub(super) fn order_from_table(kind: ElementType, table: &[i64]) -> Option<Vec<u8>> {
    let corners = corner_indices(kind.family());
    let (width, degree) = (corners[0].len(), *table.iter().max().filter(|degree| (1..=4).contains(*degree))?);
    let position = |between: &[usize]| {
        let index = |axis: usize| {
            degree * between.iter().map(|&corner| corners[corner][axis]).sum::<i64>() / between.len() as i64
        };
        table.chunks_exact(width).position(|row| row.iter().copied().eq((0..width).map(index))).map(|at| at as u8)
    };
    (0..corners.len())
        .map(|corner| position(&[corner]))
        .chain(kind.mid_nodes().iter().map(|mid| position(mid)))
        .collect()
}
