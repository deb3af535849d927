//! Small jobs on users' text: fitting it safely on a line, and stepping over its literals.

use std::borrow::Cow;

/// Text with each run of white space as one space, and with no control character.
pub(super) fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ").chars().map(printable).collect()
}

/// A stand-in for a character that a terminal would obey, or that XML cannot hold.
pub(super) fn printable(c: char) -> char {
    if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { '\u{fffd}' } else { c }
}

/// At most `limit` characters, of which the last is an ellipsis if any were cut.
pub(super) fn shortened(text: &str, limit: usize) -> Cow<'_, str> {
    match text.chars().nth(limit) {
        Some(_) => text.chars().take(limit - 1).chain(['…']).collect(),
        None => text.into(),
    }
}

/// What an error adds if one of some names is like an unknown one.
pub(super) fn suggestion(unknown: &str, names: &[&str]) -> String {
    let closest = similar::get_close_matches(unknown, names, 1, 0.55);
    closest.first().map(|it| format!("; did you mean `{it}`?")).unwrap_or_default()
}

/// The length of the literal that starts a text. A quote with no partner on its line stands alone.
pub(super) fn quoted_length(text: &[u8]) -> usize {
    let mut at = 1;
    while let Some(&byte) = text.get(at).filter(|&&byte| byte != b'\n') {
        if byte == text[0] {
            return at + 1;
        }
        at += if byte == b'\\' { 2 } else { 1 };
    }
    1
}
