//! The types that specifiers and declarators describe.

use weir_passes::ir::BinOp;

use super::Checker;
use super::attribute::Attributes;
use super::build::Setup;
use super::scope::Binding;
use crate::c::syntax::ast::{self, BasicType, Derivation, TypeOrExpr, TypeSpecifier};
use crate::c::typed::{Expr, FunctionType, Integer, Length, LocalId, Qualifiers, Type, TypeKind};
use crate::source::Span;

/// How many pointers, arrays, functions and parameters a type may have. Typedefs can double that
/// number with each line, and comparing types takes time in proportion to it.
const MAX_TYPE_PARTS: u32 = 8192;

/// A type, and what the attributes that came with it ask for.
#[derive(Clone, Copy)]
pub(super) struct Described<'a> {
    pub ty: Type<'a>,
    pub attributes: Attributes<'a>,
}

/// What a declarator declares.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Parameter,
    Other,
}

impl<'a> Checker<'a> {
    /// What the specifiers of a declaration say.
    pub(super) fn specifiers(&mut self, specifiers: &'a ast::Specifiers<'a>) -> Described<'a> {
        let span = specifiers.span;
        let ty = match specifiers.ty {
            None => {
                self.warn(span, "no type is given, so it is `int`");
                Type::INT
            }
            Some(TypeSpecifier::Basic(basic)) => self.basic_type(basic),
            Some(TypeSpecifier::Typedef(ident)) => {
                match self.names.get(ident.name).map(|it| it.meaning) {
                    Some(Binding::Typedef(ty)) => ty,
                    _ => {
                        self.missing(
                            ident.name,
                            ident.span,
                            format!("`{}` is not a type", ident.name),
                        );
                        Type::ERROR
                    }
                }
            }
            Some(TypeSpecifier::Record(record)) => self.record_type(record),
            Some(TypeSpecifier::Enum(enumeration)) => self.enum_type(enumeration),
            Some(TypeSpecifier::Typeof { operand, drops_qualifiers }) => {
                let ty = self.type_of(operand);
                if drops_qualifiers { ty.unqualified() } else { ty }
            }
            Some(TypeSpecifier::Atomic(name)) => {
                let ty = self.type_of(TypeOrExpr::Type(name));
                self.atomic(ty, span)
            }
            Some(TypeSpecifier::Inferred) => {
                self.invalid_type(span, "`__auto_type` needs one plain name with an initializer")
            }
            Some(TypeSpecifier::Error) => Type::ERROR,
        };
        self.decorate(ty, specifiers)
    }

    fn basic_type(&mut self, basic: BasicType) -> Type<'a> {
        match basic {
            BasicType::Void => Type::VOID,
            BasicType::Integer(Integer::Char) => self.plain_char,
            BasicType::Integer(integer) => integer.into(),
            BasicType::Float(float) => float.into(),
            BasicType::Complex(part) => Type::complex(part),
            BasicType::VaList => self.va_list_type(),
        }
    }

    /// Adds the qualifiers, alignment and attributes among specifiers to a type.
    pub(super) fn decorate(
        &mut self,
        ty: Type<'a>,
        specifiers: &'a ast::Specifiers<'a>,
    ) -> Described<'a> {
        let mut attributes = self.attributes(Attributes::default(), specifiers.attributes);
        for alignment in specifiers.alignments {
            let align = match *alignment {
                TypeOrExpr::Type(name) => Some(self.unevaluated_type(name).align()),
                TypeOrExpr::Expr(expr) => self.alignment(expr),
            };
            attributes.align = attributes.align.max(align);
        }
        if specifiers.qualifiers.contains(Qualifiers::RESTRICT)
            && (ty.is_arithmetic() || ty.is_record())
        {
            self.error(specifiers.span, format!("`restrict` needs a pointer, not `{ty}`"));
        }
        let is_atomic = specifiers.qualifiers.contains(Qualifiers::ATOMIC);
        let ty = if is_atomic { self.atomic(ty, specifiers.span) } else { ty };
        Described { ty: ty.qualified(specifiers.qualifiers), attributes }
    }

    /// The atomic version of a type. gcc aligns one that a register could hold to its size.
    fn atomic(&mut self, ty: Type<'a>, span: Span) -> Type<'a> {
        if ty.is_array() || ty.is_function() {
            return self.invalid_type(span, format!("`_Atomic` cannot apply to `{ty}`"));
        }
        let size = ty.known_size();
        let raised = Some(size).filter(|_| matches!(size, 2 | 4 | 8 | 16) && size > ty.align());
        Type { explicit_align: raised.or(ty.explicit_align), ..ty.qualified(Qualifiers::ATOMIC) }
    }

    fn type_of(&mut self, operand: TypeOrExpr<'a>) -> Type<'a> {
        match operand {
            TypeOrExpr::Type(name) => {
                let (ty, sizes) = self.type_name(name);
                self.pending_sizes.extend(sizes);
                ty
            }
            TypeOrExpr::Expr(expr) => {
                let expr = self.expression(expr);
                if expr.has_effects && expr.ty.is_variably_modified() {
                    self.pending_sizes.push(expr);
                }
                expr.ty
            }
        }
    }

    /// A named type, and the code that works out the sizes of its variable-length arrays.
    pub(super) fn type_name(&mut self, name: &'a ast::TypeName<'a>) -> (Type<'a>, Setup<'a>) {
        let mark = self.pending_sizes.len();
        let base = self.specifiers(&name.specifiers);
        let Described { ty, attributes } = self.declarator(base, &name.declarator, Role::Other);
        let ty = Type { explicit_align: attributes.align.or(ty.explicit_align), ..ty };
        (ty, self.pending_sizes.split_off(mark))
    }

    pub(super) fn unevaluated_type(&mut self, name: &'a ast::TypeName<'a>) -> Type<'a> {
        self.type_name(name).0
    }

    pub(super) fn declarator(
        &mut self,
        base: Described<'a>,
        declarator: &'a ast::Declarator<'a>,
        role: Role,
    ) -> Described<'a> {
        let attributes = self.attributes(base.attributes, declarator.attributes);
        let span = declarator.span;
        let ty = self.derive(base.ty, declarator.derivations, role, span);
        let ty = match attributes.mode {
            _ if ty.has_more_parts_than(MAX_TYPE_PARTS) => self.invalid_type(
                span,
                format!("the type is too complex: the limit is {MAX_TYPE_PARTS} parts"),
            ),
            Some(mode) if !ty.is_error() => mode.apply(ty).unwrap_or_else(|| {
                self.invalid_type(span, format!("the attribute `mode` does not suit `{ty}`"))
            }),
            _ => ty,
        };
        Described { ty, attributes }
    }

    pub(super) fn derive(
        &mut self,
        mut ty: Type<'a>,
        derivations: &'a [Derivation<'a>],
        role: Role,
        span: Span,
    ) -> Type<'a> {
        for (index, derivation) in derivations.iter().enumerate() {
            ty = match *derivation {
                Derivation::Pointer(qualifiers) => self.pointer_to(ty).qualified(qualifiers),
                Derivation::Array { is_decorated: true, .. } if role != Role::Parameter => {
                    let message = "only a parameter can have `static`, `*` or qualifiers in `[]`";
                    self.invalid_type(span, message)
                }
                Derivation::Array { length, qualifiers, is_decorated } => {
                    let array = self.array_type(ty, length, is_decorated, span);
                    let decays = role == Role::Parameter && index + 1 == derivations.len();
                    match array.array().filter(|_| decays) {
                        Some((element, _)) => self.pointer_to(element).qualified(qualifiers),
                        None => array,
                    }
                }
                Derivation::Prototype { params, is_variadic } => {
                    let params = self.prototype_parameters(params, is_variadic);
                    self.function_type(ty, Some(&params), is_variadic, span)
                }
                Derivation::OldStyle(names) => {
                    if !names.is_empty() {
                        let message =
                            "parameter names without types mean nothing outside a definition";
                        self.warn(span, message);
                    }
                    self.function_type(ty, None, false, span)
                }
            };
        }
        ty
    }

    /// Checks parameters outside a definition, where array lengths are never computed.
    fn prototype_parameters(
        &mut self,
        params: &'a [ast::TypeName<'a>],
        is_variadic: bool,
    ) -> Vec<LocalId> {
        let mark = self.pending_sizes.len();
        self.enter_scope();
        let params = self.parameters(params, is_variadic);
        self.leave_scope();
        self.pending_sizes.truncate(mark);
        params
    }

    fn array_type(
        &mut self,
        element: Type<'a>,
        length: Option<&'a ast::Expr<'a>>,
        is_decorated: bool,
        span: Span,
    ) -> Type<'a> {
        let length = length.map(|length| self.integer_operand(length, "the length of an array"));
        if element.is_error() || length.is_some_and(|length| length.ty.is_error()) {
            return Type::ERROR;
        }
        if !element.is_complete() {
            let reason = if element.is_function() { "a function" } else { "incomplete" };
            return self.invalid_type(
                span,
                format!("an array cannot hold `{element}`, which is {reason}"),
            );
        }
        let length =
            match (length, length.and_then(|length| self.integer_value(&length)), element.size()) {
                (None, ..) if is_decorated => Length::Variable(self.new_local(None, Type::SIZE)),
                (None, ..) => Length::Unknown,
                (Some(length), Some(..0), _) => {
                    return self.invalid_type(length.span, "the length of an array is negative");
                }
                (Some(_), Some(count), Some(size))
                    if count.saturating_mul(size.max(1).into()) > i64::MAX.into() =>
                {
                    return self.invalid_type(span, "the array is too large");
                }
                (Some(_), Some(count), Some(_)) => Length::Fixed(count as u64),
                (Some(length), ..) => Length::Variable(self.variable_size(length, element)),
            };
        self.array_of(element, length)
    }

    fn variable_size(&mut self, length: Expr<'a>, element: Type<'a>) -> LocalId {
        let (size, span) = (self.new_local(None, Type::SIZE), length.span);
        let bytes =
            self.op(BinOp::Mul, self.convert(length, Type::SIZE), self.size_of(element, span));
        self.pending_sizes.push(self.store(self.local(size, span), bytes));
        size
    }

    /// The type of a function with these parameters, or with no prototype.
    pub(super) fn function_type(
        &mut self,
        result: Type<'a>,
        params: Option<&[LocalId]>,
        is_variadic: bool,
        span: Span,
    ) -> Type<'a> {
        let result = if result.is_array() || result.is_function() {
            self.invalid_type(span, format!("a function cannot return `{result}`"))
        } else {
            result
        };
        let types = params.unwrap_or(&[]).iter().map(|&it| self.unit.locals[it].ty.unqualified());
        self.function_of(FunctionType {
            result: result.unqualified(),
            params: self.arena.alloc_all(types),
            is_variadic,
            has_prototype: params.is_some(),
        })
    }

    pub(super) fn function_of(&self, function: FunctionType<'a>) -> Type<'a> {
        Type::new(self.alloc(TypeKind::Function(self.alloc(function))))
    }

    /// Declares the parameters of a prototype in the innermost scope.
    pub(super) fn parameters(
        &mut self,
        params: &'a [ast::TypeName<'a>],
        is_variadic: bool,
    ) -> Vec<LocalId> {
        let mut locals = Vec::with_capacity(params.len());
        for ast::TypeName { specifiers, declarator } in params {
            let base = self.specifiers(specifiers);
            let local = self.parameter(base, specifiers, declarator);
            let ty = self.unit.locals[local].ty;
            if !ty.is_void() || declarator.name.is_some() {
                locals.push(local);
            } else if params.len() > 1 || is_variadic || ty.qualifiers != Qualifiers::NONE {
                self.error(specifiers.span, "`void` must be the only parameter, and unqualified");
            }
        }
        locals
    }

    pub(super) fn parameter(
        &mut self,
        base: Described<'a>,
        specifiers: &ast::Specifiers<'a>,
        declarator: &'a ast::Declarator<'a>,
    ) -> LocalId {
        if specifiers.storage.is_some_and(|storage| storage != ast::Storage::Register) {
            self.error(specifiers.span, "a parameter can have no storage class but `register`");
        }
        let ty = self.declarator(base, declarator, Role::Parameter).ty;
        let ty = match ty.array() {
            Some((element, _)) => self.pointer_to(element),
            None if ty.is_function() => self.pointer_to(ty),
            None => ty,
        };
        let local = self.new_local(declarator.name.map(|ident| ident.name.text()), ty);
        self.unit.locals[local].is_register = specifiers.storage == Some(ast::Storage::Register);
        if let Some(ident) = declarator.name {
            if let Some(Derivation::Array { .. }) = declarator.derivations.last() {
                self.array_parameters.insert(local);
            }
            self.declare(ident, Binding::Local(local));
        }
        local
    }
}
