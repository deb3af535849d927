//! A program under inspection: its IR, and the source that the IR points into.

use std::sync::Arc;

use cranelift_entity::SecondaryMap;
use hashbrown::{HashMap, HashSet};
use weir_passes::ir::{Body, Declarations, FileId, FuncId, Program, Provider, Statement, Stmt};

use super::text::one_line;
use crate::driver::Language;
use crate::source::SourceFile;

pub(crate) struct Subject {
    pub program: Program,
    pub(super) language: Language,
    texts: SecondaryMap<FileId, Option<Arc<SourceFile>>>,
    /// The names of the files that are part of the compiler.
    pub(super) built_in: HashSet<Arc<str>>,
}

impl Subject {
    pub(crate) fn new(program: Program, files: &[Arc<SourceFile>], language: Language) -> Self {
        let by_name: HashMap<_, _> = files.iter().map(|file| (&file.name, file)).collect();
        let mut texts = SecondaryMap::new();
        for (id, name) in &program.decls.files {
            texts[id] = by_name.get(name).map(|&file| file.clone());
        }
        let built_in = files.iter().filter(|it| it.id.is_built_in()).map(|it| it.name.clone());
        Self { program, language, texts, built_in: built_in.collect() }
    }

    /// Whether it is in the While and guarded-command language.
    pub(crate) fn is_textbook(&self) -> bool {
        self.language == Language::Guarded
    }

    /// A file's text. Three-address code may name files that were not read.
    pub(crate) fn file(&self, id: FileId) -> Option<&SourceFile> {
        self.texts[id].as_deref()
    }

    pub(crate) fn statement(&self, stmt: Stmt) -> &Statement {
        &self.program.decls.statements[stmt]
    }

    /// A statement's text, on one line; empty if it is not known.
    pub(crate) fn text(&self, stmt: Stmt) -> String {
        let statement = self.statement(stmt);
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
        let body = self.body(function);
        outermost_call(&self.program.decls, body.stmt(body.start_of(body.entry())))
    }

    /// Whether a function is defined by the user, and not by the host or the C library.
    pub(crate) fn is_users(&self, function: FuncId) -> bool {
        self.program.bodies[function].is_some()
            && self.program.decls.functions[function].provider == Provider::User
            && !self.built_in.contains(self.file_of(function))
    }

    /// The name of the file in which a defined function stands.
    pub(crate) fn file_of(&self, function: FuncId) -> &Arc<str> {
        &self.program.decls.files[self.statement(self.start(function)).file]
    }
}

/// The call whose inlining brought a statement into its function, or else the statement itself.
pub(super) fn outermost_call(decls: &Declarations, stmt: Stmt) -> Stmt {
    let call = |&stmt: &Stmt| Some(decls.statements[stmt].inlined.as_ref()?.call);
    std::iter::successors(Some(stmt), call).last().unwrap_or(stmt)
}
