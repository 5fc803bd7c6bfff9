//! A file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::error::{Error, Result};
use crate::io::storage::io_error;

const BUFFER: usize = 1 << 16;

/// The temporary files that exist. Each is made, renamed and removed under this lock.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A temporary file, which is removed on drop unless it has become its target.
#[derive(Debug)]
struct Pending {
    temporary: PathBuf,
    target: PathBuf,
}

impl Pending {
    fn create(target: PathBuf) -> io::Result<(File, Self)> {
        let mut unfinished = unfinished();
        // It is opened as any new file is, since a temporary file's usual permissions shut everybody else out.
        let create = |path: &Path| File::options().write(true).create_new(true).open(path);
        let mut builder = tempfile::Builder::new();
        builder.prefix(".meshgauge-").suffix(".tmp").disable_cleanup(true);
        let (file, temporary) = builder.make_in(folder_of(&target), create)?.into_parts();
        unfinished.push(temporary.to_path_buf());
        Ok((file, Self { temporary: temporary.to_path_buf(), target }))
    }

    fn rename(&self) -> io::Result<()> {
        let mut unfinished = unfinished();
        fs::rename(&self.temporary, &self.target)?;
        unfinished.retain(|path| *path != self.temporary);
        Ok(())
    }
}

impl Drop for Pending {
    fn drop(&mut self) {
        let mut unfinished = unfinished();
        if let Some(position) = unfinished.iter().position(|path| *path == self.temporary) {
            _ = fs::remove_file(unfinished.remove(position));
        }
    }
}

/// Writes to a temporary file beside the target, which [`commit`](Self::commit) renames. Dropping it
/// before that leaves the target as it was, and nothing else behind.
///
/// A symbolic link is followed, and a file that is replaced keeps its permissions. A device or pipe,
/// such as `/dev/stdout`, is written directly.
#[derive(Debug)]
#[must_use = "nothing is written without `commit`"]
pub struct OutputFile {
    writer: BufWriter<File>,
    /// The path as the caller gave it.
    path: PathBuf,
    /// It is `None` for a device or pipe.
    pending: Option<Pending>,
}

impl OutputFile {
    /// Fails at once if the target's folder cannot be written.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let (file, pending) = open(path).map_err(|cause| io_error(path, cause))?;
        Ok(Self { writer: BufWriter::with_capacity(BUFFER, file), path: path.into(), pending })
    }

    /// Puts the file in its place.
    pub fn commit(self) -> Result<()> {
        let failed = |cause| io_error(&self.path, cause);
        let file = self.writer.into_inner().map_err(|error| failed(error.into_error()))?;
        // Some systems cannot rename a file that is open.
        drop(file);
        if let Some(pending) = self.pending {
            pending.rename().map_err(failed)?;
        }
        Ok(())
    }

    /// Removes the temporary files of all threads, and keeps them from making more while `end` ends the process.
    #[cfg(feature = "cli")]
    pub(crate) fn abandon_all(end: impl FnOnce()) {
        let mut unfinished = unfinished();
        for path in unfinished.drain(..) {
            _ = fs::remove_file(path);
        }
        end();
    }

    /// Names this file in an error from writing to it.
    pub fn error(&self, cause: io::Error) -> Error {
        io_error(&self.path, cause)
    }

    /// A folder for scratch files as large as the output.
    pub(super) fn scratch_folder(&self) -> PathBuf {
        self.pending.as_ref().map_or_else(std::env::temp_dir, |pending| folder_of(&pending.target).into())
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Opens a device or pipe itself, and a temporary file for anything else.
fn open(path: &Path) -> io::Result<(File, Option<Pending>)> {
    let existing = fs::metadata(path).ok();
    // A stream that the shell has sent to a file must not replace that file.
    let is_stream = ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|stream| path.starts_with(stream));
    if is_stream || existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return Ok((File::options().append(true).open(path)?, None));
    }
    // A symbolic link is followed. A new file has no canonical path yet.
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let (file, pending) = Pending::create(target)?;
    if let Some(metadata) = existing {
        // Some file systems have no permissions to set.
        _ = file.set_permissions(metadata.permissions());
    }
    Ok((file, Some(pending)))
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
