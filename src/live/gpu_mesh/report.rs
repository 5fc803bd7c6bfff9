//! What comes back from an edit, and how the CPU enters it.

use super::layout::{NOT_A_VERTEX, NodeMark, VertexBits};
use super::shared::{STATUS_ROW, Sizes, value_row};
use crate::live::State;
use crate::live::buffers::WORD;
use crate::live::incremental::MarkedStatus;
use crate::metric::UNBOUNDED;

/// Which results an edit brings back to the CPU.
pub(super) enum Report {
    /// None, since the buffer for all results is in use. A later edit fetches them.
    Nothing,
    /// A record for each of the cells, with a word for each row of results, and then the vertex of each of the nodes.
    Listed { cells: Vec<u32>, nodes: Vec<u32> },
    /// The rows of results, and then a [`NodeMark`] for each node.
    All,
}

impl Report {
    /// Enters the words that came back. `from_vertices` says which nodes now take their position from a vertex.
    pub(super) fn enter(&self, words: &[u32], sizes: &Sizes, state: &mut State, from_vertices: &[bool]) {
        match self {
            Self::Nothing => {}
            Self::Listed { cells, nodes } => {
                let (records, vertices) = words.split_at(sizes.report_words(cells.len(), 0));
                for (&cell, record) in cells.iter().zip(records.chunks(sizes.rows)) {
                    enter_cell(state, cell as usize, |row| record[row]);
                }
                let (vertices, _padding) = vertices.as_chunks();
                for (&node, &vertex) in nodes.iter().zip(vertices) {
                    enter_node(state, node as usize, vertex, from_vertices);
                }
            }
            Self::All => {
                let (rows, marks) = words.split_at(sizes.row_words());
                for cell in 0..sizes.cells {
                    enter_cell(state, cell, |row| rows[sizes.row_start(row) + cell]);
                }
                let marks: &[NodeMark] = bytemuck::cast_slice(&marks[..sizes.mark_bytes() / WORD]);
                for (node, mark) in marks.iter().enumerate() {
                    enter_node(state, node, mark.vertex, from_vertices);
                }
            }
        }
    }
}

/// Enters the results of a cell, given its word in each row.
#[inline]
fn enter_cell(state: &mut State, cell: usize, word_in: impl Fn(usize) -> u32) {
    let status = MarkedStatus::from_word(word_in(STATUS_ROW));
    state.results.enter(cell, status, |column, definition| {
        let value = f64::from(f32::from_bits(word_in(value_row(column))));
        if definition.is_unbounded(value) { UNBOUNDED.copysign(value) } else { value }
    });
}

/// Takes a node's position from its vertex. The node must have had that source in the edit, and must still have it.
#[inline]
fn enter_node(state: &mut State, node: usize, vertex: VertexBits, from_vertices: &[bool]) {
    if from_vertices[node] && vertex != NOT_A_VERTEX {
        state.points[node] = vertex.map(|bits| f64::from(f32::from_bits(bits)));
    }
}
