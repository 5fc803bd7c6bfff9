//! The elements of a chunk that are to be written.

use std::ops::Range;

use crate::mesh::{ElementType, Family, Mesh};

pub(crate) struct Row {
    /// The element's position in its chunk.
    pub(crate) position: usize,
    /// Its index over all pieces.
    pub(crate) index: u64,
    pub(crate) id: i64,
    pub(crate) block: u32,
    pub(crate) kind: ElementType,
}

#[derive(Default)]
pub(crate) struct Rows {
    pub(crate) rows: Vec<Row>,
    /// The nodes of each row in turn.
    pub(crate) nodes: Vec<u32>,
    run_nodes: Vec<u32>,
}

impl Rows {
    /// Takes the measurable `cells` whose position among them and family pass `keep`. Earlier pieces had `before` cells.
    pub(crate) fn gather(
        &mut self,
        mesh: &Mesh<'_>,
        cells: Range<usize>,
        before: u64,
        mut keep: impl FnMut(usize, Family) -> bool,
    ) {
        self.rows.clear();
        self.nodes.clear();
        for (section, start, run) in mesh.runs(cells.clone()) {
            let Some(kind) = run.cell.element_type().filter(|_| !run.ghost) else { continue };
            self.run_nodes.clear();
            section.append_nodes(&run, &mut self.run_nodes);
            for (cell, nodes) in run.cells.clone().zip(self.run_nodes.chunks(kind.node_count())) {
                let (position, index) = (start + cell - cells.start, before + (start + cell) as u64);
                if keep(position, kind.family()) {
                    let id = section.ids.as_ref().map_or(index as i64, |ids| ids.get(cell));
                    self.rows.push(Row { position, index, id, block: run.block, kind });
                    self.nodes.extend_from_slice(nodes);
                }
            }
        }
    }
}
