//! Declarations of objects, functions and typedefs, at file and block scope.

use weir_passes::ir::{BinOp, Intrinsic};

use super::Checker;
use super::attribute::Attributes;
use super::constant::ConstantLocal;
use super::declarator::{Described, Role};
use super::scope::Binding;
use crate::c::syntax::ast::{self, Ident, Storage, TypeSpecifier};
use crate::c::typed::{
    Definition, Expr, ExprKind, GuardKind, Initializer, Length, LocalId, MAX_OBJECT_SIZE,
    Qualifiers, Statement, Symbol, SymbolId, Type,
};
use crate::source::Span;

/// The alignment of what the machine allocates on the stack.
const STACK_ALIGNMENT: u32 = 16;

/// One name that a declaration introduces.
#[derive(Clone, Copy)]
pub(super) struct Declared<'a> {
    pub ident: Ident<'a>,
    pub ty: Type<'a>,
    pub specifiers: &'a ast::Specifiers<'a>,
    pub attributes: Attributes<'a>,
}

/// An object's initializer, which is checked before the declaration if it gives the type.
#[derive(Clone, Copy)]
enum Initial<'a> {
    Written(&'a ast::Initializer<'a>),
    Checked(Expr<'a>),
}

impl Initial<'_> {
    fn is_empty(self) -> bool {
        matches!(self, Self::Written(ast::Initializer::List([], _)))
    }
}

/// Where the text of an initialization starts. `int *p = 0` must not read as `*p = 0`, so it starts
/// at the name. A name in parentheses needs its whole `declaration`, if it comes first in that.
fn shown_start(declarator: &ast::Declarator<'_>, declaration: Option<Span>) -> Span {
    use ast::Derivation::{Array, Pointer};
    let ast::Declarator { name, derivations, attributes, span } = *declarator;
    let pointers = derivations.iter().take_while(|it| matches!(it, Pointer(_))).count();
    let is_bare = |name: &ast::Ident<'_>| match &derivations[pointers..] {
        [] => name.span.end == span.end || !attributes.is_empty(),
        suffixes => suffixes.iter().all(|it| matches!(it, Array { .. })),
    };
    name.filter(is_bare).map(|name| name.span).or(declaration).unwrap_or(span)
}

impl<'a> Checker<'a> {
    pub(super) fn declaration(&mut self, declaration: &'a ast::Declaration<'a>) {
        let ast::Declaration { specifiers, declarators, span } = declaration;
        self.arena.budget.reach(*span);
        if let (Some(TypeSpecifier::Record(record)), []) = (specifiers.ty, declarators)
            && record.members.is_none()
        {
            self.record_tag(record, true);
            return;
        }
        if self.inferred_declaration(specifiers, declarators) {
            return;
        }
        let mark = self.pending_sizes.len();
        let base = self.specifiers(specifiers);
        for (index, declarator) in declarators.iter().enumerate() {
            let described = self.declarator(base, &declarator.declarator, Role::Other);
            self.compute_sizes(mark, declarator.declarator.span);
            let initial = declarator.initializer.as_ref().map(Initial::Written);
            let start = shown_start(&declarator.declarator, (index == 0).then_some(*span));
            self.init_declarator(specifiers, declarator, described, initial, start);
        }
        self.compute_sizes(mark, declaration.span);
    }

    /// Handles `auto name = value` and `__auto_type name = value`, and says whether this is one.
    fn inferred_declaration(
        &mut self,
        specifiers: &'a ast::Specifiers<'a>,
        declarators: &'a [ast::InitDeclarator<'a>],
    ) -> bool {
        let is_inferred = match specifiers.ty {
            None => specifiers.storage == Some(Storage::Auto),
            Some(specifier) => matches!(specifier, TypeSpecifier::Inferred),
        };
        if let [only] = declarators
            && let Some(ast::Initializer::Expr(expr)) = only.initializer
            && is_inferred
            && only.declarator.derivations.is_empty()
        {
            let value = self.operand(expr);
            let base = self.decorate(value.ty, specifiers);
            let described = self.declarator(base, &only.declarator, Role::Other);
            let (initial, start) = (Some(Initial::Checked(value)), only.declarator.span);
            self.init_declarator(specifiers, only, described, initial, start);
            return true;
        }
        false
    }

    fn compute_sizes(&mut self, mark: usize, span: Span) {
        let sizes = self.pending_sizes.split_off(mark);
        if !self.is_at_file_scope() {
            sizes.into_iter().for_each(|size| self.evaluate(size, span));
        }
    }

    fn init_declarator(
        &mut self,
        specifiers: &'a ast::Specifiers<'a>,
        written: &'a ast::InitDeclarator<'a>,
        described: Described<'a>,
        initial: Option<Initial<'a>>,
        start: Span,
    ) {
        let Some(ident) = written.declarator.name else { return };
        let Described { ty, attributes } = described;
        let ty = if specifiers.is_constexpr { ty.qualified(Qualifiers::CONST) } else { ty };
        let mut declared = Declared { ident, ty, specifiers, attributes };
        if let Some(fault) = self.declaration_fault(&declared, initial) {
            self.error(ident.span, format!("`{}` {fault}", ident.name));
            declared.ty = Type::ERROR;
        }
        match specifiers.storage {
            Some(Storage::Typedef) => {
                let explicit_align = attributes.align.or(ty.explicit_align);
                self.declare(ident, Binding::Typedef(Type { explicit_align, ..declared.ty }));
            }
            storage
                if self.is_at_file_scope()
                    || ty.is_function()
                    || storage == Some(Storage::Extern) =>
            {
                self.linked_declaration(&declared, written.link_name, initial);
            }
            Some(Storage::Static) => self.static_local(&declared, initial),
            _ if declared.ty.variable_size().is_some() => {
                return self.variable_array(&declared, initial.is_some());
            }
            _ => {
                let end = written.initializer.map_or(written.declarator.span, |it| it.span());
                let span = written.declarator.span.to(end);
                let is_usable = start.file == span.file && start.start < span.end;
                self.automatic(
                    &declared,
                    initial,
                    span,
                    if is_usable { start } else { span }.start,
                );
            }
        }
        if declared.ty.is_variably_modified() {
            self.guard(GuardKind::VariablyModified(None));
        }
    }

    /// What is wrong with a declaration's mix of scope, storage class, type and initializer.
    fn declaration_fault(
        &self,
        declared: &Declared<'a>,
        initial: Option<Initial<'a>>,
    ) -> Option<&'static str> {
        let (ty, storage, is_global) =
            (declared.ty, declared.specifiers.storage, self.is_at_file_scope());
        let (is_variable, is_initialized) = (ty.variable_size().is_some(), initial.is_some());
        Some(match storage {
            _ if is_global && ty.is_variably_modified() => "needs a constant length at file scope",
            Some(Storage::Typedef) if is_initialized => "is a type, and cannot be initialized",
            Some(Storage::Typedef) => return None,
            _ if ty.is_function() && is_initialized => "is a function, and cannot be initialized",
            Some(Storage::Auto | Storage::Register) if ty.is_function() => {
                "is a function, and cannot be `auto` or `register`"
            }
            Some(Storage::Auto | Storage::Register)
                if is_global && declared.specifiers.ty.is_some() =>
            {
                "cannot be `auto` or `register` at file scope"
            }
            Some(Storage::Static) if ty.is_function() && !is_global => {
                "is a function, and cannot be `static` in a block"
            }
            Some(Storage::Extern) if is_initialized && !is_global => {
                "is `extern`, and cannot be initialized in a block"
            }
            Some(Storage::Static | Storage::Extern) if is_variable => {
                "has static storage, and needs a constant length"
            }
            _ if is_variable && initial.is_some_and(|it| !it.is_empty()) => {
                "has a variable length, and cannot be initialized except by `{}`"
            }
            _ if declared.specifiers.is_constexpr && !is_initialized => {
                "is `constexpr`, and needs a value"
            }
            _ => return None,
        })
    }

    /// The type, if an object can have it.
    pub(super) fn object_type(&mut self, name: &str, ty: Type<'a>, span: Span) -> Type<'a> {
        match ty.size() {
            None => self.invalid_type(span, format!("`{name}` has the incomplete type `{ty}`")),
            Some(size) if size > MAX_OBJECT_SIZE => self.invalid_type(
                span,
                format!("`{name}` is too large: {size} bytes, and the limit is 2 GiB"),
            ),
            Some(_) => ty,
        }
    }

    /// The same for an object whose initializer may yet give it a length.
    pub(super) fn initialized_type(&mut self, name: &str, ty: Type<'a>, span: Span) -> Type<'a> {
        let measured = match ty.array() {
            Some((element, Length::Unknown)) => element,
            _ => ty,
        };
        if self.object_type(name, measured, span).is_error() { Type::ERROR } else { ty }
    }

    fn initialize(
        &mut self,
        ident: Ident<'a>,
        ty: Type<'a>,
        initial: Initial<'a>,
        is_static: bool,
    ) -> (Type<'a>, Vec<Initializer<'a>>) {
        let ty = self.initialized_type(ident.name.text(), ty, ident.span);
        match initial {
            Initial::Written(initializer) => self.initializer(ty, initializer, is_static),
            Initial::Checked(value) => {
                (ty, vec![Initializer::Store { offset: 0, bits: None, value: self.alloc(value) }])
            }
        }
    }

    fn linked_declaration(
        &mut self,
        declared: &Declared<'a>,
        link_name: Option<ast::StringLiteral<'a>>,
        initial: Option<Initial<'a>>,
    ) {
        let id = self.declare_linked(declared);
        let symbol = &mut self.unit.symbols[id];
        if let Some(renamed) = link_name.and_then(|name| str::from_utf8(name.bytes).ok()) {
            symbol.link_name = symbol.link_name.and(Some(renamed));
        }
        if declared.specifiers.is_constexpr {
            symbol.link_name = None;
        }
        if declared.ty.is_function() || !self.is_at_file_scope() {
            return;
        }
        if let Some(initial) = initial {
            let definition = self.static_definition(id, declared, initial);
            self.define(id, definition, declared.ident.span);
        } else if declared.specifiers.storage != Some(Storage::Extern) {
            self.define(id, Definition::Tentative, declared.ident.span);
        }
    }

    fn static_definition(
        &mut self,
        id: SymbolId,
        declared: &Declared<'a>,
        initial: Initial<'a>,
    ) -> Definition<'a> {
        let (ty, steps) = self.initialize(declared.ident, self.unit.symbols[id].ty, initial, true);
        self.unit.symbols[id].ty = ty;
        self.history[id].is_constexpr = declared.specifiers.is_constexpr;
        Definition::Object(self.image(&steps, declared.ident.span))
    }

    fn static_local(&mut self, declared: &Declared<'a>, initial: Option<Initial<'a>>) {
        let Declared { ident, ty, attributes, .. } = *declared;
        let (name, min_align) = (ident.name.text(), attributes.align.unwrap_or(1));
        let ty = if initial.is_some() { ty } else { self.object_type(name, ty, ident.span) };
        let id = self.unit.symbols.push(Symbol { min_align, ..Symbol::new(name, ty, ident.span) });
        self.declare(ident, Binding::StaticLocal(id));
        let definition =
            initial.map_or(Definition::Tentative, |it| self.static_definition(id, declared, it));
        self.unit.symbols[id].definition = Some(definition);
    }

    fn automatic(
        &mut self,
        declared: &Declared<'a>,
        initial: Option<Initial<'a>>,
        span: Span,
        text_start: u32,
    ) {
        let Declared { ident, ty, specifiers, attributes } = *declared;
        let id = self.new_block_local(Some(ident.name.text()), ty);
        self.unit.locals[id].min_align = attributes.align.unwrap_or(1);
        self.unit.locals[id].is_register = specifiers.storage == Some(Storage::Register);
        self.declare(ident, Binding::Local(id));
        self.unit.locals[id].ty = match initial {
            Some(initial) => {
                let (ty, steps) = self.initialize(ident, ty, initial, false);
                self.note_constant(id, declared, &steps);
                self.emit(Statement::Initialize(id, self.local_steps(&steps), span, text_start));
                ty
            }
            None => self.object_type(ident.name.text(), ty, ident.span),
        };
        self.guard_cleanup(attributes, self.local(id, ident.span));
    }

    fn note_constant(&mut self, id: LocalId, declared: &Declared<'a>, steps: &[Initializer<'a>]) {
        let is_constexpr = declared.specifiers.is_constexpr;
        if let [Initializer::Store { value, .. }] = steps
            && declared.ty.is_scalar()
            && declared.ty.qualifiers == Qualifiers::CONST
        {
            match self.initial_value(value) {
                Some(value) => {
                    self.constant_locals.insert(id, ConstantLocal { value, is_constexpr });
                }
                None if is_constexpr => {
                    self.error(value.span, "the value of a `constexpr` must be constant")
                }
                None => {}
            }
        }
    }

    /// Allocates a variable-length array until its scope is left.
    fn variable_array(&mut self, declared: &Declared<'a>, is_zeroed: bool) {
        let Declared { ident, ty, attributes, .. } = *declared;
        let span = ident.span;
        let machine = |this: &Self, intrinsic, args: &[Expr<'a>], ty| {
            Expr::new(ExprKind::Intrinsic(intrinsic, this.alloc_slice(args)), ty, span)
        };
        let mark = self.new_local(None, Type::VOID_POINTER);
        let address = self.new_local(Some(ident.name.text()), Type::VOID_POINTER);
        let size = self.size_of(ty, span);
        let allocation = match i64::from(ty.align().max(attributes.align.unwrap_or(1))) {
            align if align > STACK_ALIGNMENT.into() => {
                let padded = [self.op_with(BinOp::Add, size, align)];
                let start = machine(self, Intrinsic::StackAlloc, &padded, Type::VOID_POINTER);
                self.op_with(BinOp::And, self.op_with(BinOp::Add, start, align - 1), -align)
            }
            _ => machine(self, Intrinsic::StackAlloc, &[size], Type::VOID_POINTER),
        };
        let top = machine(self, Intrinsic::StackSave, &[], Type::VOID_POINTER);
        let save = self.store(self.local(mark, span), top);
        self.evaluate(self.comma(save, self.store(self.local(address, span), allocation)), span);
        if is_zeroed {
            let args = [self.local_value(address, span), Expr::integer(0, Type::INT, span), size];
            self.evaluate(machine(self, Intrinsic::FillMemory, &args, Type::VOID), span);
        }
        self.declare(ident, Binding::VariableArray(address, ty));
        let release =
            machine(self, Intrinsic::StackRestore, &[self.local_value(mark, span)], Type::VOID);
        self.guard(GuardKind::VariablyModified(Some(self.alloc(release))));
        self.guard_cleanup(attributes, self.object_at(self.local_value(address, span), ty));
    }

    fn guard_cleanup(&mut self, attributes: Attributes<'a>, object: Expr<'a>) {
        let Some(function) = attributes.cleanup else { return };
        let (function, address) = (self.operand(function), self.address(object, object.ty));
        let call = self.apply(function, vec![address], object.span);
        self.guard(GuardKind::Cleanup(self.alloc(call)));
    }

    pub(super) fn static_assert(&mut self, assertion: &'a ast::StaticAssert<'a>) {
        if self.integer_constant(&assertion.condition, "a static assertion") == Some(0) {
            let reason =
                assertion.message.map(|it| format!(": {}", String::from_utf8_lossy(it.bytes)));
            let message = format!("static assertion failed{}", reason.unwrap_or_default());
            self.error(assertion.condition.span, message);
        }
    }
}
