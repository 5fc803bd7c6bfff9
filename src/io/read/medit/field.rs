//! The numbers that follow a keyword, read alike from text and from binary data.

use super::keywords::Keyword;
use crate::error::{Error, Result};
use crate::io::read::tools::cells::node_position;
use crate::io::read::tools::parsed_mesh::ParsedMesh;
use crate::mesh::Cell;

/// The warning for a file whose last keyword is not `End`.
pub(super) const NO_END: &str = "the keyword End is missing: the file may be cut";

/// A keyword of a file, with the numbers that follow it.
#[derive(Clone, Copy)]
pub(super) struct Entry<F> {
    pub(super) keyword: Keyword,
    pub(super) field: F,
}

/// A position among the numbers that follow a keyword.
pub(super) trait Field: Copy {
    /// The next integer. `what` it is, such as "a reference", is for the error.
    fn int(&mut self, what: &str) -> Result<i64>;
    /// The indices of an `Ordering` table.
    fn read_table(self, rows: usize, row_len: usize) -> Result<Vec<i64>>;
    fn read_vertices(self, axes: usize, mesh: &mut ParsedMesh<'_>) -> Result<()>;
    fn read_elements(self, layout: ElementLayout, mesh: &mut ParsedMesh<'_>) -> Result<()>;
    /// A fault at this position.
    fn error(&self, cause: String) -> Error;
}

/// How the elements under one keyword are stored.
pub(super) struct ElementLayout {
    pub(super) cell: Cell,
    /// The nodes that each element lists.
    pub(super) node_count: usize,
    /// The stored position of each measured node. It is empty if the two orders are the same.
    pub(super) order: Vec<u8>,
    /// The number of nodes in the whole file.
    pub(super) vertex_count: usize,
}

impl ElementLayout {
    /// The integers of each element: its nodes, and then its reference.
    pub(super) fn record_len(&self) -> usize {
        self.node_count + 1
    }

    /// Reads one element into the mesh. `nodes` is scratch space.
    #[inline]
    pub(super) fn read(&self, field: &mut impl Field, nodes: &mut Vec<u32>, mesh: &mut ParsedMesh<'_>) -> Result<()> {
        nodes.clear();
        for _ in 0..self.node_count {
            let number = field.int("a node number")?;
            nodes.push(node_position(number, 1, self.vertex_count).map_err(|cause| field.error(cause))?);
        }
        let block = mesh.numbered_block("reference", field.int("a reference")?);
        mesh.add_reordered(self.cell, nodes, &self.order, None, block)
    }
}
