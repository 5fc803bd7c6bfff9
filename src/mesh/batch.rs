//! Elements of one type and block, the unit that kernels work on.

use std::collections::HashMap;
use std::ops::Range;

use super::{Cell, ElementType, Family, Mesh, Run};

/// The number of cells that [`Mesh::for_each_batch`] sorts at a time. In a mixed mesh it decides the order of the
/// corners in a fan, and with that the last bits of the truncation errors.
const CELLS_PER_STEP: usize = 1 << 14;

/// Most meshes have no more groups than this, and for so few a scan beats hashing.
const SCANNED_GROUPS: usize = 8;

/// What the elements of a batch have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Group {
    pub(crate) kind: ElementType,
    /// Whether the file has further nodes, which are not used.
    pub(crate) corners_only: bool,
    pub(crate) block: u32,
}

impl Group {
    /// The group of a run's cells, unless they are not measured.
    #[inline]
    pub(super) fn of(run: &Run) -> Option<Self> {
        let kind = run.measured_type()?;
        Some(Self { kind, corners_only: matches!(run.cell, Cell::Corners(_)), block: run.block })
    }
}

/// The elements of one [`Group`] within a range of a mesh.
#[derive(Clone, Debug)]
pub(crate) struct Batch {
    pub(crate) group: Group,
    /// The index in the mesh from which `offsets` count.
    pub(crate) base: usize,
    /// Each element's index less `base`, in rising order.
    pub(crate) offsets: Vec<u32>,
    /// The nodes of each element in turn.
    pub(crate) nodes: Vec<u32>,
}

/// One element of a [`Batch`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct BatchElement<'a> {
    /// Its index in the mesh.
    pub(crate) index: usize,
    pub(crate) nodes: &'a [u32],
    family: Family,
}

impl Batch {
    pub(crate) fn len(&self) -> usize {
        self.offsets.len()
    }

    /// The index in the mesh of the element at a position in the batch.
    pub(crate) fn index(&self, element: usize) -> usize {
        self.base + self.offsets[element] as usize
    }

    /// The nodes of the elements at a range of positions in the batch.
    pub(crate) fn nodes_of(&self, elements: Range<usize>) -> &[u32] {
        let count = self.group.kind.node_count();
        &self.nodes[elements.start * count..elements.end * count]
    }

    /// Each element in turn.
    pub(crate) fn elements(&self) -> impl Iterator<Item = BatchElement<'_>> {
        let family = self.group.kind.family();
        let elements = self.offsets.iter().zip(self.nodes.chunks_exact(self.group.kind.node_count()));
        elements.map(move |(&offset, nodes)| BatchElement { index: self.base + offset as usize, nodes, family })
    }

    /// Empties the batch for another use, and keeps its memory.
    fn reset(&mut self, group: Group, base: usize) {
        self.group = group;
        self.base = base;
        self.offsets.clear();
        self.nodes.clear();
    }
}

impl BatchElement<'_> {
    pub(crate) fn family(&self) -> Family {
        self.family
    }

    pub(crate) fn corners(&self) -> &[u32] {
        &self.nodes[..self.family.corner_count()]
    }
}

/// Sorts ranges of a mesh into batches, and keeps its memory from one range to the next.
#[derive(Default)]
pub(crate) struct Batcher {
    /// The batches of the current range, and then spare ones.
    batches: Vec<Batch>,
    /// The number of batches of the current range.
    used: usize,
    /// Where the groups that a scan does not reach are in `batches`.
    positions: HashMap<Group, usize>,
}

impl Batcher {
    /// The measurable elements in rising ranges of cells, all within 2³² of `base`. The batches are in the order of
    /// their first elements.
    pub(crate) fn split(
        &mut self,
        mesh: &Mesh<'_>,
        base: usize,
        cells: impl IntoIterator<Item = Range<usize>>,
    ) -> &[Batch] {
        self.positions.clear();
        self.used = 0;
        for (section, section_start, run) in cells.into_iter().flat_map(|cells| mesh.runs(cells)) {
            let Some(group) = Group::of(&run) else { continue };
            let batch = self.batch_of(group, base);
            let first = (section_start + run.cells.start - base) as u32;
            batch.offsets.extend(first..first + run.cells.len() as u32);
            section.append_nodes(&run, &mut batch.nodes);
        }
        &self.batches[..self.used]
    }

    /// The batch of a group, which is started if the group is new.
    #[inline]
    fn batch_of(&mut self, group: Group, base: usize) -> &mut Batch {
        let scanned = &self.batches[..self.used.min(SCANNED_GROUPS)];
        let position = match scanned.iter().position(|batch| batch.group == group) {
            Some(position) => position,
            None => *self.positions.entry(group).or_insert(self.used),
        };
        if position == self.used {
            self.used += 1;
            match self.batches.get_mut(position) {
                Some(spare) => spare.reset(group, base),
                None => self.batches.push(Batch { group, base, offsets: Vec::new(), nodes: Vec::new() }),
            }
        }
        &mut self.batches[position]
    }
}

impl Mesh<'_> {
    /// Visits all measurable elements on the caller's thread, as the batches of one range of cells after another.
    pub(crate) fn for_each_batch(&self, mut visit: impl FnMut(&Batch)) {
        let mut batcher = Batcher::default();
        for cells in super::ranges::split(0..self.element_count(), CELLS_PER_STEP) {
            for batch in batcher.split(self, cells.start, [cells]) {
                visit(batch);
            }
        }
    }
}
