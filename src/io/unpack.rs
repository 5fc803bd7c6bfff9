//! Turns what is stored into plain bytes: maps files, drains pipes, gunzips, and decodes UTF-16.

use std::fs::File;
use std::io::{self, Read, Write};

use flate2::bufread::MultiGzDecoder;
use memmap2::Mmap;

use super::input::{Input, io_error};
use crate::error::Result;
use crate::mesh::Bytes;

/// Compressed data may grow to this size whatever its ratio.
pub(super) const FREE_EXPANSION: u64 = 64 << 20;
/// Beyond that, it may grow by this factor. Deflate can reach 1,032.
pub(super) const MAX_RATIO: u64 = 200;
/// Up to this size, bytes are kept in memory and not in a mapped file.
const SMALL: usize = 1 << 20;
const BUFFER: usize = 1 << 18;

/// Collects bytes; many of them go to a nameless temporary file, so that they take no private memory.
#[derive(Default)]
struct Spool {
    pending: Vec<u8>,
    file: Option<File>,
}

impl Spool {
    fn finish(mut self) -> io::Result<Bytes<'static>> {
        let Some(file) = &mut self.file else { return Ok(Bytes::owned(self.pending)) };
        file.write_all(&self.pending)?;
        map(file)
    }
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pending.extend_from_slice(bytes);
        if self.pending.len() > SMALL {
            // Where no temporary file can be made, memory has to do.
            self.file = self.file.take().or_else(|| tempfile::tempfile().ok());
            if let Some(file) = &mut self.file {
                file.write_all(&self.pending)?;
                self.pending.clear();
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[allow(unsafe_code)]
fn map(file: &File) -> io::Result<Bytes<'static>> {
    // SAFETY: the map is only read, and `open` documents that the file must not change meanwhile.
    unsafe { Mmap::map(file) }.map(Bytes::shared)
}

/// All bytes of a file or a pipe.
pub(super) fn contents(mut file: File) -> io::Result<Bytes<'static>> {
    let metadata = file.metadata()?;
    if metadata.is_file()
        && metadata.len() > SMALL as u64
        && let Ok(mapped) = map(&file)
    {
        return Ok(mapped);
    }
    let mut spool = Spool::default();
    io::copy(&mut file, &mut spool)?;
    spool.finish()
}

/// The content of a gzip file, or `None` for any other.
pub(super) fn gunzip(input: &Input) -> Result<Option<Bytes<'static>>> {
    let packed: &[u8] = input.bytes();
    if !packed.starts_with(&[0x1f, 0x8b, 8]) {
        return Ok(None);
    }
    let mut decoder = MultiGzDecoder::new(packed);
    let (mut spool, mut buffer, mut total) = (Spool::default(), vec![0; BUFFER], 0);
    let spooling = |cause| io_error(&std::env::temp_dir(), cause);
    loop {
        let read = decoder.read(&mut buffer);
        let used = packed.len() - decoder.get_ref().len();
        let len =
            read.map_err(|cause| input.error_at_byte(used, format!("the gzip data is cut or damaged: {cause}")))?;
        if len == 0 {
            return spool.finish().map(Some).map_err(spooling);
        }
        total += len as u64;
        check_expansion(used, total).map_err(|cause| input.error_at_byte(used, format!("the gzip data {cause}")))?;
        spool.write_all(&buffer[..len]).map_err(spooling)?;
    }
}

/// Refuses data that grows more than a mesh does, with the end of a sentence that says so.
pub(super) fn check_expansion(packed: usize, unpacked: u64) -> Result<(), String> {
    if unpacked <= FREE_EXPANSION + MAX_RATIO * packed as u64 {
        return Ok(());
    }
    Err(format!("grows more than {MAX_RATIO} times, like a decompression bomb; if it is a mesh, store it uncompressed"))
}

/// Drops a byte-order mark, and turns UTF-16 into UTF-8.
pub(super) fn decode_unicode(bytes: &Bytes<'static>) -> io::Result<Bytes<'static>> {
    let units = bytes.as_chunks::<2>().0;
    for decode in [u16::from_le_bytes, u16::from_be_bytes] {
        let units = units.iter().map(|&unit| decode(unit));
        if is_utf16(units.clone()) {
            let mut spool = Spool::default();
            for character in char::decode_utf16(units.skip_while(|&unit| unit == 0xfeff)) {
                spool
                    .write_all(character.unwrap_or(char::REPLACEMENT_CHARACTER).encode_utf8(&mut [0; 4]).as_bytes())?;
            }
            return spool.finish();
        }
    }
    let mark = if bytes.starts_with(b"\xef\xbb\xbf") { 3 } else { 0 };
    Ok(bytes.slice(mark..bytes.len()).unwrap_or_else(|| bytes.clone()))
}

/// Mesh text is mostly ASCII and has no control codes, which tells it from binary data even without a mark.
fn is_utf16(units: impl Iterator<Item = u16>) -> bool {
    let (mut ascii, mut others) = (0, 0);
    for unit in units.take(2048) {
        match unit {
            9..=13 | 26 | 32..=126 => ascii += 1,
            0..32 => return false,
            _ => others += 1,
        }
    }
    ascii > others
}
