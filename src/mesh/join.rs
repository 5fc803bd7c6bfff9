//! Makes one mesh of several pieces.

use super::{Assembler, BlockNames, Column, Mesh, with_points};
use crate::error::{Error, Result};

impl Mesh<'static> {
    /// The pieces in turn, with every cell at its index plus the cells before it. Nodes are not merged.
    pub(crate) fn join(pieces: impl Iterator<Item = Result<Self>>) -> Result<Self> {
        let (mut points, mut sections) = (Vec::<[f64; 3]>::new(), Vec::new());
        let (mut names, mut warnings) = (BlockNames::default(), Vec::new());
        let mut nodes = Vec::new();
        for piece in pieces {
            let piece = piece?;
            let Ok(total) = u32::try_from(points.len() + piece.node_count()) else {
                return Err(Error::InvalidMesh(format!("the pieces have more than {} nodes together", u32::MAX)));
            };
            let first_node = total - piece.node_count() as u32;
            with_points!(piece.points, stored => points.extend(stored.iter().map(|node| node.position())));
            for section in &piece.sections {
                let mut cells = Assembler::default();
                for run in section.runs(0..section.len) {
                    let block = names.position(&piece.block_names[run.block as usize]);
                    let count = run.cell.element_type().map_or(0, |kind| kind.node_count());
                    nodes.clear();
                    section.append_nodes(&run, &mut nodes);
                    nodes.iter_mut().for_each(|node| *node += first_node);
                    for (k, cell) in run.cells.clone().enumerate() {
                        let id = section.ids.as_ref().map(|ids| ids.get(cell));
                        cells.push(run.cell, &nodes[k * count..][..count], id, block);
                    }
                }
                let mut first = 0;
                for mut part in cells.finish() {
                    part.ghosts = Column::from_fn(part.len, |cell| section.ghosts.get(first + cell));
                    first += part.len;
                    sections.push(part);
                }
            }
            for warning in piece.warnings {
                if !warnings.contains(&warning) {
                    warnings.push(warning);
                }
            }
        }
        Ok(Self { warnings, ..Self::from_sections(points.into(), sections, names.into_names())? })
    }
}
