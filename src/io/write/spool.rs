//! Arrays that grow side by side in bounded memory, to be written one after another.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;

use bytemuck::Pod;

/// The most bytes that an array keeps in memory. It is a multiple of every value's width.
const BLOCK_BYTES: usize = 1 << 18;

/// An array whose first bytes are in a [`Spool`], and the rest in memory.
#[derive(Default)]
pub(super) struct Spooled {
    blocks: Vec<Block>,
    tail: Vec<u8>,
}

/// A part of the spool's file.
struct Block {
    offset: u64,
    len: usize,
}

impl Spooled {
    pub(super) fn byte_len(&self) -> u64 {
        let in_file: u64 = self.blocks.iter().map(|block| block.len as u64).sum();
        in_file + self.tail.len() as u64
    }

    /// The number of values, if they are of type `T`.
    pub(super) fn count<T>(&self) -> u64 {
        self.byte_len() / size_of::<T>() as u64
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
        let file = match self.file.take() {
            Some(file) => file,
            None => tempfile::tempfile_in(&self.folder)?,
        };
        let file = self.file.insert(file);
        file.seek(SeekFrom::Start(offset))?;
        Ok(file)
    }

    pub(super) fn append<T: Pod>(
        &mut self,
        array: &mut Spooled,
        values: impl IntoIterator<Item = T>,
    ) -> io::Result<()> {
        for value in values {
            array.tail.extend_from_slice(bytemuck::bytes_of(&value));
            if array.tail.len() == BLOCK_BYTES {
                self.move_tail_to_file(array)?;
            }
        }
        Ok(())
    }

    /// Frees the memory of an array that is complete.
    pub(super) fn free_memory(&mut self, array: &mut Spooled) -> io::Result<()> {
        self.move_tail_to_file(array)?;
        array.tail = Vec::new();
        Ok(())
    }

    fn move_tail_to_file(&mut self, array: &mut Spooled) -> io::Result<()> {
        self.file_at(self.len)?.write_all(&array.tail)?;
        array.blocks.push(Block { offset: self.len, len: array.tail.len() });
        self.len += array.tail.len() as u64;
        array.tail.clear();
        Ok(())
    }

    /// Hands over an array's bytes in order, in whole values. `take` is lent the spool, to append to another.
    pub(super) fn read(
        &mut self,
        array: &Spooled,
        mut take: impl FnMut(&mut Self, &[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut block = Vec::new();
        for &Block { offset, len } in &array.blocks {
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
        let old = std::mem::take(array);
        self.read(&old, |spool, bytes| {
            let values = bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned);
            spool.append(array, values.filter_map(&mut change))
        })
    }
}
