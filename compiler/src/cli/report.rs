//! `weir report`

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::LazyLock;

use clap::Args;
use weir_vm::Builder;

use super::compile_flags::check_print_vars;
use super::failure::{Failure, Status};
use super::output::{protect_inputs, quoted, tell, write_file};
use super::pipeline_flags::PipelineFlags;
use super::sandbox_flags::{SandboxFlags, argv, check_settings};
use super::source_flags::SourceFlags;
use crate::driver::read_bounded;
use crate::inspect::report::{self, Commands};
use crate::slice::Slicer;

/// Ends a run that would otherwise never let the page be written.
const DEFAULT_FUEL: u64 = 10_000_000_000;

const EXAMPLES: &str = "\
Examples:
  weir report -O sum.c -o sum.html
  weir report -O1 --run --set n=10 factorial.while -o factorial.html
  weir report -O --run main.c util.c --function parse -o parse.html -- first second";

/// Write a web page that steps through what each pass does
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Report {
    /// The program: .c and .h files, or one .while, .gcl or .tac file; `-` reads standard input
    #[arg(required_unless_present = "database", value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Where to write the page
    #[arg(short, long, value_name = "OUT.html")]
    output: PathBuf,
    /// Show only these functions
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    function: Vec<String>,
    /// Run the program after each pass, and show what it executes
    #[arg(long)]
    run: bool,
    /// Make a .while or .gcl program print its variables when it ends, so that passes keep them
    #[arg(long)]
    print_vars: bool,
    /// Give a variable of a .while or .gcl program its first value, as in `x=5` or `A=[3,1,2]`
    #[arg(long, value_name = "NAME=VALUE", requires = "run")]
    set: Vec<OsString>,
    #[command(flatten)]
    pipeline: PipelineFlags,
    #[command(flatten)]
    source: SourceFlags,
    #[command(flatten)]
    sandbox: SandboxFlags,
    /// The program's arguments
    #[arg(last = true, value_name = "ARG", help_heading = "Arguments", requires = "run")]
    arguments: Vec<OsString>,
}

impl Report {
    pub(super) fn execute(mut self) -> Status {
        self.source.read_database(&mut self.files)?;
        protect_inputs(&self.output, &self.files)?;
        protect_inputs(&self.output, self.pipeline.rule_paths())?;
        let (pipeline, compiler) = (self.pipeline.pipeline()?, self.source.compiler(&self.files)?);
        let compiler = compiler.print_variables(self.print_vars);
        let compiler = if self.run { compiler } else { compiler.partial() };
        let subject = self.source.subject(&compiler)?;
        check_settings(&self.set, subject.is_textbook())?;
        check_print_vars(self.print_vars, subject.is_textbook())?;
        let slicer = subject.has_source().then(|| Slicer::new(&compiler)).transpose()?;
        let names =
            self.files.iter().filter_map(|file| file.file_name()).map(|it| it.to_string_lossy());
        let (commands, builder) = (self.commands()?, || self.builder());
        let report = report::Report {
            title: format!("{} {}", names.collect::<Vec<_>>().join(" "), commands.passes),
            commands,
            functions: subject.functions_among(&self.function)?,
            subject: &subject,
            pipeline: &pipeline,
            slicer: slicer.as_ref(),
            builder: self.run.then_some(&builder),
        };
        let (page, warnings) = report.write().map_err(Failure::other)?;
        warnings.iter().for_each(|warning| tell(format_args!("warning: {warning}\n")));
        write_file(&self.output, page.as_bytes())?;
        Ok(ExitCode::SUCCESS)
    }

    fn commands(&self) -> Result<Commands, Failure> {
        let line =
            |words: Vec<String>| words.iter().map(|it| quoted(it)).collect::<Vec<_>>().join(" ");
        let given = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into());
        let files = self.files.iter().map(|file| file.to_string_lossy().into());
        let sources = line(files.chain(self.source.arguments()).collect());
        Ok(Commands {
            report: line(["weir".into()].into_iter().chain(given).collect()),
            files: sources.clone() + if self.print_vars { " --print-vars" } else { "" },
            sources,
            passes: self.pipeline.arguments()?,
        })
    }

    fn builder(&self) -> Builder {
        let builder = Builder::new()
            .fuel(DEFAULT_FUEL)
            .stdin(Replay(0))
            .stdout(io::sink())
            .stderr(io::sink());
        self.sandbox.apply(builder.args(argv(&self.files[0], &self.set, &self.arguments)))
    }
}

/// Standard input from an offset, the same for every run. It is read only if a run asks for it.
struct Replay(usize);

impl Read for Replay {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        static INPUT: LazyLock<io::Result<Vec<u8>>> = LazyLock::new(|| read_bounded(io::stdin()));
        let count = (&INPUT.as_ref().map_err(io::Error::kind)?[self.0..]).read(buffer)?;
        self.0 += count;
        Ok(count)
    }
}
