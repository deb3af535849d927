//! Nodes that compute a value without touching guest memory.

use std::hint::select_unpredictable;
use std::marker::PhantomData;

use super::{Node, Outcome, binary_op, ty, unary_op};
use crate::fast::shape::{Register, Shape, Symbol};
use crate::fast::state::{Exit, Regs};
use crate::scalar::{BinOp, Ty};

node! {
    /// A slot of the frame. Operand, unless a register mirrors it: its offset in bytes.
    Slot = Symbol::Slot;
    |regs, register| Ok(regs.read(register))
}

node! {
    /// A small constant that is part of the handler, and so needs no operand.
    Literal[VALUE] = Symbol::Literal(VALUE);
    |_regs| Ok(VALUE.into())
}

node! {
    /// A constant. Operand: its low 32 bits, which are sign-extended.
    Imm = Symbol::Imm;
    |regs| Ok(regs.word() as i32 as u64)
}

node! {
    /// A constant. Operand: its 64 bits.
    Wide = Symbol::Wide;
    |regs| Ok(regs.wide())
}

node! {
    /// An operation on one value.
    Un[OP, TY]<A> = Symbol::Unary(unary_op(OP), ty(TY));
    |regs| Ok(apply_unary::<OP, TY>(A::run(regs, Self::FIRST)?))
}

node! {
    /// An operation on two values.
    Bin[OP, TY]<A, B> = Symbol::Binary(binary_op(OP), ty(TY));
    |regs| {
        let site = regs.ip;
        let (a, b) = (A::run(regs, Self::FIRST)?, B::run(regs, Self::LATER)?);
        apply_binary::<OP, TY>(a, b).ok_or_else(|| regs.exit_at(site, Exit::DivisionByZero))
    }
}

node! {
    /// The second value unless the first is zero, else the third.
    Select<C, A, B> = Symbol::Select;
    |regs| {
        let condition = C::run(regs, Self::FIRST)?;
        let (a, b) = (A::run(regs, Self::LATER)?, B::run(regs, Self::LATER)?);
        Ok(select_unpredictable(condition != 0, a, b))
    }
}

node! {
    /// A minimum or a maximum: `a` if `a OP b` holds, else `b`.
    Pick[OP, TY]<A, B> = Symbol::Pick(binary_op(OP), ty(TY));
    |regs| {
        let (a, b) = (A::run(regs, Self::FIRST)?, B::run(regs, Self::LATER)?);
        Ok(select_unpredictable(apply_binary::<OP, TY>(a, b) == Some(1), a, b))
    }
}

node! {
    /// Whether a value lies in a range, which may wrap: every comparison with a constant in one
    /// node. Operands: the range's start, and the distance from there to its last value.
    Within<A> = Symbol::Within;
    |regs| {
        let (start, span) = (regs.wide(), regs.wide());
        Ok((A::run(regs, Self::FIRST)?.wrapping_sub(start) <= span).into())
    }
}

node! {
    /// A quotient or remainder. Operands: the [`reciprocal`] of the divisor, and the divisor.
    ByConstant[OP, TY]<A> = Symbol::ByConstant(binary_op(OP), ty(TY));
    |regs| {
        let (reciprocal, divisor) = (regs.wide(), regs.wide());
        let dividend = A::run(regs, Self::FIRST)?;
        Ok(divide(const { binary_op(OP) }, const { ty(TY) }, dividend, reciprocal, divisor))
    }
}

// One copy for each operation, so that the compiler folds each large `match` once, not per handler.
#[inline]
fn apply_unary<const OP: u8, const TY: u8>(a: u64) -> u64 {
    const { unary_op(OP) }.apply(const { ty(TY) }, a)
}

#[inline]
fn apply_binary<const OP: u8, const TY: u8>(a: u64, b: u64) -> Option<u64> {
    const { binary_op(OP) }.apply(const { ty(TY) }, a, b)
}

/// What [`ByConstant`] multiplies by, for a divisor of at least 2 that is positive in its type.
///
/// These are the round-up reciprocals of Granlund and Montgomery. A 32-bit dividend leaves room for
/// enough precision in one word; a 64-bit one needs a 65th bit, which is implicit.
pub(in crate::fast) fn reciprocal(ty: Ty, divisor: u64) -> u64 {
    if ty == Ty::I32 {
        return (1 << 63) / divisor + 1;
    }
    let excess = divisor.next_power_of_two() - divisor;
    ((u128::from(excess) << 64) / u128::from(divisor)) as u64 + 1
}

#[inline(always)]
fn divide(op: BinOp, ty: Ty, dividend: u64, reciprocal: u64, divisor: u64) -> u64 {
    let signed = matches!(op, BinOp::Div | BinOp::Rem);
    let sign = if signed { (dividend as i64 >> 63) as u64 } else { 0 };
    let dividend = if signed { dividend } else { ty.unsigned(dividend) };
    let quotient = if matches!(ty, Ty::I32) {
        let product =
            i128::from((dividend << 1) as i64).wrapping_mul(i128::from(reciprocal as i64));
        ((product >> 64) as u64).wrapping_sub(sign)
    } else {
        let magnitude = (dividend ^ sign).wrapping_sub(sign);
        let high = ((u128::from(magnitude) * u128::from(reciprocal)) >> 64) as u64;
        let quotient = (((magnitude - high) >> 1) + high) >> ((divisor - 1) | 1).ilog2();
        (quotient ^ sign).wrapping_sub(sign)
    };
    // The divisor is positive and at least 2, so both results are already canonical.
    match op {
        BinOp::Div | BinOp::DivU => quotient,
        _ => dividend.wrapping_sub(quotient.wrapping_mul(divisor)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scalar::Value;

    #[test]
    fn multiplying_by_the_reciprocal_is_dividing() {
        let near_powers =
            (0..64).flat_map(|bit| [-1, 0, 1].map(|step| (1i64 << bit).wrapping_add(step)));
        let edges: Vec<i64> = near_powers.chain([7, 10, 641, 1_000_000_007]).collect();
        for ty in [Ty::I32, Ty::I64] {
            for divisor in
                edges.iter().map(|&n| Value::int(ty, n)).filter(|n| n.as_int() >= Some(2))
            {
                let top = |limit: u64| (limit - limit % divisor.bits()).wrapping_sub(1) as i64;
                let last_multiples =
                    [u64::MAX, u64::MAX >> 1, u64::MAX >> 32, u64::MAX >> 33].map(top);
                for n in edges.iter().chain(&last_multiples).flat_map(|&n| [n, n.wrapping_neg()]) {
                    for op in [BinOp::Div, BinOp::DivU, BinOp::Rem, BinOp::RemU] {
                        let (n, d) = (Value::int(ty, n), divisor.bits());
                        let expected = op.eval(n, divisor).map(Value::bits);
                        assert_eq!(
                            Some(divide(op, ty, n.bits(), reciprocal(ty, d), d)),
                            expected,
                            "{n:?} {op} {d}"
                        );
                    }
                }
            }
        }
    }
}
