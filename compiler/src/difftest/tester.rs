//! The settings of a campaign.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use weir_passes::pipeline::Pipeline;

use super::campaign;
use super::native::Native;
use super::subject::Subject;
use super::summary::Summary;
use super::variant::Variant;
use crate::Compiler;

type Progress = dyn Fn(&str) + Send + Sync;

/// Compares what programs do with and without optimization, on all cores.
#[derive(Clone)]
#[must_use]
pub struct Tester {
    pub(super) settings: Compiler,
    pub(super) chosen: Vec<Variant>,
    pub(super) shuffles: usize,
    pub(super) seed: u64,
    pub(super) native: Option<Native>,
    pub(super) arguments: Vec<Vec<u8>>,
    pub(super) stdin: Option<Arc<[u8]>>,
    pub(super) fuel: u64,
    pub(super) timeout: Duration,
    pub(super) shrinks: usize,
    pub(super) shrink_time: Duration,
    pub(super) progress: Arc<Progress>,
}

impl Default for Tester {
    fn default() -> Self {
        Self {
            settings: Compiler::new(),
            chosen: Vec::new(),
            shuffles: 0,
            seed: 0,
            native: None,
            arguments: Vec::new(),
            stdin: None,
            fuel: 1_000_000_000,
            timeout: Duration::from_secs(60),
            shrinks: 3,
            shrink_time: Duration::from_secs(120),
            progress: Arc::new(|_| {}),
        }
    }
}

impl Tester {
    /// A tester of each level, and of each built-in pass alone.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads programs with the headers and macros of this compiler, which must have no input.
    pub fn settings(mut self, compiler: Compiler) -> Self {
        self.settings = compiler;
        self
    }

    /// Adds a pipeline to test. Any that are added replace the levels and the single passes.
    pub fn pipeline(mut self, name: impl Into<String>, pipeline: Pipeline) -> Self {
        self.chosen.push(Variant::whole(name.into(), pipeline));
        self
    }

    /// Also tests each program under this many random orders of the passes.
    pub fn shuffle(mut self, orders: usize) -> Self {
        self.shuffles = orders;
        self
    }

    /// Program `k`, from 0, and its orders of passes depend only on `seed + k`.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Also compares each C program with what a native compiler makes of it.
    pub fn native(mut self, native: Native) -> Self {
        self.native = Some(native);
        self
    }

    /// Adds to the arguments that each program gets after its name.
    pub fn args(mut self, args: impl IntoIterator<Item = impl Into<Vec<u8>>>) -> Self {
        self.arguments.extend(args.into_iter().map(Into::into));
        self
    }

    /// Gives each program this input, in place of the file `NAME.in` beside it.
    pub fn stdin(mut self, input: impl Into<Arc<[u8]>>) -> Self {
        self.stdin = Some(input.into());
        self
    }

    /// Limits the instructions of each run, by default to a billion.
    pub fn fuel(mut self, instructions: u64) -> Self {
        self.fuel = instructions;
        self
    }

    /// Limits the time of each run, by default to a minute.
    pub fn timeout(mut self, limit: Duration) -> Self {
        self.timeout = limit;
        self
    }

    /// Shrinks at most this many programs for each culprit, by default 3.
    pub fn shrink(mut self, programs: usize) -> Self {
        self.shrinks = programs;
        self
    }

    /// Limits the time spent on shrinking each program, by default to two minutes.
    pub fn shrink_time(mut self, limit: Duration) -> Self {
        self.shrink_time = limit;
        self
    }

    /// Calls `report` with the name of each program once it has been tested.
    pub fn on_progress(mut self, report: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.progress = Arc::new(report);
        self
    }

    /// Tests each file as a program of its own.
    pub fn test_files(&self, paths: &[PathBuf]) -> Summary {
        campaign::run(self, paths.len(), |index| Subject::file(&paths[index]))
    }

    /// Tests this many [generated](super::generate::program) programs.
    pub fn test_random(&self, count: usize) -> Summary {
        campaign::run(self, count, |index| Subject::generated(self.seed_of(index)))
    }

    pub(super) fn seed_of(&self, index: usize) -> u64 {
        self.seed.wrapping_add(index as u64)
    }
}
