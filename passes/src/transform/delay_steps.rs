//! Moves each `v = v + c` down to the next mention of `v`, or to the end of its block.
//!
//! ```text
//! t = p; p = p + 1; store [t], x    =>    t = p; store [t], x; p = p + 1
//! ```
//!
//! The copy that `*p++` needs can then be propagated away, and a loop's steps end up beside its
//! test, where the engine fuses them. Sound because a step passes only instructions that neither
//! read nor write its variable, and nothing else can observe a variable.

use smallvec::SmallVec;

use crate::ir::{Body, Inst};
use crate::pass::Context;

const MAX_WAITING: usize = 8;

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    for block in body.blocks().keys() {
        if !body[block].insts.iter().rev().skip(1).any(|inst| inst.as_step().is_some()) {
            continue;
        }
        let mut tested = SmallVec::<[_; 2]>::new();
        body[block].terminator.for_each_use(|var| tested.push(Some(var)));
        let insts = body.insts_mut(block);
        let mut waiting = Vec::new();
        let mut placed = Vec::with_capacity(insts.len());
        for (index, inst) in insts.drain(..).enumerate() {
            placed.extend(waiting.extract_if(.., |(_, step)| mentions(&inst, step)));
            if inst.as_step().is_some() && waiting.len() < MAX_WAITING {
                waiting.push((index, inst));
            } else {
                placed.push((index, inst));
            }
        }
        waiting.sort_by_key(|(_, step)| tested.contains(&step.def()));
        placed.extend(waiting);
        for (position, (index, inst)) in placed.into_iter().enumerate() {
            if position > index {
                cx.rewrote(inst.stmt, "delayed the step until its value is needed");
            }
            insts.push(inst);
        }
    }
}

fn mentions(inst: &Inst, step: &Inst) -> bool {
    let mut found = inst.def() == step.def();
    inst.for_each_use(|var| found |= Some(var) == step.def());
    found
}
