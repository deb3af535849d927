//! `__builtin_add_overflow` and its kin, spelled out in 64-bit arithmetic.
//!
//! The exact result is computed as a 128-bit number in two words. The operation overflows if the
//! stored result, extended again, differs from it.

use weir_passes::ir::BinOp;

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

/// A two's-complement number of 128 bits. Both words are `unsigned long` and free of effects.
#[derive(Clone, Copy)]
struct Wide<'a> {
    low: Expr<'a>,
    high: Expr<'a>,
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
        let (x, y) = (self.widen(a, &mut setup), self.widen(b, &mut setup));
        let low = self.hold(self.op(op, x.low, y.low), &mut setup);
        let high = if a.ty.known_size() < 8 && b.ty.known_size() < 8 {
            let may_be_negative = op == BinOp::Sub || a.ty.is_signed() || b.ty.is_signed();
            self.extension(low, may_be_negative)
        } else {
            self.high_word(op, x, y, low, &mut setup)
        };
        let cut = self.hold(self.convert(low, result.ty), &mut setup);
        let stored = self.widen(cut, &mut setup);
        setup.push(self.store(result, cut));
        let differs = self.op(
            BinOp::Or,
            self.op(BinOp::Ne, stored.low, low),
            self.op(BinOp::Ne, stored.high, high),
        );
        self.after(setup, Expr { ty: Type::BOOL, ..differs })
    }

    fn widen(&mut self, value: Expr<'a>, setup: &mut Setup<'a>) -> Wide<'a> {
        let low = self.hold(self.convert(value, Type::SIZE), setup);
        Wide { low, high: self.extension(low, value.ty.is_signed()) }
    }

    fn extension(&self, low: Expr<'a>, is_signed: bool) -> Expr<'a> {
        if is_signed {
            self.op_with(BinOp::Shr, low, 63)
        } else {
            Expr::integer(0, low.ty, low.span)
        }
    }

    fn high_word(
        &mut self,
        op: BinOp,
        x: Wide<'a>,
        y: Wide<'a>,
        low: Expr<'a>,
        setup: &mut Setup<'a>,
    ) -> Expr<'a> {
        if op == BinOp::Mul {
            let unsigned = self.high_product(x.low, y.low, setup);
            let corrections = [self.op(op, x.high, y.low), self.op(op, y.high, x.low)];
            return corrections.into_iter().fold(unsigned, |sum, it| self.op(BinOp::Add, sum, it));
        }
        let (less, greater) = if op == BinOp::Add { (low, x.low) } else { (x.low, y.low) };
        let carry = self.convert(self.op(BinOp::LtU, less, greater), Type::SIZE);
        self.op(op, self.op(op, x.high, y.high), carry)
    }

    /// The upper word of an unsigned product, by long multiplication of 32-bit digits.
    fn high_product(&mut self, a: Expr<'a>, b: Expr<'a>, setup: &mut Setup<'a>) -> Expr<'a> {
        let lower = |this: &Self, word| this.op_with(BinOp::And, word, u32::MAX.into());
        let upper = |this: &Self, word| this.op_with(BinOp::ShrU, word, 32);
        let multiply_add = |this: &Self, a, b, c| this.op(BinOp::Add, this.op(BinOp::Mul, a, b), c);
        let [a0, a1, b0, b1] = [lower(self, a), upper(self, a), lower(self, b), upper(self, b)];
        let carry = upper(self, self.op(BinOp::Mul, a0, b0));
        let first = self.hold(multiply_add(self, a1, b0, carry), setup);
        let second = multiply_add(self, a0, b1, lower(self, first));
        self.op(BinOp::Add, multiply_add(self, a1, b1, upper(self, first)), upper(self, second))
    }
}
