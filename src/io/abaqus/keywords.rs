//! Splits a deck into keywords, with their parameters and data lines.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr, memrchr2};

use crate::error::Result;
use crate::io::includes::{Include, Span};
use crate::io::lines::without_mark;
use crate::io::text::{Scanner, decode_name, is_blank, not_finite, parse_float, parse_int, quoted};

pub(super) struct Keyword<'a> {
    /// In capitals, without blanks.
    pub(super) name: String,
    /// Its line, with those that continue it.
    pub(super) line: Scanner<'a>,
    /// Its data lines and comments, from each file that holds some.
    pub(super) data: Vec<Scanner<'a>>,
}

fn normalised(word: &[u8]) -> String {
    word.iter().filter(|&&byte| !is_blank(byte)).map(|byte| char::from(byte.to_ascii_uppercase())).collect()
}

impl<'a> Keyword<'a> {
    /// Takes the next keyword line, and tells which text it takes.
    fn next(text: &mut Scanner<'a>) -> Option<(Self, Range<usize>)> {
        loop {
            let rest = text.rest();
            let star = memchr(b'*', rest)?;
            let line_start = memrchr2(b'\n', b'\r', &rest[..star]).map_or(0, |end| end + 1);
            let starts_line = without_mark(&rest[line_start..star]).trim_ascii().is_empty();
            let taken_from = text.offset() + line_start;
            text.seek(text.offset() + star);
            let mut last = text.line()?;
            if !starts_line || last.rest().starts_with(b"**") {
                continue;
            }
            let start = last.offset();
            // Writers also leave a comma before data lines, which start with a number.
            while ends_with_comma(last.rest())
                && text.rest().trim_ascii_start().first().is_some_and(u8::is_ascii_alphabetic)
            {
                last = text.filled_line()?;
            }
            let line = text.part(start..last.offset() + last.rest().len());
            let name = normalised(fields(&line.rest()[1..]).next().unwrap_or_default());
            return Some((Self { name, line, data: Vec::new() }, taken_from..text.offset()));
        }
    }

    /// The value of a parameter, whose `name` is in capitals; empty if it has none.
    pub(super) fn parameter(&self, name: &str) -> Option<Cow<'a, str>> {
        let mut in_quotes = false;
        let separates = move |&byte: &u8| {
            in_quotes ^= byte == b'"';
            byte == b',' && !in_quotes
        };
        self.line.rest().split(separates).skip(1).find_map(|parameter| {
            let (key, value) =
                memchr(b'=', parameter).map_or((parameter, &[][..]), |at| (&parameter[..at], &parameter[at + 1..]));
            (normalised(key) == name).then(|| unquoted(value))
        })
    }

    pub(super) fn required(&self, name: &str) -> Result<Cow<'a, str>> {
        let value = self.parameter(name).filter(|value| !value.is_empty());
        value.ok_or_else(|| self.line.error(format!("*{} needs the parameter {name}", self.name)))
    }

    pub(super) fn lines(&self) -> impl Iterator<Item = Scanner<'a>> {
        self.data.iter().flat_map(|&text| lines(text))
    }

    /// The length of its text.
    pub(super) fn len(&self) -> usize {
        self.line.rest().len() + self.data.iter().map(|text| text.rest().len()).sum::<usize>()
    }
}

/// All keywords. Data lines run on from one file into the next.
pub(super) fn split(spans: &[Span]) -> Vec<Keyword<'_>> {
    let mut keywords = Vec::<Keyword<'_>>::new();
    for span in spans {
        let mut text = span.text();
        loop {
            let start = text.offset();
            let next = Keyword::next(&mut text);
            let data = text.part(start..next.as_ref().map_or(usize::MAX, |(_, taken)| taken.start));
            if let Some(last) = keywords.last_mut().filter(|_| !data.rest().is_empty()) {
                last.data.push(data);
            }
            let Some((keyword, _)) = next else { break };
            keywords.push(keyword);
        }
    }
    keywords
}

/// `*INCLUDE`, and nodes or elements whose data lines are in another file.
pub(super) fn find_includes(mut text: Scanner<'_>) -> Result<Vec<Include>> {
    let mut includes = Vec::new();
    while let Some((keyword, taken)) = Keyword::next(&mut text) {
        let replaces = match keyword.name.as_str() {
            "INCLUDE" => taken.clone(),
            "NODE" | "ELEMENT" if keyword.parameter("INPUT").is_some() => taken.end..taken.end,
            _ => continue,
        };
        includes.push(Include { line: taken.start, replaces, name: keyword.required("INPUT")?.into() });
    }
    Ok(includes)
}

/// The lines that are neither blank nor comments.
pub(super) fn lines(mut text: Scanner<'_>) -> impl Iterator<Item = Scanner<'_>> {
    std::iter::from_fn(move || text.filled_line()).filter(|line| !without_mark(line.rest()).starts_with(b"**"))
}

pub(super) fn ends_with_comma(line: &[u8]) -> bool {
    line.trim_ascii_end().ends_with(b",")
}

/// The fields between commas, trimmed.
#[inline]
pub(super) fn fields(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(|&byte| byte == b',').map(<[u8]>::trim_ascii)
}

pub(super) fn unquoted(value: &[u8]) -> Cow<'_, str> {
    match value.trim_ascii() {
        [b'"', name @ .., b'"'] | name => decode_name(name),
    }
}

#[inline]
pub(super) fn int(line: &Scanner<'_>, field: &[u8], what: &str) -> Result<i64> {
    parse_int(field).ok_or_else(|| line.error(format!("expected {what}, found {}", quoted(field))))
}

/// The first `N` fields as finite numbers; blank and missing ones are 0.
#[inline]
pub(super) fn reals<'a, const N: usize>(
    line: &Scanner<'_>,
    fields: impl Iterator<Item = &'a [u8]>,
) -> Result<[f64; N]> {
    let mut values = [0.0; N];
    for (value, field) in values.iter_mut().zip(fields).filter(|(_, field)| !field.is_empty()) {
        *value =
            parse_float(field).ok_or_else(|| line.error(format!("expected a coordinate, found {}", quoted(field))))?;
        if !value.is_finite() {
            return Err(line.error(not_finite(*value)));
        }
    }
    Ok(values)
}
