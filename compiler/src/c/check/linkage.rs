//! Functions and objects with linkage, which many declarations may describe.

use super::Checker;
use super::attribute::Attributes;
use super::declaration::Declared;
use super::scope::Binding;
use super::warnings::Format;
use crate::c::syntax::ast::Storage;
use crate::c::typed::{Definition, Length, Symbol, SymbolId, Type};
use crate::source::Span;

/// What the declarations of a symbol so far have said, beyond what lowering needs.
#[derive(Clone, Copy, Default)]
pub(super) struct History<'a> {
    /// Whether only calls have declared it.
    pub is_implicit: bool,
    pub is_constexpr: bool,
    /// Whether a function is declared, or was found, never to return.
    pub never_returns: bool,
    pub format: Option<Format>,
    is_inline: bool,
    /// Whether a declaration at file scope makes an inline definition the external one.
    is_emitted: bool,
    /// Whether its definition is GNU's `extern inline`, which another definition may replace.
    is_replaceable: bool,
    alias: Option<&'a str>,
}

impl<'a> Checker<'a> {
    /// Declares a function, or an object that is `extern` or at file scope.
    pub(super) fn declare_linked(&mut self, declared: &Declared<'a>) -> SymbolId {
        let Declared { ident, ty, specifiers, .. } = *declared;
        let name = ident.name.text();
        let known = self.linked.get(name).copied().filter(|&id| self.redeclare(id, declared));
        let id = known.unwrap_or_else(|| {
            let link_name = (specifiers.storage != Some(Storage::Static)).then_some(name);
            let id =
                self.unit.symbols.push(Symbol { link_name, ..Symbol::new(name, ty, ident.span) });
            self.linked.insert(name, id);
            id
        });
        self.declare(ident, Binding::Linked(id));
        let is_inline_only = specifiers.is_inline
            && (specifiers.storage == Some(Storage::Extern)) == declared.attributes.is_gnu_inline;
        let is_at_file_scope = self.is_at_file_scope();
        let history = &mut self.history[id];
        history.is_implicit = false;
        history.is_inline |= specifiers.is_inline;
        history.is_emitted |= is_at_file_scope && !is_inline_only;
        self.apply_attributes(id, declared.attributes, ident.span);
        id
    }

    /// Merges a declaration into the symbol of the same name, or reports why it cannot be.
    fn redeclare(&mut self, id: SymbolId, declared: &Declared<'a>) -> bool {
        let Declared { ident, ty, specifiers, .. } = *declared;
        let symbol = &self.unit.symbols[id];
        let (name, old, first, was_static) =
            (symbol.name, symbol.ty, symbol.span, symbol.link_name.is_none());
        let is_hidden =
            self.names.get(ident.name).is_some_and(|it| !matches!(it.meaning, Binding::Linked(_)));
        let linkage_fault = match specifiers.storage {
            Some(Storage::Static) if !was_static => Some("static after a declaration that is not"),
            None if was_static && !ty.is_function() => {
                Some("without `static` after a declaration with it")
            }
            Some(Storage::Extern) if was_static && is_hidden && !ty.is_function() => {
                Some("extern where its static declaration is hidden")
            }
            _ => None,
        };
        let message = match linkage_fault {
            _ if old.is_error() || ty.is_error() => return false,
            Some(fault) => format!("`{name}` is declared {fault}"),
            None if old.is_compatible(ty) => {
                self.unit.symbols[id].ty = self.composite(ty, old);
                return true;
            }
            None if self.history[id].is_implicit && corrects_guess(old, ty) => {
                self.warn(ident.span, format!("`{name}` was called as `{old}`, but is `{ty}`"));
                self.unit.symbols[id].ty = ty;
                return true;
            }
            None => format!("conflicting types for `{name}`: `{ty}` after `{old}`"),
        };
        let prevails = Self::prevails(ident, first);
        if prevails.is_none() {
            self.conflict(ident.span, message, first);
        }
        prevails == Some(false)
    }

    pub(super) fn apply_attributes(
        &mut self,
        id: SymbolId,
        attributes: Attributes<'a>,
        span: Span,
    ) {
        let symbol = &mut self.unit.symbols[id];
        symbol.min_align = symbol.min_align.max(attributes.align.unwrap_or(1));
        symbol.is_weak |= attributes.is_weak;
        symbol.constructor = attributes.constructor.or(symbol.constructor);
        symbol.destructor = attributes.destructor.or(symbol.destructor);
        let history = &mut self.history[id];
        history.never_returns |= attributes.never_returns;
        history.format = attributes.format.or(history.format);
        if attributes.alias.is_some() {
            // It points to itself until the end of the unit, when its target is known.
            self.define(id, Definition::Alias(id), span);
            self.history[id].alias = attributes.alias;
        }
    }

    pub(super) fn define(&mut self, id: SymbolId, definition: Definition<'a>, span: Span) {
        let symbol = &mut self.unit.symbols[id];
        match (&symbol.definition, &definition) {
            (None, _) => self.unit.defined.push(id),
            (Some(_), Definition::Tentative) => return,
            (Some(Definition::Tentative), _) => {}
            _ if self.history[id].is_replaceable => {}
            _ => {
                let (message, first) =
                    (format!("`{}` is already defined", symbol.name), symbol.span);
                return self.conflict(span, message, first);
            }
        }
        (symbol.definition, symbol.span) = (Some(definition), span);
    }

    /// Notes whether the definition just given is GNU's `extern inline`, whatever came before it.
    pub(super) fn note_definition(&mut self, id: SymbolId, declared: &Declared<'a>) {
        let Declared { specifiers, attributes, .. } = declared;
        self.history[id].is_replaceable = attributes.is_gnu_inline
            && specifiers.is_inline
            && specifiers.storage == Some(Storage::Extern);
    }

    /// Settles what only the end of the unit can.
    pub(super) fn finish_symbols(&mut self) {
        for id in self.unit.defined.clone() {
            let (symbol, history) = (&mut self.unit.symbols[id], self.history[id]);
            match symbol.definition {
                Some(Definition::Tentative) => self.finish_tentative(id),
                Some(Definition::Alias(_)) => self.finish_alias(id),
                Some(Definition::Function(_)) => {
                    let is_wanted_outside = history.is_emitted && symbol.link_name.is_some();
                    symbol.is_on_demand =
                        history.is_replaceable || history.is_inline && !is_wanted_outside;
                }
                _ => {}
            }
        }
    }

    fn finish_tentative(&mut self, id: SymbolId) {
        let Symbol { name, mut ty, span, .. } = self.unit.symbols[id];
        if let Some((element, Length::Unknown)) = ty.array() {
            self.warn(span, format!("the array `{name}` has no length, so it has one element"));
            ty = self.array_of(element, Length::Fixed(1));
        }
        self.unit.symbols[id].ty = self.object_type(name, ty, span);
    }

    fn finish_alias(&mut self, id: SymbolId) {
        let Symbol { name, ty, span, .. } = self.unit.symbols[id];
        let target_of = |id: &SymbolId| self.linked.get(self.history[*id].alias?).copied();
        let mut chain =
            std::iter::successors(Some(id), target_of).take(self.unit.defined.len() + 1);
        let target = chain.find(|&it| self.history[it].alias.is_none()).filter(|&it| {
            let target = &self.unit.symbols[it];
            target.definition.is_some() && target.ty.is_function() == ty.is_function()
        });
        match target {
            Some(target) => self.unit.symbols[id].definition = Some(Definition::Alias(target)),
            None => self.error(
                span,
                format!("the target of the alias `{name}` is not defined in this file"),
            ),
        }
    }
}

/// Whether calls made with a guessed type can be mended to fit the declared one. Like gcc, allow a
/// function that turns out to return nothing; also one that only shares a library function's name.
fn corrects_guess(guessed: Type<'_>, declared: Type<'_>) -> bool {
    guessed.function().zip(declared.function()).is_some_and(|(guessed, declared)| {
        guessed.is_variadic == declared.is_variadic
            && !declared.result.is_record()
            && (guessed.has_prototype || declared.result.is_void())
    })
}
