//! Turns what is stored into plain bytes: gunzips, and decodes UTF-16.

use std::io::{self, Read, Write};

use flate2::bufread::MultiGzDecoder;

use super::input::Input;
use crate::error::{Error, Result};
use crate::io::storage::{SMALL_FILE, io_error};
use crate::mesh::Bytes;

/// Compressed data may grow to this size whatever its ratio.
const FREE_EXPANSION: u64 = 64 << 20;
/// Beyond that, it may grow by this factor. Deflate can reach 1,032.
const MAX_RATIO: u64 = 200;

/// Gzip's two magic bytes, and its code for deflate.
const GZIP_SIGNATURE: &[u8] = &[0x1f, 0x8b, 8];
/// The bytes that are gunzipped at a time.
const GUNZIP_BUFFER: usize = 1 << 18;

/// The byte-order mark in UTF-8.
pub(super) const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";
const UTF16_MARK: u16 = 0xfeff;
/// The code units that are looked at to tell UTF-16 from other data.
const UTF16_SAMPLE: usize = 2048;

/// The most bytes that so many compressed bytes of a mesh are believed to hold.
pub(crate) fn max_unpacked_len(packed: usize) -> u64 {
    FREE_EXPANSION + MAX_RATIO * packed as u64
}

/// Refuses data that grows more than a mesh does, with the end of a sentence that says so.
pub(crate) fn check_expansion(packed: usize, unpacked: u64) -> Result<(), String> {
    if unpacked <= max_unpacked_len(packed) {
        return Ok(());
    }
    Err(format!("grows more than {MAX_RATIO} times, like a decompression bomb; if it is a mesh, store it uncompressed"))
}

/// The content of a gzip file. Any other file is its own content.
pub(super) fn gunzip(input: &Input) -> Result<Bytes<'static>> {
    let packed: &[u8] = input.bytes();
    if !packed.starts_with(GZIP_SIGNATURE) {
        return Ok(input.bytes().clone());
    }
    let mut decoder = MultiGzDecoder::new(packed);
    let mut plain = input.context().storage().scratch();
    let mut buffer = vec![0; GUNZIP_BUFFER];
    let mut total = 0;
    loop {
        let read = decoder.read(&mut buffer);
        let used = packed.len() - decoder.get_ref().len();
        let fault = |cause: String| input.error_at_byte(used, format!("the gzip data {cause}"));
        let len = read.map_err(|cause| fault(format!("is cut or damaged: {cause}")))?;
        if len == 0 {
            return plain.finish().map_err(|cause| scratch_error(input, cause));
        }
        total += len as u64;
        check_expansion(used, total).map_err(fault)?;
        check_unpacked_memory(input, total)?;
        plain.write_all(&buffer[..len]).map_err(|cause| scratch_error(input, cause))?;
    }
}

/// Drops a byte-order mark, and turns UTF-16 into UTF-8.
pub(super) fn decode_unicode(input: &Input) -> Result<Bytes<'static>> {
    let bytes = input.bytes();
    let (pairs, _) = bytes.as_chunks::<2>();
    for decode in [u16::from_le_bytes, u16::from_be_bytes] {
        let units = pairs.iter().map(|&pair| decode(pair));
        if is_utf16(units.clone()) {
            // Nearly every unit becomes one byte.
            check_unpacked_memory(input, pairs.len() as u64)?;
            return to_utf8(input, units).map_err(|cause| io_error(input.path(), cause));
        }
    }
    let start = if bytes.starts_with(UTF8_MARK) { UTF8_MARK.len() } else { 0 };
    Ok(bytes.slice(start..bytes.len()).unwrap_or_else(|| bytes.clone()))
}

/// Mesh text is mostly ASCII and has no control codes, which tells it from binary data even without a mark.
fn is_utf16(units: impl Iterator<Item = u16>) -> bool {
    let mut ascii = 0;
    let mut others = 0;
    for unit in units.take(UTF16_SAMPLE) {
        match u8::try_from(unit) {
            // Text may hold tabs, line ends and DOS's end-of-file mark.
            Ok(b'\t'..=b'\r' | 0x1a | b' '..=b'~') => ascii += 1,
            Ok(..b' ') => return false,
            _ => others += 1,
        }
    }
    ascii > others
}

fn to_utf8(input: &Input, units: impl Iterator<Item = u16>) -> io::Result<Bytes<'static>> {
    let mut text = input.context().storage().scratch();
    let mut encoded = [0; 4];
    for character in char::decode_utf16(units.skip_while(|&unit| unit == UTF16_MARK)) {
        let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
        text.write_all(character.encode_utf8(&mut encoded).as_bytes())?;
    }
    text.finish()
}

/// Holds unpacked bytes to the memory limit, where those of a file on the disk would have gone to a temporary file.
fn check_unpacked_memory(input: &Input, len: u64) -> Result<()> {
    if let Some(limit) = input.options().memory_limit
        && len > limit.max(SMALL_FILE as u64)
        && !input.context().storage().is_disk()
    {
        return Err(input.error(format!("the bytes unpack to more than the memory limit of {limit}; raise the limit")));
    }
    Ok(())
}

/// A failure to keep unpacked bytes. For a file on the disk, it is the temporary folder that is full.
fn scratch_error(input: &Input, cause: io::Error) -> Error {
    if input.context().storage().is_disk() {
        io_error(&std::env::temp_dir(), cause)
    } else {
        io_error(input.path(), cause)
    }
}
