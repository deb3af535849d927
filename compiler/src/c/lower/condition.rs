//! Conditions, lowered to branches without ever computing their truth value.

use weir_passes::ir::{BinOp, Comparison, Label, Rvalue, TerminatorKind, Ty, Value};

use super::builder::Lowerer;
use crate::c::typed::{Expr, ExprKind, Type};

impl<'a> Lowerer<'_, 'a> {
    /// Goes to `then` unless the scalar `test` is zero, else to `otherwise`.
    pub(super) fn branch(&mut self, test: &Expr<'a>, then: Label, otherwise: Label) {
        match test.kind {
            ExprKind::Constant(value) if !self.outer.is_literal => {
                let is_zero = BinOp::Eq.eval(value, Value::zero(value.ty())) == Some(1.into());
                self.transfer(TerminatorKind::Jump(if is_zero { otherwise } else { then }));
            }
            ExprKind::Not(inner) => self.branch(inner, otherwise, then),
            ExprKind::And(first, second) | ExprKind::Or(first, second) => {
                let undecided = self.code.new_label();
                match test.kind {
                    ExprKind::And(..) => self.branch(first, undecided, otherwise),
                    _ => self.branch(first, then, undecided),
                }
                self.join(undecided);
                self.branch(second, then, otherwise);
            }
            ExprKind::Conditional(choice, a, b) => {
                self.choose(choice, [a, b], |this, arm| this.branch(arm, then, otherwise));
            }
            ExprKind::Comma(first, second) => {
                self.effects(first);
                self.branch(second, then, otherwise);
            }
            ExprKind::Convert(inner) if keeps_truth(inner.ty, test.ty) => {
                self.branch(inner, then, otherwise);
            }
            _ => {
                let comparison = self.comparison(test);
                self.transfer(TerminatorKind::Branch(comparison, then, otherwise));
            }
        }
    }

    fn comparison(&mut self, test: &Expr<'a>) -> Comparison {
        match test.kind {
            _ if test.ty.is_pair() => {
                let differs = self.compare_with_zero(BinOp::Ne, test);
                self.is_nonzero(differs)
            }
            ExprKind::Binary(op, a, b) if op.is_comparison() && a.ty.is_word() => {
                let (lhs, rhs) = self.operands(op, a, b);
                Comparison { op, ty: a.ty.machine(), lhs, rhs }
            }
            _ => {
                let ty = test.ty.machine();
                Comparison {
                    op: BinOp::Ne,
                    ty,
                    lhs: self.operand(test),
                    rhs: Value::zero(ty).into(),
                }
            }
        }
    }

    /// The test of a truth value.
    pub(super) fn is_nonzero(&mut self, truth: Rvalue) -> Comparison {
        let (lhs, rhs) = (self.compute(Ty::I32, truth), Value::zero(Ty::I32).into());
        Comparison { op: BinOp::Ne, ty: Ty::I32, lhs, rhs }
    }

    /// Runs the code that `lower` gives for the first arm if `test` holds, else for the second.
    pub(super) fn choose<T>(
        &mut self,
        test: &Expr<'a>,
        arms: [T; 2],
        mut lower: impl FnMut(&mut Self, T),
    ) {
        let [then, otherwise, end] = [(); 3].map(|()| self.code.new_label());
        self.branch(test, then, otherwise);
        for (start, arm) in [then, otherwise].into_iter().zip(arms) {
            self.join(start);
            lower(self, arm);
            self.jump(end);
        }
        self.join(end);
    }

    /// Evaluates `rest` only if the truth of `test` is `wanted`.
    pub(super) fn effects_if(&mut self, test: &Expr<'a>, wanted: bool, rest: &Expr<'a>) {
        let (start, end) = (self.code.new_label(), self.code.new_label());
        let (then, otherwise) = if wanted { (start, end) } else { (end, start) };
        self.branch(test, then, otherwise);
        self.join(start);
        self.effects(rest);
        self.join(end);
    }
}

/// Whether a conversion gives zero for zero alone.
fn keeps_truth(from: Type<'_>, to: Type<'_>) -> bool {
    to.is_bool() || from.is_integral() && to.is_integral() && to.known_size() >= from.known_size()
}
