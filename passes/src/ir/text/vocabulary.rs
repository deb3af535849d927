//! The words and symbols on which the printer and the parser agree.

use crate::ir::{BinOp, Effects, StatementKind, Ty, UnOp};

pub(super) const VERSION: u32 = 1;

/// The operations without a symbol go by their mnemonic: `a divu b`.
pub(super) const OPERATORS: &[(BinOp, &str)] = &[
    (BinOp::Add, "+"),
    (BinOp::Sub, "-"),
    (BinOp::Mul, "*"),
    (BinOp::Div, "/"),
    (BinOp::Rem, "%"),
    (BinOp::And, "&"),
    (BinOp::Or, "|"),
    (BinOp::Xor, "^"),
    (BinOp::Shl, "<<"),
    (BinOp::Shr, ">>"),
    (BinOp::Eq, "=="),
    (BinOp::Ne, "!="),
    (BinOp::Lt, "<"),
    (BinOp::Le, "<="),
    (BinOp::Gt, ">"),
    (BinOp::Ge, ">="),
];

pub(super) const EFFECTS: &[(Effects, &str)] = &[
    (Effects::None, "pure"),
    (Effects::ReadsArguments, "reads_arguments"),
    (Effects::MayStop, "pure_or_stops"),
    (Effects::ReadsMemory, "reads_memory"),
];

pub(super) const STATEMENT_KINDS: &[(StatementKind, &str)] = &[
    (StatementKind::Head, "head"),
    (StatementKind::Simple, "simple"),
    (StatementKind::Test, "test"),
    (StatementKind::Jump, "jump"),
];

pub(super) fn spelling<T: PartialEq>(table: &[(T, &'static str)], of: T) -> Option<&'static str> {
    table.iter().find(|row| row.0 == of).map(|row| row.1)
}

/// The symbol of an operation, or else its mnemonic.
pub fn operator(op: BinOp) -> &'static str {
    spelling(OPERATORS, op).unwrap_or(op.name())
}

pub(super) fn meaning<T: Copy>(table: &[(T, &str)], of: &str) -> Option<T> {
    table.iter().find(|row| row.1 == of).map(|row| row.0)
}

/// The operation that prints as this symbol or mnemonic.
pub(crate) fn binary_operator(text: &str) -> Option<BinOp> {
    let by_name = || BinOp::from_name(text).filter(|&op| spelling(OPERATORS, op).is_none());
    meaning(OPERATORS, text).or_else(by_name)
}

/// Whether a variable of this name would read as something else.
pub(super) fn is_reserved(word: &str) -> bool {
    matches!(word, "call" | "inf") || UnOp::from_name(word).is_some()
}

/// The type of a number that neither its spelling nor its context fixes.
pub(super) fn default_type(is_int: bool) -> Ty {
    if is_int { Ty::I32 } else { Ty::F64 }
}
