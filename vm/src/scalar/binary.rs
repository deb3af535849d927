//! Operations on two scalars of one type.

use super::{Ty, Value};

mnemonics! {
    /// An operation on two scalars of one type. Integers wrap, and shift counts are masked.
    #[non_exhaustive]
    BinOp {
        /// Sum.
        Add = 0 "add",
        /// Difference.
        Sub = 1 "sub",
        /// Product.
        Mul = 2 "mul",
        /// Signed quotient, rounded toward zero, or floating-point quotient.
        Div = 3 "div",
        /// Unsigned quotient.
        DivU = 4 "divu",
        /// Signed remainder, with the sign of the dividend.
        Rem = 5 "rem",
        /// Unsigned remainder.
        RemU = 6 "remu",
        /// Bitwise and.
        And = 7 "and",
        /// Bitwise or.
        Or = 8 "or",
        /// Bitwise exclusive or.
        Xor = 9 "xor",
        /// Shift left.
        Shl = 10 "shl",
        /// Shift right, copying the sign.
        Shr = 11 "shr",
        /// Shift right, filling with zeros.
        ShrU = 12 "shru",
        /// Rotate left.
        Rotl = 13 "rotl",
        /// Equal. Every comparison gives the `i32` 0 or 1.
        Eq = 14 "eq",
        /// Not equal; the only comparison that holds of a NaN.
        Ne = 15 "ne",
        /// Less, signed or floating-point.
        Lt = 16 "lt",
        /// Less or equal, signed or floating-point.
        Le = 17 "le",
        /// Greater, signed or floating-point.
        Gt = 18 "gt",
        /// Greater or equal, signed or floating-point.
        Ge = 19 "ge",
        /// Less, unsigned.
        LtU = 20 "ltu",
        /// Less or equal, unsigned.
        LeU = 21 "leu",
        /// Greater, unsigned.
        GtU = 22 "gtu",
        /// Greater or equal, unsigned.
        GeU = 23 "geu",
    }
}

use BinOp::*;

macro_rules! apply_float {
    ($op:expr, $a:expr, $b:expr) => {{
        let (a, b) = ($a, $b);
        match $op {
            Add => (a + b).to_bits() as u64,
            Sub => (a - b).to_bits() as u64,
            Mul => (a * b).to_bits() as u64,
            Div => (a / b).to_bits() as u64,
            Eq => (a == b) as u64,
            Ne => (a != b) as u64,
            Lt => (a < b) as u64,
            Le => (a <= b) as u64,
            Gt => (a > b) as u64,
            Ge => (a >= b) as u64,
            _ => return None,
        }
    }};
}

impl BinOp {
    /// The result's type for operands of type `ty`, or `None` if the operation does not take them.
    pub const fn result(self, ty: Ty) -> Option<Ty> {
        let takes_floats = matches!(self, Add | Sub | Mul | Div | Eq | Ne | Lt | Le | Gt | Ge);
        if !ty.is_int() && !takes_floats {
            None
        } else if self.is_comparison() {
            Some(Ty::I32)
        } else {
            Some(ty)
        }
    }

    /// Whether the result is a truth value.
    pub const fn is_comparison(self) -> bool {
        matches!(self, Eq | Ne | Lt | Le | Gt | Ge | LtU | LeU | GtU | GeU)
    }

    /// Whether a zero right operand of type `ty` traps.
    pub const fn can_trap(self, ty: Ty) -> bool {
        ty.is_int() && matches!(self, Div | DivU | Rem | RemU)
    }

    /// The operation that gives the same result with the operands exchanged.
    pub const fn swapped(self) -> Option<Self> {
        Some(match self {
            Add | Mul | And | Or | Xor | Eq | Ne => self,
            Lt => Gt,
            Le => Ge,
            Gt => Lt,
            Ge => Le,
            LtU => GtU,
            LeU => GeU,
            GtU => LtU,
            GeU => LeU,
            _ => return None,
        })
    }

    /// The comparison that holds exactly when this one fails. NaNs leave float orderings none.
    pub const fn negated(self, ty: Ty) -> Option<Self> {
        Some(match self {
            Eq => Ne,
            Ne => Eq,
            _ if !ty.is_int() => return None,
            Lt => Ge,
            Le => Gt,
            Gt => Le,
            Ge => Lt,
            LtU => GeU,
            LeU => GtU,
            GtU => LeU,
            GeU => LtU,
            _ => return None,
        })
    }

    /// The result, or `None` if the operation traps or is ill-typed.
    pub fn eval(self, a: Value, b: Value) -> Option<Value> {
        let result = self.result(a.ty()).filter(|_| a.ty() == b.ty())?;
        Some(Value::from_bits(result, self.apply(a.ty(), a.bits(), b.bits())?))
    }

    /// [`eval`](Self::eval) on canonical bits.
    #[inline(always)]
    pub(crate) fn apply(self, ty: Ty, a: u64, b: u64) -> Option<u64> {
        Some(match ty {
            Ty::I32 | Ty::I64 => ty.canonical(self.apply_int(ty, a, b)?),
            Ty::F32 => apply_float!(self, f32::from_bits(a as u32), f32::from_bits(b as u32)),
            Ty::F64 => apply_float!(self, f64::from_bits(a), f64::from_bits(b)),
        })
    }

    #[inline(always)]
    fn apply_int(self, ty: Ty, a: u64, b: u64) -> Option<u64> {
        let narrow = ty.bits() == 32;
        let count = b as u32 & (ty.bits() - 1);
        Some(match self {
            Div | DivU | Rem | RemU if b == 0 => return None,
            Add => a.wrapping_add(b),
            Sub => a.wrapping_sub(b),
            Mul => a.wrapping_mul(b),
            Div if narrow => (a as i32).wrapping_div(b as i32) as u64,
            Div => (a as i64).wrapping_div(b as i64) as u64,
            Rem if narrow => (a as i32).wrapping_rem(b as i32) as u64,
            Rem => (a as i64).wrapping_rem(b as i64) as u64,
            DivU => ty.unsigned(a) / ty.unsigned(b),
            RemU => ty.unsigned(a) % ty.unsigned(b),
            And => a & b,
            Or => a | b,
            Xor => a ^ b,
            Shl => a << count,
            Shr => (a as i64 >> count) as u64,
            ShrU => ty.unsigned(a) >> count,
            Rotl if narrow => (a as u32).rotate_left(count).into(),
            Rotl => a.rotate_left(count),
            Eq => (a == b).into(),
            Ne => (a != b).into(),
            Lt => ((a as i64) < b as i64).into(),
            Le => (a as i64 <= b as i64).into(),
            Gt => (a as i64 > b as i64).into(),
            Ge => (a as i64 >= b as i64).into(),
            LtU => (a < b).into(),
            LeU => (a <= b).into(),
            GtU => (a > b).into(),
            GeU => (a >= b).into(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn eval(op: BinOp, a: i32, b: i32) -> Option<i64> {
        op.eval(a.into(), b.into()).and_then(Value::as_int)
    }

    #[test]
    fn integer_edges_follow_the_contract() {
        assert_eq!(eval(Add, i32::MAX, 1), Some(i32::MIN.into()));
        assert_eq!(eval(Div, i32::MIN, -1), Some(i32::MIN.into()));
        assert_eq!(eval(Rem, i32::MIN, -1), Some(0));
        assert_eq!(eval(DivU, -1, 2), Some(i32::MAX.into()));
        assert_eq!(eval(Shl, 1, 33), Some(2));
        assert_eq!(eval(ShrU, -1, 31), Some(1));
        assert_eq!(eval(LtU, 1, -1), Some(1));
        assert_eq!(eval(RemU, 1, 0), None);
    }

    #[test]
    fn swapping_and_negating_keep_the_meaning() {
        for &op in BinOp::ALL {
            for (a, b) in [(1, 2), (2, 2), (-1, 2), (2, -1)] {
                if let Some(swapped) = op.swapped() {
                    assert_eq!(eval(op, a, b), eval(swapped, b, a), "{op}");
                }
                if let Some(negated) = op.negated(Ty::I32) {
                    assert_ne!(eval(op, a, b), eval(negated, a, b), "{op}");
                }
            }
        }
    }
}
