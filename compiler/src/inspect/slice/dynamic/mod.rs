//! Slices of one run, on the reference engine.
//!
//! [`traced`] emits bytecode that maps back to the IR, and [`script`] works out what each of its
//! instructions means for slices. The [`tracker`] follows that as the program runs, and keeps a
//! [set of statements](sets) for each variable and for each [byte of memory](shadow).

mod script;
mod sets;
mod shadow;
mod traced;
mod tracker;

use std::num::NonZeroU64;

use cranelift_entity::EntityRef;
use weir_passes::analysis::dependence::{Flows, Target, Variable};
use weir_passes::collections::IdSet;
use weir_passes::ir::{FuncId, Stmt};
use weir_vm::{Builder, Outcome};

use self::script::Script;
use self::traced::{Origin, Traced};
use self::tracker::{Tracker, Watch};
use super::source::Source;
use crate::inspect::counts::Counts;

/// How a run ended, and the statements that it executed.
pub(super) struct Run {
    pub outcome: Outcome,
    pub executed: IdSet<Stmt>,
}

/// Runs the program, to see which statements run.
pub(super) fn execute(source: &Source, builder: Builder) -> Result<Run, weir_vm::Error> {
    let Traced { module, origins } = Traced::new(source, &[]);
    let (outcome, Counts(counts)) = Counts::of_run(builder, module.into())?;
    let mut executed = IdSet::default();
    for (index, (origins, counts)) in origins.iter().zip(counts).enumerate() {
        for (origin, count) in origins.iter().zip(counts) {
            if count > 0
                && let Some(Origin::Code(at)) = *origin
                && let Some(stmt) = source.owner(FuncId::new(index), at)
            {
                executed.insert(stmt);
            }
        }
    }
    Ok(Run { outcome, executed })
}

/// Runs the program. Gives the slice of the wanted execution of the target, and how often that ran.
pub(super) fn slice(
    source: &Source,
    target: &Target,
    occurrence: Option<NonZeroU64>,
    builder: Builder,
) -> Result<(Run, IdSet<Stmt>, u64), weir_vm::Error> {
    let program = &source.subject.program;
    let Traced { module, origins } = Traced::new(source, &target.probes);
    let mut scripts: Vec<_> = origins.iter().map(|_| Script::default()).collect();
    for flow @ (function, _) in source.analyze(&[], false, Flows::new).iter() {
        let index = function.index();
        scripts[index] = Script::new(source, flow, &origins[index], &target.statements);
    }
    let watches = target.statements.iter().map(|&stmt| watch(target, stmt)).collect();
    let mut tracker = Tracker::new(&scripts, &program.decls, occurrence, watches);
    let outcome = builder.instantiate(module)?.trace(&mut tracker)?;

    let Tracker { sets, watches, .. } = tracker;
    let mut slice = IdSet::default();
    watches.iter().for_each(|watch| _ = slice.union_with(&sets.members(watch.slice)));
    let count = watches.iter().map(|watch| watch.count).max().unwrap_or(0);
    Ok((Run { outcome, executed: sets.all_members() }, slice, count))
}

fn watch(target: &Target, stmt: Stmt) -> Watch {
    let mut watch = Watch::default();
    watch.is_probed = !target.probes.is_empty();
    for variable in target.probes.iter().filter(|it| it.stmt == stmt).flat_map(|it| &it.variables) {
        if let Variable::Scalar(var) = *variable {
            watch.vars.push(var);
        }
    }
    watch
}
