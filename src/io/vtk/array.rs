//! An array that has been found in a file, and is decoded only if the mesh needs it.

use std::ops::Range;

use super::payload::Payload;
use super::scalar::{Scalar, Value};
use crate::error::{Error, Result};
use crate::io::binary::ByteOrder;
use crate::io::input::Input;
use crate::io::text::{Scanner, fill_in_parallel, quoted};
use crate::io::unpack::check_expansion;
use crate::mesh::{Bytes, Column, FloatType, Indices, IntType, Points};

pub(super) enum Data {
    /// Parts of the file, each with its number of words.
    Text(Vec<(Range<usize>, usize)>),
    Binary(Payload),
}

pub(super) struct Array {
    pub(super) input: Input,
    /// For messages.
    pub(super) name: String,
    /// Where the file declares it.
    pub(super) declared_at: usize,
    pub(super) scalar: Scalar,
    pub(super) components: usize,
    pub(super) data: Data,
}

impl Array {
    /// The number of values, in all components.
    pub(super) fn len(&self) -> usize {
        match &self.data {
            Data::Text(parts) => parts.iter().map(|(_, words)| words).sum(),
            Data::Binary(payload) => payload.len / self.scalar.width(),
        }
    }

    /// Checks that the array has `len` values; `purpose` is such as "8 points".
    pub(super) fn expect_len(&self, len: usize, purpose: &str) -> Result<()> {
        if self.len() == len {
            return Ok(());
        }
        Err(self.error(format!("has {} values, but {len} are needed for {purpose}", self.len())))
    }

    /// The memory that the array takes in a mesh, at `width` bytes for a decoded value.
    pub(super) fn memory(&self, width: u64) -> u64 {
        if self.in_place().is_some() { 0 } else { (self.len() as u64).saturating_mul(width) }
    }

    /// The bytes, if the file has them as this machine would.
    fn in_place(&self) -> Option<Bytes<'static>> {
        let Data::Binary(payload) = &self.data else { return None };
        let native = payload.order == ByteOrder::NATIVE || self.scalar.width() == 1;
        Some(payload.in_place().filter(|_| native)?.0)
    }

    pub(super) fn points(&self) -> Result<Points<'static>> {
        if self.components == 2 {
            return Ok(self.decode::<f64>()?.as_chunks::<2>().0.to_vec().into());
        }
        let stored = if self.scalar == Scalar::F32 { FloatType::F32 } else { FloatType::F64 };
        let bytes = match self.in_place().filter(|_| self.scalar.is_float()) {
            Some(bytes) => bytes,
            None if stored == FloatType::F32 => Bytes::owned(self.decode::<f32>()?),
            None => Bytes::owned(self.decode::<f64>()?),
        };
        Ok(Points::from_bytes(bytes, stored))
    }

    /// The integers in place, or else decoded as `T`.
    pub(super) fn indices<T: Value>(&self) -> Result<Indices<'static>>
    where
        Indices<'static>: From<Vec<T>>,
    {
        let stored = match self.scalar {
            Scalar::U8 => Some(IntType::U8),
            Scalar::I32 => Some(IntType::I32),
            Scalar::U32 => Some(IntType::U32),
            Scalar::I64 | Scalar::U64 => Some(IntType::I64),
            _ => None,
        };
        match self.in_place().zip(stored) {
            Some((bytes, stored)) => Ok(Indices::from_bytes(bytes, stored)),
            None => self.decode::<T>().map(Indices::from),
        }
    }

    /// Integers of any size and sign, in the least memory.
    pub(super) fn column(&self) -> Result<Column<'static>> {
        match self.in_place() {
            Some(_) => self.indices::<i64>().map(Column::of),
            None if self.scalar == Scalar::U8 => self.indices::<u8>().map(Column::of),
            None => Ok(Column::compact(&self.decode()?)),
        }
    }

    pub(super) fn decode<T: Value>(&self) -> Result<Vec<T>> {
        if let Data::Binary(payload) = &self.data {
            check_expansion(self.input.bytes().len(), payload.len as u64).map_err(|cause| self.error(cause))?;
        }
        self.input.check_memory((self.len() as u64).saturating_mul(size_of::<T>() as u64))?;
        let mut values = self.input.allocate(self.len())?;
        match &self.data {
            Data::Text(parts) => {
                let tasks = parts.iter().map(|(range, words)| (self.input.text().part(range.clone()), *words));
                fill_in_parallel(&mut values, tasks, |text, values| self.parse(text, values))?;
            }
            Data::Binary(payload) => {
                let tasks = payload.parts().map(|part| (part.clone(), part.len() / self.scalar.width()));
                fill_in_parallel(&mut values, tasks, |part, values| self.unpack(payload, part, values))?;
            }
        }
        Ok(values)
    }

    fn parse<T: Value>(&self, mut text: Scanner<'_>, values: &mut [T]) -> Result<()> {
        let what = format!("a value of the array {}", quoted(self.name.as_bytes()));
        for value in values {
            let before = text;
            let parsed = match self.scalar.is_float() {
                true => T::from_float(text.float(&what)?),
                false => T::from_int(text.int(&what)?),
            };
            *value = parsed.ok_or_else(|| before.expected(&format!("{what} that is within its range")))?;
        }
        Ok(())
    }

    fn unpack<T: Value>(&self, payload: &Payload, part: Range<usize>, values: &mut [T]) -> Result<()> {
        let width = self.scalar.width();
        let (first, mut filled, mut unfit) = (part.start / width, 0, None);
        // Holds bytes only when a block ends within a number.
        let mut pending = Vec::new();
        let decoded = payload.decode(part, &mut |bytes| {
            let joined = (!pending.is_empty()).then(|| [&pending, bytes].concat());
            let bytes = joined.as_deref().unwrap_or(bytes);
            if let Err(index) = self.scalar.convert(bytes, payload.order, &mut values[filled..]) {
                unfit.get_or_insert(first + filled + index);
            }
            filled += bytes.len() / width;
            pending = bytes[bytes.len() / width * width..].to_vec();
        });
        decoded.map_err(|cause| self.error(cause))?;
        unfit.map_or(Ok(()), |index| {
            let name = quoted(self.name.as_bytes());
            Err(self.error_at(index, format!("value {index} of the array {name} is negative or too large")))
        })
    }

    /// A fault of the whole array; `cause` ends a sentence about it.
    pub(super) fn error(&self, cause: impl AsRef<str>) -> Error {
        let cause = format!("the array {} {}", quoted(self.name.as_bytes()), cause.as_ref());
        match &self.data {
            Data::Text(_) => self.input.error_in_line(self.declared_at, cause),
            Data::Binary(_) => self.error_at(0, cause),
        }
    }

    /// A fault at the line or byte of a value, or where the array is declared if it is encoded.
    pub(super) fn error_at(&self, mut index: usize, cause: impl AsRef<str>) -> Error {
        match &self.data {
            Data::Binary(payload) => {
                if let Some((_, offset)) = payload.in_place() {
                    return self.input.error_at_byte(offset + index * self.scalar.width(), cause);
                }
            }
            Data::Text(parts) => {
                for (range, words) in parts {
                    if index < *words {
                        let mut text = self.input.text().part(range.clone());
                        text.records(index + 1, 1);
                        return text.error(cause);
                    }
                    index -= words;
                }
            }
        }
        self.input.error_in_line(self.declared_at, cause)
    }
}
