//! Hoisting of very busy expressions, which makes code smaller.
//!
//! ```text
//! if c { x = a * b } else { y = a * b }    =>    t = a * b; if c { x = t } else { y = t }
//! ```
//!
//! An expression that every path from a branch computes is computed before it, and `cse` removes
//! the later computations. Sound because only plain arithmetic moves, and into a fresh variable.

use super::cse;
use crate::analysis::{Facts, VeryBusy, solve};
use crate::ir::{Body, Edits, Location};
use crate::pass::Context;

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let (cfg, facts) = (body.cfg(), Facts::for_reuse(body, cx.decls));
    let very_busy = solve(VeryBusy(&facts), body);
    let mut edits = Edits::default();
    for &branch in cfg.reverse_postorder() {
        let (arms @ &[block, _, ..], Some(busy)) = (cfg.successors(branch), very_busy.exit(branch))
        else {
            continue;
        };
        if arms.iter().any(|&arm| cfg.predecessors(arm).len() > 1) {
            continue;
        }
        let mut busy = busy.clone();
        for at in (0..body[block].insts.len()).map(|index| Location { block, index }) {
            if facts.computed_at(at).is_some_and(|id| busy.remove(id))
                && body[block].insts[at.index].is_arithmetic()
            {
                edits.compute_again(body, at, body.end_of(branch));
                cx.rewrote(body.stmt(at), "computed before the branch what all its arms need");
            }
        }
    }
    edits.apply(body);
    if cx.rewrites.changed() {
        cse::run(body, cx);
    }
}
