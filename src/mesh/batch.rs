//! Elements of one type and block, the unit that kernels work on.

use std::collections::HashMap;
use std::ops::Range;

use super::{Cell, ElementType, Mesh};

/// What the elements of a batch have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Group {
    pub(crate) kind: ElementType,
    /// The file has further nodes that are not used.
    pub(crate) corners_only: bool,
    pub(crate) block: u32,
}

/// The elements of one [`Group`] within a range of a mesh.
#[derive(Clone, Debug)]
pub(crate) struct Batch {
    pub(crate) group: Group,
    /// The index in the mesh from which `offsets` count.
    pub(crate) base: usize,
    /// Each element's index less `base`, rising.
    pub(crate) offsets: Vec<u32>,
    /// The nodes of each element in turn.
    pub(crate) nodes: Vec<u32>,
}

impl Batch {
    pub(crate) fn len(&self) -> usize {
        self.offsets.len()
    }

    /// The index in the mesh of the batch's `element`th element.
    pub(crate) fn index(&self, element: usize) -> usize {
        self.base + self.offsets[element] as usize
    }

    pub(crate) fn nodes_of(&self, elements: Range<usize>) -> &[u32] {
        let count = self.group.kind.node_count();
        &self.nodes[elements.start * count..elements.end * count]
    }
}

/// Sorts ranges of a mesh into batches, and keeps its memory from one range to the next.
#[derive(Default)]
pub(crate) struct Batcher {
    batches: Vec<Batch>,
    positions: HashMap<Group, usize>,
}

impl Batcher {
    /// The measurable elements in rising ranges of cells, all within 2³² of `base`.
    pub(crate) fn split(
        &mut self,
        mesh: &Mesh<'_>,
        base: usize,
        cells: impl IntoIterator<Item = Range<usize>>,
    ) -> &[Batch] {
        const SCANNED: usize = 8;
        self.positions.clear();
        let mut used = 0;
        for (section, start, run) in cells.into_iter().flat_map(|cells| mesh.runs(cells)) {
            let Some(kind) = run.cell.element_type().filter(|_| !run.ghost) else { continue };
            let group = Group { kind, corners_only: matches!(run.cell, Cell::Corners(_)), block: run.block };
            // Most meshes have a few groups, for which a scan beats hashing.
            let scanned = self.batches[..used.min(SCANNED)].iter().position(|batch| batch.group == group);
            let position = scanned.unwrap_or_else(|| *self.positions.entry(group).or_insert(used));
            if position == self.batches.len() {
                self.batches.push(Batch { group, base: 0, offsets: Vec::new(), nodes: Vec::new() });
            }
            let batch = &mut self.batches[position];
            if position == used {
                used += 1;
                (batch.group, batch.base) = (group, base);
                batch.offsets.clear();
                batch.nodes.clear();
            }
            let first = (start + run.cells.start - base) as u32;
            batch.offsets.extend(first..first + run.cells.len() as u32);
            section.append_nodes(&run, &mut batch.nodes);
        }
        &self.batches[..used]
    }
}
