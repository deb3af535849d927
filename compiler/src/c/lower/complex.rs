//! Arithmetic on complex numbers.

use weir_passes::ir::{BinOp, Comparison, Operand, Rvalue, TerminatorKind, Ty, UnOp};

use super::builder::Lowerer;
use super::pair::Pair;
use crate::c::typed::Type;

impl<'a> Lowerer<'_, 'a> {
    /// `-z`, or the conjugate `~z`.
    pub(super) fn complex_unary(&mut self, op: UnOp, [re, im]: Pair) -> Pair {
        [if op == UnOp::Neg { self.unary(op, re) } else { re }, self.unary(UnOp::Neg, im)]
    }

    /// The textbook product. If both its parts are NaN, the library looks for a lost infinity.
    pub(super) fn complex_product(&mut self, [a, b]: Pair, [c, d]: Pair) -> Pair {
        let ty = self.code.locals.ty(a);
        let parts = [(BinOp::Sub, [c, d]), (BinOp::Add, [d, c])].map(|(op, factors)| {
            let [left, right] = self.partwise(BinOp::Mul, [a, b], factors);
            self.temporary(ty, Rvalue::Binary(op, ty, left, right))
        });
        let done = self.code.new_label();
        for part in parts.map(Operand::Var) {
            let next = self.code.new_label();
            let is_nan = Comparison { op: BinOp::Ne, ty, lhs: part, rhs: part };
            self.transfer(TerminatorKind::Branch(is_nan, next, done));
            self.join(next);
        }
        let name = if ty == Ty::F32 { "__weir_product_partf" } else { "__weir_product_part" };
        for (index, part) in (0..).zip(parts) {
            self.call_support(name, vec![a, b, c, d, Operand::int(Ty::I32, index)], Some(part));
        }
        self.join(done);
        parts.map(Operand::Var)
    }

    pub(super) fn complex_quotient(&mut self, [a, b]: Pair, [c, d]: Pair, ty: Type<'a>) -> Pair {
        let is_single = ty.part().machine() == Ty::F32;
        let name = if is_single { "__weir_quotientf" } else { "__weir_quotient" };
        self.pair_from_support(name, &[a, b, c, d], ty)
    }
}
