//! A program under inspection: its IR, and the source that the IR points into.

use std::sync::Arc;

use cranelift_entity::SecondaryMap;
use hashbrown::HashMap;
use weir_passes::ir::{Body, FileId, FuncId, Program, Stmt};

use super::text::one_line;
use crate::driver::Language;
use crate::source::SourceFile;

#[derive(Clone)]
pub(crate) struct Subject {
    pub program: Program,
    pub language: Language,
    texts: SecondaryMap<FileId, Option<Arc<SourceFile>>>,
}

/// A name that no function of the program has.
#[derive(Debug, thiserror::Error)]
#[error("the program defines no function `{name}`{hint}")]
pub(crate) struct UnknownFunction {
    name: String,
    hint: String,
}

impl Subject {
    pub(crate) fn new(program: Program, files: &[Arc<SourceFile>], language: Language) -> Self {
        let by_name: HashMap<_, _> = files.iter().map(|file| (&file.name, file)).collect();
        let mut texts = SecondaryMap::new();
        for (id, name) in &program.decls.files {
            texts[id] = by_name.get(name).map(|&file| file.clone());
        }
        Self { program, language, texts }
    }

    /// Whether it is in the While and guarded-command language.
    pub(crate) fn is_textbook(&self) -> bool {
        self.language == Language::Guarded
    }

    /// A file's text. Three-address code may name files that were not read.
    pub(crate) fn file(&self, id: FileId) -> Option<&SourceFile> {
        self.texts[id].as_deref()
    }

    /// A statement's text, on one line; empty if it is not known.
    pub(crate) fn text(&self, stmt: Stmt) -> String {
        let statement = &self.program.decls.statements[stmt];
        let bytes = statement.span.start as usize..statement.span.end as usize;
        one_line(self.file(statement.file).and_then(|it| it.text.get(bytes)).unwrap_or_default())
    }

    pub(crate) fn name(&self, function: FuncId) -> &str {
        &self.program.decls.functions[function].name
    }

    /// The body of a function that is known to be defined.
    pub(crate) fn body(&self, function: FuncId) -> &Body {
        self.program.bodies[function].as_ref().expect("the function is not an import")
    }

    /// The statement at which a defined function's code starts, outside any inlined call.
    pub(crate) fn start(&self, function: FuncId) -> Stmt {
        let (body, statements) = (self.body(function), &self.program.decls.statements);
        let entry = &body[body.entry()];
        let first = entry.insts.first().map_or(entry.terminator.stmt, |inst| inst.stmt);
        let callers =
            std::iter::successors(Some(first), |&it| Some(statements[it].inlined.as_ref()?.call));
        callers.last().unwrap_or(first)
    }

    /// Whether a function is defined by the user, and not by the host or the C library.
    pub(crate) fn is_users(&self, function: FuncId) -> bool {
        self.program.bodies[function].is_some() && {
            let file = self.program.decls.statements[self.start(function)].file;
            !self.file(file).is_some_and(|file| file.id.is_built_in())
        }
    }

    /// The functions of this name, or else all of the user's, in source order.
    pub(crate) fn functions(&self, name: Option<&str>) -> Result<Vec<FuncId>, UnknownFunction> {
        let is_wanted =
            |&id: &FuncId| name.map_or_else(|| self.is_users(id), |name| self.name(id) == name);
        let mut found: Vec<_> = self.program.defined().map(|it| it.0).filter(is_wanted).collect();
        found.sort_by_key(|&id| self.start(id));
        match name {
            Some(name) if found.is_empty() => Err(self.unknown(name)),
            _ => Ok(found),
        }
    }

    fn unknown(&self, name: &str) -> UnknownFunction {
        let names: Vec<_> = self.program.defined().map(|(id, _)| self.name(id)).collect();
        let closest = similar::get_close_matches(name, &names, 1, 0.55);
        let hint = closest.first().map(|it| format!("; did you mean `{it}`?")).unwrap_or_default();
        UnknownFunction { name: name.into(), hint }
    }
}
