//! Stored bytes, raw or in base64, of which any range can be read alone. Errors end a sentence about the array.

use std::ops::Range;

use crate::mesh::Bytes;

pub(super) const CUT: &str = "ends early: the file is cut, or a size or offset is wrong";

/// Base64 turns each group of so many bytes into so many letters.
const GROUP_BYTES: usize = 3;
const GROUP_LETTERS: usize = 4;

/// Bytes as they are stored, up to the end of an array or beyond.
pub(super) enum Stream {
    Raw {
        bytes: Bytes<'static>,
        /// Where the bytes are in the file.
        offset: usize,
    },
    Base64 {
        text: Bytes<'static>,
        /// The number of decoded bytes that come before the stream.
        skipped: usize,
    },
}

impl Stream {
    pub(super) fn base64(text: Bytes<'static>) -> Self {
        Self::Base64 { text, skipped: 0 }
    }

    /// The most bytes that there can be.
    pub(super) fn capacity(&self) -> usize {
        match self {
            Self::Raw { bytes, .. } => bytes.len(),
            Self::Base64 { text, skipped } => (text.len() / GROUP_LETTERS * GROUP_BYTES).saturating_sub(*skipped),
        }
    }

    /// A range of the bytes. Base64 is decoded into `buffer`.
    pub(super) fn get<'a>(&'a self, range: Range<usize>, buffer: &'a mut Vec<u8>) -> Result<&'a [u8], String> {
        if range.end > self.capacity() {
            return Err(CUT.into());
        }
        match self {
            Self::Raw { bytes, .. } => Ok(&bytes[range]),
            Self::Base64 { text, skipped } => {
                // The whole groups that cover the range are decoded.
                let start = range.start + skipped;
                let end = range.end + skipped;
                let letters = &text[start / GROUP_BYTES * GROUP_LETTERS..letters_for(end)];
                buffer.clear();
                base64_simd::STANDARD
                    .decode_append(letters, buffer)
                    .map_err(|_| "is not valid base64, or is shorter than its header says")?;
                let within_group = start % GROUP_BYTES;
                buffer.get(within_group..within_group + range.len()).ok_or_else(|| CUT.into())
            }
        }
    }

    /// What follows a header of `len` bytes that has been read.
    pub(super) fn after_header(self, len: usize) -> Result<Self, String> {
        let rest = |bytes: &Bytes<'static>, start| bytes.slice(start..bytes.len()).ok_or(CUT);
        match self {
            Self::Raw { bytes, offset } => Ok(Self::Raw { bytes: rest(&bytes, len)?, offset: offset + len }),
            Self::Base64 { text, .. } => {
                // Some writers encode the header with the data, and others apart, which pads it.
                let header_letters = letters_for(len);
                if text[..header_letters].ends_with(b"=") {
                    Ok(Self::base64(rest(&text, header_letters)?))
                } else {
                    Ok(Self::Base64 { text, skipped: len })
                }
            }
        }
    }
}

/// The letters of base64 that so many bytes take.
fn letters_for(bytes: usize) -> usize {
    bytes.div_ceil(GROUP_BYTES) * GROUP_LETTERS
}
