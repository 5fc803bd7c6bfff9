//! The places where files lie: the disk, or the caller's memory. Readers reach the file system only through here.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use memmap2::Mmap;

use crate::error::Error;
use crate::mesh::Bytes;

/// Up to this size, bytes are kept in memory and not in a mapped file.
pub(super) const SMALL_FILE: usize = 1 << 20;

/// A tree of files and folders. It is cheap to clone.
#[derive(Clone)]
pub(super) enum Storage {
    Disk,
    Memory(Arc<MemoryFiles>),
}

/// What a path leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PathKind {
    File,
    Folder,
    /// A pipe or a device, which might never end.
    Stream,
}

impl Storage {
    pub(super) fn in_memory(files: impl Iterator<Item = (PathBuf, Bytes<'static>)>) -> Self {
        let by_path = files.map(|(path, bytes)| (simplified(&path), bytes)).collect();
        Self::Memory(Arc::new(MemoryFiles { by_path }))
    }

    pub(super) fn is_disk(&self) -> bool {
        matches!(self, Self::Disk)
    }

    pub(super) fn kind(&self, path: &Path) -> io::Result<PathKind> {
        match self {
            Self::Disk => Ok(match path.metadata()? {
                metadata if metadata.is_file() => PathKind::File,
                metadata if metadata.is_dir() => PathKind::Folder,
                _ => PathKind::Stream,
            }),
            Self::Memory(files) => files.kind(&simplified(path)),
        }
    }

    pub(super) fn exists(&self, path: &Path) -> bool {
        self.kind(path).is_ok()
    }

    /// One path for all the ways to name a file that exists.
    pub(super) fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        match self {
            Self::Disk => path.canonicalize(),
            Self::Memory(_) => self.kind(path).map(|_| simplified(path)),
        }
    }

    /// The names of the files and folders in a folder, in sorted order.
    pub(super) fn members(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let mut names = match self {
            // The dot stands for the working folder if the path is empty.
            Self::Disk => folder.join(".").read_dir()?.flatten().map(|entry| entry.file_name()).collect(),
            Self::Memory(files) => files.members(&simplified(folder))?,
        };
        names.sort_unstable();
        Ok(names)
    }

    /// All bytes of a file or a pipe, as they are stored.
    pub(super) fn contents(&self, path: &Path) -> io::Result<Bytes<'static>> {
        match self {
            Self::Disk => disk_contents(path),
            Self::Memory(files) => files.contents(&simplified(path)),
        }
    }

    /// A place for bytes that are unpacked from one of the files.
    pub(super) fn scratch(&self) -> Scratch {
        Scratch { pending: Vec::new(), may_use_disk: self.is_disk(), file: None }
    }
}

/// Files that the caller holds. A folder exists where the path of a file goes through it.
pub(super) struct MemoryFiles {
    /// The keys are [`simplified`], and so must be the paths that the methods take.
    by_path: BTreeMap<PathBuf, Bytes<'static>>,
}

impl MemoryFiles {
    fn kind(&self, path: &Path) -> io::Result<PathKind> {
        if self.by_path.contains_key(path) {
            Ok(PathKind::File)
        } else if self.paths_within(path).next().is_some() {
            Ok(PathKind::Folder)
        } else {
            Err(not_given())
        }
    }

    fn contents(&self, path: &Path) -> io::Result<Bytes<'static>> {
        if self.kind(path)? == PathKind::Folder {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        self.by_path.get(path).cloned().ok_or_else(not_given)
    }

    fn members(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        if self.kind(folder)? != PathKind::Folder {
            return Err(io::ErrorKind::NotADirectory.into());
        }
        let mut names = Vec::new();
        for path in self.paths_within(folder) {
            if let Some(Component::Normal(name)) = path.components().next() {
                names.push(name.to_os_string());
            }
        }
        names.dedup();
        Ok(names)
    }

    /// The paths from a folder to the files at any depth in it. Paths sort part by part, so these are neighbours.
    fn paths_within(&self, folder: &Path) -> impl Iterator<Item = &Path> {
        self.by_path.range(folder.to_path_buf()..).map_while(move |(path, _)| path.strip_prefix(folder).ok())
    }
}

fn not_given() -> io::Error {
    io::Error::new(io::ErrorKind::NotFound, "no such file among those that were given")
}

/// A path without `.`, and without each `..` that undoes the name before it.
fn simplified(path: &Path) -> PathBuf {
    let mut simple = PathBuf::new();
    for part in path.components() {
        let undoes_a_name = part == Component::ParentDir && simple.file_name().is_some();
        if undoes_a_name {
            simple.pop();
        } else if part != Component::CurDir {
            simple.push(part);
        }
    }
    simple
}

/// Maps a large file, and reads a small one or a pipe to its end.
fn disk_contents(path: &Path) -> io::Result<Bytes<'static>> {
    let mut file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_file()
        && metadata.len() > SMALL_FILE as u64
        && let Ok(mapped) = map(&file)
    {
        return Ok(mapped);
    }
    let mut scratch = Storage::Disk.scratch();
    io::copy(&mut file, &mut scratch)?;
    scratch.finish()
}

#[allow(unsafe_code)]
fn map(file: &File) -> io::Result<Bytes<'static>> {
    // SAFETY: a map is sound while nobody changes its file. A scratch file has no name, and is complete when it is
    // mapped. For the caller's own files, `Source::open` and `io::open` document that they must not change.
    let map = unsafe { Mmap::map(file) }?;
    Ok(Bytes::shared(map))
}

/// Collects bytes. Where the disk may be used, many go to a nameless temporary file and take no private memory.
pub(super) struct Scratch {
    /// The bytes that are not in the file.
    pending: Vec<u8>,
    may_use_disk: bool,
    file: Option<File>,
}

impl Scratch {
    pub(super) fn finish(mut self) -> io::Result<Bytes<'static>> {
        let Some(file) = &mut self.file else { return Ok(Bytes::owned(self.pending)) };
        file.write_all(&self.pending)?;
        map(file)
    }

    fn move_to_file(&mut self) -> io::Result<()> {
        if self.file.is_none() {
            // Where no temporary file can be made, memory has to do.
            self.file = tempfile::tempfile().ok();
        }
        if let Some(file) = &mut self.file {
            file.write_all(&self.pending)?;
            self.pending.clear();
        }
        Ok(())
    }
}

impl Write for Scratch {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pending.try_reserve(bytes.len())?;
        self.pending.extend_from_slice(bytes);
        if self.pending.len() > SMALL_FILE && self.may_use_disk {
            self.move_to_file()?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Names the file in an error of the operating system.
pub(super) fn io_error(path: &Path, cause: io::Error) -> Error {
    Error::Io { path: path.into(), cause }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_are_simplified_without_leaving_the_top() {
        for (path, simple) in [("./a//b/../c", "a/c"), ("a/../../b", "../b"), ("../../a", "../../a"), (".", "")] {
            assert_eq!(simplified(Path::new(path)), Path::new(simple));
        }
    }

    #[test]
    fn folders_in_memory_are_those_that_paths_go_through() {
        let paths = ["a/x", "a.b/y", "a/b/z", "a/b/w", "ab"];
        let storage = Storage::in_memory(paths.into_iter().map(|path| (path.into(), Bytes::shared(path))));
        assert_eq!(storage.members(Path::new("")).unwrap(), ["a", "a.b", "ab"]);
        assert_eq!(storage.members(Path::new("./a/")).unwrap(), ["b", "x"]);
        assert_eq!(storage.kind(Path::new("a/b")).unwrap(), PathKind::Folder);
        assert_eq!(&*storage.contents(Path::new("a/b/../x")).unwrap(), b"a/x");
        assert!(storage.members(Path::new("ab")).is_err());
        assert!(!storage.exists(Path::new("a/y")));
    }

    #[test]
    fn only_files_from_the_disk_are_unpacked_to_the_disk() {
        for storage in [Storage::Disk, Storage::in_memory(std::iter::empty())] {
            let mut scratch = storage.scratch();
            scratch.write_all(&vec![7; 3 * SMALL_FILE]).unwrap();
            assert_eq!(scratch.file.is_some(), storage.is_disk());
            assert_eq!(scratch.finish().unwrap().len(), 3 * SMALL_FILE);
        }
    }
}
