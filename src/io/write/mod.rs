//! Writes meshes and per-element results.

pub(crate) mod chunk;
pub(crate) mod criteria;
mod csv;
mod grid;
mod output_file;
mod spool;
mod values;
mod vtu;

use std::path::Path;

pub use output_file::OutputFile;
pub use values::ValuesWriter;

use self::chunk::OutputChunk;
use self::vtu::Vtu;
use crate::error::Result;
use crate::mesh::Mesh;

/// Cells that are gathered at a time.
const CHUNK: usize = 1 << 14;

/// Writes the nodes and the measurable elements of a mesh as a `.vtu`, with the cell arrays `element_id`
/// and `block` if it has ids or blocks. The file appears only when it is complete.
///
/// Elements are written as they are measured, in the node order of VTK 9.7. VTK has no knife, which
/// becomes a hexahedron with a repeated node.
pub fn write_vtu(path: impl AsRef<Path>, mesh: &Mesh<'_>) -> Result<()> {
    let cells = mesh.element_count();
    let numbered = mesh.runs(0..cells).any(|(section, ..)| section.ids.is_some());
    let named = mesh.block_names().iter().any(|name| !name.is_empty());
    let mut vtu = Vtu::new(OutputFile::create(path)?, numbered, named);
    let mut rows = OutputChunk::default();
    vtu.start_piece(mesh);
    for start in (0..cells).step_by(CHUNK) {
        rows.gather(mesh, start..cells.min(start + CHUNK), 0, |_, _| true);
        vtu.write(&rows, &[], &[])?;
    }
    vtu.end_piece(mesh, false)?;
    vtu.finish()
}
