//! The built-in passes: one file and one row each.

mod const_fold;
mod const_prop;
mod copy_prop;
mod cse;
mod dead_assign;
mod simplify_cfg;
mod strength_reduce;
#[cfg(test)]
mod tests;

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
