//! What moving nodes leaves unchanged: the cells, and which of them meet at each node.

use crate::error::Result;
use crate::mesh::topology::NodeCells;
use crate::mesh::{Group, Mesh};

/// The entry of [`Cells::group_of`] for a cell that is not measured. It lies past the end of any list of groups.
const NO_GROUP: u8 = u8::MAX;

/// The connectivity of a resident mesh, which lasts until the mesh is replaced.
pub(super) struct Cells {
    /// A copy of the mesh, whose points are those from before any edit.
    pub(super) mesh: Mesh<'static>,
    /// The kinds of element present, whatever their block.
    pub(super) groups: Vec<Group>,
    /// Each cell's position in `groups`, or [`NO_GROUP`].
    pub(super) group_of: Vec<u8>,
    pub(super) at_nodes: NodeCells,
}

impl Cells {
    pub(super) fn new(mesh: &Mesh<'_>) -> Result<Self> {
        let at_nodes = NodeCells::of(mesh)?;
        let mut groups = Vec::new();
        let mut group_of = vec![NO_GROUP; mesh.element_count()];
        mesh.for_each_batch(|batch| {
            let group = Group { block: 0, ..batch.group };
            let position = groups.iter().position(|&known| known == group).unwrap_or(groups.len());
            if position == groups.len() {
                groups.push(group);
            }
            for element in 0..batch.len() {
                group_of[batch.index(element)] = position as u8;
            }
        });
        Ok(Self { mesh: mesh.copied(), groups, group_of, at_nodes })
    }
}
