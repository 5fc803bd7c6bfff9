//! Gmsh's element types and node orders.

use super::fields::Fields;
use crate::error::Result;
use crate::mesh::{Cell, ElementType, Family, Skipped};

/// What an element type's number stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub(super) cell: Cell,
    pub(super) node_count: usize,
    pub(super) dimension: i64,
}

/// For each family, the number and node count of its types, complete and incomplete, up to order 10.
#[rustfmt::skip]
const TYPES: [(Family, &[(u8, u16)]); 6] = [
    (Family::Tri, &[
        (2, 3), (9, 6), (20, 9), (21, 10), (22, 12), (23, 15), (24, 15), (25, 21), (42, 28), (43, 36), (44, 45),
        (45, 55), (46, 66), (52, 18), (53, 21), (54, 24), (55, 27), (56, 30),
    ]),
    (Family::Quad, &[
        (3, 4), (10, 9), (16, 8), (36, 16), (37, 25), (38, 36), (39, 12), (40, 16), (41, 20), (47, 49), (48, 64),
        (49, 81), (50, 100), (51, 121), (57, 24), (58, 28), (59, 32), (60, 36), (61, 40),
    ]),
    (Family::Tet, &[
        (4, 4), (11, 10), (29, 20), (30, 35), (31, 56), (32, 22), (33, 28), (71, 84), (72, 120), (73, 165),
        (74, 220), (75, 286), (79, 34), (80, 40), (81, 46), (82, 52), (83, 58), (137, 16),
    ]),
    (Family::Hex, &[
        (5, 8), (12, 27), (17, 20), (92, 64), (93, 125), (94, 216), (95, 343), (96, 512), (97, 729), (98, 1000),
        (99, 32), (100, 44), (101, 56), (102, 68), (103, 80), (104, 92), (105, 104),
    ]),
    (Family::Wedge, &[
        (6, 6), (13, 18), (18, 15), (90, 40), (91, 75), (106, 126), (107, 196), (108, 288), (109, 405), (110, 550),
        (111, 24), (112, 33), (113, 42), (114, 51), (115, 60), (116, 69), (117, 78),
    ]),
    (Family::Pyramid, &[
        (7, 5), (14, 14), (19, 13), (118, 30), (119, 55), (120, 91), (121, 140), (122, 204), (123, 285), (124, 385),
        (125, 21), (126, 29), (127, 37), (128, 45), (129, 53), (130, 61), (131, 69),
    ]),
];

/// The types of line with 2, 3, ... nodes.
const LINES: [i64; 10] = [1, 8, 26, 27, 28, 62, 63, 64, 65, 66];
const POINT: i64 = 15;
/// Joins a quadrilateral face to two triangular ones, and has no volume.
const TRIHEDRON: i64 = 140;

/// Node `k` after the corners is Gmsh's node `order[k]`. The types with fewer nodes use the start of their table.
const TET_ORDER: &[u8] = &[4, 5, 6, 7, 9, 8];
const WEDGE_ORDER: &[u8] = &[6, 9, 7, 12, 14, 13, 8, 10, 11, 15, 17, 16];
const HEX_ORDER: &[u8] = &[8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15, 22, 23, 21, 24, 20, 25, 26];

impl Shape {
    /// The shape of the element type that was just read from `fields`.
    pub(super) fn of_type(number: i64, fields: &impl Fields) -> Result<Self> {
        let shape = Self::of_skipped(number).or_else(|| Self::of_measured(number));
        shape.ok_or_else(|| fields.error(format!("{number} is not an element type that can be read")))
    }

    fn of_skipped(number: i64) -> Option<Self> {
        match number {
            POINT => Some(Self { cell: Cell::Skipped(Skipped::Vertex), node_count: 1, dimension: 0 }),
            TRIHEDRON => Some(Self { cell: Cell::Skipped(Skipped::Other), node_count: 4, dimension: 3 }),
            _ => {
                let inner_nodes = LINES.iter().position(|&line| line == number)?;
                Some(Self { cell: Cell::Skipped(Skipped::Line), node_count: 2 + inner_nodes, dimension: 1 })
            }
        }
    }

    fn of_measured(number: i64) -> Option<Self> {
        for (family, types) in TYPES {
            for &(type_number, node_count) in types {
                if i64::from(type_number) == number {
                    let node_count = usize::from(node_count);
                    let cell = ElementType::of(family, node_count).map_or(Cell::Corners(family), Cell::Measured);
                    return Some(Self { cell, node_count, dimension: family.dimension() as i64 });
                }
            }
        }
        None
    }

    /// Puts an element's nodes in meshgauge's order.
    #[inline]
    pub(super) fn reorder(self, nodes: &mut [u32]) {
        let Cell::Measured(kind) = self.cell else { return };
        let order = match kind {
            ElementType::Tet10 => TET_ORDER,
            ElementType::Wedge15 | ElementType::Wedge18 => WEDGE_ORDER,
            ElementType::Hex20 | ElementType::Hex27 => HEX_ORDER,
            // Gmsh agrees with meshgauge on all corners, and on curved triangles and quads.
            _ => return,
        };
        let mut stored = [0; ElementType::MAX_NODES];
        stored[..nodes.len()].copy_from_slice(nodes);
        let after_corners = &mut nodes[kind.family().corner_count()..];
        for (node, &from) in after_corners.iter_mut().zip(order) {
            *node = stored[usize::from(from)];
        }
    }
}
