//! The source statements that instructions carry through every pass.

use std::ops::Range;
use std::sync::Arc;

use super::ids::{FileId, Stmt};

/// A unit of source that traps, remarks, tables and slices point to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Statement {
    /// Its role.
    pub kind: StatementKind,
    /// Its file.
    pub file: FileId,
    /// Its first line, from 1.
    pub line: u32,
    /// Its first column in characters, from 1.
    pub column: u32,
    /// Its bytes in the decoded text of the file; empty if the text is not known.
    pub span: Range<u32>,
    /// Set on the copy that inlining makes of a statement.
    pub inlined: Option<Inlined>,
}

impl Statement {
    /// A statement as it stands in the source.
    pub fn new(
        kind: StatementKind,
        file: FileId,
        line: u32,
        column: u32,
        span: Range<u32>,
    ) -> Self {
        Self { kind, file, line, column, span, inlined: None }
    }
}

/// The role of a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StatementKind {
    /// A function's head: owns the code that sets up parameters, and the implicit return.
    Head,
    /// An expression statement, an assignment, one initialized declarator, or a clause of a `for`.
    Simple,
    /// The controlling expression of a choice or loop: also owns the jumps that the construct
    /// implies.
    Test,
    /// A `break`, `continue`, `goto` or `return`.
    Jump,
}

/// Where an inlined statement came from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Inlined {
    /// The function in whose text it stands.
    pub function: Arc<str>,
    /// The call that was replaced, always an earlier statement.
    pub call: Stmt,
}
