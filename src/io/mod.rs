//! Reads mesh files, and writes meshes and results.
//!
//! A [`Source`] says where a mesh is: at a path, or in bytes that the caller holds. Opening it with some
//! [`ReadOptions`] finds its [`Format`] and gives a [`MeshFile`], whose pieces an evaluator loads one at a time.
//! [`open`] and [`read()`] are the short ways to do that for a path. On the way out, [`write_vtu`] writes a mesh and a
//! [`ValuesWriter`] its results, each through an [`OutputFile`], which appears whole or not at all.
//!
//! ```no_run
//! let mesh = meshgauge::io::read("bracket.msh")?;
//! println!("{} nodes", mesh.node_count());
//! # Ok::<(), meshgauge::Error>(())
//! ```

mod file;
mod format;
mod options;
mod read;
mod source;
mod storage;
pub(crate) mod write;

use std::path::Path;

pub use self::file::MeshFile;
pub use self::options::{ReadOptions, WedgeOrder};
pub use self::read::Format;
pub use self::source::Source;
pub use self::write::{OutputFile, ValuesWriter, write_vtu};
use crate::error::Result;
use crate::mesh::Mesh;

/// Opens a mesh file. A file of one piece is read and checked here; so is the first of several.
///
/// Files are mapped into memory, and must not be changed while the file or a mesh from it is in use.
/// For a mesh that is not on the disk, see [`Source`].
pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<MeshFile> {
    Source::path(path).open(options)
}

/// Reads a mesh in any [`Format`], with its pieces joined. [`open`] takes options.
pub fn read(path: impl AsRef<Path>) -> Result<Mesh<'static>> {
    open(path, &ReadOptions::new())?.into_mesh()
}
