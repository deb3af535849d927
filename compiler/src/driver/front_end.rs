//! Hands the inputs to the front end of their language.

use std::sync::Arc;

use weir_passes::ir::{Program, text};
use weir_vm::bytecode::Module;

use super::error::Error;
use super::input::{File, Input, Language, read_all};
use super::outliner::Outliner;
use super::threads::{on_all_cores, on_deep_stack};
use crate::source::{Diagnostic, Report, SourceFile, Sources};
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
    pub headers: Vec<(String, Arc<[u8]>)>,
    pub c: c::Options,
    pub prints_variables: bool,
}

/// What a front end makes, unless one of its diagnostics is an error.
type Diagnosed<T> = (Option<T>, Vec<Diagnostic>);

type DumpC<T> = fn(&Arc<SourceFile>, &Sources, &c::Options) -> Diagnosed<T>;
type DumpGuarded<T> = fn(&SourceFile) -> Diagnosed<T>;

impl FrontEnd {
    pub(super) fn load(&self) -> Result<Loaded, Error> {
        let (files, sources) = (read_all(&self.inputs)?, Sources::default());
        let diagnosed = match files[0].language {
            Language::Bytecode => return load_bytecode(&files[0]).map(Loaded::Bytecode),
            Language::Tac => parse_tac(&*decode(&files[0], &sources)?),
            Language::Guarded => {
                let file = decode(&files[0], &sources)?;
                on_deep_stack(|| guarded::compile(&file, self.prints_variables))
            }
            Language::C => {
                compile_c(&decode_all(&files, &sources)?, &sources, &self.c_options(&sources)?)
            }
        };
        let (program, warnings) = accept(diagnosed, &sources)?;
        let (texts, language) = (sources.all(), files[0].language);
        Ok(Loaded::Source(Lowered { program, warnings, texts, language }))
    }

    pub(super) fn load_literally(&self) -> Result<(Lowered, Outliner), Error> {
        let (files, sources) = (read_all(&self.inputs)?, Sources::default());
        let c = match files[0].language {
            Language::C => {
                let options = self.c_options(&sources)?;
                Some(c::Options { is_literal: true, ..options })
            }
            Language::Guarded => None,
            Language::Tac | Language::Bytecode => {
                let path = files[0].path.display();
                return Err(Error::Inputs(format!(
                    "`{path}` is not source in C or the textbook language"
                )));
            }
        };
        let inputs = decode_all(&files, &sources)?;
        let diagnosed = match &c {
            Some(options) => compile_c(&inputs, &sources, options),
            None => on_deep_stack(|| guarded::compile(&inputs[0], false)),
        };
        let (program, warnings) = accept(diagnosed, &sources)?;
        let (texts, language) = (sources.all(), files[0].language);
        Ok((Lowered { program, warnings, texts, language }, Outliner { inputs, sources, c }))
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
            Ok(accept(diagnosed, &sources)?.0)
        };
        on_deep_stack(|| read_all(&self.inputs)?.iter().map(dump).collect())
    }

    fn c_options(&self, sources: &Sources) -> Result<c::Options, Error> {
        let add = |(name, bytes): &(String, Arc<[u8]>)| {
            sources.add(name, bytes.to_vec()).map_err(Error::reading(name.as_ref()))
        };
        let headers = self.headers.iter().map(add).collect::<Result<_, _>>()?;
        Ok(c::Options { headers, requires_main: self.c.exports.is_empty(), ..self.c.clone() })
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

fn decode_all(files: &[File<'_>], sources: &Sources) -> Result<Vec<Arc<SourceFile>>, Error> {
    files.iter().map(|file| decode(file, sources)).collect()
}

fn decode(file: &File<'_>, sources: &Sources) -> Result<Arc<SourceFile>, Error> {
    sources
        .add(&file.path.to_string_lossy(), file.bytes.to_vec())
        .map_err(Error::reading(file.path))
}

fn load_bytecode(file: &File<'_>) -> Result<Module, Error> {
    Module::from_bytes(&file.bytes)
        .map_err(|cause| Error::Bytecode { path: file.path.into(), cause })
}

fn parse_tac(file: &SourceFile) -> Diagnosed<Program> {
    match text::parse(&file.name, &file.text) {
        Ok(program) => (Some(program), Vec::new()),
        Err(error) => (None, vec![Diagnostic::error(file.span(error.span), error.message)]),
    }
}

fn accept<T>(
    (made, diagnostics): Diagnosed<T>,
    sources: &Sources,
) -> Result<(T, Vec<Report>), Error> {
    let reports = Report::all(&diagnostics, sources);
    match made {
        Some(made) => Ok((made, reports)),
        None => Err(Error::Rejected(reports)),
    }
}
