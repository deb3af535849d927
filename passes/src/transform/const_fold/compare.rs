//! Identities of integer comparisons, and of choices.

use super::known::Known;
use crate::analysis::evaluate;
use crate::ir::BinOp::*;
use crate::ir::{Comparison, Operand, Rvalue, Ty, UnOp};

/// One step towards a simpler form of a test whose constant, if any, is on the right.
pub(super) fn simplify(known: &Known<'_>, test: Comparison) -> Option<Rvalue> {
    let truth = |holds: bool| Some(Rvalue::Copy(Operand::int(Ty::I32, holds.into())));
    match (test.op, test.rhs.as_int()) {
        (op, _) if test.lhs == test.rhs => truth(matches!(op, Eq | Le | Ge | LeU | GeU)),
        (LtU | GeU, Some(0)) => truth(test.op == GeU),
        (GtU, Some(0)) => Some(Comparison { op: Ne, ..test }.to_rvalue()),
        (LeU, Some(0)) => Some(Comparison { op: Eq, ..test }.to_rvalue()),
        (Lt | Ge, Some(0)) if known.is_non_negative(test.ty, test.lhs) => truth(test.op == Ge),
        (Eq | Ne, Some(n)) => equality(known, test, n).or_else(|| narrow(known, test)),
        _ => narrow(known, test),
    }
}

/// `x == n` or `x != n`, in terms of what `x` was computed from.
fn equality(known: &Known<'_>, test: Comparison, n: i64) -> Option<Rvalue> {
    let is_affirmative = (test.op == Ne) == (n == 0);
    if let (Some(inner), 0 | 1) = (known.comparison(test.lhs), n) {
        return Some(if is_affirmative { inner } else { inner.negated()? }.to_rvalue());
    }
    let (lhs, rhs) = match known.binary(test.lhs)? {
        (Sub | Xor, x, y) if n == 0 => (x, y),
        (Add, x, c @ Operand::Const(_)) => (x, evaluate::binary(Sub, test.rhs, c)?),
        _ if test.ty == Ty::I32 && matches!(n, 0 | 1) && is_affirmative => {
            return (known.possible_bits(test.ty, test.lhs) == 1).then_some(Rvalue::Copy(test.lhs));
        }
        _ => return None,
    };
    Some(Comparison { lhs, rhs, ..test }.to_rvalue())
}

/// Compares widened values before their widening. Sign extension keeps the signed and the unsigned
/// order, and zero extension the unsigned one.
fn narrow(known: &Known<'_>, test: Comparison) -> Option<Rvalue> {
    let (widening, lhs) = known.unary(test.lhs).filter(|_| test.ty == Ty::I64)?;
    let keeps_order = match widening {
        UnOp::Sext => true,
        UnOp::Zext => !matches!(test.op, Lt | Le | Gt | Ge),
        _ => false,
    };
    let rhs = match test.rhs.as_const() {
        Some(wide) => UnOp::Wrap.eval(wide).filter(|&n| widening.eval(n) == Some(wide))?.into(),
        None => known.unary(test.rhs).filter(|other| other.0 == widening)?.1,
    };
    keeps_order.then_some(Rvalue::Binary(test.op, Ty::I32, lhs, rhs))
}

/// One step towards a simpler form of `condition ? a : b`.
pub(super) fn simplify_select(
    known: &Known<'_>,
    condition: Operand,
    a: Operand,
    b: Operand,
) -> Option<Rvalue> {
    if let Some(n) = condition.as_int().or((a == b).then_some(0)) {
        return Some(Rvalue::Copy(if n != 0 { a } else { b }));
    }
    let (zero, one) = (Operand::int(Ty::I32, 0), Operand::int(Ty::I32, 1));
    match known.comparison(condition) {
        _ if (a, b) == (one, zero) => Some(Rvalue::Binary(Ne, Ty::I32, condition, zero)),
        _ if (a, b) == (zero, one) => Some(Rvalue::Binary(Eq, Ty::I32, condition, zero)),
        Some(Comparison { op: Ne, lhs, rhs, .. }) if rhs == zero => Some(Rvalue::Select(lhs, a, b)),
        Some(Comparison { op: Eq, lhs, rhs, .. }) if rhs == zero => Some(Rvalue::Select(lhs, b, a)),
        _ => None,
    }
}
