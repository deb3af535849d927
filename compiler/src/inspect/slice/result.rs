//! A finished slice.

use weir_passes::analysis::dependence::Target;
use weir_passes::collections::IdSet;
use weir_passes::ir::Stmt;
use weir_vm::Outcome;

use super::dynamic::Run;
use super::{Slicer, executable};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Backward,
    Forward,
    Dynamic,
    Execution,
}

/// Some statements and tests of a program.
pub struct Slice<'a> {
    pub(super) slicer: &'a Slicer,
    pub(super) kind: Kind,
    pub(super) target: Target,
    /// By file, in the order of the text.
    pub(super) statements: Vec<Stmt>,
    pub(super) run: Option<Run>,
}

/// A statement or a test.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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
                let all = Target::of(self.statements.clone());
                let graph = self.slicer.graph(&all);
                executable::computing(source, &graph, graph.seeds(&all), None)
            }
            _ => {
                let graph = self.slicer.graph(&self.target);
                executable::computing(source, &graph, graph.seeds(&self.target), executed)
            }
        };
        source.outliner.inputs.iter().map(|input| input.name.to_string()).zip(texts).collect()
    }

    pub(super) fn describe(&self, statements: &[Stmt]) -> Vec<Statement> {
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
