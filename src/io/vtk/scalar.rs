//! The types of number in VTK arrays, and their conversion to those of a mesh.

use bytemuck::Pod;

use crate::io::binary::{ByteOrder, Number};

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

    pub(super) fn width(self) -> usize {
        [1, 1, 2, 2, 4, 4, 8, 8, 4, 8][self as usize]
    }

    pub(super) fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }

    /// Converts as many values as both slices have; the error is the position of one that does not fit.
    pub(super) fn convert<T: Value>(self, bytes: &[u8], order: ByteOrder, values: &mut [T]) -> Result<(), usize> {
        fn each<S: Number, T>(
            (bytes, order, values): (&[u8], ByteOrder, &mut [T]),
            convert: impl Fn(S) -> Option<T>,
        ) -> Result<(), usize> {
            for (index, (value, stored)) in values.iter_mut().zip(bytes.chunks_exact(size_of::<S>())).enumerate() {
                *value = convert(S::decode(stored, order)).ok_or(index)?;
            }
            Ok(())
        }
        let job = (bytes, order, values);
        match self {
            Self::I8 => each(job, |stored: i8| T::from_int(stored.into())),
            Self::U8 => each(job, |stored: u8| T::from_int(stored.into())),
            Self::I16 => each(job, |stored: i16| T::from_int(stored.into())),
            Self::U16 => each(job, |stored: u16| T::from_int(stored.into())),
            Self::I32 => each(job, |stored: i32| T::from_int(stored.into())),
            Self::U32 => each(job, |stored: u32| T::from_int(stored.into())),
            Self::I64 | Self::U64 => each(job, T::from_int),
            Self::F32 => each(job, |stored: f32| T::from_float(stored.into())),
            Self::F64 => each(job, T::from_float),
        }
    }
}

/// A type in which a mesh keeps numbers. Conversions give `None` for a number that it cannot hold.
pub(super) trait Value: Pod + Send + Sync {
    fn from_int(value: i64) -> Option<Self>;
    fn from_float(value: f64) -> Option<Self>;
}

macro_rules! values {
    ($($int:ty),*; $($float:ty),*) => {
        $(impl Value for $int {
            #[inline(always)]
            fn from_int(value: i64) -> Option<Self> {
                value.try_into().ok()
            }

            #[inline(always)]
            fn from_float(value: f64) -> Option<Self> {
                Self::from_int(Some(value as i64).filter(|&whole| whole as f64 == value)?)
            }
        })*
        $(impl Value for $float {
            #[inline(always)]
            fn from_int(value: i64) -> Option<Self> {
                Some(value as Self)
            }

            #[inline(always)]
            fn from_float(value: f64) -> Option<Self> {
                Some(value as Self)
            }
        })*
    };
}

values!(u8, u32, i64; f32, f64);
