//! The arithmetic types and the qualifiers, which the parser reads and the checker computes with.

use std::fmt;
use std::ops::{BitOr, BitOrAssign};

/// The integer types, by ascending rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Integer {
    Bool,
    Char,
    /// Plain `char` under `-funsigned-char`, which is still not the type `unsigned char`.
    UnsignedPlainChar,
    SignedChar,
    UnsignedChar,
    Short,
    UnsignedShort,
    Int,
    UnsignedInt,
    Long,
    UnsignedLong,
    LongLong,
    UnsignedLongLong,
    Int128,
    UnsignedInt128,
}

/// The floating types, by ascending rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Float {
    Single,
    Double,
    LongDouble,
}

impl Integer {
    pub(crate) fn size(self) -> u32 {
        use Integer::*;
        match self {
            Bool | Char | UnsignedPlainChar | SignedChar | UnsignedChar => 1,
            Short | UnsignedShort => 2,
            Int | UnsignedInt => 4,
            Long | UnsignedLong | LongLong | UnsignedLongLong => 8,
            Int128 | UnsignedInt128 => 16,
        }
    }

    pub(crate) fn is_signed(self) -> bool {
        use Integer::*;
        matches!(self, Char | SignedChar | Short | Int | Long | LongLong | Int128)
    }

    /// The narrowest type of at least `size` bytes.
    pub(crate) fn of_size(size: u32, is_signed: bool) -> Self {
        use Integer::*;
        let (signed, unsigned) = match size {
            0..=1 => (SignedChar, UnsignedChar),
            2 => (Short, UnsignedShort),
            3..=4 => (Int, UnsignedInt),
            5..=8 => (Long, UnsignedLong),
            _ => (Int128, UnsignedInt128),
        };
        if is_signed { signed } else { unsigned }
    }

    /// The type that a name such as `clzll` stands for by its suffix.
    pub(crate) fn of_suffix(suffix: &str, is_signed: bool) -> Option<Self> {
        let (signed, unsigned) = match suffix {
            "" => (Self::Int, Self::UnsignedInt),
            "l" => (Self::Long, Self::UnsignedLong),
            "ll" => (Self::LongLong, Self::UnsignedLongLong),
            _ => return None,
        };
        Some(if is_signed { signed } else { unsigned })
    }

    pub(crate) fn min_value(self) -> i128 {
        if self.is_signed() { -self.max_value() - 1 } else { 0 }
    }

    /// The largest value, as far as an `i128` reaches.
    pub(crate) fn max_value(self) -> i128 {
        match self {
            Self::Bool => 1,
            Self::Int128 | Self::UnsignedInt128 => i128::MAX,
            _ => (1 << (self.size() * 8 - u32::from(self.is_signed()))) - 1,
        }
    }

    pub(crate) fn holds(self, n: i128) -> bool {
        (self.min_value()..=self.max_value()).contains(&n)
    }

    /// Whether every value of `other` is a value of this type.
    pub(crate) fn includes(self, other: Self) -> bool {
        self.holds(other.min_value())
            && self.holds(other.max_value())
            && (self, other) != (Self::Int128, Self::UnsignedInt128)
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Bool => "_Bool",
            Self::Char | Self::UnsignedPlainChar => "char",
            Self::SignedChar => "signed char",
            Self::UnsignedChar => "unsigned char",
            Self::Short => "short",
            Self::UnsignedShort => "unsigned short",
            Self::Int => "int",
            Self::UnsignedInt => "unsigned int",
            Self::Long => "long",
            Self::UnsignedLong => "unsigned long",
            Self::LongLong => "long long",
            Self::UnsignedLongLong => "unsigned long long",
            Self::Int128 => "__int128",
            Self::UnsignedInt128 => "unsigned __int128",
        })
    }
}

impl fmt::Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Single => "float",
            Self::Double => "double",
            Self::LongDouble => "long double",
        })
    }
}

/// A set of type qualifiers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Qualifiers(u8);

impl Qualifiers {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const CONST: Self = Self(1);
    pub(crate) const VOLATILE: Self = Self(2);
    pub(crate) const RESTRICT: Self = Self(4);
    /// With one thread, it changes only which types are compatible, and their alignment.
    pub(crate) const ATOMIC: Self = Self(8);

    pub(crate) fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }
}

impl BitOr for Qualifiers {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Qualifiers {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

/// Each keyword with a space after it, so that the set can be written before a type.
impl fmt::Display for Qualifiers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        [Self::CONST, Self::VOLATILE, Self::RESTRICT, Self::ATOMIC]
            .into_iter()
            .zip(["const ", "volatile ", "restrict ", "_Atomic "])
            .filter(|&(qualifier, _)| self.contains(qualifier))
            .try_for_each(|(_, keyword)| f.write_str(keyword))
    }
}
