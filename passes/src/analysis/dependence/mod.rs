//! The system dependence graph, and static slices of it: a program dependence graph for each
//! function, joined at calls.
//!
//! `cells` finds what each instruction touches, `build` spells each function out as a [`Flow`],
//! `control`, `data` and `summary` add the edges, and `walk` and `weiser` slice in two ways.

mod build;
mod cells;
mod control;
mod data;
mod flow;
mod request;
mod summary;
mod walk;
pub mod weiser;

use std::cell::OnceCell;
use std::ops::Index;

use cranelift_entity::{EntityRef, SecondaryMap};

pub use self::cells::Cell;
use self::cells::Memory;
use self::data::DataEdges;
pub use self::flow::{Action, Flow, Node, Place, Port, Site, Step};
pub use self::request::{Guards, Probe, Request, Target, Variable};
use self::summary::Summary;
pub use self::walk::{Direction, Marks, Vertex};
use super::CallGraph;
use crate::collections::Groups;
use crate::ir::{FuncId, Stmt};

/// The flow graphs of all defined functions, with their control dependences.
pub struct Flows {
    memory: Memory,
    flows: Vec<Option<Flow>>,
}

impl Flows {
    pub fn new(request: &Request<'_>) -> Self {
        let (Request { program, guards, .. }, memory) = (*request, Memory::analyze(request));
        let flow = |function| {
            let mut flow =
                build::flow(request, &memory, function, program.bodies[function].as_ref()?);
            flow.control = control::dependences(&flow, guards);
            Some(flow)
        };
        Self { flows: program.decls.functions.keys().map(flow).collect(), memory }
    }

    /// Whether the program can ever call a function.
    pub fn is_live(&self, function: FuncId) -> bool {
        self.memory.is_live[function]
    }

    /// What tables and graphs call a cell. A temporary has no name.
    pub fn name(&self, cell: Cell) -> Option<&str> {
        self.memory.names[cell].as_deref()
    }

    pub fn iter(&self) -> impl Iterator<Item = (FuncId, &Flow)> {
        let flows = self.flows.iter().enumerate();
        flows.filter_map(|(index, flow)| Some((FuncId::new(index), flow.as_ref()?)))
    }
}

impl Index<FuncId> for Flows {
    type Output = Flow;

    fn index(&self, function: FuncId) -> &Flow {
        self.flows[function.index()].as_ref().expect("the function is not an import")
    }
}

/// The edges of one function that its flow graph lacks.
struct Edges {
    data: DataEdges,
    /// Control and data edges from each node to those that depend on it.
    reversed: OnceCell<Groups<Node, Node>>,
}

pub struct SystemGraph {
    pub flows: Flows,
    edges: Vec<Option<Edges>>,
    summaries: SecondaryMap<FuncId, Summary>,
    pub callers: Groups<FuncId, (FuncId, Site)>,
    /// The steps of each statement, probes among them.
    pub steps_of: Groups<Stmt, Vertex>,
}

impl SystemGraph {
    pub fn new(request: &Request<'_>) -> Self {
        let flows = Flows::new(request);
        let edges_of = |flow| Edges { data: data::dependences(flow), reversed: OnceCell::new() };
        let edges = flows.flows.iter().map(|flow| flow.as_ref().map(edges_of)).collect();
        let (mut calls, mut steps) = (Vec::new(), Vec::new());
        for (function, flow) in flows.iter() {
            for (site, data) in &flow.sites {
                calls.extend(data.callees.iter().map(|&callee| (callee, (function, site))));
            }
            let owned = flow.steps.iter().filter_map(|(node, step)| Some((step.stmt?, node)));
            steps.extend(owned.map(|(stmt, node)| (stmt, (function, node))));
        }
        let (callers, steps_of) = (Groups::new(&calls), Groups::new(&steps));
        let mut graph = Self { flows, edges, summaries: SecondaryMap::new(), callers, steps_of };
        let calls: Vec<_> = calls.iter().map(|&(callee, (caller, _))| (caller, callee)).collect();
        graph.summarize(&CallGraph::with_calls(request.program, &calls));
        graph
    }

    fn edges(&self, function: FuncId) -> &Edges {
        self.edges[function.index()].as_ref().expect("the function is not an import")
    }

    /// The step that a vertex is, unless it is a merge.
    pub fn step(&self, (function, node): Vertex) -> Option<&Step> {
        self.flows[function].steps.get(node)
    }

    pub fn action(&self, vertex: Vertex) -> Option<Action> {
        Some(self.step(vertex)?.action)
    }

    /// The nodes whose values a vertex takes.
    pub fn data_sources(&self, (function, node): Vertex) -> &[Node] {
        &self.edges(function).data.sources[node]
    }

    /// The steps that a slice starts from.
    pub fn seeds(&self, target: &Target) -> Vec<Vertex> {
        if target.probes.is_empty() {
            let steps = target.statements.iter().flat_map(|&it| &self.steps_of[it]).copied();
            return steps.filter(|&step| !self.only_passes(step)).collect();
        }
        let mut seeds = Vec::new();
        for (index, probe) in target.probes.iter().enumerate() {
            let steps =
                self.steps_of[probe.stmt].iter().filter_map(|&it| Some((it, self.step(it)?)));
            let Some((vertex, own)) = steps.clone().find(|it| it.1.action == Action::Probe(index))
            else {
                continue;
            };
            // A forward slice follows the value that the statement gives a variable, if any.
            let redefines = |step: &Step| {
                !matches!(step.action, Action::Probe(_))
                    && step.defs.iter().any(|def| own.defs.contains(&(def.0, false)))
            };
            let first = seeds.len();
            seeds.extend(steps.filter(|it| redefines(it.1)).map(|it| it.0));
            seeds.extend((seeds.len() == first).then_some(vertex));
        }
        seeds
    }
}
