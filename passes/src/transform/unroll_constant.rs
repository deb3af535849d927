//! Unrolls a small loop with a constant trip count completely, so that its counter becomes
//! constants.
//!
//! ```text
//! for (i = 0; i < 2; i++) s += a[i]    =>    s += a[0]; s += a[1]
//! ```
//!
//! The iterations are peeled off with their tests, which `const-prop` then decides. Peeling is
//! sound whatever the count: each copy goes on to the next where the original went round.

use std::cell::LazyCell;

use cranelift_entity::SecondaryMap;

use super::sroa::layout::MAX_SLOT_SIZE;
use crate::analysis::induction::{Counter, Induction};
use crate::analysis::{Aliasing, Universe};
use crate::ir::{BinOp, Block, Body, Entrance, Inst, Loop, Loops, Var};
use crate::pass::Context;

const MAX_TRIPS: usize = 16;
/// The most instructions that the copies of one loop may have together.
const MAX_SIZE: usize = 240;
/// The same for a loop that indexes a small local array, which `sroa` may then keep in variables.
const MAX_SIZE_FOR_SROA: usize = 1200;

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let loops = body.loops();
    let aliasing = LazyCell::new(|| Aliasing::new(body, cx.decls));
    let is_worth = |&(id, trips): &(Loop, usize)| {
        let size = trips.max(2) * size_of(body, &loops, id);
        size <= MAX_SIZE
            || size <= MAX_SIZE_FOR_SROA && indexes_small_slot(body, &loops, id, &aliasing)
    };
    let counted = loops.leaves().filter_map(|id| Some((id, constant_trips(body, &loops, id)?)));
    let wanted: Vec<_> = counted.filter(is_worth).collect();
    drop(aliasing);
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

fn size_of(body: &Body, loops: &Loops, id: Loop) -> usize {
    loops.blocks(id).iter().map(|&block| body[block].weight()).sum()
}

fn constant_trips(body: &Body, loops: &Loops, id: Loop) -> Option<usize> {
    let mut insts = loops.blocks(id).iter().flat_map(|&block| &body[block].insts);
    // Beside a call, the loop's own cost is nothing.
    if size_of(body, loops, id) > MAX_SIZE_FOR_SROA / 2 || insts.any(Inst::is_call) {
        return None;
    }
    let induction = Induction::of(body, id);
    let trips = induction.counters.iter().find_map(|counter| trip_count(body, &induction, counter));
    trips.filter(|&trips| trips > 0)
}

fn indexes_small_slot(body: &Body, loops: &Loops, id: Loop, aliasing: &Aliasing<'_>) -> bool {
    let insts = loops.blocks(id).iter().flat_map(|&block| &body[block].insts);
    let mut pointers = insts.filter_map(|inst| inst.as_access()?.1.base.as_var());
    let is_small = |slot| body.locals.slots[slot].size <= MAX_SLOT_SIZE;
    pointers.any(|pointer| aliasing.private_slot(pointer.into()).is_some_and(is_small))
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
    let copies = body.duplicate_all(loops.blocks(id), is_crossing);
    for latch in &loops[id].latches {
        body.retarget(
            copies[latch],
            |target| if target == copies[&header] { header } else { target },
        );
    }
    for &source in sources {
        body.retarget(source, |target| if target == header { copies[&header] } else { target });
    }
    loops[id].latches.iter().map(|latch| copies[latch]).collect()
}
