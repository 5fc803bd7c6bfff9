//! Numeric arrays that are borrowed, owned or mapped from a file, at any alignment.

use std::fmt;
use std::ops::{Deref, Range};
use std::sync::Arc;

use bytemuck::Pod;
use fearless_simd::{Level, dispatch};

/// Compiles a plain loop for each instruction set, and runs the widest that the processor has.
#[inline(always)]
fn widest<T>(work: impl FnOnce() -> T) -> T {
    dispatch!(Level::new(), _ => work())
}

/// Bytes that are cheap to clone and to slice.
#[derive(Clone)]
pub(crate) enum Bytes<'a> {
    Borrowed(&'a [u8]),
    Shared(Arc<dyn AsRef<[u8]> + Send + Sync>, Range<usize>),
}

struct Owned<T>(Vec<T>);

impl<T: Pod> AsRef<[u8]> for Owned<T> {
    fn as_ref(&self) -> &[u8] {
        bytemuck::cast_slice(&self.0)
    }
}

impl Bytes<'_> {
    /// Takes over an owner of bytes, such as a memory map.
    pub(crate) fn shared(owner: impl AsRef<[u8]> + Send + Sync + 'static) -> Self {
        let len = owner.as_ref().len();
        Self::Shared(Arc::new(owner), 0..len)
    }

    pub(crate) fn owned<T: Pod + Send + Sync>(values: Vec<T>) -> Self {
        Self::shared(Owned(values))
    }

    /// A part of the bytes, or `None` if the range leaves them.
    pub(crate) fn slice(&self, range: Range<usize>) -> Option<Self> {
        self.get(range.clone())?;
        Some(match self {
            Self::Borrowed(bytes) => Self::Borrowed(&bytes[range]),
            Self::Shared(owner, within) => {
                Self::Shared(owner.clone(), within.start + range.start..within.start + range.end)
            }
        })
    }
}

impl Deref for Bytes<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Shared(owner, range) => &(**owner).as_ref()[range.clone()],
        }
    }
}

impl fmt::Debug for Bytes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} bytes", self.len())
    }
}

/// How an integer is stored, in the machine's byte order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum IntType {
    U8,
    I32,
    U32,
    /// Also stands for u64: values from 2⁶³ read as negative, and are rejected as such.
    I64,
}

impl IntType {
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
        #[allow(unused_mut)]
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

    pub(crate) fn slice(&self, range: Range<usize>) -> Option<Self> {
        let width = self.stored.width();
        Some(Self::from_bytes(
            self.bytes.slice(range.start.checked_mul(width)?..range.end.checked_mul(width)?)?,
            self.stored,
        ))
    }

    pub(super) fn copied(&self) -> Indices<'static> {
        Indices { bytes: Bytes::owned(self.bytes.to_vec()), stored: self.stored }
    }

    pub(crate) fn bytes_of(&self, range: Range<usize>) -> &[u8] {
        self.bytes.get(range.start * self.stored.width()..range.end * self.stored.width()).unwrap_or_default()
    }

    /// Appends node numbers that are known to fit.
    pub(crate) fn append_nodes(&self, range: Range<usize>, nodes: &mut Vec<u32>) {
        with_values!(self, range, values => widest(|| nodes.extend(values.map(|node| node as u32))));
    }

    /// Like [`append_nodes`](Self::append_nodes), for those at the places `picked` in each row of `stride`.
    pub(crate) fn append_picked(&self, range: Range<usize>, stride: usize, picked: &[u8], nodes: &mut Vec<u32>) {
        let (mut from, mut to) = (nodes.len(), nodes.len());
        self.append_nodes(range, nodes);
        let mut row = [0; super::ElementType::MAX_NODES];
        while from < nodes.len() {
            row.iter_mut().zip(picked).for_each(|(node, &place)| *node = nodes[from + usize::from(place)]);
            nodes[to..to + picked.len()].copy_from_slice(&row[..picked.len()]);
            (from, to) = (from + stride, to + picked.len());
        }
        nodes.truncate(to);
    }

    /// Whether every value in the range lies in `0..limit`.
    pub(crate) fn all_below(&self, range: Range<usize>, limit: i64) -> bool {
        // Collecting sign bits, with no early exit, vectorises on every processor.
        let with_sign = |signs: i64, value: i64| signs | value | (limit - 1).wrapping_sub(value);
        with_values!(self, range, values => widest(|| values.fold(0, with_sign)) >= 0)
    }

    /// How many values from the start of the range go on as `first`, `first + step`, ...
    pub(crate) fn progression_len(&self, range: Range<usize>, first: i64, step: i64) -> usize {
        // Most long ranges agree throughout, and a check with no early exit vectorises.
        let compare = |(wrong, due): (i64, i64), value: i64| (wrong | (value ^ due), due.wrapping_add(step));
        let agrees = || with_values!(self, range.clone(), values => widest(|| values.fold((0, first), compare).0 == 0));
        if range.len() >= 32 && agrees() {
            return range.len();
        }
        let mut expected = first.wrapping_sub(step);
        with_values!(self, range, values => values.take_while(|&value| {
            expected = expected.wrapping_add(step);
            value == expected
        }).count())
    }
}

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
    u8 => IntType::U8, i32 => IntType::I32, u32 => IntType::U32, i64 => IntType::I64, u64 => IntType::I64,
    usize => if usize::BITS == 64 { IntType::I64 } else { IntType::U32 }
);

/// How a coordinate is stored, in the machine's byte order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FloatType {
    F32,
    F64,
}

/// The coordinates of nodes. Made with `into()` from a slice (not copied) or a `Vec` of `[f64; 3]`,
/// `[f32; 3]`, `[f64; 2]` or `[f32; 2]`; for a flat array, pass `flat.as_chunks::<3>().0`.
#[derive(Clone, Debug)]
pub struct Points<'a> {
    bytes: Bytes<'a>,
    stored: FloatType,
    planar: bool,
}

/// The bytes of one node.
pub(crate) trait StoredPoint: Copy + Sync {
    fn position(&self) -> [f64; 3];
}

macro_rules! stored_point {
    ($($float:ty, $stored:expr, $axes:literal);*) => {$(
        impl StoredPoint for [[u8; size_of::<$float>()]; $axes] {
            #[inline(always)]
            fn position(&self) -> [f64; 3] {
                let axis = |axis: usize| self.get(axis).map_or(0.0, |bytes| f64::from(<$float>::from_ne_bytes(*bytes)));
                [axis(0), axis(1), axis(2)]
            }
        }

        impl<'a> From<&'a [[$float; $axes]]> for Points<'a> {
            fn from(points: &'a [[$float; $axes]]) -> Self {
                Self { bytes: Bytes::Borrowed(bytemuck::cast_slice(points)), stored: $stored, planar: $axes == 2 }
            }
        }

        impl From<Vec<[$float; $axes]>> for Points<'_> {
            fn from(points: Vec<[$float; $axes]>) -> Self {
                Self { bytes: Bytes::owned(points), stored: $stored, planar: $axes == 2 }
            }
        }
    )*};
}

stored_point!(f64, FloatType::F64, 3; f32, FloatType::F32, 3; f64, FloatType::F64, 2; f32, FloatType::F32, 2);

/// Runs `$body` with `$nodes` bound to a slice of [`StoredPoint`], so that loops over nodes are
/// compiled once for each way of storing them.
macro_rules! with_points {
    ($points:expr, $nodes:ident => $body:expr) => {{
        use $crate::mesh::{FloatType, StoredPoint as _};
        let (bytes, stored, planar) = $points.raw();
        match (stored, planar) {
            (FloatType::F64, false) => with_points!(@as 8, 3, bytes, $nodes => $body),
            (FloatType::F32, false) => with_points!(@as 4, 3, bytes, $nodes => $body),
            (FloatType::F64, true) => with_points!(@as 8, 2, bytes, $nodes => $body),
            (FloatType::F32, true) => with_points!(@as 4, 2, bytes, $nodes => $body),
        }
    }};
    (@as $width:literal, $axes:literal, $bytes:ident, $nodes:ident => $body:expr) => {{
        let $nodes = $bytes.as_chunks::<$width>().0.as_chunks::<$axes>().0;
        $body
    }};
}
pub(crate) use with_points;

impl<'a> Points<'a> {
    /// Three coordinates for each node.
    pub(crate) fn from_bytes(bytes: Bytes<'a>, stored: FloatType) -> Self {
        Self { bytes, stored, planar: false }
    }

    pub(super) fn copied(&self) -> Points<'static> {
        Points { bytes: Bytes::owned(self.bytes.to_vec()), stored: self.stored, planar: self.planar }
    }

    pub(crate) fn raw(&self) -> (&[u8], FloatType, bool) {
        (&self.bytes, self.stored, self.planar)
    }

    pub(crate) fn len(&self) -> usize {
        let width = if self.stored == FloatType::F64 { 8 } else { 4 };
        self.bytes.len() / (width * if self.planar { 2 } else { 3 })
    }

    pub(crate) fn get(&self, node: usize) -> Option<[f64; 3]> {
        with_points!(self, nodes => nodes.get(node).map(|node| node.position()))
    }
}

/// References to vectors and arrays convert as their slices do.
macro_rules! from_containers {
    ($($target:ident),*) => {$(
        impl<'a, T> From<&'a Vec<T>> for $target<'a> where Self: From<&'a [T]> {
            fn from(values: &'a Vec<T>) -> Self {
                values.as_slice().into()
            }
        }

        impl<'a, T, const N: usize> From<&'a [T; N]> for $target<'a> where Self: From<&'a [T]> {
            fn from(values: &'a [T; N]) -> Self {
                values.as_slice().into()
            }
        }
    )*};
}

from_containers!(Indices, Points);

#[cfg(test)]
mod tests {
    use super::Indices;

    #[test]
    fn a_progression_ends_at_its_first_stray_value() {
        for stray in 3..=100 {
            let values = Indices::from(Vec::from_iter((0..100_i64).map(|at| 8 * at + i64::from(at == stray))));
            assert_eq!(values.progression_len(3..100, 24, 8), stray as usize - 3);
        }
    }
}
