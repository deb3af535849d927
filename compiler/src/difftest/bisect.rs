//! Finds the part of weir that a difference comes from.

use weir_passes::ir::Program;
use weir_passes::pipeline::{Application, BrokenIr, Options, Pipeline};
use weir_vm::Engine;

use super::build::{self, contained};
use super::summary::Culprit;
use super::trial::{Contender, Discord, Trial};

/// Takes the stages away from the last to the first, until the difference goes.
pub(super) fn culprit(trial: &Trial<'_>, contender: &Contender) -> Culprit {
    let Contender::Pipeline(variant) = contender else {
        let emitter_matters = misbehaves(trial, &build::spelled_out(&trial.program));
        return if emitter_matters { Culprit::Emitter } else { Culprit::FrontEnd };
    };
    let pipeline = &variant.pipeline;
    let optimized = match build::optimize(&trial.program, pipeline, None) {
        Ok((program, _)) if weir_passes::ir::verify(&program).is_ok() => program,
        _ => return breaking_pass(trial, pipeline),
    };
    if !misbehaves(trial, &optimized) {
        // An access that a pass made invalid may well go unnoticed on one engine only.
        let is_faulty =
            |program: &Program| build::emit(program).is_ok_and(|it| trial.misuses_memory(&it));
        return if is_faulty(&optimized) {
            first_pass(trial, pipeline, is_faulty)
        } else {
            Culprit::Engine
        };
    }
    let is_wrong = |program: &Program| misbehaves(trial, &build::spelled_out(program));
    if !is_wrong(&optimized) || is_wrong(&trial.program) {
        return Culprit::Emitter;
    }
    first_pass(trial, pipeline, is_wrong)
}

fn misbehaves(trial: &Trial<'_>, program: &Program) -> bool {
    build::emit(program).map_or(true, |module| {
        matches!(trial.judge_on(&module, Engine::Reference), Err(Discord::Differs(_)))
    })
}

/// The applications of a run, and what stopped it.
fn observe(
    trial: &Trial<'_>,
    pipeline: &Pipeline,
    options: &Options,
) -> (Vec<Application>, Option<BrokenIr>) {
    let (mut program, mut applications) = (trial.program.clone(), Vec::new());
    let outcome =
        contained(|| pipeline.run_observed(&mut program, options, |it| applications.push(it)));
    (applications, outcome.ok().and_then(Result::err))
}

/// The application that turns a right program into a wrong one.
fn first_pass(
    trial: &Trial<'_>,
    pipeline: &Pipeline,
    is_wrong: impl Fn(&Program) -> bool,
) -> Culprit {
    let (mut applications, _) = observe(trial, pipeline, &Options::default());
    applications.retain(|application| application.changed);
    let is_right_after = |limit| {
        build::optimize(&trial.program, pipeline, Some(limit)).is_ok_and(|(it, _)| !is_wrong(&it))
    };
    let first = applications.partition_point(|application| is_right_after(application.number));
    match applications.get(first) {
        Some(guilty) if is_right_after(guilty.number - 1) => Culprit::Pass {
            pass: guilty.pass.clone(),
            application: guilty.number,
            function: guilty.function.as_ref().map(|function| function.1.to_string()),
            diff: None,
        },
        // The change was made by a pass that reported none.
        _ => breaking_pass(trial, pipeline),
    }
}

/// The pass that panics, leaves invalid IR, or hides a change.
fn breaking_pass(trial: &Trial<'_>, pipeline: &Pipeline) -> Culprit {
    let mut options = Options::default();
    options.verify_each = true;
    match observe(trial, pipeline, &options) {
        (
            sound,
            Some(
                BrokenIr::After { pass, .. }
                | BrokenIr::Panicked { pass, .. }
                | BrokenIr::Unreported { pass, .. },
            ),
        ) => Culprit::Pass { pass, application: sound.len() + 1, function: None, diff: None },
        _ => Culprit::Unknown,
    }
}

/// Like [`culprit`], with the change that a guilty pass made to the IR.
pub(super) fn culprit_with_diff(trial: &Trial<'_>, contender: &Contender) -> Culprit {
    let mut culprit = culprit(trial, contender);
    if let (Culprit::Pass { application, diff, .. }, Contender::Pipeline(variant)) =
        (&mut culprit, contender)
    {
        let mut options = Options::default();
        (options.print_changed, options.bisect_limit) = (true, Some(*application));
        let (applications, _) = observe(trial, &variant.pipeline, &options);
        *diff = applications.into_iter().nth(*application - 1).and_then(|guilty| guilty.diff);
    }
    culprit
}
