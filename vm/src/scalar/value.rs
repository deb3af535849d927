//! The four scalar types, their values, and their shapes in memory.

use std::fmt;

mnemonics! {
    /// The type of a scalar. Pointers are `I64`; signedness belongs to operations, not to types.
    Ty {
        /// A 32-bit integer.
        I32 = 0 "i32",
        /// A 64-bit integer or an address.
        I64 = 1 "i64",
        /// An IEEE 754 binary32 number.
        F32 = 2 "f32",
        /// An IEEE 754 binary64 number.
        F64 = 3 "f64",
    }
}

impl Ty {
    /// Whether this is `I32` or `I64`.
    pub const fn is_int(self) -> bool {
        matches!(self, Ty::I32 | Ty::I64)
    }

    /// The width in bits.
    pub const fn bits(self) -> u32 {
        match self {
            Ty::I32 | Ty::F32 => 32,
            Ty::I64 | Ty::F64 => 64,
        }
    }

    /// Cuts `bits` to this type's width and extends them to canonical form.
    #[inline(always)]
    pub(crate) const fn canonical(self, bits: u64) -> u64 {
        match self {
            Ty::I32 => bits as i32 as u64,
            Ty::F32 => bits as u32 as u64,
            Ty::I64 | Ty::F64 => bits,
        }
    }

    /// Canonical integer bits read as an unsigned number of this width.
    #[inline(always)]
    pub(crate) const fn unsigned(self, bits: u64) -> u64 {
        if self.bits() == 32 { bits as u32 as u64 } else { bits }
    }
}

/// A typed scalar. Equality is on bits, so `0.0` differs from `-0.0` and a NaN equals itself.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
// Packed so that an enum holding a value and a tag takes 16 bytes rather than 24.
#[repr(Rust, packed(4))]
pub struct Value {
    ty: Ty,
    bits: u64,
}

impl Value {
    /// The value of type `ty` that has the low bits of `bits`.
    pub const fn from_bits(ty: Ty, bits: u64) -> Self {
        Self { ty, bits: ty.canonical(bits) }
    }

    /// The integer `n`, wrapped to the integer type `ty`.
    pub const fn int(ty: Ty, n: i64) -> Self {
        Self::from_bits(ty, n as u64)
    }

    /// Zero, or positive zero.
    pub const fn zero(ty: Ty) -> Self {
        Self { ty, bits: 0 }
    }

    /// The value's type.
    pub const fn ty(self) -> Ty {
        self.ty
    }

    /// The canonical bits.
    pub const fn bits(self) -> u64 {
        self.bits
    }

    /// An integer value, read as signed.
    pub const fn as_int(self) -> Option<i64> {
        if self.ty.is_int() { Some(self.bits as i64) } else { None }
    }

    /// An integer value, read as unsigned.
    pub const fn as_unsigned(self) -> Option<u64> {
        if self.ty.is_int() { Some(self.ty.unsigned(self.bits)) } else { None }
    }

    /// A floating-point value, widened if it is an `f32`.
    pub const fn as_float(self) -> Option<f64> {
        match self.ty {
            Ty::F32 => Some(f32::from_bits(self.bits as u32) as f64),
            Ty::F64 => Some(f64::from_bits(self.bits)),
            Ty::I32 | Ty::I64 => None,
        }
    }
}

impl From<i32> for Value {
    fn from(n: i32) -> Self {
        Self::int(Ty::I32, n.into())
    }
}

impl From<i64> for Value {
    fn from(n: i64) -> Self {
        Self::int(Ty::I64, n)
    }
}

impl From<f32> for Value {
    fn from(x: f32) -> Self {
        Self::from_bits(Ty::F32, x.to_bits().into())
    }
}

impl From<f64> for Value {
    fn from(x: f64) -> Self {
        Self::from_bits(Ty::F64, x.to_bits())
    }
}

/// The number alone, in the shortest form that reads back to the same bits.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bits = self.bits;
        match (self.ty, self.as_float()) {
            (_, None) => write!(f, "{}", bits as i64),
            (_, Some(x)) if x.is_nan() => write!(f, "nan:{bits:#x}"),
            (Ty::F32, Some(x)) => write!(f, "{:?}", x as f32),
            (_, Some(x)) => write!(f, "{x:?}"),
        }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}{}", self.ty())
    }
}

mnemonics! {
    /// How a scalar lies in memory. Narrow loads extend to `i32`; narrow stores keep the low bits.
    Access {
        /// A signed byte.
        I8 = 0 "i8",
        /// An unsigned byte.
        U8 = 1 "u8",
        /// A signed 16-bit integer.
        I16 = 2 "i16",
        /// An unsigned 16-bit integer.
        U16 = 3 "u16",
        /// A 32-bit integer.
        I32 = 4 "i32",
        /// A 64-bit integer or an address.
        I64 = 5 "i64",
        /// A binary32 number.
        F32 = 6 "f32",
        /// A binary64 number.
        F64 = 7 "f64",
    }
}

impl Access {
    /// The access that moves a whole value of type `ty`.
    pub const fn of(ty: Ty) -> Self {
        match ty {
            Ty::I32 => Access::I32,
            Ty::I64 => Access::I64,
            Ty::F32 => Access::F32,
            Ty::F64 => Access::F64,
        }
    }

    /// The type of the value loaded or stored.
    pub const fn ty(self) -> Ty {
        match self {
            Access::I64 => Ty::I64,
            Access::F32 => Ty::F32,
            Access::F64 => Ty::F64,
            _ => Ty::I32,
        }
    }

    /// The number of bytes touched.
    pub const fn size(self) -> u32 {
        match self {
            Access::I8 | Access::U8 => 1,
            Access::I16 | Access::U16 => 2,
            Access::I32 | Access::F32 => 4,
            Access::I64 | Access::F64 => 8,
        }
    }

    /// The canonical bits that a load gives when memory holds the low bytes of `bits`.
    #[inline(always)]
    pub const fn extend(self, bits: u64) -> u64 {
        match self {
            Access::I8 => bits as i8 as u64,
            Access::U8 => bits as u8 as u64,
            Access::I16 => bits as i16 as u64,
            Access::U16 => bits as u16 as u64,
            _ => self.ty().canonical(bits),
        }
    }
}
