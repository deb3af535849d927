//! `weir slice`

use std::ffi::OsString;
use std::io;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{ArgGroup, Args, ValueEnum};
use weir_vm::{Builder, Outcome};

use super::failure::{Failure, Status};
use super::output::{has_colour, print, protect_inputs, tell, write_file};
use super::sandbox_flags::{SandboxFlags, argv, check_settings};
use super::source_flags::SourceFlags;
use crate::slice::{self, Criterion, Error, Slicer};

const EXAMPLES: &str = "\
Examples:
  weir slice sum.c --at 14
  weir slice sum.c --at 14 --why 3
  weir slice sum.c --at 3 --forward --format lines
  weir slice main.c util.c --at util.c:40 --vars count --format program -o sliced
  weir slice factorial.while --at end --vars y
  weir slice sum.while --at 10 --method weiser --steps
  echo 5 | weir slice sum.c --at 14 --dynamic";

/// Show what affects a line, or what it affects
#[derive(Args)]
#[command(after_help = EXAMPLES, group(ArgGroup::new("run").args(["dynamic", "execution"])))]
pub(super) struct Slice {
    /// The program: .c and .h files, or one .while or .gcl file; `-` reads standard input
    #[arg(required_unless_present = "database", value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The statements on this line, or the one at this column; a function, for its result; or
    /// `end`, for the end of the program
    #[arg(long, value_name = "[FILE:]LINE[:COL]", required_unless_present = "execution")]
    at: Option<Criterion>,
    /// Only these variables [default: all that the statement uses, or with --forward defines]
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    vars: Vec<String>,
    /// Show what the statement affects
    #[arg(long, conflicts_with = "run")]
    forward: bool,
    /// Stay inside the statement's function
    #[arg(long)]
    function_only: bool,
    /// How to compute a static slice [default: graph]
    #[arg(long, conflicts_with = "run")]
    method: Option<Method>,
    /// Print the tables of Weiser's method, round by round
    #[arg(long, conflicts_with = "run")]
    steps: bool,
    /// Instead of the slice, print the chain of dependences that puts this line in it
    #[arg(long, value_name = "[FILE:]LINE[:COL]", conflicts_with_all = ["run", "steps"])]
    why: Option<Criterion>,
    /// How to show the slice
    #[arg(long, default_value = "source")]
    format: Format,
    /// Where to write; a folder, for the program of several files
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Run the program, and show what did affect the statement's last execution
    #[arg(long, help_heading = "One run")]
    dynamic: bool,
    /// Take the statement's Nth execution instead
    #[arg(long, value_name = "N", requires = "dynamic", help_heading = "One run")]
    occurrence: Option<NonZeroU64>,
    /// Run the program, and show the statements that ran
    #[arg(long, help_heading = "One run")]
    #[arg(conflicts_with_all = ["at", "vars", "function_only", "occurrence"])]
    execution: bool,
    /// Give a variable of a .while or .gcl program its first value, as in `x=5` or `A=[3,1,2]`
    #[arg(long, value_name = "NAME=VALUE", requires = "run", help_heading = "One run")]
    set: Vec<OsString>,
    /// The program's arguments
    #[arg(last = true, value_name = "ARG", requires = "run", help_heading = "Arguments")]
    arguments: Vec<OsString>,
    #[command(flatten)]
    sandbox: SandboxFlags,
    #[command(flatten)]
    source: SourceFlags,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Method {
    /// Reachability in the dependence graph
    #[value(alias = "pdg")]
    Graph,
    /// Weiser's dataflow equations
    Weiser,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// The source, with the rest dimmed or left out
    Source,
    /// The numbers of the lines
    Lines,
    /// A program that computes the criterion
    Program,
    /// A list of the statements
    Json,
}

impl Slice {
    pub(super) fn execute(mut self) -> Status {
        self.source.read_database(&mut self.files)?;
        self.check()?;
        let slicer = self.source.slicer(&self.files)?;
        check_settings(&self.set, slicer.is_textbook())?;
        let slice = self.slice(&slicer).map_err(failure)?;
        report_undefined(&slicer.undefined());
        if let Some(Outcome::Trapped(trap)) = slice.outcome() {
            tell(format_args!("warning: the run ended in a trap: {trap}\n"));
        }
        self.show(&slice)?;
        Ok(ExitCode::SUCCESS)
    }

    fn is_weiser(&self) -> bool {
        self.method.map_or(self.steps, |method| method == Method::Weiser)
    }

    fn check(&self) -> Result<(), Failure> {
        let complaint = if self.steps && !self.is_weiser() {
            "--steps shows the work of --method weiser"
        } else if self.forward && self.is_weiser() {
            "Weiser's method gives only backward slices"
        } else if self.steps && self.format == Format::Program {
            "--steps cannot be part of a program; choose another --format"
        } else if self.why.is_some() && matches!(self.format, Format::Lines | Format::Program) {
            "--why prints a table, or with --format json a list"
        } else {
            return self.output.iter().try_for_each(|output| protect_inputs(output, &self.files));
        };
        Err(Failure::usage(complaint))
    }

    fn slice<'a>(&self, slicer: &'a Slicer) -> Result<slice::Slice<'a>, Error> {
        let Some(place) = self.at.clone() else { return slicer.execution(self.builder()) };
        let names = self.vars.iter().map(|name| name.trim());
        let criterion = place.variables(names).function_only(self.function_only);
        let criterion = self.occurrence.into_iter().fold(criterion, Criterion::occurrence);
        if self.dynamic {
            slicer.dynamic(&criterion, self.builder())
        } else if self.forward {
            slicer.forward(&criterion)
        } else if self.is_weiser() {
            slicer.weiser(&criterion)
        } else {
            slicer.backward(&criterion)
        }
    }

    fn builder(&self) -> Builder {
        let builder = Builder::new().inherit_stdio().stdout(io::sink());
        self.sandbox.apply(builder.args(argv(&self.files[0], &self.set, &self.arguments)))
    }

    fn show(&self, slice: &slice::Slice<'_>) -> Result<(), Failure> {
        let output = self.output.as_deref().filter(|&output| output != "-");
        let steps = if self.steps { slice.steps() } else { String::new() };
        let text = match self.format {
            format if let Some(place) = &self.why => {
                let chain = slice.why(place, self.function_only).map_err(failure)?;
                if format == Format::Json { chain.json().to_string() } else { chain.to_string() }
            }
            Format::Source => {
                format!("{steps}{}", slice.listing(output.is_none() && has_colour(&io::stdout())))
            }
            Format::Lines => steps + &slice.lines(),
            Format::Json => slice.json(self.steps).to_string(),
            Format::Program => match (&slice.program()[..], output) {
                ([(_, text)], _) => text.clone(),
                (files, Some(folder)) => return self.write_files(folder, files),
                (files, None) => files.iter().map(titled).collect::<Vec<_>>().join("\n"),
            },
        };
        output.map_or_else(|| print(&text), |output| write_file(output, text.as_bytes()))
    }

    fn write_files(&self, folder: &Path, files: &[(String, String)]) -> Result<(), Failure> {
        let target = |name: &String| folder.join(Path::new(name).file_name().unwrap_or_default());
        let paths: Vec<_> = files.iter().map(|file| target(&file.0)).collect();
        for (index, path) in paths.iter().enumerate() {
            protect_inputs(path, &self.files)?;
            if paths[..index].contains(path) {
                return Err(Failure::usage(format_args!(
                    "two files would be `{}`",
                    path.display()
                )));
            }
        }
        std::fs::create_dir_all(folder)
            .map_err(|error| Failure::writing(format_args!("`{}`", folder.display()), &error))?;
        paths.iter().zip(files).try_for_each(|(path, file)| write_file(path, file.1.as_bytes()))
    }
}

fn failure(error: Error) -> Failure {
    match error {
        Error::Criterion(_) => Failure::usage(error),
        Error::Incomplete(error) => error.into(),
        _ => Failure::other(error),
    }
}

fn titled((name, text): &(String, String)) -> String {
    format!("/* ==== {} ==== */\n{text}", name.replace("*/", "* /"))
}

fn report_undefined(names: &[&str]) {
    let Some(first) = names.first() else { return };
    let others = match names.len() - 1 {
        0 => String::new(),
        1 => " and one more name".into(),
        count => format!(" and {count} more names"),
    };
    tell(format_args!("note: the slice cannot see the definition of `{first}`{others}\n"));
}
