//! The syntax tree. It lives in an arena, and borrows its names from the source.

use std::collections::BTreeMap;

use weir_passes::ir::BinOp;

use crate::source::{Part, Span};

pub(super) struct Program<'a> {
    pub body: Command<'a>,
    /// Every name in the program.
    pub variables: BTreeMap<&'a str, Variable>,
    /// What a slice can cut.
    pub parts: Vec<Part>,
    /// The label of each statement and test, by the offset at which it starts.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the tools show labels"))]
    pub labels: BTreeMap<u32, usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub is_array: bool,
    pub first_use: Span,
}

/// Statements that run one after the other.
pub(super) type Command<'a> = &'a [Statement<'a>];

#[derive(Clone, Copy)]
pub(super) enum Statement<'a> {
    /// A statement with a label.
    Simple(Action<'a>, Span),
    /// Without `else`, the second command is empty.
    If(Guarded<'a>, Command<'a>),
    While(Guarded<'a>),
    /// `do ... while`, whose body runs before the first test.
    DoWhile(Guarded<'a>),
    For(&'a For<'a>),
    /// `if ... fi`
    Alternatives(&'a [Guarded<'a>]),
    /// `do ... od`
    Repetition(&'a [Guarded<'a>]),
    Block(Command<'a>),
}

#[derive(Clone, Copy)]
pub(super) enum Action<'a> {
    /// One assignment, or several that happen at once.
    Assign(&'a [(Target<'a>, Number<'a>)]),
    Read(&'a str),
    Write(Number<'a>),
    Skip,
    Abort,
}

/// A variable, or an element of an array.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub name: &'a str,
    pub index: Option<Number<'a>>,
}

/// A test, which has a label, and what runs if it holds.
#[derive(Clone, Copy)]
pub(super) struct Guarded<'a> {
    pub test: Truth<'a>,
    pub span: Span,
    pub body: Command<'a>,
}

/// `for counter := first to last do body`. It has three labels.
pub(super) struct For<'a> {
    pub counter: &'a str,
    pub first: Number<'a>,
    pub last: Number<'a>,
    pub body: Command<'a>,
    /// `counter := first`
    pub start_span: Span,
    /// `to last`
    pub test_span: Span,
    /// The `do`, which stands for the step.
    pub step_span: Span,
}

pub(super) type Number<'a> = &'a Arithmetic<'a>;
pub(super) type Truth<'a> = &'a Condition<'a>;

pub(super) enum Arithmetic<'a> {
    Literal(i64),
    Variable(&'a str),
    Element(&'a str, Number<'a>),
    Negate(Number<'a>),
    Binary(BinOp, Number<'a>, Number<'a>),
    Power(Number<'a>, Number<'a>),
}

pub(super) enum Condition<'a> {
    Literal(bool),
    Compare(BinOp, Number<'a>, Number<'a>),
    Not(Truth<'a>),
    /// `&` or `|`, which evaluate both sides.
    Strict(BinOp, Truth<'a>, Truth<'a>),
    AndThen(Truth<'a>, Truth<'a>),
    OrElse(Truth<'a>, Truth<'a>),
}
