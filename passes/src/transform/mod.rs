//! The built-in passes: one file and one row each.

mod coalesce;
mod const_fold;
mod const_prop;
mod copy_prop;
mod cse;
mod dead_assign;
mod delay_steps;
mod hoist;
mod if_convert;
mod layout;
mod licm;
mod pre;
mod reassociate;
mod rotate;
mod simplify_cfg;
mod sink_address;
mod split_webs;
mod strength_reduce;
#[cfg(test)]
mod tests;
mod unroll;
mod unroll_constant;
mod widen;

use std::sync::LazyLock;

use crate::pass::Pass;

#[rustfmt::skip]
static PASSES: LazyLock<Vec<Pass>> = LazyLock::new(|| vec![
    Pass::function("const-fold", "folds constants and algebraic identities", const_fold::run),
    Pass::function("const-prop", "propagates constants, through the branches they decide", const_prop::run),
    Pass::function("cse", "reuses the values of common subexpressions and loads", cse::run),
    Pass::function("copy-prop", "reads the source of a copy instead of the copy", copy_prop::run),
    Pass::function("dead-assign", "removes assignments whose values are never needed", dead_assign::run),
    Pass::function("strength-reduce", "turns products of induction variables into sums", strength_reduce::run),
    Pass::function("simplify-cfg", "removes unreachable blocks, merges blocks, threads jumps", simplify_cfg::run),
    Pass::function("split-webs", "gives each independent use of a variable its own", split_webs::run),
    Pass::function("licm", "computes loop invariants before the loop", licm::run),
    Pass::function("pre", "removes partial redundancies", pre::run),
    Pass::function("hoist", "computes very busy expressions before the branch", hoist::run),
    Pass::function("reassociate", "gathers the invariant terms of integer and address sums", reassociate::run),
    Pass::function("widen", "does index arithmetic in loops at 64 bits", widen::run),
    Pass::function("rotate", "moves loop tests to the bottom", rotate::run),
    Pass::function("unroll-constant", "unrolls short loops with constant trip counts completely", unroll_constant::run),
    Pass::function("unroll", "runs small counted loops four iterations at a time", unroll::run),
    Pass::function("if-convert", "turns branches that only choose a value into selects", if_convert::run),
    Pass::function("delay-steps", "moves increments down to where their values are needed", delay_steps::run),
    Pass::function("sink-address", "recomputes addresses where an addressing mode does it for free", sink_address::run),
    Pass::function("coalesce", "merges the variables of copies", coalesce::run),
    Pass::function("layout", "orders blocks so that frequent edges fall through", layout::run),
]);

/// Every built-in pass.
pub fn builtin_passes() -> Vec<Pass> {
    PASSES.clone()
}

/// `strength-reduce` under the same name, limited to where it saves dispatches.
pub(crate) fn thrifty_strength_reduce() -> Pass {
    Pass::function(
        "strength-reduce",
        "reduces products where that pays",
        strength_reduce::run_where_it_pays,
    )
}
