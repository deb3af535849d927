//! The types of literals.

use weir_passes::ir::Value;

use crate::c::syntax::ast::{self, Encoding};
use crate::c::typed::{Expr, ExprKind, Float, Integer, Type};
use crate::source::Span;

/// A literal has the first type that holds it, of those that its base and suffix allow.
pub(super) fn integer<'a>(literal: ast::IntegerLiteral, span: Span) -> Expr<'a> {
    use Integer::*;
    let ast::IntegerLiteral { value, is_decimal, is_unsigned, longs } = literal;
    let candidates = [Int, UnsignedInt, Long, UnsignedLong, LongLong, UnsignedLongLong];
    let is_allowed =
        |it: &Integer| if it.is_signed() { !is_unsigned } else { is_unsigned || !is_decimal };
    let mut allowed = candidates.into_iter().skip(2 * usize::from(longs)).filter(is_allowed);
    let integer = allowed.find(|integer| integer.holds(value.into())).unwrap_or(UnsignedLong);
    Expr::integer(value as i64, integer.into(), span)
}

pub(super) fn float<'a>(value: f64, ty: Float, span: Span) -> Expr<'a> {
    let value = if ty == Float::Single { Value::from(value as f32) } else { value.into() };
    Expr::new(ExprKind::Constant(value), ty.into(), span)
}

pub(super) fn character<'a>(value: i64, encoding: Encoding, span: Span) -> Expr<'a> {
    let ty = match encoding {
        Encoding::Plain => Type::INT,
        Encoding::Utf8 => Integer::UnsignedChar.into(),
        _ => code_unit(encoding),
    };
    Expr::integer(value, ty, span)
}

/// The type of a string's elements.
pub(super) fn code_unit<'a>(encoding: Encoding) -> Type<'a> {
    match encoding {
        Encoding::Plain | Encoding::Utf8 => Type::CHAR,
        Encoding::Utf16 => Integer::UnsignedShort.into(),
        Encoding::Utf32 => Type::UNSIGNED,
        Encoding::Wide => Type::INT,
    }
}
