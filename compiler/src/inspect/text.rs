//! Fits users' text into tables, pictures and pages, where it must stay text.

use std::borrow::Cow;
use std::fmt::{self, Display, Write};

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

/// Text with each run of white space as one space, and with no control character.
pub(super) fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ").chars().map(printable).collect()
}

/// A stand-in for a character that a terminal would obey, or that XML cannot hold.
pub(super) fn printable(c: char) -> char {
    if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { '\u{fffd}' } else { c }
}

/// The columns that text takes in a fixed-width font.
pub(super) fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

/// At most `limit` characters, of which the last is an ellipsis if any were cut.
pub(super) fn shortened(text: &str, limit: usize) -> Cow<'_, str> {
    match text.chars().nth(limit) {
        Some(_) => text.chars().take(limit - 1).chain(['…']).collect(),
        None => text.into(),
    }
}

/// Text as the content of an XML or HTML element, or of a quoted attribute.
pub(super) fn markup(text: &str) -> impl Display {
    fmt::from_fn(move |f| {
        text.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            _ => f.write_char(printable(c)),
        })
    })
}

pub(super) fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("our data has only strings for keys")
}

/// Writes a JSON list with one item a line.
pub(super) fn json_lines(
    out: &mut impl Write,
    items: impl Iterator<Item = impl Serialize>,
) -> fmt::Result {
    out.write_char('[')?;
    for (index, item) in items.enumerate() {
        write!(out, "{}\n{}", if index == 0 { "" } else { "," }, json(&item))?;
    }
    out.write_str("\n]")
}
