//! The built-in passes: one file and one row each.

mod coalesce;
mod const_fold;
mod const_prop;
mod copy_prop;
mod cse;
mod dead_assign;
mod dead_functions;
mod dead_store;
mod delay_steps;
mod hoist;
mod if_convert;
mod inline;
mod layout;
mod licm;
mod load_forward;
mod loop_idiom;
mod mod_ref;
mod pre;
mod reassociate;
mod rotate;
mod simplify_cfg;
mod sink_address;
mod specialize;
mod split_webs;
mod sroa;
mod strength_reduce;
mod tail_recursion;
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
    Pass::program("inline", "replaces calls by the bodies of small callees", inline::run),
    Pass::program("specialize", "builds constant arguments into the callee, or a copy of it", specialize::run),
    Pass::program("mod-ref", "finds what each function reads and writes, and which are pure", mod_ref::run),
    Pass::program("dead-functions", "removes the functions and globals that nothing uses", dead_functions::run),
    Pass::function("tail-recursion", "turns a function's last call to itself into a loop", tail_recursion::run),
    Pass::function("sroa", "keeps the fields of local objects in variables", sroa::run),
    Pass::function("load-forward", "replaces a load by the value that was stored", load_forward::run),
    Pass::function("dead-store", "removes stores that nothing reads", dead_store::run),
    Pass::function("split-webs", "gives each independent use of a variable its own", split_webs::run),
    Pass::function("licm", "computes loop invariants before the loop", licm::run),
    Pass::function("pre", "removes partial redundancies", pre::run),
    Pass::function("hoist", "computes very busy expressions before the branch", hoist::run),
    Pass::function("reassociate", "gathers the invariant terms of integer and address sums", reassociate::run),
    Pass::function("widen", "does index arithmetic in loops at 64 bits", widen::run),
    Pass::function("rotate", "moves loop tests to the bottom", rotate::run),
    Pass::function("loop-idiom", "replaces a loop that fills or copies memory by one call", loop_idiom::run),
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
