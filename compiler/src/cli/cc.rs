//! `weir cc`

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, Command};

use super::failure::{Failure, Status};
use super::launcher;
use super::output::{
    messages_have_colour, print, print_warnings, protect_inputs, tell, write_executable, write_file,
};
use crate::cc::{self, Compiled, Invocation, Product, Session, Stage};

const HELP: &str = "\
Flags, as in gcc:
  -c, -E, -fsyntax-only   Stop after compiling, preprocessing or checking
  -o FILE                 Where to write [default: a.out, or NAME.o with -c]
  -O0, -O1, -O2           The level, which is applied when the program is linked
  -I, -iquote, -isystem DIR, -include FILE, -D, -U MACRO, -funsigned-char, -x c, -w
  -M, -MM, -MD, -MMD, -MF FILE, -MT, -MQ TARGET, -MP, -MG
  -L DIR, -l NAME         Search libraries of weir's objects
  -shared                 Make a library, which is copied into the programs that link it
  @FILE                   Read more arguments from a file
Flags that change nothing here, such as -g, -Wall and -fPIC, are accepted.

An executable runs in the sandbox, with the flags of `weir run` that are in WEIR_RUN_FLAGS.

Examples:
  weir cc -O2 main.c util.c -o app && ./app
  make CC='weir cc' && WEIR_RUN_FLAGS='--dir .' make check";

/// Compile and link as gcc does, for make, CMake and configure
#[derive(Args)]
#[command(after_help = HELP)]
pub(super) struct Cc {
    /// C files, objects, archives and flags
    #[arg(value_name = "ARG", allow_hyphen_values = true)]
    arguments: Vec<OsString>,
}

impl Cc {
    pub(super) fn new(arguments: &[OsString]) -> Self {
        Self { arguments: arguments.into() }
    }

    pub(super) fn execute(self) -> Status {
        if self.arguments.iter().any(|it| it == "--help" || it == "-h") {
            print(Self::augment_args(Command::new("weir cc")).render_help())?;
            return Ok(ExitCode::SUCCESS);
        }
        let words = cc::expand_response_files(self.arguments, Path::new(""))?;
        let invocation = Invocation::parse(words).map_err(Failure::Usage)?;
        if invocation.is_verbose {
            tell(cc::version());
        }
        match &invocation.answer {
            Some(answer) => print(answer)?,
            None if invocation.is_verbose && invocation.inputs.is_empty() => {}
            None => return Job::new(&invocation).run(),
        }
        Ok(ExitCode::SUCCESS)
    }
}

struct Job<'i> {
    invocation: &'i Invocation,
    session: Session<'i>,
    /// What is yet to be written. Several sources may add to one file.
    texts: Vec<(PathBuf, String)>,
}

impl<'i> Job<'i> {
    fn new(invocation: &'i Invocation) -> Self {
        Self { invocation, session: Session::new(invocation), texts: Vec::new() }
    }

    fn run(mut self) -> Status {
        let invocation = self.invocation;
        invocation.check().map_err(Failure::Usage)?;
        invocation.output.iter().try_for_each(|output| self.protect_inputs(output))?;
        for path in invocation.unused_inputs().filter(|_| !invocation.is_quiet) {
            tell(format_args!("warning: `{}` is not used, as nothing is linked\n", path.display()));
        }
        // As with gcc, an error in one file does not keep the others from being compiled.
        let (mut units, mut has_failed) = (Vec::new(), false);
        for compiled in self.session.compile_sources() {
            match compiled.map_err(Failure::from).and_then(|it| self.deliver(it)) {
                Ok(unit) => units.extend(unit),
                Err(failure) => {
                    tell(failure.render(messages_have_colour()));
                    has_failed = true;
                }
            }
        }
        self.texts.iter().try_for_each(|(path, text)| self.write(path, text.as_bytes()))?;
        if has_failed {
            return Ok(ExitCode::FAILURE);
        }
        if invocation.stage == Stage::Link {
            self.link(units)?;
        }
        Ok(ExitCode::SUCCESS)
    }

    /// Sees to what is wanted of one source, and gives its unit if that is yet to be linked.
    fn deliver(&mut self, compiled: Compiled<'_>) -> Result<Option<cc::Unit>, Failure> {
        let Compiled { source, warnings, rule, listing, unit } = compiled;
        print_warnings(&warnings);
        if let Some(rule) = rule {
            self.append(self.invocation.rule_path(source), rule);
        }
        match (self.invocation.stage, unit) {
            (Stage::Preprocess, _) => self.append(self.invocation.output_or("-"), listing),
            (Stage::Compile, Some(unit)) => {
                let object = cc::Container { is_shared: false, units: vec![unit] };
                self.write(&self.invocation.object_path(source), &object.to_bytes())?;
            }
            (_, unit) => return Ok(unit),
        }
        Ok(None)
    }

    fn link(&self, units: Vec<cc::Unit>) -> Result<(), Failure> {
        let output = self.invocation.output_or("a.out");
        let chosen = cc::choose_units(self.invocation, units)?;
        match self.invocation.product {
            Product::Executable => {
                self.protect_inputs(&output)?;
                write_executable(&output, &launcher::executable(&self.session.link(chosen)?))
            }
            product => {
                let library =
                    cc::Container { is_shared: product == Product::Shared, units: chosen };
                self.write(&output, &library.to_bytes())
            }
        }
    }

    fn append(&mut self, path: PathBuf, text: String) {
        match self.texts.iter_mut().find(|it| it.0 == path) {
            Some((_, earlier)) => *earlier += &text,
            None => self.texts.push((path, text)),
        }
    }

    fn write(&self, path: &Path, data: &[u8]) -> Result<(), Failure> {
        self.protect_inputs(path).and_then(|()| write_file(path, data))
    }

    /// Probes compile `/dev/null` to `/dev/null`, which harms nothing.
    fn protect_inputs(&self, output: &Path) -> Result<(), Failure> {
        let inputs: Vec<_> = self.invocation.files().filter(|path| path.is_file()).collect();
        protect_inputs(output, &inputs)
    }
}
