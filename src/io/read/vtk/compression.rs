//! Unpacks the compressed blocks of an XML file's arrays.

use std::io::Read;

use flate2::{Decompress, FlushDecompress, Status};

/// A block is unpacked so many bytes at a time, where its method allows that.
const BUFFER: usize = 1 << 18;
/// This is enough for the dictionary of xz's strongest preset.
const XZ_MEMORY_KIB: u32 = 96 << 10;

/// A method of compression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Compressor {
    Zlib,
    Lz4,
    Lzma,
}

impl Compressor {
    /// More bytes than any byte of its data can unpack to.
    pub(super) fn max_ratio(self) -> usize {
        match self {
            Self::Zlib => 1032,
            Self::Lz4 => 255,
            Self::Lzma => 8192,
        }
    }
}

/// Says that a block is not valid, or not of the size that its header gave.
pub(super) struct Damaged;

/// Unpacks one block after another, with the same memory.
pub(super) struct Unpacker {
    compressor: Compressor,
    /// It is made for the first block that needs it.
    zlib: Option<Decompress>,
    buffer: Vec<u8>,
}

/// Hands over unpacked bytes, and stops at the first beyond the expected number.
struct Output<'a> {
    take: &'a mut dyn FnMut(&[u8]),
    bytes_left: usize,
}

impl Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Damaged> {
        self.bytes_left = self.bytes_left.checked_sub(bytes.len()).ok_or(Damaged)?;
        (self.take)(bytes);
        Ok(())
    }
}

impl Unpacker {
    pub(super) fn new(compressor: Compressor) -> Self {
        Self { compressor, zlib: None, buffer: Vec::new() }
    }

    /// Unpacks a block that must have `len` bytes, and gives them to `take` in pieces of any length.
    pub(super) fn unpack(&mut self, packed: &[u8], len: usize, take: &mut dyn FnMut(&[u8])) -> Result<(), Damaged> {
        let max_buffer = match self.compressor {
            Compressor::Zlib | Compressor::Lzma => BUFFER,
            // An LZ4 block unpacks only as a whole.
            Compressor::Lz4 => packed.len() * self.compressor.max_ratio(),
        };
        self.buffer.resize(len.min(max_buffer), 0);
        let mut output = Output { take, bytes_left: len };
        match self.compressor {
            Compressor::Zlib => self.unpack_zlib(packed, &mut output)?,
            Compressor::Lz4 => self.unpack_lz4(packed, &mut output)?,
            Compressor::Lzma => self.unpack_xz(packed, &mut output)?,
        }
        if output.bytes_left == 0 { Ok(()) } else { Err(Damaged) }
    }

    fn unpack_zlib(&mut self, packed: &[u8], output: &mut Output<'_>) -> Result<(), Damaged> {
        // libdeflate takes a quarter less time, but unpacks a block only as a whole.
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        if output.bytes_left == self.buffer.len() {
            let mut zlib = libdeflater::Decompressor::new();
            let len = zlib.zlib_decompress(packed, &mut self.buffer).map_err(|_| Damaged)?;
            return output.write(&self.buffer[..len]);
        }
        let has_zlib_header = true;
        let zlib = self.zlib.get_or_insert_with(|| Decompress::new(has_zlib_header));
        zlib.reset(has_zlib_header);
        loop {
            let read_before = zlib.total_in();
            let written_before = zlib.total_out();
            let unread = &packed[read_before as usize..];
            let status = zlib.decompress(unread, &mut self.buffer, FlushDecompress::None).map_err(|_| Damaged)?;
            let written = (zlib.total_out() - written_before) as usize;
            output.write(&self.buffer[..written])?;
            if status == Status::StreamEnd {
                return Ok(());
            }
            let is_stuck = written == 0 && zlib.total_in() == read_before;
            if is_stuck {
                return Err(Damaged);
            }
        }
    }

    fn unpack_lz4(&mut self, packed: &[u8], output: &mut Output<'_>) -> Result<(), Damaged> {
        let len = lz4_flex::block::decompress_into(packed, &mut self.buffer).map_err(|_| Damaged)?;
        output.write(&self.buffer[..len])
    }

    fn unpack_xz(&mut self, packed: &[u8], output: &mut Output<'_>) -> Result<(), Damaged> {
        let mut reader = lzma_rust2::XzReader::new_mem_limit(packed, false, XZ_MEMORY_KIB);
        loop {
            let len = reader.read(&mut self.buffer).map_err(|_| Damaged)?;
            if len == 0 {
                return Ok(());
            }
            output.write(&self.buffer[..len])?;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::{BUFFER, Compressor, Unpacker};

    fn unpacked(packed: &[u8], len: usize) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        Unpacker::new(Compressor::Zlib).unpack(packed, len, &mut |piece| bytes.extend_from_slice(piece)).ok()?;
        Some(bytes)
    }

    #[test]
    fn zlib_blocks_are_checked_alike_whether_or_not_they_fit_the_buffer() {
        for len in [1, 1000, BUFFER, BUFFER + 1000] {
            let bytes: Vec<u8> = (0..len).map(|position| (position % 251) as u8).collect();
            let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
            encoder.write_all(&bytes).unwrap();
            let mut packed = encoder.finish().unwrap();
            let checksum_end = packed.len() - 1;
            assert_eq!(unpacked(&packed, len).as_ref(), Some(&bytes));
            assert_eq!(unpacked(&packed, len - 1), None);
            assert_eq!(unpacked(&packed, len + 1), None);
            assert_eq!(unpacked(&packed[..checksum_end], len), None);

            packed.extend([0; 5]);
            assert_eq!(unpacked(&packed, len), Some(bytes));
            packed[checksum_end] ^= 1;
            assert_eq!(unpacked(&packed, len), None);
        }
    }
}
