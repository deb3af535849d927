//! C's conversions: of objects to values, the promotions, as if by assignment, and casts.

use std::fmt;

use super::Checker;
use super::constant::Constant;
use crate::c::typed::{
    Expr, ExprKind, FunctionType, Initializer, Integer, Length, Qualifiers, Type, TypeKind,
};
use crate::source::Span;

/// Why a value is converted as if by assignment.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Assignment,
    Initialization,
    Return,
    /// The argument with this index.
    Argument(usize),
}

impl fmt::Display for Purpose {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Assignment => f.write_str("assignment"),
            Self::Initialization => f.write_str("initialization"),
            Self::Return => f.write_str("return"),
            Self::Argument(index) => write!(f, "argument {}", index + 1),
        }
    }
}

/// The width of the bit-field whose value an expression has.
pub(super) fn bit_width(expr: &Expr<'_>) -> Option<u8> {
    match expr.kind {
        ExprKind::Assign(target, _) | ExprKind::Update { target, .. } => bit_width(target),
        ExprKind::Comma(_, last) => bit_width(last),
        _ => expr.bits().map(|bits| bits.width),
    }
}

/// The type of an expression after the integer promotions.
pub(super) fn promoted<'a>(expr: &Expr<'a>) -> Type<'a> {
    match (expr.ty.integer(), bit_width(expr)) {
        (None, _) => expr.ty,
        (Some(_), Some(..32)) => Type::INT,
        (Some(integer), Some(32)) => Integer::of_size(4, integer.is_signed()).into(),
        (Some(integer), Some(64)) if expr.ty.is_wide() => {
            Integer::of_size(8, integer.is_signed()).into()
        }
        (Some(integer), _) => integer.max(Integer::Int).into(),
    }
}

/// The type in which two promoted arithmetic operands meet.
pub(super) fn common_type<'a>(a: Type<'a>, b: Type<'a>) -> Type<'a> {
    match (*a.kind, *b.kind) {
        (TypeKind::Complex(x), TypeKind::Complex(y) | TypeKind::Float(y))
        | (TypeKind::Float(x), TypeKind::Complex(y)) => Type::complex(x.max(y)),
        (TypeKind::Complex(_), _) => a,
        (TypeKind::Float(x), TypeKind::Float(y)) if x < y => b,
        (TypeKind::Integer(x), TypeKind::Integer(y)) => match (x.min(y), x.max(y)) {
            (Integer::UnsignedLong, Integer::LongLong) => Integer::UnsignedLongLong.into(),
            (_, higher) => higher.into(),
        },
        (TypeKind::Float(_), _) => a,
        _ => b,
    }
}

impl<'a> Checker<'a> {
    /// What an expression yields as an operand: an object's value, or the address of an array or
    /// function.
    pub(super) fn value(&mut self, expr: Expr<'a>) -> Expr<'a> {
        if let Some((element, _)) = expr.ty.array() {
            return self.address(expr, element);
        }
        if expr.ty.is_function() {
            return match expr.kind {
                ExprKind::Deref(pointer) => Expr { span: expr.span, ..*pointer },
                _ => self.address(expr, expr.ty),
            };
        }
        if !expr.ty.is_void() && !expr.ty.is_complete() {
            return self.invalid(expr.span, format!("value has the incomplete type `{}`", expr.ty));
        }
        Expr { ty: Type::new(expr.ty.kind), is_lvalue: false, ..expr }
    }

    /// The address of an object or function, as a pointer to `pointee`.
    pub(super) fn address(&mut self, object: Expr<'a>, pointee: Type<'a>) -> Expr<'a> {
        let mut whole = &object;
        while let ExprKind::Member(record, ..) = whole.kind {
            whole = record;
        }
        if let ExprKind::Local(id) = whole.kind
            && self.unit.locals[id].is_register
            && !object.ty.is_array()
        {
            return self.invalid(object.span, "cannot take the address of a `register` variable");
        }
        self.address_as(object, self.pointer_to(pointee))
    }

    pub(super) fn promote(&self, value: Expr<'a>) -> Expr<'a> {
        self.convert(value, promoted(&value))
    }

    /// The usual arithmetic conversions.
    pub(super) fn usual_conversions(&self, a: Expr<'a>, b: Expr<'a>) -> (Expr<'a>, Expr<'a>) {
        let common = common_type(promoted(&a), promoted(&b));
        (self.convert(a, common), self.convert(b, common))
    }

    pub(super) fn is_null_pointer_constant(&self, value: &Expr<'a>) -> bool {
        let is_untyped =
            |pointee: Type<'_>| pointee.is_void() && pointee.qualifiers == Qualifiers::NONE;
        (value.ty.is_integer() || value.ty.pointee().is_some_and(is_untyped))
            && self.constant(value).and_then(Constant::is_nonzero) == Some(false)
    }

    /// Converts a value as if by assignment to an object of type `to`.
    pub(super) fn coerce(&mut self, value: Expr<'a>, to: Type<'a>, purpose: Purpose) -> Expr<'a> {
        let (from, to) = (value.ty, to.unqualified());
        let concern = match (from.pointee(), to.pointee()) {
            _ if from.is_error() || to.is_error() => None,
            _ if from.is_arithmetic() && to.is_arithmetic() => None,
            (Some(from), Some(to)) => pointer_concern(from, to),
            (Some(_), None) if to.is_bool() => None,
            (Some(_), None) if to.is_integer() => {
                Some("makes an integer from a pointer without a cast")
            }
            (None, Some(_)) if self.is_null_pointer_constant(&value) => None,
            (None, Some(_)) if from.is_integer() => {
                Some("makes a pointer from an integer without a cast")
            }
            _ if to.is_record() && from.is_like(to) => None,
            _ => {
                let message =
                    format!("incompatible types in {purpose}: expected `{to}`, found `{from}`");
                return self.invalid(value.span, message);
            }
        };
        if let Some(concern) = concern {
            self.warn(value.span, format!("{purpose} {concern}: expected `{to}`, found `{from}`"));
        }
        self.convert(value, to)
    }

    pub(super) fn cast(&mut self, value: Expr<'a>, to: Type<'a>, span: Span) -> Expr<'a> {
        let from = value.ty;
        let mixes_pointer_and_float =
            from.is_pointer() && !to.is_integral() || !from.is_integral() && to.is_pointer();
        let is_allowed = to.is_void()
            || from.is_scalar() && to.is_scalar() && to.is_complete() && !mixes_pointer_and_float
            || (to.is_record() || to.is_error() || from.is_error()) && from.is_like(to);
        if is_allowed {
            return self.convert(value, to);
        }
        let union = to.record().filter(|record| record.is_union);
        if union.is_some_and(|it| it.fields().iter().any(|field| field.ty.is_like(from))) {
            let step = Initializer::Store { offset: 0, bits: None, value: self.alloc(value) };
            let literal = self.literal_object(to, &[step], span);
            return self.value(literal);
        }
        self.invalid(span, format!("cannot cast `{from}` to `{to}`"))
    }

    /// The type that says all that two compatible types do.
    pub(super) fn composite(&self, a: Type<'a>, b: Type<'a>) -> Type<'a> {
        let kind = match (*a.kind, *b.kind) {
            _ if std::ptr::eq(a.kind, b.kind) => return a,
            (TypeKind::Pointer(x), TypeKind::Pointer(y)) => TypeKind::Pointer(self.composite(x, y)),
            (TypeKind::Array(x, m), TypeKind::Array(y, n)) => {
                let prefers_second = m == Length::Unknown || matches!(n, Length::Fixed(_));
                let element = self.composite(x, y);
                match element.variable_size() {
                    Some(_) => return if prefers_second { b } else { a },
                    None => TypeKind::Array(element, if prefers_second { n } else { m }),
                }
            }
            (TypeKind::Function(f), TypeKind::Function(g)) => {
                TypeKind::Function(self.composite_function(f, g))
            }
            _ => return a,
        };
        Type { kind: self.alloc(kind), ..a }
    }

    fn composite_function(
        &self,
        f: &FunctionType<'a>,
        g: &FunctionType<'a>,
    ) -> &'a FunctionType<'a> {
        let fuller = if f.has_prototype { f } else { g };
        let params = if f.has_prototype && g.has_prototype {
            let pairs = f.params.iter().zip(g.params);
            self.alloc_slice(&pairs.map(|(a, b)| self.composite(*a, *b)).collect::<Vec<_>>())
        } else {
            fuller.params
        };
        self.alloc(FunctionType { result: self.composite(f.result, g.result), params, ..*fuller })
    }
}

/// What is suspect in converting between pointers to these types.
fn pointer_concern<'a>(from: Type<'a>, to: Type<'a>) -> Option<&'static str> {
    let differ_only_in_sign = from.is_integer() && to.is_integer() && from.size() == to.size();
    if !(from.is_void() || to.is_void() || from.is_like(to) || differ_only_in_sign) {
        Some("converts between incompatible pointer types")
    } else if !to.qualifiers.contains(from.qualifiers) {
        Some("discards qualifiers of the pointer's target")
    } else {
        None
    }
}
