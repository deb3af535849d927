//! Adds marks to a program: stores to a spare global, each with a statement of its own, by which it
//! is found again in the bytecode. What a mark stores is the value that it has to tell.

use std::sync::Arc;

use cranelift_entity::{PrimaryMap, SecondaryMap};
use hashbrown::{HashMap, HashSet};
use weir_passes::ir::{
    Access, Address, Block, BlockData, Body, Declarations, FuncId, GlobalData, Inst, InstKind,
    Operand, Program, Rvalue, StatementKind, Stmt, TerminatorKind, Ty, Var,
};
use weir_vm::bytecode::{Code, Module, Op};

use crate::inspect::Subject;
use crate::inspect::spelling::Speller;
use crate::inspect::view::outcomes;

#[derive(Clone)]
pub(super) enum Mark {
    Begin(Stmt),
    /// A variable has been assigned. An address that has a spelling is shown by that.
    Assigned(Arc<str>, Option<String>),
    /// The test has come out this way.
    Outcome(bool),
    /// It tells the address of this.
    Object(Object),
    /// A store of lowering's own, which clears a variable that the source leaves without a value.
    Clearing,
}

/// A global or a slot.
#[derive(Clone)]
pub(super) struct Object {
    /// `None` for one of the compiler's.
    pub name: Option<Arc<str>>,
    pub size: u32,
    /// Set if it is a scalar.
    pub whole: Option<Access>,
}

pub(super) type ByTag = SecondaryMap<Stmt, Option<Mark>>;

struct Marker<'a> {
    subject: &'a Subject,
    decls: &'a mut Declarations,
    spare: Address,
    by_tag: ByTag,
}

/// Marks these functions, and the entry.
pub(super) fn add(subject: &Subject, functions: &[FuncId]) -> (Program, ByTag) {
    let mut program = subject.program.clone();
    let spare = program.decls.globals.push(GlobalData::new("__trace", 8, 8));
    let spare = Address { base: Operand::Global(spare, 0), offset: 0 };
    let mut marker = Marker { subject, decls: &mut program.decls, spare, by_tag: ByTag::new() };
    for &function in functions {
        program.bodies[function] = Some(marker.marked(function));
    }
    if let Some(entry) = subject.program.decls.entry
        && let Some(body) = &mut program.bodies[entry]
    {
        let globals = marker.globals(functions, subject.start(entry));
        let mut blocks = body.blocks().clone();
        blocks[body.entry()].insts.splice(..0, globals);
        *body = Body::new(body.locals.clone(), blocks);
    }
    let by_tag = marker.by_tag;
    (program, by_tag)
}

/// The marks of each function, by the index of their stack instruction.
pub(super) fn locate(module: &Module, by_tag: &ByTag) -> Vec<HashMap<u32, Mark>> {
    let marks_in = |code: &Code| {
        let stores = (0..).zip(&code.ops).filter(|(_, op)| matches!(op, Op::Store(..)));
        let mark = |pc| by_tag[Stmt::from_u32(code.location_at(pc)?)].clone();
        stores.filter_map(|(pc, _)| Some((pc, mark(pc)?))).collect()
    };
    module.functions.iter().map(|it| it.code.as_ref().map(marks_in).unwrap_or_default()).collect()
}

/// The ways in which a body loads and stores at the start of each object, by their size.
fn accesses(body: &Body) -> impl Iterator<Item = ((Operand, u32), Access)> {
    body.insts().filter_map(|(_, inst)| match inst.kind {
        InstKind::Assign(_, Rvalue::Load(access, at)) | InstKind::Store(access, at, _) => {
            (at.offset == 0).then_some(((at.base, access.size()), access))
        }
        _ => None,
    })
}

impl Marker<'_> {
    /// A copy of a statement that stands for a mark.
    fn tag(&mut self, stmt: Stmt, mark: Mark) -> Stmt {
        let tag = self.decls.statements.push(self.subject.statement(stmt).clone());
        self.by_tag[tag] = Some(mark);
        tag
    }

    fn mark(&mut self, stmt: Stmt, mark: Mark, (ty, value): (Ty, Operand)) -> Inst {
        Inst {
            kind: InstKind::Store(Access::of(ty), self.spare, value),
            stmt: self.tag(stmt, mark),
        }
    }

    fn signal(&mut self, stmt: Stmt, mark: Mark) -> Inst {
        self.mark(stmt, mark, (Ty::I32, Operand::int(Ty::I32, 0)))
    }

    fn assigned(
        &mut self,
        body: &Body,
        stmt: Stmt,
        var: Var,
        text: Option<String>,
    ) -> Option<Inst> {
        let data = &body.locals.vars[var];
        Some(self.mark(stmt, Mark::Assigned(data.name.clone()?, text), (data.ty, var.into())))
    }

    fn globals(&mut self, functions: &[FuncId], stmt: Stmt) -> Vec<Inst> {
        let subject = self.subject;
        let wholes: HashMap<_, _> =
            functions.iter().flat_map(|&it| accesses(subject.body(it))).collect();
        let globals = subject.program.decls.globals.iter().filter(|it| subject.is_variable(it.0));
        let marks = globals.map(|(id, data)| {
            let (address, size) = (Operand::Global(id, 0), data.size);
            let whole = wholes.get(&(address, size)).copied();
            let object = Object { name: Some(data.name.clone()), size, whole };
            self.mark(stmt, Mark::Object(object), (Ty::I64, address))
        });
        marks.collect()
    }

    /// What a call begins with: its slots, its head and its parameters.
    fn prologue(&mut self, body: &Body, head: Stmt) -> Vec<Inst> {
        let (wholes, mut insts) = (HashMap::<_, _>::from_iter(accesses(body)), Vec::new());
        for (slot, data) in &body.locals.slots {
            let (address, size) = (Operand::Slot(slot, 0), data.size);
            let whole = wholes.get(&(address, size)).copied();
            let object = Object { name: data.name.clone(), size, whole };
            insts.push(self.mark(head, Mark::Object(object), (Ty::I64, address)));
        }
        insts.push(self.signal(head, Mark::Begin(head)));
        insts.extend(
            body.locals.params.iter().filter_map(|&it| self.assigned(body, head, it, None)),
        );
        insts
    }

    fn marked(&mut self, function: FuncId) -> Body {
        let (subject, body) = (self.subject, self.subject.body(function));
        let (head, speller) = (subject.head(function), Speller::new(subject, body, None));
        let (mut blocks, mut begun) =
            (PrimaryMap::<Block, _>::new(), HashSet::<_>::from_iter([head]));
        let mut insts = self.prologue(body, head);
        for data in body.blocks().values() {
            for inst in &data.insts {
                let stmt = inst.stmt;
                insts.extend(begun.insert(stmt).then(|| self.signal(stmt, Mark::Begin(stmt))));
                insts.push(match inst.kind {
                    InstKind::Store(_, _, Operand::Const(_)) if stmt == head => {
                        Inst { kind: inst.kind.clone(), stmt: self.tag(stmt, Mark::Clearing) }
                    }
                    _ => inst.clone(),
                });
                let text = match inst.kind {
                    InstKind::Assign(_, Rvalue::Copy(it)) if it.is_address() => speller.operand(it),
                    _ => None,
                };
                insts.extend(inst.def().and_then(|var| self.assigned(body, stmt, var, text)));
            }
            let (terminator, stmt) = (data.terminator.clone(), data.terminator.stmt);
            let is_implied = matches!(terminator.kind, TerminatorKind::Jump(_))
                && subject.statement(stmt).kind == StatementKind::Test;
            if !is_implied && begun.insert(stmt) {
                insts.push(self.signal(stmt, Mark::Begin(stmt)));
            }
            blocks.push(BlockData { insts: std::mem::take(&mut insts), terminator });
        }
        self.mark_outcomes(body, &mut blocks);
        Body::new(body.locals.clone(), blocks)
    }

    /// Gives each edge that leaves a test a block with a mark.
    fn mark_outcomes(&mut self, body: &Body, blocks: &mut PrimaryMap<Block, BlockData>) {
        for (block, arms) in outcomes(body, &self.subject.program.decls).iter() {
            let stmt = body[block].terminator.stmt;
            let TerminatorKind::Branch(test, then, otherwise) = body[block].terminator.kind else {
                continue;
            };
            let [then, otherwise] =
                [(then, arms[0]), (otherwise, arms[1])].map(|(target, holds)| {
                    holds.map_or(target, |holds| {
                        let insts = vec![self.signal(stmt, Mark::Outcome(holds))];
                        blocks.push(BlockData { insts, ..BlockData::jump(target, stmt) })
                    })
                });
            blocks[block].terminator.kind = TerminatorKind::Branch(test, then, otherwise);
        }
    }
}
