//! One program with its unoptimized run, against which every other build of it is judged.

use std::sync::Arc;

use weir_passes::ir::Program;
use weir_vm::bytecode::Module;
use weir_vm::trace::Observer;
use weir_vm::{Builder, Engine, TrapKind};

use super::behaviour::{Behaviour, Ending, Limit};
use super::build::{self, contained};
use super::claims::Scene;
use super::engines::Match;
use super::native::Native;
use super::plan::Variant;
use super::runner::Runner;
use super::settings::Settings;
use super::subject::Case;
use super::summary::{Culprit, Verdict};
use crate::{Lowered, Report};

/// A run that takes this many times the instructions of the unoptimized one is taken not to end.
const ENDLESS_FACTOR: u64 = 100;
/// Short runs count as this long, since a pass may add a little work to any.
const SHORTEST_RUN: u64 = 1000;
/// Under this limit on memory, neither of a run's stacks has over a quarter of its usual size.
const CRAMPED_MEMORY: u64 = 64 << 20;

/// What is compared with the unoptimized run.
#[derive(Clone, Debug)]
pub(super) enum Contender {
    Pipeline(Variant),
    Native(Native),
    /// What the analyses claim at some stage of a pipeline.
    Claims(Scene),
    /// Machine code for a pipeline's bytecode.
    Engines(Match),
}

impl Contender {
    pub(super) fn name(&self) -> String {
        match self {
            Self::Pipeline(variant) => variant.name.clone(),
            Self::Native(native) => native.name(),
            Self::Claims(scene) => scene.variant.name.clone(),
            Self::Engines(runs) => runs.variant.name.clone(),
        }
    }
}

/// Why a run does not count as agreement.
pub(super) enum Disagreement {
    Inconclusive(String),
    Differs(Symptom),
}

pub(super) type Agreement = Result<(), Disagreement>;

/// How a run differs from the unoptimized one.
#[derive(Clone, Debug)]
pub(super) struct Symptom {
    pub kind: SymptomKind,
    pub description: String,
    /// Who is to blame, if that is plain without a search.
    pub culprit: Option<Box<Culprit>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum SymptomKind {
    /// There is nothing to run, or an engine failed.
    Breakdown,
    /// The run does not end, though the unoptimized one does.
    Endless,
    /// The run does something else.
    Behaviour,
    /// The run refutes a claim of an analysis.
    FalseClaim,
}

impl Disagreement {
    pub(super) fn differs(kind: SymptomKind, description: String) -> Self {
        Self::Differs(Symptom { kind, description, culprit: None })
    }

    pub(super) fn false_claim(culprit: Culprit, description: String) -> Self {
        let (kind, culprit) = (SymptomKind::FalseClaim, Some(Box::new(culprit)));
        Self::Differs(Symptom { kind, description, culprit })
    }

    pub(super) fn blamed_on(mut self, culprit: Culprit) -> Self {
        if let Self::Differs(symptom) = &mut self {
            symptom.culprit = Some(Box::new(culprit));
        }
        self
    }

    pub(super) fn breakdown(description: String) -> Self {
        Self::differs(SymptomKind::Breakdown, description)
    }
}

pub(super) struct Trial<'a> {
    pub case: &'a Case,
    pub program: Program,
    pub warnings: Vec<Report>,
    pub module: Arc<Module>,
    /// The length of the unoptimized run, in fuel, so with the work of the library.
    pub instructions: u64,
    expected: Behaviour,
    runner: Runner,
    fuel: u64,
}

impl<'a> Trial<'a> {
    /// Compiles a program, and runs it unoptimized on the reference engine with this much fuel.
    pub(super) fn start(settings: &Settings, case: &'a Case, fuel: u64) -> Result<Self, Verdict> {
        let rejected = |reason: String| Verdict::Rejected { reason };
        let compiler = settings.compiler.clone().print_variables(true);
        let compiler = case.units.iter().fold(compiler, |all, it| all.source(&it.path, &it.source));
        let lowered = contained(|| compiler.lower()).map_err(rejected)?;
        let Lowered { program, warnings, .. } =
            lowered.map_err(|error| rejected(error.to_string()))?;
        let module = build::emit(&program).map_err(rejected)?;
        let runner = Runner::new(case, &settings.arguments, settings.timeout)
            .map_err(|error| rejected(format!("cannot make a temporary folder: {error}")))?;
        let builder = runner.metered(fuel).engine(Engine::Reference);
        let (expected, instructions) = run(&runner, &module, builder, None).map_err(rejected)?;
        if let Some(limit) = expected.limit() {
            return Err(Verdict::Inconclusive { reason: format!("{limit} without optimization") });
        }
        Ok(Self {
            case,
            program,
            warnings,
            module,
            instructions,
            expected,
            runner,
            fuel: settings.fuel,
        })
    }

    /// Builds the program as a contender does, runs it, and compares.
    pub(super) fn judge(&self, contender: &Contender) -> Agreement {
        match contender {
            Contender::Pipeline(variant) => {
                let optimized = build::optimize(&self.program, &variant.pipeline, None);
                let module = optimized.and_then(|(program, _)| build::emit(&program));
                self.judge_fast(&module.map_err(Disagreement::breakdown)?, variant.is_whole)
            }
            Contender::Native(native) => {
                let mut found =
                    native.run(self.case, &self.runner).map_err(Disagreement::Inconclusive)?;
                // A process keeps only the low byte of its status.
                if let (Ending::Exited(byte), Ending::Exited(whole)) =
                    (&mut found.ending, &self.expected.ending)
                    && *byte == whole & 0xff
                {
                    *byte = *whole;
                }
                self.compare(&found)
            }
            Contender::Claims(scene) => scene.judge(self),
            Contender::Engines(runs) => runs.judge(self),
        }
    }

    /// The fast engine makes other code when it need not count fuel. That can be tried only once
    /// the module is known to end.
    pub(super) fn judge_fast(&self, module: &Arc<Module>, also_unmetered: bool) -> Agreement {
        self.judge_on(module, Engine::Fast)?;
        if also_unmetered {
            self.compare(&self.behaviour(module, Builder::new().engine(Engine::Fast))?)
        } else {
            Ok(())
        }
    }

    /// Runs a module with ample fuel, and tells a run that never ends from one that is just long.
    pub(super) fn judge_on(&self, module: &Arc<Module>, engine: Engine) -> Agreement {
        let ample = self.ample_fuel();
        let found = self.behaviour(module, self.runner.metered(ample).engine(engine))?;
        let agreement = self.compare(&found);
        let limit =
            found.limit().filter(|_| matches!(agreement, Err(Disagreement::Inconclusive(_))));
        match limit {
            Some(Limit::Stack) if self.needs_little_stack() => {
                let description = "the run overflows the stack, and should fit in a quarter of it";
                Err(Disagreement::differs(SymptomKind::Behaviour, description.into()))
            }
            Some(Limit::Fuel) if ample < self.fuel => {
                let description = format!(
                    "the run has not ended after {ample} instructions, and should after {}",
                    self.instructions
                );
                Err(Disagreement::differs(SymptomKind::Endless, description))
            }
            _ => agreement,
        }
    }

    /// A pass may make frames somewhat larger, but not without bound.
    fn needs_little_stack(&self) -> bool {
        let cramped = self.runner.metered(self.fuel).max_memory(CRAMPED_MEMORY);
        self.behaviour(&self.module, cramped).is_ok_and(|found| self.compare(&found).is_ok())
    }

    /// What puts the program outside the contract, or outside what the contender can judge.
    /// Nothing excuses a compiler that breaks down.
    pub(super) fn excuse(&self, contender: &Contender, symptom: &Symptom) -> Option<String> {
        if symptom.kind == SymptomKind::Breakdown {
            return None;
        }
        // The checker lays memory out in its own way, and runs later than the first run did.
        let checked = self.check_memory(&self.module)?;
        memory_fault(&checked)
            .or_else(|| {
                let departure = checked.departure_from(&self.expected)?;
                Some(format!("it depends on addresses or the clock: in a second run, {departure}"))
            })
            .or_else(|| match contender {
                Contender::Native(native) => native.undefined_behaviour(self.case, &self.runner),
                Contender::Pipeline(_) | Contender::Claims(_) | Contender::Engines(_) => None,
            })
    }

    pub(super) fn has_memory_fault(&self, module: &Arc<Module>) -> bool {
        self.check_memory(module).is_some_and(|checked| memory_fault(&checked).is_some())
    }

    fn check_memory(&self, module: &Arc<Module>) -> Option<Behaviour> {
        self.behaviour(module, Builder::new().fuel(self.fuel).check_memory(true)).ok()
    }

    fn behaviour(&self, module: &Arc<Module>, builder: Builder) -> Result<Behaviour, Disagreement> {
        self.watch(module, builder, None).map_err(Disagreement::breakdown)
    }

    /// A builder with the fuel for any build of the program that ends, even one full of probes.
    pub(super) fn patient(&self) -> Builder {
        self.runner.metered(self.ample_fuel())
    }

    fn ample_fuel(&self) -> u64 {
        let usual = self.instructions.saturating_add(SHORTEST_RUN);
        usual.saturating_mul(ENDLESS_FACTOR).min(self.fuel)
    }

    /// Runs a build of the program without judging it.
    pub(super) fn watch(
        &self,
        module: &Arc<Module>,
        builder: Builder,
        observer: Option<&mut dyn Observer>,
    ) -> Result<Behaviour, String> {
        Ok(run(&self.runner, module, builder, observer)?.0)
    }

    /// The same, with the count of instructions.
    pub(super) fn measure(
        &self,
        module: &Arc<Module>,
        builder: Builder,
    ) -> Result<(Behaviour, u64), String> {
        run(&self.runner, module, builder, None)
    }

    fn compare(&self, found: &Behaviour) -> Agreement {
        match (found.departure_from(&self.expected), found.limit()) {
            (Some(departure), _) => Err(Disagreement::differs(SymptomKind::Behaviour, departure)),
            (None, Some(limit)) => Err(Disagreement::Inconclusive(limit.to_string())),
            (None, None) => Ok(()),
        }
    }
}

fn run(
    runner: &Runner,
    module: &Arc<Module>,
    builder: Builder,
    observer: Option<&mut dyn Observer>,
) -> Result<(Behaviour, u64), String> {
    contained(|| runner.run(module, builder, observer))?.map_err(|error| error.to_string())
}

fn memory_fault(checked: &Behaviour) -> Option<String> {
    let Ending::Trapped(trap) = &checked.ending else { return None };
    matches!(trap.kind(), TrapKind::MemoryCheck | TrapKind::InvalidAccess).then(|| trap.to_string())
}
