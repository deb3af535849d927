//! Compiles and runs programs for tests. Anything that keeps a program from starting is a panic.

use weir_compiler::{Compiler, emit};
use weir_passes::ir::{Body, Program};
use weir_passes::pipeline::{Level, Options, Pipeline};
use weir_vm::bytecode::Module;
use weir_vm::{Builder, Capture, Engine, Outcome};

/// The engines, the plainest first.
pub const ENGINES: [Engine; 4] = [Engine::Reference, Engine::Fast, Engine::Native, Engine::Auto];

/// What a program did.
#[derive(Debug, PartialEq)]
pub struct Run {
    /// How it ended.
    pub outcome: Outcome,
    /// What it printed.
    pub stdout: Vec<u8>,
    /// What it wrote to standard error.
    pub stderr: Vec<u8>,
}

impl Run {
    /// What it printed, as text.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }
}

/// Compiles C text, under the name `test.c`.
pub fn compile(source: &str, level: Level) -> Module {
    emit(&optimize(lower(Compiler::new().source("test.c", source)), &Pipeline::level(level)))
}

/// Runs the front end.
pub fn lower(compiler: Compiler) -> Program {
    compiler.lower().unwrap_or_else(|error| panic!("{error}")).program
}

/// The body of the function with this name.
pub fn body_of<'a>(program: &'a Program, name: &str) -> &'a Body {
    let found = program.defined().find(|&(id, _)| *program.decls.functions[id].name == *name);
    found.unwrap_or_else(|| panic!("there is no function `{name}`")).1
}

/// Runs a pipeline, and verifies the IR after each of its passes.
pub fn optimize(mut program: Program, pipeline: &Pipeline) -> Program {
    let mut options = Options::default();
    options.verify_each = true;
    pipeline.run(&mut program, &options).unwrap_or_else(|error| panic!("{error}"));
    program
}

/// Runs a module as the builder says, and captures its output.
pub fn run(module: &Module, builder: Builder) -> Run {
    let (stdout, stderr) = (Capture::new(), Capture::new());
    let builder = builder.stdout(stdout.clone()).stderr(stderr.clone());
    let outcome = builder.instantiate(module.clone()).and_then(|mut instance| instance.run());
    let outcome = outcome.unwrap_or_else(|error| panic!("{error}"));
    Run { outcome, stdout: stdout.contents(), stderr: stderr.contents() }
}
