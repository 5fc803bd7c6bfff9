//! The binary data of an array: raw or base64, whole or in compressed blocks. Any part can be decoded alone.

use std::io::Read;
use std::ops::Range;

use flate2::{Decompress, FlushDecompress, Status};

use super::scalar::Scalar;
use crate::io::binary::ByteOrder;
use crate::mesh::Bytes;

/// Decoded bytes in one parallel task; a multiple of every number's width.
const TASK: usize = 1 << 18;
/// Enough for the dictionary of xz's strongest preset.
const XZ_MEMORY_KIB: u32 = 96 << 10;

const CUT: &str = "ends early: the file is cut, or a size or offset is wrong";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Compressor {
    Zlib,
    Lz4,
    Lzma,
}

impl Compressor {
    /// More bytes than any byte of its data can unpack to.
    fn max_ratio(self) -> usize {
        match self {
            Self::Zlib => 1032,
            Self::Lz4 => 255,
            Self::Lzma => 8192,
        }
    }
}

/// How an XML file lays out the binary data of all its arrays.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) order: ByteOrder,
    /// The type of the sizes before the data.
    pub(super) header: Scalar,
    pub(super) compressor: Option<Compressor>,
}

/// Bytes as they are stored, up to the end of the array or beyond.
pub(super) enum Stream {
    /// With their offset in the file.
    Raw(Bytes<'static>, usize),
    /// With the number of decoded bytes that come before the stream.
    Base64(Bytes<'static>, usize),
}

impl Stream {
    /// The most bytes that there can be.
    fn capacity(&self) -> usize {
        match self {
            Self::Raw(bytes, _) => bytes.len(),
            Self::Base64(text, skip) => (text.len() / 4 * 3).saturating_sub(*skip),
        }
    }

    fn get<'a>(&'a self, range: Range<usize>, buffer: &'a mut Vec<u8>) -> Result<&'a [u8], String> {
        if range.end > self.capacity() {
            return Err(CUT.into());
        }
        match self {
            Self::Raw(bytes, _) => Ok(&bytes[range]),
            Self::Base64(text, skip) => {
                let (start, end) = (range.start + skip, range.end + skip);
                buffer.clear();
                base64_simd::STANDARD
                    .decode_append(&text[start / 3 * 4..end.div_ceil(3) * 4], buffer)
                    .map_err(|_| "is not valid base64, or is shorter than its header says")?;
                buffer.get(start % 3..start % 3 + range.len()).ok_or_else(|| CUT.into())
            }
        }
    }

    /// The first `count` sizes.
    fn sizes(&self, count: usize, layout: Layout) -> Result<Vec<usize>, String> {
        let mut buffer = Vec::new();
        let bytes = self.get(0..count.saturating_mul(layout.header.width()), &mut buffer)?;
        let mut sizes = vec![0_i64; count];
        layout.header.convert(bytes, layout.order, &mut sizes).map_err(|_| CUT)?;
        sizes.into_iter().map(|size| size.try_into().map_err(|_| CUT.into())).collect()
    }

    /// What follows a header that has been read. Writers encode it with the data, or apart and padded.
    fn after_header(self, len: usize) -> Result<Self, String> {
        let rest = |bytes: &Bytes<'static>, start| bytes.slice(start..bytes.len()).ok_or(CUT);
        let encoded = len.div_ceil(3) * 4;
        Ok(match self {
            Self::Raw(bytes, offset) => Self::Raw(rest(&bytes, len)?, offset + len),
            Self::Base64(text, _) if text[..encoded].ends_with(b"=") => Self::Base64(rest(&text, encoded)?, 0),
            Self::Base64(text, _) => Self::Base64(text, len),
        })
    }
}

struct Blocks {
    compressor: Compressor,
    /// The decoded size of each block but the last.
    size: usize,
    /// Where each block starts in the stream, then where the last one ends.
    bounds: Vec<usize>,
}

pub(super) struct Payload {
    stream: Stream,
    blocks: Option<Blocks>,
    /// The number of decoded bytes.
    pub(super) len: usize,
    pub(super) order: ByteOrder,
}

impl Payload {
    /// Bytes at an offset in the file.
    pub(super) fn raw(bytes: Bytes<'static>, offset: usize, order: ByteOrder) -> Self {
        Self { len: bytes.len(), stream: Stream::Raw(bytes, offset), blocks: None, order }
    }

    /// Reads the sizes that come before the data in an XML file. Errors end a sentence about the array.
    pub(super) fn with_header(stream: Stream, layout: Layout) -> Result<Self, String> {
        let first = stream.sizes(1, layout)?[0];
        let (header, len, blocks) = match layout.compressor {
            None => (1, first, None),
            Some(compressor) => {
                let sizes = stream.sizes(first.saturating_add(3), layout)?;
                let (size, last) = (sizes[1], if sizes[2] == 0 { sizes[1] } else { sizes[2] });
                if first > 1 && (last > size || size == 0) {
                    return Err(format!("has blocks of {size} bytes and a last block of {last}"));
                }
                let len = first.checked_sub(1).map_or(0, |full| full.saturating_mul(size).saturating_add(last));
                let mut bounds = vec![0_usize];
                sizes[3..].iter().for_each(|&size| bounds.push(bounds[bounds.len() - 1].saturating_add(size)));
                (sizes.len(), len, Some(Blocks { compressor, size: size.max(last).max(1), bounds }))
            }
        };
        let stream = stream.after_header(header * layout.header.width())?;
        let stored = blocks.as_ref().map_or(len, |blocks| blocks.bounds[first]);
        if stored > stream.capacity() {
            return Err(format!(
                "claims {stored} bytes, but only {} follow: the file is cut or wrong",
                stream.capacity()
            ));
        }
        if layout.compressor.is_some_and(|compressor| len > stored.saturating_mul(compressor.max_ratio())) {
            return Err(format!("claims {len} bytes, more than its {stored} compressed bytes can hold"));
        }
        Ok(Self { stream, blocks, len, order: layout.order })
    }

    /// The bytes and their offset, if they are in the file as they are.
    pub(super) fn in_place(&self) -> Option<(Bytes<'static>, usize)> {
        match (&self.stream, &self.blocks) {
            (Stream::Raw(bytes, offset), None) => Some((bytes.slice(0..self.len)?, *offset)),
            _ => None,
        }
    }

    /// Ranges of decoded bytes that hold whole blocks and whole numbers.
    pub(super) fn parts(&self) -> impl Iterator<Item = Range<usize>> {
        let unit = self.blocks.as_ref().map_or(TASK, |blocks| blocks.size);
        let unit = if unit.is_multiple_of(8) { unit } else { unit.saturating_mul(8) };
        let step = unit * (TASK / unit).max(1);
        (0..self.len).step_by(step).map(move |start| start..self.len.min(start.saturating_add(step)))
    }

    /// Decodes one of the [`parts`](Self::parts), and hands it over in pieces of any length.
    pub(super) fn decode(&self, part: Range<usize>, take: &mut dyn FnMut(&[u8])) -> Result<(), String> {
        let mut buffer = Vec::new();
        let Some(Blocks { compressor, size, bounds }) = &self.blocks else {
            return self.stream.get(part, &mut buffer).map(take);
        };
        let (mut zlib, mut plain) = (Decompress::new(true), Vec::new());
        for block in part.start / size..part.end.div_ceil(*size) {
            let packed = self.stream.get(bounds[block]..bounds[block + 1], &mut buffer)?;
            let len = (*size).min(self.len - block * size);
            let mut left = len;
            // Stops at the first byte beyond the size that the header gave.
            let mut counted = |bytes: &[u8]| {
                left = left.checked_sub(bytes.len())?;
                take(bytes);
                Some(())
            };
            // An LZ4 block unpacks only as a whole.
            let most = if *compressor == Compressor::Lz4 { packed.len() * compressor.max_ratio() } else { TASK };
            plain.resize(len.min(most), 0);
            let done = match compressor {
                Compressor::Zlib => inflate(&mut zlib, packed, &mut plain, &mut counted),
                Compressor::Lzma => unxz(packed, &mut plain, &mut counted),
                Compressor::Lz4 => {
                    lz4_flex::block::decompress_into(packed, &mut plain).ok().and_then(|len| counted(&plain[..len]))
                }
            };
            if done.is_none() || left > 0 {
                return Err(format!("is damaged: its compressed block {block} does not unpack to {len} bytes"));
            }
        }
        Ok(())
    }
}

type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> Option<()>;

fn inflate(zlib: &mut Decompress, packed: &[u8], plain: &mut [u8], take: Sink<'_>) -> Option<()> {
    zlib.reset(true);
    loop {
        let (read, written) = (zlib.total_in(), zlib.total_out());
        let status = zlib.decompress(&packed[read as usize..], plain, FlushDecompress::None).ok()?;
        take(&plain[..(zlib.total_out() - written) as usize])?;
        if status == Status::StreamEnd {
            return Some(());
        }
        if (read, written) == (zlib.total_in(), zlib.total_out()) {
            return None;
        }
    }
}

fn unxz(packed: &[u8], plain: &mut [u8], take: Sink<'_>) -> Option<()> {
    let mut reader = lzma_rust2::XzReader::new_mem_limit(packed, false, XZ_MEMORY_KIB);
    loop {
        match reader.read(plain).ok()? {
            0 => return Some(()),
            len => take(&plain[..len])?,
        }
    }
}
