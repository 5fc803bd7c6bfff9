//! Pieces of HTML that several sections use.

use quick_xml::escape::escape;

use crate::report::display::words;

const MAX_BLOCK_NAME: usize = 80;

/// Text that did not come from meshgauge itself, made harmless and cut short after `max_characters`.
pub(super) fn escaped(text: &str, max_characters: usize) -> String {
    escape(words::foreign(text, max_characters)).into()
}

/// The same for the name of a block.
pub(super) fn block_name(name: &str) -> String {
    escape(words::block_name(name, MAX_BLOCK_NAME)).into()
}

/// A table that scrolls sideways on a narrow screen. `headings` are its `<th>`s, and `rows` its `<tr>`s.
pub(super) fn table(headings: &str, rows: &str) -> String {
    format!("<div class=table><table><thead><tr>{headings}<tbody>{rows}</table></div>")
}
