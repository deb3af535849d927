//! The linker: joins objects, and the parts of the library that they need, into one program.
//!
//! A name stands for the user's definition if there is one, else the embedder's, else that of a
//! library source that is already linked, else the host's. Definitions enter the program when they
//! are first needed, so ids depend on nothing but the order of the files.

mod adapt;
mod host;
mod reachable;
mod relocate;
mod startup;
mod table;
mod va_list;

use std::collections::VecDeque;
use std::sync::Arc;

use cranelift_entity::SecondaryMap;
use hashbrown::{HashMap, HashSet};
use weir_passes::ir::{FuncId, FunctionDecl, GlobalId, Program, Statement, Symbol};

use self::table::{Entity, Table};
use super::object::Object;
use super::options::Options;
use crate::source::{Diagnostic, Sources, Span};

/// What a reference turns out to mean.
#[derive(Clone, Copy)]
enum Target {
    Defined(Symbol),
    /// A weak symbol that nothing defines.
    Null,
    Undefined,
}

struct Linker<'o> {
    options: &'o Options,
    sources: &'o Sources,
    /// The user's objects, then those of the library.
    objects: Vec<Object>,
    table: Table,
    program: Program,
    errors: Vec<Diagnostic>,
    /// The number in the program of each object's first statement.
    first_stmt: Vec<usize>,
    /// The references resolved so far.
    targets: HashMap<Entity, Target>,
    /// The definitions that have an id in the program, and those of them not yet relocated.
    placed: HashMap<Entity, Symbol>,
    pending: VecDeque<(Entity, Symbol)>,
    imports: HashMap<Arc<str>, FuncId>,
    /// The functions that stand for imports which take a `va_list`, where their address is taken.
    list_openers: HashMap<FuncId, FuncId>,
    /// In a partial program, the stand-ins for the globals that are defined elsewhere.
    assumed: HashMap<Arc<str>, GlobalId>,
    is_variadic: SecondaryMap<FuncId, bool>,
    /// The undefined names that have had their error.
    reported: HashSet<Arc<str>>,
}

/// Links the user's objects. `library` gives the library's object that defines a name, if any.
pub(super) fn link(
    objects: Vec<Object>,
    sources: &Sources,
    options: &Options,
    library: impl FnMut(&str) -> Option<Object>,
) -> Result<Program, Vec<Diagnostic>> {
    let user_count = objects.len();
    let mut table = Table::default();
    let errors =
        objects.iter().enumerate().flat_map(|(index, it)| table.add_user(index, it)).collect();
    let mut linker = Linker {
        options,
        sources,
        objects,
        table,
        program: Program::default(),
        errors,
        first_stmt: Vec::new(),
        targets: HashMap::new(),
        placed: HashMap::new(),
        pending: VecDeque::new(),
        imports: HashMap::new(),
        list_openers: HashMap::new(),
        assumed: HashMap::new(),
        is_variadic: SecondaryMap::new(),
        reported: HashSet::new(),
    };
    linker.add_library_objects(library);
    linker.add_statements();
    linker.place_user_definitions(user_count);
    linker.link_exports();
    linker.link_entry();
    linker.relocate_pending();
    if !linker.errors.is_empty() {
        return Err(linker.errors);
    }
    if linker.program.decls.is_partial {
        linker.share_external_names(user_count);
    }
    host::settle_library(&mut linker.program);
    Ok(linker.program)
}

impl Linker<'_> {
    /// Adds every library source that is needed before any name is bound, because one may replace
    /// a host function, as the source of `atexit` does `exit`.
    fn add_library_objects(&mut self, mut library: impl FnMut(&str) -> Option<Object>) {
        let mut next = 0;
        while let Some(object) = self.objects.get(next) {
            let mut names: Vec<_> = object.imports().map(|import| import.name.clone()).collect();
            names.extend((!object.destructors.is_empty()).then(|| "atexit".into()));
            for name in names {
                let is_free = |name: &str| self.options.host_function(name).is_none();
                if self.table.get(&name).is_none()
                    && is_free(&name)
                    && let Some(object) = library(&name)
                {
                    self.table.add_library(self.objects.len(), &object, is_free);
                    self.objects.push(object);
                }
            }
            next += 1;
        }
    }

    fn add_statements(&mut self) {
        let decls = &mut self.program.decls;
        let mut files = HashMap::new();
        for object in &self.objects {
            self.first_stmt.push(decls.statements.len());
            for (stmt, &(kind, span)) in &object.statements {
                let (source, file) = files.entry(span.file).or_insert_with(|| {
                    let source = self.sources.get(span.file);
                    let file = decls.files.push(source.name.clone());
                    (source, file)
                });
                let (line, column) = source.position(span.start);
                let text = object.text_starts[stmt].unwrap_or(span.start)..span.end;
                decls.statements.push(Statement::new(kind, *file, line, column, text));
            }
        }
    }

    /// Keeps all that the user defined, used or not, in the order of the source.
    fn place_user_definitions(&mut self, user_count: usize) {
        for object in 0..user_count {
            let Object { functions, globals, .. } = &self.objects[object];
            let functions =
                functions.iter().filter(|it| it.1.body.is_some()).map(|it| Symbol::Function(it.0));
            let globals =
                globals.iter().filter(|it| it.1.data.is_some()).map(|it| Symbol::Global(it.0));
            for symbol in functions.chain(globals).collect::<Vec<_>>() {
                self.resolve(Entity { object, symbol });
            }
        }
    }

    fn link_exports(&mut self) {
        for name in &self.options.exports {
            match self.defined_function(name) {
                Some(function) => self.program.decls.functions[function].exported = true,
                None => {
                    let message = format!(
                        "cannot export `{name}`: no function with external linkage has that name"
                    );
                    self.errors.push(Diagnostic::general_error(message));
                }
            }
        }
    }

    fn relocate_pending(&mut self) {
        while let Some((Entity { object, symbol }, placed)) = self.pending.pop_front() {
            match (symbol, placed) {
                (Symbol::Function(from), Symbol::Function(to)) => {
                    self.relocate_function(object, from, to)
                }
                (Symbol::Global(from), Symbol::Global(to)) => {
                    self.relocate_global(object, from, to)
                }
                _ => unreachable!("a definition keeps its kind"),
            }
        }
    }

    fn resolve(&mut self, reference: Entity) -> Target {
        if let Some(&target) = self.targets.get(&reference) {
            return target;
        }
        let identity = self.objects[reference.object].identity(reference.symbol);
        let missing = if identity.is_weak { Target::Null } else { Target::Undefined };
        let found = match self.table.get(&identity.name) {
            _ if !identity.is_external => self.place(reference),
            Some(definition) => {
                self.check_kind(reference, definition);
                self.place(definition)
            }
            None => self
                .import(reference)
                .map(Symbol::Function)
                .or_else(|| self.assume_global(reference)),
        };
        let target = found.map_or(missing, Target::Defined);
        self.targets.insert(reference, target);
        target
    }

    fn check_kind(&mut self, reference: Entity, definition: Entity) {
        let kind = |it: Entity| {
            if matches!(it.symbol, Symbol::Function(_)) { "a function" } else { "a variable" }
        };
        if kind(reference) != kind(definition) {
            let [used, defined] =
                [reference, definition].map(|it| self.objects[it.object].identity(it.symbol));
            let message = format!(
                "`{}` is declared as {}, but defined as {}",
                used.name,
                kind(reference),
                kind(definition)
            );
            self.errors.push(
                Diagnostic::error(used.span, message).with_label(defined.span, "defined here"),
            );
        }
    }

    /// Gives a definition its id in the program, unless it is only a declaration.
    fn place(&mut self, definition: Entity) -> Option<Symbol> {
        if let Some(&placed) = self.placed.get(&definition) {
            return Some(placed);
        }
        let (object, decls) = (&mut self.objects[definition.object], &mut self.program.decls);
        let placed = match definition.symbol {
            Symbol::Global(global) => {
                let global = &mut object.globals[global];
                let mut data = global.data.take()?;
                data.file = Some(self.sources.get(global.identity.span.file).name.clone());
                Symbol::Global(decls.globals.push(data))
            }
            Symbol::Function(function) => {
                let function = Some(&object.functions[function]).filter(|it| it.body.is_some())?;
                let decl =
                    FunctionDecl::new(function.identity.name.clone(), function.signature.clone());
                let id = decls.functions.push(decl);
                self.is_variadic[id] = function.is_variadic;
                Symbol::Function(id)
            }
        };
        self.placed.insert(definition, placed);
        self.pending.push_back((definition, placed));
        Some(placed)
    }

    /// Reports the first use of each name that nothing defines.
    fn report_undefined(&mut self, reference: Entity, user: Arc<str>, span: Span) {
        let name = self.objects[reference.object].identity(reference.symbol).name.clone();
        if self.reported.insert(name.clone()) {
            self.errors.push(Diagnostic::error(
                span,
                format!("undefined reference to `{name}`, in `{user}`"),
            ));
        }
    }
}
