//! Finds the ways in which a condition holds at an instruction.

use super::callees::Callees;
use super::flow::{Flow, Node};
use super::incremental::Incremental;
use super::language::{Clause, Condition, Extent, Meta};
use super::plain;
use super::question::{Question, Stretch};
use super::step::Step;
use super::term::{Bindings, Term};
use crate::ir::Loop;

/// How conditions on paths are checked. The result is the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// From matrices over a path-expression tree, of which a rewrite spoils only a few.
    #[default]
    Incremental,
    /// By a new search of the function for each question.
    FromScratch,
}

/// One way for a condition to hold.
#[derive(Clone)]
pub(super) struct Match {
    pub focus: Node,
    pub bindings: Bindings,
    /// The loop that its `paths` clauses speak of.
    pub around: Option<Loop>,
}

/// Serves the conditions of one rule file, in one function after another.
pub(super) struct Evaluator<'a> {
    callees: &'a Callees<'a>,
    incremental: Option<Incremental<'a>>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(method: Method, callees: &'a Callees<'a>) -> Self {
        let incremental = (method == Method::Incremental).then(|| Incremental::new(callees));
        Self { callees, incremental }
    }

    /// Shows `visit` each match, until it gives something back.
    pub(super) fn find_map<T>(
        &mut self,
        flow: &Flow<'_>,
        condition: &Condition,
        focus: Node,
        mut visit: impl FnMut(&Match) -> Option<T>,
    ) -> Option<T> {
        let bindings = Bindings::from_iter([(Meta::FOCUS, Term::Node(focus))]);
        let mut stack = vec![(0, Match { focus, bindings, around: None })];
        while let Some((done, partial)) = stack.pop() {
            match condition.clauses.get(done) {
                Some(clause) => {
                    let extended = self.extend(flow, clause, &partial);
                    stack.extend(extended.into_iter().rev().map(|more| (done + 1, more)));
                }
                None if let Some(result) = visit(&partial) => return Some(result),
                None => {}
            }
        }
        None
    }

    /// The ways in which one more clause holds, given the match of those before it.
    fn extend(&mut self, flow: &Flow<'_>, clause: &Clause, partial: &Match) -> Vec<Match> {
        let Match { focus, ref bindings, around } = *partial;
        let mut matches: Vec<Match> = Vec::new();
        let path = match clause {
            Clause::Always(path) | Clause::NotAlways(path) => path,
            Clause::Here { formula, keep } => {
                for solution in Step::new(flow, focus).solutions(formula, bindings) {
                    let bindings = solution.only(*keep);
                    if matches.iter().all(|other| other.bindings != bindings) {
                        matches.push(Match { focus, bindings, around });
                    }
                }
                return matches;
            }
        };
        let mut ask = |stretch, around| {
            let mut solutions = self.solve(&Question { flow, path, stretch, given: bindings });
            if matches!(clause, Clause::NotAlways(_)) {
                solutions = Vec::from_iter(solutions.is_empty().then(|| bindings.clone()));
            }
            matches.extend(solutions.into_iter().map(|bindings| Match { focus, bindings, around }));
        };
        match (path.extent, around) {
            (Extent::FromEntry, _) => ask(Stretch::Before(focus), around),
            (Extent::ToExit, _) => ask(Stretch::After(focus), around),
            (Extent::AroundLoop, Some(id)) => ask(Stretch::Around(id), around),
            (Extent::AroundLoop, None) => {
                for id in flow.loops_around(flow.nodes[focus].site) {
                    ask(Stretch::Around(id), Some(id));
                }
            }
        }
        matches
    }

    fn solve(&mut self, question: &Question<'_>) -> Vec<Bindings> {
        let fast = self.incremental.as_mut().and_then(|evaluator| evaluator.solve(question));
        let mut solutions = fast.unwrap_or_else(|| plain::solve(self.callees, question));
        Bindings::sort(&mut solutions);
        solutions
    }
}
