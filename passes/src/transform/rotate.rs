//! Turns a loop that tests at the top into one that tests at the bottom, behind a copy of the test.
//! That saves a jump each time round, and gives invariants a place that the body surely follows.
//!
//! ```text
//! L: if i >= n goto E; body; goto L    =>    if i >= n goto E; L: body; if i < n goto L
//! ```
//!
//! Sound because the entry runs a copy of the very block that it used to jump to.

use std::cmp::{Ordering, Reverse};

use cranelift_entity::EntityRef;

use crate::analysis::Universe;
use crate::ir::{Body, Loop, Loops, TerminatorKind};
use crate::pass::Context;

const MAX_COPIED_INSTS: usize = 12;

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let loops = body.loops();
    let wanted: Vec<_> = loops.ids().filter(|&id| tests_only_at_top(body, &loops, id)).collect();
    if wanted.is_empty() {
        return;
    }
    let is_crossing = Universe::Crossing.members(body);
    let preheaders = body.ensure_preheaders(&wanted);
    // Each block goes just before an anchor, in its place, or just after it.
    let mut places: Vec<_> =
        body.blocks().keys().map(|block| (block, Ordering::Equal, block)).collect();
    for (id, preheader) in wanted.into_iter().zip(preheaders) {
        let header = loops[id].header;
        let guard = body.duplicate(header, &is_crossing);
        cx.rewrote(guard.terminator.stmt, "moved the loop's test to its bottom");
        body.insts_mut(preheader).extend(guard.insts);
        *body.terminator_mut(preheader) = guard.terminator;
        if preheader > header {
            places[preheader.index()] = (header, Ordering::Less, preheader);
        }
        let last = loops.blocks(id).iter().copied().max().unwrap_or(header);
        places[header.index()] = (last, Ordering::Greater, header);
    }
    places.sort_by_key(|&(anchor, side, block)| (anchor, side, Reverse(block)));
    body.reorder_blocks(&places.iter().map(|place| place.2).collect::<Vec<_>>());
}

fn tests_only_at_top(body: &Body, loops: &Loops, id: Loop) -> bool {
    let can_leave = |block| match body[block].terminator.kind {
        TerminatorKind::Branch(_, then, otherwise) => {
            !loops.contains(id, then) || !loops.contains(id, otherwise)
        }
        _ => false,
    };
    let header = loops[id].header;
    body[header].insts.len() <= MAX_COPIED_INSTS
        && can_leave(header)
        && !loops[id].latches.iter().any(|&latch| can_leave(latch))
}
