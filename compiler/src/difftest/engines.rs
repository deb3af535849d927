//! Holds the native engine, and the switch to it, against the fast engine.
//!
//! All three run the same bytecode, so more must agree than between two pipelines: a trap's message
//! and backtrace too, and the count of instructions.

use std::sync::Arc;

use weir_vm::bytecode::Module;
use weir_vm::{Builder, Engine};

use super::behaviour::{Behaviour, Ending, Limit};
use super::build;
use super::plan::Variant;
use super::summary::Culprit;
use super::trial::{Agreement, Disagreement, SymptomKind, Trial};

/// How often a function's start or a loop may be passed before the switch. One goes by the seed.
const DELAYS: [u32; 4] = [1, 2, 3, 10];
/// Under a light plan, one program in this many also runs as code that counts no fuel.
const UNMETERED_SHARE: u64 = 8;

/// How machine code comes to run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Way {
    Native,
    /// It takes over at each function's start and in each loop, after so many arrivals there.
    Switch(u32),
}

/// The runs of machine code for one pipeline's bytecode.
#[derive(Clone, Debug)]
pub(super) struct Match {
    pub variant: Variant,
    delay: u32,
    also_unmetered: bool,
    /// Plants a fault: it changes the bytecode that a way gets.
    #[cfg(test)]
    tamper: fn(Way, &mut Module),
}

impl Match {
    /// The matches for a program. Compiling takes longer than all else that is done to a small
    /// program, so a light plan takes only one pipeline, by the seed.
    pub(super) fn plan(variants: &[Variant], is_light: bool, seed: u64) -> Vec<Self> {
        let mut whole = Vec::from_iter(variants.iter().filter(|variant| variant.is_whole));
        let count = whole.len().max(1) as u64;
        if is_light {
            whole = Vec::from_iter(whole.get((seed % count) as usize).copied());
        }
        let (round, delays) = (seed / count, DELAYS.len() as u64);
        let matches = whole.into_iter().map(|variant| Self {
            variant: variant.clone(),
            delay: DELAYS[(round % delays) as usize],
            also_unmetered: !is_light || (round / delays).is_multiple_of(UNMETERED_SHARE),
            #[cfg(test)]
            tamper: |_, _| {},
        });
        matches.collect()
    }

    pub(super) fn runs(&self) -> usize {
        2 * (1 + usize::from(self.also_unmetered))
    }

    /// Builds the program, and then does as [`judge_module`](Self::judge_module).
    pub(super) fn judge(&self, trial: &Trial<'_>) -> Agreement {
        let optimized = build::optimize(&trial.program, &self.variant.pipeline, None);
        let module = optimized.and_then(|(program, _)| build::emit(&program));
        self.judge_module(trial, &module.map_err(Disagreement::Inconclusive)?)
    }

    /// Code without a meter is tried only once that with one has ended.
    pub(super) fn judge_module(&self, trial: &Trial<'_>, module: &Arc<Module>) -> Agreement {
        let expected =
            trial.measure(module, trial.patient()).map_err(Disagreement::Inconclusive)?;
        if let Some(limit) = expected.0.limit() {
            return Err(Disagreement::Inconclusive(limit.to_string()));
        }
        for is_metered in [true, false].into_iter().take(self.runs() / 2) {
            let builder = || if is_metered { trial.patient() } else { Builder::new() };
            // While this lives, the two ways share what they compile.
            let _idle = builder().engine(Engine::Auto).instantiate(module.clone());
            for way in [Way::Native, Way::Switch(self.delay)] {
                let found = trial.measure(&self.module_for(way, module), way.apply(builder()));
                compare(found, &expected, is_metered).map_err(|it| it.blamed_on(way.culprit()))?;
            }
        }
        Ok(())
    }

    #[cfg(not(test))]
    fn module_for(&self, _: Way, module: &Arc<Module>) -> Arc<Module> {
        module.clone()
    }

    #[cfg(test)]
    fn module_for(&self, way: Way, module: &Arc<Module>) -> Arc<Module> {
        let mut changed = Module::clone(module);
        (self.tamper)(way, &mut changed);
        changed.into()
    }
}

impl Way {
    fn apply(self, builder: Builder) -> Builder {
        match self {
            Self::Native => builder.engine(Engine::Native),
            Self::Switch(arrivals) => builder.engine(Engine::Auto).switch_after(arrivals),
        }
    }

    /// The native engine runs first, so what differs only after it is the switch's fault.
    fn culprit(self) -> Culprit {
        match self {
            Self::Native => Culprit::NativeEngine,
            Self::Switch(_) => Culprit::EngineSwitch,
        }
    }
}

fn compare(
    found: Result<(Behaviour, u64), String>,
    (expected, usual): &(Behaviour, u64),
    is_metered: bool,
) -> Agreement {
    let (found, count) = found.map_err(Disagreement::breakdown)?;
    let differs = |description| Err(Disagreement::differs(SymptomKind::Behaviour, description));
    if let Some(departure) = found.departure_from(expected) {
        return differs(departure);
    }
    match (&found.ending, &expected.ending) {
        (Ending::Cut(Limit::Fuel), _) => {
            let description =
                format!("the run does not end, and should after {usual} instructions");
            Err(Disagreement::differs(SymptomKind::Endless, description))
        }
        (Ending::Cut(limit), _) => Err(Disagreement::Inconclusive(limit.to_string())),
        (Ending::Trapped(found), Ending::Trapped(wanted)) if found != wanted => {
            differs(format!("the trap is\n{found}\nand should be\n{wanted}"))
        }
        (Ending::Exited(_), _) if is_metered && count != *usual => {
            differs(format!("the run counts {count} instructions, and should count {usual}"))
        }
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use weir_vm::bytecode::Op;
    use weir_vm::scalar::BinOp;

    use super::*;
    use crate::difftest::plan::Plan;
    use crate::difftest::settings::Settings;
    use crate::difftest::shrink::{Evidence, shrink};
    use crate::difftest::subject::Subject;
    use crate::difftest::trial::Contender;

    const SOURCE: &str = "int unused(int n) { return n * 3; }
        int main(void) {
            int hash = 0;
            for (int i = 0; i < 20; i++) hash = hash * 5 ^ i;
            return hash & 127;
        }";

    /// Stands for an engine that takes `^` for `|`.
    fn confuse(module: &mut Module) {
        let codes = module.functions.iter_mut().filter_map(|function| function.code.as_mut());
        for op in codes.flat_map(|code| &mut code.ops) {
            if let Op::Binary(op @ BinOp::Xor, _) = op {
                *op = BinOp::Or;
            }
        }
    }

    /// The culprit and the shrunk program, if the match finds a difference.
    fn blamed(tamper: fn(Way, &mut Module)) -> Option<(Culprit, String)> {
        let (settings, folder) = (Settings::default(), tempfile::tempdir().unwrap());
        let path = folder.path().join("a.c");
        std::fs::write(&path, SOURCE).unwrap();
        let case = Subject::Files(vec![path]).load(None).unwrap();
        let trial = Trial::start(&settings, &case, settings.fuel).unwrap();
        let planned = Match::plan(&Plan::new(&[]).fixed, true, 0).remove(0);
        let contender = Contender::Engines(Match { tamper, ..planned });
        let Err(Disagreement::Differs(symptom)) = trial.judge(&contender) else { return None };
        let evidence = Evidence::new(&trial, contender, symptom.kind, &*symptom.culprit?);
        shrink(&settings, &evidence).map(|shrunk| (shrunk.culprit, shrunk.source))
    }

    #[test]
    fn a_planted_fault_is_blamed_on_the_native_engine_or_on_the_switch() {
        if !Engine::Native.is_available() {
            return;
        }
        assert_eq!(blamed(|_, _| {}), None);
        let (culprit, source) = blamed(|_, module| confuse(module)).unwrap();
        assert_eq!(culprit, Culprit::NativeEngine);
        assert!(source.contains('^') && !source.contains("unused"), "{source}");
        let in_switch = |way, module: &mut Module| {
            if way != Way::Native {
                confuse(module);
            }
        };
        assert_eq!(blamed(in_switch).unwrap().0, Culprit::EngineSwitch);
    }
}
