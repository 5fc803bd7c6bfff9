//! Numbers, keywords and names in bytes of any ASCII-compatible encoding.

use std::borrow::Cow;

/// Whether a byte separates words: spaces, tabs and line ends do, and the padding and end marks of old systems.
#[inline(always)]
pub(crate) fn is_blank(byte: u8) -> bool {
    byte <= b' '
}

#[inline(always)]
pub(crate) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The text before the first `end`, or all of it if there is none.
pub(crate) fn before_byte(text: &[u8], end: u8) -> &[u8] {
    &text[..memchr::memchr(end, text).unwrap_or(text.len())]
}

/// What follows a prefix, which may be in any letter case.
#[inline]
pub(crate) fn after_prefix<'a>(text: &'a [u8], prefix: &str) -> Option<&'a [u8]> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix.as_bytes()).then_some(rest)
}

/// Whether some text starts with a prefix, in any letter case.
#[inline]
pub(crate) fn has_prefix(text: &[u8], prefix: &str) -> bool {
    after_prefix(text, prefix).is_some()
}

/// Whether a line's first word is this one, in any letter case.
pub(crate) fn starts_with_word(line: &[u8], word: &str) -> bool {
    after_prefix(line, word).is_some_and(|rest| rest.first().is_none_or(u8::is_ascii_whitespace))
}

#[inline]
pub(crate) fn starts_with_letter(text: &[u8]) -> bool {
    text.first().is_some_and(u8::is_ascii_alphabetic)
}

/// The value and length of one to seven digits that a blank follows, without a branch for each digit.
#[inline(always)]
pub(super) fn short_number(bytes: &[u8; 8]) -> Option<(i64, usize)> {
    // The eight bytes are worked on side by side in one word, with the first in its lowest byte.
    const EACH_BYTE: u64 = u64::MAX / 255;
    // This turns the digits into 0 to 9, and any other byte into something larger.
    let digits = u64::from_le_bytes(*bytes) ^ (EACH_BYTE * b'0' as u64);
    // Adding 118 sets the top bit of each byte from 10, unless it was set already.
    let not_digits = (digits.wrapping_add(EACH_BYTE * 118) | digits) & (EACH_BYTE * 0x80);
    let len = not_digits.trailing_zeros() as usize / 8;
    if len == 0 || !is_blank(*bytes.get(len)?) {
        return None;
    }
    // The shift drops what follows the number, and puts zeros before it. Neighbours are then joined three times.
    let digits = digits << (64 - 8 * len);
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    let value = (fours & 0xffff) * 10_000 + (fours >> 32);
    Some((value as i64, len))
}

/// A decimal integer with an optional sign and no blanks.
#[inline]
pub(crate) fn parse_int(word: &[u8]) -> Option<i64> {
    let (sign, digits) = match word {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] | digits => (1, digits),
    };
    if digits.is_empty() {
        return None;
    }
    let mut value: i64 = 0;
    for digit in digits {
        if !digit.is_ascii_digit() {
            return None;
        }
        // Each digit takes the sign, because the lowest integer has no positive counterpart.
        value = value.checked_mul(10)?.checked_add(sign * i64::from(digit - b'0'))?;
    }
    Some(value)
}

/// An integer that is not negative.
#[inline]
pub(crate) fn parse_size(word: &[u8]) -> Option<usize> {
    parse_int(word)?.try_into().ok()
}

/// A number with no blanks, also in Fortran's forms `1.5D-3` and `1.5-3`. It may be NaN or infinite.
pub(crate) fn parse_float(word: &[u8]) -> Option<f64> {
    let (value, len) = fast_float2::parse_partial::<f64, _>(word).ok()?;
    let (mantissa, rest) = word.split_at(len);
    let exponent = match rest {
        [] => return Some(value),
        [b'd' | b'D' | b'q' | b'Q', exponent @ ..] => exponent,
        [b'+' | b'-', ..] if mantissa.contains(&b'.') => rest,
        _ => return None,
    };
    fast_float2::parse([mantissa, b"e", exponent].concat()).ok()
}

/// The cause for a coordinate that is NaN or infinite.
pub(crate) fn not_finite(value: f64) -> String {
    format!("a coordinate is {value}, not a finite number")
}

/// A name from a file: UTF-8 if it is valid as that, else Latin-1.
pub(crate) fn decode_name(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(name) => Cow::Borrowed(name),
        Err(_) => bytes.iter().copied().map(char::from).collect(),
    }
}

/// The first `len` bytes, or all if there are fewer.
pub(crate) fn first_bytes(bytes: &[u8], len: usize) -> &[u8] {
    &bytes[..bytes.len().min(len)]
}

/// The start of some text from a file, in quotes, for a message.
pub(crate) fn quoted(bytes: impl AsRef<[u8]>) -> String {
    const DECODED_BYTES: usize = 1 << 12;
    const SHOWN_CHARACTERS: usize = 40;
    let text = decode_name(first_bytes(bytes.as_ref(), DECODED_BYTES));
    let shown: String = text.chars().take(SHOWN_CHARACTERS).collect();
    let ellipsis = if shown.len() < text.len() { "..." } else { "" };
    format!("{shown:?}{ellipsis}")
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
}
