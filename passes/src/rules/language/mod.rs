//! What a rule file means: its rules, conditions and strategies, with every name resolved.

mod automaton;
mod formula;
mod predicate;
mod rule;

pub(super) use automaton::{Automaton, Letter, MAX_POSITIONS, MAX_STEPS, Regex, States};
pub(super) use formula::{Arg, Formula, Meta, MetaSet, Span, Spelling};
pub(super) use predicate::{Form, Predicate, Property, Role};
pub(super) use rule::{Action, Anchor, Clause, Condition, Extent, Path, Rule, Strategy, Template};
