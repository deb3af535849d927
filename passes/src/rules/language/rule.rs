//! Rules and strategies.

use std::fmt::{self, Display};
use std::sync::Arc;

use super::automaton::Automaton;
use super::factors::Factors;
use super::formula::{Arg, Formula};
use super::meta::{Meta, MetaSet};
use super::predicate::{Form, Predicate};
use super::span::Span;

/// A condition, and what to do where it holds.
#[derive(Debug)]
pub(crate) struct Rule {
    pub name: Arc<str>,
    /// Of its name.
    pub span: Span,
    pub condition: Condition,
    pub actions: Vec<Action>,
}

impl Rule {
    /// What its pass says of each rewrite.
    pub(crate) fn remark(&self) -> impl Display {
        fmt::from_fn(|f| write!(f, "applied rule `{}`", self.name))
    }

    /// Whether a predicate stands anywhere in it.
    pub(crate) fn applies(&self, predicate: Predicate) -> bool {
        let in_clauses = self.condition.clauses.iter().flat_map(|clause| match clause {
            Clause::Here { formula, .. } => std::slice::from_ref(formula),
            Clause::Always(path) | Clause::NotAlways(path) => &path.steps,
        });
        let in_actions = self.actions.iter().filter_map(|action| match action {
            Action::Insert(Anchor::AfterEach(formula), _) => Some(formula),
            _ => None,
        });
        in_clauses.chain(in_actions).any(|formula| formula.applies(predicate))
    }
}

/// Where a rule applies, or what a query asks.
#[derive(Debug)]
pub(crate) struct Condition {
    /// All must hold. Each sees the bindings of those before it.
    pub clauses: Vec<Clause>,
    /// By metavariable: its name, unless it is the focus or belongs to a definition.
    pub names: Vec<Option<Arc<str>>>,
}

impl Condition {
    pub(crate) fn follows_calls(&self) -> bool {
        self.clauses.iter().any(|clause| {
            matches!(clause, Clause::Always(path) | Clause::NotAlways(path) if path.through_calls)
        })
    }
}

/// What follows a `match` or a `where`.
#[derive(Debug)]
pub(crate) enum Clause {
    /// The focus satisfies a formula. Of what that binds, only `keep` is seen outside.
    Here { formula: Formula, keep: MetaSet },
    /// Every path matches.
    Always(Path),
    /// Some path does not.
    NotAlways(Path),
}

/// A regular expression that all paths of some extent must match.
#[derive(Debug)]
pub(crate) struct Path {
    /// Unique in its file.
    pub id: usize,
    pub extent: Extent,
    pub through_calls: bool,
    /// The distinct formulas in braces. Bit `i` of a letter says whether `steps[i]` holds.
    pub steps: Vec<Formula>,
    pub automaton: Automaton,
    pub factors: Factors,
    /// The metavariables in it that have values when it is asked.
    pub given: MetaSet,
    /// Those for which it finds values.
    pub sought: MetaSet,
}

/// Which paths a condition speaks of. The focus itself is not the end of any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    FromEntry,
    ToExit,
    /// From the header of a loop around the focus back to that header.
    AroundLoop,
}

/// An instruction to build.
#[derive(Clone, Debug)]
pub(crate) struct Template {
    pub form: Form,
    pub args: Vec<Arg>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum Action {
    /// Binds the template's destination to the number that it computes.
    Let(Template),
    /// Puts instructions, or none, in the place of the focus.
    Replace(Vec<Template>),
    /// Makes the focus read one thing for another.
    Substitute {
        old: Arg,
        new: Arg,
    },
    Insert(Anchor, Vec<Template>),
}

/// Where an `insert` puts its instructions.
#[derive(Debug)]
pub(crate) enum Anchor {
    Before,
    After,
    BeforeLoop,
    /// After each instruction of the loop that satisfies a formula.
    AfterEach(Formula),
}

/// In which order rules are tried, and where. A sweep is `leftmost` or `rightmost`.
#[derive(Debug)]
pub(crate) enum Strategy {
    Rule(Arc<Rule>),
    Sequence(Vec<Arc<Strategy>>),
    Choice(Vec<Arc<Strategy>>),
    Try(Arc<Strategy>),
    Exhaustively(Arc<Strategy>),
    Sweep { inner: Arc<Strategy>, is_backward: bool },
}

impl Strategy {
    pub(crate) fn parts(&self) -> &[Arc<Self>] {
        match self {
            Self::Rule(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Try(inner) | Self::Exhaustively(inner) | Self::Sweep { inner, .. } => {
                std::slice::from_ref(inner)
            }
        }
    }

    /// Itself and all that it is made of, with repeats.
    pub(crate) fn walk(&self) -> impl Iterator<Item = &Self> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let next = stack.pop()?;
            stack.extend(next.parts().iter().map(Arc::as_ref));
            Some(next)
        })
    }

    pub(crate) fn rules(&self) -> impl Iterator<Item = &Arc<Rule>> {
        self.walk().filter_map(|part| if let Self::Rule(rule) = part { Some(rule) } else { None })
    }
}

impl Template {
    pub(crate) fn dest(&self) -> Option<Meta> {
        self.args.first().filter(|_| self.form.has_dest())?.meta()
    }

    /// The arguments that it reads.
    pub(crate) fn inputs(&self) -> &[Arg] {
        &self.args[usize::from(self.form.has_dest())..]
    }
}
