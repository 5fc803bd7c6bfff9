//! Finds where the values after a legacy keyword start and end.

use crate::error::Result;
use crate::io::binary::{ByteOrder, Cursor};
use crate::io::text::{Scanner, decode_name, parse_int, quoted};
use crate::io::vtk::array::{Array, Data};
use crate::io::vtk::dataset::{CellList, Types};
use crate::io::vtk::payload::Payload;
use crate::io::vtk::scalar::Scalar;

pub(super) struct Values<'a> {
    pub(super) text: Scanner<'a>,
    pub(super) binary: bool,
}

impl<'a> Values<'a> {
    pub(super) fn type_name(&mut self) -> Result<&'a [u8]> {
        self.text.word().ok_or_else(|| self.text.expected("a data type"))
    }

    /// The type and number of components after the name of SCALARS, up to the end of the table's name.
    pub(super) fn scalars_header(&mut self) -> Result<(&'a [u8], usize)> {
        let kind = self.type_name()?;
        let on_this_line = { self.text }.line().and_then(|mut line| line.word());
        let components = if on_this_line.and_then(parse_int).is_some() { self.text.size("a count")? } else { 1 };
        if self.text.accept("LOOKUP_TABLE") {
            self.text.word();
        }
        Ok((kind, components))
    }

    /// An array whose type is the next word.
    pub(super) fn typed(&mut self, name: &str, tuples: usize, components: usize) -> Result<Array> {
        let kind = self.type_name()?;
        self.numbers(name, kind, tuples, components)
    }

    pub(super) fn numbers(&mut self, name: &str, kind: &[u8], tuples: usize, components: usize) -> Result<Array> {
        let (input, declared_at) = (self.text.input(), self.text.offset());
        let unknown = || self.text.error(format!("expected a type of number, found {}", quoted(kind)));
        let mut scalar = Scalar::named(kind).ok_or_else(unknown)?;
        let count = tuples.saturating_mul(components);
        let data = if self.binary {
            let mut cursor = self.binary_data();
            let start = cursor.offset();
            // A `long` has 4 bytes in files from Windows, and only what follows the array tells.
            let ends_line = |width| matches!(cursor.rest().get(count.saturating_mul(width)..), Some([] | [b'\n', ..]));
            if kind.to_ascii_lowercase().ends_with(b"long") && !ends_line(8) && ends_line(4) {
                scalar = if scalar == Scalar::I64 { Scalar::I32 } else { Scalar::U32 };
            }
            cursor.take(count, scalar.width(), &quoted(name.as_bytes()))?;
            self.text.seek(cursor.offset());
            let bytes = input.bytes().slice(start..cursor.offset()).ok_or_else(|| cursor.error("the file is cut"))?;
            Data::Binary(Payload::raw(bytes, start, ByteOrder::Big))
        } else {
            Data::Text(self.text.records(count, 1))
        };
        let array = Array { input: input.clone(), name: name.into(), declared_at, scalar, components, data };
        if array.len() < count {
            return Err(array
                .error(format!("should have {count} values, but the file ends after {}: it may be cut", array.len())));
        }
        self.skip_metadata(components);
        Ok(array)
    }

    /// Passes over an array that does not hold plain numbers, and gives its strings; `None` for any other.
    pub(super) fn other(
        &mut self,
        name: &str,
        kind: &[u8],
        tuples: usize,
        components: usize,
    ) -> Result<Option<Vec<String>>> {
        let count = tuples.saturating_mul(components);
        let mut strings = Vec::new();
        match kind.to_ascii_lowercase().as_slice() {
            b"bit" => {
                let stored = if self.binary { count.div_ceil(8) } else { count };
                self.numbers(name, b"char", stored, 1)?;
            }
            b"string" | b"utf8_string" if self.binary => {
                let mut cursor = self.binary_data();
                for _ in 0..count {
                    strings.push(decode_name(prefixed_string(&mut cursor)?).into());
                }
                self.text.seek(cursor.offset());
            }
            b"string" | b"utf8_string" | b"variant" => {
                self.text.line();
                for _ in 0..count {
                    let line = self.text.line().ok_or_else(|| self.text.expected("a string"))?;
                    strings.push(unescape(line.rest().trim_ascii()));
                }
            }
            _ => return Ok(None),
        }
        self.skip_metadata(components);
        Ok(Some(strings))
    }

    /// Cells that all have the type `code`, in the layout of version 5.1 or of those before.
    pub(super) fn cell_list(&mut self, name: &str, code: u8) -> Result<CellList> {
        let (first, size) = (self.text.size("the number of cells")?, self.text.size("the size of the cell list")?);
        let types = Types::All(code);
        if !self.text.accept("OFFSETS") {
            return Ok(CellList {
                len: first,
                types,
                offsets: None,
                connectivity: self.numbers(name, b"int", size, 1)?,
            });
        }
        let offsets = Some(self.typed("OFFSETS", first, 1)?);
        self.text.expect("CONNECTIVITY")?;
        Ok(CellList {
            len: first.saturating_sub(1),
            types,
            offsets,
            connectivity: self.typed("CONNECTIVITY", size, 1)?,
        })
    }

    fn skip_metadata(&mut self, components: usize) {
        if self.text.accept("METADATA") {
            self.metadata(components);
        }
    }

    /// Passes over a METADATA block. An empty line ends it, unless that stands for a component with no name.
    pub(super) fn metadata(&mut self, components: usize) {
        self.text.line();
        while let Some(mut line) = self.text.line() {
            if line.is_done() {
                break;
            }
            if line.accept("COMPONENT_NAMES") {
                (0..components).map_while(|_| self.text.line()).for_each(drop);
            }
        }
    }

    /// Binary data starts on the next line.
    fn binary_data(&mut self) -> Cursor<'a> {
        self.text.line();
        self.text.input().binary(ByteOrder::Big).at(self.text.offset())
    }
}

/// A string after its length, whose top two bits say whether it has 8, 4, 2 or 1 bytes.
fn prefixed_string<'a>(cursor: &mut Cursor<'a>) -> Result<&'a [u8]> {
    let first = cursor.read::<u8>("a string")?;
    let more = cursor.take((8 >> (first >> 6)) - 1, 1, "a string")?;
    let len = more.iter().fold(u64::from(first & 0x3f), |len, &byte| len << 8 | u64::from(byte));
    cursor.take(len.try_into().unwrap_or(usize::MAX), 1, "a string")
}

/// Decodes `%20` and the like.
fn unescape(mut text: &[u8]) -> String {
    let mut bytes = Vec::new();
    while let Some((&first, rest)) = text.split_first() {
        let digits = rest.get(..2).filter(|_| first == b'%').and_then(|digits| str::from_utf8(digits).ok());
        let escaped = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(escaped.unwrap_or(first));
        text = &rest[if escaped.is_some() { 2 } else { 0 }..];
    }
    decode_name(&bytes).into()
}
