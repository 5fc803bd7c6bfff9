//! Writes a mesh without results.

use std::path::Path;

use super::chunk::{OutputChunk, OutputElement, split_into_chunks};
use super::output_file::OutputFile;
use super::vtu::{KeptNodes, Labels, Vtu};
use crate::error::Result;
use crate::mesh::Mesh;
use crate::mesh::generate::Grid;

/// Writes the nodes and the measurable elements of a mesh as a `.vtu`, with the cell arrays `element_id`
/// and `block` if it has ids or blocks. The file appears only when it is complete.
///
/// Elements are written as they are measured, in the node order of VTK 9.7. VTK has no knife, which
/// becomes a hexahedron with a repeated node.
pub fn write_vtu(path: impl AsRef<Path>, mesh: &Mesh<'_>) -> Result<()> {
    let all_cells = 0..mesh.element_count();
    let labels = Labels {
        ids: mesh.runs(all_cells.clone()).any(|(section, ..)| section.ids.is_some()),
        blocks: mesh.block_names().iter().any(|name| !name.is_empty()),
    };
    let mut vtu = Vtu::new(OutputFile::create(path)?, labels);
    let mut chunk = OutputChunk::default();
    vtu.start_piece(mesh);
    for cells in split_into_chunks(all_cells) {
        chunk.gather(mesh, cells, 0, |_, _| true);
        vtu.add_elements(&chunk)?;
    }
    vtu.end_piece(mesh, KeptNodes::All)?;
    vtu.finish()
}

impl Grid {
    /// Writes what [`write_vtu`](crate::io::write_vtu) makes of [`build`](Self::build), in a few megabytes of
    /// memory whatever the size. While it runs, it needs twice the file's size on the disk.
    pub fn write_vtu(&self, path: impl AsRef<Path>) -> Result<()> {
        self.check()?;
        let mut vtu = Vtu::new(OutputFile::create(path)?, Labels { ids: false, blocks: false });
        let kind = self.family().linear();
        let unlabelled = || OutputElement { position: 0, index: 0, id: 0, block: 0, kind };
        let mut chunk = OutputChunk::default();
        for cells in split_into_chunks(0..self.cell_count()) {
            chunk.nodes.clear();
            for cell in cells {
                chunk.nodes.extend(self.nodes_in(cell));
            }
            // A cell of the grid may be cut into several elements.
            chunk.elements.resize_with(chunk.nodes.len() / kind.node_count(), unlabelled);
            vtu.add_elements(&chunk)?;
        }
        vtu.finish_with_points((0..self.node_count()).map(|node| self.point(node)))
    }
}
