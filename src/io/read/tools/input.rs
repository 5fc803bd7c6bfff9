//! The bytes of a file, and errors that point into them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bytemuck::Zeroable;

use super::binary::{ByteOrder, Cursor};
use super::context::{ReadContext, bad_file, blame_file};
use super::folder::Folder;
use super::text::{Scanner, line_number};
use super::{pages, unpack};
use crate::error::{Error, Place, Result};
use crate::io::options::ReadOptions;
use crate::io::storage::io_error;
use crate::mesh::Bytes;

/// The bytes that a mesh takes for the position of a node.
pub(crate) const BYTES_PER_NODE: u64 = 24;
/// The bytes that a mesh takes for each node of each element.
pub(crate) const BYTES_PER_NODE_REFERENCE: u64 = 4;

/// A file's content: gunzipped, without a byte-order mark, and in UTF-8 if it was UTF-16. It is cheap to clone.
#[derive(Clone)]
pub(crate) struct Input {
    context: Arc<ReadContext>,
    path: Arc<Path>,
    bytes: Bytes<'static>,
}

impl Input {
    /// Loads and unpacks a file. Readers open theirs through a [`Folder`].
    pub(crate) fn load(context: &Arc<ReadContext>, path: &Path) -> Result<Self> {
        let stored = context.storage().contents(path).map_err(|cause| io_error(path, cause))?;
        let mut input = Self { context: context.clone(), path: path.into(), bytes: stored };
        input.bytes = unpack::gunzip(&input)?;
        input.bytes = unpack::decode_unicode(&input)?;
        Ok(input)
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// The same path for every way to name the file; `None` for a pipe that has no name.
    pub(super) fn identity(&self) -> Option<PathBuf> {
        self.context.storage().canonical(&self.path).ok()
    }

    /// The folder that holds the file, where the files that it names are looked for.
    pub(crate) fn folder(&self) -> Folder {
        Folder::new(&self.context, self.path.parent().unwrap_or(Path::new("")))
    }

    pub(crate) fn context(&self) -> &ReadContext {
        &self.context
    }

    pub(crate) fn options(&self) -> &ReadOptions {
        self.context.options()
    }

    /// The content. It dereferences to `[u8]`, and its `slice` gives a part that a mesh can keep.
    pub(crate) fn bytes(&self) -> &Bytes<'static> {
        &self.bytes
    }

    pub(crate) fn text(&self) -> Scanner<'_> {
        Scanner::new(self)
    }

    pub(crate) fn binary(&self, order: ByteOrder) -> Cursor<'_> {
        Cursor::new(self, order)
    }

    /// Checks the bytes that a mesh is about to take against the memory limit.
    pub(crate) fn check_memory(&self, bytes: u64) -> Result<()> {
        if let Some(limit) = self.options().memory_limit
            && bytes > limit
        {
            return Err(self.error(format!(
                "the mesh needs at least {bytes} bytes of memory, more than the limit of {limit}; raise the limit, \
                 or save the mesh in pieces or as a raw appended .vtu"
            )));
        }
        Ok(())
    }

    /// Zeroed values that are all about to be written, or an error if the system has too little memory.
    pub(crate) fn allocate<T: Zeroable>(&self, len: usize) -> Result<Vec<T>> {
        pages::zeroed(len).ok_or_else(|| {
            let bytes = len as u128 * size_of::<T>() as u128;
            self.error(format!("there is no memory for an array of {bytes} bytes"))
        })
    }

    /// A fault of the whole file.
    pub(crate) fn error(&self, cause: impl AsRef<str>) -> Error {
        bad_file(&self.path, None, cause.as_ref())
    }

    /// A fault in the line that holds the byte at `offset`.
    pub(crate) fn error_in_line(&self, offset: usize, cause: impl AsRef<str>) -> Error {
        let line = line_number(&self.bytes, offset);
        bad_file(&self.path, Some(Place::Line(line)), cause.as_ref())
    }

    /// A fault in the last line, as when something is missing.
    pub(crate) fn error_in_last_line(&self, cause: impl AsRef<str>) -> Error {
        self.error_in_line(self.bytes.len(), cause)
    }

    pub(crate) fn error_at_byte(&self, offset: usize, cause: impl AsRef<str>) -> Error {
        bad_file(&self.path, Some(Place::Byte(offset as u64)), cause.as_ref())
    }

    /// Names this file in an error about the mesh that came from it.
    pub(crate) fn blame(&self, error: Error) -> Error {
        blame_file(&self.path, error)
    }
}
