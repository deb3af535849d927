//! Puts copies of callees in the place of calls.

use std::cell::OnceCell;
use std::sync::Arc;

use cranelift_entity::EntityRef;
use hashbrown::HashMap;

use super::frame::{Frame, slimmed};
use crate::analysis::Liveness;
use crate::ir::{
    Block, Body, Declarations, FuncId, Inlined, Inst, InstKind, Locals, Location, Rvalue,
    Statement, Stmt, TerminatorKind,
};

/// A function, ready to be copied.
#[derive(Clone)]
pub(super) struct Template {
    body: Body,
    pub size: usize,
    /// Whether it can return. One that cannot runs at most once.
    pub returns: bool,
    /// By parameter, how many instructions get simpler if it is known.
    pub folds: Vec<usize>,
    slim: OnceCell<Box<Template>>,
}

impl Template {
    pub(super) fn new(body: &Body) -> Self {
        let mut ends = body.blocks().values().map(|block| &block.terminator.kind);
        let returns = ends.any(|end| matches!(end, TerminatorKind::Return(_)));
        let (mut body, size, entry) = (body.clone(), body.size(), body.entry());
        let (stmt, folds) = (body.first_stmt(), folds(&body));
        let zeroing: Vec<_> = Liveness::compute(&body)
            .read_before_assigned(&body)
            .into_iter()
            .map(|var| Inst::assign(var, Rvalue::Copy(body.locals.zero(var)), stmt))
            .collect();
        body.insts_mut(entry).splice(..0, zeroing);
        Self { body, size, returns, folds, slim: OnceCell::new() }
    }

    /// The same with the least frame, for a caller that has many frames.
    pub(super) fn slim(&self, decls: &Declarations, function: FuncId) -> &Self {
        self.slim.get_or_init(|| Box::new(Self::new(&slimmed(&self.body, decls, function))))
    }

    pub(super) fn frame(&self) -> Frame {
        Frame::of(&self.body)
    }
}

/// Counts the reads of each parameter that keeps its value.
fn folds(body: &Body) -> Vec<usize> {
    let (reads, writes) = (body.read_counts(), body.write_counts());
    body.locals
        .params
        .iter()
        .map(|&it| if writes[it] == 1 { reads[it] as usize } else { 0 })
        .collect()
}

/// A call, its callee, and the code to put in its place.
pub(super) type Choice<'a> = (Location, FuncId, &'a Template);

/// Inlines these calls, which are in layout order, and lays each copy out where its call was.
pub(super) fn all(body: &mut Body, calls: &[Choice<'_>], decls: &mut Declarations) {
    if calls.is_empty() {
        return;
    }
    // Each block sorts by the old block that it lies in, and then by its place there.
    let mut places: Vec<_> = body.blocks().keys().map(|block| (block, 0, block)).collect();
    for &(at, callee, template) in calls.iter().rev() {
        let function = Arc::clone(&decls.functions[callee].name);
        let mut statements =
            Statements { decls, function, call: body.stmt(at), copies: HashMap::new() };
        let rest = one(body, at, template.body.clone(), &mut statements);
        let copies = body.blocks().keys().skip(rest.index() + 1);
        places.extend(copies.map(|block| (at.block, 2 * at.index + 1, block)));
        places.push((at.block, 2 * at.index + 2, rest));
    }
    places.sort_unstable();
    body.reorder_blocks(&places.iter().map(|place| place.2).collect::<Vec<_>>());
}

/// Adds the block with what followed the call, which it returns, and then the callee's blocks.
fn one(body: &mut Body, at: Location, mut callee: Body, statements: &mut Statements<'_>) -> Block {
    let rest = body.split_block(Location { index: at.index + 1, ..at });
    let Some(Inst { kind: InstKind::Call(call), stmt }) = body.insts_mut(at.block).pop() else {
        unreachable!("the place of a call was chosen");
    };
    move_locals(&mut callee, &mut body.locals);
    let arguments = callee.locals.params.iter().zip(&call.args);
    body.insts_mut(at.block)
        .extend(arguments.map(|(&param, &arg)| Inst::assign(param, Rvalue::Copy(arg), stmt)));

    let moved = |block: Block| Block::new(rest.index() + 1 + block.index());
    body.set_terminator(at.block, TerminatorKind::Jump(moved(callee.entry())));
    for (_, mut data) in std::mem::take(callee.blocks_mut()) {
        data.insts.iter_mut().for_each(|inst| inst.stmt = statements.copy(inst.stmt));
        let end = &mut data.terminator;
        end.stmt = statements.copy(end.stmt);
        end.kind = match end.kind {
            TerminatorKind::Return(value) => {
                let result = call.dest.zip(value.map(Rvalue::Copy));
                data.insts.extend(result.map(|(dest, value)| Inst::assign(dest, value, end.stmt)));
                TerminatorKind::Jump(rest)
            }
            ref other => other.map_targets(moved),
        };
        body.add_block(data);
    }
    rest
}

/// Gives the caller a new local for each of the callee's, and makes the callee use those.
fn move_locals(callee: &mut Body, caller: &mut Locals) {
    let Locals { vars, slots, .. } = &callee.locals;
    let vars: Vec<_> = vars.values().map(|var| caller.add_var(var.ty, var.name.clone())).collect();
    let slots: Vec<_> = slots.values().map(|slot| caller.slots.push(slot.clone())).collect();
    callee.rename_locals(|var| vars[var.index()], |slot| slots[slot.index()]);
}

/// Copies the statements of one inlined call, so that backtraces still show it.
struct Statements<'a> {
    decls: &'a mut Declarations,
    function: Arc<str>,
    call: Stmt,
    copies: HashMap<Stmt, Stmt>,
}

impl Statements<'_> {
    fn copy(&mut self, stmt: Stmt) -> Stmt {
        if let Some(&copy) = self.copies.get(&stmt) {
            return copy;
        }
        let original = self.decls.statements[stmt].clone();
        let inlined = match original.inlined.clone() {
            Some(Inlined { function, call }) => Inlined { function, call: self.copy(call) },
            None => Inlined { function: Arc::clone(&self.function), call: self.call },
        };
        let copy = self.decls.statements.push(Statement { inlined: Some(inlined), ..original });
        *self.copies.entry(stmt).or_insert(copy)
    }
}
