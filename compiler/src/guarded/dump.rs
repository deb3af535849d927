//! Tokens and syntax trees as text. Statements are indented; expressions are in prefix form.

use std::fmt::{self, Display, Formatter};

use super::ast::{Action, Arithmetic, Command, Condition, Guarded, Program, Statement};
use super::lexer::Token;
use crate::source::SourceFile;

/// Keeps the text linear in size, however deep the tree.
const MAX_INDENT: usize = 100;

pub(super) fn tokens(tokens: &[Token<'_>], file: &SourceFile) -> String {
    let line = |token: &Token<'_>| {
        let (line, column) = file.position(token.span.start);
        format!("{line}:{column}\t{:?}\t{}\n", token.kind, token.text)
    };
    tokens[..tokens.len() - 1].iter().map(line).collect()
}

impl Display for Program<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_node(f, 0, "program", self.body)
    }
}

fn write_node(
    f: &mut Formatter<'_>,
    depth: usize,
    head: impl Display,
    body: Command<'_>,
) -> fmt::Result {
    writeln!(f, "{:indent$}{head}", "", indent = (2 * depth).min(MAX_INDENT))?;
    body.iter().try_for_each(|statement| write_statement(f, depth + 1, statement))
}

fn write_statement(f: &mut Formatter<'_>, depth: usize, statement: &Statement<'_>) -> fmt::Result {
    let guarded = |f: &mut Formatter<'_>, depth, head, arm: &Guarded<'_>| {
        write_node(f, depth, format_args!("{head} {}", arm.test), arm.body)
    };
    let choice = |f: &mut Formatter<'_>, head, arms: &[Guarded<'_>]| {
        write_node(f, depth, head, &[])?;
        arms.iter().try_for_each(|arm| guarded(f, depth + 1, "guard", arm))
    };
    match statement {
        Statement::Simple(action, _) => write_node(f, depth, action, &[]),
        Statement::If(then, []) => guarded(f, depth, "if", then),
        Statement::If(then, otherwise) => {
            guarded(f, depth, "if", then)?;
            write_node(f, depth, "else", otherwise)
        }
        Statement::While(arm) => guarded(f, depth, "while", arm),
        Statement::For(it) => write_node(
            f,
            depth,
            format_args!("for {} {} {}", it.counter, it.first, it.last),
            it.body,
        ),
        Statement::Alternatives(arms) => choice(f, "if-fi", arms),
        Statement::Repetition(arms) => choice(f, "do-od", arms),
        Statement::Block(command) => write_node(f, depth, "block", command),
    }
}

impl Display for Action<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Assign(name, value) => write!(f, "assign {name} {value}"),
            Self::Store(array, index, value) => write!(f, "assign {array}[{index}] {value}"),
            Self::Read(name) => write!(f, "read {name}"),
            Self::Write(value) => write!(f, "write {value}"),
            Self::Skip => f.write_str("skip"),
            Self::Abort => f.write_str("abort"),
        }
    }
}

impl Display for Arithmetic<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(value) => write!(f, "{value}"),
            Self::Variable(name) => f.write_str(name),
            Self::Element(array, index) => write!(f, "{array}[{index}]"),
            Self::Negate(operand) => write!(f, "(neg {operand})"),
            Self::Binary(op, left, right) => write!(f, "({op} {left} {right})"),
            Self::Power(base, exponent) => write!(f, "(power {base} {exponent})"),
        }
    }
}

impl Display for Condition<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(truth) => write!(f, "{truth}"),
            Self::Compare(op, left, right) => write!(f, "({op} {left} {right})"),
            Self::Not(operand) => write!(f, "(not {operand})"),
            Self::Strict(op, left, right) => write!(f, "({op} {left} {right})"),
            Self::AndThen(left, right) => write!(f, "(and-then {left} {right})"),
            Self::OrElse(left, right) => write!(f, "(or-else {left} {right})"),
        }
    }
}
