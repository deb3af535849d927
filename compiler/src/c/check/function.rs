//! Function definitions, with prototypes or in the old style.

use std::mem;

use cranelift_entity::EntityRef;
use hashbrown::HashSet;

use super::Checker;
use super::declaration::Declared;
use super::declarator::Role;
use super::scope::Binding;
use crate::c::syntax::Name;
use crate::c::syntax::ast::{self, Derivation, Ident, Storage};
use crate::c::typed::{Definition, Expr, Function, FunctionType, LocalId, Type};

/// The function whose body is being checked.
pub(super) struct Enclosing<'a> {
    pub name: &'a str,
    pub ty: &'a FunctionType<'a>,
    /// The names already reported as undeclared.
    pub undeclared: HashSet<Name<'a>>,
}

/// What runs before a body does.
struct Entry<'a> {
    params: Vec<LocalId>,
    prologue: Vec<Expr<'a>>,
}

impl<'a> Checker<'a> {
    pub(super) fn function_definition(&mut self, written: &'a ast::Function<'a>) {
        let ast::Function { specifiers, declarator, .. } = written;
        let (Some(ident), Some((last, derivations))) =
            (declarator.name, declarator.derivations.split_last())
        else {
            return self.error(declarator.span, "a function definition needs a list of parameters");
        };
        if !matches!(specifiers.storage, None | Some(Storage::Static | Storage::Extern)) {
            self.error(specifiers.span, "a function definition can only be `static` or `extern`");
        }
        let base = self.specifiers(specifiers);
        let attributes = self.attributes(base.attributes, declarator.attributes);
        let mut result = self.derive(base.ty, derivations, Role::Other, declarator.span);
        if result.is_record() && !result.is_complete() {
            result = self
                .invalid_type(ident.span, format!("the result has the incomplete type `{result}`"));
        }

        self.pending_sizes.clear();
        let first_local = self.unit.locals.len();
        self.enter_scope();
        let (ty, entry) = self.head(written, ident, result, last);
        let scope = (self.names.close(), self.tags.close());
        let declared = Declared { ident, ty, specifiers, attributes };
        let id = self.declare_linked(&declared);
        self.names.reopen(scope.0);
        self.tags.reopen(scope.1);
        let mut function = self.body(written, &declared, entry, first_local);
        self.leave_scope();
        function.lacks_return = self.review_exits(id, written, &function);
        self.define(id, Definition::Function(self.alloc(function)), ident.span);
        self.note_definition(id, &declared);
    }

    /// Declares the parameters, and gives the function's type.
    fn head(
        &mut self,
        written: &'a ast::Function<'a>,
        ident: Ident<'a>,
        result: Type<'a>,
        parameter_list: &'a Derivation<'a>,
    ) -> (Type<'a>, Entry<'a>) {
        let span = written.declarator.span;
        let mut entry = Entry { params: Vec::new(), prologue: Vec::new() };
        let ty = match *parameter_list {
            Derivation::Prototype { params, is_variadic } => {
                if let Some(stray) = written.parameter_declarations.first() {
                    self.error(
                        stray.span,
                        "a function with a prototype cannot declare its parameters again",
                    );
                }
                entry.params = self.parameters(params, is_variadic);
                self.function_type(result, Some(&entry.params), is_variadic, span)
            }
            Derivation::OldStyle(names) => {
                let locals = self.old_style_parameters(names, written.parameter_declarations);
                let prototype = self.earlier_prototype(ident, &locals);
                entry = self.receive_promoted(&locals, prototype, ident);
                let params = prototype.map(|_| &entry.params[..]);
                self.function_type(result, params, prototype.is_some_and(|it| it.is_variadic), span)
            }
            _ => {
                self.error(span, "a function definition needs a list of parameters");
                self.function_type(Type::ERROR, None, false, span)
            }
        };
        for &param in &entry.params {
            let local = &self.unit.locals[param];
            self.unit.locals[param].ty =
                self.object_type(local.name.unwrap_or("a parameter"), local.ty, span);
        }
        entry.prologue.append(&mut self.pending_sizes);
        (ty, entry)
    }

    fn old_style_parameters(
        &mut self,
        names: &'a [Ident<'a>],
        declarations: &'a [ast::Declaration<'a>],
    ) -> Vec<LocalId> {
        if let Some(first) = names.first() {
            self.warn(first.span, "old-style function definition");
        }
        let mut unclaimed: HashSet<_> = names.iter().map(|ident| ident.name).collect();
        for ast::Declaration { specifiers, declarators, .. } in declarations {
            let base = self.specifiers(specifiers);
            for ast::InitDeclarator { declarator, initializer, .. } in *declarators {
                self.parameter(base, specifiers, declarator);
                if initializer.is_some()
                    || declarator.name.is_some_and(|it| !unclaimed.contains(&it.name))
                {
                    self.error(
                        declarator.span,
                        "this must declare a listed parameter, with no initializer",
                    );
                }
            }
        }
        let locals =
            names.iter().map(|&ident| match self.names.get_here(ident.name).map(|it| it.meaning) {
                Some(Binding::Local(local)) if unclaimed.remove(&ident.name) => local,
                _ => {
                    unclaimed.remove(&ident.name);
                    let local = self.new_local(Some(ident.name.text()), Type::INT);
                    self.declare(ident, Binding::Local(local));
                    local
                }
            });
        locals.collect()
    }

    /// The prototype that an earlier declaration gave to an old-style definition, if they agree.
    fn earlier_prototype(
        &mut self,
        ident: Ident<'a>,
        params: &[LocalId],
    ) -> Option<&'a FunctionType<'a>> {
        let id = self
            .linked
            .get(ident.name.text())
            .copied()
            .filter(|&id| !self.history[id].is_implicit)?;
        let symbol = &self.unit.symbols[id];
        let prototype = symbol.ty.function().filter(|function| function.has_prototype)?;
        let agrees = |(&local, expected): (&LocalId, &Type<'a>)| {
            let ty = self.unit.locals[local].ty;
            expected.is_like(ty) || expected.is_like(ty.promoted_argument())
        };
        if prototype.params.len() == params.len() && params.iter().zip(prototype.params).all(agrees)
        {
            return Some(prototype);
        }
        let message =
            format!("the parameters of `{}` differ from its prototype `{}`", ident.name, symbol.ty);
        if Self::prevails(ident, symbol.span).is_none() {
            self.conflict(ident.span, message, symbol.span);
        }
        self.linked.remove(ident.name.text());
        None
    }

    /// Old-style arguments arrive promoted, and are converted to the parameters' types on entry.
    fn receive_promoted(
        &mut self,
        locals: &[LocalId],
        prototype: Option<&FunctionType<'a>>,
        function: Ident<'a>,
    ) -> Entry<'a> {
        let mut entry = Entry { params: locals.to_vec(), prologue: Vec::new() };
        for (index, param) in entry.params.iter_mut().enumerate() {
            let local = self.local(*param, function.span);
            let passed = prototype.map_or(local.ty.promoted_argument(), |it| it.params[index]);
            if !passed.is_like(local.ty) {
                *param = self.new_local(None, passed);
                let converted = self.convert(self.local_value(*param, function.span), local.ty);
                entry.prologue.push(self.store(local, converted));
            }
        }
        entry
    }

    fn body(
        &mut self,
        written: &'a ast::Function<'a>,
        declared: &Declared<'a>,
        entry: Entry<'a>,
        first_local: usize,
    ) -> Function<'a> {
        let ty = declared.ty.function().expect("a head gives a function type");
        self.function =
            Some(Enclosing { name: declared.ident.name.text(), ty, undeclared: HashSet::new() });
        let body = self.collect(|this| this.guarded(|this| this.statements(written.body)));
        self.check_gotos();
        self.function = None;
        let flow = mem::take(&mut self.flow);
        let params: HashSet<_> = entry.params.iter().copied().collect();
        let is_stored_scalar = |id: &LocalId| {
            let local = &self.unit.locals[*id];
            (local.is_addressed || local.ty.is_pair())
                && local.ty.is_scalar()
                && local.name.is_some()
                && !params.contains(id)
        };
        let locals = (first_local..self.unit.locals.len()).map(LocalId::new);
        Function {
            head: written.specifiers.span.to(written.declarator.span),
            result: ty.result,
            params: self.alloc_slice(&entry.params),
            is_variadic: ty.is_variadic,
            prologue: self.alloc_slice(&entry.prologue),
            stored_scalars: self.alloc_slice(&locals.filter(is_stored_scalar).collect::<Vec<_>>()),
            body,
            lacks_return: false,
            label_guards: self.arena.alloc_all(flow.labels.values().map(|label| label.guards)),
            addressed_labels: self.alloc_slice(&flow.addressed_labels),
        }
    }
}
