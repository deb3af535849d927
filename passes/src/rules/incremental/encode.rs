//! Translates between bindings and constraints, for one condition in one function.

use super::codes::{CLASS_BITS, Class, Codes};
use super::constraint::{Constraint, Field, any, bits};
use super::matrix::Matrix;
use crate::rules::flow::Flow;
use crate::rules::language::{Formula, Meta, MetaSet, Path, Predicate};
use crate::rules::step::Step;
use crate::rules::term::{Bindings, Term};

/// A diagram has a field for each metavariable: first the given ones, then the sought ones.
pub(super) struct Encoder<'a, 'c> {
    pub flow: &'a Flow<'a>,
    pub path: &'a Path,
    pub codes: &'a mut Codes<'c>,
    /// Whether the metavariables range over the terms of a caller. The function's own are then
    /// quantified away: no metavariable equals one. This commutes with all operations on matrices,
    /// so it is done at each instruction, and keeps a summary small from the start.
    pub is_for_callers: bool,
}

impl Encoder<'_, '_> {
    /// The focus comes last. In `{here or not uses(X)}*` each `X` allows at most one focus, while
    /// each focus would need its own copy of the set of variables.
    fn given(&self) -> impl Iterator<Item = Meta> + use<> {
        let focus = self.path.given & Meta::FOCUS.into();
        (self.path.given - focus).iter().chain(focus.iter())
    }

    fn metas(&self) -> impl Iterator<Item = Meta> + use<> {
        self.given().chain(self.path.sought.iter())
    }

    fn encoded(&self) -> MetaSet {
        self.path.given | self.path.sought
    }

    fn variables(&self) -> usize {
        self.encoded().len() * self.codes.width()
    }

    fn field(&self, meta: Meta) -> Field {
        let index = self.metas().position(|other| other == meta).expect("it is encoded");
        index * self.codes.width()..(index + 1) * self.codes.width()
    }

    fn among(&self, meta: Meta, codes: &[u32]) -> Constraint {
        Constraint::among(self.variables(), self.field(meta), codes)
    }

    fn equals(&mut self, meta: Meta, term: Term) -> Constraint {
        let code = self.codes.code(self.flow, term);
        if self.is_for_callers && self.codes.class(code) != Class::Global {
            return Constraint::Constant(false);
        }
        self.among(meta, &[code])
    }

    /// The values of the first variables of a diagram.
    pub(super) fn prefix(&mut self, given: &Bindings) -> Vec<bool> {
        let width = self.codes.width();
        let terms = self.given().filter_map(|meta| given.get(meta));
        terms.flat_map(|term| bits(self.codes.code(self.flow, term), width)).collect()
    }

    /// The ways to extend `given` that a constraint on the sought metavariables allows.
    pub(super) fn solutions(&self, constraint: &Constraint, given: &Bindings) -> Vec<Bindings> {
        let width = self.codes.width();
        let decode = |field: &[bool]| {
            self.codes.term(field.iter().fold(0, |code, &bit| code << 1 | u32::from(bit)))
        };
        let bind = |values: Vec<bool>| {
            let mut fields = self.path.sought.iter().zip(values.chunks(width));
            fields
                .try_fold(given.clone(), |all, (meta, field)| Some(all.with(meta, decode(field)?)))
        };
        let sought = self.path.given.len() * width..self.variables();
        constraint.solutions(sought).into_iter().filter_map(bind).collect()
    }

    /// The matrix of one instruction.
    pub(super) fn matrix(&mut self, step: Step<'_>) -> Matrix {
        let (path, none) = (self.path, Bindings::default());
        let steps: Vec<_> =
            path.steps.iter().map(|formula| self.formula(step, formula, &none)).collect();
        Matrix::instruction(&path.factors, &steps)
    }

    /// The constraint on what `known` leaves open under which a step satisfies a formula.
    fn formula(&mut self, step: Step<'_>, formula: &Formula, known: &Bindings) -> Constraint {
        let open = self.encoded() - known.bound();
        any(step.answers(formula, known).into_iter().map(|answer| {
            let mut all = Constraint::Constant(true);
            for part in &answer.delayed {
                if !all.is(false) {
                    all = all.and(&self.delayed(step, part, &answer.bindings));
                }
            }
            for (meta, term) in answer.bindings.iter() {
                if !all.is(false) && open.contains(meta) {
                    all = all.and(&self.equals(meta, term));
                }
            }
            all
        }))
    }

    /// The constraint that a part which binds nothing puts on what `known` leaves open.
    fn delayed(&mut self, step: Step<'_>, part: &Formula, known: &Bindings) -> Constraint {
        let open = (part.mentions() & self.encoded()) - known.bound();
        let Some(meta) = open.iter().next() else {
            return Constraint::Constant(step.confirms(part, known));
        };
        match part {
            Formula::Not(inner) => self.formula(step, inner, known).not(),
            Formula::Or(parts) => any(parts.iter().map(|part| self.formula(step, part, known))),
            Formula::Atom(Predicate::Changes, _) => self.changed_by(step, meta),
            Formula::Atom(Predicate::Same, args) => {
                let other = args.iter().find_map(|arg| known.get(arg.meta()?));
                self.equals(meta, other.expect("one side is matched in the step"))
            }
            _ => unreachable!("a step tests only what it matches"),
        }
    }

    /// The constraint that a metavariable stands for something that a step may change.
    fn changed_by(&mut self, step: Step<'_>, meta: Meta) -> Constraint {
        let mut changed = self.codes.changed_by(step);
        if !self.is_for_callers {
            return self.among(meta, &changed);
        }
        changed.retain(|&code| self.codes.class(code) == Class::Global);
        let start = self.field(meta).start;
        let classes = step.overwrites(Term::foreign_load()).then_some(Class::Memory as u32);
        let of_callers =
            Constraint::among(self.variables(), start..start + CLASS_BITS, classes.as_slice());
        self.among(meta, &changed).or(&of_callers)
    }
}
