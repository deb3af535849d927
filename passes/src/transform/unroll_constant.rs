//! Unrolls a small loop with a constant trip count completely, so that its counter becomes
//! constants.
//!
//! ```text
//! for (i = 0; i < 2; i++) s += a[i]    =>    s += a[0]; s += a[1]
//! ```
//!
//! The iterations are peeled off with their tests, which `const-prop` then decides. Peeling is
//! sound whatever the count: each copy goes on to the next where the original went round.

use cranelift_entity::SecondaryMap;
use hashbrown::HashMap;

use crate::analysis::Universe;
use crate::analysis::induction::{Counter, Induction};
use crate::ir::{BinOp, Block, Body, Entrance, Inst, Loop, Loops, Var};
use crate::pass::Context;

const MAX_TRIPS: usize = 16;
/// The most instructions that the copies of one loop may have together.
const MAX_SIZE: usize = 240;

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let loops = body.loops();
    let wanted: Vec<_> = loops
        .leaves()
        .filter_map(|id| Some((id, trips_worth_peeling(body, &loops, id)?)))
        .collect();
    if wanted.is_empty() {
        return;
    }
    let is_crossing = Universe::Crossing.members(body);
    body.build_before_loops(&wanted, |body, Entrance { id, preheader, header }, &trips| {
        cx.rewrote(body[header].terminator.stmt, format_args!("unrolled all {trips} iterations"));
        let mut sources = vec![preheader];
        for _ in 0..trips {
            sources = peel(body, &loops, id, &sources, &is_crossing);
        }
    });
}

fn trips_worth_peeling(body: &Body, loops: &Loops, id: Loop) -> Option<usize> {
    let blocks = loops.blocks(id).iter().map(|&block| &body[block]);
    let size: usize = blocks.clone().map(|data| data.insts.len() + 1).sum();
    // Beside a call, the loop's own cost is nothing.
    if size > MAX_SIZE / 2 || blocks.flat_map(|data| &data.insts).any(Inst::is_call) {
        return None;
    }
    let induction = Induction::of(body, id);
    let trips =
        induction.counters.iter().find_map(|counter| trip_count(body, &induction, counter))?;
    (trips > 0 && trips * size <= MAX_SIZE).then_some(trips)
}

fn trip_count(body: &Body, induction: &Induction, counter: &Counter) -> Option<usize> {
    let ([step], [guard, ..]) = (&counter.steps[..], &counter.guards[..]) else { return None };
    let (dominators, loops) = (body.dominators(), body.loops());
    let always_runs = |block| dominators.dominates_all(block, &loops[induction.of].latches);
    if !always_runs(step.at.block) || !always_runs(guard.block) {
        return None;
    }
    let first = induction.initial_value(body, counter)?.as_const()?;
    let (amount, bound) = (step.amount.as_const()?, guard.stays_if.rhs.as_const()?);
    let op = if step.is_downward { BinOp::Sub } else { BinOp::Add };
    let mut values =
        std::iter::successors(Some(first), |&value| op.eval(value, amount)).take(MAX_TRIPS + 1);
    values.position(|value| guard.stays_if.op.eval(value, bound) == Some(0.into()))
}

/// Puts a copy of the loop's blocks between `sources` and its header. Gives the copies of its
/// latches.
fn peel(
    body: &mut Body,
    loops: &Loops,
    id: Loop,
    sources: &[Block],
    is_crossing: &SecondaryMap<Var, bool>,
) -> Vec<Block> {
    let header = loops[id].header;
    let mut copies = HashMap::new();
    for &block in loops.blocks(id) {
        let copy = body.duplicate(block, is_crossing);
        copies.insert(block, body.add_block(copy));
    }
    for block in loops.blocks(id) {
        body.retarget(copies[block], |target| {
            copies.get(&target).copied().filter(|_| target != header).unwrap_or(target)
        });
    }
    for &source in sources {
        body.retarget(source, |target| if target == header { copies[&header] } else { target });
    }
    loops[id].latches.iter().map(|latch| copies[latch]).collect()
}
