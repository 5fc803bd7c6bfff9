//! Collects cells one at a time into compact sections, for readers and generators.

use std::collections::HashMap;

use super::{Cell, Column, Dialect, Section};

/// The most cells in a section. Small sections need no large reallocation, and keep regular columns regular.
const SECTION_LEN: usize = 1 << 15;

/// Takes cells one at a time, in the file's order, and makes sections of them. Parallel parsers fill one each.
#[derive(Default)]
pub(crate) struct Assembler {
    sections: Vec<Section<'static>>,
    // The other fields are the columns of the section that is being filled.
    codes: Vec<i64>,
    ends: Vec<i64>,
    ids: Vec<i64>,
    blocks: Vec<i64>,
    connectivity: Vec<u32>,
}

impl Assembler {
    /// Adds a cell whose `nodes` count from 0, in meshgauge's order; those that are not measured
    /// are dropped. Give an id for all cells or for none.
    pub(crate) fn push(&mut self, cell: Cell, nodes: &[u32], id: Option<i64>, block: u32) {
        let kept = cell.measured_node_count().min(nodes.len());
        self.connectivity.extend_from_slice(&nodes[..kept]);
        self.codes.push(cell.code().into());
        self.ends.push(self.connectivity.len() as i64);
        if let Some(id) = id {
            self.ids.push(id);
        }
        self.blocks.push(block.into());
        if self.codes.len() == SECTION_LEN {
            self.close_section();
        }
    }

    /// The sections that hold all the cells.
    pub(crate) fn finish(mut self) -> Vec<Section<'static>> {
        self.close_section();
        self.sections
    }

    /// Compacts the cells that were added since the last section into a new one.
    fn close_section(&mut self) {
        if self.codes.is_empty() {
            return;
        }
        self.sections.push(Section {
            len: self.codes.len(),
            dialect: Dialect::Native,
            codes: Column::compact(&self.codes),
            ends: Column::compact(&self.ends),
            connectivity: self.connectivity.clone().into(),
            ids: (!self.ids.is_empty()).then(|| Column::compact(&self.ids)),
            blocks: Column::compact(&self.blocks),
            ghosts: Column::constant(0),
        });
        self.codes.clear();
        self.ends.clear();
        self.ids.clear();
        self.blocks.clear();
        self.connectivity.clear();
    }
}

/// Numbers the names of blocks in the order of their first use.
#[derive(Default)]
pub(crate) struct BlockNames {
    names: Vec<String>,
    positions: HashMap<String, u32>,
}

impl BlockNames {
    /// The position of a name, which is added if it is new.
    pub(crate) fn position(&mut self, name: &str) -> u32 {
        if let Some(&position) = self.positions.get(name) {
            return position;
        }
        let position = self.names.len() as u32;
        self.names.push(name.into());
        self.positions.insert(name.into(), position);
        position
    }

    pub(crate) fn into_names(self) -> Vec<String> {
        self.names
    }
}
