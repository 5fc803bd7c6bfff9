//! Reads words, numbers and lines from text in any ASCII-compatible encoding.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use memchr::{memchr_iter, memchr2};
use rayon::prelude::*;

use super::input::Input;
use crate::error::{Error, Result};

/// Bytes of text in one parallel task.
const CHUNK: usize = 1 << 19;

/// A position in a part of a file. Lines end with LF, CRLF or CR, and words with any blank or line end.
/// Copy it to look ahead.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    input: &'a Input,
    /// The file up to the end of the part, so that positions are offsets in the file.
    text: &'a [u8],
    at: usize,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(input: &'a Input) -> Self {
        Self { input, text: input.bytes(), at: 0 }
    }

    pub(super) fn input(&self) -> &'a Input {
        self.input
    }

    /// The position in the file.
    pub(super) fn offset(&self) -> usize {
        self.at
    }

    pub(super) fn seek(&mut self, offset: usize) {
        self.at = offset.min(self.text.len());
    }

    /// A scanner of a range of offsets in the file, cut to the end of this one.
    pub(super) fn part(&self, range: Range<usize>) -> Self {
        let end = range.end.min(self.text.len());
        Self { input: self.input, text: &self.text[..end], at: range.start.min(end) }
    }

    /// All that has not been read.
    pub(super) fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    /// Skips blanks and line ends, and tells whether nothing else is left.
    #[inline]
    pub(super) fn is_done(&mut self) -> bool {
        while self.text.get(self.at).is_some_and(|&byte| is_blank(byte)) {
            self.at += 1;
        }
        self.at == self.text.len()
    }

    /// The rest of this line without its end, blank or not; `None` after the last line.
    #[inline]
    pub(super) fn line(&mut self) -> Option<Self> {
        let rest = Some(self.rest()).filter(|rest| !rest.is_empty())?;
        let len = memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        let line = self.part(self.at..self.at + len);
        self.seek(self.at + len + if rest[len..].starts_with(b"\r\n") { 2 } else { 1 });
        Some(line)
    }

    /// The next line that is not blank, from its first word.
    #[inline]
    pub(super) fn filled_line(&mut self) -> Option<Self> {
        if self.is_done() { None } else { self.line() }
    }

    #[inline]
    pub(super) fn word(&mut self) -> Option<&'a [u8]> {
        if self.is_done() {
            return None;
        }
        let rest = self.rest();
        let len = rest.iter().position(|&byte| is_blank(byte)).unwrap_or(rest.len());
        self.at += len;
        Some(&rest[..len])
    }

    pub(super) fn peek_word(&self) -> Option<&'a [u8]> {
        { *self }.word()
    }

    /// Takes the next word if it is this one, in any letter case.
    pub(super) fn accept(&mut self, keyword: &str) -> bool {
        self.peek_word().is_some_and(|word| word.eq_ignore_ascii_case(keyword.as_bytes())) && self.word().is_some()
    }

    pub(super) fn expect(&mut self, keyword: &str) -> Result<()> {
        if self.accept(keyword) { Ok(()) } else { Err(self.expected(keyword)) }
    }

    /// The next word as an integer; `what` it is, such as "a node number", is for the error.
    #[inline(always)]
    pub(super) fn int(&mut self, what: &str) -> Result<i64> {
        self.is_done();
        if let Some((value, len)) = self.rest().first_chunk().and_then(short_number) {
            self.at += len;
            return Ok(value);
        }
        self.parsed(parse_int, what)
    }

    /// An integer that is not negative.
    #[inline]
    pub(super) fn size(&mut self, what: &str) -> Result<usize> {
        self.parsed(|word| parse_int(word)?.try_into().ok(), what)
    }

    /// The number of items that follow, each of `words` words or more. The rest of the text is long
    /// enough for them, so it is safe to allocate by it.
    pub(super) fn count(&mut self, what: &str, words: usize) -> Result<usize> {
        let count = self.size(what)?;
        if count.saturating_mul(words) > self.rest().len() / 2 {
            let left = self.rest().len();
            return Err(
                self.error(format!("{what} is {count}, but only {left} bytes follow: the file is cut or wrong"))
            );
        }
        Ok(count)
    }

    /// The next word as a number, which may be NaN or infinite.
    #[inline]
    pub(super) fn float(&mut self, what: &str) -> Result<f64> {
        self.is_done();
        let rest = self.rest();
        match fast_float2::parse_partial::<f64, _>(rest) {
            Ok((value, len)) if rest.get(len).is_none_or(|&byte| is_blank(byte)) => {
                self.at += len;
                Ok(value)
            }
            _ => self.parsed(parse_float, what),
        }
    }

    /// A finite number.
    #[inline]
    pub(super) fn coordinate(&mut self) -> Result<f64> {
        let value = self.float("a coordinate")?;
        if value.is_finite() { Ok(value) } else { Err(self.error(not_finite(value))) }
    }

    #[inline]
    pub(super) fn point(&mut self) -> Result<[f64; 3]> {
        Ok([self.coordinate()?, self.coordinate()?, self.coordinate()?])
    }

    fn parsed<T>(&mut self, parse: impl Fn(&[u8]) -> Option<T>, what: &str) -> Result<T> {
        let before = *self;
        self.word().and_then(parse).ok_or_else(|| before.expected(what))
    }

    /// Splits the rest at line ends into parts for parallel tasks.
    pub(super) fn chunks(mut self) -> Vec<Self> {
        let mut chunks = Vec::new();
        while !self.rest().is_empty() {
            let start = self.at;
            self.seek(start + CHUNK);
            self.line();
            chunks.push(self.part(start..self.at));
        }
        chunks
    }

    /// Takes up to `count` records of `stride` words each, whatever the lines, as parts for parallel tasks,
    /// each with its number of records.
    pub(super) fn records(&mut self, mut count: usize, stride: usize) -> Vec<(Range<usize>, usize)> {
        let mut parts = Vec::new();
        while count > 0 && !self.is_done() {
            let (start, mut words, wanted) = (self.at, 0, count.saturating_mul(stride));
            while words < wanted && self.at - start < CHUNK && !self.is_done() {
                // No more words than are wanted can start in so few bytes.
                let rest = self.rest();
                let len = (wanted - words).saturating_mul(2).min(CHUNK).min(rest.len());
                words += word_starts(&rest[..len]);
                self.at += len - 1;
                self.at += self.rest().iter().take_while(|&&byte| !is_blank(byte)).count();
            }
            while words % stride != 0 && self.word().is_some() {
                words += 1;
            }
            parts.push((start..self.at, words / stride));
            count -= words / stride;
        }
        parts
    }

    /// A fault in the current line.
    #[cold]
    pub(super) fn error(&self, cause: impl AsRef<str>) -> Error {
        self.input.error_in_line(self.at, cause)
    }

    /// Says that the next word is not `what` it should be.
    #[cold]
    pub(super) fn expected(&self, what: &str) -> Error {
        let mut ahead = *self;
        match (ahead.word(), self.input.bytes()[self.text.len()..].trim_ascii_start()) {
            (Some(word), _) => ahead.error(format!("expected {what}, found {}", quoted(word))),
            (None, []) => self.error(format!("expected {what}, but the file ends: it may be cut")),
            (None, _) => self.error(format!("expected {what}, found nothing")),
        }
    }
}

/// Runs tasks in parallel. The error is the first in order, not in time, so that messages are repeatable;
/// tasks after it are not started.
pub(super) fn in_parallel<I: Send, T: Send>(tasks: Vec<I>, run: impl Fn(I) -> Result<T> + Sync) -> Result<Vec<T>> {
    let first_failed = AtomicUsize::new(usize::MAX);
    let attempt = |(index, task)| {
        let failed = |_: &Error| _ = first_failed.fetch_min(index, Relaxed);
        (index < first_failed.load(Relaxed)).then(|| run(task).inspect_err(failed))
    };
    tasks.into_par_iter().enumerate().map(attempt).collect::<Vec<_>>().into_iter().flatten().collect()
}

/// Fills consecutive parts of `values` in parallel; each task comes with the length of its part.
pub(super) fn fill_in_parallel<I: Send, T: Send>(
    mut values: &mut [T],
    tasks: impl IntoIterator<Item = (I, usize)>,
    fill: impl Fn(I, &mut [T]) -> Result<()> + Sync,
) -> Result<()> {
    let tasks = tasks.into_iter().map_while(|(task, len)| Some((task, values.split_off_mut(..len)?)));
    in_parallel(tasks.collect(), |(task, part)| fill(task, part)).map(drop)
}

/// The number of words in text that starts with one.
fn word_starts(text: &[u8]) -> usize {
    // Sums that fit a byte vectorise well.
    let in_block = |(before, after): (&[u8], &[u8])| {
        let starts = before.iter().zip(after).map(|(&before, &after)| u8::from(is_blank(before) & !is_blank(after)));
        usize::from(starts.fold(0, u8::wrapping_add))
    };
    1 + text.chunks(256).zip(text[1..].chunks(256)).map(in_block).sum::<usize>()
}

/// Spaces, tabs and line ends, and the padding and end-of-file marks of old systems.
#[inline(always)]
pub(super) fn is_blank(byte: u8) -> bool {
    byte <= b' '
}

/// The value and length of one to seven digits that a blank follows, without a branch for each digit.
#[inline(always)]
fn short_number(bytes: &[u8; 8]) -> Option<(i64, usize)> {
    const EACH: u64 = u64::MAX / 255;
    let digits = u64::from_le_bytes(*bytes) ^ (EACH * 0x30);
    let above_nine = (digits.wrapping_add(EACH * 0x76) | digits) & (EACH * 0x80);
    let len = above_nine.trailing_zeros() as usize / 8;
    if len == 0 || !is_blank(*bytes.get(len)?) {
        return None;
    }
    let digits = digits << (64 - 8 * len);
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some((((fours & 0xffff) * 10_000 + (fours >> 32)) as i64, len))
}

/// A decimal integer with an optional sign and no blanks.
#[inline]
pub(super) fn parse_int(word: &[u8]) -> Option<i64> {
    let (sign, digits) = match word {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] | digits => (1, digits),
    };
    let append = |value: i64, digit: &u8| {
        value.checked_mul(10)?.checked_add(digit.is_ascii_digit().then(|| sign * i64::from(digit - b'0'))?)
    };
    if digits.is_empty() { None } else { digits.iter().try_fold(0, append) }
}

/// A number with no blanks, also in Fortran's forms `1.5D-3` and `1.5-3`. It may be NaN or infinite.
pub(super) fn parse_float(word: &[u8]) -> Option<f64> {
    let (value, len) = fast_float2::parse_partial::<f64, _>(word).ok()?;
    let (mantissa, exponent) = match word.split_at(len) {
        (_, []) => return Some(value),
        (mantissa, [b'd' | b'D' | b'q' | b'Q', exponent @ ..]) => (mantissa, exponent),
        (mantissa, exponent @ [b'+' | b'-', ..]) if mantissa.contains(&b'.') => (mantissa, exponent),
        _ => return None,
    };
    fast_float2::parse([mantissa, b"e", exponent].concat()).ok()
}

/// The cause for a coordinate that is NaN or infinite.
pub(super) fn not_finite(value: f64) -> String {
    format!("a coordinate is {value}, not a finite number")
}

/// A name from a file: UTF-8 if it is valid as that, else Latin-1.
pub(super) fn decode_name(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(char::from).collect(), Cow::Borrowed)
}

/// The start of some text from a file, in quotes, for a message.
pub(super) fn quoted(bytes: &[u8]) -> String {
    const SHOWN: usize = 40;
    let text = decode_name(&bytes[..bytes.len().min(1 << 12)]);
    let more = if text.chars().count() > SHOWN { "..." } else { "" };
    format!("{:?}{more}", text.chars().take(SHOWN).collect::<String>())
}

/// The line, from 1, that holds the byte at `offset`; the end of the file is in its last line.
pub(super) fn line_number(text: &[u8], offset: usize) -> u64 {
    let before = &text[..offset.min(text.len().saturating_sub(1))];
    let lone_returns = memchr_iter(b'\r', before).filter(|&at| text.get(at + 1) != Some(&b'\n')).count();
    (1 + memchr_iter(b'\n', before).count() + lone_returns) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fortran_numbers_are_read() {
        for (word, value) in [("1.5D-3", 1.5e-3), ("-1.42569-13", -1.42569e-13), (".5+2", 50.0), ("+7.", 7.0)] {
            assert_eq!(parse_float(word.as_bytes()), Some(value), "{word}");
        }
        for word in ["", "1,5", "1-2", "1.5e", "1.5d", "1e3-2", "1.0-2.0", "x"] {
            assert_eq!(parse_float(word.as_bytes()), None, "{word}");
        }
    }

    #[test]
    fn short_numbers_agree_with_the_standard_library() {
        for value in (0..10_000_000).step_by(997).chain([9, 99, 9_999_999]) {
            let text = format!("{value:<8}");
            assert_eq!(short_number(text.as_bytes().first_chunk().unwrap()), Some((value, text.trim().len())));
        }
        for text in [b"12345678", b"-1      ", b"1.5     ", b"1:      ", b"1/      ", b"1\xff      "] {
            assert_eq!(short_number(text), None);
        }
    }

    #[test]
    fn integers_do_not_overflow() {
        assert_eq!(parse_int(b"-9223372036854775808"), Some(i64::MIN));
        assert_eq!(parse_int(b"9223372036854775808"), None);
    }

    #[test]
    fn every_line_end_counts_once() {
        let text = b"a\r\nb\rc\nd\n";
        assert_eq!([0, 2, 3, 5, 7, 9].map(|offset| line_number(text, offset)), [1, 1, 2, 3, 4, 4]);
    }
}
