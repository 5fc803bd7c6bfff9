//! The cells round each node of a surface mesh.

use super::rows::{Relation, Rows};
use crate::mesh::Mesh;
use crate::mesh::batch::BatchElement;

/// No mesh has a node with this number.
pub(crate) const NO_NODE: u32 = u32::MAX;

/// A triangle or quad as one of its corners sees it: the other corners, in the cell's own direction.
#[derive(Clone, Copy, Default)]
pub(crate) struct Corner {
    pub(crate) next: u32,
    /// This is [`NO_NODE`] in a triangle.
    pub(crate) opposite: u32,
    pub(crate) previous: u32,
}

/// For each node of a mesh of triangles and quads, its fan: the corners of the cells that meet there.
pub(crate) struct Fans {
    corners: Rows<Corner>,
    /// Whether each node's cells close round it.
    closed: Vec<bool>,
}

impl Relation for Fans {
    type Item = Corner;

    #[inline]
    fn entries(element: BatchElement<'_>, mut add: impl FnMut(usize, Corner)) {
        match *element.corners() {
            [a, b, c] => {
                for [node, next, previous] in [[a, b, c], [b, c, a], [c, a, b]] {
                    add(node as usize, Corner { next, opposite: NO_NODE, previous });
                }
            }
            [a, b, c, d] if element.family().dimension() == 2 => {
                for [node, next, opposite, previous] in [[a, b, c, d], [b, c, d, a], [c, d, a, b], [d, a, b, c]] {
                    add(node as usize, Corner { next, opposite, previous });
                }
            }
            // Solids belong to no fan.
            _ => {}
        }
    }
}

impl Fans {
    pub(crate) fn of(mesh: &Mesh<'_>) -> Self {
        let mut corners = Rows::gather::<Self>(mesh, mesh.node_count());
        let checks = corners.update_rows(|check: &mut ClosureCheck, fan| {
            // The truncation errors are sums over a fan, so their last bits depend on this order.
            fan.reverse();
            check.push(fan);
        });
        let mut closed = Vec::with_capacity(mesh.node_count());
        for check in checks {
            closed.extend(check.closed);
        }
        Self { corners, closed }
    }

    /// The corners at a node, or none if the node is on the boundary.
    pub(crate) fn around(&self, node: usize) -> &[Corner] {
        if self.closed[node] { self.corners.row(node) } else { &[] }
    }
}

/// Finds which of a sequence of fans are closed.
#[derive(Default)]
struct ClosureCheck {
    /// The answer for each fan so far.
    closed: Vec<bool>,
    /// The far ends of the edges that leave the current node, and of those that come back to it.
    leaving: Vec<u32>,
    returning: Vec<u32>,
}

impl ClosureCheck {
    /// A fan is closed if every edge that leaves the node in one cell comes back in another.
    fn push(&mut self, fan: &[Corner]) {
        self.leaving.clear();
        self.leaving.extend(fan.iter().map(|corner| corner.next));
        self.leaving.sort_unstable();

        self.returning.clear();
        self.returning.extend(fan.iter().map(|corner| corner.previous));
        self.returning.sort_unstable();

        self.closed.push(self.leaving == self.returning);
    }
}
