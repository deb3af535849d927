//! Identities of operations on one operand: mostly conversions that undo or repeat each other.

use super::known::Known;
use crate::ir::UnOp::{self, *};
use crate::ir::{Access, BinOp, Operand, Rvalue, Ty};

/// One step towards a simpler form.
pub(super) fn simplify(known: &Known<'_>, op: UnOp, ty: Ty, a: Operand) -> Option<Rvalue> {
    match (op, known.definition(a)?) {
        (Neg | Not | SwapBytes | Reinterpret, Rvalue::Unary(inner, _, x)) if inner == op => {
            Some(Rvalue::Copy(x))
        }
        (Wrap, Rvalue::Unary(Sext | Zext, _, x)) => Some(Rvalue::Copy(x)),
        (Neg, Rvalue::Binary(BinOp::Sub, _, x, y)) if ty.is_int() => {
            Some(Rvalue::Binary(BinOp::Sub, ty, y, x))
        }
        (Abs, Rvalue::Unary(Abs | Neg, _, x)) => Some(Rvalue::Unary(Abs, ty, x)),
        (ToF32 | ToF64, Rvalue::Unary(Sext, from, x)) => Some(Rvalue::Unary(op, from, x)),
        (Sext8 | Sext16, Rvalue::Unary(Sext8, ..) | Rvalue::Load(Access::I8, _))
        | (Sext16, Rvalue::Unary(Sext16, ..) | Rvalue::Load(Access::I16, _)) => {
            Some(Rvalue::Copy(a))
        }
        (Sext8 | Sext16, _) => {
            let field = if op == Sext8 { 0xff } else { 0xffff };
            if known.possible_bits(ty, a) <= field >> 1 {
                return Some(Rvalue::Copy(a));
            }
            Some(Rvalue::Unary(op, ty, known.same_bits(a, field)?))
        }
        (Zext, Rvalue::Unary(Wrap, from, x)) => {
            Some(Rvalue::Binary(BinOp::And, from, x, Operand::int(from, u32::MAX.into())))
        }
        (Sext, Rvalue::Unary(Wrap, from, x)) => {
            (known.possible_bits(from, x) >> 31 == 0).then_some(Rvalue::Copy(x))
        }
        // The machine keeps an `i32` sign-extended, so that is the cheaper of the two.
        (Zext, _) => known.is_non_negative(ty, a).then_some(Rvalue::Unary(Sext, ty, a)),
        _ => None,
    }
}
