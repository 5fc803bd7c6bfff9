//! What moving nodes leaves unchanged: the cells, and which of them meet at each node.

use crate::error::{Error, Result};
use crate::mesh::{Batch, Batcher, Group, Mesh};

/// Cells sorted into batches at a time.
const WINDOW: usize = 1 << 14;

pub(super) struct Cells {
    /// Its points are those from before any edit.
    pub(super) mesh: Mesh<'static>,
    /// The kinds of element present, whatever their block.
    pub(super) groups: Vec<Group>,
    /// Each cell's position in `groups`; past the end if it is not measured.
    pub(super) group_of: Vec<u8>,
    /// Where each node's elements start in `at_nodes`, then where the last end.
    starts: Vec<usize>,
    at_nodes: Vec<u32>,
}

impl Cells {
    pub(super) fn new(mesh: &Mesh<'_>) -> Result<Self> {
        let count = mesh.element_count();
        if count >= u32::MAX as usize {
            return Err(Error::InvalidMesh(format!("{count} cells are too many for a resident mesh")));
        }
        let (mut groups, mut group_of) = (Vec::new(), vec![u8::MAX; count]);
        let mut starts = vec![0; mesh.node_count() + 2];
        for_each_batch(mesh, |batch| {
            let group = Group { block: 0, ..batch.group };
            let position = groups.iter().position(|&known| known == group).unwrap_or(groups.len());
            groups.extend((position == groups.len()).then_some(group));
            (0..batch.len()).for_each(|element| group_of[batch.index(element)] = position as u8);
            for_each_use(batch, |node, _| starts[node + 2] += 1);
        });
        (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        let mut at_nodes = vec![0; starts[starts.len() - 1]];
        for_each_batch(mesh, |batch| {
            for_each_use(batch, |node, cell| {
                at_nodes[starts[node + 1]] = cell;
                starts[node + 1] += 1;
            });
        });
        starts.pop();
        Ok(Self { mesh: mesh.copied(), groups, group_of, starts, at_nodes })
    }

    pub(super) fn at(&self, node: u32) -> &[u32] {
        self.starts.get(node as usize..node as usize + 2).map_or(&[], |ends| &self.at_nodes[ends[0]..ends[1]])
    }

    /// The elements that use any of some nodes, rising.
    pub(super) fn touching(&self, nodes: impl IntoIterator<Item = u32>) -> Vec<u32> {
        let mut cells = Vec::new();
        nodes.into_iter().for_each(|node| cells.extend_from_slice(self.at(node)));
        cells.sort_unstable();
        cells.dedup();
        cells
    }
}

pub(super) fn for_each_batch(mesh: &Mesh<'_>, mut visit: impl FnMut(&Batch)) {
    let mut batcher = Batcher::default();
    for first in (0..mesh.element_count()).step_by(WINDOW) {
        let window = first..mesh.element_count().min(first + WINDOW);
        batcher.split(mesh, first, [window]).iter().for_each(&mut visit);
    }
}

/// Each node of each element with that element's index, once even if the element has collapsed.
fn for_each_use(batch: &Batch, mut visit: impl FnMut(usize, u32)) {
    for (element, nodes) in batch.nodes.chunks(batch.group.kind.node_count()).enumerate() {
        for (_, &node) in nodes.iter().enumerate().filter(|&(at, node)| !nodes[..at].contains(node)) {
            visit(node as usize, batch.index(element) as u32);
        }
    }
}
