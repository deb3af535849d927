//! `weir run`

use std::ffi::OsString;
use std::fmt::{self, Display};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use clap::Args;
use weir_vm::bytecode::Module;
use weir_vm::{Builder, Engine, Instance, Outcome, Profile, Statistics};

use super::compile_flags::CompileFlags;
use super::engine_flag::EngineName;
use super::failure::{Failure, Status};
use super::output::{messages_have_colour, tell, try_tell};
use super::result::RunResult;
use super::sandbox_flags::{SandboxFlags, argv, check_settings};
use crate::guarded;
use crate::inspect::trace::Script;

/// What a shell reports for a process that aborts.
const TRAP_STATUS: u8 = 134;
const PROFILE_ROWS: usize = 15;

const EXAMPLES: &str = "\
Examples:
  weir run -O hello.c
  weir run -O -Iinclude -DNDEBUG main.c util.c -- first second
  weir run --confine-includes --compile-timeout 5 --timeout 2 --max-memory 64M --max-output 1M a.c
  weir run --set n=10 --print-vars factorial.while
  weir run --trace --language while exercise.txt";

/// Compile a program and run it in a sandbox
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Run {
    /// Give a variable of a .while or .gcl program its first value, as in `x=5` or `A=[3,1,2]`
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<OsString>,
    #[command(flatten)]
    compile: CompileFlags,
    #[command(flatten)]
    sandbox: SandboxFlags,

    /// The engine
    #[arg(long, default_value = "auto", help_heading = "Running")]
    engine: EngineName,
    /// Print the number of executed instructions
    #[arg(long, help_heading = "Running")]
    stats: bool,
    /// Print the hottest functions and lines (on the reference engine)
    #[arg(long, help_heading = "Running")]
    profile: bool,
    /// Trap on any invalid access or use of uninitialized memory (on the reference engine)
    #[arg(long, help_heading = "Running")]
    check_memory: bool,
    /// Print each statement that runs, with the variables that it changes (on the reference engine)
    #[arg(long, conflicts_with_all = ["stats", "profile", "check_memory"])]
    #[arg(help_heading = "Running")]
    trace: bool,
    /// Write as JSON how the run ended and what it used
    #[arg(long, value_name = "FILE", help_heading = "Running")]
    result: Option<PathBuf>,
    /// The program's arguments
    #[arg(last = true, value_name = "ARG", help_heading = None)]
    arguments: Vec<OsString>,
}

impl Run {
    pub(super) fn execute(mut self) -> Status {
        self.compile.read_database()?;
        if let Some(path) = &self.result {
            self.compile.protect_inputs(path)?;
        }
        let (builder, start) = (self.builder()?, Instant::now());
        let module =
            self.module().map_err(|failure| failure.hint_at_arguments(self.compile.files()));
        let compile_time = start.elapsed();
        let ended = module.and_then(|(module, script)| self.run(builder, module, script));
        let recorded = self.result.as_ref().map_or(Ok(()), |path| match &ended {
            Ok((outcome, instance)) => {
                RunResult::of_run(outcome, instance.usage(), compile_time).write(path)
            }
            Err(failure) => RunResult::of_failure(failure, compile_time).write(path),
        });
        let status = ended.and_then(|(outcome, instance)| self.report(outcome, &instance));
        if let (Err(failure), Err(_)) = (&status, &recorded) {
            tell(failure.render(messages_have_colour()));
        }
        recorded.and(status)
    }

    /// Whether it runs a single file, with these arguments and no others.
    pub(super) fn is_just(&self, arguments: &[OsString]) -> bool {
        self.compile.files().len() == 1 && self.arguments == arguments
    }

    /// The bytecode, and for `--trace` what its marks mean.
    fn module(&self) -> Result<(Module, Option<Script>), Failure> {
        if !self.trace {
            return Ok((self.compile.module()?, None));
        }
        let (module, script) = Script::prepare(&self.compile.traceable()?);
        Ok((module, Some(script)))
    }

    fn run(
        &self,
        builder: Builder,
        module: Module,
        script: Option<Script>,
    ) -> Result<(Outcome, Instance), Failure> {
        check_settings(&self.set, guarded::takes_settings(&module))?;
        let mut instance = builder.instantiate(module).map_err(Failure::other)?;
        let outcome = if self.profile {
            let (outcome, profile) = instance.profile().map_err(Failure::other)?;
            tell(profile_tables(&profile));
            outcome
        } else if let Some(script) = script {
            let (outcome, written) = script.follow(&mut instance, &|row| try_tell(row));
            written.map_err(|error| Failure::writing("the trace", &error))?;
            outcome.map_err(Failure::other)?
        } else {
            instance.run().map_err(Failure::other)?
        };
        Ok((outcome, instance))
    }

    fn report(&self, outcome: Outcome, instance: &Instance) -> Status {
        let status = match outcome {
            Outcome::Exited(status) => status as u8,
            Outcome::Trapped(trap) => {
                tell(format_args!("trap: {trap}\n"));
                TRAP_STATUS
            }
            Outcome::OutputClosed => return Err(Failure::ClosedPipe),
            _ => return Err(Failure::other(outcome)),
        };
        if self.stats {
            print_statistics(&instance.statistics());
        }
        Ok(ExitCode::from(status))
    }

    fn builder(&self) -> Result<Builder, Failure> {
        let engine = Engine::from(self.engine);
        let is_watched = self.trace || self.profile || self.check_memory;
        if matches!(engine, Engine::Fast | Engine::Native) && is_watched {
            return Err(Failure::usage(
                "--trace, --profile and --check-memory need the reference engine",
            ));
        }
        let builder = Builder::new()
            .inherit_stdio()
            .args(argv(&self.compile.files()[0], &self.set, &self.arguments))
            .engine(engine)
            .statistics(self.stats)
            .check_memory(self.check_memory);
        // Only a run that has fuel counts it.
        Ok(self.sandbox.apply(if self.result.is_some() { builder.fuel(u64::MAX) } else { builder }))
    }
}

fn print_statistics(statistics: &Statistics) {
    for (name, count) in
        [("instructions", statistics.instructions), ("dispatches", statistics.dispatches)]
    {
        if let Some(count) = count {
            tell(format_args!("{name}: {count}\n"));
        }
    }
}

fn profile_tables(profile: &Profile) -> impl Display {
    let share = |count: u64| 100.0 * count as f64 / profile.total.max(1) as f64;
    fmt::from_fn(move |f| {
        writeln!(f, " share   instructions        calls  function")?;
        for function in profile.functions.iter().take(PROFILE_ROWS) {
            let (count, calls, name) = (function.instructions, function.calls, &function.name);
            writeln!(f, "{:5.1}% {count:14} {calls:12}  {name}", share(count))?;
        }
        writeln!(f, "\n share   instructions  line")?;
        profile.lines.iter().take(PROFILE_ROWS).try_for_each(|line| {
            let count = line.instructions;
            writeln!(f, "{:5.1}% {count:14}  {}:{}", share(count), line.file, line.line)
        })
    })
}
