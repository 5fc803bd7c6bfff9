//! Text that comes from files.

/// Whether a terminal would obey a character and not show it: a control, or one that reverses the text after it.
pub(crate) fn is_command(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
