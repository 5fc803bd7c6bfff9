//! An edit: the moves that the host has announced, and the form in which the shaders take them.

use bytemuck::Zeroable;

use super::device_mesh::DeviceMesh;
use super::layout::{EditsHeader, FROM_VERTICES, Move, SCOPE_ALL, SCOPE_CHANGED, SCOPE_LISTED, Source};
use super::parts::Parts;
use crate::live::State;

/// The greatest number of an edit, after which they start again from 1. A node's mark holds twice the number.
const MAX_NUMBER: u32 = u32::MAX / 2;

/// The moves that no edit has taken to the device yet.
#[derive(Default)]
pub(super) struct PendingMoves {
    /// The nodes that moved. They are in any order, and may repeat, until they are [sorted](Self::sort).
    pub(super) nodes: Vec<u32>,
    /// Whether every node is taken from the vertex buffer before `nodes` move.
    pub(super) reads_all: bool,
}

impl PendingMoves {
    pub(super) fn is_empty(&self) -> bool {
        self.nodes.is_empty() && !self.reads_all
    }

    /// Leaves each node once, in rising order.
    pub(super) fn sort(&mut self) {
        self.nodes.sort_unstable();
        self.nodes.dedup();
    }
}

/// The elements of a listed edit, in the order of their ordinals, which is also that of the report.
pub(super) struct ElementList {
    /// The indices of the elements.
    pub(super) cells: Vec<u32>,
    /// The number of them in each part.
    pub(super) part_counts: Vec<usize>,
    /// The same as the shaders read it, which is `lists` of `Edits` in `shaders/live/edits.wgsl`.
    words: Vec<u32>,
}

impl ElementList {
    fn new(cells: Vec<u32>, parts: &Parts) -> Self {
        let mut ordinals: Vec<u32> = cells.into_iter().map(|cell| parts.ordinal_of[cell as usize]).collect();
        ordinals.sort_unstable();

        // The words start with the position of each part's first entry, and of the end of the last part's.
        let first_entry = parts.list.len() + 1;
        let mut words = Vec::with_capacity(first_entry + ordinals.len());
        words.push(first_entry as u32);
        let mut part_counts = Vec::with_capacity(parts.list.len());
        let mut start = 0;
        for part in &parts.list {
            let end = ordinals.partition_point(|&ordinal| (ordinal as usize) < part.ordinals.end);
            words.push((first_entry + end) as u32);
            part_counts.push(end - start);
            start = end;
        }
        words.extend(&ordinals);

        let cells = ordinals.into_iter().map(|ordinal| parts.cell_at[ordinal as usize]).collect();
        Self { cells, part_counts, words }
    }
}

/// Some moves and the elements to evaluate after them, ready to be recorded.
pub(super) struct Edit {
    pub(super) number: u32,
    /// The elements to evaluate. Without a list, the shaders look at every element.
    pub(super) list: Option<ElementList>,
    /// The structure `Edits` of `shaders/live/edits.wgsl`.
    pub(super) words: Vec<u32>,
    pub(super) moves: Vec<Move>,
    /// Whether every node is taken from the vertex buffer before the moves.
    pub(super) reads_all: bool,
    /// This goes with every edit, since a host may bind another part of its buffer in every frame.
    pub(super) source: Source,
}

impl Edit {
    /// The edit that follows the one with the number `previous`, which is 0 if there was none. The moves must be
    /// sorted, and `from_vertices` says for each node whether its position comes from the vertex buffer.
    pub(super) fn new(
        previous: u32,
        pending: &PendingMoves,
        from_vertices: &[bool],
        state: &State,
        mesh: &DeviceMesh,
    ) -> Self {
        let mut moves = Vec::with_capacity(pending.nodes.len());
        for &node in &pending.nodes {
            if from_vertices[node as usize] {
                moves.push(Move { node, flags: FROM_VERTICES, ..Move::zeroed() });
            } else {
                moves.push(mesh.region.move_to(node, state.points[node as usize]));
            }
        }

        // The first edit evaluates every element, even one whose nodes all lie where an empty buffer has them.
        let is_first = previous == 0;
        let list = if is_first { None } else { list_elements(pending, state, mesh) };
        let number = previous % MAX_NUMBER + 1;
        let scope = if is_first { SCOPE_ALL } else { SCOPE_CHANGED };
        let header = EditsHeader { number, scope, move_count: moves.len() as u32, node_report: 0 };
        let words = match &list {
            Some(list) => {
                let node_report = mesh.sizes.row_words() + mesh.sizes.report_words(list.cells.len(), 0);
                let header = EditsHeader { scope: SCOPE_LISTED, node_report: node_report as u32, ..header };
                [header.words(), &list.words].concat()
            }
            None => header.words().to_vec(),
        };
        let source = mesh.region.source(mesh.vertices(), mesh.sizes.nodes);
        Self { number, list, words, moves, reads_all: pending.reads_all, source }
    }
}

/// The elements at the moved nodes, unless those are unknown or too many.
fn list_elements(pending: &PendingMoves, state: &State, mesh: &DeviceMesh) -> Option<ElementList> {
    if pending.reads_all || mesh.sizes.is_bulk(pending.nodes.len()) {
        return None;
    }
    let cells = state.cells.at_nodes.at_any(pending.nodes.iter().copied());
    if cells.len() > mesh.sizes.max_listed_cells {
        return None;
    }
    Some(ElementList::new(cells, &mesh.parts))
}
