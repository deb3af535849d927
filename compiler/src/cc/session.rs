//! Runs the compiler for one command line: on each source, and then on the whole program.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use rayon::prelude::*;
use weir_passes::pipeline::{self, Level, Pipeline};
use weir_vm::bytecode::Module;

use super::container::{StoredFile, Unit};
use super::invocation::{Invocation, Stage};
use crate::c::separate::{self, Linkable, Listing};
use crate::c::{IncludeAccess, IncludeLog, Options, StoredHeader};
use crate::driver::{accept, emit, on_all_cores};
use crate::source::{Diagnosed, SourceFile, Sources, read_bounded};
use crate::{Error, Report};

pub(crate) struct Session<'i> {
    invocation: &'i Invocation,
    sources: Sources,
}

/// What came of one source.
pub(crate) struct Compiled<'i> {
    pub source: &'i Path,
    pub warnings: Vec<Report>,
    /// Its rule for make, if that was asked for.
    pub rule: Option<String>,
    /// The preprocessor's text, if the work stops there.
    pub listing: String,
    /// Its unit, if the work goes further.
    pub unit: Option<Unit>,
}

impl<'i> Session<'i> {
    pub(crate) fn new(invocation: &'i Invocation) -> Self {
        Self { invocation, sources: Sources::keeping_bytes() }
    }

    pub(crate) fn compile_sources(&self) -> Vec<Result<Compiled<'i>, Error>> {
        in_parallel(self.invocation.sources().collect(), |source| self.compile(source))
    }

    fn compile(&self, source: &'i Path) -> Result<Compiled<'i>, Error> {
        let (Invocation { flags, dependencies, .. }, sources) = (self.invocation, &self.sources);
        let file = self.load(source).map_err(Error::reading(source))?;
        let expects_generated = dependencies.expects_generated;
        let log = Arc::new(IncludeLog { expects_generated, ..IncludeLog::default() });
        let include_access = IncludeAccess::Logged(log.clone());
        let options = Options { flags: flags.clone(), include_access, ..Options::default() };
        let (listing, code, warnings) = if self.invocation.stage <= Stage::Preprocess {
            let listed = separate::preprocess(&file, sources, &options, self.listing());
            self.accept(listed).map(|(text, warnings)| (text, None, warnings))?
        } else {
            let compiled = Linkable::compile(&file, sources, &options);
            self.accept(compiled).map(|(code, warnings)| (String::new(), Some(code), warnings))?
        };
        // Paths that are equal by their steps may still be spelled differently.
        let (mut headers, mut seen) = (log.paths().clone(), HashSet::new());
        headers.retain(|path| seen.insert(path.as_os_str().to_owned()));
        let rule = dependencies.rule(&self.invocation.object_path(source), source, &headers, flags);
        let unit = code.map(|code| self.unit(code, &file, &headers));
        Ok(Compiled { source, warnings, rule, listing, unit })
    }

    fn load(&self, source: &Path) -> io::Result<Arc<SourceFile>> {
        match source == "-" {
            true => self.sources.add("<stdin>", read_bounded(io::stdin())?),
            false => self.sources.load(source),
        }
    }

    fn listing(&self) -> Listing {
        match self.invocation {
            Invocation { lists_macros: true, .. } => Listing::Macros,
            Invocation { omits_line_markers: true, .. } => Listing::Plain,
            _ => Listing::Marked,
        }
    }

    fn accept<T>(&self, diagnosed: Diagnosed<T>) -> Result<(T, Vec<Report>), Error> {
        accept(diagnosed, &self.sources, self.invocation.is_quiet)
    }

    fn unit(&self, code: Linkable, file: &SourceFile, headers: &[PathBuf]) -> Unit {
        let mut first_paths = HashMap::new();
        let mut store = |path: &Path, text: &str| {
            let identity = IncludeAccess::Anywhere.identity(path);
            let path = path.to_string_lossy().into_owned();
            let first = first_paths.entry(identity).or_insert_with(|| path.clone());
            StoredFile { same_as: (*first != path).then(|| first.clone()), path, text: text.into() }
        };
        let source = store(Path::new(&*file.name), &file.text);
        // One that cannot be read was only asked about, or the unit would not have compiled.
        let headers = headers.iter().map(|path| {
            store(path, self.sources.load(path).as_ref().map_or("", |header| &header.text))
        });
        let mut arguments = self.invocation.flags.arguments();
        arguments.push(self.invocation.level.to_string());
        Unit {
            arguments,
            defines: code.defines().map(Into::into).collect(),
            needs: code.needs().map(Into::into).collect(),
            runs_unasked: code.runs_unasked(),
            source,
            headers: headers.collect(),
            compiled: Some(code),
            is_shared: false,
        }
    }

    /// Links a program, and optimizes it at the highest level of its units and of the command.
    pub(crate) fn link(&self, units: Vec<Unit>) -> Result<Module, Error> {
        let restored = in_parallel(units, |unit| self.restore(unit));
        let (units, levels): (_, Vec<_>) = restored.into_iter().collect::<Result<_, _>>()?;
        let (mut program, _) = self.accept(separate::link(units, &self.sources))?;
        let level = levels.into_iter().fold(self.invocation.level, Level::max);
        Pipeline::level(level).run(&mut program, &pipeline::Options::default())?;
        Ok(emit(&program))
    }

    fn restore(&self, mut unit: Unit) -> Result<(Linkable, Level), Error> {
        let Invocation { flags, level, .. } =
            Invocation::parse(unit.arguments.iter().map(Into::into)).map_err(|it| {
                Error::Inputs(format!("in the object of `{}`: {it}", unit.source.path))
            })?;
        if let Some(code) = unit.compiled.take() {
            return Ok((code, level));
        }
        let add = |stored: &StoredFile| self.sources.add_stored(&stored.path, &stored.text);
        let headers = unit.headers.iter().map(|stored| {
            let identity = stored.same_as.as_ref().unwrap_or(&stored.path).into();
            (stored.path.clone(), StoredHeader { file: add(stored), identity })
        });
        let include_access = IncludeAccess::Stored(Arc::new(headers.collect()));
        let options = Options { flags, include_access, ..Options::default() };
        // Its warnings were given when it was first compiled.
        let compiled = Linkable::compile(&add(&unit.source), &self.sources, &options);
        let (mut code, _) = accept(compiled, &self.sources, true)?;
        if unit.is_shared {
            code.yield_names();
        }
        Ok((code, level))
    }
}

/// A single item starts no threads.
fn in_parallel<T: Send, U: Send>(items: Vec<T>, work: impl Fn(T) -> U + Send + Sync) -> Vec<U> {
    match items.len() {
        ..=1 => items.into_iter().map(work).collect(),
        _ => on_all_cores(|| items.into_par_iter().map(work).collect()),
    }
}
