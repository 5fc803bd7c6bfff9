//! An array that has been found in a file, and is decoded only if the mesh needs it.

use std::ops::Range;

use super::payload::Payload;
use super::scalar::{Scalar, Value};
use crate::error::{Error, Result};
use crate::io::read::tools::binary::ByteOrder;
use crate::io::read::tools::input::Input;
use crate::io::read::tools::parallel::fill_in_parallel;
use crate::io::read::tools::text::{Records, Scanner};
use crate::io::read::tools::unpack::check_expansion;
use crate::io::read::tools::words::quoted;
use crate::mesh::{Bytes, Column, FloatType, Indices, IntType, Points};

/// Where the values of an array are.
pub(super) enum Data {
    /// They are the words in some parts of the file.
    Text(Vec<Records>),
    Binary(Payload),
}

/// The type and the place of some numbers in a file.
pub(super) struct Array {
    pub(super) input: Input,
    /// What messages call it.
    pub(super) name: String,
    /// The offset at which the file declares it.
    pub(super) declared_at: usize,
    pub(super) scalar: Scalar,
    pub(super) components: usize,
    pub(super) data: Data,
}

impl Array {
    /// The number of values, in all components.
    pub(super) fn len(&self) -> usize {
        match &self.data {
            Data::Text(parts) => parts.iter().map(|part| part.count).sum(),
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

    /// Checks that the array holds the coordinates of so many points.
    pub(super) fn expect_points(&self, count: usize) -> Result<()> {
        if !(2..=3).contains(&self.components) {
            return Err(self.error(format!("has {} components, but points have 3", self.components)));
        }
        self.expect_len(count.saturating_mul(self.components), &format!("{count} points"))
    }

    /// The memory that the array takes in a mesh, at `width` bytes for a decoded value.
    pub(super) fn memory(&self, width: u64) -> u64 {
        if self.in_place().is_some() { 0 } else { (self.len() as u64).saturating_mul(width) }
    }

    /// The memory that the array takes as the points of a mesh.
    pub(super) fn point_memory(&self) -> u64 {
        self.memory(self.scalar.width() as u64)
    }

    /// The bytes, if the file has them as this machine would.
    fn in_place(&self) -> Option<Bytes<'static>> {
        let Data::Binary(payload) = &self.data else { return None };
        let is_native = payload.order == ByteOrder::NATIVE || self.scalar.width() == 1;
        if is_native { payload.plain_bytes() } else { None }
    }

    /// The coordinates in place, or else decoded. The array has passed [`expect_points`](Self::expect_points).
    pub(super) fn points(&self) -> Result<Points<'static>> {
        if self.components == 2 {
            let coordinates = self.decode::<f64>()?;
            let (points, _) = coordinates.as_chunks::<2>();
            return Ok(points.to_vec().into());
        }
        Ok(match (self.scalar, self.in_place()) {
            (Scalar::F32, Some(bytes)) => Points::from_bytes(bytes, FloatType::F32),
            (Scalar::F64, Some(bytes)) => Points::from_bytes(bytes, FloatType::F64),
            (Scalar::F32, None) => Points::from_bytes(Bytes::owned(self.decode::<f32>()?), FloatType::F32),
            _ => Points::from_bytes(Bytes::owned(self.decode::<f64>()?), FloatType::F64),
        })
    }

    /// The integers in place, or else decoded as `T`.
    pub(super) fn indices<T: Value>(&self) -> Result<Indices<'static>>
    where
        Indices<'static>: From<Vec<T>>,
    {
        let usable_as = match self.scalar {
            Scalar::U8 => Some(IntType::U8),
            Scalar::I32 => Some(IntType::I32),
            Scalar::U32 => Some(IntType::U32),
            Scalar::I64 | Scalar::U64 => Some(IntType::I64),
            Scalar::I8 | Scalar::I16 | Scalar::U16 | Scalar::F32 | Scalar::F64 => None,
        };
        if let Some(int_type) = usable_as
            && let Some(bytes) = self.in_place()
        {
            return Ok(Indices::from_bytes(bytes, int_type));
        }
        self.decode::<T>().map(Indices::from)
    }

    /// Integers of any size and sign, in the least memory.
    pub(super) fn column(&self) -> Result<Column<'static>> {
        if self.in_place().is_some() {
            self.indices::<i64>().map(Column::of)
        } else if self.scalar == Scalar::U8 {
            self.indices::<u8>().map(Column::of)
        } else {
            Ok(Column::compact(&self.decode()?))
        }
    }

    /// All values as `T`, decoded in parallel.
    pub(super) fn decode<T: Value>(&self) -> Result<Vec<T>> {
        if let Data::Binary(payload) = &self.data {
            check_expansion(self.input.bytes().len(), payload.len as u64).map_err(|cause| self.error(cause))?;
        }
        self.input.check_memory((self.len() as u64).saturating_mul(size_of::<T>() as u64))?;
        let mut values = self.input.allocate(self.len())?;
        match &self.data {
            Data::Text(parts) => {
                let tasks = parts.iter().map(|part| (self.text_of(part), part.count));
                fill_in_parallel(&mut values, tasks, |text, values| self.parse(text, values))?;
            }
            Data::Binary(payload) => {
                let tasks = payload.parts().map(|part| (part.clone(), part.len() / self.scalar.width()));
                fill_in_parallel(&mut values, tasks, |part, values| self.unpack(payload, part, values))?;
            }
        }
        Ok(values)
    }

    fn text_of(&self, part: &Records) -> Scanner<'_> {
        self.input.text().part(part.range.clone())
    }

    /// Fills `values` from text.
    fn parse<T: Value>(&self, mut text: Scanner<'_>, values: &mut [T]) -> Result<()> {
        let what = format!("a value of the array {}", quoted(&self.name));
        let is_float = self.scalar.is_float();
        for value in values {
            let before = text;
            let parsed = if is_float { T::from_float(text.float(&what)?) } else { T::from_int(text.int(&what)?) };
            *value = parsed.ok_or_else(|| before.expected(&format!("{what} that is within its range")))?;
        }
        Ok(())
    }

    /// Fills `values` from one of the payload's parts.
    fn unpack<T: Value>(&self, payload: &Payload, part: Range<usize>, values: &mut [T]) -> Result<()> {
        let width = self.scalar.width();
        let first = part.start / width;
        let mut filled = 0;
        let mut first_unfit = None;
        // A block may end within a number, whose first bytes then wait here for the rest.
        let mut left_over = Vec::new();
        let mut convert = |bytes: &[u8]| {
            let joined;
            let bytes = if left_over.is_empty() {
                bytes
            } else {
                joined = [&left_over, bytes].concat();
                &joined
            };
            if let Err(position) = self.scalar.convert(bytes, payload.order, &mut values[filled..]) {
                first_unfit.get_or_insert(first + filled + position);
            }
            let whole_values = bytes.len() / width;
            filled += whole_values;
            left_over = bytes[whole_values * width..].to_vec();
        };
        payload.decode(part, &mut convert).map_err(|cause| self.error(cause))?;

        if let Some(index) = first_unfit {
            let cause = format!("value {index} of the array {} is negative or too large", quoted(&self.name));
            return Err(self.error_at(index, cause));
        }
        Ok(())
    }

    /// A fault of the whole array; `cause` ends a sentence about it.
    pub(super) fn error(&self, cause: impl AsRef<str>) -> Error {
        let cause = format!("the array {} {}", quoted(&self.name), cause.as_ref());
        match &self.data {
            Data::Text(_) => self.input.error_in_line(self.declared_at, cause),
            Data::Binary(_) => self.error_at(0, cause),
        }
    }

    /// A fault at the line or byte of a value, or where the array is declared if it is encoded.
    pub(super) fn error_at(&self, mut index: usize, cause: impl AsRef<str>) -> Error {
        match &self.data {
            Data::Binary(payload) => {
                if let Some(offset) = payload.plain_offset() {
                    return self.input.error_at_byte(offset + index * self.scalar.width(), cause);
                }
            }
            Data::Text(parts) => {
                for part in parts {
                    if index < part.count {
                        let mut text = self.text_of(part);
                        text.records(index + 1, 1);
                        return text.error(cause);
                    }
                    index -= part.count;
                }
            }
        }
        self.input.error_in_line(self.declared_at, cause)
    }

    /// A fault at the first coordinate that is not finite, if there is one. `points` came from this array.
    pub(super) fn error_at_bad_point(&self, points: &Points<'_>, cause: &str) -> Option<Error> {
        for node in 0..points.len() {
            if let Some(axis) = points.get(node)?.iter().position(|coordinate| !coordinate.is_finite()) {
                return Some(self.error_at(node * self.components + axis, cause));
            }
        }
        None
    }
}
