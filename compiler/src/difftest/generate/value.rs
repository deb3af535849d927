//! Expressions as text with a type and a range, and the operators that keep them defined.

use std::fmt;

use super::types::{Range, Type};

/// An expression. Unless its maker says otherwise, it is defined and free of side effects wherever
/// its names are in scope.
#[derive(Clone, Debug)]
pub(super) struct Value {
    text: String,
    pub ty: Type,
    pub range: Range,
    /// Whether it needs parentheses to be an operand.
    is_compound: bool,
}

impl Value {
    pub(super) fn primary(text: impl Into<String>, ty: Type, range: Range) -> Self {
        Self { text: text.into(), ty, range, is_compound: false }
    }

    /// Of which nothing is known but its type.
    pub(super) fn unknown(text: impl Into<String>, ty: Type) -> Self {
        Self::primary(text, ty, ty.range())
    }

    fn compound(text: String, ty: Type, range: Range) -> Self {
        Self { text, ty, range: range.within(ty), is_compound: true }
    }

    pub(super) fn int(number: i128) -> Self {
        Self::literal(number, Type::Int)
    }

    /// The number must be in the range of the type.
    pub(super) fn literal(number: i128, ty: Type) -> Self {
        let ty = ty.promoted();
        let suffix = match ty {
            Type::Unsigned => "u",
            Type::Long => "L",
            Type::UnsignedLong => "UL",
            _ => "",
        };
        let text = if ty.is_signed() && number == ty.range().low {
            format!("({}{suffix} - 1)", number + 1)
        } else {
            format!("{number}{suffix}")
        };
        Self::primary(text, ty, Range::new(number, number))
    }

    pub(super) fn is_primary(&self) -> bool {
        !self.is_compound
    }

    pub(super) fn operand(&self) -> String {
        if self.is_compound { format!("({})", self.text) } else { self.text.clone() }
    }

    /// A float must be known to fit before it is cast to an integer.
    pub(super) fn cast(&self, ty: Type) -> Self {
        if ty == self.ty {
            return self.clone();
        }
        let range = if self.ty.is_float() { ty.range() } else { self.range.within(ty) };
        Self::primary(format!("({ty}){}", self.operand()), ty, range)
    }

    /// `-`, `~` or `!`.
    pub(super) fn prefixed(&self, op: &str) -> Self {
        let ty = self.ty.promoted();
        if op == "-" && ty.is_signed() && self.range.low == ty.range().low {
            return self.cast(ty.unsigned()).prefixed(op);
        }
        let text = format!("{op}({})", self.text);
        match op {
            "!" => Self::primary(text, Type::Int, Range::new(0, 1)),
            _ => Self::unknown(text, ty),
        }
    }

    /// Any arithmetic, bitwise or shift operator. The operands are adjusted to make it defined.
    pub(super) fn apply(&self, op: &str, right: &Self) -> Self {
        if op == "<<" && self.ty.promoted().is_signed() {
            return self.cast(self.ty.unsigned()).apply(op, right);
        }
        let right = self.tame(op, right);
        let is_shift = matches!(op, "<<" | ">>");
        let ty = if is_shift { self.ty.promoted() } else { self.ty.common(right.ty) };
        let range = if ty.is_float() { ty.range() } else { self.exact_range(op, &right, ty) };
        Self::compound(format!("{} {op} {}", self.operand(), right.operand()), ty, range)
    }

    /// An integer operator on the operands as they are, which only the contract may define.
    pub(super) fn apply_untamed(&self, op: &str, right: &Self) -> Self {
        let is_shift = matches!(op, "<<" | ">>");
        let ty = if is_shift { self.ty.promoted() } else { self.ty.common(right.ty) };
        Self::compound(format!("{} {op} {}", self.operand(), right.operand()), ty, ty.range())
    }

    /// A right operand, made from `right`, for which `self op right` is defined. That takes an
    /// unsigned `self` for `<<`.
    pub(super) fn tame(&self, op: &str, right: &Self) -> Self {
        let ty = self.ty.common(right.ty);
        match op {
            _ if ty.is_float() => right.clone(),
            "<<" | ">>" => right.below(self.ty.promoted().bits().into()),
            "/" | "%" if right.range.low <= 0 && right.range.high >= -1 => {
                right.below(64).apply("+", &Self::int(1))
            }
            "+" | "-" | "*"
                if ty.is_signed() && !ty.range().covers(self.exact_range(op, right, ty)) =>
            {
                right.cast(ty.unsigned())
            }
            _ => right.clone(),
        }
    }

    /// The results of an operation in a type, before they wrap.
    fn exact_range(&self, op: &str, right: &Self, ty: Type) -> Range {
        let (a, b) = (self.range.within(ty), right.range.within(ty));
        match op {
            "+" => a.combine(b, i128::saturating_add),
            "-" => a.combine(b, i128::saturating_sub),
            "*" => a.combine(b, i128::saturating_mul),
            "/" if b.low > 0 => a.combine(b, |a, b| a / b),
            "%" if b.low > 0 && a.low >= 0 => Range::new(0, b.high - 1),
            "&" if b.low >= 0 => Range::new(0, b.high),
            ">>" => a.combine(b, |a, b| a >> b),
            _ => ty.range(),
        }
    }

    /// Masked, if need be, to lie from zero to just below a power of two.
    pub(super) fn below(&self, bound: i128) -> Self {
        if Range::new(0, bound - 1).covers(self.range) {
            return self.clone();
        }
        self.apply("&", &Self::int(bound - 1))
    }

    /// A comparison, `&&` or `||`.
    pub(super) fn test(&self, op: &str, right: &Self) -> Self {
        let text = format!("{} {op} {}", self.operand(), right.operand());
        Self::compound(text, Type::Int, Range::new(0, 1))
    }

    pub(super) fn select(&self, then: &Self, otherwise: &Self) -> Self {
        let text = format!("{} ? {} : {}", self.operand(), then.operand(), otherwise.operand());
        Self::compound(text, then.ty.common(otherwise.ty), then.range.union(otherwise.range))
    }

    /// A test, and a quotient or remainder that is defined only where the test holds.
    pub(super) fn guarded_division(&self, op: &str, divisor: &Self) -> (Self, Self) {
        let ty = self.ty.common(divisor.ty);
        let guard = divisor.test(if ty.is_signed() { ">" } else { "!=" }, &Self::int(0));
        (guard, self.apply_untamed(op, divisor))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
