//! The cells round a node of a planar mesh, as the node sees them.

use crate::mesh::Mesh;
use crate::mesh::topology::{Corner, NO_NODE};

/// An x and a y.
pub(super) type Point = [f64; 2];

/// A node with the cells round it.
pub(crate) struct Fan<'a> {
    pub(crate) mesh: &'a Mesh<'a>,
    pub(crate) origin: [f64; 3],
    pub(crate) corners: &'a [Corner],
    /// It is 1 where cells run counter-clockwise, and otherwise −1.
    pub(crate) orientation: f64,
}

/// A cell's other nodes, seen from the fan's node.
#[derive(Clone, Copy)]
pub(super) struct Sector {
    pub(super) next: Point,
    /// It is 0 in a triangle.
    pub(super) opposite: Point,
    pub(super) previous: Point,
    /// One over the cell's number of nodes.
    pub(super) share: f64,
}

/// The vector from the fan's node to another, in a unit for each axis.
fn seen_from(fan: &Fan<'_>, node: u32, unit: Point) -> Point {
    let point = fan.mesh.point(node as usize).unwrap_or_default();
    // An eighth of any difference, and the sum of three of them, stay finite.
    [0, 1].map(|axis| (point[axis] / 8.0 - fan.origin[axis] / 8.0) / unit[axis])
}

pub(super) fn sector_at(fan: &Fan<'_>, corner: &Corner, unit: Point) -> Sector {
    let is_triangle = corner.opposite == NO_NODE;
    Sector {
        next: seen_from(fan, corner.next, unit),
        opposite: if is_triangle { [0.0; 2] } else { seen_from(fan, corner.opposite, unit) },
        previous: seen_from(fan, corner.previous, unit),
        share: if is_triangle { 1.0 / 3.0 } else { 0.25 },
    }
}

/// The mean of the cell's nodes, of which the fan's own is at 0.
pub(super) fn centre_of(sector: &Sector) -> Point {
    [0, 1].map(|axis| (sector.next[axis] + sector.opposite[axis] + sector.previous[axis]) * sector.share)
}
