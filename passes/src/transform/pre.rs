//! Partial redundancy elimination.
//!
//! ```text
//! if c { x = a * b }; y = a * b    =>    if c { x = a * b; t = x } else { t = a * b }; y = t
//! ```
//!
//! Where a block computes an expression that is available along all its edges but one, it is
//! computed on that edge too, and `cse` removes what is now wholly redundant. No path gets longer.
//! Sound because that edge leads straight to the same computation, with nothing that could stop the
//! program or change an operand in between.

use super::cse;
use crate::analysis::{Available, FactId, Facts, Solution, solve};
use crate::ir::{Block, Body, Edits, Inst, Location, TerminatorKind};
use crate::pass::Context;

const MAX_PREDECESSORS: usize = 8;
/// How far into a block expressions are looked for.
const MAX_DISTANCE: usize = 32;

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let facts = Facts::for_reuse(body, cx.decls);
    let available = solve(Available(&facts), body);
    let found: Vec<_> = body
        .blocks()
        .keys()
        .flat_map(|block| partial_redundancies(body, &available, block))
        .collect();
    let mut edits = Edits::default();
    for group in found.chunk_by(|a, b| (a.0, a.1.block) == (b.0, b.1.block)) {
        let (from, to) = (group[0].0, group[0].1.block);
        let only_goes_there = matches!(body[from].terminator.kind, TerminatorKind::Jump(_));
        let edge = if only_goes_there { from } else { body.split_edge(from, to) };
        for &(_, at) in group {
            edits.compute_again(body, at, body.end_of(edge));
            cx.rewrote(body.stmt(at), "computed an expression on the one path that lacked it");
        }
    }
    edits.apply(body);
    if !found.is_empty() {
        cse::run(body, cx);
    }
}

/// The computations in a block that one predecessor alone lacks, each with that predecessor.
fn partial_redundancies(
    body: &Body,
    available: &Solution<Available>,
    block: Block,
) -> Vec<(Block, Location)> {
    let (cfg, facts) = (body.cfg(), available.analysis.0);
    let sources = cfg.predecessors(block);
    if !(2..=MAX_PREDECESSORS).contains(&sources.len()) {
        return Vec::new();
    }
    let lone_gap = |id: FactId| {
        let mut gaps = sources
            .iter()
            .filter(|&&from| !available.exit(from).is_some_and(|state| state.contains(id)));
        gaps.next().copied().filter(|_| gaps.next().is_none())
    };
    let insts =
        body[block].insts.iter().take(MAX_DISTANCE).take_while(|inst: &&Inst| !inst.may_stop());
    let mut found = Vec::new();
    for at in (0..insts.count()).map(|index| Location { block, index }) {
        if let Some(id) = facts.computed_at(at)
            && let Some(from) = lone_gap(id)
            && facts.survives(id, &body[block].insts[..at.index])
        {
            found.push((from, at));
        }
    }
    found.sort_unstable();
    found
}
