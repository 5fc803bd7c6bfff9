//! Gathers a mesh's elements a chunk at a time, for whatever writes or draws them.

use std::ops::Range;

use crate::mesh::{ElementType, Family, Mesh};

/// The cells that the writers gather at a time.
const CELLS_PER_CHUNK: usize = 1 << 14;

pub(super) fn split_into_chunks(cells: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let end = cells.end;
    cells.step_by(CELLS_PER_CHUNK).map(move |start| start..end.min(start + CELLS_PER_CHUNK))
}

/// The results of the cells of a chunk, by [`OutputElement::position`].
pub(super) struct ChunkResults<'a> {
    pub(super) statuses: &'a [u8],
    /// There is one column for each metric of cells.
    pub(super) columns: Vec<&'a [f64]>,
}

/// A measurable element, with all that labels it in an output.
pub(crate) struct OutputElement {
    /// The element's position among the cells of its chunk.
    pub(crate) position: usize,
    /// Its index over all pieces.
    pub(crate) index: u64,
    /// The file's number for it, or else its index.
    pub(crate) id: i64,
    /// A position in the block names of its piece.
    pub(crate) block: u32,
    pub(crate) kind: ElementType,
}

/// The chosen elements among some consecutive cells. Its memory is reused from chunk to chunk.
#[derive(Default)]
pub(crate) struct OutputChunk {
    pub(crate) elements: Vec<OutputElement>,
    /// The nodes of each element in turn.
    pub(crate) nodes: Vec<u32>,
    /// Scratch space for the nodes of one run of cells, chosen or not.
    run_nodes: Vec<u32>,
}

impl OutputChunk {
    /// Takes the measurable `cells` that `keep` accepts, given their position among the cells and their family.
    /// Earlier pieces had `cells_before` cells.
    pub(crate) fn gather(
        &mut self,
        mesh: &Mesh<'_>,
        cells: Range<usize>,
        cells_before: u64,
        mut keep: impl FnMut(usize, Family) -> bool,
    ) {
        self.elements.clear();
        self.nodes.clear();
        for (section, section_start, run) in mesh.runs(cells.clone()) {
            let Some(kind) = run.cell.element_type() else { continue };
            if run.ghost {
                continue;
            }
            self.run_nodes.clear();
            section.append_nodes(&run, &mut self.run_nodes);
            for (cell, nodes) in run.cells.clone().zip(self.run_nodes.chunks(kind.node_count())) {
                let position = section_start + cell - cells.start;
                if !keep(position, kind.family()) {
                    continue;
                }
                let index = cells_before + (section_start + cell) as u64;
                let id = section.ids.as_ref().map_or(index as i64, |ids| ids.get(cell));
                self.elements.push(OutputElement { position, index, id, block: run.block, kind });
                self.nodes.extend_from_slice(nodes);
            }
        }
    }

    /// Each element with its nodes.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&OutputElement, &[u32])> {
        let mut nodes = self.nodes.as_slice();
        self.elements.iter().map(move |element| {
            let own = nodes.split_off(..element.kind.node_count()).unwrap_or_default();
            (element, own)
        })
    }
}
