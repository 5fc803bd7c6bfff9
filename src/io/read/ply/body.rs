//! The numbers after a PLY header.

use crate::error::{Error, Result};
use crate::io::read::tools::binary::Cursor;
use crate::io::read::tools::text::Scanner;

/// The type in which a number is stored.
#[derive(Clone, Copy)]
pub(super) enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    F32,
    F64,
}

impl Scalar {
    /// Takes the name of a type, in its old or its new spelling.
    pub(super) fn read(line: &mut Scanner<'_>) -> Result<Self> {
        let before = *line;
        let name = line.word().unwrap_or_default().to_ascii_lowercase();
        Ok(match name.as_slice() {
            b"char" | b"int8" => Self::I8,
            b"uchar" | b"uint8" => Self::U8,
            b"short" | b"int16" => Self::I16,
            b"ushort" | b"uint16" => Self::U16,
            b"int" | b"int32" => Self::I32,
            b"uint" | b"uint32" => Self::U32,
            b"int64" | b"uint64" => Self::I64,
            b"float" | b"float32" => Self::F32,
            b"double" | b"float64" => Self::F64,
            _ => return Err(before.expected("a type such as float")),
        })
    }
}

/// A position among the rows of the tables.
#[derive(Clone, Copy)]
pub(super) enum Body<'a> {
    Text(Scanner<'a>),
    Binary(Cursor<'a>),
}

impl Body<'_> {
    #[inline]
    pub(super) fn number(&mut self, stored: Scalar, what: &str) -> Result<f64> {
        Ok(match (self, stored) {
            // The value is that of the binary form, however many digits the text has.
            (Self::Text(text), Scalar::F32) => (text.float(what)? as f32).into(),
            (Self::Text(text), _) => text.float(what)?,
            (Self::Binary(data), Scalar::I8) => data.read::<i8>(what)?.into(),
            (Self::Binary(data), Scalar::U8) => data.read::<u8>(what)?.into(),
            (Self::Binary(data), Scalar::I16) => data.read::<i16>(what)?.into(),
            (Self::Binary(data), Scalar::U16) => data.read::<u16>(what)?.into(),
            (Self::Binary(data), Scalar::I32) => data.read::<i32>(what)?.into(),
            (Self::Binary(data), Scalar::U32) => data.read::<u32>(what)?.into(),
            (Self::Binary(data), Scalar::I64) => data.read::<i64>(what)? as f64,
            (Self::Binary(data), Scalar::F32) => data.read::<f32>(what)?.into(),
            (Self::Binary(data), Scalar::F64) => data.read::<f64>(what)?,
        })
    }

    /// A number that is whole and not negative, whatever its type.
    #[inline]
    pub(super) fn whole_number(&mut self, stored: Scalar, what: &str) -> Result<i64> {
        let value = self.number(stored, what)?;
        let whole = value as i64;
        if whole < 0 || whole as f64 != value {
            return Err(self.error(format!("expected {what}, found {value}")));
        }
        Ok(whole)
    }

    /// Whether anything but padding is left.
    pub(super) fn has_more(&mut self) -> bool {
        match self {
            Self::Text(text) => !text.is_done(),
            Self::Binary(data) => data.rest().iter().any(|&byte| byte != 0 && !byte.is_ascii_whitespace()),
        }
    }

    /// A fault at the current line or byte.
    pub(super) fn error(&self, cause: impl AsRef<str>) -> Error {
        match self {
            Self::Text(text) => text.error(cause),
            Self::Binary(data) => data.error(cause),
        }
    }
}
