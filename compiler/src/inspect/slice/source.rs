//! The program that is sliced: its code, its text, and which statement each instruction serves.

use cranelift_entity::SecondaryMap;
use weir_passes::ir::{
    Body, Callee, FuncId, Location, Statement, StatementKind, Stmt, TerminatorKind,
};

use crate::driver::{Lowered, Outliner};
use crate::inspect::Subject;
use crate::inspect::library::Model;

pub(super) struct Source {
    pub subject: Subject,
    pub outliner: Outliner,
    /// Where each statement's code begins. Some, such as `(void)0;`, have none.
    starts: SecondaryMap<Stmt, Option<(FuncId, Location)>>,
}

/// The places of a body's instructions and terminators, in layout order.
pub(super) fn locations(body: &Body) -> impl Iterator<Item = Location> {
    let blocks = body.blocks().iter();
    blocks.flat_map(|(block, data)| {
        (0..=data.insts.len()).map(move |index| Location { block, index })
    })
}

fn is_jump(body: &Body, at: Location) -> bool {
    body.inst(at).is_none() && matches!(body[at.block].terminator.kind, TerminatorKind::Jump(_))
}

impl Source {
    pub(super) fn new(
        Lowered { program, texts, language, .. }: Lowered,
        outliner: Outliner,
    ) -> Self {
        let subject = Subject::new(program, &texts, language);
        let mut source = Self { subject, outliner, starts: SecondaryMap::new() };
        let mut starts = SecondaryMap::<_, Option<_>>::new();
        for (function, body) in source.subject.program.defined() {
            for at in locations(body).filter(|_| !source.is_start_up(function)) {
                let stmt = body.stmt(at);
                if !is_jump(body, at) || source.statement(stmt).kind != StatementKind::Test {
                    starts[stmt].get_or_insert((function, at));
                }
            }
        }
        source.starts = starts;
        source
    }

    pub(super) fn statement(&self, stmt: Stmt) -> &Statement {
        self.subject.statement(stmt)
    }

    pub(super) fn start(&self, stmt: Stmt) -> Option<(FuncId, Location)> {
        self.starts[stmt]
    }

    /// Whether this is the code that the linker puts around `main`.
    fn is_start_up(&self, function: FuncId) -> bool {
        self.subject.program.decls.entry == Some(function) && self.subject.name(function) != "main"
    }

    pub(super) fn is_users(&self, function: FuncId) -> bool {
        self.subject.is_users(function) && !self.is_start_up(function)
    }

    /// The statement that an instruction carries out. A jump that the source only implies has none:
    /// it decides nothing, and whether it runs says nothing of the construct that it ends.
    pub(super) fn owner(&self, function: FuncId, at: Location) -> Option<Stmt> {
        let body = self.subject.body(function);
        let stmt = body.stmt(at);
        let is_written = !is_jump(body, at)
            || self.statement(stmt).kind == StatementKind::Jump
            || self.starts[stmt] == Some((function, at));
        (is_written && !self.is_start_up(function)).then_some(stmt)
    }

    /// Whether a slice can list a statement: it is the user's, has code, and is no function's head.
    pub(super) fn is_listed(&self, stmt: Stmt) -> bool {
        let Statement { kind, file, .. } = *self.statement(stmt);
        kind != StatementKind::Head
            && self.starts[stmt].is_some()
            && self.subject.file(file).is_some_and(|file| !file.id.is_built_in())
    }

    pub(super) fn listed(&self) -> impl Iterator<Item = Stmt> {
        self.subject.program.decls.statements.keys().filter(|&stmt| self.is_listed(stmt))
    }

    pub(super) fn file_name(&self, stmt: Stmt) -> &str {
        &self.subject.program.decls.files[self.statement(stmt).file]
    }

    /// What an instruction's callee does, if it names a function of the host.
    pub(super) fn import_called(&self, function: FuncId, at: Location) -> Option<Model> {
        let program = &self.subject.program;
        let call = self.subject.body(function).inst(at)?.as_call()?;
        let Callee::Direct(callee) = call.callee else { return None };
        program.bodies[callee].is_none().then(|| Model::of(&program.decls.functions[callee]))
    }
}
