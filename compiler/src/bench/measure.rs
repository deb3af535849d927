//! Compiles, counts and times a program under each variant.

use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use weir_vm::bytecode::Module;
use weir_vm::{Builder, Capture, Engine, Outcome, Statistics};

use super::lineup::Variant;
use super::results::{Failure, Measurement, ProgramResults, Results};
use crate::driver::{Compiler, Loaded, stdin_beside};

/// The most that a run may print, since its output is kept for comparison.
const MAX_OUTPUT_MIB: usize = 256;

/// What to measure on each program.
pub(crate) struct Benchmark {
    /// A compiler with no input.
    pub compiler: Compiler,
    /// The first one's behaviour is what the others must match.
    pub variants: Vec<Variant>,
    pub arguments: Vec<Vec<u8>>,
    pub runs: u32,
    /// The engine of the timed runs.
    pub engine: Engine,
    /// These limit the run that is counted. The timed ones repeat it, and have no meter to slow them.
    pub fuel: u64,
    pub timeout: Duration,
}

/// What must not depend on the pipeline.
#[derive(PartialEq)]
struct Behaviour {
    output: Vec<u8>,
    status: i32,
}

/// Variants that give the same bytecode share one of these, so that noise cannot tell them apart.
struct Build<'a> {
    module: Arc<Module>,
    /// The first variant that gave it.
    variant: &'a Variant,
    statistics: Statistics,
    run_seconds: Vec<f64>,
}

/// One program under test.
struct Subject<'a> {
    benchmark: &'a Benchmark,
    path: &'a Path,
    stdin: Arc<[u8]>,
    /// That of its first run.
    expected: Option<Behaviour>,
    builds: Vec<Build<'a>>,
}

impl Benchmark {
    /// The progress that one program stands for.
    pub(crate) fn steps_per_program(&self) -> usize {
        self.variants.len() * (1 + self.runs as usize)
    }

    /// Runs one thing at a time, to keep the clock honest. `progress` is told the steps done so
    /// far, and the program at hand. Each program is one or more files, and is named by the first.
    pub(crate) fn run(&self, files: &[&[PathBuf]], progress: impl Fn(usize, &str)) -> Results {
        let (mut programs, mut failures) = (Vec::new(), Vec::new());
        for (index, paths) in files.iter().enumerate() {
            let program = paths[0].display().to_string();
            let mut steps = index * self.steps_per_program()..;
            match self.measure(paths, || progress(steps.next().unwrap_or_default(), &program)) {
                Ok(measurements) => programs.push(ProgramResults { program, measurements }),
                Err(reason) => failures.push(Failure { program, reason }),
            }
        }
        Results::new(&self.variants, programs, failures)
    }

    fn measure(
        &self,
        paths: &[PathBuf],
        mut step: impl FnMut(),
    ) -> Result<Vec<Measurement>, String> {
        let (path, compiler) =
            (&paths[0], paths.iter().fold(self.compiler.clone(), Compiler::file));
        if let Ok(Loaded::Bytecode(_)) = compiler.load() {
            return Err("no pass runs on bytecode; measure its source".into());
        }
        let stdin = stdin_beside(path).map_err(|error| error.to_string())?.into();
        let mut subject =
            Subject { benchmark: self, path, stdin, expected: None, builds: Vec::new() };
        let mut compiled = Vec::new();
        for variant in &self.variants {
            step();
            let (module, seconds) = self.compile(&compiler, variant)?;
            compiled.push((variant, subject.add(module, variant)?, seconds));
        }
        // The builds take turns, so that a slow spell of the machine hits them all alike.
        for _ in 0..self.runs {
            for &(variant, build, _) in &compiled {
                step();
                if std::ptr::eq(subject.builds[build].variant, variant) {
                    subject.time(build)?;
                }
            }
        }
        let measurement = |(variant, build, seconds): (&Variant, usize, f64)| {
            subject.builds[build].measurement(&variant.name, seconds)
        };
        Ok(compiled.into_iter().map(measurement).collect())
    }

    /// The module, and the least time that it took to make.
    fn compile(&self, compiler: &Compiler, variant: &Variant) -> Result<(Module, f64), String> {
        let compiler = compiler.clone().pipeline(variant.pipeline.clone());
        let mut fastest = (Module::default(), f64::INFINITY);
        for _ in 0..self.runs {
            let start = Instant::now();
            let module = compiler.compile().map_err(|error| error.to_string())?.module;
            fastest = (module, start.elapsed().as_secs_f64().min(fastest.1));
        }
        Ok(fastest)
    }
}

impl<'a> Subject<'a> {
    /// The index of the module's build. A new one is run to count its instructions.
    fn add(&mut self, module: Module, variant: &'a Variant) -> Result<usize, String> {
        if let Some(index) = self.builds.iter().position(|build| *build.module == module) {
            return Ok(index);
        }
        let module = Arc::new(module);
        let Benchmark { fuel, timeout, .. } = *self.benchmark;
        let counting = Builder::new().statistics(true).fuel(fuel).timeout(timeout);
        let (statistics, _) = self.execute(counting, &module, variant)?;
        self.builds.push(Build { module, variant, statistics, run_seconds: Vec::new() });
        Ok(self.builds.len() - 1)
    }

    fn time(&mut self, build: usize) -> Result<(), String> {
        let (module, variant) = (self.builds[build].module.clone(), self.builds[build].variant);
        let (_, seconds) =
            self.execute(Builder::new().engine(self.benchmark.engine), &module, variant)?;
        self.builds[build].run_seconds.push(seconds);
        Ok(())
    }

    /// Loads and runs a module, and checks its behaviour.
    fn execute(
        &mut self,
        builder: Builder,
        module: &Arc<Module>,
        variant: &Variant,
    ) -> Result<(Statistics, f64), String> {
        let (output, name) = (Capture::with_limit(MAX_OUTPUT_MIB << 20), &variant.name);
        let program = self.path.as_os_str().as_encoded_bytes().to_vec();
        let builder = builder
            .args([program].into_iter().chain(self.benchmark.arguments.iter().cloned()))
            .stdin(Cursor::new(self.stdin.clone()))
            .stdout(output.clone());
        let start = Instant::now();
        let mut instance =
            builder.instantiate(module.clone()).map_err(|error| error.to_string())?;
        let outcome = instance.run().map_err(|error| error.to_string())?;
        let seconds = start.elapsed().as_secs_f64();
        let status = match outcome {
            Outcome::Exited(status) => status,
            Outcome::OutputClosed => {
                return Err(format!("under `{name}`, it prints over {MAX_OUTPUT_MIB} MiB"));
            }
            _ => return Err(format!("under `{name}`, {outcome}")),
        };
        let behaviour = Behaviour { output: output.contents(), status };
        match &self.expected {
            None => self.expected = Some(behaviour),
            Some(expected) if *expected == behaviour => {}
            Some(_) => {
                let first = &self.benchmark.variants[0].name;
                return Err(format!(
                    "its output or exit status under `{name}` differs from that of the first run, \
                     under `{first}`"
                ));
            }
        }
        Ok((instance.statistics(), seconds))
    }
}

impl Build<'_> {
    fn measurement(&self, pipeline: &str, compile_seconds: f64) -> Measurement {
        let bodies = self.module.functions.iter().filter_map(|function| function.code.as_ref());
        let mut measurement = Measurement {
            pipeline: pipeline.into(),
            instructions: self.statistics.instructions.unwrap_or_default(),
            dispatches: self.statistics.dispatches.unwrap_or_default(),
            code_size: bodies.map(|code| code.ops.len()).sum(),
            compile_seconds,
            ..Measurement::default()
        };
        measurement.set_times(self.run_seconds.clone());
        measurement
    }
}
