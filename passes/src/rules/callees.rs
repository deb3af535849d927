//! The functions that a path may go through, as they were when the pass began.
//!
//! A sound rule keeps what each function does, so what was true of a callee stays true while the
//! pass rewrites it.

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};

use super::flow::{Flow, Node};
use super::language::Path;
use super::step::Step;
use super::term::Term;
use crate::analysis::CallGraph;
use crate::ir::{Callee, Declarations, FuncId, Program, Rvalue};

#[derive(Default)]
pub(super) struct Callees<'a> {
    flows: BTreeMap<FuncId, Flow<'a>>,
    /// Those that are called: callees before their callers, as far as recursion allows.
    order: Vec<FuncId>,
    recursive: HashSet<FuncId>,
    /// The terms in them that mean the same everywhere, and the numbers of those.
    global_terms: Vec<Term>,
    numbers: HashMap<Term, usize>,
}

impl<'a> Callees<'a> {
    /// All functions but for those that return twice, whose graphs lack edges. The declarations
    /// come apart from the program, so that its bodies can be rewritten while this lives.
    pub(super) fn of(program: &Program, decls: &'a Declarations) -> Self {
        let graph = CallGraph::of(program);
        let mut callees = Self::default();
        for &id in graph.bottom_up().iter().flatten() {
            if let Some(body) = program.bodies[id].as_ref().filter(|body| !body.returns_twice()) {
                callees.flows.insert(id, Flow::new(body, decls, id));
                if !graph.callers(id).is_empty() {
                    callees.order.push(id);
                }
                if graph.is_recursive(id) {
                    callees.recursive.insert(id);
                }
            }
        }
        callees.number_global_terms();
        callees
    }

    fn number_global_terms(&mut self) {
        for flow in self.flows.values() {
            for step in flow.live_nodes().map(|node| Step::new(flow, node)) {
                for term in step.terms().filter(|term| term.is_global()) {
                    self.numbers.entry(term).or_insert_with(|| {
                        self.global_terms.push(term);
                        self.global_terms.len() - 1
                    });
                }
            }
        }
    }

    pub(super) fn flow(&self, function: FuncId) -> &Flow<'a> {
        &self.flows[&function]
    }

    pub(super) fn bottom_up(&self) -> &[FuncId] {
        &self.order
    }

    /// Whether a call to it also counts as a path of no steps. Without that, a recursion that never
    /// ends would have no path, and every condition would hold of it.
    pub(super) fn may_be_skipped(&self, function: FuncId) -> bool {
        self.recursive.contains(&function)
    }

    pub(super) fn called_by(&self, flow: &Flow<'_>) -> impl Iterator<Item = FuncId> {
        flow.live_nodes().filter_map(|node| self.target(flow, node))
    }

    fn target(&self, flow: &Flow<'_>, node: Node) -> Option<FuncId> {
        let Callee::Direct(function) = Step::new(flow, node).call()?.callee else { return None };
        self.flows.contains_key(&function).then_some(function)
    }

    /// An instruction as a step of this path.
    pub(super) fn step<'f>(&self, path: &Path, flow: &'f Flow<'f>, node: Node) -> Step<'f> {
        Step { flow, node, callee: path.through_calls.then(|| self.target(flow, node)).flatten() }
    }

    pub(super) fn global_terms(&self) -> &[Term] {
        &self.global_terms
    }

    /// A term's place among the [global ones](Self::global_terms).
    pub(super) fn number(&self, term: Term) -> Option<usize> {
        self.numbers.get(&term).copied()
    }

    /// What a term of `caller` is to the functions that it calls.
    pub(super) fn seen_from_callee(&self, caller: &Flow<'_>, term: Term) -> Term {
        match term {
            _ if self.numbers.contains_key(&term) => term,
            Term::Value(Rvalue::Load(_, at)) if caller.aliasing.is_shared(at.base) => {
                Term::foreign_load()
            }
            _ => Term::Foreign,
        }
    }
}
