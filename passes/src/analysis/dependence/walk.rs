//! Slicing by reachability, in two phases, so that no path leaves a callee by the wrong call.
//!
//! The first phase goes out to callers, and steps over calls by their summary edges. The second
//! goes into the callees, and never out again.

use std::collections::BTreeMap;

use cranelift_entity::{EntityRef, SecondaryMap};
use fixedbitset::FixedBitSet;

use super::SystemGraph;
use super::flow::{Action, Node};
use crate::collections::{Groups, IdSet};
use crate::ir::{FuncId, Stmt};

pub type Vertex = (FuncId, Node);

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Backward,
    Forward,
}

/// A set of vertices.
#[derive(Default)]
pub struct Marks(SecondaryMap<FuncId, FixedBitSet>);

impl Marks {
    pub fn contains(&self, (function, node): Vertex) -> bool {
        self.0[function].contains(node.index())
    }

    /// Adds a vertex, and says whether it is new.
    pub fn insert(&mut self, (function, node): Vertex) -> bool {
        let bits = &mut self.0[function];
        if node.index() >= bits.len() {
            bits.grow(2 * node.index() + 1);
        }
        !bits.put(node.index())
    }

    pub fn iter(&self) -> impl Iterator<Item = Vertex> {
        self.0
            .iter()
            .flat_map(|(function, bits)| bits.ones().map(move |it| (function, Node::new(it))))
    }
}

impl SystemGraph {
    /// The nodes of the same function that a node depends on.
    pub fn for_each_source(&self, vertex: Vertex, mut visit: impl FnMut(Node)) {
        let (function, node) = vertex;
        let control = &self.flows[function].control[node];
        control.iter().chain(self.data_sources(vertex)).copied().for_each(&mut visit);
        self.summary_sources(vertex, visit);
    }

    fn for_each_target(&self, vertex: Vertex, mut visit: impl FnMut(Node)) {
        let (function, node) = vertex;
        let (edges, control) = (self.edges(function), &self.flows[function].control);
        let reversed = edges.reversed.get_or_init(|| {
            let sources = |to: Node| {
                control[to].iter().chain(&edges.data.sources[to]).map(move |&from| (from, to))
            };
            Groups::new(
                &(0..edges.data.node_count).map(Node::new).flat_map(sources).collect::<Vec<_>>(),
            )
        });
        reversed[node].iter().copied().for_each(&mut visit);
        self.summary_targets(vertex, visit);
    }

    /// The steps of the callers that a function's entry, formal-in or formal-out corresponds to.
    /// Calls that can never be made do not count for a function that can run.
    pub fn in_callers(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        let (action, is_live) = (self.action(vertex), &self.flows.memory.is_live);
        let callers = self.callers[vertex.0].iter();
        callers.filter(move |it| is_live[it.0] || !is_live[vertex.0]).filter_map(
            move |&(caller, site)| {
                let site = &self.flows[caller].sites[site];
                let node = match action? {
                    Action::Entry => site.call,
                    Action::FormalIn(port) => site.inputs.get(port)?,
                    Action::FormalOut(port) => site.outputs.get(port)?,
                    _ => return None,
                };
                Some((caller, node))
            },
        )
    }

    /// The steps of the callees that a call, actual-in or actual-out corresponds to.
    pub fn in_callees(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        let action = self.action(vertex);
        let callees = match action {
            Some(Action::Call(site) | Action::ActualIn(site, _) | Action::ActualOut(site, _)) => {
                &self.flows[vertex.0].sites[site].callees[..]
            }
            _ => &[],
        };
        callees.iter().filter_map(move |&callee| {
            let node = match action? {
                Action::ActualIn(_, port) => self.flows[callee].inputs.get(port)?,
                Action::ActualOut(_, port) => self.flows[callee].outputs.get(port)?,
                _ => Node::ENTRY,
            };
            Some((callee, node))
        })
    }

    /// All that the seeds reach along valid paths.
    pub fn reach(&self, seeds: Vec<Vertex>, direction: Direction, is_function_only: bool) -> Marks {
        self.reach_by(seeds, direction, is_function_only, |function, mut pending, marks| {
            let mut found = Vec::new();
            while let Some(node) = pending.pop() {
                if marks.insert((function, node)) {
                    found.push(node);
                    let visit =
                        |next| pending.extend((!marks.contains((function, next))).then_some(next));
                    match direction {
                        Direction::Backward => self.for_each_source((function, node), visit),
                        Direction::Forward => self.for_each_target((function, node), visit),
                    }
                }
            }
            found
        })
    }

    /// Like [`reach`](Self::reach), with another way to slice within a function: `close` marks what
    /// some nodes lead to, and gives those that are new.
    pub fn reach_by(
        &self,
        mut seeds: Vec<Vertex>,
        direction: Direction,
        is_function_only: bool,
        mut close: impl FnMut(FuncId, Vec<Node>, &mut Marks) -> Vec<Node>,
    ) -> Marks {
        let mut marks = Marks::default();
        for is_first_phase in [true, false] {
            let (mut pending, mut deferred) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
            loop {
                for (function, node) in seeds.drain(..).filter(|&it| !marks.contains(it)) {
                    pending.entry(function).or_default().push(node);
                }
                let Some((function, nodes)) = pending.pop_first() else { break };
                for vertex in
                    close(function, nodes, &mut marks).into_iter().map(|it| (function, it))
                {
                    let Some(step) = self.step(vertex).filter(|_| !is_function_only) else {
                        continue;
                    };
                    match (step.action, direction) {
                        (Action::Entry | Action::FormalIn(_), Direction::Backward)
                        | (Action::FormalOut(_), Direction::Forward)
                            if is_first_phase =>
                        {
                            seeds.extend(self.in_callers(vertex));
                        }
                        (Action::ActualOut(..), Direction::Backward)
                        | (Action::Call(_) | Action::ActualIn(..), Direction::Forward) => {
                            let phase = if is_first_phase { &mut deferred } else { &mut seeds };
                            phase.extend(self.in_callees(vertex));
                        }
                        _ => {}
                    }
                }
            }
            seeds = deferred;
        }
        marks
    }

    /// The statements of some steps. A call does not count for a value that it only lets through.
    pub fn statements(&self, marks: &Marks, direction: Direction) -> IdSet<Stmt> {
        let stmt = |vertex @ (function, _): Vertex| {
            let step = self.step(vertex)?;
            let input = match step.action {
                Action::ActualIn(site, port) | Action::ActualOut(site, port)
                    if direction == Direction::Forward =>
                {
                    self.flows[function].sites[site].inputs.get(port).map(|it| (function, it))
                }
                _ => None,
            };
            step.stmt
                .filter(|_| !input.is_some_and(|it| marks.contains(it) && self.only_passes(it)))
        };
        marks.iter().filter_map(stmt).collect()
    }
}
