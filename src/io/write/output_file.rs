//! A file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::io::input::io_error;
use crate::{Error, Result};

const BUFFER: usize = 1 << 16;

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
    /// The temporary file and the file that it will become.
    pending: Option<(TempPath, PathBuf)>,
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
        self.pending
            .map_or(Ok(()), |(temporary, target)| temporary.persist(target).map_err(|error| failed(error.error)))
    }

    /// Names this file in an error from writing to it.
    pub fn error(&self, cause: io::Error) -> Error {
        io_error(&self.path, cause)
    }

    /// A folder for scratch files as large as the output.
    pub(super) fn scratch_folder(&self) -> PathBuf {
        self.pending.as_ref().map_or_else(std::env::temp_dir, |(_, target)| folder_of(target).into())
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn open(path: &Path) -> io::Result<(File, Option<(TempPath, PathBuf)>)> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return Ok((File::options().write(true).open(path)?, None));
    }
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    // Opened as any new file is, since a temporary file's usual permissions shut everybody else out.
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    let temporary =
        tempfile::Builder::new().prefix(".meshgauge-").suffix(".tmp").make_in(folder_of(&target), create)?;
    let (file, temporary) = temporary.into_parts();
    if let Some(metadata) = existing {
        // Some file systems have no permissions to set.
        _ = file.set_permissions(metadata.permissions());
    }
    Ok((file, Some((temporary, target))))
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
