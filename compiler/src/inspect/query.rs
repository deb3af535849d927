//! Lists where the condition of a rule holds.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use serde::Serialize;
use weir_passes::ir::FuncId;
use weir_passes::rules::{Hit, Query};

use super::output::json_lines;
use super::subject::Subject;
use super::text::one_line;

/// The hits of a query, function by function, and in source order within each.
pub(crate) struct Hits<'a> {
    subject: &'a Subject,
    hits: Vec<Hit>,
}

#[derive(Serialize)]
struct Row<'a> {
    function: &'a str,
    file: &'a str,
    line: u32,
    column: u32,
    instruction: &'a str,
    bindings: BTreeMap<&'a str, &'a str>,
}

impl<'a> Hits<'a> {
    pub(crate) fn find(subject: &'a Subject, query: &Query, functions: &[FuncId]) -> Self {
        let ranks: BTreeMap<_, _> = functions.iter().zip(0..).collect();
        let mut hits = query.find(&subject.program, |id| ranks.contains_key(&id));
        hits.sort_by_key(|hit| {
            let statement = subject.statement(hit.stmt);
            (ranks[&hit.function], statement.line, statement.column)
        });
        Self { subject, hits }
    }

    fn row(&self, hit: &'a Hit) -> Row<'a> {
        let decls = &self.subject.program.decls;
        let statement = &decls.statements[hit.stmt];
        Row {
            function: self.subject.name(hit.function),
            file: &decls.files[statement.file],
            line: statement.line,
            column: statement.column,
            instruction: &hit.instruction,
            bindings: hit.bindings.iter().map(|(name, value)| (&**name, &**value)).collect(),
        }
    }

    /// A line for each, as in `a.c:3:5: main: return x  with X: x, C: 7`.
    pub(crate) fn text(&'a self) -> impl Display {
        fmt::from_fn(move |f| {
            for hit in &self.hits {
                let Row { function, file, line, column, instruction, .. } = self.row(hit);
                let (file, function) = (one_line(file), one_line(function));
                write!(f, "{file}:{line}:{column}: {function}: {instruction}")?;
                for (index, (name, value)) in hit.bindings.iter().enumerate() {
                    write!(f, "{} {name}: {value}", if index == 0 { "  with" } else { "," })?;
                }
                writeln!(f)?;
            }
            Ok(())
        })
    }

    pub(crate) fn json(&'a self) -> impl Display {
        fmt::from_fn(move |f| {
            json_lines(f, self.hits.iter().map(|hit| self.row(hit)))?;
            writeln!(f)
        })
    }
}
