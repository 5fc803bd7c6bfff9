//! The lines that give a deck its structure: `CEND`, `BEGIN`, `ENDDATA` and `INCLUDE`.

use memchr::memchr;

use super::cards::{self, GRID};
use super::elements::CardKind;
use crate::error::Result;
use crate::io::read::tools::includes::Include;
use crate::io::read::tools::lines::head_lines;
use crate::io::read::tools::text::Scanner;
use crate::io::read::tools::words::{
    after_prefix, before_byte, decode_name, first_bytes, has_prefix, is_line_end, starts_with_word,
};

/// The closing quote of an included file's name is within so many bytes.
const MAX_NAME_BYTES: usize = 1 << 12;

/// Whether some text has, near its start, a statement or a card of a mesh.
pub(super) fn looks_like_a_deck(bytes: &[u8]) -> bool {
    let is_statement =
        |line| ends_executive_control(line) || begun_partition(line).is_some() || has_prefix(line, "INCLUDE '");
    let has_fields = |line: &[u8]| {
        let after_name = line.iter().find(|byte| !byte.is_ascii_alphanumeric());
        after_name.is_some_and(|byte| b" \t,*".contains(byte))
    };
    let mut text_lines = head_lines(bytes, b"$").take_while(|line| !line.contains(&0));
    text_lines.any(|line| is_statement(line) || (starts_mesh_card(line) && has_fields(line)))
}

/// Whether a line starts a grid point or an element.
pub(super) fn starts_mesh_card(line: &[u8]) -> bool {
    cards::name(line).is_some_and(|name| name == GRID || CardKind::of(&name).is_some())
}

pub(super) fn ends_executive_control(line: &[u8]) -> bool {
    starts_with_word(line, "CEND")
}

pub(super) fn ends_data(line: &[u8]) -> bool {
    has_prefix(line, "ENDDATA")
}

/// The label of the partition that a line begins: empty for `BEGIN BULK`, and `SUPER=2` for `BEGIN SUPER = 2`.
pub(super) fn begun_partition(line: &[u8]) -> Option<String> {
    let rest = before_byte(after_prefix(line, "BEGIN")?, b'$').trim_ascii().to_ascii_uppercase();
    let label = match rest.strip_prefix(b"BULK") {
        Some(label) => label,
        None if rest.contains(&b'=') || rest.starts_with(b"SUPER") => &rest,
        None => return None,
    };
    let label = decode_name(label).replace([' ', '\t'], "");
    // Superelement 0 is the main bulk data.
    Some(if label.ends_with("=0") { String::new() } else { label })
}

/// Finds each `INCLUDE 'name'` before `ENDDATA`.
pub(super) fn find_includes(mut text: Scanner<'_>) -> Result<Vec<Include>> {
    let mut includes = Vec::new();
    while let Some(line) = text.filled_line() {
        if ends_data(line.rest()) {
            break;
        }
        let Some(rest) = after_prefix(line.rest(), "INCLUDE") else { continue };
        if rest.first().is_some_and(u8::is_ascii_alphanumeric) {
            continue;
        }
        let rest = rest.trim_ascii_start();
        let name = if let [quote @ (b'\'' | b'"'), after_quote @ ..] = rest {
            text.seek(line.end() - after_quote.len());
            let unclosed = || line.error("the name of the included file has no closing quote");
            read_quoted_name(&mut text, *quote).ok_or_else(unclosed)?
        } else {
            before_byte(rest, b'$').trim_ascii().to_vec()
        };
        let replaces = line.offset()..text.offset();
        includes.push(Include { line: line.offset(), replaces, name: decode_name(&name).into() });
    }
    Ok(includes)
}

/// Takes a name, which may run over several lines, and the rest of the line of its closing quote.
fn read_quoted_name(text: &mut Scanner<'_>, quote: u8) -> Option<Vec<u8>> {
    let len = memchr(quote, first_bytes(text.rest(), MAX_NAME_BYTES))?;
    let lines = text.rest()[..len].split(|&byte| is_line_end(byte));
    text.advance(len);
    text.line();
    Some(lines.flat_map(<[u8]>::trim_ascii).copied().collect())
}
