//! Makes one mesh of several pieces.

use super::section::copy_ghosts;
use super::{Assembler, BlockNames, Mesh, Section, with_points};
use crate::error::{Error, Result};

impl Mesh<'static> {
    /// The pieces in turn, with every cell at its index plus the cells before it. Nodes are not merged.
    pub(crate) fn join(pieces: impl Iterator<Item = Result<Self>>) -> Result<Self> {
        let mut joined = JoinedPieces::default();
        for piece in pieces {
            joined.append(piece?)?;
        }
        let mesh = Self::from_sections(joined.points.into(), joined.sections, joined.blocks.into_names())?;
        Ok(Self { warnings: joined.warnings, ..mesh })
    }
}

/// A copy of the pieces so far, numbered as one mesh.
#[derive(Default)]
struct JoinedPieces {
    points: Vec<[f64; 3]>,
    sections: Vec<Section<'static>>,
    blocks: BlockNames,
    warnings: Vec<String>,
}

impl JoinedPieces {
    fn append(&mut self, piece: Mesh<'_>) -> Result<()> {
        let first_node = self.points.len();
        if first_node + piece.node_count() > u32::MAX as usize {
            return Err(Error::InvalidMesh(format!("the pieces have more than {} nodes together", u32::MAX)));
        }
        with_points!(piece.points, nodes => self.points.extend(nodes.iter().map(|node| node.position())));
        for section in &piece.sections {
            self.append_section(section, &piece.block_names, first_node as u32);
        }
        for warning in piece.warnings {
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
        Ok(())
    }

    /// Copies the cells of a piece's section, with the joined mesh's numbers for their nodes and blocks.
    fn append_section(&mut self, section: &Section<'_>, block_names: &[String], first_node: u32) {
        let mut assembler = Assembler::default();
        let mut nodes = Vec::new();
        for run in section.runs(0..section.len) {
            nodes.clear();
            section.append_nodes(&run, &mut nodes);
            for node in &mut nodes {
                *node += first_node;
            }
            let block = self.blocks.position(&block_names[run.block as usize]);
            let count = run.cell.measured_node_count();
            for (position, cell) in run.cells.enumerate() {
                assembler.push(run.cell, &nodes[position * count..][..count], section.id(cell), block);
            }
        }
        let mut copies = assembler.finish();
        copy_ghosts(section, 0, &mut copies);
        self.sections.append(&mut copies);
    }
}
