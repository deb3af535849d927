//! Inserting and removing instructions in bulk.

use crate::ir::{Body, Inst, Location, Rvalue, Stmt, Var};

/// Insertions and removals of instructions, put off so that locations, and the analyses that refer
/// to them, stay valid until all are carried out in one linear sweep.
#[derive(Debug, Default)]
pub struct Edits {
    /// An instruction to insert, or `None` to remove the one that is there.
    edits: Vec<(Location, Option<Inst>)>,
}

impl Edits {
    /// Inserts before an instruction or terminator, and after earlier insertions there.
    pub fn insert_before(&mut self, at: Location, inst: Inst) {
        self.edits.push((at, Some(inst)));
    }

    /// Inserts before whatever follows an instruction.
    pub fn insert_after(&mut self, at: Location, inst: Inst) {
        self.insert_before(Location { index: at.index + 1, ..at }, inst);
    }

    /// Computes a well-typed value into a new temporary before an instruction or terminator.
    pub(crate) fn compute(
        &mut self,
        body: &mut Body,
        at: Location,
        value: Rvalue,
        stmt: Stmt,
    ) -> Var {
        let temporary = body.locals.add_temp_for(value);
        self.insert_before(at, Inst::assign(temporary, value, stmt));
        temporary
    }

    /// Inserts a copy of the instruction at `from` that writes a new temporary.
    pub(crate) fn compute_again(&mut self, body: &mut Body, from: Location, at: Location) {
        let mut copy = body[from.block].insts[from.index].clone();
        if let Some(dest) = copy.def_mut() {
            *dest = body.locals.add_temp(body.locals.vars[*dest].ty);
        }
        self.insert_before(at, copy);
    }

    /// Removes an instruction.
    pub fn remove(&mut self, at: Location) {
        self.edits.push((at, None));
    }

    /// Carries the edits out.
    pub fn apply(mut self, body: &mut Body) {
        self.edits.sort_by_key(|edit| edit.0);
        let mut edits = self.edits.into_iter().peekable();
        while let Some(&(Location { block, .. }, _)) = edits.peek() {
            let insts = body.insts_mut(block);
            let old = std::mem::replace(insts, Vec::with_capacity(insts.len()));
            for (index, mut inst) in old.into_iter().map(Some).chain([None]).enumerate() {
                while let Some((_, edit)) = edits.next_if(|e| e.0 == Location { block, index }) {
                    match edit {
                        Some(new) => insts.push(new),
                        None => inst = None,
                    }
                }
                insts.extend(inst);
            }
            assert!(edits.peek().is_none_or(|e| e.0.block != block), "an edit lies beyond {block}");
        }
    }
}
