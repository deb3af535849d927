//! Tests many programs on all cores, and then shrinks some of those that were miscompiled.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Instant;

use rayon::prelude::*;
use weir_passes::ir::Program;
use weir_passes::pipeline::Report;
use weir_vm::bytecode::Module;

use super::subject::{Case, Subject};
use super::summary::{Finding, Miscompile, PassActivity, Summary, Verdict};
use super::tester::Tester;
use super::trial::{Agreement, Contender, Discord, Symptom, Trial};
use super::variant::{Plan, Variant};
use super::{bisect, build, shrink};
use crate::driver::{is_c, on_all_cores};

pub(super) fn run(
    tester: &Tester,
    count: usize,
    subject: impl Fn(usize) -> Subject + Sync,
) -> Summary {
    let (start, plan) = (Instant::now(), Plan::new(&tester.chosen));
    let passes: Vec<_> = plan.passes.iter().map(|pass| PassActivity::idle(pass.name())).collect();
    let empty = || Summary::empty(passes.clone());
    let examine = |index| {
        let subject = subject(index);
        let mut exam = Exam { tester, plan: &plan, summary: empty(), seen: Vec::new() };
        let program = subject.path.to_string_lossy().into_owned();
        let verdict = match subject.load(tester) {
            Ok(case) => exam.verdict(&case, tester.seed_of(index)),
            Err(error) => Some(Verdict::Rejected { reason: error.to_string() }),
        };
        (tester.progress)(&program);
        exam.summary.count(verdict.map(|verdict| Finding { program, verdict }));
        exam.summary
    };
    on_all_cores(|| {
        // Programs differ so much in cost that each is a job of its own.
        let exams = (0..count).into_par_iter().with_max_len(1).map(examine);
        let mut summary = exams.reduce(empty, Summary::merged);
        summary.set_time(start.elapsed());
        shrink_some(tester, &mut summary.findings);
        summary
    })
}

fn shrink_some(tester: &Tester, findings: &mut [Finding]) {
    let mut counts = HashMap::new();
    let mut chosen = Vec::new();
    for finding in findings {
        if let Verdict::Miscompiled(miscompile) = &mut finding.verdict {
            let count = counts.entry(miscompile.culprit.name().to_owned()).or_insert(0);
            *count += 1;
            if *count <= tester.shrinks {
                chosen.push(miscompile);
            }
        }
    }
    chosen.into_par_iter().with_max_len(1).for_each(|it| it.shrunk = shrink::shrink(tester, it));
}

/// The test of one program.
struct Exam<'a> {
    tester: &'a Tester,
    plan: &'a Plan,
    summary: Summary,
    /// The modules that have been run.
    seen: Vec<Arc<Module>>,
}

impl Exam<'_> {
    /// `None` if every run agrees. The first difference ends the test.
    fn verdict(&mut self, case: &Case, seed: u64) -> Option<Verdict> {
        let Self { tester, plan, .. } = *self;
        let trial = match Trial::start(tester, case, tester.fuel) {
            Ok(trial) => trial,
            Err(verdict) => return Some(verdict),
        };
        let variants = plan.fixed.iter().cloned().chain(plan.shuffles(tester.shuffles, seed));
        let native = tester.native.clone().filter(|_| is_c(&case.path));
        let mut doubt = None;
        for contender in variants.map(Contender::Pipeline).chain(native.map(Contender::Native)) {
            let agreement = match &contender {
                Contender::Pipeline(variant) => self.judge(&trial, variant),
                Contender::Native(_) => {
                    self.summary.runs += 1;
                    trial.judge(&contender)
                }
            };
            match agreement {
                Ok(()) => {}
                Err(Discord::Differs(symptom)) => {
                    return Some(diagnose(&trial, contender, symptom));
                }
                Err(Discord::Inconclusive(reason)) => {
                    let reason = format!("under {}: {reason}", contender.name());
                    doubt.get_or_insert(Verdict::Inconclusive { reason });
                }
            }
        }
        doubt
    }

    /// Bytecode that has been run is not run again.
    fn judge(&mut self, trial: &Trial<'_>, variant: &Variant) -> Agreement {
        let optimized = build::optimize(&trial.program, &variant.pipeline, None);
        let (program, report) = optimized.map_err(Discord::breakdown)?;
        self.summary.add_firings(&report);
        let module = match is_untouched(&program, &trial.program, &report) {
            true => trial.module.clone(),
            false => build::emit(&program).map_err(Discord::breakdown)?,
        };
        if self.seen.iter().any(|seen| Arc::ptr_eq(seen, &module) || *seen == module) {
            return Ok(());
        }
        self.seen.push(module.clone());
        self.summary.runs += 1;
        trial.judge_fast(&module, variant.is_whole)
    }
}

/// A pass's word is not enough, since it is the pass that is being tested.
fn is_untouched(program: &Program, original: &Program, report: &Report) -> bool {
    report.passes.iter().all(|pass| pass.firings == 0)
        && program.defined().eq(original.defined())
        && program.decls.globals == original.decls.globals
}

fn diagnose(trial: &Trial<'_>, contender: Contender, symptom: Symptom) -> Verdict {
    let (pipeline, difference) = (contender.name(), symptom.description.clone());
    if let Some(fault) = trial.excuse(&contender, &symptom) {
        return Verdict::Faulty { pipeline, difference, fault };
    }
    let culprit = bisect::culprit_with_diff(trial, &contender);
    let evidence = shrink::Evidence::new(trial, contender, symptom.kind);
    Verdict::Miscompiled(Box::new(Miscompile {
        pipeline,
        difference,
        culprit,
        shrunk: None,
        evidence,
    }))
}
