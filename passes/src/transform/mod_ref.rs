//! Records each function's mod/ref summary where the other passes look for it.
//!
//! ```text
//! function @square(x) { return x * x }    =>    pure function @square(x) { return x * x }
//! ```
//!
//! `cse` and `licm` can then reuse calls, and loads across calls and through pointers, and a global
//! that nothing writes becomes a constant. The records stay true through later passes because they
//! describe what the program does, which every pass preserves, and not how it is spelled.

use crate::analysis::Summaries;
use crate::ir::{Effects, Program};
use crate::pass::Rewrites;

pub(super) fn run(program: &mut Program, rewrites: &mut Rewrites) {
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
