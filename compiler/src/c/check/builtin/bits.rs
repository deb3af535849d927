//! The builtins that count, swap and rotate bits.

use weir_passes::ir::{BinOp, UnOp};

use crate::c::check::Checker;
use crate::c::typed::{Expr, Integer, Type};

/// An operation, and the type of its operands.
#[derive(Clone, Copy)]
pub(crate) enum BitBuiltin {
    Unary(BitOp, Integer),
    /// With the shift that goes in the same direction.
    Rotate(BinOp, Integer),
}

#[derive(Clone, Copy)]
pub(crate) enum BitOp {
    Count(UnOp),
    Parity,
    FirstSet,
    RedundantSigns,
    SwapBytes,
}

impl BitBuiltin {
    /// The name ends in a width, as `bswap32` does, or in the suffix of a type, as `clzll` does.
    pub(super) fn named(name: &str) -> Option<Self> {
        let stem = name.trim_end_matches(|c: char| c == 'l' || c.is_ascii_digit());
        let by_width = || match &name[stem.len()..] {
            "8" if stem != "bswap" => Some(Integer::UnsignedChar),
            "16" => Some(Integer::UnsignedShort),
            "32" => Some(Integer::UnsignedInt),
            "64" => Some(Integer::UnsignedLong),
            _ => None,
        };
        let op = match stem {
            "rotateleft" => return Some(Self::Rotate(BinOp::Shl, by_width()?)),
            "rotateright" => return Some(Self::Rotate(BinOp::ShrU, by_width()?)),
            "bswap" => return Some(Self::Unary(BitOp::SwapBytes, by_width()?)),
            "clz" => BitOp::Count(UnOp::Clz),
            "ctz" => BitOp::Count(UnOp::Ctz),
            "popcount" => BitOp::Count(UnOp::Popcount),
            "parity" => BitOp::Parity,
            "ffs" => BitOp::FirstSet,
            "clrsb" => BitOp::RedundantSigns,
            _ => return None,
        };
        Some(Self::Unary(op, Integer::of_suffix(&name[stem.len()..], false)?))
    }
}

impl<'a> Checker<'a> {
    pub(super) fn bit_call(&mut self, builtin: BitBuiltin, args: &[Expr<'a>]) -> Option<Expr<'a>> {
        Some(match (builtin, args) {
            (BitBuiltin::Unary(op, ty), &[value]) => self.bit_operation(op, value, ty.into()),
            (BitBuiltin::Rotate(shift, ty), &[value, count]) => {
                self.rotate(shift, value, count, ty.into())
            }
            _ => return None,
        })
    }

    fn bit_operation(&mut self, op: BitOp, value: Expr<'a>, ty: Type<'a>) -> Expr<'a> {
        let (mut setup, value) = (Vec::new(), self.argument(value, ty, 0));
        let count = |this: &Self, op, value| this.convert(this.unary_op(op, value, ty), Type::INT);
        let result = match op {
            BitOp::Count(op) => count(self, op, value),
            BitOp::Parity => self.op_with(BinOp::And, count(self, UnOp::Popcount, value), 1),
            BitOp::FirstSet => {
                let value = self.hold(value, &mut setup);
                let position = self.op_with(BinOp::Add, count(self, UnOp::Ctz, value), 1);
                self.select(value, position, Expr::integer(0, Type::INT, value.span))
            }
            BitOp::RedundantSigns => {
                let value = self.hold(value, &mut setup);
                let sign = self.op_with(BinOp::Shr, value, (ty.known_size() * 8 - 1).into());
                self.op_with(
                    BinOp::Sub,
                    count(self, UnOp::Clz, self.op(BinOp::Xor, value, sign)),
                    1,
                )
            }
            BitOp::SwapBytes if ty.known_size() == 2 => {
                self.op_with(BinOp::ShrU, self.unary_op(UnOp::SwapBytes, value, ty), 16)
            }
            BitOp::SwapBytes => self.unary_op(UnOp::SwapBytes, value, ty),
        };
        self.after(setup, result)
    }

    /// Rotates in the direction of `shift`.
    fn rotate(&mut self, shift: BinOp, value: Expr<'a>, count: Expr<'a>, ty: Type<'a>) -> Expr<'a> {
        let (value, count) = (self.argument(value, ty, 0), self.argument(count, ty, 1));
        let (value, count) = (self.promote(value), self.promote(count));
        let count =
            if shift == BinOp::Shl { count } else { self.unary_op(UnOp::Neg, count, count.ty) };
        // A narrow value is repeated to fill the word, which then rotates as the value would.
        let filled = match ty.known_size() {
            1 => self.op_with(BinOp::Mul, value, 0x0101_0101),
            2 => self.op_with(BinOp::Mul, value, 0x0001_0001),
            _ => value,
        };
        self.convert(self.op(BinOp::Rotl, filled, count), ty)
    }
}
