//! Arrays that grow side by side in bounded memory, to be written one after another.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;

use bytemuck::Pod;

/// The bytes that an array keeps in memory; a multiple of every value's width.
const BLOCK: usize = 1 << 18;

/// An array's bytes: blocks in the [`Spool`], then the rest.
#[derive(Default)]
pub(super) struct Spooled {
    /// The offset and length of each.
    blocks: Vec<(u64, usize)>,
    tail: Vec<u8>,
}

impl Spooled {
    pub(super) fn len(&self) -> u64 {
        self.blocks.iter().map(|&(_, len)| len as u64).sum::<u64>() + self.tail.len() as u64
    }
}

/// A nameless scratch file of blocks, made when it is first needed.
pub(super) struct Spool {
    folder: PathBuf,
    file: Option<File>,
    len: u64,
}

impl Spool {
    pub(super) fn new(folder: PathBuf) -> Self {
        Self { folder, file: None, len: 0 }
    }

    fn file_at(&mut self, offset: u64) -> io::Result<&mut File> {
        let file = self.file.take().map_or_else(|| tempfile::tempfile_in(&self.folder), Ok)?;
        let file = self.file.insert(file);
        file.seek(SeekFrom::Start(offset)).map(|_| file)
    }

    pub(super) fn append<T: Pod>(
        &mut self,
        array: &mut Spooled,
        values: impl IntoIterator<Item = T>,
    ) -> io::Result<()> {
        for value in values {
            array.tail.extend_from_slice(bytemuck::bytes_of(&value));
            if array.tail.len() == BLOCK {
                self.release(array)?;
            }
        }
        Ok(())
    }

    /// Frees the memory of an array that is complete.
    pub(super) fn close(&mut self, array: &mut Spooled) -> io::Result<()> {
        self.release(array).map(|()| array.tail = Vec::new())
    }

    fn release(&mut self, array: &mut Spooled) -> io::Result<()> {
        self.file_at(self.len)?.write_all(&array.tail)?;
        array.blocks.push((self.len, array.tail.len()));
        self.len += array.tail.len() as u64;
        array.tail.clear();
        Ok(())
    }

    /// Hands over an array's bytes in order, in whole values.
    pub(super) fn read(
        &mut self,
        array: &Spooled,
        mut take: impl FnMut(&mut Self, &[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut block = Vec::new();
        for &(offset, len) in &array.blocks {
            block.resize(len, 0);
            self.file_at(offset)?.read_exact(&mut block)?;
            take(self, &block)?;
        }
        take(self, &array.tail)
    }

    /// Replaces or drops each value of an array.
    pub(super) fn rewrite<T: Pod>(
        &mut self,
        array: &mut Spooled,
        mut change: impl FnMut(T) -> Option<T>,
    ) -> io::Result<()> {
        self.read(&std::mem::take(array), |spool, bytes| {
            let values = bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned);
            spool.append(array, values.filter_map(&mut change))
        })
    }
}
