//! The files of one program and all the flags that turn them into bytecode.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Arg, Args};
use weir_passes::ir::Program;
use weir_vm::bytecode::Module;

use super::failure::Failure;
use super::output::{limit_waiting, protect_inputs, tell};
use super::pipeline_flags::PipelineFlags;
use super::source_flags::SourceFlags;
use super::units;
use super::watch_flags::WatchFlags;
use crate::driver::{
    Compiler, Error, Language, Loaded, emit, language_by_name, on_deep_stack_within,
};
use crate::guarded;
use crate::inspect::Subject;
use crate::slice::Slicer;

#[derive(Args, Clone)]
pub(super) struct CompileFlags {
    /// The program: .c and .h files, or one .while, .gcl, .tac or .wbc file; `-` reads standard
    /// input
    #[arg(required_unless_present = "database", value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Make a .while or .gcl program print its variables when it ends
    #[arg(long)]
    print_vars: bool,
    /// Give up if compiling takes longer than this, as in 5 (seconds) or 500ms
    #[arg(long, value_name = "TIME", value_parser = units::duration)]
    compile_timeout: Option<Duration>,
    #[command(flatten)]
    pipeline: PipelineFlags,
    #[command(flatten)]
    source: SourceFlags,
    #[command(flatten)]
    watch: WatchFlags,
}

/// Words the help of `files` for a command that cannot start from bytecode.
pub(super) fn without_bytecode(files: Arg) -> Arg {
    files.help(
        "The program: .c and .h files, or one .while, .gcl or .tac file; `-` reads standard input",
    )
}

pub(super) fn check_print_vars(print_vars: bool, is_textbook: bool) -> Result<(), Failure> {
    match print_vars && !is_textbook {
        true => Err(Failure::usage("--print-vars is for .while and .gcl programs")),
        false => Ok(()),
    }
}

impl CompileFlags {
    /// Comes first, since it may supply the files.
    pub(super) fn read_database(&mut self) -> Result<(), Failure> {
        self.source.read_database(&mut self.files)
    }

    /// One or more.
    pub(super) fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Refuses an output that would overwrite one of the files or of the rule files.
    pub(super) fn protect_inputs(&self, output: &Path) -> Result<(), Failure> {
        protect_inputs(output, &self.files)?;
        protect_inputs(output, self.pipeline.rule_paths())
    }

    /// Does some compiling under `--compile-timeout`.
    pub(super) fn in_time<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Self) -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        let Some(limit) = self.compile_timeout else { return work(self) };
        limit_waiting();
        let this = self.clone();
        on_deep_stack_within(limit, move || work(&this)).ok_or(Error::Timeout(limit))?
    }

    pub(super) fn compiler(&self) -> Result<Compiler, Failure> {
        Ok(self.source.compiler(&self.files)?.print_variables(self.print_vars))
    }

    /// The optimized IR of what may be only a part of a program.
    pub(super) fn program(&self) -> Result<Program, Failure> {
        self.in_time(|this| {
            let pipeline = this.pipeline.pipeline()?;
            let mut program = this.source.warn(this.compiler()?.partial().lower()?);
            this.watch.optimize(&pipeline, &mut program)?;
            Ok(program)
        })
    }

    /// The dependences of the source, on which no pass can run.
    pub(super) fn slicer(&self) -> Result<Slicer, Failure> {
        if !self.pipeline.pipeline()?.is_empty() {
            return Err(Failure::usage("dependence graphs show the source, so no pass can run"));
        }
        self.source.slicer(&self.files)
    }

    /// The optimized IR, with its source.
    pub(super) fn subject(&self) -> Result<Subject, Failure> {
        self.in_time(|this| {
            let pipeline = this.pipeline.pipeline()?;
            let mut subject = this.source.subject(&this.compiler()?.partial())?;
            this.watch.optimize(&pipeline, &mut subject.program)?;
            Ok(subject)
        })
    }

    /// A whole program as lowering made it, to be run statement by statement.
    pub(super) fn traceable(&self) -> Result<Subject, Failure> {
        if !self.keeps_statements()? {
            return Err(Failure::usage("--trace is for source that no pass has changed"));
        }
        let subject = self.in_time(|this| this.source.subject(&this.compiler()?))?;
        check_print_vars(self.print_vars, subject.is_textbook()).and(Ok(subject))
    }

    /// Whether the code will still be that of source statements, as lowering made it.
    pub(super) fn keeps_statements(&self) -> Result<bool, Failure> {
        let language = self.source.language().or_else(|| language_by_name(&self.files[0]));
        Ok(language != Some(Language::Tac) && self.pipeline.pipeline()?.is_empty())
    }

    /// The optimized bytecode, or that which was given.
    pub(super) fn module(&self) -> Result<Module, Failure> {
        self.in_time(|this| this.build_module(std::convert::identity))
    }

    /// Like [`module`](Self::module), but of what may be only a part of a program.
    pub(super) fn partial_module(&self) -> Result<Module, Failure> {
        self.in_time(|this| this.build_module(Compiler::partial))
    }

    fn build_module(&self, adjust: fn(Compiler) -> Compiler) -> Result<Module, Failure> {
        let pipeline = self.pipeline.pipeline()?;
        match adjust(self.compiler()?).load()? {
            Loaded::Source(lowered) => {
                // Freeing it piece by piece would take longer than leaving it to the process's end.
                let mut program = ManuallyDrop::new(self.source.warn(lowered));
                self.watch.optimize(&pipeline, &mut program)?;
                let module = emit(&program);
                check_print_vars(self.print_vars, guarded::takes_settings(&module))?;
                Ok(module)
            }
            Loaded::Bytecode(module) if self.print_vars && !guarded::prints_variables(&module) => {
                Err(Failure::usage(
                    "bytecode prints its variables only if `weir build` had --print-vars",
                ))
            }
            Loaded::Bytecode(module) => {
                if !pipeline.is_empty() {
                    tell("warning: no pass runs on bytecode; give the flags to `weir build`\n");
                }
                Ok(module)
            }
        }
    }
}
