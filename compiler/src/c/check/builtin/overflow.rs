//! `__builtin_add_overflow` and its kin, spelled out in wider arithmetic.
//!
//! The operation overflows if the stored result differs from the exact one in its bits or its sign.

use weir_passes::ir::{BinOp, UnOp};

use crate::c::check::Checker;
use crate::c::check::build::Setup;
use crate::c::typed::{Expr, Integer, Type};
use crate::source::Span;

#[derive(Clone, Copy)]
pub(crate) enum Overflow {
    /// Stores the result through a pointer. With a type, the operands are converted to it.
    Store(BinOp, Option<Integer>),
    /// Only tells whether the result would fit the type of the last argument.
    Test(BinOp),
}

impl Overflow {
    /// A name such as `add_overflow`, `umull_overflow` or `sub_overflow_p`.
    pub(super) fn named(name: &str) -> Option<Self> {
        let (operation, variant) = name.split_once("_overflow")?;
        let ops = [("add", BinOp::Add), ("sub", BinOp::Sub), ("mul", BinOp::Mul)];
        ops.into_iter().find_map(|(stem, op)| match (operation.split_once(stem)?, variant) {
            (("", ""), "") => Some(Self::Store(op, None)),
            (("", ""), "_p") => Some(Self::Test(op)),
            ((sign @ ("s" | "u"), suffix), "") => {
                Some(Self::Store(op, Some(Integer::of_suffix(suffix, sign == "s")?)))
            }
            _ => None,
        })
    }
}

impl<'a> Checker<'a> {
    pub(super) fn overflow_call(
        &mut self,
        builtin: Overflow,
        args: &[Expr<'a>],
        span: Span,
    ) -> Option<Expr<'a>> {
        let &[a, b, last] = args else { return None };
        let (op, operands, result) = match builtin {
            Overflow::Store(op, ty) => {
                let operands = match ty {
                    Some(ty) => [self.argument(a, ty.into(), 0), self.argument(b, ty.into(), 1)],
                    None => [a, b],
                };
                (op, operands, self.object_at(last, last.ty.pointee()?))
            }
            Overflow::Test(op) => {
                let scratch = self.new_local(None, last.ty);
                (op, [a, b], self.local(scratch, span))
            }
        };
        let are_integers = operands.iter().chain([&result]).all(|it| it.ty.is_integer());
        (are_integers && !result.ty.is_bool() && !result.ty.is_const())
            .then(|| self.checked_arithmetic(op, operands, result))
    }

    /// Stores `a op b` in the integer object `result`, and yields whether it did not fit.
    fn checked_arithmetic(
        &mut self,
        op: BinOp,
        [a, b]: [Expr<'a>; 2],
        result: Expr<'a>,
    ) -> Expr<'a> {
        let mut setup = Vec::new();
        let operands = [a, b].map(|operand| self.hold(operand, &mut setup));
        let size = a.ty.known_size().max(b.ty.known_size());
        let may_be_negative = op == BinOp::Sub || a.ty.is_signed() || b.ty.is_signed();
        let has_room = size < 16;
        let ty = Type::from(Integer::of_size((2 * size).max(8), may_be_negative && has_room));
        let [x, y] = operands.map(|operand| self.convert(operand, ty));
        let computed = self.hold(self.op(op, x, y), &mut setup);
        let beyond = match has_room {
            true => self.sign(computed),
            false => self.beyond_128_bits(op, operands, computed, &mut setup),
        };
        let cut = self.hold(self.convert(computed, result.ty), &mut setup);
        setup.push(self.store(result, cut));
        let mut differs = self.op(BinOp::Ne, self.convert(cut, ty), computed);
        if !has_room || cut.ty.is_signed() != ty.is_signed() {
            differs = self.op(BinOp::Or, differs, self.op(BinOp::Ne, self.sign(cut), beyond));
        }
        self.after(setup, Expr { ty: Type::BOOL, ..differs })
    }

    /// What extends an integer to the left: the `int` -1 if it is negative, or else 0.
    fn sign(&self, value: Expr<'a>) -> Expr<'a> {
        match value.ty.is_signed() {
            true => self.unary_op(UnOp::Neg, self.op_with(BinOp::Lt, value, 0), Type::INT),
            false => Expr::integer(0, Type::INT, value.span),
        }
    }

    /// The exact result without its low 128 bits, which are `low`: -1, 0, or any other `int`.
    fn beyond_128_bits(
        &mut self,
        op: BinOp,
        operands: [Expr<'a>; 2],
        low: Expr<'a>,
        setup: &mut Setup<'a>,
    ) -> Expr<'a> {
        let [x, y] = operands.map(|operand| self.convert(operand, low.ty));
        let signs = operands.map(|operand| self.sign(operand));
        if op != BinOp::Mul {
            let (less, greater) = if op == BinOp::Add { (low, x) } else { (x, y) };
            return self.op(
                op,
                self.op(op, signs[0], signs[1]),
                self.op(BinOp::LtU, less, greater),
            );
        }
        let [x, y] = [(x, signs[0]), (y, signs[1])].map(|(bits, sign)| {
            self.hold(self.select(sign, self.unary_op(UnOp::Neg, bits, bits.ty), bits), setup)
        });
        let int = |n| Expr::integer(n, Type::INT, low.span);
        let is_cut = self.op(BinOp::Ne, self.op(BinOp::DivU, self.op(op, x, y), x), y);
        let sign = self.select(low, self.op(BinOp::Xor, signs[0], signs[1]), int(0));
        self.select(x, self.select(is_cut, int(1), sign), int(0))
    }
}
