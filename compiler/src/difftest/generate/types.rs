//! The arithmetic types of C, and ranges of integers.

use std::fmt;

/// In the order in which the usual arithmetic conversions prefer them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Type {
    SignedChar,
    UnsignedChar,
    Short,
    UnsignedShort,
    Int,
    Unsigned,
    Long,
    UnsignedLong,
    Float,
    Double,
}

use Type::*;

impl Type {
    #[rustfmt::skip]
    pub(super) const ALL: &[Self] = &[
        SignedChar, UnsignedChar, Short, UnsignedShort, Int, Unsigned, Long, UnsignedLong,
        Float, Double,
    ];
    pub(super) const INTEGERS: &[Self] = Self::ALL.split_at(Float as usize).0;

    pub(super) fn is_float(self) -> bool {
        self >= Float
    }

    pub(super) fn is_signed(self) -> bool {
        matches!(self, SignedChar | Short | Int | Long)
    }

    pub(super) fn bits(self) -> u32 {
        match self {
            SignedChar | UnsignedChar => 8,
            Short | UnsignedShort => 16,
            Int | Unsigned | Float => 32,
            Long | UnsignedLong | Double => 64,
        }
    }

    pub(super) fn promoted(self) -> Self {
        self.max(Int)
    }

    /// The type in which an operation on both is done.
    pub(super) fn common(self, other: Self) -> Self {
        self.max(other).promoted()
    }

    /// The unsigned type as wide as this one is after promotion.
    pub(super) fn unsigned(self) -> Self {
        if self.bits() == 64 { UnsignedLong } else { Unsigned }
    }

    /// The signed type as wide as this one is after promotion.
    pub(super) fn signed(self) -> Self {
        if self.bits() == 64 { Long } else { Int }
    }

    /// All its values. It means nothing for a float.
    pub(super) fn range(self) -> Range {
        Range::of_bits(self.bits(), self.is_signed())
    }

    /// What conversion to this integer type makes of a number.
    pub(super) fn wrap(self, number: i128) -> i128 {
        let low = self.range().low;
        low + (number - low).rem_euclid(1 << self.bits())
    }

    pub(super) fn size(self) -> i128 {
        (self.bits() / 8).into()
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            SignedChar => "signed char",
            UnsignedChar => "unsigned char",
            Short => "short",
            UnsignedShort => "unsigned short",
            Int => "int",
            Unsigned => "unsigned",
            Long => "long",
            UnsignedLong => "unsigned long",
            Float => "float",
            Double => "double",
        })
    }
}

/// The integers from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Range {
    pub low: i128,
    pub high: i128,
}

impl Range {
    pub(super) fn new(low: i128, high: i128) -> Self {
        Self { low, high }
    }

    pub(super) fn of_bits(bits: u32, is_signed: bool) -> Self {
        let low = if is_signed { -(1 << (bits - 1)) } else { 0 };
        Self::new(low, low + (1 << bits) - 1)
    }

    pub(super) fn covers(self, other: Self) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub(super) fn union(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// What conversion to a type leaves of it.
    pub(super) fn within(self, ty: Type) -> Self {
        if ty.range().covers(self) { self } else { ty.range() }
    }

    /// The results of an operation that has its extremes at the ends of both ranges.
    pub(super) fn combine(self, other: Self, apply: fn(i128, i128) -> i128) -> Self {
        let corners = [self.low, self.high].map(|a| [other.low, other.high].map(|b| apply(a, b)));
        let first = Self::new(corners[0][0], corners[0][0]);
        corners.as_flattened().iter().fold(first, |range, &it| range.union(Self::new(it, it)))
    }
}
