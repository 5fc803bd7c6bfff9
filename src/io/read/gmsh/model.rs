//! What the sections of a Gmsh file add up to.

use super::fields::Task;
use super::groups::{GroupList, GroupNames};
use super::nodes::{NodeReader, Nodes};
use crate::error::Result;
use crate::io::read::tools::input::{BYTES_PER_NODE, BYTES_PER_NODE_REFERENCE, Input};
use crate::mesh::{BlockNames, Mesh, Section};

/// The elements that one task has read.
pub(super) struct ElementPart {
    /// Their blocks are positions in `groups`.
    pub(super) sections: Vec<Section<'static>>,
    pub(super) groups: GroupList,
}

/// The nodes, elements and names that have been read, held to the memory limit.
pub(super) struct Model<'a> {
    input: &'a Input,
    nodes: Nodes,
    elements: Vec<ElementPart>,
    pub(super) group_names: GroupNames,
    claimed_bytes: u64,
}

impl<'a> Model<'a> {
    pub(super) fn new(input: &'a Input) -> Self {
        Self {
            input,
            nodes: Nodes::default(),
            elements: Vec::new(),
            group_names: GroupNames::default(),
            claimed_bytes: 0,
        }
    }

    pub(super) fn nodes(&self) -> &Nodes {
        &self.nodes
    }

    pub(super) fn add_nodes(&mut self, tasks: &[Task<impl NodeReader>]) -> Result<()> {
        let count: usize = tasks.iter().map(|task| task.len).sum();
        self.claim_memory(BYTES_PER_NODE * count as u64)?;
        self.nodes.add(self.input, tasks)
    }

    /// Counts elements that have so many nodes in all against the memory limit.
    pub(super) fn claim_node_references(&mut self, count: usize) -> Result<()> {
        self.claim_memory(BYTES_PER_NODE_REFERENCE * count as u64)
    }

    fn claim_memory(&mut self, bytes: u64) -> Result<()> {
        self.claimed_bytes = self.claimed_bytes.saturating_add(bytes);
        self.input.check_memory(self.claimed_bytes)
    }

    pub(super) fn add_elements(&mut self, parts: impl IntoIterator<Item = ElementPart>) {
        self.elements.extend(parts);
    }

    /// Names the blocks, and makes the mesh.
    pub(super) fn into_mesh(self) -> Result<Mesh<'static>> {
        let mut block_names = BlockNames::default();
        let mut sections = Vec::new();
        for part in self.elements {
            let mut blocks = Vec::new();
            for groups in part.groups.all() {
                blocks.push(block_names.position(&self.group_names.block_name(groups)));
            }
            for mut section in part.sections {
                section.blocks = section.blocks.map(section.len, |position| blocks[position as usize].into());
                sections.push(section);
            }
        }
        Mesh::from_sections(self.nodes.points.into(), sections, block_names.into_names())
    }
}
