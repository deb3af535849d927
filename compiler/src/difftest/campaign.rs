//! Tests many programs on all cores, and then shrinks some of those that were miscompiled.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Instant;

use rayon::prelude::*;
use weir_passes::ir::Program;
use weir_passes::pipeline::{Level, Pipeline, Report};
use weir_vm::bytecode::Module;

use super::claims::{self, Scene, Stage, Tested};
use super::engines::Match;
use super::native::Native;
use super::plan::{Plan, Variant};
use super::reach::Reach;
use super::settings::Settings;
use super::shrink::{Evidence, shrink};
use super::subject::{Case, Subject};
use super::summary::{Finding, Miscompile, Summary, Verdict};
use super::trial::{Agreement, Contender, Disagreement, Symptom, Trial};
use super::{bisect, build};
use crate::driver::on_all_cores;

/// Tests the subjects with indices below `count`, and tells `progress` the name of each.
pub(super) fn run(
    settings: &Settings,
    count: usize,
    subject: impl Fn(usize, &Plan) -> Subject + Sync,
    progress: impl Fn(&str) + Sync,
) -> Summary {
    let (start, plan) = (Instant::now(), Plan::new(&settings.chosen));
    let empty =
        || Tally { summary: Summary::empty(&plan, &settings.claimants), evidence: Vec::new() };
    let examine = |index| {
        let subject = subject(index, &plan);
        let (seen, applied, doubt) = Default::default();
        let mut exam = Exam { settings, plan: &plan, tally: empty(), seen, applied, doubt };
        let program = subject.path().to_string_lossy().into_owned();
        let verdict = match subject.load(settings.stdin.as_ref()) {
            Ok(case) => exam.verdict(&case, settings.seed_of(index)),
            Err(error) => Some(Verdict::Rejected { reason: error.to_string() }),
        };
        // Rules can describe invalid programs, and such a one says nothing against them.
        let verdict = verdict.map(|verdict| match (verdict, &subject) {
            (Verdict::Faulty { fault, .. }, Subject::Aimed(_)) => Verdict::Inconclusive {
                reason: format!("it is outside the contract: {}", fault.trim_end()),
            },
            (verdict, _) => verdict,
        });
        progress(&program);
        exam.tally.summary.count(verdict.map(|verdict| Finding { program, verdict }));
        exam.tally
    };
    on_all_cores(|| {
        // Programs differ so much in cost that each is a job of its own.
        let exams = (0..count).into_par_iter().with_max_len(1).map(examine);
        let mut tally = exams.reduce(empty, Tally::merged);
        tally.summary.set_time(start.elapsed());
        tally.shrink_some(settings);
        tally.summary
    })
}

/// The results of some programs.
struct Tally {
    summary: Summary,
    /// For each miscompile in the summary, in order.
    evidence: Vec<Evidence>,
}

impl Tally {
    fn merged(mut self, later: Self) -> Self {
        self.evidence.extend(later.evidence);
        Self { summary: self.summary.merged(later.summary), evidence: self.evidence }
    }

    /// Shrinks the first few programs of each culprit.
    fn shrink_some(&mut self, settings: &Settings) {
        let (mut counts, mut chosen) = (HashMap::new(), Vec::new());
        for ((_, miscompile), evidence) in self.summary.miscompiles_mut().zip(&self.evidence) {
            let count = counts.entry(&evidence.culprit).or_insert(0);
            *count += 1;
            if *count <= settings.shrinks {
                chosen.push((miscompile, evidence));
            }
        }
        let jobs = chosen.into_par_iter().with_max_len(1);
        jobs.for_each(|(miscompile, evidence)| miscompile.shrunk = shrink(settings, evidence));
    }
}

/// The test of one program.
struct Exam<'a> {
    settings: &'a Settings,
    plan: &'a Plan,
    tally: Tally,
    /// The modules that have been run.
    seen: Vec<Arc<Module>>,
    /// The pipelines that have been applied, and what they did.
    applied: Vec<(Pipeline, Report)>,
    /// The first run that proved nothing.
    doubt: Option<Verdict>,
}

impl Exam<'_> {
    /// `None` if every run agrees.
    fn verdict(&mut self, case: &Case, seed: u64) -> Option<Verdict> {
        let trial = match Trial::start(self.settings, case, self.settings.fuel) {
            Ok(trial) => trial,
            Err(verdict) => return Some(verdict),
        };
        let verdict = self.compare(&trial, seed).err().or(self.doubt.take());
        // Short pipelines go first, since they are cheap and leave less to look for.
        self.applied.sort_by_key(|(_, report)| report.passes.len());
        let mut reach = Reach::default();
        self.applied.iter().for_each(|(pipeline, report)| reach.add(&trial, pipeline, report));
        self.tally.summary.add_reach(self.plan, &reach);
        verdict
    }

    /// The first difference ends the test. The claims about the unoptimized program go first, since
    /// a false one is the cause of what a pass then makes of it.
    fn compare(&mut self, trial: &Trial<'_>, seed: u64) -> Result<(), Verdict> {
        let Self { settings, plan, .. } = *self;
        let checks_claims = !settings.claimants.is_empty();
        if checks_claims {
            let unoptimized = Variant::whole(Level::O0.to_string(), Pipeline::new());
            self.check_claims(trial, &unoptimized, Stage::first(trial))?;
        }
        let mut matches = Match::plan(&plan.fixed, settings.are_generated, seed);
        matches.retain(|_| settings.machine_code);
        for variant in plan.fixed.iter().cloned().chain(plan.shuffles(settings.shuffles, seed)) {
            let judged = self.judge(trial, &variant);
            let agreed = judged.as_ref().ok().cloned();
            self.settle(trial, judged.map(drop), || Contender::Pipeline(variant.clone()))?;
            let Some(module) = agreed else { continue };
            if let Some(runs) = matches.iter().find(|runs| runs.variant.name == variant.name) {
                self.tally.summary.machine_code_runs += runs.runs();
                self.settle(trial, runs.judge_module(trial, &module), || {
                    Contender::Engines(runs.clone())
                })?;
            }
            if checks_claims && !variant.is_lone_pass() {
                let limit = settings.claim_stages.unwrap_or(usize::MAX);
                for stage in claims::stages(trial, &variant, limit, seed) {
                    self.check_claims(trial, &variant, stage)?;
                }
            }
        }
        if let Some(native) = settings.native.clone().filter(|_| Native::can_judge(trial.case)) {
            let contender = Contender::Native(native);
            self.tally.summary.runs += 1;
            self.settle(trial, trial.judge(&contender), || contender)?;
        }
        Ok(())
    }

    /// Once a run has reached a limit, each further stage would take as long and prove as little.
    fn check_claims(
        &mut self,
        trial: &Trial<'_>,
        variant: &Variant,
        stage: Stage,
    ) -> Result<(), Verdict> {
        if self.doubt.is_some() {
            return Ok(());
        }
        let (claimants, mut tested) = (&self.settings.claimants, Tested::new());
        let agreement = stage.check(trial, claimants, &mut tested);
        self.tally.summary.add_claims(&tested);
        let scene =
            || Scene { variant: variant.clone(), after: stage.after, claimants: claimants.clone() };
        self.settle(trial, agreement, || Contender::Claims(scene()))
    }

    /// Gives the verdict on a run that differs, and notes one that proves nothing.
    fn settle(
        &mut self,
        trial: &Trial<'_>,
        agreement: Agreement,
        contender: impl FnOnce() -> Contender,
    ) -> Result<(), Verdict> {
        match agreement {
            Ok(()) => {}
            Err(Disagreement::Differs(symptom)) => {
                return Err(self.diagnose(trial, contender(), symptom));
            }
            Err(Disagreement::Inconclusive(reason)) => {
                let reason = format!("under {}: {reason}", contender().name());
                self.doubt.get_or_insert(Verdict::Inconclusive { reason });
            }
        }
        Ok(())
    }

    /// Gives the bytecode if it agrees. Bytecode that has been run is not run again.
    fn judge(&mut self, trial: &Trial<'_>, variant: &Variant) -> Result<Arc<Module>, Disagreement> {
        let optimized = build::optimize(&trial.program, &variant.pipeline, None);
        let (program, report) = optimized.map_err(Disagreement::breakdown)?;
        self.tally.summary.add_firings(&report);
        let is_untouched = is_untouched(&program, &trial.program, &report);
        self.applied.push((variant.pipeline.clone(), report));
        let module = match is_untouched {
            true => trial.module.clone(),
            false => build::emit(&program).map_err(Disagreement::breakdown)?,
        };
        if self.seen.iter().any(|seen| Arc::ptr_eq(seen, &module) || *seen == module) {
            return Ok(module);
        }
        self.seen.push(module.clone());
        self.tally.summary.runs += 1;
        trial.judge_fast(&module, variant.is_whole).and(Ok(module))
    }

    /// Blames a difference on the program, or else on a part of weir.
    fn diagnose(&mut self, trial: &Trial<'_>, contender: Contender, symptom: Symptom) -> Verdict {
        let (pipeline, difference) = (contender.name(), symptom.description.clone());
        if let Some(fault) = trial.excuse(&contender, &symptom) {
            return Verdict::Faulty { pipeline, difference, fault };
        }
        let culprit = bisect::culprit_with_diff(trial, &contender, &symptom);
        self.tally.evidence.push(Evidence::new(trial, contender, symptom.kind, &culprit));
        Verdict::Miscompiled(Box::new(Miscompile { pipeline, difference, culprit, shrunk: None }))
    }
}

/// A pass's word is not enough, since it is the pass that is being tested.
fn is_untouched(program: &Program, original: &Program, report: &Report) -> bool {
    !build::has_fired(report)
        && program.defined().eq(original.defined())
        && program.decls.globals == original.decls.globals
}
