//! Enumerations, and the integer types that gcc stores them in.

use std::cell::Cell;

use weir_passes::ir::Value;

use super::Checker;
use super::attribute::{Attributes, Mode};
use super::scope::Binding;
use crate::c::syntax::ast;
use crate::c::typed::{Enumeration, Integer, Type, TypeKind};

impl<'a> Checker<'a> {
    pub(super) fn enum_type(&mut self, specifier: &'a ast::EnumSpecifier<'a>) -> Type<'a> {
        let tag = specifier.tag.map(|tag| tag.name.text());
        let fresh = self.alloc(Enumeration {
            tag,
            underlying: Cell::new(None),
            is_defined: Cell::new(false),
            values: Cell::new(&[]),
        });
        let fresh = Type::new(self.alloc(TypeKind::Enum(fresh)));
        let ty = self.tagged(specifier.tag, specifier.enumerators.is_some(), fresh);
        let TypeKind::Enum(enumeration) = *ty.kind else { return ty };
        let attributes = self.attributes(Attributes::default(), specifier.attributes);
        let fixed = specifier.underlying.and_then(|it| self.fixed_type(it));
        enumeration.underlying.set(enumeration.underlying.get().or(fixed));
        let Some(enumerators) = specifier.enumerators else { return ty };
        let span = specifier.tag.map_or(specifier.span, |tag| tag.span);
        if enumeration.is_defined.replace(true) {
            self.error(span, format!("`{ty}` is already defined"));
        }

        let values = self.enumerators(enumerators, fixed.map(|_| ty));
        enumeration.values.set(self.alloc_slice(&values));
        let least_size = match attributes.mode {
            Some(Mode::Integer(size)) => size,
            _ if attributes.is_packed => 1,
            _ => 4,
        };
        let underlying = fixed.or_else(|| smallest_holding(&values, least_size));
        if underlying.is_none() {
            self.error(span, format!("no integer type holds all the values of `{ty}`"));
        }
        enumeration.underlying.set(underlying.or(Some(Integer::Long)));
        for (enumerator, value) in enumerators.iter().zip(values) {
            if !Integer::Int.holds(value) {
                self.names.bind(enumerator.name, constant(value, ty));
            }
        }
        ty
    }

    fn fixed_type(&mut self, specifiers: &'a ast::Specifiers<'a>) -> Option<Integer> {
        let ty = self.specifiers(specifiers).ty;
        if !ty.is_integer() && !ty.is_error() || ty.is_wide() {
            self.error(specifiers.span, format!("an enumeration cannot be stored as `{ty}`"));
        }
        ty.integer().filter(|_| !ty.is_wide())
    }

    /// Declares each enumerator in turn, and gives their values.
    fn enumerators(
        &mut self,
        enumerators: &'a [ast::Enumerator<'a>],
        fixed: Option<Type<'a>>,
    ) -> Vec<i128> {
        let mut values = Vec::<i128>::with_capacity(enumerators.len());
        for &ast::Enumerator { name, value } in enumerators {
            let given =
                value.and_then(|value| self.integer_constant(value, "the value of an enumerator"));
            let value = given.unwrap_or(values.last().map_or(0, |last| last.saturating_add(1)));
            let ty = fixed.unwrap_or(match value {
                _ if Integer::Int.holds(value) => Type::INT,
                _ => smallest_holding(&[value], 4).map_or(Type::SIZE, Type::from),
            });
            if let Some(integer) = ty.integer().filter(|integer| !integer.holds(value)) {
                self.error(
                    name.span,
                    format!("the value {value} does not fit `{}`", Type::from(integer)),
                );
            }
            self.declare(name, constant(value, ty));
            values.push(value);
        }
        values
    }
}

fn constant(value: i128, ty: Type<'_>) -> Binding<'_> {
    Binding::Enumerator(Value::int(ty.machine(), value as i64), ty)
}

/// The narrowest type of at least `least_size` bytes for these values, unsigned if it can be.
fn smallest_holding(values: &[i128], least_size: u32) -> Option<Integer> {
    let is_signed = values.iter().any(|&value| value < 0);
    let sizes = [1, 2, 4, 8].into_iter().filter(|&size| size >= least_size);
    let mut candidates = sizes.map(|size| Integer::of_size(size, is_signed));
    candidates.find(|integer| values.iter().all(|&value| integer.holds(value)))
}
