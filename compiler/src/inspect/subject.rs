//! A program under inspection: its IR, and the source that the IR points into.

use std::sync::Arc;

use cranelift_entity::SecondaryMap;
use hashbrown::{HashMap, HashSet};
use weir_passes::ir::{
    Body, Declarations, FileId, FuncId, GlobalId, InstKind, Operand, Program, StatementKind, Stmt,
};

use super::text::one_line;
use crate::driver::Language;
use crate::source::SourceFile;

#[derive(Clone)]
pub(crate) struct Subject {
    pub program: Program,
    language: Language,
    texts: SecondaryMap<FileId, Option<Arc<SourceFile>>>,
    /// The names of the files that are part of the compiler.
    built_in: HashSet<Arc<str>>,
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
        let built_in = files.iter().filter(|it| it.id.is_built_in()).map(|it| it.name.clone());
        Self { program, language, texts, built_in: built_in.collect() }
    }

    /// Whether it is in the While and guarded-command language.
    pub(crate) fn is_textbook(&self) -> bool {
        self.language == Language::Guarded
    }

    /// Whether it is in C or the textbook language.
    pub(crate) fn has_source(&self) -> bool {
        self.language != Language::Tac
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
        let body = self.body(function);
        outermost_call(&self.program.decls, body.stmt(body.start_of(body.entry())))
    }

    /// The head of a defined function.
    pub(crate) fn head(&self, function: FuncId) -> Stmt {
        head_of(&self.program.decls, self.start(function))
    }

    /// Whether a function is defined by the user, and not by the host or the C library.
    pub(crate) fn is_users(&self, function: FuncId) -> bool {
        self.program.bodies[function].is_some() && {
            !self.built_in.contains(self.file_of(function))
        }
    }

    /// The name of the file in which a defined function stands.
    pub(crate) fn file_of(&self, function: FuncId) -> &Arc<str> {
        let decls = &self.program.decls;
        &decls.files[decls.statements[self.start(function)].file]
    }

    /// The name of the user's file that defines a global.
    pub(crate) fn home(&self, global: GlobalId) -> Option<&Arc<str>> {
        self.program.decls.globals[global].file.as_ref().filter(|it| !self.built_in.contains(*it))
    }

    /// Whether a global is a variable of the user's.
    pub(crate) fn is_variable(&self, global: GlobalId) -> bool {
        let data = &self.program.decls.globals[global];
        !data.constant && !data.file.as_ref().is_some_and(|file| self.built_in.contains(file))
    }

    /// The name of the slot or global that starts at an address.
    pub(crate) fn name_at<'a>(&'a self, body: &'a Body, address: Operand) -> Option<&'a str> {
        match address {
            Operand::Slot(slot, 0) => body.locals.slots[slot].name.as_deref(),
            Operand::Global(global, 0) => Some(&self.program.decls.globals[global].name),
            _ => None,
        }
    }

    /// The name and size of the user's variable that starts at an address.
    pub(crate) fn object<'a>(&'a self, body: &'a Body, address: Operand) -> Option<(&'a str, u32)> {
        let size = match address {
            Operand::Slot(slot, _) => body.locals.slots[slot].size,
            Operand::Global(id, _) if self.is_variable(id) => self.program.decls.globals[id].size,
            _ => return None,
        };
        Some((self.name_at(body, address)?, size))
    }

    /// The string literal at an address, in quotes.
    pub(crate) fn string(&self, address: Operand) -> Option<String> {
        let Operand::Global(global, 0) = address else { return None };
        let data = &self.program.decls.globals[global];
        let bytes = data.data.strip_suffix(&[0]).unwrap_or(&data.data);
        (data.constant && &*data.name == "string").then(|| format!("\"{}\"", bytes.escape_ascii()))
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

/// The call whose inlining brought a statement into its function, or else the statement itself.
pub(super) fn outermost_call(decls: &Declarations, stmt: Stmt) -> Stmt {
    let call = |&stmt: &Stmt| Some(decls.statements[stmt].inlined.as_ref()?.call);
    std::iter::successors(Some(stmt), call).last().unwrap_or(stmt)
}

/// The head of the function that has a statement's code. It is numbered just before the others.
pub(super) fn head_of(decls: &Declarations, stmt: Stmt) -> Stmt {
    let mut earlier = (0..=outermost_call(decls, stmt).as_u32()).rev().map(Stmt::from_u32);
    earlier
        .find(|&it| decls.statements[it].kind == StatementKind::Head)
        .unwrap_or(Stmt::from_u32(0))
}

/// The name of a parameter, which is that of its slot if its address is taken.
pub(super) fn parameter_name(body: &Body, index: usize) -> Option<&str> {
    let param = *body.locals.params.get(index)?;
    body.locals.vars[param].name.as_deref().or_else(|| {
        body[body.entry()].insts.iter().find_map(|inst| match inst.kind {
            InstKind::Store(_, to, value) if value == param.into() => match to.base {
                Operand::Slot(slot, 0) => body.locals.slots[slot].name.as_deref(),
                _ => None,
            },
            _ => None,
        })
    })
}
