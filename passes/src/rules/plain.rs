//! The plain evaluator searches the product of the function's graph and the condition's automaton,
//! afresh for each question and for each value of the metavariables.
//!
//! It is the oracle for the [incremental one](super::incremental), and stands in for that where a
//! graph is too tangled.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashSet;

use super::callees::Callees;
use super::flow::{Flow, Node, Site};
use super::language::{Automaton, Letter, Meta, Path, States};
use super::question::{Question, Stretch};
use super::step::Step;
use super::term::{Bindings, Term};
use crate::ir::FuncId;

/// The ways to bind what a condition seeks so that it holds.
pub(super) fn solve(callees: &Callees<'_>, question: &Question<'_>) -> Vec<Bindings> {
    let mut candidates = vec![question.given.clone()];
    for meta in question.path.sought.iter() {
        let extend = |known: &Bindings| -> Vec<_> {
            let values = values(callees, question, known, meta);
            values.into_iter().map(|value| known.with(meta, value)).collect()
        };
        candidates = candidates.iter().flat_map(extend).collect();
    }
    candidates.retain(|bindings| Search::new(callees, question, bindings).all_paths_match());
    candidates
}

/// What any step can bind a metavariable to, anywhere.
fn values(
    callees: &Callees<'_>,
    question: &Question<'_>,
    known: &Bindings,
    meta: Meta,
) -> HashSet<Term> {
    let Question { flow, path, .. } = *question;
    let mut values = HashSet::new();
    let mut gather = |flow: &Flow<'_>, known: &Bindings, is_wanted: fn(Term) -> bool| {
        for step in flow.live_nodes().map(|node| Step::new(flow, node)) {
            let answers = path.steps.iter().flat_map(|formula| step.answers(formula, known));
            let bound = answers.filter_map(|answer| answer.bindings.get(meta));
            values.extend(bound.filter(|&term| is_wanted(term)));
        }
    };
    gather(flow, known, |_| true);
    if path.through_calls {
        let known = seen_from_callee(callees, flow, known);
        for &id in callees.bottom_up() {
            gather(callees.flow(id), &known, Term::is_global);
        }
    }
    values
}

fn seen_from_callee(callees: &Callees<'_>, caller: &Flow<'_>, bindings: &Bindings) -> Bindings {
    bindings.iter().map(|(meta, term)| (meta, callees.seen_from_callee(caller, term))).collect()
}

/// The subsets of the automaton's states that some path leads to.
type Reached = BTreeSet<States>;

struct Search<'a> {
    callees: &'a Callees<'a>,
    question: &'a Question<'a>,
    path: &'a Path,
    bindings: &'a Bindings,
    /// What a call is known to lead to, so far.
    returns: BTreeMap<(FuncId, States), Reached>,
}

impl<'a> Search<'a> {
    fn new(callees: &'a Callees<'a>, question: &'a Question<'a>, bindings: &'a Bindings) -> Self {
        Self { callees, question, path: question.path, bindings, returns: BTreeMap::new() }
    }

    /// Searches again while what is known of the calls grows, which recursion makes necessary.
    fn all_paths_match(mut self) -> bool {
        let inner = seen_from_callee(self.callees, self.question.flow, self.bindings);
        loop {
            let known = self.returns.clone();
            if !self.ends().into_iter().all(|states| self.path.automaton.accepts(states)) {
                return false;
            }
            for (callee, states) in Vec::from_iter(self.returns.keys().copied()) {
                let flow = self.callees.flow(callee);
                let mut ends =
                    self.explore(flow, &inner, vec![(flow.entry(), states)], flow.exit(), |_| true);
                ends.extend(self.callees.may_be_skipped(callee).then_some(states));
                self.returns.insert((callee, states), ends);
            }
            if self.returns == known {
                return true;
            }
        }
    }

    /// Where the paths in question lead.
    fn ends(&mut self) -> Reached {
        let (flow, bindings) = (self.question.flow, self.bindings);
        let start = Reached::from([Automaton::START]);
        match self.question.stretch {
            Stretch::Before(focus) => {
                let starts = vec![(flow.entry(), Automaton::START)];
                let reached =
                    self.explore(flow, bindings, starts, flow.nodes[focus].site, |_| true);
                self.cross(flow, bindings, flow.neighbours(focus).0, reached)
            }
            Stretch::After(focus) => {
                let reached = self.cross(flow, bindings, flow.neighbours(focus).1, start);
                let starts = leave(flow, flow.nodes[focus].site, &reached).collect();
                self.explore(flow, bindings, starts, flow.exit(), |_| true)
            }
            Stretch::Around(id) => {
                let header = flow.header(id);
                let reached = self.cross(flow, bindings, &flow.sites[header].nodes, start);
                let is_inside = |site| site != header && flow.loops_around(site).any(|l| l == id);
                let starts = leave(flow, header, &reached).collect();
                self.explore(flow, bindings, starts, header, is_inside)
            }
        }
    }

    /// The states on arriving at `goal`, going only through sites that are `open`.
    fn explore(
        &mut self,
        flow: &Flow<'_>,
        bindings: &Bindings,
        mut stack: Vec<(Site, States)>,
        goal: Site,
        is_open: impl Fn(Site) -> bool,
    ) -> Reached {
        let (mut seen, mut arrivals) = (HashSet::new(), Reached::new());
        while let Some((site, states)) = stack.pop() {
            if site == goal {
                arrivals.insert(states);
            }
            if is_open(site) && seen.insert((site, states)) {
                let reached = self.cross(flow, bindings, &flow.sites[site].nodes, [states].into());
                stack.extend(leave(flow, site, &reached));
            }
        }
        arrivals
    }

    /// The states after these instructions. A call goes through what is known of its callee.
    fn cross(
        &mut self,
        flow: &Flow<'_>,
        bindings: &Bindings,
        nodes: &[Node],
        mut reached: Reached,
    ) -> Reached {
        for step in nodes.iter().map(|&node| self.callees.step(self.path, flow, node)) {
            if let Some(callee) = step.callee {
                let after = |states| self.returns.entry((callee, states)).or_default().clone();
                reached = reached.into_iter().flat_map(after).collect();
            }
            let bit = |(index, formula)| Letter::from(step.satisfies(formula, bindings)) << index;
            let letter = self.path.steps.iter().enumerate().map(bit).sum();
            reached =
                reached.iter().map(|&states| self.path.automaton.advance(states, letter)).collect();
        }
        reached
    }
}

/// Each successor of a site with each of the states.
fn leave(flow: &Flow<'_>, site: Site, reached: &Reached) -> impl Iterator<Item = (Site, States)> {
    let successors = flow.sites[site].successors.iter();
    successors.flat_map(move |&next| reached.iter().map(move |&states| (next, states)))
}
