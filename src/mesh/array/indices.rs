//! Arrays of integers.

use std::ops::Range;

use fearless_simd::{Level, dispatch};

use super::Bytes;
use crate::mesh::ElementType;

/// From this length on, a vectorised check of a whole range is worth trying before a search for its first stray value.
const LONG_RANGE: usize = 32;

/// Compiles a plain loop for each instruction set, and runs the widest that the processor has.
#[inline(always)]
pub(crate) fn with_widest_simd<T>(work: impl FnOnce() -> T) -> T {
    dispatch!(Level::new(), _ => work())
}

/// The lowest and the highest of some node numbers.
#[cfg(feature = "gpu")]
pub(crate) fn extremes(numbers: &[u32]) -> [u32; 2] {
    // Each of the two passes vectorises, which one pass for both does not.
    let low = with_widest_simd(|| numbers.iter().copied().fold(u32::MAX, u32::min));
    let high = with_widest_simd(|| numbers.iter().copied().fold(0, u32::max));
    [low, high]
}

/// How an integer is stored, in the machine's byte order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum IntType {
    U8,
    I32,
    U32,
    /// This also stands for u64. Values from 2⁶³ on then read as negative, and are rejected as such.
    I64,
}

impl IntType {
    /// The number of bytes in one integer.
    pub(crate) const fn width(self) -> usize {
        match self {
            Self::U8 => 1,
            Self::I32 | Self::U32 => 4,
            Self::I64 => 8,
        }
    }
}

/// Integers such as node numbers or element ids. Made with `into()` from a slice (not copied) or a
/// `Vec` of `u8`, `i32`, `u32`, `i64`, `u64` or `usize`, flat or in rows such as `[u32; 8]`.
#[derive(Clone, Debug)]
pub struct Indices<'a> {
    bytes: Bytes<'a>,
    stored: IntType,
}

/// Runs `$body` with `$values` bound to an iterator of `i64` over a range of the array.
macro_rules! with_values {
    ($array:expr, $range:expr, $values:ident => $body:expr) => {
        match $array.stored {
            IntType::U8 => with_values!(@as u8, $array, $range, $values => $body),
            IntType::I32 => with_values!(@as i32, $array, $range, $values => $body),
            IntType::U32 => with_values!(@as u32, $array, $range, $values => $body),
            IntType::I64 => with_values!(@as i64, $array, $range, $values => $body),
        }
    };
    (@as $int:ty, $array:expr, $range:expr, $values:ident => $body:expr) => {{
        let stored = &$array.bytes.as_chunks::<{ size_of::<$int>() }>().0[$range];
        #[allow(unused_mut, reason = "only some bodies step through the values themselves")]
        let mut $values = stored.iter().map(|bytes| i64::from(<$int>::from_ne_bytes(*bytes)));
        $body
    }};
}

impl<'a> Indices<'a> {
    pub(crate) fn from_bytes(bytes: Bytes<'a>, stored: IntType) -> Self {
        Self { bytes, stored }
    }

    pub(crate) fn len(&self) -> usize {
        self.bytes.len() / self.stored.width()
    }

    pub(crate) fn get(&self, index: usize) -> i64 {
        with_values!(self, index..=index, values => values.next().unwrap_or_default())
    }

    /// A part of the array, or `None` if the range leaves it.
    pub(crate) fn slice(&self, range: Range<usize>) -> Option<Self> {
        let start = range.start.checked_mul(self.stored.width())?;
        let end = range.end.checked_mul(self.stored.width())?;
        Some(Self::from_bytes(self.bytes.slice(start..end)?, self.stored))
    }

    /// A copy that borrows nothing.
    pub(in crate::mesh) fn copied(&self) -> Indices<'static> {
        Indices::from_bytes(Bytes::owned(self.bytes.to_vec()), self.stored)
    }

    /// The stored bytes of a range of values, or none if the range leaves the array.
    pub(crate) fn bytes_of(&self, range: Range<usize>) -> &[u8] {
        let width = self.stored.width();
        self.bytes.get(range.start * width..range.end * width).unwrap_or_default()
    }

    /// The bytes of each value in a range, if the values have 32 bits, with or without a sign.
    pub(in crate::mesh) fn words(&self, range: Range<usize>) -> Option<&[[u8; 4]]> {
        match self.stored {
            IntType::I32 | IntType::U32 => Some(&self.bytes.as_chunks().0[range]),
            IntType::U8 | IntType::I64 => None,
        }
    }

    /// Appends a range of node numbers, which must be known to fit 32 bits.
    pub(crate) fn append_nodes(&self, range: Range<usize>, nodes: &mut Vec<u32>) {
        with_values!(self, range, values => with_widest_simd(|| nodes.extend(values.map(|node| node as u32))));
    }

    /// Like [`append_nodes`](Self::append_nodes), but takes only the positions `picked` of each row of `stride` values.
    pub(crate) fn append_picked(&self, range: Range<usize>, stride: usize, picked: &[u8], nodes: &mut Vec<u32>) {
        // Whole rows are appended first, since that vectorises. Then each is rearranged and moved up to close the gaps.
        let mut read = nodes.len();
        let mut write = nodes.len();
        self.append_nodes(range, nodes);
        let mut row = [0; ElementType::MAX_NODES];
        while read < nodes.len() {
            for (node, &position) in row.iter_mut().zip(picked) {
                *node = nodes[read + usize::from(position)];
            }
            nodes[write..write + picked.len()].copy_from_slice(&row[..picked.len()]);
            read += stride;
            write += picked.len();
        }
        nodes.truncate(write);
    }

    /// Whether every value in the range lies in `0..limit`.
    pub(crate) fn all_below(&self, range: Range<usize>, limit: i64) -> bool {
        if let Some(words) = self.words(range.clone()) {
            // Numbers that are not widened go twice as many to a vector. Read without its sign, a negative one is
            // above all others.
            let highest = with_widest_simd(|| words.iter().map(|&word| u32::from_ne_bytes(word)).fold(0, u32::max));
            let is_negative = self.stored == IntType::I32 && highest.cast_signed() < 0;
            return words.is_empty() || (!is_negative && i64::from(highest) < limit);
        }
        // A value is out of range if it is negative or its distance to the last allowed one is. Collecting those
        // sign bits, with no early exit, vectorises on every processor.
        let add_signs = |signs: i64, value: i64| signs | value | (limit - 1).wrapping_sub(value);
        let signs = with_values!(self, range, values => with_widest_simd(|| values.fold(0, add_signs)));
        signs >= 0
    }

    /// How many values from the start of the range go on as `first`, `first + step` and so on.
    pub(crate) fn progression_len(&self, range: Range<usize>, first: i64, step: i64) -> usize {
        // Most long ranges agree throughout.
        if range.len() >= LONG_RANGE && self.is_progression(range.clone(), first, step) {
            return range.len();
        }
        let mut expected = first.wrapping_sub(step);
        let is_next = |value: &i64| {
            expected = expected.wrapping_add(step);
            *value == expected
        };
        with_values!(self, range, values => values.take_while(is_next).count())
    }

    /// Whether all values of the range are `first`, `first + step` and so on. Having no early exit, it vectorises.
    fn is_progression(&self, range: Range<usize>, first: i64, step: i64) -> bool {
        let compare = |(wrong_bits, expected): (i64, i64), value: i64| {
            (wrong_bits | (value ^ expected), expected.wrapping_add(step))
        };
        let (wrong_bits, _) =
            with_values!(self, range, values => with_widest_simd(|| values.fold((0, first), compare)));
        wrong_bits == 0
    }
}

/// Makes slices and vectors of some integer types, flat or in rows, convert to [`Indices`].
macro_rules! indices_from {
    ($($int:ty => $stored:expr),*) => {$(
        impl<'a> From<&'a [$int]> for Indices<'a> {
            fn from(values: &'a [$int]) -> Self {
                Self::from_bytes(Bytes::Borrowed(bytemuck::cast_slice(values)), $stored)
            }
        }

        impl<'a, const N: usize> From<&'a [[$int; N]]> for Indices<'a> {
            fn from(rows: &'a [[$int; N]]) -> Self {
                rows.as_flattened().into()
            }
        }

        impl From<Vec<$int>> for Indices<'_> {
            fn from(values: Vec<$int>) -> Self {
                Self::from_bytes(Bytes::owned(values), $stored)
            }
        }

        impl<const N: usize> From<Vec<[$int; N]>> for Indices<'_> {
            fn from(rows: Vec<[$int; N]>) -> Self {
                rows.into_flattened().into()
            }
        }
    )*};
}

indices_from!(
    u8 => IntType::U8,
    i32 => IntType::I32,
    u32 => IntType::U32,
    i64 => IntType::I64,
    u64 => IntType::I64,
    usize => if usize::BITS == 64 { IntType::I64 } else { IntType::U32 }
);

#[cfg(test)]
mod tests {
    use super::Indices;

    #[test]
    fn a_negative_number_is_below_no_limit() {
        let limit = i64::from(u32::MAX);
        assert!(!Indices::from(&[0, i32::MIN]).all_below(0..2, limit));
        assert!(Indices::from(&[0, 1_u32 << 31]).all_below(0..2, limit));
        assert!(!Indices::from(&[0, u32::MAX]).all_below(0..2, limit));
    }

    #[test]
    fn a_progression_ends_at_its_first_stray_value() {
        for stray in 3..=100 {
            let values: Vec<i64> = (0..100).map(|position| 8 * position + i64::from(position == stray)).collect();
            let values = Indices::from(values);
            assert_eq!(values.progression_len(3..100, 24, 8), stray as usize - 3);
        }
    }
}
