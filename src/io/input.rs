//! The bytes of a file, and errors that point into them.

use std::ffi::OsStr;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};

use bytemuck::Zeroable;

use super::binary::{ByteOrder, Cursor};
use super::text::{Scanner, line_number};
use super::{ReadOptions, WedgeOrder, unpack};
use crate::error::{Error, Place, Result};
use crate::escape::printable;
use crate::mesh::Bytes;

/// A file's content, gunzipped, without a byte-order mark, and in UTF-8 if it was UTF-16. Cheap to clone.
#[derive(Clone)]
pub(super) struct Input {
    path: Arc<Path>,
    bytes: Bytes<'static>,
    shared: Arc<Shared>,
}

/// What a file has in common with those that it includes.
struct Shared {
    options: ReadOptions,
    files: Mutex<Vec<PathBuf>>,
    current_wedges: AtomicBool,
}

impl Input {
    pub(super) fn open(path: &Path, options: &ReadOptions) -> Result<Self> {
        Self::load(
            path,
            Arc::new(Shared {
                options: options.clone(),
                files: Mutex::new(vec![path.into()]),
                current_wedges: false.into(),
            }),
        )
    }

    fn load(path: &Path, shared: Arc<Shared>) -> Result<Self> {
        let stored = File::open(path).and_then(unpack::contents).map_err(|cause| io_error(path, cause))?;
        let mut input = Self { path: path.into(), bytes: stored, shared };
        if let Some(plain) = unpack::gunzip(&input)? {
            input.bytes = plain;
        }
        input.bytes = unpack::decode_unicode(&input.bytes).map_err(|cause| io_error(path, cause))?;
        Ok(input)
    }

    /// The path of a file that this one names. As on Windows, either slash separates folders, and letter case
    /// does not matter where that leaves one choice.
    pub(super) fn beside(&self, name: &str) -> PathBuf {
        let folder = self.path.parent().unwrap_or(Path::new(""));
        let literal = folder.join(name);
        if literal.exists() {
            return literal;
        }
        let portable = PathBuf::from(name.replace('\\', "/"));
        let found = portable.iter().try_fold(folder.to_path_buf(), |folder, part| entry_in_any_case(&folder, part));
        found.unwrap_or_else(|| folder.join(portable))
    }

    /// Notes that another file is part of the input.
    pub(super) fn depend_on(&self, path: &Path) {
        let mut files = self.shared.files.lock().unwrap_or_else(PoisonError::into_inner);
        if !files.iter().any(|known| known.as_os_str() == path.as_os_str()) {
            files.push(path.into());
        }
    }

    /// Opens a file that this one includes. It must be a regular file: a device or pipe might never end.
    pub(super) fn include(&self, path: &Path) -> Result<Self> {
        let shown = || PathBuf::from(printable(&path.to_string_lossy()));
        if !path.metadata().map_err(|cause| io_error(&shown(), cause))?.is_file() {
            return Err(io_error(&shown(), io::Error::other("not a regular file")));
        }
        self.depend_on(path);
        Self::load(path, self.shared.clone())
    }

    pub(super) fn files(&self) -> Vec<PathBuf> {
        self.shared.files.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn options(&self) -> &ReadOptions {
        &self.shared.options
    }

    /// Notes that the file says which order its wedges are in.
    pub(super) fn declare_current_wedges(&self) {
        self.shared.current_wedges.store(true, Relaxed);
    }

    /// The order that was asked for, else the one that the file declares.
    pub(super) fn wedge_order(&self) -> WedgeOrder {
        match self.options().wedge_order {
            WedgeOrder::Auto if self.shared.current_wedges.load(Relaxed) => WedgeOrder::Current,
            asked => asked,
        }
    }

    /// Dereferences to `[u8]`; `slice` gives a part that a mesh can keep.
    pub(super) fn bytes(&self) -> &Bytes<'static> {
        &self.bytes
    }

    pub(super) fn text(&self) -> Scanner<'_> {
        Scanner::new(self)
    }

    pub(super) fn binary(&self, order: ByteOrder) -> Cursor<'_> {
        Cursor::new(self, order)
    }

    /// Checks the bytes that a mesh is about to take against the memory limit.
    pub(super) fn check_memory(&self, bytes: u64) -> Result<()> {
        match self.options().memory_limit {
            Some(limit) if bytes > limit => Err(self.error(format!(
                "the mesh needs at least {bytes} bytes of memory, more than the limit of {limit}; raise the limit, \
                 or save the mesh in pieces or as a raw appended .vtu"
            ))),
            _ => Ok(()),
        }
    }

    /// Zeroed values, or an error where the system has not the memory.
    pub(super) fn allocate<T: Zeroable>(&self, len: usize) -> Result<Vec<T>> {
        let bytes = len as u128 * size_of::<T>() as u128;
        bytemuck::try_zeroed_vec(len)
            .map_err(|()| self.error(format!("there is no memory for an array of {bytes} bytes")))
    }

    /// A fault of the whole file.
    pub(super) fn error(&self, cause: impl AsRef<str>) -> Error {
        self.bad_file(None, cause.as_ref())
    }

    /// A fault in the line that holds the byte at `offset`.
    pub(super) fn error_in_line(&self, offset: usize, cause: impl AsRef<str>) -> Error {
        self.bad_file(Some(Place::Line(line_number(&self.bytes, offset))), cause.as_ref())
    }

    pub(super) fn error_at_byte(&self, offset: usize, cause: impl AsRef<str>) -> Error {
        self.bad_file(Some(Place::Byte(offset as u64)), cause.as_ref())
    }

    /// Names this file in an error about the mesh that came from it.
    pub(super) fn blame(&self, error: Error) -> Error {
        match error {
            Error::InvalidMesh(cause) => self.error(cause),
            other => other,
        }
    }

    fn bad_file(&self, place: Option<Place>, cause: &str) -> Error {
        Error::BadFile { path: self.path.to_path_buf(), place, cause: printable(cause) }
    }
}

fn entry_in_any_case(folder: &Path, name: &OsStr) -> Option<PathBuf> {
    if folder.join(name).exists() {
        return Some(folder.join(name));
    }
    let names = folder.join(".").read_dir().ok()?.flatten().map(|entry| entry.file_name());
    let mut alike = names.filter(|own| own.eq_ignore_ascii_case(name));
    alike.next().filter(|_| alike.next().is_none()).map(|own| folder.join(own))
}

pub(super) fn io_error(path: &Path, cause: io::Error) -> Error {
    Error::Io { path: path.into(), cause }
}
