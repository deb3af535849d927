//! Assignment, compound assignment, increment and decrement.

use super::Checker;
use super::conversion::{Purpose, promoted};
use crate::c::syntax::ast::{self, BinaryOp};
use crate::c::typed::{Expr, ExprKind};
use crate::source::Span;

impl<'a> Checker<'a> {
    /// `target = value`, or with an operator, `target op= value`.
    pub(super) fn assignment_expression(
        &mut self,
        op: Option<BinaryOp>,
        target: &'a ast::Expr<'a>,
        value: &'a ast::Expr<'a>,
        span: Span,
    ) -> Expr<'a> {
        let (target, value) = (self.expression(target), self.operand(value));
        match op {
            Some(op) => {
                self.review_operands(op, &target, &value);
                self.update(op, target, value, false, span)
            }
            None => self.assign(target, value, span),
        }
    }

    pub(super) fn assign(&mut self, target: Expr<'a>, value: Expr<'a>, span: Span) -> Expr<'a> {
        if !self.require_modifiable(&target) {
            return Expr::error(span);
        }
        let value = self.coerce(value, target.ty, Purpose::Assignment);
        self.store(target, value)
    }

    /// `target op= operand`, or with `yields_previous`, a postfix increment or decrement.
    pub(super) fn update(
        &mut self,
        op: BinaryOp,
        target: Expr<'a>,
        operand: Expr<'a>,
        yields_previous: bool,
        span: Span,
    ) -> Expr<'a> {
        if !self.require_modifiable(&target) {
            return Expr::error(span);
        }
        // An operand with effects runs before the target is read, as in gcc.
        let mut setup = Vec::new();
        let operand = if operand.has_effects && operand.ty.is_scalar() {
            let operand = self.promote(operand);
            self.hold(operand, &mut setup)
        } else {
            operand
        };
        let ty = target.ty.unqualified();
        let previous = self.convert(Expr::new(ExprKind::Previous, ty, span), promoted(&target));
        let result = self.binary(op, previous, operand, span);
        let value = self.coerce(result, ty, Purpose::Assignment);
        let (target, value) = (self.alloc(target), self.alloc(value));
        self.after(setup, Expr::new(ExprKind::Update { target, value, yields_previous }, ty, span))
    }

    pub(super) fn require_modifiable(&mut self, target: &Expr<'a>) -> bool {
        let ty = target.ty;
        let message = if ty.is_error() {
            return false;
        } else if ty.is_array() {
            format!("cannot assign to an array, of type `{ty}`")
        } else if !target.is_lvalue {
            "cannot assign to this expression: it is not an lvalue".to_owned()
        } else if !ty.is_complete() {
            format!("cannot assign to an object of the incomplete type `{ty}`")
        } else if ty.is_partly_const() {
            format!("cannot assign to a read-only object, of type `{ty}`")
        } else {
            return true;
        };
        self.error(target.span, message);
        false
    }
}
