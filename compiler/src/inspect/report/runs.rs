//! Runs the stages of a program, and counts how often each instruction executes.

use std::collections::BTreeMap;
use std::sync::Arc;

use cranelift_entity::EntityRef;
use weir_passes::ir::Declarations;
use weir_vm::bytecode::Module;
use weir_vm::{Builder, Outcome, TrapKind};

use super::data;
use super::history::Stage;
use crate::inspect::counts::Counts;

/// All runs together execute about this many instructions at most. A long program is run at only
/// some of its stages, and at least at the first and the last.
const BUDGET: u64 = 2_000_000_000;

/// What an application of a pass did to the number of instructions that the program executes.
enum Effect {
    /// A pass over the whole program made it this.
    Total(u64),
    /// A pass over one function changes only what that function executes.
    Added(i64),
}

pub(super) struct Runner<'a> {
    builder: &'a dyn Fn() -> Builder,
    stages: usize,
    next: usize,
    /// The run of the first stage: how it ended, and what it executed for each statement.
    first: Option<(Outcome, Vec<u64>)>,
    /// Every `stride`th stage is run.
    stride: usize,
    /// What each function executed in the latest run.
    latest: Vec<u64>,
    /// By the number of an application, what it did to the count of the whole program.
    effects: BTreeMap<usize, Effect>,
}

impl<'a> Runner<'a> {
    pub(super) fn new(builder: &'a dyn Fn() -> Builder, stages: usize) -> Self {
        let (latest, effects) = Default::default();
        Self { builder, stages, next: 0, first: None, stride: 1, latest, effects }
    }

    /// Takes each stage in turn, and runs it unless it is to be skipped.
    pub(super) fn count(
        &mut self,
        module: &Arc<Module>,
        stage: &Stage,
    ) -> Result<Option<Counts>, weir_vm::Error> {
        let is_due = self.next.is_multiple_of(self.stride) || self.next + 1 == self.stages;
        self.next += 1;
        if !is_due || self.was_cut_short() {
            return Ok(None);
        }
        let (outcome, counts) = Counts::of_run((self.builder)(), module.clone())?;
        let total = self.note_effects(stage, &counts);
        if self.first.is_none() {
            self.stride = total.saturating_mul(self.stages as u64).div_ceil(BUDGET).max(1) as usize;
            self.first = Some((outcome, by_statement(module, &counts)));
        }
        Ok(Some(counts))
    }

    /// Gives the run's total.
    fn note_effects(&mut self, stage: &Stage, counts: &Counts) -> u64 {
        let now: Vec<u64> = counts.0.iter().map(|it| it.iter().sum()).collect();
        let total = now.iter().sum();
        self.effects.extend(stage.start.map(|number| (number, Effect::Total(total))));
        for (function, _, number) in stage.bodies.iter().filter(|_| self.stride == 1) {
            let added = now[function.index()] as i64 - self.latest[function.index()] as i64;
            self.effects.insert(*number, Effect::Added(added));
        }
        self.latest = now;
        total
    }

    /// Whether a limit ended the first run. Other stages would get further, and not compare.
    fn was_cut_short(&self) -> bool {
        matches!(&self.first, Some((Outcome::Trapped(trap), _))
            if matches!(trap.kind(), TrapKind::OutOfFuel | TrapKind::Timeout))
    }

    pub(super) fn warning(&self) -> Option<String> {
        match self.first.as_ref()?.0 {
            _ if self.was_cut_short() => {
                Some("the program reached a limit, so it was run only before the passes".into())
            }
            Outcome::Trapped(ref trap) => Some(format!("the program trapped: {}", trap.message())),
            _ if self.stride > 1 && self.stages > 2 => {
                Some("the program runs long, so it was run after only some of the passes".into())
            }
            _ => None,
        }
    }

    pub(super) fn finish(self, decls: &Declarations) -> data::Run {
        let after = (!self.was_cut_short()).then(|| self.latest.iter().sum());
        let (outcome, mut heat) = self.first.expect("the first stage is always run");
        heat.resize(decls.statements.len(), 0);
        let trap =
            if let Outcome::Trapped(it) = outcome { Some(it.message().to_string()) } else { None };
        let totals = self.effects.into_iter().scan(0u64, |total, (number, effect)| {
            *total = match effect {
                Effect::Total(new) => new,
                Effect::Added(more) => total.saturating_add_signed(more),
            };
            Some((number, *total))
        });
        data::Run { trap, totals: totals.collect(), after, heat }
    }
}

fn by_statement(module: &Module, counts: &Counts) -> Vec<u64> {
    let mut totals = vec![0; module.locations.len()];
    for (function, counts) in module.functions.iter().zip(&counts.0) {
        for (pc, count) in (0..).zip(counts) {
            if let Some(location) = function.code.as_ref().and_then(|code| code.location_at(pc)) {
                totals[location as usize] += count;
            }
        }
    }
    totals
}
