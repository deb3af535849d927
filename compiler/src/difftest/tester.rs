//! The builder through which a campaign is set up and started.

use std::fmt;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use weir_passes::analysis::claims::{CLAIMANTS, Claimant};
use weir_passes::pipeline::Pipeline;

use super::campaign;
use super::native::Native;
use super::plan::{Plan, Variant};
use super::settings::Settings;
use super::subject::{Subject, Unit};
use super::summary::Summary;
use crate::Compiler;

/// At how many stages of a pipeline the claims about a generated program are checked. Another
/// program shows more than another stage.
const GENERATED_STAGES: usize = 3;

type Progress = dyn Fn(&str) + Send + Sync;

/// Compares what programs do with and without optimization, on all cores.
#[derive(Clone)]
#[must_use]
pub struct Tester {
    settings: Settings,
    progress: Arc<Progress>,
}

impl Default for Tester {
    fn default() -> Self {
        Self { settings: Settings::default(), progress: Arc::new(|_| {}) }
    }
}

impl fmt::Debug for Tester {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tester").field("settings", &self.settings).finish_non_exhaustive()
    }
}

impl Tester {
    /// A tester of each level, and of each built-in pass alone.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads programs with the headers and macros of this compiler, which must have no input.
    pub fn compiler(mut self, compiler: Compiler) -> Self {
        self.settings.compiler = compiler;
        self
    }

    /// Adds a pipeline to test. Any that are added replace the levels and the single passes.
    pub fn pipeline(mut self, name: impl Into<String>, pipeline: Pipeline) -> Self {
        self.settings.chosen.push(Variant::whole(name.into(), pipeline));
        self
    }

    /// Also tests each program under this many random orders of the passes.
    pub fn shuffle(mut self, orders: usize) -> Self {
        self.settings.shuffles = orders;
        self
    }

    /// Program `k`, from 0, and its orders of passes depend only on `seed + k`.
    pub fn seed(mut self, seed: u64) -> Self {
        self.settings.seed = seed;
        self
    }

    /// Whether runs are also held against what the analyses claim, before any pass and between the
    /// passes of each pipeline. A false claim counts as a miscompile.
    pub fn check_claims(mut self, checks: bool) -> Self {
        self.settings.claimants = if checks { CLAIMANTS.into() } else { Vec::new() };
        self
    }

    /// Checks claims after at most this many passes of each pipeline, chosen by the seed. The
    /// default is every pass for a file, and 3 for a generated program.
    pub fn claim_stages(mut self, stages: usize) -> Self {
        self.settings.claim_stages = Some(stages);
        self
    }

    /// Checks the claims of one more analysis. It is no part of the stable API.
    #[doc(hidden)]
    pub fn claimant(mut self, claimant: Claimant) -> Self {
        self.settings.claimants.push(claimant);
        self
    }

    /// Also compares each C program with what a native compiler makes of it.
    pub fn native(mut self, native: Native) -> Self {
        self.settings.native = Some(native);
        self
    }

    /// Whether bytecode also runs on the native engine, and with an early switch to it. By default
    /// it does wherever that engine is available.
    pub fn machine_code(mut self, runs: bool) -> Self {
        self.settings.machine_code = runs && weir_vm::Engine::Native.is_available();
        self
    }

    /// Adds to the arguments that each program gets after its name.
    pub fn args(mut self, args: impl IntoIterator<Item = impl Into<Vec<u8>>>) -> Self {
        self.settings.arguments.extend(args.into_iter().map(Into::into));
        self
    }

    /// Gives each program this input, in place of the file `NAME.in` beside it.
    pub fn stdin(mut self, input: impl Into<Arc<[u8]>>) -> Self {
        self.settings.stdin = Some(input.into());
        self
    }

    /// Limits the instructions of each run, by default to a billion.
    pub fn fuel(mut self, instructions: u64) -> Self {
        self.settings.fuel = instructions;
        self
    }

    /// Limits the time of each run, by default to a minute.
    pub fn timeout(mut self, limit: Duration) -> Self {
        self.settings.timeout = limit;
        self
    }

    /// Shrinks at most this many programs for each culprit, by default 3.
    pub fn shrink(mut self, programs: usize) -> Self {
        self.settings.shrinks = programs;
        self
    }

    /// Limits the time spent on shrinking each program, by default to two minutes.
    pub fn shrink_time(mut self, limit: Duration) -> Self {
        self.settings.shrink_time = limit;
        self
    }

    /// Calls `report` with the name of each program once it has been tested.
    pub fn on_progress(mut self, report: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.progress = Arc::new(report);
        self
    }

    /// Tests each file as a program of its own.
    pub fn test_files(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Summary {
        self.test(
            paths.into_iter().map(|path| Subject::Files(vec![path.as_ref().into()])).collect(),
        )
    }

    /// Tests all these files as one program, which has the name and the input of the first.
    pub fn test_linked(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Summary {
        self.test(vec![Subject::Files(
            paths.into_iter().map(|path| path.as_ref().into()).collect(),
        )])
    }

    /// Tests this many [generated](super::generate::campaign_program) programs. Where the pipelines
    /// have passes from rule files, three in four are built from the rules themselves.
    pub fn test_random(&self, count: usize) -> Summary {
        let subject =
            |index, plan: &Plan| Subject::generated(self.settings.seed_of(index), &plan.rules);
        let mut settings = self.settings.clone();
        settings.are_generated = true;
        settings.claim_stages.get_or_insert(GENERATED_STAGES);
        campaign::run(&settings, count, subject, &*self.progress)
    }

    /// The programs that [`test_random`](Self::test_random) tests.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command saves them"))]
    pub(crate) fn generated(&self, count: usize) -> impl Iterator<Item = Unit> {
        let rules = Plan::new(&self.settings.chosen).rules;
        let subjects =
            (0..count).map(move |it| Subject::generated(self.settings.seed_of(it), &rules));
        subjects.flat_map(|subject| subject.units().unwrap_or_default())
    }

    fn test(&self, subjects: Vec<Subject>) -> Summary {
        let subject = |index: usize, _: &Plan| subjects[index].clone();
        campaign::run(&self.settings, subjects.len(), subject, &*self.progress)
    }
}
