//! Finds the part of weir that a difference comes from.

use weir_passes::ir::{Location, Program, verify};
use weir_passes::pipeline::{Application, Options, Pipeline, PipelineError};
use weir_vm::Engine;

use super::build::{self, contained};
use super::summary::Culprit;
use super::trial::{Contender, Disagreement, Symptom, Trial};

/// Emits and runs a version of one program.
trait Oracle {
    fn misbehaves(&self, program: &Program, engine: Engine) -> bool;
    fn misuses_memory(&self, program: &Program) -> bool;
}

impl Oracle for Trial<'_> {
    fn misbehaves(&self, program: &Program, engine: Engine) -> bool {
        let Ok(module) = build::emit(program) else { return true };
        let agreement = match engine {
            Engine::Fast => self.judge_fast(&module, true),
            _ => self.judge_on(&module, engine),
        };
        matches!(agreement, Err(Disagreement::Differs(_)))
    }

    fn misuses_memory(&self, program: &Program) -> bool {
        build::emit(program).is_ok_and(|module| self.has_memory_fault(&module))
    }
}

/// Who is to blame for the difference that a contender shows.
pub(super) fn culprit(trial: &Trial<'_>, contender: &Contender, symptom: &Symptom) -> Culprit {
    match contender {
        Contender::Pipeline(variant) => {
            Bisection { original: &trial.program, pipeline: &variant.pipeline }.culprit(trial)
        }
        Contender::Native(_) if is_wrong(trial, &trial.program) => Culprit::Emitter,
        Contender::Native(_) => Culprit::FrontEnd,
        Contender::Claims(_) | Contender::Engines(_) => {
            symptom.culprit.as_deref().cloned().unwrap_or(Culprit::Unknown)
        }
    }
}

/// Like [`culprit`], with the change that a guilty pass made to the IR.
pub(super) fn culprit_with_diff(
    trial: &Trial<'_>,
    contender: &Contender,
    symptom: &Symptom,
) -> Culprit {
    let mut culprit = culprit(trial, contender, symptom);
    if let Culprit::Pass { application, diff, .. } = &mut culprit
        && let Contender::Pipeline(variant) = contender
    {
        let mut options = Options::default();
        (options.print_changed, options.bisect_limit) = (true, Some(*application));
        let bisection = Bisection { original: &trial.program, pipeline: &variant.pipeline };
        *diff =
            bisection.observe(&options).0.into_iter().nth(*application - 1).and_then(|it| it.diff);
    }
    culprit
}

/// Whether the IR itself is wrong, judged without the fast engine and with a block for each
/// instruction. The emitter builds trees and shares locals only within a block.
fn is_wrong(oracle: &impl Oracle, program: &Program) -> bool {
    let mut spelled_out = program.clone();
    for body in spelled_out.bodies.values_mut().flatten() {
        for block in body.blocks().keys() {
            for index in (1..=body[block].insts.len()).rev() {
                body.split_block(Location { block, index });
            }
        }
    }
    oracle.misbehaves(&spelled_out, Engine::Reference)
}

/// A search among the programs that a pipeline goes through.
struct Bisection<'a> {
    original: &'a Program,
    pipeline: &'a Pipeline,
}

impl Bisection<'_> {
    /// Takes the stages away from the last to the first, until the difference goes.
    fn culprit(&self, oracle: &impl Oracle) -> Culprit {
        let Some(optimized) = self.after(None) else { return self.breaking_pass() };
        if oracle.misbehaves(&optimized, Engine::Reference) {
            return match is_wrong(oracle, &optimized) && !is_wrong(oracle, self.original) {
                true => self.first_pass(|program| is_wrong(oracle, program)),
                false => Culprit::Emitter,
            };
        }
        // An access that a pass made invalid may well go unnoticed on one of the engines.
        if oracle.misuses_memory(&optimized) {
            self.first_pass(|program| oracle.misuses_memory(program))
        } else if oracle.misbehaves(&optimized, Engine::Fast) {
            Culprit::Engine
        } else {
            Culprit::Unknown
        }
    }

    /// The program after some applications, or after all, unless it is invalid by then.
    fn after(&self, limit: Option<usize>) -> Option<Program> {
        let (program, _) = build::optimize(self.original, self.pipeline, limit).ok()?;
        verify(&program).is_ok().then_some(program)
    }

    /// The application that turns a right program into a wrong one.
    fn first_pass(&self, is_wrong: impl Fn(&Program) -> bool) -> Culprit {
        let (mut applications, _) = self.observe(&Options::default());
        applications.retain(|application| application.changed);
        let is_right_after = |limit| self.after(Some(limit)).is_some_and(|it| !is_wrong(&it));
        let first = applications.partition_point(|application| is_right_after(application.number));
        match applications.get(first) {
            Some(guilty) if is_right_after(guilty.number - 1) => Culprit::Pass {
                pass: guilty.pass.clone(),
                application: guilty.number,
                function: guilty.function.as_ref().map(|function| function.1.to_string()),
                diff: None,
            },
            _ => self.breaking_pass(),
        }
    }

    /// The pass that panics, gives up, leaves invalid IR, or does not report its change.
    fn breaking_pass(&self) -> Culprit {
        use PipelineError::{Failed, LeftInvalid, Panicked, Unreported};
        let mut options = Options::default();
        options.verify_each = true;
        let (sound, broken) = self.observe(&options);
        let Some(
            LeftInvalid { pass, .. }
            | Failed { pass, .. }
            | Panicked { pass, .. }
            | Unreported { pass, .. },
        ) = broken
        else {
            return Culprit::Unknown;
        };
        Culprit::Pass { pass, application: sound.len() + 1, function: None, diff: None }
    }

    /// The applications of a run, and what stopped it.
    fn observe(&self, options: &Options) -> (Vec<Application>, Option<PipelineError>) {
        let (mut program, mut applications) = (self.original.clone(), Vec::new());
        let run = || self.pipeline.run_observed(&mut program, options, |it| applications.push(it));
        let broken = contained(run).ok().and_then(Result::err);
        (applications, broken)
    }
}

#[cfg(test)]
mod tests {
    use weir_passes::ir::text::{self, Style};

    use super::*;

    /// Stands in for a back end with a fault. It sees the text of a program.
    struct Flawed {
        misbehaves: fn(&str, Engine) -> bool,
        misuses_memory: fn(&str) -> bool,
    }

    impl Oracle for Flawed {
        fn misbehaves(&self, program: &Program, engine: Engine) -> bool {
            (self.misbehaves)(&text::print(program, Style::Brief), engine)
        }

        fn misuses_memory(&self, program: &Program) -> bool {
            (self.misuses_memory)(&text::print(program, Style::Brief))
        }
    }

    fn blamed(misbehaves: fn(&str, Engine) -> bool, misuses_memory: fn(&str) -> bool) -> Culprit {
        let source = "function @main(a: i32) -> i32 {\n x = a * 8\n y = 1\n return x\n}";
        let original = &text::parse("a.tac", source).unwrap();
        let pipeline = &Pipeline::from_names(["cse", "const-fold", "dead-assign"], &[]).unwrap();
        Bisection { original, pipeline }.culprit(&Flawed { misbehaves, misuses_memory })
    }

    #[test]
    fn each_stage_is_told_from_the_others() {
        let is_sound = |_: &str| false;
        let on_fast = |_: &str, engine| engine == Engine::Fast;
        assert_eq!(blamed(on_fast, is_sound), Culprit::Engine);
        assert_eq!(blamed(|ir, _| !ir.contains("goto"), is_sound), Culprit::Emitter);
        assert_eq!(blamed(|ir, _| !ir.contains("y = 1"), is_sound).name(), "dead-assign");
        assert_eq!(blamed(on_fast, |ir| !ir.contains("y = 1")).name(), "dead-assign");
        assert_eq!(blamed(|_, _| false, is_sound), Culprit::Unknown);
    }
}
