//! A finished slice, and the forms that it can be shown in.

use std::fmt::{self, Display};

use serde::Serialize;
use weir_passes::collections::IdSet;
use weir_passes::ir::Stmt;
use weir_vm::Outcome;

use super::criterion::Target;
use super::dynamic::Run;
use super::weiser::{self, Table};
use super::{Slicer, executable, listing};
use crate::inspect::text::{json, json_lines};

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Kind {
    Backward,
    Forward,
    Dynamic,
    Execution,
}

/// Some statements and tests of a program.
pub struct Slice<'a> {
    slicer: &'a Slicer,
    kind: Kind,
    target: Target,
    /// By file, in the order of the text.
    statements: Vec<Stmt>,
    pub(super) run: Option<Run>,
}

/// A statement or a test.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Statement {
    /// Its file, as that was given or found.
    pub file: String,
    /// Its first line, from 1.
    pub line: u32,
    /// Its first column in characters, from 1.
    pub column: u32,
    /// The function that it is in.
    pub function: String,
    /// Its text, on one line.
    pub text: String,
}

impl<'a> Slice<'a> {
    pub(super) fn new(
        slicer: &'a Slicer,
        kind: Kind,
        target: Target,
        members: &IdSet<Stmt>,
    ) -> Self {
        let statements = slicer.in_order(members.iter());
        Self { slicer, kind, target, statements, run: None }
    }

    /// Its statements, file by file. Those that one macro makes count as one where they coincide.
    pub fn statements(&self) -> Vec<Statement> {
        self.describe(&self.statements)
    }

    /// How the run ended, if it is the slice of one.
    pub fn outcome(&self) -> Option<&Outcome> {
        Some(&self.run.as_ref()?.outcome)
    }

    /// The name and the text of each input file, cut down to a program that computes the criterion.
    ///
    /// It has the slice, and whatever else it takes to compile and run. For a slice of one run, it
    /// is valid on that run's input.
    pub fn program(&self) -> Vec<(String, String)> {
        let (source, executed) = (&self.slicer.source, self.run.as_ref().map(|run| &run.executed));
        let texts = match (self.kind, executed) {
            (Kind::Execution, Some(executed)) => executable::containing(source, executed),
            (Kind::Forward, _) => {
                let graph = self.slicer.graph(&[]);
                let seeds = graph.seeds(&Target::of(self.statements.clone()));
                executable::computing(source, &graph, seeds, None)
            }
            _ => {
                let graph = self.slicer.graph(&self.target.probes);
                executable::computing(source, &graph, graph.seeds(&self.target), executed)
            }
        };
        source.outliner.inputs.iter().map(|input| input.name.to_string()).zip(texts).collect()
    }

    /// The numbers of its lines, with spaces between. Only those of a sole input lack a file name.
    pub(crate) fn lines(&self) -> String {
        let source = &self.slicer.source;
        let place = |&stmt: &Stmt| match (&source.outliner.inputs[..], source.file_name(stmt)) {
            ([only], name) if *only.name == *name => source.statement(stmt).line.to_string(),
            (_, name) => format!("{name}:{}", source.statement(stmt).line),
        };
        let mut places: Vec<_> = self.statements.iter().map(place).collect();
        places.dedup();
        places.join(" ") + "\n"
    }

    pub(crate) fn listing(&self, colour: bool) -> impl Display {
        fmt::from_fn(move |f| {
            let (source, criterion) = (&self.slicer.source, &self.target.statements);
            listing::write(f, source, &self.statements, criterion, colour)?;
            let (size, total) = (self.statements.len(), self.slicer.statement_count());
            writeln!(
                f,
                "{size} of {total} statements ({}%)",
                (100 * size + total / 2) / total.max(1)
            )
        })
    }

    /// The rounds by which Weiser's method finds a backward slice.
    pub(crate) fn steps(&self) -> String {
        self.table().text()
    }

    fn table(&self) -> Table {
        let graph = self.slicer.graph(&self.target.probes);
        weiser::table(&self.slicer.source, &graph, &graph.seeds(&self.target))
    }

    pub(crate) fn json(&self, has_steps: bool) -> impl Display {
        fmt::from_fn(move |f| {
            let (kind, total) = (json(&self.kind), self.slicer.statement_count());
            write!(f, "{{\"kind\":{kind},\"total\":{total},\n\"criterion\":")?;
            let criterion = self.slicer.in_order(self.target.statements.iter().copied());
            json_lines(f, self.describe(&criterion).iter())?;
            f.write_str(",\n\"statements\":")?;
            json_lines(f, self.statements().iter())?;
            if has_steps {
                write!(f, ",\n\"steps\":{}", json(&self.table()))?;
            }
            f.write_str("}\n")
        })
    }

    fn describe(&self, statements: &[Stmt]) -> Vec<Statement> {
        let source = &self.slicer.source;
        let describe = |&stmt: &Stmt| {
            Some(Statement {
                file: source.file_name(stmt).into(),
                line: source.statement(stmt).line,
                column: source.statement(stmt).column,
                function: source.subject.name(source.start(stmt)?.0).into(),
                text: source.subject.text(stmt),
            })
        };
        statements.iter().filter_map(describe).collect()
    }
}
