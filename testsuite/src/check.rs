//! Holds many programs to their expected output, and reports all that fail at once.

use std::io::Cursor;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::{env, fs};

use weir_compiler::emit;
use weir_passes::ir::Program;
use weir_passes::pipeline::{Level, Pipeline, builtin_passes};
use weir_vm::{Builder, Engine, Outcome};

use crate::files::repository;
use crate::run::{ENGINES, Run, optimize, run};

/// Turns an endless loop on the reference engine into a failure. The fast one runs as users get it.
const FUEL: u64 = 3_000_000_000;

/// Checks each file, going on past those that panic, and then fails with a list of them.
///
/// If the variable `WEIR_ONLY` is set, only the files whose paths contain it are checked.
pub fn check_each(files: &[PathBuf], check: impl Fn(&Path)) {
    assert!(!files.is_empty(), "there is nothing to check");
    let wanted = env::var("WEIR_ONLY").unwrap_or_default();
    let mut failed = Vec::new();
    for file in files.iter().filter(|file| file.to_string_lossy().contains(&wanted)) {
        if panic::catch_unwind(AssertUnwindSafe(|| check(file))).is_err() {
            let name = file.strip_prefix(repository()).unwrap_or(file).display().to_string();
            eprintln!("^^^ in {name}");
            failed.push(name);
        }
    }
    let (count, total) = (failed.len(), files.len());
    assert!(count == 0, "{count} of {total} failed:\n{}", failed.join("\n"));
}

/// The pipeline of each level, with its flag.
pub fn levels() -> Vec<(String, Pipeline)> {
    Level::ALL.iter().map(|&level| (level.to_string(), Pipeline::level(level))).collect()
}

/// Each built-in pass alone, with the flag that chooses it.
pub fn single_passes() -> Vec<(String, Pipeline)> {
    let passes = builtin_passes().into_iter();
    passes.map(|pass| (format!("--passes {}", pass.name()), Pipeline::new().then(pass))).collect()
}

/// What a program is given, and what it must print before it exits with status 0.
#[derive(Default)]
pub struct Expectation {
    /// The arguments after the program's name.
    pub arguments: Vec<&'static str>,
    /// The standard input.
    pub stdin: Vec<u8>,
    /// The standard output.
    pub stdout: Vec<u8>,
}

impl Expectation {
    /// From the file `NAME.out` beside a source file, and `NAME.in` if there is one.
    pub fn beside(source: &Path) -> Self {
        let stdout = fs::read(source.with_extension("out")).expect("a program has a .out file");
        let stdin = fs::read(source.with_extension("in")).unwrap_or_default();
        Self { arguments: Vec::new(), stdin, stdout }
    }

    /// Asserts that a program meets it under each pipeline, on every engine. Machine code takes
    /// long to make, so a pass alone gets only the interpreters.
    pub fn check(&self, program: &Program, pipelines: &[(String, Pipeline)]) {
        let mut modules = Vec::new();
        for (flags, pipeline) in pipelines {
            let module = emit(&optimize(program.clone(), pipeline));
            if !modules.contains(&module) {
                for engine in
                    ENGINES.into_iter().take(if pipeline.passes().len() == 1 { 2 } else { 4 })
                {
                    self.assert_met(&run(&module, self.builder(engine)), flags, engine);
                }
                modules.push(module);
            }
        }
    }

    /// A sandbox with the arguments and the input.
    pub fn builder(&self, engine: Engine) -> Builder {
        let arguments = ["program"].iter().chain(&self.arguments).copied();
        let builder = Builder::new().engine(engine).args(arguments);
        let builder = builder.stdin(Cursor::new(self.stdin.clone()));
        if engine == Engine::Reference { builder.fuel(FUEL) } else { builder }
    }

    /// Asserts that a run met it. The flags and the engine are for the message.
    pub fn assert_met(&self, run: &Run, flags: &str, engine: Engine) {
        let context = format!("with {flags} on the {engine:?} engine");
        let stderr = String::from_utf8_lossy(&run.stderr);
        assert!(run.outcome == Outcome::Exited(0), "{context}, {}\n{stderr}", run.outcome);
        let [mut printed, mut expected] = [&run.stdout, &self.stdout].map(|bytes| {
            bytes.split_inclusive(|&byte| byte == b'\n').map(|it| it.escape_ascii().to_string())
        });
        for line in 1.. {
            let (printed, expected) = (printed.next(), expected.next());
            assert_eq!(printed, expected, "{context}, line {line} differs (left: printed)");
            if printed.is_none() {
                break;
            }
        }
    }
}
