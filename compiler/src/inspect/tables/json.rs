//! Writes tables as one JSON list, with an object for each row.

use std::fmt::{self, Display, Formatter};

use super::sheet::{Cell, Row, Table};
use crate::inspect::output::json as quoted;

/// `tables` is called when the result is displayed, so that only one table is held at a time.
pub(crate) fn json<I: Iterator<Item = Table>>(tables: impl Fn() -> I) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_str("[")?;
        let mut separator = "\n";
        for table in tables() {
            let words: Vec<_> = table.words.iter().map(quoted).collect();
            for row in &table.rows {
                f.write_str(std::mem::replace(&mut separator, ",\n"))?;
                write_row(f, &table, row, &words)?;
            }
        }
        f.write_str("\n]\n")
    })
}

fn write_row(f: &mut Formatter<'_>, table: &Table, row: &Row, words: &[String]) -> fmt::Result {
    let list =
        |cell: &Cell| cell.iter().map(|&word| &*words[word as usize]).collect::<Vec<_>>().join(",");
    let (function, file) = (quoted(&&*table.function), quoted(&&*table.file));
    let (label, text) = (quoted(&row.unit.map(|_| row.label)), quoted(&row.text.join("\n")));
    write!(f, "{{\"function\":{function},\"label\":{label},\"file\":{file},")?;
    write!(f, "\"line\":{},\"text\":{text}", row.line)?;
    for (name, cell) in table.columns.iter().zip(&row.cells) {
        write!(f, ",\"{name}\":[{}]", list(cell))?;
    }
    if row.is_unreachable {
        f.write_str(",\"unreachable\":true")?;
    }
    if let Some((equations, unit)) = table.equations.as_ref().zip(row.unit) {
        equations.write_json(f, unit)?;
    }
    if !row.steps.is_empty() {
        let steps = row.steps.iter().map(|(round, [entry, exit])| {
            format!("{{\"round\":{round},\"entry\":[{}],\"exit\":[{}]}}", list(entry), list(exit))
        });
        write!(f, ",\"steps\":[{}]", steps.collect::<Vec<_>>().join(","))?;
    }
    f.write_str("}")
}
