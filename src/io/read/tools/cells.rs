//! What a file's list of nodes is as a cell.

use crate::mesh::{Cell, ElementType, Family, Polytope, Skipped};

/// The node order of a file that agrees with meshgauge's.
pub(crate) const SAME_ORDER: &[u8] = &[];
/// A 20-node hex whose upright edges come before those of the top, as in Exodus and Nastran.
pub(crate) const HEX_UPRIGHTS_FIRST: &[u8] = &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 17, 18, 19, 12, 13, 14, 15];
/// A wedge of 15 or 18 nodes whose upright edges come before those of the top.
pub(crate) const WEDGE_UPRIGHTS_FIRST: &[u8] = &[0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 14, 9, 10, 11, 15, 16, 17];

/// How an element whose corners come first is measured; `None` if it has too few nodes.
pub(crate) fn cell_of(family: Family, node_count: usize) -> Option<Cell> {
    match ElementType::of(family, node_count) {
        Some(kind) => Some(Cell::Measured(kind)),
        None if node_count > family.corner_count() => Some(Cell::Corners(family)),
        None => None,
    }
}

/// How a face of a surface mesh is measured.
pub(crate) fn polygon(node_count: usize) -> Cell {
    match node_count {
        0 => Cell::Skipped(Skipped::Other),
        1 => Cell::Skipped(Skipped::Vertex),
        2 => Cell::Skipped(Skipped::Line),
        3 => Cell::Measured(ElementType::Tri3),
        4 => Cell::Measured(ElementType::Quad4),
        _ => Cell::Polytope(Polytope::Polygon),
    }
}

/// The position of a node in a file that numbers its `count` nodes from `first`, or else the cause of the error.
#[inline]
pub(crate) fn node_position(number: i64, first: i64, count: usize) -> Result<u32, String> {
    match u32::try_from(number.wrapping_sub(first)) {
        Ok(node) if (node as usize) < count => Ok(node),
        _ => Err(format!("an element uses node {number}, but there are {count} nodes, counted from {first}")),
    }
}
