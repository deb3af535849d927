//! Writes tables for people, with long sets wrapped within their column.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use super::sheet::{Cell, Row, Table};
use crate::inspect::output::{GridRow, MAX_COLUMN_WIDTH, STATEMENT_WIDTH, grid};
use crate::inspect::text::{one_line, shortened};

/// The columns of facts share this width.
const FACTS_WIDTH: usize = MAX_COLUMN_WIDTH;

/// `tables` is called when the result is displayed, so that only one table is held at a time.
pub(crate) fn text<I: Iterator<Item = Table>>(tables: impl Fn() -> I) -> impl Display {
    fmt::from_fn(move |f| {
        let mut separator = "";
        for table in tables().filter(|table| !table.rows.is_empty() || table.equations.is_some()) {
            f.write_str(std::mem::replace(&mut separator, "\n"))?;
            table.write(f)?;
        }
        if separator.is_empty() { writeln!(f, "nothing to list") } else { Ok(()) }
    })
}

impl Table {
    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} ({})", one_line(&self.function), one_line(&self.file))?;
        if self.returns_twice {
            writeln!(f, "It calls setjmp, and these facts ignore the paths through longjmp.")?;
        }
        self.equations.iter().try_for_each(|equations| writeln!(f, "{equations}"))?;
        let mut rounds = BTreeMap::<u32, Vec<GridRow>>::new();
        for row in &self.rows {
            for (round, cells) in &row.steps {
                rounds.entry(*round).or_default().push(self.lines(row, cells));
            }
        }
        let has_rounds = !rounds.is_empty();
        for (round, rows) in rounds {
            writeln!(f, "\nchanged in round {round}")?;
            self.write_grid(f, &self.columns[..2], &rows)?;
        }
        if has_rounds {
            writeln!(f, "\nfixed point")?;
        }
        let rows: Vec<_> = self.rows.iter().map(|row| self.lines(row, &row.cells)).collect();
        self.write_grid(f, &self.columns, &rows)
    }

    fn lines(&self, row: &Row, cells: &[Cell]) -> GridRow {
        let prefix = if self.is_of_blocks { "b" } else { "" };
        let label = row.unit.map(|_| format!("{prefix}{}", row.label));
        let text = row.text.iter().map(|line| shortened(line, STATEMENT_WIDTH).into_owned());
        let mut lines =
            vec![label.into_iter().collect(), vec![row.line.to_string()], text.collect()];
        lines.extend(cells.iter().map(|cell| self.wrapped(cell, FACTS_WIDTH / cells.len())));
        if row.is_unreachable {
            lines[3] = vec!["unreachable".into()];
            lines[4].clear();
        }
        lines
    }

    fn wrapped(&self, cell: &Cell, limit: usize) -> Vec<String> {
        let (mut lines, mut line) = (Vec::new(), String::from("{"));
        for (index, word) in cell.iter().map(|&word| &self.words[word as usize]).enumerate() {
            if index > 0 {
                line.push(',');
                if line.len() + word.len() + 2 > limit {
                    lines.push(std::mem::take(&mut line));
                }
                line.push(' ');
            }
            line.push_str(word);
        }
        lines.push(line + "}");
        lines
    }

    fn write_grid(&self, f: &mut Formatter<'_>, columns: &[&str], rows: &[GridRow]) -> fmt::Result {
        let fixed = if self.is_of_blocks {
            ["block", "line", "code"]
        } else {
            ["label", "line", "statement"]
        };
        grid(f, fixed.iter().chain(columns), rows, 2)
    }
}
