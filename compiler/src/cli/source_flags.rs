//! The flags that say how source files are read.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use clap::{ArgAction, ArgMatches, Args, Command, FromArgMatches, ValueEnum, arg};
use hashbrown::HashMap;
use weir_passes::ir::Program;

use super::failure::Failure;
use super::output::{print_warnings, tell};
use super::units;
use crate::c::{Flags, MacroOption};
use crate::cc::Database;
use crate::driver::{Compiler, Language, Lowered, programs_in, read_bounded};
use crate::inspect::Subject;
use crate::slice::Slicer;

#[derive(Args, Clone)]
#[command(
    next_help_heading = "C (as in gcc; -std=, -W..., -g, -fPIC, -lm and the like are accepted too)"
)]
pub(super) struct SourceFlags {
    /// The language of the files, whatever their names, and of standard input
    #[arg(long, ignore_case = true, help_heading = None)]
    language: Option<LanguageName>,
    /// Search this folder for headers
    #[arg(short = 'I', value_name = "DIR")]
    include_dirs: Vec<PathBuf>,
    #[command(flatten)]
    macros: MacroFlags,
    /// Search this folder for headers in quotes, before those of -I; also -iquote
    #[arg(long, value_name = "DIR")]
    iquote: Vec<PathBuf>,
    /// Search this folder after those of -I, and do not warn of its headers; also -isystem
    #[arg(long, value_name = "DIR")]
    isystem: Vec<PathBuf>,
    /// Read this header before each file; also -include
    #[arg(long, value_name = "FILE")]
    include: Vec<PathBuf>,
    /// Make plain `char` unsigned; also -funsigned-char
    #[arg(long)]
    unsigned_char: bool,
    #[arg(long, hide = true, overrides_with = "unsigned_char")]
    signed_char: bool,
    /// Give each file its flags in this compile_commands.json; with no FILE, take all its files
    #[arg(short = 'p', value_name = "DATABASE")]
    database: Option<PathBuf>,
    /// What the database gives each file, followed by the flags above.
    #[arg(skip)]
    own_flags: Arc<HashMap<String, Flags>>,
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

#[derive(Clone, Copy, ValueEnum)]
enum LanguageName {
    /// C
    C,
    /// The textbook language
    While,
    /// The same: one grammar has While and guarded commands
    Gcl,
    /// Three-address code
    Tac,
}

impl SourceFlags {
    /// The language that was asked for.
    pub(super) fn language(&self) -> Option<Language> {
        self.language.map(|name| match name {
            LanguageName::C => Language::C,
            LanguageName::While | LanguageName::Gcl => Language::Guarded,
            LanguageName::Tac => Language::Tac,
        })
    }

    /// Reads the database of `-p`, if there is one. With no files given, its own are the program.
    pub(super) fn read_database(&mut self, files: &mut Vec<PathBuf>) -> Result<(), Failure> {
        let Some(path) = &self.database else { return Ok(()) };
        let database = Database::read(path)?;
        if files.is_empty() {
            *files = database.files()?;
        }
        let (given, mut own_flags) = (self.flags(), HashMap::new());
        for file in files {
            match database.flags_of(file)? {
                Some(flags) => _ = own_flags.insert(file.display().to_string(), flags.then(&given)),
                None if self.quiet => {}
                None => {
                    let (file, path) = (file.display(), path.display());
                    tell(format_args!("warning: `{path}` has no command for `{file}`\n"));
                }
            }
        }
        self.own_flags = Arc::new(own_flags);
        Ok(())
    }

    /// The files that the paths of `bench` or `difftest` stand for. A whole database is one
    /// program, so that sets `link`.
    pub(super) fn programs(
        &mut self,
        paths: &[PathBuf],
        link: &mut bool,
    ) -> Result<Vec<PathBuf>, Failure> {
        let mut files =
            programs_in(paths).map_err(|error| Failure::from(error).hint_at_arguments(paths))?;
        *link |= files.is_empty() && self.database.is_some();
        self.read_database(&mut files)?;
        Ok(files)
    }

    fn flags(&self) -> Flags {
        Flags {
            quote_dirs: self.iquote.clone(),
            include_dirs: self.include_dirs.clone(),
            system_dirs: self.isystem.clone(),
            macros: self.macros.0.clone(),
            forced_includes: self.include.clone(),
            is_char_unsigned: self.unsigned_char,
        }
    }

    /// A compiler that has no input yet.
    pub(super) fn settings(&self) -> Compiler {
        let compiler = Compiler::new().confine_includes(self.confine_includes).quiet(self.quiet);
        let compiler = self.compile_budget.into_iter().fold(compiler, Compiler::budget);
        compiler.language(self.language()).flags(self.flags(), self.own_flags.clone())
    }

    /// The same settings as arguments for another compiler, which knows no `-p`.
    pub(super) fn gcc_arguments(&self) -> Result<Vec<String>, Failure> {
        let mut all = self.own_flags.values().map(Flags::arguments);
        let first = all.next().unwrap_or_else(|| self.flags().arguments());
        match all.all(|other| other == first) {
            true => Ok(first),
            false => Err(Failure::usage("--cc needs the files of -p to have the same flags")),
        }
    }

    /// The same settings as arguments for another command of weir.
    pub(super) fn arguments(&self) -> Vec<String> {
        let database = self.database.iter().flat_map(|it| ["-p".into(), it.display().to_string()]);
        let language = self.language.and_then(|it| it.to_possible_value());
        let language = language.map(|it| format!("--language={}", it.get_name()));
        database.chain(language).chain(self.flags().arguments()).collect()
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
        print_warnings(slicer.warnings());
        Ok(slicer)
    }

    /// Prints a program's warnings, and gives the program.
    pub(super) fn warn(&self, lowered: Lowered) -> Program {
        print_warnings(&lowered.warnings);
        lowered.program
    }
}

/// `-D` and `-U` in the order given, which a derived parser would lose.
#[derive(Clone)]
struct MacroFlags(Vec<MacroOption>);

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
        let placed = |id, flag: fn(String) -> MacroOption| {
            let flags = matches.get_many::<String>(id).into_iter().flatten().cloned().map(flag);
            matches.indices_of(id).into_iter().flatten().zip(flags)
        };
        let mut flags: Vec<_> = placed("define", MacroOption::Define)
            .chain(placed("undefine", MacroOption::Undefine))
            .collect();
        flags.sort_by_key(|&(place, _)| place);
        Ok(Self(flags.into_iter().map(|(_, flag)| flag).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
