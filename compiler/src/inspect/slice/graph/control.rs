//! Control dependence: a step depends on a branch that has one way to it, and another around it.

use cranelift_entity::SecondaryMap;
use smallvec::{SmallVec, smallvec};
use weir_passes::collections::Groups;
use weir_passes::ir::{Block, Cfg, Dominators, StatementKind, Stmt};

use super::flow::{Action, Flow, Node};
use crate::inspect::slice::parts::{PartId, Tree};
use crate::inspect::slice::source::Source;

/// For each step, those that decide whether it runs.
pub(super) fn dependences(source: &Source, flow: &Flow) -> Groups<Node, Node> {
    let of_block = deciders_by_block(flow);
    let guards = source.subject.is_textbook().then(|| Guards::of(source, flow));
    let mut edges = Vec::with_capacity(flow.steps.len());
    for (block, data) in &flow.blocks {
        for node in data.nodes().filter(|&node| node != Node::ENTRY) {
            let step = &flow.steps[node];
            let mut deciders = match step.action {
                Action::ActualIn(site, _) | Action::ActualOut(site, _) => {
                    smallvec![flow.sites[site].call]
                }
                _ => SmallVec::<[_; 4]>::from(&of_block[block]),
            };
            if let (Some(guards), Some(stmt)) = (&guards, step.stmt) {
                deciders.retain(|decider| flow.steps[*decider].stmt == Some(stmt));
                deciders.extend(guards.deciders(stmt));
            }
            if deciders.is_empty() {
                deciders.push(Node::ENTRY);
            }
            edges.extend(deciders.into_iter().map(|decider| (node, decider)));
        }
    }
    Groups::new(&edges)
}

/// Walks up the post-dominator tree from each edge, as Ferrante, Ottenstein and Warren do.
fn deciders_by_block(flow: &Flow) -> Groups<Block, Node> {
    let blocks = flow.blocks.iter();
    let edges = blocks.flat_map(|(from, data)| data.all_successors().map(move |to| (from, to)));
    let post = Dominators::post(&Cfg::from_edges(flow.blocks.len(), flow.entry, edges.collect()));
    let mut last_decider = SecondaryMap::<Block, Option<Node>>::new();
    let mut pairs = Vec::new();
    for (from, data) in &flow.blocks {
        let Some(decider) = flow.decider(from) else { continue };
        for successor in data.all_successors() {
            let way = std::iter::successors(Some(successor), |&block| post.immediate(block));
            let is_new = |&block: &Block| last_decider[block].replace(decider) != Some(decider);
            let decided = way.take_while(|&it| Some(it) != post.immediate(from)).take_while(is_new);
            pairs.extend(decided.map(|block| (block, decider)));
        }
    }
    Groups::new(&pairs)
}

/// The textbook language goes by nesting instead. A command of `do ... od` needs only its own
/// guard, though the flow graph tries the others too; one of `if ... fi` needs them all.
struct Guards {
    tests: SecondaryMap<Stmt, SmallVec<[Stmt; 2]>>,
    branches: Groups<Stmt, Node>,
}

impl Guards {
    fn of(source: &Source, flow: &Flow) -> Self {
        let tree = Tree::new(source.outliner.outline(&source.outliner.inputs[0]).parts);
        let part_of = |stmt| tree.of(source.statement(stmt));
        let is_test = |&stmt: &Stmt| source.statement(stmt).kind == StatementKind::Test;
        let own: Vec<_> = source.listed().filter(is_test).map(|it| (part_of(it), it)).collect();
        let own: Groups<PartId, Stmt> = Groups::new(&own);
        let mut tests = SecondaryMap::<_, SmallVec<_>>::new();
        for stmt in source.listed() {
            let nearest = tree.outwards(part_of(stmt)).find_map(|part| {
                let before = own[part][..own[part].partition_point(|&test| test < stmt)].last()?;
                // The last guard depends on the others.
                let last = own[part].last().filter(|&last| part != part_of(stmt) && last != before);
                Some([before].into_iter().chain(last).copied().collect())
            });
            tests[stmt] = nearest.unwrap_or_default();
        }
        let deciders = flow.blocks.keys().filter_map(|block| flow.decider(block));
        let branches: Vec<_> = deciders.filter_map(|it| Some((flow.steps[it].stmt?, it))).collect();
        Self { tests, branches: Groups::new(&branches) }
    }

    fn deciders(&self, stmt: Stmt) -> impl Iterator<Item = Node> {
        let branches = self.tests[stmt].iter().flat_map(|&test| &self.branches[test]).copied();
        branches.chain(self.tests[stmt].is_empty().then_some(Node::ENTRY))
    }
}
