//! Weiser's method: slicing by dataflow equations on the flow graph, with no dependence edges.
//!
//! A variable is *relevant* at a point if its value there can matter to the criterion. A step that
//! defines a relevant variable is in the slice, and makes its own uses relevant. Each round solves
//! that, and then takes the branches that influence the slice as further criteria.

use cranelift_entity::SecondaryMap;

use super::{Direction, Flow, Marks, Node, Place, SystemGraph, Vertex};
use crate::collections::{Groups, IdSet};
use crate::ir::{Block, FuncId};

/// The equations of one function.
pub struct Equations<'a> {
    graph: &'a SystemGraph,
    function: FuncId,
    pub flow: &'a Flow,
    predecessors: Groups<Block, Block>,
    /// What is relevant at the end of each block.
    at_end: SecondaryMap<Block, IdSet<Place>>,
    /// The steps that are in the slice so far.
    pub chosen: IdSet<Node>,
}

pub fn slice(graph: &SystemGraph, seeds: Vec<Vertex>, is_function_only: bool) -> Marks {
    graph.reach_by(seeds, Direction::Backward, is_function_only, |function, nodes, marks| {
        let mut equations = Equations::new(graph, function, nodes);
        equations.solve(|_| {});
        equations.chosen.iter().filter(|&node| marks.insert((function, node))).collect()
    })
}

impl<'a> Equations<'a> {
    pub fn new(graph: &'a SystemGraph, function: FuncId, seeds: Vec<Node>) -> Self {
        let flow = &graph.flows[function];
        let (predecessors, at_end) = (flow.predecessors(), SecondaryMap::new());
        Self { graph, function, flow, predecessors, at_end, chosen: seeds.into_iter().collect() }
    }

    pub fn solve(&mut self, mut after_round: impl FnMut(&mut Self)) {
        loop {
            while self.sweep(|_, _| {}) {}
            after_round(self);
            let branches = self.chosen.iter().flat_map(|node| &self.flow.control[node]);
            if !self.chosen.union_with(&branches.copied().collect()) {
                return;
            }
        }
    }

    /// Goes back through all steps, shows what is relevant before each, and says if anything grew.
    pub fn sweep(&mut self, mut show: impl FnMut(Node, &IdSet<Place>)) -> bool {
        let mut has_grown = false;
        let mut blocks: Vec<_> = self.flow.blocks.iter().collect();
        blocks.sort_by_key(|(_, data)| data.steps.start);
        for (block, data) in blocks.into_iter().rev() {
            let mut relevant = self.at_end[block].clone();
            for node in data.nodes().rev() {
                has_grown |= self.step_back(node, &mut relevant);
                show(node, &relevant);
            }
            for &predecessor in &self.predecessors[block] {
                has_grown |= self.at_end[predecessor].union_with(&relevant);
            }
        }
        has_grown
    }

    fn step_back(&mut self, node: Node, relevant: &mut IdSet<Place>) -> bool {
        let (flow, step) = (self.flow, &self.flow.steps[node]);
        let mut has_grown =
            step.defs.iter().any(|def| relevant.contains(def.0)) && self.chosen.insert(node);
        if !self.chosen.contains(node) {
            return has_grown;
        }
        step.defs.iter().filter(|def| def.1).for_each(|def| _ = relevant.remove(def.0));
        step.uses.iter().for_each(|&place| _ = relevant.insert(place));
        // Branches within the statement, as in `a && b`, do not wait for the next round.
        let is_inner = |&&it: &&Node| it == Node::ENTRY || flow.steps[it].stmt == step.stmt;
        let mut choose = |node| has_grown |= self.chosen.insert(node);
        flow.control[node].iter().filter(is_inner).copied().for_each(&mut choose);
        self.graph.summary_sources((self.function, node), choose);
        has_grown
    }
}
