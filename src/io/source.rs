//! Where a mesh is read from.

use std::fmt;
use std::path::{Path, PathBuf};

use super::file::MeshFile;
use super::options::ReadOptions;
use super::storage::Storage;
use crate::error::Result;
use crate::mesh::Bytes;

/// Where a mesh is read from: a path, or named bytes. It is cheap to clone.
///
/// Bytes give what a file of the same name and content gives, and reading them never touches the disk.
///
/// ```
/// use meshgauge::io::{ReadOptions, Source};
///
/// let source = Source::bytes("triangle.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
/// let mesh = source.open(&ReadOptions::new())?.into_mesh()?;
/// assert_eq!(mesh.node_count(), 3);
/// # Ok::<(), meshgauge::Error>(())
/// ```
#[derive(Clone)]
pub struct Source {
    storage: Storage,
    /// The file or folder in the storage with which reading starts.
    path: PathBuf,
}

impl Source {
    /// A file, pipe or folder on the disk.
    pub fn path(path: impl AsRef<Path>) -> Self {
        Self { storage: Storage::Disk, path: path.as_ref().into() }
    }

    /// The content of one file, such as a `Vec<u8>`, which is not copied. The name appears in errors, and its
    /// extension settles the format where the content leaves a doubt.
    pub fn bytes(name: impl AsRef<Path>, bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Self {
        Self::files(&name, [(&name, bytes)])
    }

    /// Several files in memory, each with its name and content. `main` names the file or folder to read; the
    /// others are there for it to include, or to list as its pieces. A name may hold folders, as in `mesh/wing.inp`.
    /// Of two files with the same name, the later counts.
    ///
    /// ```
    /// use meshgauge::io::{ReadOptions, Source};
    ///
    /// let files = [
    ///     ("job.inp", "*INCLUDE, INPUT=mesh/nodes.inp\n*ELEMENT, TYPE=S3\n1, 1, 2, 3\n"),
    ///     ("mesh/nodes.inp", "*NODE\n1, 0, 0\n2, 1, 0\n3, 0, 1\n"),
    /// ];
    /// let mesh = Source::files("job.inp", files).open(&ReadOptions::new())?.into_mesh()?;
    /// assert_eq!(mesh.element_count(), 1);
    /// # Ok::<(), meshgauge::Error>(())
    /// ```
    pub fn files(
        main: impl AsRef<Path>,
        files: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]> + Send + Sync + 'static)>,
    ) -> Self {
        let files = files.into_iter().map(|(name, bytes)| (name.as_ref().to_path_buf(), Bytes::shared(bytes)));
        Self { storage: Storage::in_memory(files), path: main.as_ref().into() }
    }

    /// Finds the format and opens the mesh. A mesh of one piece is read and checked here; so is the first of several.
    ///
    /// Files on the disk are mapped into memory, and must not be changed while the result or a mesh from it is in use.
    pub fn open(&self, options: &ReadOptions) -> Result<MeshFile> {
        MeshFile::open(&self.storage, &self.path, options)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").field("path", &self.path).field("on_disk", &self.storage.is_disk()).finish()
    }
}
