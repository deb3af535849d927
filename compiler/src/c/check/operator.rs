//! The binary and conditional operators, on operands that are already values.

use weir_passes::ir::BinOp;

use super::Checker;
use crate::c::syntax::ast::BinaryOp;
use crate::c::typed::{Expr, ExprKind, Type};
use crate::source::Span;

/// The machine operation for an operator, on operands of type `ty`.
fn machine_op(op: BinaryOp, ty: Type<'_>) -> BinOp {
    op.machine(ty.is_signed() || ty.is_float())
}

impl<'a> Checker<'a> {
    pub(super) fn binary(
        &mut self,
        op: BinaryOp,
        a: Expr<'a>,
        b: Expr<'a>,
        span: Span,
    ) -> Expr<'a> {
        use BinaryOp::*;
        let (x, y) = (a.ty, b.ty);
        let both = |test: fn(Type<'a>) -> bool| test(x) && test(y);
        let result = match op {
            _ if x.is_error() || y.is_error() => return Expr::error(span),
            And if both(Type::is_scalar) => {
                Expr::new(ExprKind::And(self.alloc(a), self.alloc(b)), Type::INT, span)
            }
            Or if both(Type::is_scalar) => {
                Expr::new(ExprKind::Or(self.alloc(a), self.alloc(b)), Type::INT, span)
            }
            Shl | Shr if both(Type::is_integer) => {
                let a = self.promote(a);
                self.op(machine_op(op, a.ty), a, self.convert(b, a.ty))
            }
            Rem | BitAnd | BitOr | BitXor if both(Type::is_integer) => self.arithmetic(op, a, b),
            Add | Sub | Mul | Div | Eq | Ne | Lt | Le | Gt | Ge if both(Type::is_real) => {
                self.arithmetic(op, a, b)
            }
            Add | Sub | Mul | Div | Eq | Ne if both(Type::is_arithmetic) => {
                self.complex_arithmetic(op.machine(true), a, b)
            }
            Add | Sub if x.is_pointer() && y.is_integer() => self.advance(machine_op(op, x), a, b),
            Add if x.is_integer() && y.is_pointer() => self.advance(BinOp::Add, b, a),
            Sub if x.pointee().zip(y.pointee()).is_some_and(|(x, y)| x.is_like(y)) => {
                self.distance(a, b)
            }
            Eq | Ne | Lt | Le | Gt | Ge if both(Type::is_integral) => {
                self.compare_pointers(op, a, b, span)
            }
            _ => return self.invalid(span, format!("invalid operands to `{op}`: `{x}` and `{y}`")),
        };
        Expr { span, ..result }
    }

    fn arithmetic(&mut self, op: BinaryOp, a: Expr<'a>, b: Expr<'a>) -> Expr<'a> {
        let (a, b) = self.usual_conversions(a, b);
        self.op(machine_op(op, a.ty), a, b)
    }

    /// The type that a pointer steps over, if it has a size.
    fn stride_type(&mut self, pointer: &Expr<'a>) -> Option<Type<'a>> {
        let pointee = pointer.ty.pointee()?;
        if pointee.is_complete() || pointee.is_void() || pointee.is_function() {
            return Some(pointee);
        }
        self.error(
            pointer.span,
            format!("arithmetic on a pointer to the incomplete type `{pointee}`"),
        );
        None
    }

    /// Adds a number of elements to a pointer, or subtracts it.
    pub(super) fn advance(&mut self, op: BinOp, pointer: Expr<'a>, count: Expr<'a>) -> Expr<'a> {
        match self.stride_type(&pointer) {
            Some(element) => self.op(op, pointer, self.scale(count, element)),
            None => Expr::error(pointer.span),
        }
    }

    fn distance(&mut self, a: Expr<'a>, b: Expr<'a>) -> Expr<'a> {
        let Some(element) = self.stride_type(&a) else { return Expr::error(a.span) };
        let bytes = Expr { ty: Type::LONG, ..self.op(BinOp::Sub, a, b) };
        let size = self.size_of(element, a.span);
        match size.as_constant().map(|size| size.bits()) {
            Some(0) => self
                .invalid(a.span, format!("subtraction of pointers to the empty type `{element}`")),
            Some(1) => bytes,
            // No pass could know that the distance is a multiple of the size, as a shift needs.
            Some(size) if size.is_power_of_two() => {
                self.op_with(BinOp::Shr, bytes, size.ilog2().into())
            }
            _ => self.op(BinOp::Div, bytes, size),
        }
    }

    fn compare_pointers(&mut self, op: BinaryOp, a: Expr<'a>, b: Expr<'a>, span: Span) -> Expr<'a> {
        let is_usual = match (a.ty.pointee(), b.ty.pointee()) {
            (Some(x), Some(y)) => x.is_like(y) || x.is_void() || y.is_void(),
            (None, _) => self.is_null_pointer_constant(&a),
            (_, None) => self.is_null_pointer_constant(&b),
        };
        if !is_usual {
            self.warn(span, format!("comparison of `{}` with `{}` lacks a cast", a.ty, b.ty));
        }
        let ty = if a.ty.is_pointer() { a.ty } else { b.ty };
        self.op(machine_op(op, ty), self.convert(a, ty), self.convert(b, ty))
    }

    /// `test ? a : b`, where the test is a scalar.
    pub(super) fn conditional(
        &mut self,
        test: Expr<'a>,
        a: Expr<'a>,
        b: Expr<'a>,
        span: Span,
    ) -> Expr<'a> {
        let (x, y) = (a.ty, b.ty);
        if test.ty.is_error() || x.is_error() || y.is_error() {
            return Expr::error(span);
        }
        if x.is_arithmetic() && y.is_arithmetic() {
            let (a, b) = self.usual_conversions(a, b);
            return self.select(test, a, b);
        }
        let mismatch = || format!("the arms of `?:` have mismatched types: `{x}` and `{y}`");
        let ty = match (x.pointee(), y.pointee()) {
            _ if x.is_void() || y.is_void() => Type::VOID,
            _ if x.is_record() && x.is_like(y) => x,
            (Some(_), _) if self.is_null_pointer_constant(&b) => x,
            (_, Some(_)) if self.is_null_pointer_constant(&a) => y,
            (Some(p), Some(q)) => {
                if !(p.is_like(q) || p.is_void() || q.is_void()) {
                    self.warn(span, mismatch());
                }
                let pointee = if p.is_like(q) { self.composite(p, q) } else { Type::VOID };
                self.pointer_to(pointee.qualified(p.qualifiers | q.qualifiers))
            }
            _ if x.is_pointer() && y.is_integer() || x.is_integer() && y.is_pointer() => {
                self.warn(span, mismatch());
                if x.is_pointer() { x } else { y }
            }
            _ => return self.invalid(span, mismatch()),
        };
        self.select(test, self.convert(a, ty), self.convert(b, ty))
    }
}
