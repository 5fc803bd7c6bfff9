//! A file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::error::{Error, Result};
use crate::io::input::io_error;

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
        // Opened as any new file is, since a temporary file's usual permissions shut everybody else out.
        let create = |path: &Path| File::options().write(true).create_new(true).open(path);
        let mut builder = tempfile::Builder::new();
        let made =
            builder.prefix(".meshgauge-").suffix(".tmp").disable_cleanup(true).make_in(folder_of(&target), create);
        let (file, temporary) = made?.into_parts();
        unfinished.push(temporary.to_path_buf());
        Ok((file, Self { temporary: temporary.to_path_buf(), target }))
    }

    fn rename(&self) -> io::Result<()> {
        let mut unfinished = unfinished();
        fs::rename(&self.temporary, &self.target).map(|()| unfinished.retain(|path| *path != self.temporary))
    }
}

impl Drop for Pending {
    fn drop(&mut self) {
        unfinished().extract_if(.., |path| *path == self.temporary).for_each(|path| _ = fs::remove_file(path));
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
    /// As the caller gave it.
    path: PathBuf,
    /// `None` for a device or pipe.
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
        drop(self.writer.into_inner().map_err(|error| failed(error.into_error()))?);
        self.pending.map_or(Ok(()), |pending| pending.rename().map_err(failed))
    }

    /// Removes the temporary files of all threads, and keeps them from making more while `end` ends the process.
    #[cfg(feature = "cli")]
    pub(crate) fn abandon_all(end: impl FnOnce()) {
        let mut unfinished = unfinished();
        unfinished.drain(..).for_each(|path| _ = fs::remove_file(path));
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

fn open(path: &Path) -> io::Result<(File, Option<Pending>)> {
    let existing = fs::metadata(path).ok();
    // A stream that the shell has sent to a file must not replace that file.
    let is_stream = ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|stream| path.starts_with(stream));
    if is_stream || existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return Ok((File::options().append(true).open(path)?, None));
    }
    let (file, pending) = Pending::create(fs::canonicalize(path).or_else(|_| std::path::absolute(path))?)?;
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
