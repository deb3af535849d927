//! What a rule file means: its rules, conditions and strategies, with every name resolved.

mod automaton;
mod factors;
mod formula;
mod meta;
mod predicate;
mod rule;
mod span;

pub(super) use automaton::{Automaton, Letter, MAX_POSITIONS, MAX_STEPS, Regex, States};
pub(super) use factors::{Entry, Factors};
pub(super) use formula::{Arg, Formula, Spelling};
pub(super) use meta::{Meta, MetaSet};
pub(super) use predicate::{Form, Predicate, Property, Role};
pub(super) use rule::{Action, Anchor, Clause, Condition, Extent, Path, Rule, Strategy, Template};
pub(super) use span::Span;
