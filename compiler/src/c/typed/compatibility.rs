//! When two types are compatible (C17 6.2.7).

use std::ptr;

use super::types::{FunctionType, Length, Type, TypeKind};

impl Type<'_> {
    /// Whether two types, with their qualifiers, may describe one object or function.
    pub(crate) fn is_compatible(self, other: Self) -> bool {
        self.is_error()
            || other.is_error()
            || self.qualifiers == other.qualifiers && self.is_like(other)
    }

    /// Whether two types are compatible but for their outermost qualifiers.
    pub(crate) fn is_like(self, other: Self) -> bool {
        use TypeKind::*;
        match (self.kind, other.kind) {
            (a, b) if ptr::eq(a, b) => true,
            (Error, _) | (_, Error) | (Void, Void) => true,
            (Enum(a), Enum(b)) => ptr::eq(*a, *b),
            (Integer(_) | Enum(_), _) => self.integer() == other.integer(),
            (Float(a), Float(b)) | (Complex(a), Complex(b)) => a == b,
            (Pointer(a), Pointer(b)) => a.is_compatible(*b),
            (Array(_, Length::Fixed(a)), Array(_, Length::Fixed(b))) if a != b => false,
            (Array(a, _), Array(b, _)) => a.is_like(*b),
            (Function(a), Function(b)) => a.is_compatible(b),
            (Record(a), Record(b)) => ptr::eq(*a, *b),
            _ => false,
        }
    }
}

impl FunctionType<'_> {
    fn is_compatible(&self, other: &Self) -> bool {
        let params_agree = match (self.has_prototype, other.has_prototype) {
            (true, true) => {
                self.is_variadic == other.is_variadic
                    && self.params.len() == other.params.len()
                    && self.params.iter().zip(other.params).all(|(a, b)| a.is_like(*b))
            }
            (true, false) => self.needs_no_prototype(),
            (false, true) => other.needs_no_prototype(),
            (false, false) => true,
        };
        params_agree && self.result.is_like(other.result)
    }

    /// Whether a call made without the prototype would pass the right arguments.
    fn needs_no_prototype(&self) -> bool {
        !self.is_variadic && self.params.iter().all(|ty| ty.is_like(ty.promoted_argument()))
    }
}
