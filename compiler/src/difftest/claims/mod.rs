//! Holds a run against what the analyses [claim](weir_passes::analysis::claims).
//!
//! Passes see the IR that earlier passes have left, so each *stage* of a pipeline is a program with
//! claims of its own. `instrument` puts probes in it, and `watch` follows its run on the reference
//! engine, with a map of the run's `objects` and a log of the accesses that `overlap`. The
//! `judge` holds what happens against the claims.

mod described;
mod instrument;
mod judge;
mod objects;
mod overlap;
mod watch;

use std::collections::BTreeMap;

use weir_passes::analysis::claims::{Claimant, Claims};
use weir_passes::ir::Program;
use weir_passes::pass::Pass;

use super::build::{self, contained};
use super::plan::Variant;
use super::probe::{self, body_of, number_instructions};
use super::random::Random;
use super::summary::Culprit;
use super::trial::{Agreement, Disagreement, Trial};
use instrument::Instrumented;
use judge::{Judge, Refutation};
use watch::Watcher;

/// By analysis: how many of its claims a run has put to the test.
pub(super) type Tested = BTreeMap<&'static str, usize>;

/// A program on its way through a pipeline.
pub(super) struct Stage {
    /// The pass that it has just been through.
    pub after: Option<String>,
    program: Program,
}

/// Where a false claim was found, and so where to look for it in a smaller program.
#[derive(Clone, Debug)]
pub(super) struct Scene {
    pub variant: Variant,
    pub after: Option<String>,
    pub claimants: Vec<Claimant>,
}

impl Scene {
    pub(super) fn judge(&self, trial: &Trial<'_>) -> Agreement {
        let mut stages = Vec::from_iter(self.after.is_none().then(|| Stage::first(trial)));
        if let Some(wanted) = &self.after {
            for_each_stage(trial, &self.variant, |pass, _, program| {
                stages.extend((pass.name() == wanted).then(|| Stage::after(pass, program)));
            });
        }
        stages.iter().try_for_each(|it| it.check(trial, &self.claimants, &mut Tested::new()))
    }
}

/// At most `limit` of the different programs that a pipeline goes through, chosen at random.
pub(super) fn stages(trial: &Trial<'_>, variant: &Variant, limit: usize, seed: u64) -> Vec<Stage> {
    let (mut random, mut chosen, mut count) = (Random::new(seed), Vec::new(), 0);
    for_each_stage(trial, variant, |pass, has_changed, program| {
        if has_changed {
            count += 1;
            if count > limit && random.below(count) < limit {
                chosen.remove(random.below(limit));
            }
            if chosen.len() < limit {
                chosen.push(Stage::after(pass, program));
            }
        }
    });
    chosen
}

/// A pipeline that breaks down is reported by the run that is compared.
fn for_each_stage(
    trial: &Trial<'_>,
    variant: &Variant,
    mut visit: impl FnMut(&Pass, bool, &Program),
) {
    let mut program = trial.program.clone();
    _ = variant.pipeline.for_each_stage(&mut |pass| {
        let has_changed = build::has_fired(&build::apply(pass, &mut program, false)?);
        visit(pass, has_changed, &program);
        Ok::<_, String>(has_changed)
    });
}

impl Stage {
    pub(super) fn first(trial: &Trial<'_>) -> Self {
        Self { after: None, program: trial.program.clone() }
    }

    fn after(pass: &Pass, program: &Program) -> Self {
        Self { after: Some(pass.name().into()), program: program.clone() }
    }

    /// Runs the program until it refutes a claim.
    pub(super) fn check(
        &self,
        trial: &Trial<'_>,
        claimants: &[Claimant],
        tested: &mut Tested,
    ) -> Agreement {
        let mut program = self.program.clone();
        let places = number_instructions(&mut program);
        let claims =
            contained(|| Claims::of(&program, claimants)).map_err(Disagreement::breakdown)?;
        let instrumented = contained(|| Instrumented::new(&program, &claims)).flatten();
        let instrumented = instrumented.map_err(Disagreement::breakdown)?;
        let mut watcher = Watcher::new(Judge::new(&program, &claims), &places, &instrumented);
        let builder =
            trial.patient().host_function(probe::NAME, probe::signature(), |_, _| Ok(None));
        let run = trial.watch(&instrumented.module, builder, Some(&mut watcher));
        let limit = run.map_err(Disagreement::breakdown)?.limit();
        let judge = watcher.finish(limit.is_none());
        judge.count(tested);
        match (judge.refutation, limit) {
            (Some(Refutation { claim, place: (function, at), what }), _) => {
                let decls = &program.decls;
                let statement = &decls.statements[body_of(&program, function).stmt(at)];
                let culprit = Culprit::Analysis {
                    analysis: claims[claim].analysis.into(),
                    function: decls.functions[function].name.to_string(),
                    file: decls.files[statement.file].to_string(),
                    line: statement.line,
                    after: self.after.clone(),
                };
                Err(Disagreement::false_claim(culprit, what))
            }
            (None, Some(limit)) => {
                Err(Disagreement::Inconclusive(format!("{limit} while claims were checked")))
            }
            (None, None) => Ok(()),
        }
    }
}
