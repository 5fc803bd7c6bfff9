//! Lines of text with comments among them.

use memchr::memchr;

use super::text::Scanner;
use super::unpack::UTF8_MARK;
use super::words::{first_bytes, is_line_end};
use crate::error::Result;

/// The bytes at the start of a file that are looked at to tell its format.
const HEAD: usize = 1 << 20;

/// The next line that holds more than a comment, without its comment.
#[inline]
pub(crate) fn data_line<'a>(text: &mut Scanner<'a>, comment: u8) -> Option<Scanner<'a>> {
    loop {
        let line = text.filled_line()?;
        match memchr(comment, line.rest()) {
            Some(0) => {}
            Some(len) => return Some(line.part(line.offset()..line.offset() + len)),
            None => return Some(line),
        }
    }
}

/// Takes the text of the next `count` data lines. `what` they hold is for the error.
pub(crate) fn data_lines<'a>(text: &mut Scanner<'a>, count: usize, comment: u8, what: &str) -> Result<Scanner<'a>> {
    let start = text.offset();
    for found in 0..count {
        if data_line(text, comment).is_none() {
            return Err(text.error(format!("expected {count} {what}, but the file ends after {found}: it may be cut")));
        }
    }
    Ok(text.part(start..text.offset()))
}

/// Splits text for parallel tasks, where a record may take several lines. `may_split` is given two consecutive
/// lines, and tells whether the second starts a record.
pub(crate) fn record_chunks<'a>(text: Scanner<'a>, may_split: impl Fn(&[u8], &[u8]) -> bool) -> Vec<Scanner<'a>> {
    let mut chunks = Vec::new();
    let mut start = text.offset();
    for chunk in text.chunks().into_iter().skip(1) {
        if let Some(split) = first_split(chunk, &may_split) {
            chunks.push(text.part(start..split));
            start = split;
        }
    }
    chunks.push(text.part_from(start));
    chunks
}

/// The offset of the first line that may be split from the one before it.
fn first_split(mut text: Scanner<'_>, may_split: impl Fn(&[u8], &[u8]) -> bool) -> Option<usize> {
    let mut previous = text.line()?;
    loop {
        let line = text.line()?;
        if may_split(previous.rest(), line.rest()) {
            return Some(line.offset());
        }
        previous = line;
    }
}

/// The first lines of a file that are neither blank nor start with `comment`, trimmed. A format without comments
/// gives an empty `comment`.
pub(crate) fn head_lines<'a>(bytes: &'a [u8], comment: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
    let lines = first_bytes(bytes, HEAD).split(|&byte| is_line_end(byte)).map(<[u8]>::trim_ascii);
    let is_comment = move |line: &[u8]| !comment.is_empty() && line.starts_with(comment);
    lines.filter(move |line| !line.is_empty() && !is_comment(line))
}

/// A line without the byte-order mark that joining two files leaves at its start.
#[inline]
pub(crate) fn without_mark(line: &[u8]) -> &[u8] {
    line.strip_prefix(UTF8_MARK).unwrap_or(line)
}
