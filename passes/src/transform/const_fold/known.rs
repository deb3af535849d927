//! What the rules know of an operand at one point.

use cranelift_entity::SecondaryMap;

use crate::analysis::{Expr, FactId, Facts};
use crate::collections::IdSet;
use crate::ir::{Access, BinOp, Comparison, Declarations, Operand, Rvalue, Ty, UnOp};

/// How many assignments deep the search for zero bits goes.
const BITS_DEPTH: u32 = 3;

pub(super) struct Known<'a> {
    pub(super) decls: &'a Declarations,
    pub(super) facts: &'a Facts<'a>,
    pub(super) state: &'a IdSet<FactId>,
    /// The assignments to temporaries that have been folded to constants.
    pub(super) constants: &'a SecondaryMap<FactId, Option<Operand>>,
}

/// All the bits of an integer type.
pub(super) fn all_bits(ty: Ty) -> u64 {
    u64::MAX >> (64 - ty.bits())
}

/// A constant as a shift count, which is masked.
pub(super) fn shift_count(ty: Ty, count: Operand) -> Option<u32> {
    Some(count.as_int()? as u32 & (ty.bits() - 1))
}

impl Known<'_> {
    pub(super) fn constant(&self, operand: Operand) -> Option<Operand> {
        self.constants[self.facts.held_by(operand.as_var()?, self.state)?]
    }

    /// A computation that gives the operand's value here and now.
    pub(super) fn definition(&self, operand: Operand) -> Option<Rvalue> {
        match self.facts[self.facts.held_by(operand.as_var()?, self.state)?].expr {
            Expr::Value(value) => Some(value.map_operands(|a| self.constant(a).unwrap_or(a))),
            _ => None,
        }
    }

    /// The definition, if it has one operand.
    pub(super) fn unary(&self, operand: Operand) -> Option<(UnOp, Operand)> {
        match self.definition(operand)? {
            Rvalue::Unary(op, _, a) => Some((op, a)),
            _ => None,
        }
    }

    /// The definition, if it is an integer operation other than a comparison; in the form that the
    /// rules give it, with a constant on the right and added rather than subtracted.
    pub(super) fn binary(&self, operand: Operand) -> Option<(BinOp, Operand, Operand)> {
        let Rvalue::Binary(op, ty, a, b) = self.definition(operand)? else { return None };
        match (op, b.as_int()) {
            _ if !ty.is_int() || op.is_comparison() => None,
            (BinOp::Sub, Some(n)) => Some((BinOp::Add, a, Operand::int(ty, n.wrapping_neg()))),
            _ if a.as_var().is_none() && op.swapped() == Some(op) => Some((op, b, a)),
            _ => Some((op, a, b)),
        }
    }

    pub(super) fn comparison(&self, operand: Operand) -> Option<Comparison> {
        Comparison::from_rvalue(self.definition(operand)?)
    }

    /// The bits of an integer that may be ones.
    pub(super) fn possible_bits(&self, ty: Ty, operand: Operand) -> u64 {
        self.bits_within(BITS_DEPTH, ty, operand)
    }

    pub(super) fn is_non_negative(&self, ty: Ty, operand: Operand) -> bool {
        self.possible_bits(ty, operand) >> (ty.bits() - 1) == 0
    }

    fn bits_within(&self, depth: u32, ty: Ty, operand: Operand) -> u64 {
        let from_definition = || self.bits_of(depth.checked_sub(1)?, ty, self.definition(operand)?);
        all_bits(ty) & operand.as_int().map(|n| n as u64).or_else(from_definition).unwrap_or(!0)
    }

    fn bits_of(&self, depth: u32, ty: Ty, value: Rvalue) -> Option<u64> {
        let bits = |ty, operand| self.bits_within(depth, ty, operand);
        Some(match value {
            Rvalue::Load(Access::U8, _) => 0xff,
            Rvalue::Load(Access::U16, _) => 0xffff,
            Rvalue::Unary(UnOp::Zext | UnOp::Wrap, from, a) => bits(from, a),
            Rvalue::Unary(UnOp::Sext, from, a) => bits(from, a) as i32 as u64,
            Rvalue::Unary(UnOp::Clz | UnOp::Ctz | UnOp::Popcount, ..) => 127,
            Rvalue::Select(_, a, b) => bits(ty, a) | bits(ty, b),
            Rvalue::Binary(op, _, a, b) => match op {
                _ if op.is_comparison() => 1,
                BinOp::And => bits(ty, a) & bits(ty, b),
                BinOp::Or | BinOp::Xor => bits(ty, a) | bits(ty, b),
                BinOp::Shl => bits(ty, a) << shift_count(ty, b)?,
                BinOp::ShrU => bits(ty, a) >> shift_count(ty, b)?,
                BinOp::Shr if ty == Ty::I32 => (bits(ty, a) as i32 >> shift_count(ty, b)?) as u64,
                BinOp::Shr => (bits(ty, a) as i64 >> shift_count(ty, b)?) as u64,
                BinOp::RemU => u64::MAX.unbounded_shr(bits(ty, b).leading_zeros()),
                _ => return None,
            },
            _ => return None,
        })
    }

    /// Another operand of the same type whose `wanted` bits are the same, reached by skipping a
    /// mask or an extension.
    pub(super) fn same_bits(&self, operand: Operand, wanted: u64) -> Option<Operand> {
        let (kept, source) = match self.definition(operand)? {
            Rvalue::Unary(UnOp::Sext8, _, a) => (0xff, a),
            Rvalue::Unary(UnOp::Sext16, _, a) => (0xffff, a),
            Rvalue::Binary(BinOp::And, _, a, mask) => (mask.as_int()? as u64, a),
            _ => return None,
        };
        (wanted & !kept == 0).then_some(source)
    }
}
