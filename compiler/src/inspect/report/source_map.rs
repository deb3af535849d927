//! Ties code to the source as the page shows it: to the statements before any pass.

use cranelift_entity::SecondaryMap;
use hashbrown::HashMap;
use weir_passes::ir::{Declarations, FileId, FuncId, Statement, StatementKind, Stmt};

use super::data::{self, Instruction, StatementId, Text};
use crate::inspect::Subject;
use crate::inspect::subject::outermost_call;
use crate::source::SourceFile;

pub(super) struct SourceMap<'a> {
    subject: &'a Subject,
    /// Those of the optimized program.
    decls: &'a Declarations,
    files: Vec<(FileId, &'a SourceFile)>,
    /// For a copy that inlining made, the statement that it copies.
    originals: SecondaryMap<Stmt, Option<Stmt>>,
    /// The track of the function in which each statement stands.
    owners: SecondaryMap<Stmt, Option<usize>>,
}

impl<'a> SourceMap<'a> {
    pub(super) fn new(subject: &'a Subject, functions: &[FuncId], decls: &'a Declarations) -> Self {
        let before = &subject.program.decls;
        let files = before.files.keys().filter_map(|id| Some((id, subject.file(id)?)));
        let files = files.filter(|it| !it.1.id.is_built_in()).collect();
        let key = |it: &Statement| (it.file, it.span.clone(), it.kind);
        let by_place: HashMap<_, _> =
            before.statements.iter().rev().map(|(id, it)| (key(it), id)).collect();
        let (mut originals, mut owners) = (SecondaryMap::new(), SecondaryMap::new());
        for (id, copy) in decls.statements.iter().skip(before.statements.len()) {
            originals[id] = by_place.get(&key(copy)).copied();
        }
        for (track, &function) in functions.iter().enumerate() {
            owners[subject.head(function)] = Some(track);
            for block in subject.body(function).blocks().values() {
                let all = block.insts.iter().map(|inst| inst.stmt).chain([block.terminator.stmt]);
                all.for_each(|stmt| owners[stmt] = Some(track));
            }
        }
        Self { subject, decls, files, originals, owners }
    }

    pub(super) fn id(&self, stmt: Stmt) -> StatementId {
        self.originals[stmt].unwrap_or(stmt).as_u32()
    }

    pub(super) fn instruction(&self, text: Text, stmt: Option<Stmt>) -> Instruction {
        let own = stmt.filter(|&it| self.place(it).is_some()).map(|it| self.id(it));
        (text, own, stmt.map(|it| self.id(outermost_call(self.decls, it))))
    }

    /// The statements of the functions that are shown, each with its track.
    pub(super) fn owned(&self) -> impl Iterator<Item = (Stmt, usize)> {
        let owned = self.owners.iter().filter_map(|(stmt, owner)| Some((stmt, (*owner)?)));
        owned.filter(|it| self.decls.statements[it.0].kind != StatementKind::Head)
    }

    pub(super) fn files(&self) -> Vec<data::File<'a>> {
        self.files
            .iter()
            .map(|(_, file)| data::File { name: &file.name, text: &file.text })
            .collect()
    }

    pub(super) fn places(&self) -> Vec<Option<data::Place>> {
        self.subject.program.decls.statements.keys().map(|stmt| self.place(stmt)).collect()
    }

    fn place(&self, stmt: Stmt) -> Option<data::Place> {
        let Statement { file, line, column, span, .. } = &self.decls.statements[stmt];
        let index = self.files.binary_search_by_key(file, |it| it.0).ok()?;
        let text = self.files[index].1.text.get(span.start as usize..span.end as usize)?;
        let last_line = line + text.trim_end().matches('\n').count() as u32;
        (!text.is_empty()).then_some((index, *line, *column, last_line, self.owners[stmt]))
    }
}
