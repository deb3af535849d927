//! The metavariables of the rule that is being read, and the check that each gets a value.

use std::sync::Arc;

use super::Parsed;
use crate::rules::language::{Arg, Formula, Meta, MetaSet, Predicate, Role, Span, Spelling};
use crate::rules::mistake::Mistake;

pub(super) struct Scope {
    /// By metavariable: its name, unless it is the focus or belongs to an inlined definition.
    pub names: Vec<Option<Arc<str>>>,
    /// Those that the clauses and actions so far give a value.
    pub bound: MetaSet,
    /// Those declared `fresh` and not yet assigned.
    pub fresh: MetaSet,
    /// Whether a `paths` condition has chosen a loop.
    pub has_loop: bool,
}

impl Scope {
    pub(super) fn new() -> Self {
        let (bound, fresh) = (Meta::FOCUS.into(), MetaSet::default());
        Self { names: vec![None], bound, fresh, has_loop: false }
    }

    pub(super) fn find(&self, name: &str) -> Option<Meta> {
        self.names.iter().position(|known| known.as_deref() == Some(name)).map(|at| Meta(at as u8))
    }

    pub(super) fn add(&mut self, name: Option<&str>, span: Span) -> Parsed<Meta> {
        if self.names.len() == Meta::LIMIT {
            let message = "too many metavariables, counting those of the definitions used";
            return Err(Mistake::new(span, message));
        }
        self.names.push(name.map(Arc::from));
        Ok(Meta(self.names.len() as u8 - 1))
    }

    /// Those that mean the same thing throughout the rule.
    pub(super) fn shared(&self) -> MetaSet {
        let named = (0..).zip(&self.names).filter(|(_, name)| name.is_some());
        named.map(|(index, _)| Meta(index)).chain([Meta::FOCUS]).collect()
    }

    /// Checks a formula about one given instruction. It sees the bindings so far, and adds its own.
    pub(super) fn check_formula(&self, formula: &Formula) -> Parsed<()> {
        let allowed = self.bound | formula.binds() | (formula.mentions() - self.shared());
        self.check_within(formula, self.bound, MetaSet::default(), allowed)
    }

    /// Checks a step of a path. It is solved with no binding from outside, so it can constrain the
    /// path's `open` metavariables, but can test only those that it matches itself.
    pub(super) fn check_step(&self, step: &Formula, open: MetaSet) -> Parsed<()> {
        let allowed = open | (step.mentions() - self.shared());
        self.check_within(step, MetaSet::default(), open, allowed)
    }

    /// `known` have values here. `open` ones get theirs from the path as a whole. A generator may
    /// mention only `allowed` ones, since any other would not be sure to get a value.
    fn check_within(
        &self,
        formula: &Formula,
        known: MetaSet,
        open: MetaSet,
        allowed: MetaSet,
    ) -> Parsed<()> {
        let known = known | formula.binds();
        let check = |part| self.check_within(part, known, open, allowed);
        let (predicate, args) = match formula {
            Formula::Atom(predicate, args) => (*predicate, args),
            Formula::Not(inner) => return check(inner),
            Formula::And(parts) | Formula::Or(parts) => return parts.iter().try_for_each(check),
        };
        let is_known = |arg: &Arg| arg.meta().is_some_and(|meta| known.contains(meta));
        let may_be_open = match predicate.role() {
            Role::Generator => return args.iter().try_for_each(|arg| self.require(arg, allowed)),
            Role::Constraint => predicate != Predicate::Same || args.iter().any(is_known),
            Role::Test => false,
        };
        args.iter().try_for_each(|arg| match arg.meta() {
            Some(meta) if open.contains(meta) && !known.contains(meta) && !may_be_open => {
                let name = self.describe(meta);
                let advice = "test it in a `where` of its own";
                let message =
                    format!("this step does not match {name}, so it cannot test it: {advice}");
                Err(Mistake::new(arg.span, message))
            }
            _ => self.require_value(arg, known | open),
        })
    }

    /// Checks that an argument stands for one thing.
    pub(super) fn require_value(&self, arg: &Arg, known: MetaSet) -> Parsed<()> {
        if matches!(arg.spelling, Spelling::Wildcard) {
            return Err(Mistake::new(arg.span, "`_` has no value, and one is needed here"));
        }
        self.require(arg, known)
    }

    fn require(&self, arg: &Arg, known: MetaSet) -> Parsed<()> {
        let Some(meta) = arg.meta().filter(|&meta| !known.contains(meta)) else { return Ok(()) };
        let name = self.describe(meta);
        let message = if self.fresh.contains(meta) {
            format!("{name} is fresh, and must be assigned before this")
        } else {
            format!("{name} is unbound: no pattern so far is sure to give it a value")
        };
        Err(Mistake::new(arg.span, message))
    }

    fn describe(&self, meta: Meta) -> String {
        match &self.names[meta.index()] {
            Some(name) => format!("`{name}`"),
            None => "a metavariable of this definition".into(),
        }
    }
}
