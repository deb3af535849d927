//! The flags that say how source files are read.

use std::io;
use std::path::PathBuf;

use clap::{ArgAction, ArgMatches, Args, Command, FromArgMatches, arg};
use weir_passes::ir::Program;

use super::failure::Failure;
use super::output::{messages_have_colour, tell};
use super::units;
use crate::driver::{Compiler, Lowered, read_bounded};
use crate::inspect::Subject;
use crate::slice::Slicer;

#[derive(Args, Clone)]
#[command(next_help_heading = "C (as in gcc; -std=, -W..., -g and -lm are accepted too)")]
pub(super) struct SourceFlags {
    /// Search this folder for headers
    #[arg(short = 'I', value_name = "DIR")]
    include_dirs: Vec<PathBuf>,
    #[command(flatten)]
    macros: MacroFlags,
    /// Print no warnings
    #[arg(short = 'w')]
    quiet: bool,
    /// Let #include read only below the folders of the inputs and of -I
    #[arg(long)]
    confine_includes: bool,
    /// The memory that compiling may take, beyond 256 bytes for each of source [default: 320M]
    #[arg(long, value_name = "SIZE", value_parser = units::size)]
    compile_budget: Option<u64>,
}

impl SourceFlags {
    /// A compiler that has no input yet.
    pub(super) fn settings(&self) -> Compiler {
        let compiler = Compiler::new().confine_includes(self.confine_includes);
        let compiler = self.compile_budget.into_iter().fold(compiler, Compiler::budget);
        let compiler = self.include_dirs.iter().fold(compiler, Compiler::include_dir);
        self.macros.0.iter().fold(compiler, |compiler, flag| match flag {
            MacroFlag::Define(text) => {
                let (name, value) = text.split_once('=').unwrap_or((text, "1"));
                compiler.define(name, value)
            }
            MacroFlag::Undefine(name) => compiler.undefine(name),
        })
    }

    /// The same settings as arguments for another compiler.
    pub(super) fn arguments(&self) -> Vec<String> {
        let includes = self.include_dirs.iter().map(|folder| format!("-I{}", folder.display()));
        let macros = self.macros.0.iter().map(|flag| match flag {
            MacroFlag::Define(text) => format!("-D{text}"),
            MacroFlag::Undefine(name) => format!("-U{name}"),
        });
        includes.chain(macros).collect()
    }

    /// A compiler for one program. The file `-` is standard input.
    pub(super) fn compiler(&self, files: &[PathBuf]) -> Result<Compiler, Failure> {
        files.iter().try_fold(self.settings(), |compiler, file| {
            if file != "-" {
                return Ok(compiler.file(file));
            }
            match read_bounded(io::stdin()) {
                Ok(bytes) => Ok(compiler.source("<stdin>", bytes)),
                Err(error) => {
                    Err(Failure::other(format_args!("cannot read standard input: {error}")))
                }
            }
        })
    }

    /// A program that no pass has touched, with its source.
    pub(super) fn subject(&self, compiler: &Compiler) -> Result<Subject, Failure> {
        let lowered = compiler.lower()?;
        let (texts, language) = (lowered.texts.clone(), lowered.language);
        Ok(Subject::new(self.warn(lowered), &texts, language))
    }

    pub(super) fn slicer(&self, files: &[PathBuf]) -> Result<Slicer, Failure> {
        let slicer = Slicer::new(&self.compiler(files)?)?;
        self.print_warnings(slicer.warnings());
        Ok(slicer)
    }

    /// Prints a program's warnings, and gives the program.
    pub(super) fn warn(&self, lowered: Lowered) -> Program {
        self.print_warnings(&lowered.warnings);
        lowered.program
    }

    /// Prints warnings, if they are wanted.
    fn print_warnings(&self, warnings: &[crate::Report]) {
        for warning in warnings.iter().filter(|_| !self.quiet) {
            tell(warning.render(messages_have_colour()));
        }
    }
}

/// `-D` and `-U` in the order given, which a derived parser would lose.
#[derive(Clone)]
struct MacroFlags(Vec<MacroFlag>);

#[derive(Clone)]
enum MacroFlag {
    Define(String),
    Undefine(String),
}

impl Args for MacroFlags {
    fn augment_args(command: Command) -> Command {
        let define = arg!(define: -D <MACRO> "Define a macro, as NAME or NAME=VALUE");
        let undefine = arg!(undefine: -U <MACRO> "Undefine a macro");
        command.args([define, undefine].map(|flag| flag.action(ArgAction::Append)))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for MacroFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let placed = |id, flag: fn(String) -> MacroFlag| {
            let flags = matches.get_many::<String>(id).into_iter().flatten().cloned().map(flag);
            matches.indices_of(id).into_iter().flatten().zip(flags)
        };
        let mut flags: Vec<_> = placed("define", MacroFlag::Define)
            .chain(placed("undefine", MacroFlag::Undefine))
            .collect();
        flags.sort_by_key(|&(place, _)| place);
        Ok(Self(flags.into_iter().map(|(_, flag)| flag).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
