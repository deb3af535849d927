//! Summary edges: which values that go into a call each value that comes out depends on.
//!
//! They are kept once for each function, between its formal-ins and formal-outs, and read through
//! the ports of a call.

use std::collections::BTreeSet;

use cranelift_entity::SecondaryMap;
use weir_passes::collections::IdSet;
use weir_passes::ir::FuncId;

use super::flow::{Action, Node, Port, Site};
use super::{SystemGraph, Vertex};
use crate::inspect::slice::gather::gather;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Summary {
    /// For each formal-out, in order, the formal-ins that it depends on.
    sources: Vec<IdSet<Node>>,
    /// The formal-ins that some statement uses. The others at most pass through.
    used: IdSet<Node>,
}

impl SystemGraph {
    /// Goes from callees to callers, round after round while recursion changes anything.
    pub(super) fn summarize(&mut self) {
        let order = self.callees_first();
        let mut ranks = SecondaryMap::new();
        order.iter().enumerate().for_each(|(rank, &function)| ranks[function] = rank);
        let mut pending: BTreeSet<_> = (0..order.len()).map(|rank| (0, rank)).collect();
        while let Some((round, rank)) = pending.pop_first() {
            let function = order[rank];
            if self.callers[function].is_empty() {
                continue;
            }
            let summary = self.summary_of(function);
            if summary != self.summaries[function] {
                self.summaries[function] = summary;
                let callers = self.callers[function].iter().map(|it| ranks[it.0]);
                pending.extend(callers.map(|it| (if it > rank { round } else { round + 1 }, it)));
            }
        }
    }

    fn callees_first(&self) -> Vec<FuncId> {
        let (mut order, mut is_seen) = (Vec::new(), SecondaryMap::<FuncId, bool>::new());
        let mut pending: Vec<_> =
            self.flows.iter().map(|(function, _)| (function, false)).collect();
        while let Some((function, is_finished)) = pending.pop() {
            if is_finished {
                order.push(function);
            } else if !std::mem::replace(&mut is_seen[function], true) {
                pending.push((function, true));
                let callees = self.flows[function].sites.values().flat_map(|site| &site.callees);
                pending.extend(callees.map(|&callee| (callee, false)));
            }
        }
        order
    }

    fn summary_of(&self, function: FuncId) -> Summary {
        let steps = &self.flows[function].steps;
        let sets = gather(steps.keys(), |node, sources| {
            self.for_each_source((function, node), |source| sources.push(source));
            let is_input =
                steps.get(node).is_some_and(|it| matches!(it.action, Action::FormalIn(_)));
            is_input.then_some(node).into_iter().collect()
        });
        let mut used = IdSet::default();
        for (node, step) in steps {
            let is_port = matches!(
                step.action,
                Action::FormalIn(_) | Action::FormalOut(_) | Action::ActualOut(..)
            );
            if !is_port && !self.only_passes((function, node)) {
                used.union_with(&sets[node]);
            }
        }
        let outputs = self.flows[function].outputs.0.iter();
        Summary { sources: outputs.map(|output| sets[output.1].clone()).collect(), used }
    }

    /// Whether this is the actual-in of a cell that the callee may overwrite, but never reads.
    pub(super) fn only_passes(&self, vertex: Vertex) -> bool {
        self.step(vertex).is_some_and(|it| matches!(it.action, Action::ActualIn(_, Port::Cell(_))))
            && !self.in_callees(vertex).any(|(callee, it)| self.summaries[callee].used.contains(it))
    }

    /// The actual-ins that an actual-out depends on.
    pub(in crate::inspect::slice) fn summary_sources(
        &self,
        function: FuncId,
        site: Site,
        port: Port,
        mut visit: impl FnMut(Node),
    ) {
        let site = &self.flows[function].sites[site];
        for &callee in &site.callees {
            let flow = &self.flows[callee];
            let summary =
                flow.outputs.position(port).and_then(|it| self.summaries[callee].sources.get(it));
            // Both lists ascend by port.
            let mut actuals = site.inputs.0.iter().peekable();
            for formal in summary.into_iter().flat_map(IdSet::iter) {
                let Action::FormalIn(port) = flow.steps[formal].action else { continue };
                while let Some(actual) = actuals.next_if(|actual| actual.0 <= port) {
                    if actual.0 == port {
                        visit(actual.1);
                    }
                }
            }
        }
    }

    /// The actual-outs that depend on an actual-in.
    pub(super) fn summary_targets(
        &self,
        function: FuncId,
        site: Site,
        port: Port,
        mut visit: impl FnMut(Node),
    ) {
        let site = &self.flows[function].sites[site];
        for &callee in &site.callees {
            let flow = &self.flows[callee];
            let Some(formal) = flow.inputs.get(port) else { continue };
            let outputs = flow.outputs.0.iter().zip(&self.summaries[callee].sources);
            let dependent = outputs.filter(|(_, inputs)| inputs.contains(formal));
            dependent.filter_map(|(output, _)| site.outputs.get(output.0)).for_each(&mut visit);
        }
    }
}
