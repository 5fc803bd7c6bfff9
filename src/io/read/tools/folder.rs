//! How a reader finds and opens more files, on the disk or in memory.

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::context::ReadContext;
use super::input::Input;
use crate::error::Result;
use crate::escape::printable;
use crate::io::options::ReadOptions;
use crate::io::storage::{PathKind, io_error};

/// A folder that is a mesh, or that holds a file of one. It is cheap to clone.
#[derive(Clone)]
pub(crate) struct Folder {
    context: Arc<ReadContext>,
    path: PathBuf,
}

impl Folder {
    pub(crate) fn new(context: &Arc<ReadContext>, path: &Path) -> Self {
        Self { context: context.clone(), path: path.into() }
    }

    pub(crate) fn options(&self) -> &ReadOptions {
        self.context.options()
    }

    /// The names of the files and folders in this one, in sorted order.
    pub(crate) fn members(&self) -> Result<Vec<OsString>> {
        self.context.storage().members(&self.path).map_err(|cause| io_error(&self.path, cause))
    }

    /// Whether there is a file or folder at this path from here.
    pub(crate) fn has(&self, name: impl AsRef<Path>) -> bool {
        self.context.storage().exists(&self.path.join(name))
    }

    /// The folder at this path from here, which need not exist.
    pub(crate) fn subfolder(&self, name: impl AsRef<Path>) -> Self {
        Self::new(&self.context, &self.path.join(name))
    }

    /// The file at this path from here, which need not exist.
    pub(crate) fn file(&self, name: impl AsRef<Path>) -> Member {
        Member { context: self.context.clone(), path: self.path.join(name) }
    }

    /// The file that a deck or a list of pieces means by a name. As on Windows, either slash separates folders, and
    /// letter case does not matter where that leaves one choice.
    pub(crate) fn find(&self, name: &str) -> Member {
        if self.has(name) {
            return self.file(name);
        }
        let portable = PathBuf::from(name.replace('\\', "/"));
        let mut found = PathBuf::new();
        for part in &portable {
            let Some(member) = self.subfolder(&found).name_in_any_case(part) else { return self.file(&portable) };
            found.push(member);
        }
        self.file(found)
    }

    /// The name of the only member that is called so, but perhaps for letter case.
    fn name_in_any_case(&self, name: &OsStr) -> Option<OsString> {
        if self.has(name) {
            return Some(name.into());
        }
        let mut alike = self.members().ok()?;
        alike.retain(|member| member.eq_ignore_ascii_case(name));
        if alike.len() == 1 { alike.pop() } else { None }
    }
}

/// A file that has been named and not yet opened.
#[derive(Clone)]
pub(crate) struct Member {
    context: Arc<ReadContext>,
    path: PathBuf,
}

impl Member {
    pub(crate) fn exists(&self) -> bool {
        self.context.storage().exists(&self.path)
    }

    /// The same path for every way to name the file.
    pub(super) fn identity(&self) -> io::Result<PathBuf> {
        self.context.storage().canonical(&self.path)
    }

    /// Checks that the file exists, and counts it as part of the mesh. This is for a file that is opened only later,
    /// with its piece: a missing one is then reported before hours of work on the others.
    pub(crate) fn announce(&self) -> Result<()> {
        self.context.storage().kind(&self.path).map_err(|cause| io_error(&self.path, cause))?;
        self.context.add_file(&self.path);
        Ok(())
    }

    /// Opens the file, and counts it as part of the mesh. It must be a regular file: a device or pipe might never end.
    pub(crate) fn open(&self) -> Result<Input> {
        // The name comes from another file, so it may hold anything.
        let refuse = |cause| io_error(Path::new(&printable(&self.path.to_string_lossy())), cause);
        if self.context.storage().kind(&self.path).map_err(refuse)? != PathKind::File {
            return Err(refuse(io::Error::other("not a regular file")));
        }
        self.context.add_file(&self.path);
        Input::load(&self.context, &self.path)
    }
}
