//! Complex numbers: their parts, and the operators that mix them with real numbers.

use weir_passes::ir::{BinOp, UnOp};

use super::constant::Constant;
use super::conversion::{common_type, promoted};
use super::{Checker, literal};
use crate::c::typed::{Expr, ExprKind, Float, Type, TypeKind};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Real,
    Imaginary,
}

#[derive(Clone, Copy)]
pub(crate) enum ComplexBuiltin {
    /// Makes a number of two parts.
    Join,
    Take(Part, Float),
    Conjugate(Float),
}

impl ComplexBuiltin {
    pub(super) fn named(name: &str) -> Option<Self> {
        let of_precision = |stem, precision| match stem {
            "creal" => Some(Self::Take(Part::Real, precision)),
            "cimag" => Some(Self::Take(Part::Imaginary, precision)),
            "conj" => Some(Self::Conjugate(precision)),
            _ => None,
        };
        (name == "complex")
            .then_some(Self::Join)
            .or_else(|| of_precision(name, Float::Double))
            .or_else(|| of_precision(name.strip_suffix('f')?, Float::Single))
            .or_else(|| of_precision(name.strip_suffix('l')?, Float::LongDouble))
    }
}

impl<'a> Checker<'a> {
    pub(super) fn complex_call(
        &mut self,
        builtin: ComplexBuiltin,
        args: &[Expr<'a>],
    ) -> Option<Expr<'a>> {
        Some(match (builtin, args) {
            (ComplexBuiltin::Join, &[re, im]) if re.ty.is_like(im.ty) => {
                let TypeKind::Float(precision) = *re.ty.kind else { return None };
                self.join_parts(re, im, Type::complex(precision))
            }
            (ComplexBuiltin::Take(part, precision), &[z]) => {
                let z = self.argument(z, Type::complex(precision), 0);
                self.part_of(z, part)
            }
            (ComplexBuiltin::Conjugate(precision), &[z]) => {
                let z = self.argument(z, Type::complex(precision), 0);
                self.unary_op(UnOp::Not, z, z.ty)
            }
            _ => return None,
        })
    }

    fn join_parts(&self, re: Expr<'a>, im: Expr<'a>, ty: Type<'a>) -> Expr<'a> {
        Expr::new(ExprKind::Complex(self.alloc(re), self.alloc(im)), ty, re.span)
    }

    pub(super) fn imaginary_literal(&self, value: f64, precision: Float, span: Span) -> Expr<'a> {
        let [re, im] = [0.0, value].map(|part| literal::float(part, precision, span));
        self.join_parts(re, im, Type::complex(precision))
    }

    /// GNU's `__real__ z` or `__imag__ z`, which is an lvalue if `z` is.
    pub(super) fn part_of(&self, z: Expr<'a>, part: Part) -> Expr<'a> {
        if z.ty.is_complex() {
            let ty = z.ty.part().qualified(z.ty.qualifiers);
            let offset = if part == Part::Real { 0 } else { ty.known_size() };
            return Expr { kind: ExprKind::Member(self.alloc(z), offset, None), ty, ..z };
        }
        let zero = self.convert(Expr::integer(0, Type::INT, z.span), z.ty);
        if part == Part::Real { z } else { self.with_effects_of(&[z], zero) }
    }

    /// An operation with a complex operand. A real one has no imaginary part, which differs from
    /// having a zero one: that could meet an infinity, or change the sign of another zero.
    pub(super) fn complex_arithmetic(&self, op: BinOp, a: Expr<'a>, b: Expr<'a>) -> Expr<'a> {
        let ty = common_type(promoted(&a), promoted(&b));
        let adapt = |operand: Expr<'a>, is_right: bool| match op {
            _ if operand.ty.is_complex() => self.convert(operand, ty),
            BinOp::Mul => self.convert(operand, ty.part()),
            BinOp::Div if is_right => self.convert(operand, ty.part()),
            BinOp::Add | BinOp::Sub => {
                let neutral = if op == BinOp::Sub && is_right { 0.0 } else { -0.0 };
                let neutral = literal::float(neutral, Float::Double, operand.span);
                let [re, im] = [operand, neutral].map(|part| self.convert(part, ty.part()));
                self.join_parts(re, im, ty)
            }
            _ => self.convert(operand, ty),
        };
        let result = self.op(op, adapt(a, false), adapt(b, true));
        let result = if op.is_comparison() { result } else { Expr { ty, ..result } };
        if op == BinOp::Div { self.folded(result) } else { result }
    }

    /// gcc divides constants more exactly than its library, or this one, does at run time.
    fn folded(&self, z: Expr<'a>) -> Expr<'a> {
        let Some(Constant::Pair(parts)) = self.constant(&z) else { return z };
        let [re, im] = parts.map(|part| Expr::new(ExprKind::Constant(part), z.ty.part(), z.span));
        self.join_parts(re, im, z.ty)
    }
}
