//! Splits a deck into keywords, with their parameters and data lines.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr, memrchr2};

use crate::error::Result;
use crate::io::read::tools::includes::{Include, Span};
use crate::io::read::tools::lines::without_mark;
use crate::io::read::tools::text::Scanner;
use crate::io::read::tools::words::{
    before_byte, decode_name, is_blank, not_finite, parse_float, parse_int, quoted, starts_with_letter,
};

/// What a comment line starts with.
pub(super) const COMMENT: &[u8] = b"**";

/// A line that starts with one star, and the data lines up to the next such line.
pub(super) struct Keyword<'a> {
    /// Its name in capitals, without blanks.
    pub(super) name: String,
    /// Its line, with those that continue it.
    pub(super) line: Scanner<'a>,
    /// The offsets of these lines in their file, with the indent and the last line end.
    extent: Range<usize>,
    /// Its data lines and comments, from each file that holds some.
    pub(super) data: Vec<Scanner<'a>>,
}

impl<'a> Keyword<'a> {
    /// Takes the next keyword line, without its data. Searching for stars passes quickly over data lines.
    fn next(text: &mut Scanner<'a>) -> Option<Self> {
        loop {
            let rest = text.rest();
            let star = memchr(b'*', rest)?;
            let line_start = memrchr2(b'\n', b'\r', &rest[..star]).map_or(0, |line_end| line_end + 1);
            let starts_line = without_mark(&rest[line_start..star]).trim_ascii().is_empty();
            let extent_start = text.offset() + line_start;
            text.advance(star);
            let first = text.line()?;
            if !starts_line || first.rest().starts_with(COMMENT) {
                continue;
            }
            // A comma continues the line. Writers also leave one before data lines, but those start with a number.
            let mut last = first;
            while ends_with_comma(last.rest()) && starts_with_letter(text.rest().trim_ascii_start()) {
                last = text.filled_line()?;
            }
            let line = text.part(first.offset()..last.end());
            let name = normalised(before_byte(&line.rest()[1..], b','));
            return Some(Self { name, line, extent: extent_start..text.offset(), data: Vec::new() });
        }
    }

    /// The value of a parameter, whose `name` is in capitals. It is empty if the parameter has no value.
    pub(super) fn parameter(&self, name: &str) -> Option<Cow<'a, str>> {
        let mut in_quotes = false;
        let separates = move |&byte: &u8| {
            in_quotes ^= byte == b'"';
            byte == b',' && !in_quotes
        };
        for parameter in self.line.rest().split(separates).skip(1) {
            let key = before_byte(parameter, b'=');
            if normalised(key) == name {
                let value = parameter.get(key.len() + 1..).unwrap_or_default();
                return Some(unquoted(value));
            }
        }
        None
    }

    pub(super) fn has_parameter(&self, name: &str) -> bool {
        self.parameter(name).is_some()
    }

    /// The value of a parameter that must have one.
    pub(super) fn required(&self, name: &str) -> Result<Cow<'a, str>> {
        let value = self.parameter(name).filter(|value| !value.is_empty());
        value.ok_or_else(|| self.line.error(format!("*{} needs the parameter {name}", self.name)))
    }

    pub(super) fn data_lines(&self) -> impl Iterator<Item = Scanner<'a>> {
        self.data.iter().flat_map(|&text| data_lines(text))
    }

    /// The bytes of its own line and of its data.
    pub(super) fn text_len(&self) -> usize {
        let data_len: usize = self.data.iter().map(|text| text.rest().len()).sum();
        self.line.rest().len() + data_len
    }
}

/// A name in capitals and without blanks.
fn normalised(word: &[u8]) -> String {
    word.iter().filter(|&&byte| !is_blank(byte)).map(|byte| char::from(byte.to_ascii_uppercase())).collect()
}

/// All keywords of a deck. Data lines run on from one file into the next.
pub(super) fn split(spans: &[Span]) -> Vec<Keyword<'_>> {
    let mut keywords: Vec<Keyword<'_>> = Vec::new();
    for span in spans {
        let mut text = span.text();
        loop {
            let data_start = text.offset();
            let next = Keyword::next(&mut text);
            let data_end = next.as_ref().map_or(text.end(), |keyword| keyword.extent.start);
            if data_start < data_end
                && let Some(owner) = keywords.last_mut()
            {
                owner.data.push(text.part(data_start..data_end));
            }
            let Some(keyword) = next else { break };
            keywords.push(keyword);
        }
    }
    keywords
}

/// Finds each `*INCLUDE`, and the nodes or elements whose data lines are in another file.
pub(super) fn find_includes(mut text: Scanner<'_>) -> Result<Vec<Include>> {
    let mut includes = Vec::new();
    while let Some(keyword) = Keyword::next(&mut text) {
        let Range { start, end } = keyword.extent;
        let replaces = match keyword.name.as_str() {
            "INCLUDE" => start..end,
            "NODE" | "ELEMENT" if keyword.has_parameter("INPUT") => end..end,
            _ => continue,
        };
        includes.push(Include { line: start, replaces, name: keyword.required("INPUT")?.into() });
    }
    Ok(includes)
}

/// The lines that are neither blank nor comments.
pub(super) fn data_lines(mut text: Scanner<'_>) -> impl Iterator<Item = Scanner<'_>> {
    let filled_lines = std::iter::from_fn(move || text.filled_line());
    filled_lines.filter(|line| !without_mark(line.rest()).starts_with(COMMENT))
}

pub(super) fn ends_with_comma(line: &[u8]) -> bool {
    line.trim_ascii_end().ends_with(b",")
}

/// The fields between the commas of a line, trimmed.
#[inline]
pub(super) fn fields<'a>(line: &Scanner<'a>) -> impl Iterator<Item = &'a [u8]> + use<'a> {
    line.rest().split(|&byte| byte == b',').map(<[u8]>::trim_ascii)
}

/// A name without its blanks and quotes.
pub(super) fn unquoted(value: &[u8]) -> Cow<'_, str> {
    match value.trim_ascii() {
        [b'"', name @ .., b'"'] | name => decode_name(name),
    }
}

/// A field of a line as an integer.
#[inline]
pub(super) fn int(line: &Scanner<'_>, field: &[u8], what: &str) -> Result<i64> {
    parse_int(field).ok_or_else(|| line.error(format!("expected {what}, found {}", quoted(field))))
}

/// The first `N` of some fields of a line as finite numbers; blank and missing ones are 0.
#[inline]
pub(super) fn reals<'a, const N: usize>(
    line: &Scanner<'_>,
    fields: impl Iterator<Item = &'a [u8]>,
) -> Result<[f64; N]> {
    let mut values = [0.0; N];
    for (value, field) in values.iter_mut().zip(fields) {
        if field.is_empty() {
            continue;
        }
        *value = match parse_float(field) {
            Some(number) if number.is_finite() => number,
            Some(number) => return Err(line.error(not_finite(number))),
            None => return Err(line.error(format!("expected a coordinate, found {}", quoted(field)))),
        };
    }
    Ok(values)
}
