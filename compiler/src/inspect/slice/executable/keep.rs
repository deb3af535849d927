//! Decides which parts of the input files stay.

use cranelift_entity::SecondaryMap;
use hashbrown::{HashMap, HashSet};
use weir_passes::ir::Stmt;

use crate::inspect::slice::parts::{PartId, Tree};
use crate::inspect::slice::source::Source;
use crate::source::{Declared, Outline, Role};

/// A part of the input with this index.
type Piece = (usize, PartId);

/// What must stay if a part does.
#[derive(Clone)]
enum Need {
    Statement(Stmt),
    Piece(Piece),
    Name(String, u32),
}

pub(super) struct File {
    pub tree: Tree,
    pub stays: SecondaryMap<PartId, bool>,
    needs: SecondaryMap<PartId, Vec<Need>>,
}

pub(super) struct Keeper {
    pub files: Vec<File>,
    pieces: SecondaryMap<Stmt, Option<Piece>>,
    /// By name, its declarations and the inputs that they are in.
    declarations: HashMap<String, Vec<(usize, Declared)>>,
    /// The names whose declarations outside functions stay already.
    global_names: HashSet<String>,
    pending: Vec<Piece>,
}

impl Keeper {
    pub(super) fn new(source: &Source) -> Self {
        let (files, pieces, declarations, global_names, pending) = Default::default();
        let mut keeper = Self { files, pieces, declarations, global_names, pending };
        let inputs = &source.outliner.inputs;
        inputs.iter().for_each(|input| keeper.add_file(source.outliner.outline(input)));
        for (stmt, statement) in &source.subject.program.decls.statements {
            let name = source.file_name(stmt);
            let Some(index) = inputs.iter().position(|input| *input.name == *name) else {
                continue;
            };
            let file = &mut keeper.files[index];
            let part = if statement.span.is_empty() { Tree::ROOT } else { file.tree.of(statement) };
            keeper.pieces[stmt] = Some((index, part));
            if file.tree.parts[part].role != Role::Epilogue {
                file.needs[part].push(Need::Statement(stmt));
            }
        }
        // The files that were not given may need whatever they can name.
        let decls = &source.subject.program.decls;
        let functions = decls.functions.values().filter(|it| it.exported && source.is_partial);
        let globals = decls.globals.values().filter(|it| it.is_external && it.file.is_some());
        for name in functions.map(|it| &it.name).chain(globals.map(|it| &it.name)) {
            keeper.keep_declarations(name.to_string(), usize::MAX, 0);
        }
        keeper
    }

    fn add_file(&mut self, Outline { parts, ties, anchors, declarations, mentions }: Outline) {
        let (index, tree) = (self.files.len(), Tree::new(parts));
        let mut needs = SecondaryMap::<_, Vec<_>>::new();
        for (from, to) in ties {
            needs[tree.at(from)].push(Need::Piece((index, tree.at(to))));
        }
        for (name, at) in mentions {
            needs[tree.at(at)].push(Need::Name(name, at));
        }
        for declared in declarations {
            self.declarations.entry(declared.name.clone()).or_default().push((index, declared));
        }
        let anchored = anchors.into_iter().map(|at| tree.at(at)).chain([Tree::ROOT]);
        self.pending.extend(anchored.map(|part| (index, part)));
        self.files.push(File { tree, stays: SecondaryMap::new(), needs });
    }

    /// Keeps the text of some statements and all that it needs. Gives the statements in that text.
    pub(super) fn keep(&mut self, statements: impl Iterator<Item = Stmt>) -> Vec<Stmt> {
        self.pending.extend(statements.filter_map(|stmt| self.pieces[stmt]));
        let mut kept = Vec::new();
        while let Some((index, part)) = self.pending.pop() {
            let file = &mut self.files[index];
            if std::mem::replace(&mut file.stays[part], true) {
                continue;
            }
            self.pending.extend(file.tree.parents[part].map(|parent| (index, parent)));
            for need in std::mem::take(&mut file.needs[part]) {
                match need {
                    Need::Statement(stmt) => kept.push(stmt),
                    Need::Piece(piece) => self.pending.push(piece),
                    Need::Name(name, at) => self.keep_declarations(name, index, at),
                }
            }
        }
        kept
    }

    /// Keeps every declaration that a name could refer to. A member's name may keep one too many.
    fn keep_declarations(&mut self, name: String, index: usize, at: u32) {
        let Some(declarations) = self.declarations.get(&name) else { return };
        let is_first = self.global_names.insert(name);
        for (file, declared) in declarations {
            let scope = declared.scope.as_ref();
            if scope.map_or(is_first, |scope| *file == index && scope.contains(&at)) {
                self.pending.push((*file, self.files[*file].tree.at(declared.at)));
            }
        }
    }
}
