//! Summary edges: which values that go into a call each value that comes out depends on.
//!
//! They are kept once for each function, between its formal-ins and formal-outs, and read through
//! the ports of a call.

use std::collections::BTreeSet;

use cranelift_entity::SecondaryMap;

use super::flow::{Action, Flow, Node, Port, SiteData};
use super::{SystemGraph, Vertex};
use crate::analysis::CallGraph;
use crate::collections::IdSet;
use crate::collections::gather;
use crate::ir::FuncId;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Summary {
    /// For each formal-out, in order, the formal-ins that it depends on.
    sources: Vec<IdSet<Node>>,
    /// The formal-ins that some statement uses. The others at most pass through.
    used: IdSet<Node>,
}

impl SystemGraph {
    /// Goes from callees to callers, round after round while recursion changes anything.
    pub(super) fn summarize(&mut self, calls: &CallGraph) {
        let order = calls.bottom_up().concat();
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

    fn summary_of(&self, function: FuncId) -> Summary {
        let steps = &self.flows[function].steps;
        let sets = gather(steps.keys(), |node, sources| {
            self.for_each_source((function, node), |source| sources.push(source));
            let is_input = matches!(self.action((function, node)), Some(Action::FormalIn(_)));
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
        matches!(self.action(vertex), Some(Action::ActualIn(_, Port::Cell(_))))
            && !self.in_callees(vertex).any(|(callee, it)| self.summaries[callee].used.contains(it))
    }

    /// The flow graph and the summary of each function that a call may enter.
    fn callees(&self, site: &SiteData) -> impl Iterator<Item = (&Flow, &Summary)> {
        site.callees.iter().map(|&callee| (&self.flows[callee], &self.summaries[callee]))
    }

    /// The actual-ins that a vertex depends on, if it is an actual-out.
    pub fn summary_sources(&self, vertex: Vertex, mut visit: impl FnMut(Node)) {
        let Some(Action::ActualOut(site, port)) = self.action(vertex) else { return };
        let site = &self.flows[vertex.0].sites[site];
        for (flow, summary) in self.callees(site) {
            let formals = flow.outputs.position(port).and_then(|it| summary.sources.get(it));
            // Both lists ascend by port.
            let mut actuals = site.inputs.0.iter().peekable();
            for formal in formals.into_iter().flat_map(IdSet::iter) {
                let Action::FormalIn(port) = flow.steps[formal].action else { continue };
                while let Some(actual) = actuals.next_if(|actual| actual.0 <= port) {
                    if actual.0 == port {
                        visit(actual.1);
                    }
                }
            }
        }
    }

    /// The actual-outs that depend on a vertex, if it is an actual-in.
    pub(super) fn summary_targets(&self, vertex: Vertex, mut visit: impl FnMut(Node)) {
        let Some(Action::ActualIn(site, port)) = self.action(vertex) else { return };
        let site = &self.flows[vertex.0].sites[site];
        for (flow, summary) in self.callees(site) {
            let Some(formal) = flow.inputs.get(port) else { continue };
            let outputs = flow.outputs.0.iter().zip(&summary.sources);
            let dependent = outputs.filter(|(_, inputs)| inputs.contains(formal));
            dependent.filter_map(|(output, _)| site.outputs.get(output.0)).for_each(&mut visit);
        }
    }
}
