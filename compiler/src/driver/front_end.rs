//! Hands the inputs to the front end of their language.

use std::path::Path;
use std::sync::Arc;

use weir_passes::analysis::memory::narrow_library;
use weir_passes::ir::{Program, text};
use weir_vm::bytecode::Module;

use super::error::Error;
use super::executable::bytecode_in;
use super::input::{File, Input, Language, read_all};
use super::outliner::Outliner;
use super::threads::{on_all_cores, on_deep_stack};
use crate::source::{Diagnosed, Report, SourceFile, Sources, parse_error};
use crate::{c, guarded};

/// A linked program that no pass has touched.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lowered {
    /// Its three-address code.
    pub program: Program,
    /// What is doubtful in its source.
    pub warnings: Vec<Report>,
    /// Every file that was read.
    pub(crate) texts: Vec<Arc<SourceFile>>,
    pub(crate) language: Language,
}

/// The earliest stage that the inputs give.
#[expect(clippy::large_enum_variant, reason = "there is one for each compilation")]
pub(crate) enum Loaded {
    Source(Lowered),
    Bytecode(Module),
}

/// The inputs of one program, and how they are to be read.
#[derive(Clone, Debug, Default)]
pub(super) struct FrontEnd {
    pub inputs: Vec<Input>,
    /// If set, the names of the inputs do not matter.
    pub language: Option<Language>,
    pub headers: Vec<(String, Arc<[u8]>)>,
    pub c: c::Options,
    pub forbids_disk: bool,
    pub confines_includes: bool,
    pub prints_variables: bool,
    /// Whether warnings are dropped, also from among errors.
    pub is_quiet: bool,
}

type DumpC<T> = fn(&Arc<SourceFile>, &Sources, &c::Options) -> Diagnosed<T>;
type DumpGuarded<T> = fn(&SourceFile) -> Diagnosed<T>;

impl FrontEnd {
    pub(super) fn load(&self) -> Result<Loaded, Error> {
        let files = read_all(&self.inputs, self.language)?;
        Ok(match files[0].language {
            Language::Bytecode => Loaded::Bytecode(load_bytecode(&files[0])?),
            _ => Loaded::Source(self.lower(&files, false)?.0),
        })
    }

    pub(super) fn load_literally(&self) -> Result<(Lowered, Outliner), Error> {
        let files = read_all(&self.inputs, self.language)?;
        if matches!(files[0].language, Language::Tac | Language::Bytecode) {
            let path = files[0].path.display();
            let message = format!("`{path}` is not source in C or the textbook language");
            return Err(Error::Inputs(message));
        }
        self.lower(&files, true)
    }

    /// Compiles files that are text, all in one language.
    fn lower(&self, files: &[File<'_>], is_literal: bool) -> Result<(Lowered, Outliner), Error> {
        let (language, sources) = (files[0].language, Sources::default());
        let inputs = files.iter().map(|file| decode(file, &sources));
        let inputs = inputs.collect::<Result<Vec<_>, _>>()?;
        let c = (language == Language::C).then(|| self.c_options(&sources)).transpose()?;
        let c = c.map(|options| c::Options { is_literal, ..options });
        let diagnosed = match &c {
            Some(options) => compile_c(&inputs, &sources, options),
            None if language == Language::Tac => parse_tac(&inputs[0]),
            None => {
                let prints_variables = self.prints_variables && !is_literal;
                on_deep_stack(|| guarded::compile(&inputs[0], prints_variables))
            }
        };
        let (mut program, warnings) = accept(diagnosed, &sources, self.is_quiet)?;
        // The linker of C has done this, since what it finds decides how `sqrt` is called.
        if c.is_none() {
            narrow_library(&mut program);
        }
        let lowered = Lowered { program, warnings, texts: sources.all(), language };
        Ok((lowered, Outliner { inputs, sources, c }))
    }

    /// An early stage of each file.
    pub(super) fn dump<T: Send>(
        &self,
        of_c: DumpC<T>,
        of_guarded: DumpGuarded<T>,
    ) -> Result<Vec<T>, Error> {
        let sources = Sources::default();
        let options = self.c_options(&sources)?;
        let dump = |file: &File<'_>| {
            let diagnosed = match file.language {
                Language::C => of_c(&decode(file, &sources)?, &sources, &options),
                Language::Guarded => of_guarded(&*decode(file, &sources)?),
                Language::Tac | Language::Bytecode => {
                    let path = file.path.display();
                    return Err(Error::Inputs(format!(
                        "`{path}` has no tokens or syntax tree to show"
                    )));
                }
            };
            Ok(accept(diagnosed, &sources, self.is_quiet)?.0)
        };
        on_deep_stack(|| read_all(&self.inputs, self.language)?.iter().map(dump).collect())
    }

    fn c_options(&self, sources: &Sources) -> Result<c::Options, Error> {
        let add = |(name, bytes): &(String, Arc<[u8]>)| {
            sources.add(name, bytes.to_vec()).map_err(Error::reading(name.as_ref()))
        };
        let headers = self.headers.iter().map(add).collect::<Result<_, _>>()?;
        let (requires_main, include_access) = (self.c.exports.is_empty(), self.include_access());
        Ok(c::Options { headers, requires_main, include_access, ..self.c.clone() })
    }

    fn include_access(&self) -> c::IncludeAccess {
        if self.forbids_disk {
            return c::IncludeAccess::Nowhere;
        }
        if !self.confines_includes {
            return c::IncludeAccess::Anywhere;
        }
        let folders = self.inputs.iter().filter_map(Input::folder);
        let flags = self.c.own_flags.values().chain([&self.c.flags]);
        let folders = folders.chain(flags.flat_map(c::Flags::search_path));
        c::IncludeAccess::Below(
            folders.filter_map(|it| Path::new(".").join(it).canonicalize().ok()).collect(),
        )
    }
}

fn compile_c(
    files: &[Arc<SourceFile>],
    sources: &Sources,
    options: &c::Options,
) -> Diagnosed<Program> {
    let compile = || c::compile(files, sources, options);
    if files.len() > 1 { on_all_cores(compile) } else { on_deep_stack(compile) }
}

fn decode(file: &File<'_>, sources: &Sources) -> Result<Arc<SourceFile>, Error> {
    sources
        .add(&file.path.to_string_lossy(), file.bytes.to_vec())
        .map_err(Error::reading(file.path))
}

fn load_bytecode(file: &File<'_>) -> Result<Module, Error> {
    Module::from_bytes(bytecode_in(&file.bytes).unwrap_or_default())
        .map_err(|cause| Error::Bytecode { path: file.path.into(), cause })
}

fn parse_tac(file: &SourceFile) -> Diagnosed<Program> {
    match text::parse(&file.name, &file.text) {
        Ok(program) => (Some(program), Vec::new()),
        Err(error) => (None, vec![parse_error(file, error.span, &error.message)]),
    }
}

/// What a stage made, with its warnings, or else its errors.
pub(crate) fn accept<T>(
    (made, mut diagnostics): Diagnosed<T>,
    sources: &Sources,
    is_quiet: bool,
) -> Result<(T, Vec<Report>), Error> {
    diagnostics.retain(|it| it.is_error() || !is_quiet);
    let reports = Report::all(&diagnostics, sources);
    match made {
        Some(made) => Ok((made, reports)),
        None => Err(Error::Rejected(reports)),
    }
}
