//! Records each function's mod/ref summary where the other passes look for it.
//!
//! ```text
//! function @square(x) { return x * x }    =>    pure function @square(x) { return x * x }
//! ```
//!
//! `cse` and `licm` can then reuse calls, and loads across calls and through pointers, and a global
//! that nothing writes becomes a constant. The records stay true through later passes because they
//! describe what the program does, which every pass preserves, and not how it is spelled.

use crate::analysis::{CallGraph, Summaries};
use crate::collections::IdSet;
use crate::ir::{BlockData, Body, Declarations, Effects, Program, TerminatorKind};
use crate::pass::Rewrites;

pub(super) fn run(program: &mut Program, rewrites: &mut Rewrites) {
    find_dead_ends(program, rewrites);
    let summaries = Summaries::of(program);
    for (id, decl) in &mut program.decls.functions {
        let (summary, body) = (&summaries[id], &program.bodies[id]);
        let effects = summary.effects();
        if let Some(body) = body.as_ref().filter(|_| effects != Effects::Any)
            && std::mem::replace(&mut decl.effects, effects) != effects
        {
            let stmt = body.first_stmt();
            rewrites.rewrote(stmt, format_args!("found that `{}` writes no memory", decl.name));
        }
        if decl.writes.replace(summary.writes.clone()).as_ref() != Some(&summary.writes) {
            rewrites.mark_learned();
        }
    }
    for (id, global) in &mut program.decls.globals {
        if !global.constant && !summaries.may_be_written(id) {
            global.constant = true;
            rewrites.mark_changed();
        }
        let may_escape = summaries.may_escape(id);
        if std::mem::replace(&mut global.may_escape, may_escape) != may_escape {
            rewrites.mark_learned();
        }
    }
}

/// Marks the functions that only trap, exit or run for ever, like a `die` around `exit`.
fn find_dead_ends(program: &mut Program, rewrites: &mut Rewrites) {
    for &function in CallGraph::of(program).bottom_up().iter().flatten() {
        if program.bodies[function].as_ref().is_some_and(|body| !may_return(body, &program.decls))
            && !std::mem::replace(&mut program.decls.functions[function].never_returns, true)
        {
            rewrites.mark_learned();
        }
    }
}

fn may_return(body: &Body, decls: &Declarations) -> bool {
    let (mut pending, mut seen) = (vec![body.entry()], IdSet::default());
    while let Some(block) = pending.pop() {
        let BlockData { insts, terminator } = &body[block];
        if seen.insert(block) && !insts.iter().any(|inst| decls.is_final(inst)) {
            if matches!(terminator.kind, TerminatorKind::Return(_)) {
                return true;
            }
            pending.extend(terminator.kind.targets());
        }
    }
    false
}
