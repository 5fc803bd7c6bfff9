//! Makes text from a file safe to show, since a name in a mesh may hold codes that a terminal would obey.

/// Whether a terminal would obey a character and not show it: a control, or one that reverses the text after it.
pub(crate) fn is_command(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Text with its control characters escaped, so that a terminal shows it and does not obey it.
#[cfg(feature = "io")]
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_command(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}
