//! The binary data of an array, whole or in compressed blocks. Errors end a sentence about the array.

use std::ops::Range;

use super::compression::{Compressor, Damaged, Unpacker};
use super::scalar::Scalar;
use super::stream::{CUT, Stream};
use crate::io::read::tools::binary::ByteOrder;
use crate::mesh::Bytes;

/// The decoded bytes in one parallel task.
const BYTES_PER_TASK: usize = 1 << 18;
/// This is a multiple of the width of every number.
const WIDEST_NUMBER: usize = 8;

/// How an XML file lays out the binary data of all its arrays.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) order: ByteOrder,
    /// The type of the sizes before the data.
    pub(super) header: Scalar,
    pub(super) compressor: Option<Compressor>,
}

/// The bytes of an array's values, of which any part can be decoded alone.
pub(super) struct Payload {
    stream: Stream,
    /// It is `None` for data that is not compressed.
    blocks: Option<Blocks>,
    /// The number of decoded bytes.
    pub(super) len: usize,
    pub(super) order: ByteOrder,
}

/// The blocks into which compressed data is cut.
struct Blocks {
    compressor: Compressor,
    /// The decoded size of each block but the last.
    size: usize,
    /// Where each block starts in the stream, and then where the last one ends.
    bounds: Vec<usize>,
}

impl Payload {
    /// Bytes at an offset in the file.
    pub(super) fn raw(bytes: Bytes<'static>, offset: usize, order: ByteOrder) -> Self {
        Self { len: bytes.len(), stream: Stream::Raw { bytes, offset }, blocks: None, order }
    }

    /// Reads the sizes that come before the data in an XML file.
    pub(super) fn with_header(stream: Stream, layout: Layout) -> Result<Self, String> {
        match layout.compressor {
            None => Self::uncompressed(stream, layout),
            Some(compressor) => Self::compressed(stream, layout, compressor),
        }
    }

    /// The header is the number of bytes.
    fn uncompressed(stream: Stream, layout: Layout) -> Result<Self, String> {
        let len = read_sizes(&stream, 1, layout)?[0];
        let stream = stream.after_header(layout.header.width())?;
        check_capacity(&stream, len)?;
        Ok(Self { stream, blocks: None, len, order: layout.order })
    }

    /// The header is the number of blocks, their size, that of the last or 0, and then each one's packed size.
    fn compressed(stream: Stream, layout: Layout, compressor: Compressor) -> Result<Self, String> {
        let block_count = read_sizes(&stream, 1, layout)?[0];
        let header = read_sizes(&stream, block_count.saturating_add(3), layout)?;
        let &[_, size, last_size, ref packed_sizes @ ..] = header.as_slice() else { return Err(CUT.into()) };
        let last_size = if last_size == 0 { size } else { last_size };
        if block_count > 1 && (last_size > size || size == 0) {
            return Err(format!("has blocks of {size} bytes and a last block of {last_size}"));
        }
        let len = if block_count == 0 { 0 } else { (block_count - 1).saturating_mul(size).saturating_add(last_size) };

        let mut packed_len: usize = 0;
        let mut bounds = vec![0];
        for &packed_size in packed_sizes {
            packed_len = packed_len.saturating_add(packed_size);
            bounds.push(packed_len);
        }
        let stream = stream.after_header(header.len() * layout.header.width())?;
        check_capacity(&stream, packed_len)?;
        if len > packed_len.saturating_mul(compressor.max_ratio()) {
            return Err(format!("claims {len} bytes, more than its {packed_len} compressed bytes can hold"));
        }
        // A single block may be longer than the size that the header gives for full ones.
        let blocks = Blocks { compressor, size: size.max(last_size).max(1), bounds };
        Ok(Self { stream, blocks: Some(blocks), len, order: layout.order })
    }

    /// The bytes, if they are in the file as they are.
    pub(super) fn plain_bytes(&self) -> Option<Bytes<'static>> {
        match (&self.stream, &self.blocks) {
            (Stream::Raw { bytes, .. }, None) => bytes.slice(0..self.len),
            _ => None,
        }
    }

    /// Where the [`plain_bytes`](Self::plain_bytes) are in the file.
    pub(super) fn plain_offset(&self) -> Option<usize> {
        match (&self.stream, &self.blocks) {
            (Stream::Raw { offset, .. }, None) => Some(*offset),
            _ => None,
        }
    }

    /// Ranges of decoded bytes, for parallel tasks. Each holds whole blocks and whole numbers.
    pub(super) fn parts(&self) -> impl Iterator<Item = Range<usize>> {
        let block = self.blocks.as_ref().map_or(BYTES_PER_TASK, |blocks| blocks.size);
        let least = if block.is_multiple_of(WIDEST_NUMBER) { block } else { block.saturating_mul(WIDEST_NUMBER) };
        let part_len = least * (BYTES_PER_TASK / least).max(1);
        (0..self.len).step_by(part_len).map(move |start| start..self.len.min(start.saturating_add(part_len)))
    }

    /// Decodes one of the [`parts`](Self::parts), and hands it over in pieces of any length.
    pub(super) fn decode(&self, part: Range<usize>, take: &mut dyn FnMut(&[u8])) -> Result<(), String> {
        let mut buffer = Vec::new();
        let Some(Blocks { compressor, size, bounds }) = &self.blocks else {
            take(self.stream.get(part, &mut buffer)?);
            return Ok(());
        };
        let mut unpacker = Unpacker::new(*compressor);
        for block in part.start / size..part.end.div_ceil(*size) {
            let packed = self.stream.get(bounds[block]..bounds[block + 1], &mut buffer)?;
            let len = usize::min(*size, self.len - block * size);
            if let Err(Damaged) = unpacker.unpack(packed, len, take) {
                return Err(format!("is damaged: its compressed block {block} does not unpack to {len} bytes"));
            }
        }
        Ok(())
    }
}

/// The first `count` numbers of a header.
fn read_sizes(stream: &Stream, count: usize, layout: Layout) -> Result<Vec<usize>, String> {
    let mut buffer = Vec::new();
    // Once the bytes are known to be there, it is safe to allocate by the count.
    let bytes = stream.get(0..count.saturating_mul(layout.header.width()), &mut buffer)?;
    let mut sizes = vec![0_i64; count];
    layout.header.convert(bytes, layout.order, &mut sizes).map_err(|_| CUT)?;
    sizes.into_iter().map(|size| size.try_into().map_err(|_| CUT.into())).collect()
}

fn check_capacity(stream: &Stream, claimed: usize) -> Result<(), String> {
    let capacity = stream.capacity();
    if claimed > capacity {
        return Err(format!("claims {claimed} bytes, but only {capacity} follow: the file is cut or wrong"));
    }
    Ok(())
}
