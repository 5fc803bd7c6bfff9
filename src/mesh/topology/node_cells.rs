//! The cells at each node.

use super::check_cell_count;
use super::rows::{Relation, Rows};
use crate::error::Result;
use crate::mesh::Mesh;
use crate::mesh::batch::BatchElement;

/// For each node, the indices of the measured elements that use it, at a corner or elsewhere.
pub(crate) struct NodeCells {
    cells: Rows<u32>,
}

impl Relation for NodeCells {
    type Item = u32;

    #[inline]
    fn entries(element: BatchElement<'_>, mut add: impl FnMut(usize, u32)) {
        for (position, node) in element.nodes.iter().enumerate() {
            // A collapsed element names a node several times, but is listed once.
            if !element.nodes[..position].contains(node) {
                add(*node as usize, element.index as u32);
            }
        }
    }
}

impl NodeCells {
    pub(crate) fn of(mesh: &Mesh<'_>) -> Result<Self> {
        check_cell_count(mesh)?;
        Ok(Self { cells: Rows::gather::<Self>(mesh, mesh.node_count()) })
    }

    /// The elements that use a node, or none if there is no such node.
    pub(crate) fn at(&self, node: u32) -> &[u32] {
        let node = node as usize;
        if node < self.cells.len() { self.cells.row(node) } else { &[] }
    }

    /// The elements that use any of the nodes, each once and in rising order.
    pub(crate) fn at_any(&self, nodes: impl IntoIterator<Item = u32>) -> Vec<u32> {
        let mut cells = Vec::new();
        for node in nodes {
            cells.extend_from_slice(self.at(node));
        }
        cells.sort_unstable();
        cells.dedup();
        cells
    }
}
