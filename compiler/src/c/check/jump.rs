//! Labels, cases and jumps, and the guarded scopes that jumps leave or may not enter.

use std::collections::BTreeMap;

use cranelift_entity::PrimaryMap;
use hashbrown::HashMap;

use super::Checker;
use crate::c::budget::Budget;
use crate::c::syntax::ast::{self, Ident};
use crate::c::syntax::{Name, Scoped};
use crate::c::typed::{
    Case, Expr, Guard, GuardKind, Guards, LabelId, LocalId, Statement, Type, TypeKind,
};
use crate::source::Span;

/// The control flow of the function being checked.
#[derive(Default)]
pub(super) struct Flow<'a> {
    /// The statements of all the bodies that are open, innermost last.
    pub statements: Vec<Statement<'a>>,
    /// The locals of all the blocks that are open, and how many blocks have been opened so far.
    pub block_locals: Vec<LocalId>,
    pub block_count: u32,
    pub guards: Guards<'a>,
    pub labels: PrimaryMap<LabelId, Label<'a>>,
    pub addressed_labels: Vec<LabelId>,
    /// Those declared with `__label__`.
    pub local_labels: Scoped<LabelId>,
    pub break_target: Option<LabelId>,
    pub continue_target: Option<LabelId>,
    pub switch: Option<Cases<'a>>,
    named_labels: HashMap<Name<'a>, LabelId>,
    gotos: Vec<(LabelId, Guards<'a>, Span)>,
}

#[derive(Default)]
pub(super) struct Label<'a> {
    pub guards: Guards<'a>,
    first_use: Option<Ident<'a>>,
    definition: Option<Span>,
    address: Option<i64>,
}

/// The labels found so far in a `switch`.
pub(super) struct Cases<'a> {
    ty: Type<'a>,
    guards: Guards<'a>,
    /// By the [rank](Self::rank) of their first value.
    cases: BTreeMap<u128, (Case, Span)>,
    default: Option<(LabelId, Span)>,
}

impl<'a> Cases<'a> {
    pub(super) fn new(ty: Type<'a>, guards: Guards<'a>) -> Self {
        Self { ty, guards, cases: BTreeMap::new(), default: None }
    }

    /// A number that is ordered as the values of the `switch` are.
    fn rank(&self, value: i128) -> u128 {
        (if self.ty.is_signed() { value ^ i128::MIN } else { value }) as u128
    }

    /// The last case that has any of the values with these ranks.
    fn overlapping(&self, low: u128, high: u128) -> Option<(u128, Case, Span)> {
        let (&start, &(case, span)) = self.cases.range(..=high).next_back()?;
        (start + case.extent >= low).then_some((start, case, span))
    }

    /// Whether `ty` is an enumeration that has a case for each of its enumerators.
    pub(super) fn cover(&self, ty: Type<'a>, budget: &Budget) -> bool {
        let TypeKind::Enum(enumeration) = ty.kind else { return false };
        let mut ranks = enumeration.values.get().iter().map(|&value| self.rank(value));
        ranks.all(|rank| {
            budget.spend(1);
            self.overlapping(rank, rank).is_some()
        })
    }

    pub(super) fn finish(self) -> (Vec<Case>, Option<LabelId>) {
        (self.cases.into_values().map(|case| case.0).collect(), self.default.map(|it| it.0))
    }
}

impl<'a> Checker<'a> {
    /// Opens a guarded scope, which lasts until the innermost block ends.
    pub(super) fn guard(&mut self, kind: GuardKind<'a>) {
        let outer = self.flow.guards;
        let depth = outer.map_or(1, |outer| outer.depth + 1);
        let guard = Guard { kind, outer, depth, encloses_alloca: false.into() };
        self.flow.guards = Some(self.alloc(guard));
    }

    pub(super) fn note_alloca(&self) {
        let mut next = self.flow.guards;
        while let Some(guard) = next.filter(|guard| !guard.encloses_alloca.replace(true)) {
            next = guard.outer;
        }
    }

    /// Checks some code, then leaves the guarded scopes that it opened.
    pub(super) fn guarded<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.flow.guards;
        let result = check(self);
        for action in Guard::actions(self.flow.guards, outer, &self.arena.budget) {
            self.emit(Statement::Evaluate(action, action.span));
        }
        self.flow.guards = outer;
        result
    }

    /// A label under the guards now in scope.
    pub(super) fn new_label(&mut self) -> LabelId {
        self.flow.labels.push(Label { guards: self.flow.guards, ..Label::default() })
    }

    fn named_label(&mut self, ident: Ident<'a>) -> LabelId {
        let local = self.flow.local_labels.get(ident.name).map(|entry| entry.meaning);
        let id = local.or(self.flow.named_labels.get(&ident.name).copied()).unwrap_or_else(|| {
            let id = self.new_label();
            self.flow.named_labels.insert(ident.name, id);
            id
        });
        self.flow.labels[id].first_use.get_or_insert(ident);
        id
    }

    pub(super) fn label(&mut self, label: &'a ast::Label<'a>) {
        let id = match *label {
            ast::Label::Named(ident) => self.define_label(ident),
            ast::Label::Case(first, last) => self.case(first, last),
            ast::Label::Default(span) => self.default_case(span),
        };
        self.emit(Statement::Label(id));
    }

    fn define_label(&mut self, ident: Ident<'a>) -> LabelId {
        let id = self.named_label(ident);
        let label = &mut self.flow.labels[id];
        label.guards = self.flow.guards;
        if let Some(previous) = label.definition.replace(ident.span) {
            self.conflict(
                ident.span,
                format!("the label `{}` is already defined", ident.name),
                previous,
            );
        }
        id
    }

    /// The type of the enclosing `switch`, if there is one and it can jump here.
    fn switch_type(&mut self, keyword: &str, span: Span) -> Option<Type<'a>> {
        let Some(&Cases { ty, guards, .. }) = self.flow.switch.as_ref() else {
            self.error(span, format!("`{keyword}` is outside any `switch`"));
            return None;
        };
        self.check_entry(guards, self.flow.guards, span);
        Some(ty).filter(|ty| !ty.is_error())
    }

    fn case(&mut self, first: &'a ast::Expr<'a>, last: Option<&'a ast::Expr<'a>>) -> LabelId {
        let (label, span) = (self.new_label(), first.span);
        let Some(ty) = self.switch_type("case", span) else { return label };
        let low = self.case_value(first, ty);
        let high = last.map_or(low, |last| self.case_value(last, ty));
        let (Some(low), Some(high), Some(switch)) = (low, high, &mut self.flow.switch) else {
            return label;
        };
        let (from, to) = (switch.rank(low), switch.rank(high));
        if from > to {
            self.warn(span, "the range of this case is empty");
        } else if let Some((start, case, previous)) = switch.overlapping(from, to) {
            let value = if start > from { case.first } else { low };
            let shown =
                if ty.is_signed() { value.to_string() } else { (value as u128).to_string() };
            self.conflict(span, format!("there is already a case for {shown}"), previous);
        } else {
            switch.cases.insert(from, (Case { first: low, extent: to - from, label }, span));
        }
        label
    }

    fn case_value(&mut self, expr: &'a ast::Expr<'a>, ty: Type<'a>) -> Option<i128> {
        let value = self.constant_operand(expr, "a case label")?;
        self.integer_bits(&self.convert(value, ty))
    }

    fn default_case(&mut self, span: Span) -> LabelId {
        let label = self.new_label();
        self.switch_type("default", span);
        let previous =
            self.flow.switch.as_mut().and_then(|switch| switch.default.replace((label, span)));
        if let Some((_, previous)) = previous {
            self.conflict(span, "this `switch` already has a `default`", previous);
        }
        label
    }

    pub(super) fn goto(&mut self, ident: Ident<'a>, span: Span) {
        let target = self.named_label(ident);
        self.flow.gotos.push((target, self.flow.guards, span));
        self.emit(Statement::Goto(target, self.flow.guards, span));
    }

    /// `&&label`: a small number, which a computed `goto` switches on.
    pub(super) fn label_address(&mut self, ident: Ident<'a>) -> Expr<'a> {
        if self.function.is_none() {
            return self.invalid(ident.span, "there are no labels outside a function");
        }
        let id = self.named_label(ident);
        let addressed = &mut self.flow.addressed_labels;
        let address = *self.flow.labels[id].address.get_or_insert_with(|| {
            addressed.push(id);
            addressed.len() as i64
        });
        Expr::integer(address, Type::VOID_POINTER, ident.span)
    }

    /// Checks the jumps of a function once all its labels are known.
    pub(super) fn check_gotos(&mut self) {
        let undefined = self.flow.labels.values().filter(|label| label.definition.is_none());
        for ident in undefined.filter_map(|label| label.first_use).collect::<Vec<_>>() {
            self.missing(
                ident.name,
                ident.span,
                format!("the label `{}` is not defined", ident.name),
            );
        }
        for (target, guards, span) in std::mem::take(&mut self.flow.gotos) {
            if self.flow.labels[target].definition.is_some() {
                self.check_entry(guards, self.flow.labels[target].guards, span);
            }
        }
    }

    fn check_entry(&mut self, from: Guards<'a>, to: Guards<'a>, span: Span) {
        let entered = Guard::left(to, from, &self.arena.budget);
        let barrier = entered.into_iter().find_map(|entered| match entered.kind {
            GuardKind::VariablyModified(_) => Some("the scope of a variable-length array"),
            GuardKind::StatementExpression => Some("a statement expression"),
            GuardKind::Cleanup(_) => None,
        });
        if let Some(barrier) = barrier {
            self.error(span, format!("cannot jump into {barrier}"));
        }
    }
}
