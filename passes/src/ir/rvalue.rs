//! What an assignment computes, and what a branch tests.

use weir_vm::scalar::{Access, BinOp, Ty, UnOp};

use super::operand::{Address, Operand};

/// What an assignment computes. The type beside an operation is that of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rvalue {
    /// The operand itself.
    Copy(Operand),
    /// An operation on one operand.
    Unary(UnOp, Ty, Operand),
    /// An operation on two operands.
    Binary(BinOp, Ty, Operand, Operand),
    /// The second operand unless the first, an `i32`, is zero; else the third.
    Select(Operand, Operand, Operand),
    /// What memory holds.
    Load(Access, Address),
}

impl Rvalue {
    /// What a load gives where a value of type `ty` was stored in as many bytes.
    pub(crate) fn reloaded(access: Access, ty: Ty, value: Operand) -> Self {
        let masked = |mask| Self::Binary(BinOp::And, ty, value, Operand::int(ty, mask));
        match access {
            Access::I8 => Self::Unary(UnOp::Sext8, ty, value),
            Access::I16 => Self::Unary(UnOp::Sext16, ty, value),
            Access::U8 => masked(0xff),
            Access::U16 => masked(0xffff),
            _ if access.ty() == ty => Self::Copy(value),
            _ => Self::Unary(UnOp::Reinterpret, ty, value),
        }
    }

    /// Calls `visit` on each operand, in order.
    #[inline]
    pub fn for_each_operand(&self, mut visit: impl FnMut(Operand)) {
        { *self }.for_each_operand_mut(|operand| visit(*operand));
    }

    /// Calls `visit` on each operand, in order, to change it.
    #[inline]
    pub fn for_each_operand_mut(&mut self, mut visit: impl FnMut(&mut Operand)) {
        match self {
            Self::Copy(a) | Self::Unary(_, _, a) => visit(a),
            Self::Binary(_, _, a, b) => [a, b].into_iter().for_each(visit),
            Self::Select(condition, a, b) => [condition, a, b].into_iter().for_each(visit),
            Self::Load(_, address) => visit(&mut address.base),
        }
    }

    /// The same computation with each operand replaced.
    #[inline]
    #[must_use]
    pub fn map_operands(mut self, mut map: impl FnMut(Operand) -> Operand) -> Self {
        self.for_each_operand_mut(|operand| *operand = map(*operand));
        self
    }

    /// The result's type, or `None` if the operation does not take operands of its type.
    pub fn ty(&self, type_of: impl FnOnce(Operand) -> Ty) -> Option<Ty> {
        match *self {
            Self::Copy(a) | Self::Select(_, a, _) => Some(type_of(a)),
            Self::Unary(op, ty, _) => op.result(ty),
            Self::Binary(op, ty, ..) => op.result(ty),
            Self::Load(access, _) => Some(access.ty()),
        }
    }

    /// Whether this may divide by zero: a trap that every pass must keep, in its place.
    pub fn can_trap(&self) -> bool {
        matches!(*self, Self::Binary(op, ty, _, divisor)
            if op.can_trap(ty) && divisor.as_int().is_none_or(|n| n == 0))
    }
}

/// The test of a branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Comparison {
    /// An operation for which [`BinOp::is_comparison`] holds.
    pub op: BinOp,
    /// The operands' type.
    pub ty: Ty,
    /// The left operand.
    pub lhs: Operand,
    /// The right operand.
    pub rhs: Operand,
}

impl Comparison {
    /// The test that an rvalue computes, if it is a comparison.
    pub fn from_rvalue(value: Rvalue) -> Option<Self> {
        match value {
            Rvalue::Binary(op, ty, lhs, rhs) if op.is_comparison() => {
                Some(Self { op, ty, lhs, rhs })
            }
            _ => None,
        }
    }

    /// The same test with its operands exchanged.
    #[must_use]
    pub fn swapped(self) -> Self {
        let op = self.op.swapped().expect("every comparison has a mirror image");
        Self { op, ty: self.ty, lhs: self.rhs, rhs: self.lhs }
    }

    /// The test that holds exactly when this one fails, if there is one.
    pub fn negated(self) -> Option<Self> {
        Some(Self { op: self.op.negated(self.ty)?, ..self })
    }

    /// The truth value that it tests.
    pub fn to_rvalue(self) -> Rvalue {
        Rvalue::Binary(self.op, self.ty, self.lhs, self.rhs)
    }
}
