//! What meets what: the one place where adjacency is built.
//!
//! A [`Mesh`] lists only the nodes of each cell. Each type here answers another question, and is built only by
//! whoever asks it: [`NodeCells`] has the cells at each node, `Faces` has each face once with all the cells that
//! share it, and [`Fans`] has the corners round each node of a surface mesh. They cover the measured elements, and
//! all keep their lists in [`Rows`](rows::Rows), which two passes over the mesh fill in linear time. A further kind of
//! adjacency is a further [`Relation`](rows::Relation).

#[cfg(any(feature = "gpu", test))]
mod faces;
mod fans;
mod node_cells;
mod rows;
#[cfg(test)]
mod tests;

#[cfg(feature = "gpu")]
pub(crate) use faces::{Faces, Side};
pub(crate) use fans::{Corner, Fans, NO_NODE};
pub(crate) use node_cells::NodeCells;

use super::Mesh;
use crate::error::{Error, Result};

/// Checks that the index of every cell fits the 32 bits in which adjacency keeps it.
fn check_cell_count(mesh: &Mesh<'_>) -> Result<()> {
    let count = mesh.element_count();
    if count >= u32::MAX as usize {
        return Err(Error::InvalidMesh(format!("{count} cells are too many to find which of them meet")));
    }
    Ok(())
}
