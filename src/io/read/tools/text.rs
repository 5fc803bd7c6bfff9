//! Reads words, numbers and lines from text in any ASCII-compatible encoding.

use std::ops::Range;

use memchr::{memchr_iter, memchr2};

use super::input::Input;
use super::words::{is_blank, not_finite, parse_float, parse_int, parse_size, quoted, short_number};
use crate::error::{Error, Result};

/// The bytes of text in one parallel task.
const CHUNK: usize = 1 << 19;
/// A word takes at least a character and a blank.
const MIN_WORD_BYTES: usize = 2;

/// A position in a part of a file. Lines end with LF, CRLF or CR, and words with any blank or line end.
/// Copy it to look ahead.
///
/// Where a method takes `what`, such as "a node number", that names the expected thing in the error.
#[derive(Clone, Copy)]
pub(crate) struct Scanner<'a> {
    input: &'a Input,
    /// The file up to the end of the part, so that positions are offsets in the file.
    text: &'a [u8],
    at: usize,
}

/// A stretch of a file that holds a known number of records.
pub(crate) struct Records {
    pub(crate) range: Range<usize>,
    pub(crate) count: usize,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(input: &'a Input) -> Self {
        Self { input, text: input.bytes(), at: 0 }
    }

    pub(crate) fn input(&self) -> &'a Input {
        self.input
    }

    /// The position in the file.
    pub(crate) fn offset(&self) -> usize {
        self.at
    }

    /// The position in the file at which this part ends.
    pub(crate) fn end(&self) -> usize {
        self.text.len()
    }

    pub(crate) fn seek(&mut self, offset: usize) {
        self.at = offset.min(self.text.len());
    }

    /// Moves on by so many bytes.
    pub(crate) fn advance(&mut self, len: usize) {
        self.seek(self.at + len);
    }

    /// A scanner of a range of offsets in the file, cut to the end of this one.
    pub(crate) fn part(&self, range: Range<usize>) -> Self {
        let end = range.end.min(self.text.len());
        Self { input: self.input, text: &self.text[..end], at: range.start.min(end) }
    }

    /// A scanner from an offset in the file to the end of this one.
    pub(crate) fn part_from(&self, start: usize) -> Self {
        self.part(start..self.end())
    }

    /// All that has not been read.
    pub(crate) fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    #[inline]
    fn skip_blanks(&mut self) {
        while self.text.get(self.at).is_some_and(|&byte| is_blank(byte)) {
            self.at += 1;
        }
    }

    /// Skips blanks and line ends, and tells whether nothing else is left.
    #[inline]
    pub(crate) fn is_done(&mut self) -> bool {
        self.skip_blanks();
        self.at == self.text.len()
    }

    /// The rest of this line without its end, blank or not; `None` after the last line.
    #[inline]
    pub(crate) fn line(&mut self) -> Option<Self> {
        let rest = self.rest();
        if rest.is_empty() {
            return None;
        }
        let len = memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        let line = self.part(self.at..self.at + len);
        let line_end = if rest[len..].starts_with(b"\r\n") { 2 } else { 1 };
        self.advance(len + line_end);
        Some(line)
    }

    /// The next line that is not blank, from its first word.
    #[inline]
    pub(crate) fn filled_line(&mut self) -> Option<Self> {
        if self.is_done() { None } else { self.line() }
    }

    #[inline]
    pub(crate) fn word(&mut self) -> Option<&'a [u8]> {
        if self.is_done() {
            return None;
        }
        let rest = self.rest();
        let len = rest.iter().position(|&byte| is_blank(byte)).unwrap_or(rest.len());
        self.at += len;
        Some(&rest[..len])
    }

    pub(crate) fn peek_word(&self) -> Option<&'a [u8]> {
        let mut ahead = *self;
        ahead.word()
    }

    /// Takes the next word if it is this one, in any letter case.
    pub(crate) fn accept(&mut self, keyword: &str) -> bool {
        let mut ahead = *self;
        let is_next = ahead.word().is_some_and(|word| word.eq_ignore_ascii_case(keyword.as_bytes()));
        if is_next {
            self.at = ahead.at;
        }
        is_next
    }

    /// Takes the next word, which must be this one, in any letter case.
    pub(crate) fn expect(&mut self, keyword: &str) -> Result<()> {
        if self.accept(keyword) { Ok(()) } else { Err(self.expected(keyword)) }
    }

    /// The next word as an integer.
    #[inline(always)]
    pub(crate) fn int(&mut self, what: &str) -> Result<i64> {
        self.skip_blanks();
        if let Some((value, len)) = self.rest().first_chunk().and_then(short_number) {
            self.at += len;
            return Ok(value);
        }
        self.parse_word(parse_int, what)
    }

    /// An integer that is not negative.
    #[inline]
    pub(crate) fn size(&mut self, what: &str) -> Result<usize> {
        self.parse_word(parse_size, what)
    }

    /// The number of items that follow, each of `words` words or more. The rest of the text is long
    /// enough for them, so it is safe to allocate by it.
    pub(crate) fn count(&mut self, what: &str, words: usize) -> Result<usize> {
        let count = self.size(what)?;
        let left = self.rest().len();
        if count.saturating_mul(words) > left / MIN_WORD_BYTES {
            return Err(self.error(count_too_large(what, count, left)));
        }
        Ok(count)
    }

    /// The next word as a number, which may be NaN or infinite.
    #[inline]
    pub(crate) fn float(&mut self, what: &str) -> Result<f64> {
        self.skip_blanks();
        let rest = self.rest();
        // A number in the usual form is parsed without first looking for its end.
        if let Ok((value, len)) = fast_float2::parse_partial::<f64, _>(rest)
            && rest.get(len).is_none_or(|&byte| is_blank(byte))
        {
            self.at += len;
            return Ok(value);
        }
        self.parse_word(parse_float, what)
    }

    /// A finite number.
    #[inline]
    pub(crate) fn coordinate(&mut self) -> Result<f64> {
        let value = self.float("a coordinate")?;
        if value.is_finite() { Ok(value) } else { Err(self.error(not_finite(value))) }
    }

    #[inline]
    pub(crate) fn point(&mut self) -> Result<[f64; 3]> {
        Ok([self.coordinate()?, self.coordinate()?, self.coordinate()?])
    }

    /// A point of two or three coordinates. One of two lies in the plane z = 0.
    #[inline]
    pub(crate) fn point_of(&mut self, axes: usize) -> Result<[f64; 3]> {
        if axes == 3 { self.point() } else { Ok([self.coordinate()?, self.coordinate()?, 0.0]) }
    }

    fn parse_word<T>(&mut self, parse: impl Fn(&[u8]) -> Option<T>, what: &str) -> Result<T> {
        let before = *self;
        self.word().and_then(parse).ok_or_else(|| before.expected(what))
    }

    /// Splits the rest at line ends into parts for parallel tasks.
    pub(crate) fn chunks(mut self) -> Vec<Self> {
        let mut chunks = Vec::new();
        while !self.rest().is_empty() {
            let start = self.at;
            self.advance(CHUNK);
            self.line();
            chunks.push(self.part(start..self.at));
        }
        chunks
    }

    /// Takes up to `count` records of `width` words each, whatever the lines, as parts for parallel tasks.
    pub(crate) fn records(&mut self, mut count: usize, width: usize) -> Vec<Records> {
        let mut parts = Vec::new();
        while count > 0 && !self.is_done() {
            let start = self.at;
            let mut words = self.skip_chunk_of_words(count.saturating_mul(width));
            // A part ends with a whole record.
            while !words.is_multiple_of(width) && self.word().is_some() {
                words += 1;
            }
            parts.push(Records { range: start..self.at, count: words / width });
            count -= words / width;
        }
        parts
    }

    /// Passes over up to `wanted` words, but not much more than a chunk, and gives their number.
    fn skip_chunk_of_words(&mut self, wanted: usize) -> usize {
        let start = self.at;
        let mut words = 0;
        while words < wanted && self.at - start < CHUNK && !self.is_done() {
            // No more words than are wanted can start in so few bytes.
            let rest = self.rest();
            let len = (wanted - words).saturating_mul(MIN_WORD_BYTES).min(CHUNK).min(rest.len());
            words += count_words(&rest[..len]);
            // The last of these bytes may be within a word.
            self.at += len - 1;
            self.at += self.rest().iter().take_while(|&&byte| !is_blank(byte)).count();
        }
        words
    }

    /// A fault in the current line.
    #[cold]
    pub(crate) fn error(&self, cause: impl AsRef<str>) -> Error {
        self.input.error_in_line(self.at, cause)
    }

    /// Says that the next word is not `what` it should be.
    #[cold]
    pub(crate) fn expected(&self, what: &str) -> Error {
        let mut ahead = *self;
        if let Some(word) = ahead.word() {
            return ahead.error(format!("expected {what}, found {}", quoted(word)));
        }
        let after_this_part = &self.input.bytes()[self.end()..];
        if after_this_part.trim_ascii_start().is_empty() {
            self.error(format!("expected {what}, but the file ends: it may be cut"))
        } else {
            self.error(format!("expected {what}, found nothing"))
        }
    }
}

/// The cause for a count of more items than the `left` bytes after it can hold.
pub(crate) fn count_too_large(what: &str, count: impl std::fmt::Display, left: usize) -> String {
    format!("{what} is {count}, but only {left} bytes follow: the file is cut or wrong")
}

/// The number of words in text that starts with one.
fn count_words(text: &[u8]) -> usize {
    // At most 128 words start in a block, and sums that fit a byte vectorise well.
    const BLOCK: usize = 256;
    let mut words = 1;
    for (previous, current) in text.chunks(BLOCK).zip(text[1..].chunks(BLOCK)) {
        let starts = previous.iter().zip(current).map(|(&before, &byte)| u8::from(is_blank(before) & !is_blank(byte)));
        words += usize::from(starts.fold(0, u8::wrapping_add));
    }
    words
}

/// The line, from 1, that holds the byte at `offset`; the end of the file is in its last line.
pub(super) fn line_number(text: &[u8], offset: usize) -> u64 {
    let before = &text[..offset.min(text.len().saturating_sub(1))];
    let line_feeds = memchr_iter(b'\n', before).count();
    let lone_returns = memchr_iter(b'\r', before).filter(|&at| text.get(at + 1) != Some(&b'\n')).count();
    (1 + line_feeds + lone_returns) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_counts_once() {
        let text = b"a\r\nb\rc\nd\n";
        assert_eq!([0, 2, 3, 5, 7, 9].map(|offset| line_number(text, offset)), [1, 1, 2, 3, 4, 4]);
    }
}
