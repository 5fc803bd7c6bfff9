//! Lines of text with comments among them.

use memchr::memchr;

use super::text::Scanner;
use crate::error::Result;

/// How much of a file is looked at to tell its format.
const HEAD: usize = 1 << 20;

/// The next line that holds more than a comment, without that.
#[inline]
pub(super) fn data_line<'a>(text: &mut Scanner<'a>, comment: u8) -> Option<Scanner<'a>> {
    loop {
        let line = text.filled_line()?;
        match memchr(comment, line.rest()) {
            Some(0) => {}
            Some(len) => return Some(line.part(line.offset()..line.offset() + len)),
            None => return Some(line),
        }
    }
}

/// The text of the next `count` data lines; `what` they hold is for the error.
pub(super) fn data_lines<'a>(text: &mut Scanner<'a>, count: usize, comment: u8, what: &str) -> Result<Scanner<'a>> {
    let start = text.offset();
    match (0..count).find(|_| data_line(text, comment).is_none()) {
        Some(found) => {
            Err(text.error(format!("expected {count} {what}, but the file ends after {found}: it may be cut")))
        }
        None => Ok(text.part(start..text.offset())),
    }
}

/// Splits text for parallel tasks, only between two lines that `separate` allows.
pub(super) fn record_chunks<'a>(text: Scanner<'a>, separate: impl Fn(&[u8], &[u8]) -> bool) -> Vec<Scanner<'a>> {
    let (mut chunks, mut start) = (Vec::new(), text.offset());
    for mut chunk in text.chunks().into_iter().skip(1) {
        let mut before = chunk.line();
        while let (Some(previous), Some(line)) = (before, chunk.line()) {
            if separate(previous.rest(), line.rest()) {
                chunks.push(text.part(start..line.offset()));
                start = line.offset();
                break;
            }
            before = Some(line);
        }
    }
    chunks.push(text.part(start..usize::MAX));
    chunks
}

/// The first lines of a file that are neither blank nor start with `comment`, trimmed.
pub(super) fn head_lines<'a>(bytes: &'a [u8], comment: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
    let lines = bytes[..bytes.len().min(HEAD)].split(|byte| matches!(byte, b'\n' | b'\r'));
    lines.map(<[u8]>::trim_ascii).filter(move |line| !line.is_empty() && !line.starts_with(comment))
}

/// A line without the byte-order mark that joining two files leaves at its start.
#[inline]
pub(super) fn without_mark(line: &[u8]) -> &[u8] {
    line.strip_prefix(b"\xef\xbb\xbf").unwrap_or(line)
}

/// What follows a word at the start of some text, in any letter case.
#[inline]
pub(super) fn after<'a>(text: &'a [u8], word: &str) -> Option<&'a [u8]> {
    text.split_at_checked(word.len())
        .filter(|(start, _)| start.eq_ignore_ascii_case(word.as_bytes()))
        .map(|parts| parts.1)
}

/// Whether a line's first word is this one, in any letter case.
pub(super) fn starts_with_word(line: &[u8], word: &str) -> bool {
    after(line, word).is_some_and(|rest| rest.first().is_none_or(u8::is_ascii_whitespace))
}
