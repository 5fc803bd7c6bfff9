//! Reads numbers of either byte order, never past the end of the file.

use super::input::Input;
use super::words::not_finite;
use crate::error::{Error, Result};

/// Which end of a number is stored first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    pub(crate) const NATIVE: Self = if cfg!(target_endian = "big") { Self::Big } else { Self::Little };
}

/// A number that can be stored in either byte order.
pub(crate) trait Number: Copy {
    /// Decodes exactly `size_of::<Self>()` bytes.
    fn decode(bytes: &[u8], order: ByteOrder) -> Self;
}

macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl Number for $number {
            #[inline(always)]
            fn decode(bytes: &[u8], order: ByteOrder) -> Self {
                let bytes = bytes.try_into().unwrap_or_default();
                match order {
                    ByteOrder::Little => Self::from_le_bytes(bytes),
                    ByteOrder::Big => Self::from_be_bytes(bytes),
                }
            }
        }
    )*};
}

numbers!(u8, i8, u16, i16, u32, i32, u64, i64, f32, f64);

/// A position in a binary file. Copy it to look ahead.
///
/// Where a method takes `what`, such as "the nodes", that names the expected thing in the error.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    input: &'a Input,
    bytes: &'a [u8],
    at: usize,
    order: ByteOrder,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(input: &'a Input, order: ByteOrder) -> Self {
        Self { input, bytes: input.bytes(), at: 0, order }
    }

    /// The cursor at an offset in the file; past the end, every read fails.
    pub(crate) fn at(self, offset: usize) -> Self {
        Self { at: offset.min(self.bytes.len()), ..self }
    }

    /// The position in the file.
    pub(crate) fn offset(&self) -> usize {
        self.at
    }

    /// All that has not been read.
    pub(crate) fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    /// The bytes of `count` items of `width` bytes. Once this succeeds, it is safe to allocate by `count`.
    #[inline]
    pub(crate) fn take(&mut self, count: usize, width: usize, what: &str) -> Result<&'a [u8]> {
        let Some(taken) = self.rest().get(..count.saturating_mul(width)) else {
            return Err(self.too_short(count, width, what));
        };
        self.at += taken.len();
        Ok(taken)
    }

    #[inline]
    pub(crate) fn read<T: Number>(&mut self, what: &str) -> Result<T> {
        let bytes = self.take(1, size_of::<T>(), what)?;
        Ok(T::decode(bytes, self.order))
    }

    /// A finite `f32` or `f64`.
    #[inline]
    pub(crate) fn coordinate<T: Number + Into<f64>>(&mut self) -> Result<f64> {
        let before = *self;
        let value = self.read::<T>("a coordinate")?.into();
        if value.is_finite() { Ok(value) } else { Err(before.error(not_finite(value))) }
    }

    #[inline]
    pub(crate) fn point<T: Number + Into<f64>>(&mut self) -> Result<[f64; 3]> {
        Ok([self.coordinate::<T>()?, self.coordinate::<T>()?, self.coordinate::<T>()?])
    }

    /// A fault at the current byte.
    #[cold]
    pub(crate) fn error(&self, cause: impl AsRef<str>) -> Error {
        self.input.error_at_byte(self.at, cause)
    }

    #[cold]
    fn too_short(&self, count: usize, width: usize, what: &str) -> Error {
        let needed = count as u128 * width as u128;
        let left = self.rest().len();
        self.error(format!("expected {needed} bytes for {what}, but only {left} follow: the file is cut or wrong"))
    }
}
