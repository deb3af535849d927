//! Moves a test that never changes out of a small loop, with a copy of the loop for each outcome.
//!
//! ```text
//! for (...) { if (up) a[i]++; else a[i]--; }    =>    if (up) for (...) a[i]++; else for (...) a[i]--;
//! ```
//!
//! Sound because the loop assigns neither operand of the test, and a test has no effect, so it may
//! be made where the loop would not have reached it.

use crate::analysis::{LoopWrites, Universe};
use crate::ir::{Block, BlockData, Body, Comparison, Entrance, Inst, Loop, Loops, TerminatorKind};
use crate::pass::Context;

/// The largest loop that is copied, and how many instructions one run may add to a function.
const MAX_SIZE: usize = 60;
const MAX_GROWTH: usize = 400;

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let loops = body.loops();
    if loops.is_empty() {
        return;
    }
    let (writes, mut room) = (LoopWrites::of(body), MAX_GROWTH);
    let mut plan = |id| {
        let blocks = loops.blocks(id).iter().map(|&block| &body[block]);
        let size: usize = blocks.clone().map(BlockData::weight).sum();
        // Beside a call, one test costs nothing.
        let pays = size <= MAX_SIZE && !blocks.flat_map(|data| &data.insts).any(Inst::is_call);
        let test = pays.then(|| invariant_test(body, &loops, &writes, id)).flatten()?;
        room = room.checked_sub(size)?;
        Some((id, test))
    };
    let plans: Vec<_> = loops.leaves().filter_map(&mut plan).collect();
    if plans.is_empty() {
        return;
    }
    let is_crossing = Universe::Crossing.members(body);
    body.build_before_loops(&plans, |body, Entrance { id, preheader, header }, &(block, test)| {
        cx.rewrote(body[block].terminator.stmt, "made this test once, before the loop");
        let copies = body.duplicate_all(loops.blocks(id), &is_crossing);
        for &block in loops.blocks(id) {
            decide(body, copies[&block], test, true);
            decide(body, block, test, false);
        }
        body.set_terminator(preheader, TerminatorKind::Branch(test, copies[&header], header));
    });
}

/// The first test in a loop whose operands do not change there.
fn invariant_test(
    body: &Body,
    loops: &Loops,
    writes: &LoopWrites,
    id: Loop,
) -> Option<(Block, Comparison)> {
    loops.blocks(id).iter().find_map(|&block| match body[block].terminator.kind {
        TerminatorKind::Branch(test @ Comparison { lhs, rhs, .. }, ..) => {
            let is_invariant = writes.is_invariant(lhs, id) && writes.is_invariant(rhs, id);
            (is_invariant && lhs.as_var().or(rhs.as_var()).is_some()).then_some((block, test))
        }
        _ => None,
    })
}

fn decide(body: &mut Body, block: Block, known: Comparison, holds: bool) {
    if let TerminatorKind::Branch(test, then, otherwise) = body[block].terminator.kind
        && (test == known || test.negated() == Some(known))
    {
        let target = if (test == known) == holds { then } else { otherwise };
        body.set_terminator(block, TerminatorKind::Jump(target));
    }
}
