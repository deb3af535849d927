//! The compiler as its users see it: a builder, and the stages that it runs.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use weir_passes::ir::{Program, Signature};
use weir_passes::pipeline::{Level, Options, Pipeline};
use weir_vm::bytecode::Module;

use super::error::Error;
use super::front_end::{FrontEnd, Loaded, Lowered};
use super::input::Input;
use super::outliner::Outliner;
use super::threads::{on_deep_stack, on_deep_stack_within};
use crate::c::{self, MacroOption};
use crate::guarded;
use crate::source::{Report, SyntaxTree};

/// Collects the inputs and settings of one program, and compiles it.
///
/// The name of an input decides its language: `.c` and `.h` are C, `.while` and `.gcl` the textbook
/// language, `.tac` three-address code, and `.wbc` bytecode. A name without an extension is C. Only
/// C files can be linked together.
///
/// It may be called from any thread, however small its stack.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Compiler {
    front_end: FrontEnd,
    pipeline: Pipeline,
    timeout: Option<Duration>,
}

/// A program that is ready to run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// Its bytecode.
    pub module: Module,
    /// What is doubtful in its source.
    pub warnings: Vec<Report>,
}

impl Compiler {
    /// A compiler with no input, and with no pass to run.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file, which is read when the program is compiled.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.front_end.inputs.push(Input { path: path.into(), contents: None });
        self
    }

    /// Adds a file from memory.
    pub fn source(mut self, name: impl Into<PathBuf>, contents: impl AsRef<[u8]>) -> Self {
        let contents = Some(Arc::from(contents.as_ref()));
        self.front_end.inputs.push(Input { path: name.into(), contents });
        self
    }

    /// Adds a header from memory, which `#include` finds before any other of that name.
    pub fn header(mut self, name: impl Into<String>, contents: impl AsRef<[u8]>) -> Self {
        self.front_end.headers.push((name.into(), contents.as_ref().into()));
        self
    }

    /// Searches a folder for headers, like `-I`.
    pub fn include_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.front_end.c.flags.include_dirs.push(folder.into());
        self
    }

    /// Whether `#include` may read files, as it does by default. Forbid it for source that you do
    /// not trust, which then finds only the built-in headers and those [in memory](Self::header).
    pub fn include_from_disk(mut self, is_allowed: bool) -> Self {
        self.front_end.forbids_disk = !is_allowed;
        self
    }

    /// Lets `#include` read only in and below the folders of the [files](Self::file) and the
    /// [include folders](Self::include_dir). A symbolic link cannot lead out of them.
    pub fn confine_includes(mut self, confines: bool) -> Self {
        self.front_end.confines_includes = confines;
        self
    }

    /// Limits the time that [`compile`](Self::compile) or [`lower`](Self::lower) takes.
    ///
    /// They return [`Error::Timeout`] on time. The work is done on another thread, which stops soon
    /// after, or if it is in a pass, when that ends.
    pub fn timeout(mut self, limit: Duration) -> Self {
        self.timeout = Some(limit);
        self
    }

    /// Sets how many bytes compiling C may spend beyond 256 for each byte of source, in place of
    /// 320 MiB. That is about the memory that it takes.
    pub fn budget(mut self, bytes: u64) -> Self {
        self.front_end.c.budget = Some(bytes);
        self
    }

    /// Defines a macro, like `-DNAME=VALUE`. The name may have a parameter list.
    pub fn define(mut self, name: &str, value: &str) -> Self {
        self.front_end.c.flags.macros.push(MacroOption::Define(format!("{name}={value}")));
        self
    }

    /// Undefines a macro, like `-U`.
    pub fn undefine(mut self, name: &str) -> Self {
        self.front_end.c.flags.macros.push(MacroOption::Undefine(name.into()));
        self
    }

    /// Lets the program call a function that the host will supply through
    /// [`Builder::host_function`](weir_vm::Builder::host_function).
    pub fn import(mut self, name: impl Into<String>, signature: Signature) -> Self {
        self.front_end.c.host_functions.push((name.into(), signature));
        self
    }

    /// Keeps a function as it is declared, so that the host can [call](weir_vm::Instance::call) it
    /// by name. A program that exports a function needs no `main`.
    pub fn export(mut self, name: impl Into<String>) -> Self {
        self.front_end.c.exports.push(name.into());
        self
    }

    /// Makes a program in the textbook language print its variables when it ends.
    pub fn print_variables(mut self, prints: bool) -> Self {
        self.front_end.prints_variables = prints;
        self
    }

    /// Runs the passes of a level, in place of any chosen before.
    pub fn level(self, level: Level) -> Self {
        self.pipeline(Pipeline::level(level))
    }

    /// Runs this pipeline, in place of any chosen before.
    pub fn pipeline(mut self, pipeline: Pipeline) -> Self {
        self.pipeline = pipeline;
        self
    }

    /// Runs every stage. An input that is bytecode already is only verified.
    pub fn compile(&self) -> Result<Compiled, Error> {
        self.in_time(|this| match this.front_end.load()? {
            Loaded::Bytecode(module) => Ok(Compiled { module, warnings: Vec::new() }),
            Loaded::Source(Lowered { mut program, warnings, .. }) => {
                let mut options = Options::default();
                options.deadline = this.front_end.c.deadline;
                this.pipeline.run(&mut program, &options)?;
                Ok(Compiled { module: emit(&program), warnings })
            }
        })
    }

    /// Runs only the front end, for callers that [run passes](Pipeline::run) and [`emit`]
    /// themselves.
    pub fn lower(&self) -> Result<Lowered, Error> {
        match self.in_time(|this| this.front_end.load())? {
            Loaded::Source(lowered) => Ok(lowered),
            Loaded::Bytecode(_) => {
                Err(Error::Inputs("bytecode cannot be turned back into an earlier stage".into()))
            }
        }
    }

    fn in_time<T: Send + 'static>(&self, work: fn(&Self) -> Result<T, Error>) -> Result<T, Error> {
        let Some(limit) = self.timeout else { return on_deep_stack(|| work(self)) };
        let mut this = self.clone();
        let timed = move || {
            this.front_end.c.deadline = Instant::now().checked_add(limit);
            work(&this)
        };
        on_deep_stack_within(limit, timed).unwrap_or(Err(Error::Timeout(limit)))
    }

    /// The tokens of the inputs, after preprocessing. It serves the command and the benchmarks,
    /// and is no part of the stable API.
    #[doc(hidden)]
    pub fn tokens(&self) -> Result<String, Error> {
        Ok(self.front_end.dump(c::dump_tokens, guarded::dump_tokens)?.concat())
    }

    /// The syntax trees of the inputs, as text. Like `tokens`, it is no part of the stable API.
    #[doc(hidden)]
    pub fn syntax_tree(&self) -> Result<String, Error> {
        Ok(self.syntax_trees()?.iter().map(ToString::to_string).collect())
    }

    pub(crate) fn syntax_trees(&self) -> Result<Vec<SyntaxTree>, Error> {
        self.front_end.dump(c::dump_ast, guarded::dump_ast)
    }

    /// Like [`lower`](Self::lower), with every path that the text has, even those that no run can
    /// take: a constant test keeps both edges, and after a jump comes what would run without it.
    pub(crate) fn lower_literally(&self) -> Result<(Lowered, Outliner), Error> {
        self.front_end.load_literally()
    }

    /// Accepts a part of a C program, which can be looked at but not run.
    pub(crate) fn partial(mut self) -> Self {
        self.front_end.c.is_partial = true;
        self
    }
}

#[cfg(feature = "cli")]
impl Compiler {
    /// Sets the flags of all files but those that have their own.
    pub(crate) fn flags(
        mut self,
        flags: c::Flags,
        own: Arc<hashbrown::HashMap<String, c::Flags>>,
    ) -> Self {
        (self.front_end.c.flags, self.front_end.c.own_flags) = (flags, own);
        self
    }

    /// Reads the inputs in this language, whatever their names.
    pub(crate) fn language(mut self, language: Option<super::Language>) -> Self {
        self.front_end.language = language;
        self
    }

    /// Gives no warnings, like `-w`.
    pub(crate) fn quiet(mut self, is_quiet: bool) -> Self {
        self.front_end.is_quiet = is_quiet;
        self
    }

    pub(crate) fn load(&self) -> Result<Loaded, Error> {
        self.front_end.load()
    }
}

/// Translates a program to bytecode. The program must pass [`verify`](weir_passes::ir::verify).
pub fn emit(program: &Program) -> Module {
    on_deep_stack(|| crate::emit::emit(program))
}
