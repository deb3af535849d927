//! The built-in passes: one file and one row each.

mod closed_form;
mod coalesce;
mod const_fold;
mod const_prop;
mod copy_forward;
mod copy_prop;
mod cse;
mod dead_assign;
mod dead_functions;
mod dead_store;
mod delay_steps;
mod form_switch;
mod hoist;
mod if_convert;
mod inline;
mod layout;
mod licm;
mod load_forward;
mod loop_idiom;
mod mod_ref;
mod pre;
mod promote;
mod range_fold;
mod reassociate;
mod rotate;
mod simplify_cfg;
mod sink_address;
mod specialize;
mod split_webs;
mod sroa;
mod strength_reduce;
mod switch_table;
mod tail_recursion;
#[cfg(test)]
mod tests;
mod thread_states;
mod unroll;
mod unroll_constant;
mod unswitch;
mod widen;

use std::sync::LazyLock;

use crate::ir::{Body, Program};
use crate::pass::{Context, Pass, Rewrites};

#[rustfmt::skip]
static PASSES: LazyLock<Vec<Pass>> = LazyLock::new(|| vec![
    function("const-fold", const_fold::run, "folds constants and algebraic identities"),
    function("const-prop", const_prop::run, "propagates constants and the branches they decide"),
    function("cse", cse::run, "reuses the values of common subexpressions and loads"),
    function("copy-prop", copy_prop::run, "reads the source of a copy instead of the copy"),
    function("dead-assign", dead_assign::run, "removes assignments that are never needed"),
    function("strength-reduce", strength_reduce::run, "turns products of loop counters into sums"),
    function("simplify-cfg", simplify_cfg::run, "removes and merges blocks, and threads jumps"),
    program("inline", inline::run, "replaces calls by the bodies of small callees"),
    program("specialize", specialize::run, "builds constant arguments into a callee or its copy"),
    program("mod-ref", mod_ref::run, "finds what each function writes, and which are pure"),
    program("dead-functions", dead_functions::run, "removes unused functions and globals"),
    function("tail-recursion", tail_recursion::run, "turns a last call to itself into a loop"),
    function("sroa", sroa::run, "keeps the fields of local objects in variables"),
    function("load-forward", load_forward::run, "replaces a load by the value that was stored"),
    function("copy-forward", copy_forward::run, "reads the source of a copy or a fill instead"),
    function("dead-store", dead_store::run, "removes stores that nothing reads"),
    function("split-webs", split_webs::run, "gives each independent use of a variable its own"),
    function("range-fold", range_fold::run, "removes the tests and masks that ranges decide"),
    function("form-switch", form_switch::run, "turns a chain of tests into a switch"),
    program("switch-table", switch_table::run, "turns a switch that picks constants into a table"),
    function("thread-states", thread_states::run, "jumps straight to the case of a known state"),
    function("licm", licm::run, "computes loop invariants before the loop"),
    function("pre", pre::run, "removes partial redundancies"),
    function("hoist", hoist::run, "computes very busy expressions before the branch"),
    function("reassociate", reassociate::run, "gathers the loop-invariant terms of sums"),
    function("widen", widen::run, "does index arithmetic in loops at 64 bits"),
    function("rotate", rotate::run, "moves loop tests to the bottom"),
    function("unswitch", unswitch::run, "moves a test that never changes out of its loop"),
    function("promote", promote::run, "keeps a global or a member in a variable during a loop"),
    function("closed-form", closed_form::run, "replaces a loop that only counts by its result"),
    function("loop-idiom", loop_idiom::run, "makes a loop that fills or copies memory one call"),
    function("unroll-constant", unroll_constant::run, "unrolls loops of a few known trips fully"),
    function("unroll", unroll::run, "runs small counted loops four iterations at a time"),
    function("if-convert", if_convert::run, "turns branches that choose a value into selects"),
    function("delay-steps", delay_steps::run, "moves increments down to where they are needed"),
    function("sink-address", sink_address::run, "recomputes addresses where that costs nothing"),
    function("coalesce", coalesce::run, "merges the variables of copies"),
    function("layout", layout::run, "orders blocks so that frequent edges fall through"),
]);

/// Every built-in pass.
pub fn builtin_passes() -> Vec<Pass> {
    PASSES.clone()
}

/// `strength-reduce` under the same name, limited to where it saves dispatches.
pub(crate) fn thrifty_strength_reduce() -> Pass {
    function("strength-reduce", strength_reduce::run_where_it_pays, "reduces where that pays")
}

fn function(name: &'static str, run: fn(&mut Body, &mut Context<'_>), does: &'static str) -> Pass {
    Pass::function(name, does, run)
}

fn program(name: &'static str, run: fn(&mut Program, &mut Rewrites), does: &'static str) -> Pass {
    Pass::program(name, does, run)
}
