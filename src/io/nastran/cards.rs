//! Splits bulk data into cards and their fields: small, large or free, with continuations.

use memchr::memchr;

use crate::error::{Error, Result};
use crate::io::lines::without_mark;
use crate::io::text::{Scanner, not_finite, parse_float, parse_int, quoted};

/// Enough for a CHEXA; later fields are dropped.
const MAX_FIELDS: usize = 24;
/// Fixed fields end here, before the continuation mark.
const DATA_COLUMNS: usize = 72;

/// A card's name in capitals, padded with blanks.
pub(super) type Name = [u8; 8];

/// The fields of a card, counted from 0 after its name and without continuation marks.
pub(super) struct Card<'a> {
    pub(super) line: Scanner<'a>,
    fields: [&'a [u8]; MAX_FIELDS],
    len: usize,
    /// The last line's continuation mark.
    mark: &'a [u8],
}

/// The name of the card that a line starts, if it starts one.
#[inline]
pub(super) fn name(line: &[u8]) -> Option<Name> {
    let text = line.trim_ascii_start();
    // Some writers leave cards with a number for a name. These are cards too, if of no use.
    if !(text.first()?.is_ascii_alphabetic() || line[0].is_ascii_digit() && !line.contains(&b',')) {
        return None;
    }
    // Past the first field, a word is data on a continuation line.
    let indent = &line[..line.len() - text.len()];
    if (indent.len() >= 8 || indent.contains(&b'\t')) && !text.contains(&b',') {
        return None;
    }
    let mut name = [b' '; 8];
    let letters = text.iter().take(8_usize.saturating_sub(if text.contains(&b',') { 0 } else { indent.len() }));
    for (letter, byte) in name.iter_mut().zip(letters.take_while(|byte| byte.is_ascii_alphanumeric())) {
        *letter = byte.to_ascii_uppercase();
    }
    Some(name)
}

fn without_comment(line: &[u8]) -> &[u8] {
    let line = without_mark(&line[..memchr(b'$', line).unwrap_or(line.len())]);
    // OptiStruct has two more kinds of comment, and old files end with a control code.
    if line.starts_with(b"#") || line.starts_with(b"//") || line.starts_with(b"\x1a") {
        &[]
    } else {
        line.trim_ascii_end()
    }
}

/// Passes on each card for whose name `wanted` gives something.
pub(super) fn for_each<'a, K>(
    mut text: Scanner<'a>,
    wanted: impl Fn(&Name) -> Option<K>,
    mut take: impl FnMut(K, &Card<'a>) -> Result<()>,
) -> Result<()> {
    let mut card = Card { line: text, fields: [&[]; MAX_FIELDS], len: 0, mark: &[] };
    let mut open = None;
    while let Some(line) = text.line() {
        let content = without_comment(line.rest());
        if let Some(name) = name(content) {
            open.take().map_or(Ok(()), |kind| take(kind, &card))?;
            open = wanted(&name);
            (card.line, card.len) = (line, 0);
        }
        if open.is_some() && !content.is_empty() {
            card.add_line(content).map_err(|cause| line.error(cause))?;
        }
    }
    open.map_or(Ok(()), |kind| take(kind, &card))
}

/// Cuts `width` columns from the start of a line, where a tab moves to the next multiple of 8.
#[inline]
fn cut<'a>(line: &mut &'a [u8], width: usize, has_tabs: bool) -> &'a [u8] {
    let mut len = width.min(line.len());
    if has_tabs {
        let mut column = 0;
        let fits = |byte: &&u8| {
            let start = column;
            column = if **byte == b'\t' { column / 8 * 8 + 8 } else { column + 1 };
            start < width
        };
        len = line.iter().take_while(fits).count();
    }
    let (field, rest) = line.split_at(len);
    *line = rest;
    field.trim_ascii()
}

impl<'a> Card<'a> {
    fn add_line(&mut self, mut line: &'a [u8]) -> Result<(), String> {
        let comma = memchr(b',', line).filter(|&at| at < DATA_COLUMNS);
        let has_tabs = memchr(b'\t', line).is_some();
        let head = if let Some(at) = comma { line[..at].trim_ascii() } else { cut(&mut line, 8, has_tabs) };
        self.check_head(head)?;
        let is_large = if self.len == 0 { head.ends_with(b"*") } else { head.starts_with(b"*") };
        let (count, start) = (if is_large { 4 } else { 8 }, self.len);
        let Some(comma) = comma else {
            (0..count).for_each(|_| self.push(cut(&mut line, 64 / count, has_tabs)));
            self.mark = cut(&mut line, 8, has_tabs);
            return Ok(());
        };
        self.mark = &[];
        let mut fields = line[comma + 1..].split(|&byte| byte == b',').map(<[u8]>::trim_ascii).enumerate().peekable();
        while let Some((position, field)) = fields.next() {
            // A long line may run on through the place of the mark.
            let is_data =
                || field.first().map_or(fields.peek().is_some(), |first| matches!(first, b'0'..=b'9' | b'-' | b'.'));
            if position == count && !{ is_data }() { self.mark = field } else { self.push(field) }
        }
        while self.len == start || !(self.len - start).is_multiple_of(count) {
            self.push(&[]);
        }
        Ok(())
    }

    /// Checks the first field of a line: a name, or a mark that fits the line before.
    fn check_head(&self, head: &[u8]) -> Result<(), String> {
        let label = |mark: &'_ [u8]| mark.get(1..).unwrap_or_default().trim_ascii().to_ascii_uppercase();
        match head {
            _ if self.len == 0 => {
                match head.strip_suffix(b"*").unwrap_or(head).trim_ascii().iter().all(u8::is_ascii_alphanumeric) {
                    true => Ok(()),
                    false => {
                        Err(format!("the card starts with {}: fields need 8 columns each, or commas", quoted(head)))
                    }
                }
            }
            [] | [b'+' | b'*'] => Ok(()),
            // Sequence numbers also stand in the place of marks.
            [b'+' | b'*', ..] if !matches!(self.mark, [b'+' | b'*', _, ..]) || label(head) == label(self.mark) => {
                Ok(())
            }
            [b'+' | b'*', ..] => Err(format!(
                "the continuation {} follows {}: each must come straight after its card",
                quoted(head),
                quoted(self.mark)
            )),
            [b'=', ..] => Err("cards replicated with `=` are not supported; write them out".into()),
            _ => Err(format!("expected a card or a continuation, found {}", quoted(head))),
        }
    }

    #[inline]
    fn push(&mut self, field: &'a [u8]) {
        if let Some(place) = self.fields.get_mut(self.len) {
            *place = field;
        }
        self.len += 1;
    }

    #[inline]
    pub(super) fn field(&self, position: usize) -> &'a [u8] {
        if position < self.len { self.fields[position] } else { &[] }
    }

    /// An integer, or `None` for a blank field.
    #[inline]
    pub(super) fn optional(&self, position: usize, what: &str) -> Result<Option<i64>> {
        match self.field(position) {
            [] => Ok(None),
            field => parse_int(field).map(Some).ok_or_else(|| self.expected(position, what)),
        }
    }

    #[inline]
    pub(super) fn int(&self, position: usize, what: &str) -> Result<i64> {
        parse_int(self.field(position)).ok_or_else(|| self.expected(position, what))
    }

    /// Three coordinates; blank ones are 0.
    #[inline]
    pub(super) fn point(&self, first: usize) -> Result<[f64; 3]> {
        let coordinate = |position| match (self.field(position), parse_float(self.field(position))) {
            ([], _) => Ok(0.0),
            (_, Some(value)) if value.is_finite() => Ok(value),
            (_, Some(value)) => Err(self.line.error(not_finite(value))),
            (_, None) => Err(self.expected(position, "a coordinate")),
        };
        Ok([coordinate(first)?, coordinate(first + 1)?, coordinate(first + 2)?])
    }

    #[cold]
    fn expected(&self, position: usize, what: &str) -> Error {
        let found = if self.field(position).is_empty() { "nothing".into() } else { quoted(self.field(position)) };
        self.line.error(format!("expected {what} in data field {} of the card, found {found}", position + 1))
    }
}
