//! Splits bulk data into cards and their fields: small, large or free, with continuations.
//!
//! A line has a head, which is a card's name or a continuation mark; then eight small or four large fields; then a
//! mark for the next line. Fixed fields are told apart by their columns, and free ones by commas.

use memchr::memchr;

use crate::error::{Error, Result};
use crate::io::read::tools::lines::without_mark;
use crate::io::read::tools::text::Scanner;
use crate::io::read::tools::words::{before_byte, not_finite, parse_float, parse_int, quoted};

/// These are enough for a CHEXA; later fields are dropped.
const MAX_FIELDS: usize = 24;
/// The columns of a head, of a mark, of a small field and between tab stops.
const SMALL_COLUMNS: usize = 8;
/// The columns that the fields of a line share.
const DATA_COLUMNS: usize = 64;
const SMALL_FIELDS_PER_LINE: usize = 8;
const LARGE_FIELDS_PER_LINE: usize = 4;

/// A card's name in capitals, padded with blanks.
pub(super) type Name = [u8; SMALL_COLUMNS];

pub(super) const GRID: Name = *b"GRID    ";

/// The name of the card that a line starts, if it starts one.
#[inline]
pub(super) fn name(line: &[u8]) -> Option<Name> {
    let text = line.trim_ascii_start();
    // Some writers leave cards with a number for a name. These are cards too, if of no use.
    let is_named = text.first()?.is_ascii_alphabetic() || (line[0].is_ascii_digit() && !line.contains(&b','));
    if !is_named {
        return None;
    }
    let indent = &line[..line.len() - text.len()];
    let mut columns = SMALL_COLUMNS;
    if !indent.is_empty() && !text.contains(&b',') {
        // In fixed fields the indent takes up columns, and a word past the head is data on a continuation line.
        if indent.len() >= SMALL_COLUMNS || indent.contains(&b'\t') {
            return None;
        }
        columns -= indent.len();
    }
    let mut name = [b' '; SMALL_COLUMNS];
    let letters = text.iter().take(columns).take_while(|byte| byte.is_ascii_alphanumeric());
    for (place, letter) in name.iter_mut().zip(letters) {
        *place = letter.to_ascii_uppercase();
    }
    Some(name)
}

/// Hands each card to `take`, if `classify` makes something of its name. Other cards are not split into fields.
pub(super) fn read_each<'a, K>(
    mut text: Scanner<'a>,
    classify: impl Fn(&Name) -> Option<K>,
    mut take: impl FnMut(K, &Card<'a>) -> Result<()>,
) -> Result<()> {
    let mut card = Card { line: text, fields: [&[]; MAX_FIELDS], len: 0, mark: &[] };
    // A card is complete only when the next one starts.
    let mut open_kind = None;
    while let Some(line) = text.line() {
        let content = without_comment(line.rest());
        if let Some(name) = name(content) {
            if let Some(kind) = open_kind {
                take(kind, &card)?;
            }
            open_kind = classify(&name);
            card.line = line;
            card.len = 0;
        }
        if open_kind.is_some() && !content.is_empty() {
            card.add_line(content).map_err(|cause| line.error(cause))?;
        }
    }
    match open_kind {
        Some(kind) => take(kind, &card),
        None => Ok(()),
    }
}

fn without_comment(line: &[u8]) -> &[u8] {
    match without_mark(before_byte(line, b'$')) {
        // OptiStruct has two more kinds of comment, and old files end with a control code.
        [b'#', ..] | [b'/', b'/', ..] | [0x1a, ..] => &[],
        content => content.trim_ascii_end(),
    }
}

/// What is left of a line of fixed fields.
struct FixedFields<'a> {
    rest: &'a [u8],
    has_tabs: bool,
}

impl<'a> FixedFields<'a> {
    /// Takes a field of so many columns, without its blanks.
    #[inline]
    fn take(&mut self, columns: usize) -> &'a [u8] {
        let len = if self.has_tabs { self.bytes_in(columns) } else { columns.min(self.rest.len()) };
        let (field, rest) = self.rest.split_at(len);
        self.rest = rest;
        field.trim_ascii()
    }

    /// The number of bytes that start within so many columns, where a tab moves to the next tab stop.
    fn bytes_in(&self, columns: usize) -> usize {
        let mut column = 0;
        for (len, &byte) in self.rest.iter().enumerate() {
            if column >= columns {
                return len;
            }
            column = if byte == b'\t' { (column + 1).next_multiple_of(SMALL_COLUMNS) } else { column + 1 };
        }
        self.rest.len()
    }
}

/// The fields of a card, counted from 0 after its name and without continuation marks.
pub(super) struct Card<'a> {
    /// Its first line.
    pub(super) line: Scanner<'a>,
    fields: [&'a [u8]; MAX_FIELDS],
    /// The number of fields so far, with those that were dropped.
    len: usize,
    /// The mark at the end of the latest line.
    mark: &'a [u8],
}

impl<'a> Card<'a> {
    /// Adds the card's first line, or a continuation. The error is a cause.
    fn add_line(&mut self, line: &'a [u8]) -> Result<(), String> {
        match memchr(b',', line) {
            // A comma beyond the fields is part of a mark or a remark.
            Some(comma) if comma < SMALL_COLUMNS + DATA_COLUMNS => {
                let field_count = self.start_line(line[..comma].trim_ascii())?;
                self.add_free_fields(&line[comma + 1..], field_count);
            }
            _ => {
                let mut fields = FixedFields { rest: line, has_tabs: memchr(b'\t', line).is_some() };
                let field_count = self.start_line(fields.take(SMALL_COLUMNS))?;
                let columns = DATA_COLUMNS / field_count;
                for _ in 0..field_count {
                    self.push(fields.take(columns));
                }
                self.mark = fields.take(SMALL_COLUMNS);
            }
        }
        Ok(())
    }

    /// Checks the head of a line, and tells how many fields the line has. A star makes them large.
    #[inline]
    fn start_line(&self, head: &[u8]) -> Result<usize, String> {
        let is_large = if self.len == 0 {
            check_name(head)?;
            head.ends_with(b"*")
        } else {
            check_continuation(head, self.mark)?;
            head.starts_with(b"*")
        };
        Ok(if is_large { LARGE_FIELDS_PER_LINE } else { SMALL_FIELDS_PER_LINE })
    }

    /// Adds the fields between commas, and blank ones up to a multiple of `field_count`.
    fn add_free_fields(&mut self, text: &'a [u8], field_count: usize) {
        let start = self.len;
        self.mark = &[];
        let mut fields = text.split(|&byte| byte == b',').map(<[u8]>::trim_ascii).enumerate().peekable();
        while let Some((position, field)) = fields.next() {
            // A long line may run on through the place of the mark, with a number or a blank field there.
            let is_mark = position == field_count
                && match field.first() {
                    Some(first) => !matches!(first, b'0'..=b'9' | b'-' | b'.'),
                    None => fields.peek().is_none(),
                };
            if is_mark {
                self.mark = field;
            } else {
                self.push(field);
            }
        }
        while self.len == start || !(self.len - start).is_multiple_of(field_count) {
            self.push(&[]);
        }
    }

    #[inline]
    fn push(&mut self, field: &'a [u8]) {
        if let Some(place) = self.fields.get_mut(self.len) {
            *place = field;
        }
        self.len += 1;
    }

    /// The text of a field, which is empty beyond the card's end.
    #[inline]
    pub(super) fn field(&self, position: usize) -> &'a [u8] {
        if position < self.len { self.fields[position] } else { &[] }
    }

    #[inline]
    pub(super) fn int(&self, position: usize, what: &str) -> Result<i64> {
        parse_int(self.field(position)).ok_or_else(|| self.expected(position, what))
    }

    /// An integer, or `None` for a blank field.
    #[inline]
    pub(super) fn optional_int(&self, position: usize, what: &str) -> Result<Option<i64>> {
        if self.field(position).is_empty() { Ok(None) } else { self.int(position, what).map(Some) }
    }

    /// The three coordinates from a field on.
    #[inline]
    pub(super) fn point(&self, first: usize) -> Result<[f64; 3]> {
        Ok([self.coordinate(first)?, self.coordinate(first + 1)?, self.coordinate(first + 2)?])
    }

    /// A finite number; a blank field is 0.
    #[inline]
    fn coordinate(&self, position: usize) -> Result<f64> {
        let field = self.field(position);
        if field.is_empty() {
            return Ok(0.0);
        }
        let value = parse_float(field).ok_or_else(|| self.expected(position, "a coordinate"))?;
        if value.is_finite() { Ok(value) } else { Err(self.line.error(not_finite(value))) }
    }

    #[cold]
    fn expected(&self, position: usize, what: &str) -> Error {
        let field = self.field(position);
        let found = if field.is_empty() { "nothing".into() } else { quoted(field) };
        self.line.error(format!("expected {what} in data field {} of the card, found {found}", position + 1))
    }
}

/// Checks that the head of a card's first line is one word.
fn check_name(head: &[u8]) -> Result<(), String> {
    let name = head.strip_suffix(b"*").unwrap_or(head).trim_ascii();
    if name.iter().all(u8::is_ascii_alphanumeric) {
        return Ok(());
    }
    Err(format!("the card starts with {}: fields need 8 columns each, or commas", quoted(head)))
}

/// Checks that the head of a later line fits the mark at the end of the line before.
fn check_continuation(head: &[u8], mark: &[u8]) -> Result<(), String> {
    let label = match head {
        [] | [b'+' | b'*'] => return Ok(()),
        [b'+' | b'*', label @ ..] => label,
        [b'=', ..] => return Err("cards replicated with `=` are not supported; write them out".into()),
        _ => return Err(format!("expected a card or a continuation, found {}", quoted(head))),
    };
    // Only a labelled mark must match, since sequence numbers also stand in its place.
    if let [b'+' | b'*', wanted @ ..] = mark
        && !wanted.is_empty()
        && !label.trim_ascii().eq_ignore_ascii_case(wanted.trim_ascii())
    {
        return Err(format!(
            "the continuation {} follows {}: each must come straight after its card",
            quoted(head),
            quoted(mark)
        ));
    }
    Ok(())
}
