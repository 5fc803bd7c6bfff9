//! The types of number in VTK arrays, and their conversion to those of a mesh.

use bytemuck::Pod;

use crate::io::read::tools::binary::{ByteOrder, Number};
use crate::mesh::with_widest_simd;

/// The type in which a file stores the values of an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

impl Scalar {
    /// The type with this name in either format, in any letter case.
    pub(super) fn named(name: &[u8]) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        Some(match name.strip_prefix(b"vtktype").unwrap_or(&name) {
            b"int8" | b"char" | b"signed_char" => Self::I8,
            b"uint8" | b"unsigned_char" => Self::U8,
            b"int16" | b"short" => Self::I16,
            b"uint16" | b"unsigned_short" => Self::U16,
            b"int32" | b"int" | b"vtkidtype" => Self::I32,
            b"uint32" | b"unsigned_int" => Self::U32,
            b"int64" | b"long" => Self::I64,
            b"uint64" | b"unsigned_long" => Self::U64,
            b"float32" | b"float" => Self::F32,
            b"float64" | b"double" => Self::F64,
            _ => return None,
        })
    }

    /// The bytes of one value.
    pub(super) fn width(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    pub(super) fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }

    /// Converts as many values as both slices have; the error is the position of one that does not fit.
    pub(super) fn convert<T: Value>(self, bytes: &[u8], order: ByteOrder, values: &mut [T]) -> Result<(), usize> {
        match self {
            Self::I8 => convert_each(bytes, order, values, |stored: i8| T::from_int(stored.into())),
            Self::U8 => convert_each(bytes, order, values, |stored: u8| T::from_int(stored.into())),
            Self::I16 => convert_each(bytes, order, values, |stored: i16| T::from_int(stored.into())),
            Self::U16 => convert_each(bytes, order, values, |stored: u16| T::from_int(stored.into())),
            Self::I32 => convert_each(bytes, order, values, |stored: i32| T::from_int(stored.into())),
            Self::U32 => convert_each(bytes, order, values, |stored: u32| T::from_int(stored.into())),
            Self::I64 | Self::U64 => convert_each(bytes, order, values, T::from_int),
            Self::F32 => convert_each(bytes, order, values, |stored: f32| T::from_float(stored.into())),
            Self::F64 => convert_each(bytes, order, values, T::from_float),
        }
    }
}

/// [`Scalar::convert`] for values that are stored as `S`.
fn convert_each<S: Number, T: Value>(
    bytes: &[u8],
    order: ByteOrder,
    values: &mut [T],
    convert: impl Fn(S) -> Option<T>,
) -> Result<(), usize> {
    let stored_values = || bytes.chunks_exact(size_of::<S>());
    // With no early exit, the loop vectorises.
    let all_fit = with_widest_simd(|| {
        let mut all_fit = true;
        for (value, stored) in values.iter_mut().zip(stored_values()) {
            let converted = convert(S::decode(stored, order));
            all_fit &= converted.is_some();
            *value = converted.unwrap_or(T::zeroed());
        }
        all_fit
    });
    if all_fit {
        return Ok(());
    }
    Err(stored_values().take_while(|stored| convert(S::decode(stored, order)).is_some()).count())
}

/// A type in which a mesh keeps numbers. Conversions give `None` for a number that it cannot hold.
pub(super) trait Value: Pod + Send + Sync {
    fn from_int(value: i64) -> Option<Self>;
    fn from_float(value: f64) -> Option<Self>;
}

macro_rules! integer_values {
    ($($integer:ty),*) => {$(
        impl Value for $integer {
            #[inline(always)]
            fn from_int(value: i64) -> Option<Self> {
                value.try_into().ok()
            }

            #[inline(always)]
            fn from_float(value: f64) -> Option<Self> {
                let whole = value as i64;
                if whole as f64 == value { Self::from_int(whole) } else { None }
            }
        }
    )*};
}

macro_rules! float_values {
    ($($float:ty),*) => {$(
        impl Value for $float {
            #[inline(always)]
            fn from_int(value: i64) -> Option<Self> {
                Some(value as Self)
            }

            #[inline(always)]
            fn from_float(value: f64) -> Option<Self> {
                Some(value as Self)
            }
        }
    )*};
}

integer_values!(u8, u32, i64);
float_values!(f32, f64);
