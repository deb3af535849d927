//! The forms of output that the tools share: columns, markup and JSON.

use std::fmt::{self, Display, Write};

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::text::printable;

/// A statement in a table is cut to this many characters.
pub(super) const STATEMENT_WIDTH: usize = 40;
/// A cell that is wider than this pushes only its own line aside.
pub(super) const MAX_COLUMN_WIDTH: usize = 112;

/// For each column of a row, its lines.
pub(super) type GridRow = Vec<Vec<String>>;

/// The columns that text takes in a fixed-width font.
pub(super) fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

/// Writes rows in columns under a heading. The first `numeric` columns are aligned to the right.
pub(super) fn grid(
    out: &mut impl Write,
    heading: impl Iterator<Item = impl ToString>,
    rows: &[GridRow],
    numeric: usize,
) -> fmt::Result {
    let heading: GridRow = heading.map(|name| vec![name.to_string()]).collect();
    let rows = || [&heading].into_iter().chain(rows);
    let widest = |column: usize| rows().flat_map(|row| &row[column]).map(|it| width(it)).max();
    let widths: Vec<_> =
        (0..heading.len()).map(|it| widest(it).unwrap_or(0).min(MAX_COLUMN_WIDTH)).collect();
    let mut line = String::new();
    for row in rows() {
        for index in 0..row.iter().map(Vec::len).max().unwrap_or(0) {
            line.clear();
            for (column, (lines, &full)) in row.iter().zip(&widths).enumerate() {
                let text = lines.get(index).map_or("", String::as_str);
                let padding = &*" ".repeat(full.saturating_sub(width(text)));
                line.extend(if column < numeric { [padding, text] } else { [text, padding] });
                line.push_str("  ");
            }
            writeln!(out, "{}", line.trim_end())?;
        }
    }
    Ok(())
}

/// Text as the content of an XML or HTML element, or of a quoted attribute.
pub(crate) fn markup(text: &str) -> impl Display {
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
