//! Orders the blocks so that the most frequent edges fall through, and copies a small block that
//! ends in a test or a return over the jumps to it that remain. Each jump saved is a dispatch.
//!
//! ```text
//! A: goto C; B: return 0; C: f(); goto B    =>    A: C: f(); B: return 0
//! ```
//!
//! Frequencies are guessed from loop depth. Sound because order means nothing to the IR, and a jump
//! to a block and a copy of that block do the same.

use std::cmp::Reverse;

use cranelift_entity::{EntityRef, SecondaryMap};

use crate::analysis::Universe;
use crate::collections::UnionFind;
use crate::ir::{Block, Body, Inst, TerminatorKind};
use crate::pass::Context;

const MAX_COPIED_INSTS: usize = 4;

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    reorder(body, cx);
    if copy_tails(body, cx) {
        reorder(body, cx);
    }
}

fn reorder(body: &mut Body, cx: &mut Context<'_>) {
    let cfg = body.cfg();
    let mut chains = UnionFind::new(cfg.block_count());
    let mut next = SecondaryMap::<Block, Option<Block>>::new();
    let mut is_followed = SecondaryMap::<Block, bool>::new();
    for (from, to) in edges_by_worth(body) {
        if next[from].is_none() && !is_followed[to] && chains.union(from.index(), to.index()) {
            (next[from], is_followed[to]) = (Some(to), true);
        }
    }
    let heads =
        body.blocks().keys().filter(|&block| cfg.is_reachable(block) && !is_followed[block]);
    let order: Vec<_> =
        heads.flat_map(|head| std::iter::successors(Some(head), |&block| next[block])).collect();
    if !order.iter().copied().eq(body.blocks().keys()) {
        body.reorder_blocks(&order);
        cx.rewrites.mark_changed();
    }
}

/// The edges that could fall through, those that would save the most first.
fn edges_by_worth(body: &Body) -> impl Iterator<Item = (Block, Block)> + use<> {
    let (cfg, dominators, loops) = (body.cfg(), body.dominators(), body.loops());
    let mut edges = Vec::new();
    for &from in cfg.reverse_postorder() {
        let is_jump = match body[from].terminator.kind {
            TerminatorKind::Jump(_) => true,
            TerminatorKind::Branch(..) => false,
            _ => continue,
        };
        for &to in cfg.successors(from) {
            // A branch costs the same when taken, so its back edge need not fall through.
            if is_jump || !dominators.dominates(to, from) {
                let is_only_way_in = cfg.predecessors(to).len() == 1;
                let depth = loops.depth(from).min(loops.depth(to));
                let worth = (depth, is_jump, is_only_way_in, to.index() == from.index() + 1);
                edges.push((Reverse(worth), from, to));
            }
        }
    }
    edges.sort_unstable();
    edges.into_iter().map(|(_, from, to)| (from, to))
}

fn copy_tails(body: &mut Body, cx: &mut Context<'_>) -> bool {
    let is_crossing = Universe::Crossing.members(body);
    let with_tail = |block| Some((block, tail_to_copy(body, block)?));
    let copies: Vec<_> = body.blocks().keys().filter_map(with_tail).collect();
    for &(block, tail) in &copies {
        let copy = body.duplicate(tail, &is_crossing);
        cx.rewrote(body[block].terminator.stmt, "copied the end of the path over the jump to it");
        body.insts_mut(block).extend(copy.insts);
        *body.terminator_mut(block) = copy.terminator;
    }
    !copies.is_empty()
}

fn tail_to_copy(body: &Body, block: Block) -> Option<Block> {
    let TerminatorKind::Jump(tail) = body[block].terminator.kind else { return None };
    let is_final = match body[tail].terminator.kind {
        TerminatorKind::Return(_) => true,
        // The copy needs a jump of its own for one outcome, so that must be the rare one: the exit.
        TerminatorKind::Branch(_, then, otherwise) => then <= tail || otherwise <= tail,
        _ => false,
    };
    let insts = &body[tail].insts;
    let is_small = insts.len() <= MAX_COPIED_INSTS && !insts.iter().any(Inst::is_call);
    (is_final && is_small && tail.index() != block.index() + 1).then_some(tail)
}
