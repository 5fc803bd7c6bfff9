//! The cells round each node of a surface mesh.

use rayon::prelude::*;

use crate::mesh::{Batcher, Mesh};

/// Cells sorted into batches at a time.
const TASK: usize = 1 << 14;

/// A cell as one of its corners sees it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Corner {
    pub(crate) next: u32,
    /// [`NO_NODE`] in a triangle.
    pub(crate) opposite: u32,
    pub(crate) previous: u32,
}

/// No mesh has a node with this number.
pub(crate) const NO_NODE: u32 = u32::MAX;

pub(crate) struct Fans {
    /// Where each node's corners start, then their number.
    starts: Vec<usize>,
    corners: Vec<Corner>,
    /// Whether each node's cells close round it.
    closed: Vec<bool>,
}

impl Fans {
    pub(crate) fn of(mesh: &Mesh<'_>) -> Self {
        let mut starts = vec![0; mesh.node_count() + 1];
        for_each_corner(mesh, |node, _| starts[node] += 1);
        let mut total = 0;
        for end in &mut starts {
            total += *end;
            *end = total;
        }
        let mut corners = vec![Corner::default(); total];
        for_each_corner(mesh, |node, corner| {
            starts[node] -= 1;
            corners[starts[node]] = corner;
        });
        let fans = starts.par_windows(2).with_min_len(1 << 10).map(|ends| &corners[ends[0]..ends[1]]);
        let closed = fans.map_init(Default::default, closes).collect();
        Self { starts, corners, closed }
    }

    /// The corners at a node; none at the boundary.
    pub(crate) fn around(&self, node: usize) -> &[Corner] {
        if self.closed[node] { &self.corners[self.starts[node]..self.starts[node + 1]] } else { &[] }
    }
}

/// Whether every edge that leaves the node in one cell comes back in another.
fn closes([leaving, returning]: &mut [Vec<u32>; 2], fan: &[Corner]) -> bool {
    leaving.splice(.., fan.iter().map(|corner| corner.next));
    returning.splice(.., fan.iter().map(|corner| corner.previous));
    leaving.sort_unstable();
    returning.sort_unstable();
    leaving == returning
}

fn for_each_corner(mesh: &Mesh<'_>, mut take: impl FnMut(usize, Corner)) {
    let (mut batcher, cells) = (Batcher::default(), mesh.element_count());
    for first in (0..cells).step_by(TASK) {
        for batch in batcher.split(mesh, first, std::iter::once(first..cells.min(first + TASK))) {
            let kind = batch.group.kind;
            let count = kind.family().corner_count();
            for nodes in batch.nodes.chunks_exact(kind.node_count()) {
                for at in 0..count {
                    let ahead = |steps: usize| nodes[if at + steps < count { at + steps } else { at + steps - count }];
                    let opposite = if count == 4 { ahead(2) } else { NO_NODE };
                    take(nodes[at] as usize, Corner { next: ahead(1), opposite, previous: ahead(count - 1) });
                }
            }
        }
    }
}
