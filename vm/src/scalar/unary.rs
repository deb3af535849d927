//! Operations on one scalar, conversions included. None of them traps.

use super::{Ty, Value};

mnemonics! {
    /// An operation on one scalar. Conversions from floats truncate and saturate; NaN gives 0.
    #[non_exhaustive]
    UnOp {
        /// Negation; on floats, a flip of the sign bit.
        Neg = 0 "neg",
        /// Bitwise complement.
        Not = 1 "not",
        /// The number of leading zero bits.
        Clz = 2 "clz",
        /// The number of trailing zero bits.
        Ctz = 3 "ctz",
        /// The number of one bits.
        Popcount = 4 "popcount",
        /// The bytes in reverse order.
        SwapBytes = 5 "bswap",
        /// A float's magnitude.
        Abs = 6 "abs",
        /// A float's square root.
        Sqrt = 7 "sqrt",
        /// An `i32`'s low 8 bits, sign-extended.
        Sext8 = 8 "sext8",
        /// An `i32`'s low 16 bits, sign-extended.
        Sext16 = 9 "sext16",
        /// `i32` to `i64`, signed.
        Sext = 10 "sext",
        /// `i32` to `i64`, unsigned.
        Zext = 11 "zext",
        /// `i64` to `i32`.
        Wrap = 12 "wrap",
        /// A float to the range of a signed byte, as an `i32`.
        ToI8 = 13 "to_i8",
        /// A float to the range of an unsigned byte, as an `i32`.
        ToU8 = 14 "to_u8",
        /// A float to the signed 16-bit range, as an `i32`.
        ToI16 = 15 "to_i16",
        /// A float to the unsigned 16-bit range, as an `i32`.
        ToU16 = 16 "to_u16",
        /// A float to a signed `i32`.
        ToI32 = 17 "to_i32",
        /// A float to an unsigned `i32`.
        ToU32 = 18 "to_u32",
        /// A float to a signed `i64`.
        ToI64 = 19 "to_i64",
        /// A float to an unsigned `i64`.
        ToU64 = 20 "to_u64",
        /// A signed integer or an `f64` to the nearest `f32`.
        ToF32 = 21 "to_f32",
        /// A signed integer or an `f32` to the nearest `f64`.
        ToF64 = 22 "to_f64",
        /// An unsigned integer to the nearest `f32`.
        UnsignedToF32 = 23 "u_to_f32",
        /// An unsigned integer to the nearest `f64`.
        UnsignedToF64 = 24 "u_to_f64",
        /// The same bits, as the integer or float of the same width.
        Reinterpret = 25 "reinterpret",
    }
}

use UnOp::*;

impl UnOp {
    /// The result's type for an operand of type `ty`, or `None` if the operation does not take it.
    pub const fn result(self, ty: Ty) -> Option<Ty> {
        use Ty::*;
        Some(match (self, ty) {
            (Neg, _) | (Not | Clz | Ctz | Popcount | SwapBytes, I32 | I64) => ty,
            (Abs | Sqrt, F32 | F64) => ty,
            (Sext8 | Sext16, I32) | (Wrap, I64) | (Reinterpret, F32) => I32,
            (ToI8 | ToU8 | ToI16 | ToU16 | ToI32 | ToU32, F32 | F64) => I32,
            (Sext | Zext, I32) | (ToI64 | ToU64, F32 | F64) | (Reinterpret, F64) => I64,
            (ToF32, I32 | I64 | F64) | (UnsignedToF32, I32 | I64) | (Reinterpret, I32) => F32,
            (ToF64, I32 | I64 | F32) | (UnsignedToF64, I32 | I64) | (Reinterpret, I64) => F64,
            _ => return None,
        })
    }

    /// The result, or `None` if the operation does not take a value of this type.
    pub fn eval(self, a: Value) -> Option<Value> {
        Some(Value::from_bits(self.result(a.ty())?, self.apply(a.ty(), a.bits())))
    }

    /// [`eval`](Self::eval) on canonical bits of a type that the operation takes.
    #[inline(always)]
    pub(crate) fn apply(self, ty: Ty, a: u64) -> u64 {
        let single = f32::from_bits(a as u32);
        let float = if matches!(ty, Ty::F32) { single.into() } else { f64::from_bits(a) };
        let spare_bits = 64 - ty.bits();
        match (self, ty) {
            (Neg, Ty::F32) => (-single).to_bits().into(),
            (Neg, Ty::F64) => (-float).to_bits(),
            (Neg, _) => ty.canonical(a.wrapping_neg()),
            (Not, _) => !a,
            (Clz, _) => (ty.unsigned(a).leading_zeros() - spare_bits).into(),
            (Ctz, _) => a.trailing_zeros().min(ty.bits()).into(),
            (Popcount, _) => ty.unsigned(a).count_ones().into(),
            (SwapBytes, _) => ty.canonical(a.swap_bytes() >> spare_bits),
            (Abs, Ty::F32) => single.abs().to_bits().into(),
            (Abs, _) => float.abs().to_bits(),
            (Sqrt, Ty::F32) => single.sqrt().to_bits().into(),
            (Sqrt, _) => float.sqrt().to_bits(),
            (Sext8, _) => a as i8 as u64,
            (Sext16, _) => a as i16 as u64,
            (Sext, _) | (Reinterpret, Ty::I64 | Ty::F64) => a,
            (Zext, _) | (Reinterpret, Ty::I32) => a as u32 as u64,
            (Wrap, _) | (Reinterpret, Ty::F32) => a as i32 as u64,
            (ToI8, _) => float as i8 as u64,
            (ToU8, _) => float as u8 as u64,
            (ToI16, _) => float as i16 as u64,
            (ToU16, _) => float as u16 as u64,
            (ToI32, _) => float as i32 as u64,
            (ToU32, _) => float as u32 as i32 as u64,
            (ToI64, _) => float as i64 as u64,
            (ToU64, _) => float as u64,
            (ToF32, Ty::I32 | Ty::I64) => (a as i64 as f32).to_bits().into(),
            (ToF32, _) => (float as f32).to_bits().into(),
            (ToF64, Ty::I32 | Ty::I64) => (a as i64 as f64).to_bits(),
            (ToF64, _) => float.to_bits(),
            (UnsignedToF32, _) => (ty.unsigned(a) as f32).to_bits().into(),
            (UnsignedToF64, _) => (ty.unsigned(a) as f64).to_bits(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_saturate_at_the_target_width() {
        assert_eq!(ToU8.eval(300.5.into()), Some(255.into()));
        assert_eq!(ToI32.eval((-1e30f32).into()), Some(i32::MIN.into()));
        assert_eq!(ToU32.eval(4e9.into()), Some((4_000_000_000u32 as i32).into()));
        assert_eq!(ToI64.eval(f64::NAN.into()), Some(0i64.into()));
    }

    #[test]
    fn bit_counts_respect_the_width() {
        assert_eq!(Clz.eval(1.into()), Some(31.into()));
        assert_eq!(Ctz.eval(0.into()), Some(32.into()));
        assert_eq!(Popcount.eval((-1).into()), Some(32.into()));
        assert_eq!(SwapBytes.eval(0x80.into()), Some(i32::MIN.into()));
    }
}
