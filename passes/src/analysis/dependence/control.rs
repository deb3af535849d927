//! Control dependence: a step depends on a branch that has one way to it, and another around it.

use cranelift_entity::SecondaryMap;
use smallvec::{SmallVec, smallvec};

use super::flow::{Action, Flow, Node};
use super::request::Guards;
use crate::collections::Groups;
use crate::ir::{Block, Cfg, Dominators, Stmt};

/// For each step, those that decide whether it runs.
pub(super) fn dependences(flow: &Flow, guards: Option<&Guards>) -> Groups<Node, Node> {
    let of_block = deciders_by_block(flow);
    let guards = guards.map(|guards| (guards, branches(flow)));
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
            if let (Some((guards, branches)), Some(stmt)) = (&guards, step.stmt) {
                deciders.retain(|decider| flow.steps[*decider].stmt == Some(stmt));
                deciders.extend(guards[stmt].iter().flat_map(|&test| &branches[test]).copied());
                deciders.extend(guards[stmt].is_empty().then_some(Node::ENTRY));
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

/// The steps of each statement that choose among successors.
fn branches(flow: &Flow) -> Groups<Stmt, Node> {
    let deciders = flow.blocks.keys().filter_map(|block| flow.decider(block));
    Groups::new(&deciders.filter_map(|it| Some((flow.steps[it].stmt?, it))).collect::<Vec<_>>())
}
