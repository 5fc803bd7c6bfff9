//! Finds where the values after a legacy keyword start and end.

use crate::error::Result;
use crate::io::read::tools::binary::{ByteOrder, Cursor};
use crate::io::read::tools::text::Scanner;
use crate::io::read::tools::words::{decode_name, parse_int, quoted};
use crate::io::read::vtk::array::{Array, Data};
use crate::io::read::vtk::payload::Payload;
use crate::io::read::vtk::scalar::Scalar;
use crate::io::read::vtk::unstructured::CellNodes;

/// A position in a file whose keywords are text, and whose values may be binary.
pub(super) struct Values<'a> {
    pub(super) text: Scanner<'a>,
    pub(super) is_binary: bool,
}

/// What a keyword says of the array that follows it.
#[derive(Clone, Copy)]
pub(super) struct ArrayHeader<'a> {
    pub(super) name: &'a str,
    pub(super) type_name: &'a [u8],
    pub(super) tuples: usize,
    pub(super) components: usize,
}

impl ArrayHeader<'_> {
    fn value_count(&self) -> usize {
        self.tuples.saturating_mul(self.components)
    }
}

impl<'a> Values<'a> {
    pub(super) fn type_name(&mut self) -> Result<&'a [u8]> {
        self.text.word().ok_or_else(|| self.text.expected("a data type"))
    }

    /// Reads what may follow the type of `SCALARS`, and gives the number of components.
    pub(super) fn rest_of_scalars_header(&mut self) -> Result<usize> {
        let mut ahead = self.text;
        let next_on_this_line = ahead.line().and_then(|line| line.peek_word());
        let gives_components = next_on_this_line.and_then(parse_int).is_some();
        let components = if gives_components { self.text.size("a count")? } else { 1 };
        if self.text.accept("LOOKUP_TABLE") {
            let _table_name = self.text.word();
        }
        Ok(components)
    }

    /// An array whose type is the next word.
    pub(super) fn typed_numbers(&mut self, name: &str, tuples: usize, components: usize) -> Result<Array> {
        let type_name = self.type_name()?;
        self.numbers(ArrayHeader { name, type_name, tuples, components })
    }

    /// An array whose type the format fixes as `int`.
    pub(super) fn ints(&mut self, name: &str, count: usize) -> Result<Array> {
        self.numbers(ArrayHeader { name, type_name: b"int", tuples: count, components: 1 })
    }

    /// Passes over an array of numbers, and gives its place.
    pub(super) fn numbers(&mut self, header: ArrayHeader<'_>) -> Result<Array> {
        let declared_at = self.text.offset();
        let unknown = || self.text.error(format!("expected a type of number, found {}", quoted(header.type_name)));
        let mut scalar = Scalar::named(header.type_name).ok_or_else(unknown)?;
        let count = header.value_count();
        let data = if self.is_binary {
            let cursor = self.binary_data();
            if has_narrow_longs(header, cursor.rest()) {
                scalar = if scalar == Scalar::I64 { Scalar::I32 } else { Scalar::U32 };
            }
            Data::Binary(self.take_payload(cursor, header, scalar)?)
        } else {
            Data::Text(self.text.records(count, 1))
        };

        let input = self.text.input().clone();
        let array = Array { input, name: header.name.into(), declared_at, scalar, components: header.components, data };
        if array.len() < count {
            let cause = format!("should have {count} values, but the file ends after {}: it may be cut", array.len());
            return Err(array.error(cause));
        }
        self.skip_any_metadata(header.components);
        Ok(array)
    }

    /// Moves past the binary values that start at the cursor.
    fn take_payload(&mut self, mut cursor: Cursor<'a>, header: ArrayHeader<'_>, scalar: Scalar) -> Result<Payload> {
        let start = cursor.offset();
        cursor.take(header.value_count(), scalar.width(), &quoted(header.name))?;
        self.text.seek(cursor.offset());
        let file = self.text.input().bytes();
        let bytes = file.slice(start..cursor.offset()).ok_or_else(|| cursor.error("the file is cut"))?;
        Ok(Payload::raw(bytes, start, ByteOrder::Big))
    }

    /// Passes over an array that does not hold plain numbers, and gives its strings; `None` for any other array.
    pub(super) fn strings_or_bits(&mut self, header: ArrayHeader<'_>) -> Result<Option<Vec<String>>> {
        let count = header.value_count();
        let mut strings = Vec::new();
        match header.type_name.to_ascii_lowercase().as_slice() {
            b"bit" => {
                let stored = if self.is_binary { count.div_ceil(8) } else { count };
                self.numbers(ArrayHeader { name: header.name, type_name: b"char", tuples: stored, components: 1 })?;
            }
            b"string" | b"utf8_string" if self.is_binary => {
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
        self.skip_any_metadata(header.components);
        Ok(Some(strings))
    }

    /// The nodes of a list of cells, in the layout of version 5.1 or of those before.
    pub(super) fn cell_nodes(&mut self, keyword: &str) -> Result<CellNodes> {
        let count = self.text.size("the number of cells")?;
        let size = self.text.size("the size of the cell list")?;
        if !self.text.accept("OFFSETS") {
            return Ok(CellNodes { len: count, offsets: None, connectivity: self.ints(keyword, size)? });
        }
        // Version 5.1 counts the offsets, which start with a 0.
        let offsets = self.typed_numbers("OFFSETS", count, 1)?;
        self.text.expect("CONNECTIVITY")?;
        let connectivity = self.typed_numbers("CONNECTIVITY", size, 1)?;
        Ok(CellNodes { len: count.saturating_sub(1), offsets: Some(offsets), connectivity })
    }

    fn skip_any_metadata(&mut self, components: usize) {
        if self.text.accept("METADATA") {
            self.skip_metadata(components);
        }
    }

    /// Passes over a `METADATA` block. An empty line ends it, unless that stands for a component with no name.
    pub(super) fn skip_metadata(&mut self, components: usize) {
        self.text.line();
        while let Some(mut line) = self.text.line() {
            if line.is_done() {
                break;
            }
            if line.accept("COMPONENT_NAMES") {
                for _ in 0..components {
                    if self.text.line().is_none() {
                        break;
                    }
                }
            }
        }
    }

    /// Binary data starts on the next line.
    fn binary_data(&mut self) -> Cursor<'a> {
        self.text.line();
        self.text.input().binary(ByteOrder::Big).at(self.text.offset())
    }
}

/// A `long` has 4 bytes in files from Windows, and only the line end after the array's `data` tells.
fn has_narrow_longs(header: ArrayHeader<'_>, data: &[u8]) -> bool {
    let ends_line = |width: usize| {
        let after_array = data.get(header.value_count().saturating_mul(width)..);
        matches!(after_array, Some([] | [b'\n', ..]))
    };
    header.type_name.to_ascii_lowercase().ends_with(b"long") && !ends_line(8) && ends_line(4)
}

/// A string after its length, whose top two bits say how many bytes the length has.
fn prefixed_string<'a>(cursor: &mut Cursor<'a>) -> Result<&'a [u8]> {
    let first = cursor.read::<u8>("a string")?;
    let length_bytes = match first >> 6 {
        0b11 => 1,
        0b10 => 2,
        0b01 => 4,
        _ => 8,
    };
    let mut len = u64::from(first & 0b0011_1111);
    for &byte in cursor.take(length_bytes - 1, 1, "a string")? {
        len = len << 8 | u64::from(byte);
    }
    cursor.take(len.try_into().unwrap_or(usize::MAX), 1, "a string")
}

/// Decodes `%20` and the like.
fn unescape(mut text: &[u8]) -> String {
    let mut bytes = Vec::new();
    while let Some((&first, rest)) = text.split_first() {
        text = rest;
        if first == b'%'
            && let Some((digits, after)) = rest.split_at_checked(2)
            && let Ok(digits) = str::from_utf8(digits)
            && let Ok(escaped) = u8::from_str_radix(digits, 16)
        {
            bytes.push(escaped);
            text = after;
        } else {
            bytes.push(first);
        }
    }
    decode_name(&bytes).into()
}
