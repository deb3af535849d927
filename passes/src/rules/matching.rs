//! Solves a formula at one instruction.
//!
//! Generators run first and bind metavariables. The rest of the formula waits, so the order of a
//! conjunction does not matter.

use smallvec::SmallVec;

use super::language::{Arg, Formula, Predicate, Role, Spelling};
use super::step::{Step, Tuple};
use super::term::{Bindings, Term};
use crate::ir::{Declarations, Operand, Ty, Value};

/// One way for a formula to hold, provided that some of its parts do.
#[derive(Clone)]
pub(super) struct Answer<'f> {
    pub bindings: Bindings,
    /// Tests, constraints, negations, and choices that bind nothing.
    pub delayed: SmallVec<[&'f Formula; 4]>,
}

impl Step<'_> {
    /// Runs the generators of a formula, and leaves the rest of it to the caller.
    pub(super) fn answers<'f>(self, formula: &'f Formula, bindings: &Bindings) -> Vec<Answer<'f>> {
        let mut answers = Vec::new();
        let start = Answer { bindings: bindings.clone(), delayed: SmallVec::new() };
        self.extend(formula, start, &mut answers);
        answers
    }

    fn extend<'f>(self, formula: &'f Formula, mut answer: Answer<'f>, out: &mut Vec<Answer<'f>>) {
        match formula {
            Formula::Atom(predicate, args) if predicate.role() == Role::Generator => {
                let start = out.len();
                self.generate(*predicate, |tuple| {
                    let mut more = answer.clone();
                    let mut pairs = args.iter().zip(tuple);
                    if args.len() == tuple.len()
                        && pairs.all(|(arg, &term)| self.unify(arg, term, &mut more.bindings))
                        && out[start..].iter().all(|other| other.bindings != more.bindings)
                    {
                        out.push(more);
                    }
                });
            }
            Formula::And(parts) => out.extend(parts.iter().fold(vec![answer], |so_far, part| {
                let mut next = Vec::new();
                so_far.into_iter().for_each(|answer| self.extend(part, answer, &mut next));
                next
            })),
            Formula::Or(parts) if !(formula.may_bind() - answer.bindings.bound()).is_empty() => {
                parts.iter().for_each(|part| self.extend(part, answer.clone(), out));
            }
            _ => {
                answer.delayed.push(formula);
                out.push(answer);
            }
        }
    }

    fn unify(self, arg: &Arg, term: Term, bindings: &mut Bindings) -> bool {
        let decls = self.flow.decls;
        match (&arg.spelling, term.operand()) {
            (Spelling::Meta(meta), _) => bindings.unify(*meta, term),
            (Spelling::Wildcard, _) => true,
            (Spelling::Symbol(name), Some(Operand::Function(id))) => {
                decls.functions[id].name == *name
            }
            (Spelling::Symbol(name), Some(Operand::Global(id, 0))) => {
                decls.globals[id].name == *name
            }
            (literal, Some(Operand::Const(value))) => number(literal, value.ty()) == Some(value),
            _ => false,
        }
    }

    /// All ways to extend `bindings` so that a formula holds. It must need no more than they give.
    pub(super) fn solutions(
        self,
        formula: &Formula,
        bindings: &Bindings,
    ) -> impl Iterator<Item = Bindings> {
        let holds = move |answer: &Answer<'_>| {
            answer.delayed.iter().all(|part| self.confirms(part, &answer.bindings))
        };
        self.answers(formula, bindings).into_iter().filter(holds).map(|answer| answer.bindings)
    }

    pub(super) fn satisfies(self, formula: &Formula, bindings: &Bindings) -> bool {
        self.solutions(formula, bindings).next().is_some()
    }

    /// Whether a delayed part holds, now that it has all that it needs.
    pub(super) fn confirms(self, delayed: &Formula, bindings: &Bindings) -> bool {
        match delayed {
            Formula::Not(inner) => !self.satisfies(inner, bindings),
            Formula::Or(parts) => parts.iter().any(|part| self.satisfies(part, bindings)),
            Formula::And(_) => self.satisfies(delayed, bindings),
            Formula::Atom(predicate, args) => self.confirms_atom(*predicate, args, bindings),
        }
    }

    fn confirms_atom(self, predicate: Predicate, args: &[Arg], bindings: &Bindings) -> bool {
        let bound = |arg: &Arg| bindings.get(arg.meta()?);
        // A number takes the type of a number among the operands of what it is compared with.
        let mut operands = args.iter().filter_map(bound).flat_map(Term::operands);
        let ty = operands.find_map(Operand::as_const).map(Value::ty);
        let value = |arg: &Arg| match &arg.spelling {
            Spelling::Symbol(name) => symbol(self.flow.decls, name).map(Term::from),
            Spelling::Meta(_) => bound(arg),
            literal => number(literal, ty.unwrap_or(default_type(literal))).map(Term::from),
        };
        args.iter()
            .map(value)
            .collect::<Option<Tuple>>()
            .is_some_and(|args| self.test(predicate, &args))
    }
}

/// A literal as a number of some type, if it is one. An integer fits if it does signed or unsigned.
pub(super) fn number(literal: &Spelling, ty: Ty) -> Option<Value> {
    match (literal, ty) {
        (&Spelling::Int(n), Ty::I32) if i32::try_from(n).is_err() && u32::try_from(n).is_err() => {
            None
        }
        (&Spelling::Int(n), Ty::I32 | Ty::I64) => Some(Value::int(ty, n)),
        (&Spelling::Float(x), Ty::F32) => Some((x as f32).into()),
        (&Spelling::Float(x), Ty::F64) => Some(x.into()),
        _ => None,
    }
}

/// The type of a literal where nothing else fixes it.
pub(super) fn default_type(literal: &Spelling) -> Ty {
    match literal {
        Spelling::Float(_) => Ty::F64,
        _ if number(literal, Ty::I32).is_some() => Ty::I32,
        _ => Ty::I64,
    }
}

/// The address of the only function or global of this name.
pub(super) fn symbol(decls: &Declarations, name: &str) -> Option<Operand> {
    let functions = decls.functions.iter().filter(|(_, function)| *function.name == *name);
    let globals = decls.globals.iter().filter(|(_, global)| *global.name == *name);
    let functions = functions.map(|(id, _)| Operand::Function(id));
    let mut all = functions.chain(globals.map(|(id, _)| Operand::Global(id, 0)));
    all.next().filter(|_| all.next().is_none())
}
