//! What all the files of one mesh share while it is read.

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};

use crate::error::{Error, Place};
use crate::escape::printable;
use crate::io::options::{ReadOptions, WedgeOrder};
use crate::io::storage::Storage;

/// The settings of one opening of a source, and what its readers have learnt so far.
pub(crate) struct ReadContext {
    storage: Storage,
    /// The file or folder that the caller named.
    path: PathBuf,
    options: ReadOptions,
    /// That path, then the other files that are part of the mesh.
    files: Mutex<Vec<PathBuf>>,
    /// Whether a file has said that its wedges are in the current order.
    declares_current_wedges: AtomicBool,
}

impl ReadContext {
    pub(in crate::io) fn new(storage: &Storage, path: &Path, options: &ReadOptions) -> Arc<Self> {
        Arc::new(Self {
            storage: storage.clone(),
            path: path.into(),
            options: options.clone(),
            files: Mutex::new(vec![path.into()]),
            declares_current_wedges: AtomicBool::new(false),
        })
    }

    pub(super) fn storage(&self) -> &Storage {
        &self.storage
    }

    pub(crate) fn options(&self) -> &ReadOptions {
        &self.options
    }

    /// Notes that another file is part of the mesh, so that no output replaces it.
    pub(super) fn add_file(&self, path: &Path) {
        let mut files = self.files.lock().unwrap_or_else(PoisonError::into_inner);
        if !files.iter().any(|known| known.as_os_str() == path.as_os_str()) {
            files.push(path.into());
        }
    }

    pub(crate) fn files(&self) -> Vec<PathBuf> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Notes that a file says which order its wedges are in.
    pub(crate) fn declare_current_wedges(&self) {
        self.declares_current_wedges.store(true, Relaxed);
    }

    /// The order that was asked for, else the one that a file declares.
    pub(crate) fn wedge_order(&self) -> WedgeOrder {
        let asked = self.options.wedge_order;
        if asked == WedgeOrder::Auto && self.declares_current_wedges.load(Relaxed) {
            WedgeOrder::Current
        } else {
            asked
        }
    }

    /// A fault of the whole mesh.
    pub(crate) fn error(&self, cause: impl AsRef<str>) -> Error {
        bad_file(&self.path, None, cause.as_ref())
    }

    /// Names the source in an error about the mesh that came from it.
    pub(crate) fn blame(&self, error: Error) -> Error {
        blame_file(&self.path, error)
    }
}

/// A fault in a file. The cause may quote the file, so it is made safe to print.
pub(super) fn bad_file(path: &Path, place: Option<Place>, cause: &str) -> Error {
    Error::BadFile { path: path.into(), place, cause: printable(cause) }
}

/// Turns an error about a mesh into one about its file, and leaves any other as it is.
pub(super) fn blame_file(path: &Path, error: Error) -> Error {
    if let Error::InvalidMesh(cause) = &error { bad_file(path, None, cause) } else { error }
}
