//! One way for a rule's condition to hold: a side of each `or`, and a word of each regex.

use super::dice::Dice;
use crate::rules::language::{
    Arg, Clause, Extent, Form, Formula, Meta, Path, Predicate, Property, Role, Rule, Spelling,
};

/// A predicate with its arguments.
pub(super) type Atom<'r> = (Predicate, &'r [Arg]);

/// What must hold of one instruction.
#[derive(Default)]
pub(super) struct Goal<'r> {
    pub atoms: Vec<Atom<'r>>,
}

/// What must not hold of an instruction is left out: whatever breaks that, the rule will refuse.
#[derive(Default)]
pub(super) struct Plan<'r> {
    pub focus: Goal<'r>,
    pub before: Vec<Goal<'r>>,
    pub after: Vec<Goal<'r>>,
    /// The rest of the loop that the focus is in, if it needs one.
    pub around: Option<Vec<Goal<'r>>>,
    /// The predicates of values, each with whether it must hold or fail.
    pub tests: Vec<(bool, Predicate, Vec<Arg>)>,
    /// The numbers that the condition spells out.
    pub literals: Vec<f64>,
}

impl<'r> Plan<'r> {
    pub(super) fn new(rule: &'r Rule, dice: &Dice) -> Self {
        let (mut plan, mut focus) = (Self::default(), Goal::default());
        for clause in &rule.condition.clauses {
            match clause {
                Clause::Here { formula, .. } => plan.choose(formula, true, &mut focus, dice),
                Clause::Always(path) => {
                    plan.add_path(path, path.automaton.word(|n| dice.below(n)), true, dice)
                }
                // One instruction that fails a step is the likeliest way for a path to fail.
                Clause::NotAlways(path) => {
                    let word = dice.any(0..path.steps.len()).filter(|_| dice.percent(70));
                    plan.add_path(path, Vec::from_iter(word.map(Some)), dice.percent(30), dice);
                }
            }
        }
        Self { focus, ..plan }
    }

    /// Every goal, with the focus first.
    pub(super) fn goals(&self) -> impl Iterator<Item = &Goal<'r>> {
        let others = self.before.iter().chain(self.around.iter().flatten()).chain(&self.after);
        [&self.focus].into_iter().chain(others)
    }

    fn add_path(&mut self, path: &'r Path, word: Vec<Option<usize>>, holds: bool, dice: &Dice) {
        let mut goals = Vec::new();
        for step in word {
            let mut goal = Goal::default();
            step.inspect(|&step| self.choose(&path.steps[step], holds, &mut goal, dice));
            let is_focus = |&(predicate, args): &Atom<'_>| {
                predicate == Predicate::At && args[0].meta() == Some(Meta::FOCUS)
            };
            goals.extend((!goal.atoms.iter().any(is_focus)).then_some(goal));
        }
        let others = match path.extent {
            Extent::FromEntry => &mut self.before,
            Extent::ToExit => &mut self.after,
            Extent::AroundLoop => self.around.get_or_insert_default(),
        };
        // Conditions on the same paths are interleaved, each in its own order.
        let mut position = 0;
        for goal in goals {
            position += dice.below(others.len() - position + 1);
            others.insert(position, goal);
            position += 1;
        }
    }

    /// Gathers atoms that would make a formula hold, or fail.
    fn choose(&mut self, formula: &'r Formula, holds: bool, goal: &mut Goal<'r>, dice: &Dice) {
        match (formula, holds) {
            (Formula::Not(inner), _) => self.choose(inner, !holds, goal, dice),
            (Formula::And(parts), true) | (Formula::Or(parts), false) => {
                parts.iter().for_each(|part| self.choose(part, holds, goal, dice));
            }
            (Formula::And(parts) | Formula::Or(parts), _) => {
                dice.any(parts).inspect(|part| self.choose(part, holds, goal, dice));
            }
            (&Formula::Atom(predicate, ref args), _) => {
                self.literals.extend(args.iter().filter_map(|arg| match arg.spelling {
                    Spelling::Int(n) => Some(n as f64),
                    Spelling::Float(x) => Some(x),
                    _ => None,
                }));
                if is_about_values(predicate) {
                    self.tests.push((holds, predicate, args.clone()));
                } else if holds {
                    self.note_shapes(predicate, args);
                    goal.atoms.push((predicate, args));
                }
            }
        }
    }

    /// Where a metavariable stands says what it must be, even before that step is written.
    fn note_shapes(&mut self, predicate: Predicate, args: &[Arg]) {
        for (position, arg) in args.iter().enumerate() {
            let property = match (predicate, position) {
                (Predicate::Pattern(form), 0) if form.has_dest() => Property::Variable,
                (Predicate::Defines | Predicate::Uses, _) => Property::Variable,
                (Predicate::Pattern(Form::Load(_)), 2)
                | (Predicate::Pattern(Form::Store(_)), 1) => Property::Number,
                (Predicate::Stores, 0) => Property::Load,
                (Predicate::Pattern(Form::Assign) | Predicate::Calls | Predicate::At, _) => {
                    continue;
                }
                _ if predicate.role() == Role::Generator => Property::Operand,
                _ => continue,
            };
            self.tests.push((true, Predicate::Is(property), vec![arg.clone()]));
        }
    }
}

fn is_about_values(predicate: Predicate) -> bool {
    use Predicate::*;
    matches!(predicate, Is(_) | Same | Ordered(_) | Mentions)
}
