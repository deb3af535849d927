//! What the commands show of slices: source listings, JSON, chains of dependences, Weiser's tables
//! and dependence graphs.

mod chain;
mod graphs;
mod listing;
mod rounds;

use std::fmt::{self, Display};

use serde::Serialize;
use weir_passes::analysis::dependence::{Direction, Place, SystemGraph, Target};
use weir_passes::collections::IdSet;
use weir_passes::ir::{FuncId, Stmt};

use self::rounds::Table;
use super::source::Source;
use super::{Slice, Slicer, Statement};
use crate::inspect::output::{json, json_lines};

/// A statement in JSON.
#[derive(Serialize)]
struct Row<'a> {
    file: &'a str,
    line: u32,
    column: u32,
    function: &'a str,
    text: &'a str,
}

impl<'a> Row<'a> {
    fn of(Statement { file, line, column, function, text }: &'a Statement) -> Self {
        Self { file, line: *line, column: *column, function, text }
    }
}

impl Slicer {
    /// The backward and the forward slice of a statement, numbered as
    /// [`crate::Compiler::lower`] does.
    pub(crate) fn both_ways(&self, stmt: Stmt) -> [IdSet<Stmt>; 2] {
        let target = Target::of(vec![stmt]);
        let graph = self.graph(&target);
        [Direction::Backward, Direction::Forward].map(|direction| {
            let marks = graph.reach(graph.seeds(&target), direction, false);
            graph
                .statements(&marks, direction)
                .iter()
                .filter(|&it| self.source.is_listed(it))
                .collect()
        })
    }

    pub(crate) fn is_textbook(&self) -> bool {
        self.source.subject.is_textbook()
    }
}

impl Slice<'_> {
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
        self.table().to_string()
    }

    fn table(&self) -> Table {
        let graph = self.slicer.graph(&self.target);
        Table::of(&self.slicer.source, &graph, &graph.seeds(&self.target))
    }

    pub(crate) fn json(&self, has_steps: bool) -> impl Display {
        fmt::from_fn(move |f| {
            let (kind, total) =
                (json(&format!("{:?}", self.kind).to_lowercase()), self.slicer.statement_count());
            write!(f, "{{\"kind\":{kind},\"total\":{total},\n\"criterion\":")?;
            let criterion = self.slicer.in_order(self.target.statements.iter().copied());
            json_lines(f, self.describe(&criterion).iter().map(Row::of))?;
            f.write_str(",\n\"statements\":")?;
            json_lines(f, self.statements().iter().map(Row::of))?;
            if has_steps {
                write!(f, ",\n\"steps\":{}", json(&self.table()))?;
            }
            f.write_str("}\n")
        })
    }
}

/// What the source calls a place of a function. A temporary has no name.
fn name_of<'a>(
    source: &'a Source,
    graph: &'a SystemGraph,
    function: FuncId,
    place: Place,
) -> Option<&'a str> {
    match place {
        Place::Var(var) => source.subject.body(function).locals.vars[var].name.as_deref(),
        Place::Cell(cell) => graph.flows.name(cell),
        Place::Result => None,
    }
}
