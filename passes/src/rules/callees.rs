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
use crate::ir::{Body, Callee, Declarations, FuncId, InstKind, Rvalue};

#[derive(Default)]
pub(super) struct Callees<'a> {
    flows: BTreeMap<FuncId, Flow<'a>>,
    /// Callees before their callers, as far as recursion allows.
    order: Vec<FuncId>,
    /// At least one function on each cycle of calls.
    recursive: HashSet<FuncId>,
    /// The terms in them that mean the same everywhere, and the numbers of those.
    global_terms: Vec<Term>,
    numbers: HashMap<Term, usize>,
}

impl<'a> Callees<'a> {
    /// Those of the bodies that another calls. One that returns twice has no trustworthy paths.
    pub(super) fn new(decls: &'a Declarations, bodies: &[(FuncId, &Body)]) -> Self {
        let insts = bodies.iter().flat_map(|(_, body)| body.insts());
        let called: HashSet<_> = insts.filter_map(|(_, inst)| direct_callee(&inst.kind)).collect();
        let followed =
            bodies.iter().filter(|(id, body)| called.contains(id) && !body.returns_twice());
        let flows = followed.map(|&(id, body)| (id, Flow::new(body, decls, id))).collect();
        let mut callees = Self { flows, ..Self::default() };
        callees.sort();
        callees.number_global_terms();
        callees
    }

    fn sort(&mut self) {
        let (mut seen, mut open) = (HashSet::new(), HashSet::new());
        let mut stack: Vec<_> = self.flows.keys().map(|&id| (id, false)).collect();
        while let Some((id, is_done)) = stack.pop() {
            if is_done {
                open.remove(&id);
                self.order.push(id);
            } else if open.contains(&id) {
                self.recursive.insert(id);
            } else if seen.insert(id) {
                open.insert(id);
                stack.push((id, true));
                stack.extend(self.called_by(&self.flows[&id]).map(|callee| (callee, false)));
            }
        }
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
        direct_callee(&flow.nodes[node].code.inst()?.kind).filter(|id| self.flows.contains_key(id))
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

fn direct_callee(kind: &InstKind) -> Option<FuncId> {
    match kind {
        InstKind::Call(call) if let Callee::Direct(function) = call.callee => Some(function),
        _ => None,
    }
}
