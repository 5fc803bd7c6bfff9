//! Reads mesh files, and writes meshes and results.
//!
//! ```no_run
//! let mesh = meshgauge::io::read("bracket.msh")?;
//! println!("{} nodes", mesh.node_count());
//! # Ok::<(), meshgauge::Error>(())
//! ```

mod abaqus;
mod binary;
mod draft;
mod exodus;
mod file;
mod format;
mod gmsh;
mod includes;
mod input;
mod lines;
mod medit;
mod nastran;
mod node_ids;
mod obj;
mod off;
mod options;
mod placement;
mod ply;
mod stl;
mod su2;
mod text;
mod unpack;
mod vtk;
pub(crate) mod write;

use std::path::Path;

pub use file::{MeshFile, open};
pub use format::Format;
pub use options::{ReadOptions, WedgeOrder};
pub use write::{OutputFile, ValuesWriter, write_vtu};

use crate::error::Result;
use crate::mesh::Mesh;

/// Reads a mesh in any [`Format`], with its pieces joined. [`open`] takes options.
pub fn read(path: impl AsRef<Path>) -> Result<Mesh<'static>> {
    open(path, &ReadOptions::new())?.into_mesh()
}
