//! Dead assignment elimination.
//!
//! ```text
//! b1: n = n + 1              b1:
//!     q = a / b         =>       q = a / b
//!     x = @f()                   @f()
//!     if c goto b1               if c goto b1
//! ```
//!
//! An assignment goes if its variable is not *strongly* live after it, so `n`, which only feeds
//! itself, goes too. Sound because no effect and no branch depends on such a value. A division that
//! may trap is an effect; a load is not, since an invalid access is outside the contract.

use crate::analysis::{LiveVariables, Universe, solve};
use crate::ir::{Body, Edits};
use crate::pass::Context;

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let solution = solve(LiveVariables::strong(body, cx.decls, Universe::Crossing), body);
    let mut edits = Edits::default();
    solution.rewrite(body, |body, at, live| {
        let Some(inst) = body.inst(at) else { return };
        let (dest, stmt) = (inst.def(), inst.stmt);
        if dest.is_some_and(|dest| solution.analysis.is_live(live, dest)) {
            return;
        }
        if !cx.decls.has_effect(inst) {
            edits.remove(at);
            match dest.map(|dest| &body.locals.vars[dest]) {
                Some(var) => cx.rewrote(stmt, format_args!("removed a dead assignment to `{var}`")),
                None => cx.rewrote(stmt, "removed a call that has no effect"),
            }
        } else if let Some(call) = body.insts_mut(at.block)[at.index].as_call_mut()
            && call.dest.take().is_some()
        {
            cx.rewrote(stmt, "dropped the unused result of a call");
        }
    });
    edits.apply(body);
    if body.remove_unused_locals() {
        cx.rewrites.mark_changed();
    }
}
