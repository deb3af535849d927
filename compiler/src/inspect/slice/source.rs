//! The program that is sliced: its code, its text, and which statement each instruction serves.

use std::borrow::Cow;
use std::sync::Arc;

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;
use weir_passes::analysis::dependence::{Guards, Probe, Request};
use weir_passes::analysis::memory::closed;
use weir_passes::collections::Groups;
use weir_passes::ir::{
    Body, FuncId, Location, Program, Provider, Statement, StatementKind, Stmt, TerminatorKind,
};

use super::parts::{PartId, Tree};
use crate::driver::{Lowered, Outliner};
use crate::inspect::Subject;

pub(super) struct Source {
    /// Its program has stand-ins for the code that was not given.
    pub subject: Subject,
    pub outliner: Outliner,
    pub is_partial: bool,
    /// The functions and variables that no file defines.
    pub undefined: Vec<Arc<str>>,
    /// Where each statement's code begins. Some, such as `(void)0;`, have none.
    starts: SecondaryMap<Stmt, Option<(FuncId, Location)>>,
}

fn undefined(program: &Program) -> Vec<Arc<str>> {
    let imports = program.decls.functions.iter().filter(|it| program.bodies[it.0].is_none());
    let functions = imports.filter(|it| it.1.provider.description().is_none()).map(|it| &it.1.name);
    let globals = program.decls.globals.values().filter(|it| it.size == 0 && it.file.is_none());
    functions.chain(globals.map(|global| &global.name)).cloned().collect()
}

fn is_jump(body: &Body, at: Location) -> bool {
    body.inst(at).is_none() && matches!(body[at.block].terminator.kind, TerminatorKind::Jump(_))
}

impl Source {
    pub(super) fn new(
        Lowered { mut program, texts, language, .. }: Lowered,
        outliner: Outliner,
    ) -> Self {
        let (is_partial, undefined) = (program.decls.is_partial, undefined(&program));
        if let Cow::Owned(whole) = closed(&program) {
            program = whole;
        }
        let subject = Subject::new(program, &texts, language);
        let mut source =
            Self { subject, outliner, is_partial, undefined, starts: SecondaryMap::new() };
        let mut starts = SecondaryMap::<_, Option<_>>::new();
        for (function, body) in source.subject.program.defined() {
            for at in body.locations().filter(|_| !source.lacks_text(function)) {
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

    /// The place that a criterion means by a statement: its start, or for a function's head the
    /// return at which the function runs off its end.
    pub(super) fn point(&self, stmt: Stmt) -> Option<(FuncId, Location)> {
        let (function, start) = self.start(stmt)?;
        if self.statement(stmt).kind != StatementKind::Head {
            return Some((function, start));
        }
        self.returns(function).find(|it| it.0 == stmt).map(|(_, at)| (function, at))
    }

    pub(super) fn main(&self) -> Option<FuncId> {
        let mut functions = self.subject.program.defined().map(|it| it.0);
        functions.find(|&it| self.subject.name(it) == "main" && self.is_users(it))
    }

    /// The returns of a function that can be reached, and their statements.
    pub(super) fn returns(&self, function: FuncId) -> impl Iterator<Item = (Stmt, Location)> {
        let body = self.subject.body(function);
        body.blocks().iter().filter_map(move |(block, data)| {
            let is_return = matches!(data.terminator.kind, TerminatorKind::Return(_));
            let at = Location { block, index: data.insts.len() };
            (is_return && body.cfg().is_reachable(block)).then_some((data.terminator.stmt, at))
        })
    }

    /// Whether this is the code that the linker puts around `main`, or stands for unseen code.
    fn lacks_text(&self, function: FuncId) -> bool {
        let decls = &self.subject.program.decls;
        decls.entry == Some(function) && self.subject.name(function) != "main"
            || decls.functions[function].provider == Provider::Unseen
    }

    pub(super) fn is_users(&self, function: FuncId) -> bool {
        self.subject.is_users(function) && !self.lacks_text(function)
    }

    /// The statement that an instruction carries out. A jump that the source only implies has none:
    /// it decides nothing, and whether it runs says nothing of the construct that it ends.
    pub(super) fn owner(&self, function: FuncId, at: Location) -> Option<Stmt> {
        let body = self.subject.body(function);
        let stmt = body.stmt(at);
        let is_written = !is_jump(body, at)
            || self.statement(stmt).kind == StatementKind::Jump
            || self.starts[stmt] == Some((function, at));
        (is_written && !self.lacks_text(function)).then_some(stmt)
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

    /// Finds dependences, in the terms of this source.
    pub(super) fn analyze<T>(
        &self,
        probes: &[Probe],
        has_dead_functions: bool,
        analysis: fn(&Request<'_>) -> T,
    ) -> T {
        let (program, owner) = (&self.subject.program, &|function, at| self.owner(function, at));
        let guards = self.subject.is_textbook().then(|| self.guards());
        analysis(&Request { program, probes, has_dead_functions, owner, guards: guards.as_ref() })
    }

    /// Control in the textbook language goes by nesting. A command of `do ... od` needs only its own
    /// guard, though the flow graph tries the others too; one of `if ... fi` needs them all.
    fn guards(&self) -> Guards {
        let tree = Tree::new(self.outliner.outline(&self.outliner.inputs[0]).parts);
        let part_of = |stmt| tree.of(self.statement(stmt));
        let is_test = |&stmt: &Stmt| self.statement(stmt).kind == StatementKind::Test;
        let own: Vec<_> = self.listed().filter(is_test).map(|it| (part_of(it), it)).collect();
        let own: Groups<PartId, Stmt> = Groups::new(&own);
        let nearest = |stmt| {
            let mut guards = SmallVec::new();
            for part in tree.outwards(part_of(stmt)) {
                let tests = &own[part];
                let Some(&before) = tests[..tests.partition_point(|&test| test < stmt)].last()
                else {
                    continue;
                };
                guards.push(before);
                // The last guard depends on the others.
                guards.extend(
                    tests.last().copied().filter(|&it| part != part_of(stmt) && it != before),
                );
                // The test of `do ... while` has no say in the first round, so what is around it has.
                if self.statement(before).span.start < self.statement(stmt).span.start {
                    break;
                }
            }
            guards
        };
        self.listed().map(|stmt| (stmt, nearest(stmt))).collect()
    }
}
