//! Emits one function's blocks, tree by tree.

use cranelift_entity::SecondaryMap;
use hashbrown::HashMap;
use weir_passes::ir::{
    BinOp, Block, BlockData, Body, Call, Callee, Comparison, Declarations, InstKind, Operand,
    Rvalue, SlotData, Stmt, TerminatorKind, Ty, Value, Var,
};
use weir_vm::bytecode::{Code, Op, Slot};

use super::SignatureIndex;
use super::assembler::{Assembler, Label};
use super::locals::{LocalPool, crossing_variables};
use super::switch::{Strategy, strategy};
use super::trees::{Fate, Place, Planner};

/// In a block with more instructions, a variable gives back its local as soon as it is done.
const LONG_BLOCK: usize = 64;

pub(super) fn emit(body: &Body, decls: &Declarations, signatures: &SignatureIndex) -> Code {
    let crossing = crossing_variables(body);
    let returns_twice = body.returns_twice();
    let mut planner = Planner::new(&crossing, returns_twice);
    let mut out = Assembler::new(body.blocks().len());
    let mut locals = LocalPool::new(body, &crossing);
    for (block, data) in body.blocks() {
        out.place(block.into());
        locals.begin_block(body, block);
        let mut emitter = BlockEmitter {
            body,
            decls,
            signatures,
            crossing: &crossing,
            block: data,
            places: &planner.plan(data),
            out: &mut out,
            locals: &mut locals,
        };
        emitter.statements(!returns_twice && data.insts.len() > LONG_BLOCK);
        emitter.terminator(Block::from_u32(block.as_u32() + 1));
        if !returns_twice {
            locals.end_block(block);
        }
    }
    let mut code = out.finish();
    code.locals = locals.into_types();
    code.slots = body.locals.slots.values().map(slot).collect();
    code
}

fn slot(data: &SlotData) -> Slot {
    let mut slot = Slot::default();
    slot.name = data.name.as_deref().unwrap_or_default().to_owned();
    slot.size = data.size;
    slot.align = data.align;
    slot
}

struct BlockEmitter<'a> {
    body: &'a Body,
    decls: &'a Declarations,
    signatures: &'a SignatureIndex<'a>,
    crossing: &'a SecondaryMap<Var, bool>,
    block: &'a BlockData,
    places: &'a [Place],
    out: &'a mut Assembler,
    locals: &'a mut LocalPool,
}

/// A switch whose operand can be pushed any number of times.
#[derive(Clone, Copy)]
struct Search {
    push: Op,
    ty: Ty,
    default: Block,
}

impl BlockEmitter<'_> {
    fn statements(&mut self, shares_locals: bool) {
        let mut deaths = if shares_locals { self.deaths() } else { Vec::new() };
        for (position, inst) in self.block.insts.iter().enumerate() {
            let fate = self.places[position].fate;
            if fate == Fate::Nested {
                continue;
            }
            let has_result = self.evaluate(position);
            match inst.def() {
                Some(var) if fate == Fate::Stored => {
                    let local = self.local(var);
                    self.out.push(Op::Set(local), inst.stmt);
                }
                _ if has_result => self.out.push(Op::Drop, inst.stmt),
                _ => {}
            }
            while let Some((_, var)) = deaths.pop_if(|death| death.0 as usize <= position) {
                self.locals.release(var);
            }
        }
    }

    /// The variables of this block alone, each with the last tree that mentions it, latest first.
    fn deaths(&self) -> Vec<(u32, Var)> {
        let mut last = HashMap::new();
        for (position, place) in self.places.iter().enumerate() {
            let mut mention = |var| {
                let root = last.entry(var).or_insert(place.root);
                *root = place.root.max(*root);
            };
            match self.block.insts.get(position) {
                Some(inst) => {
                    inst.for_each_use(&mut mention);
                    inst.def().into_iter().for_each(mention);
                }
                None => self.block.terminator.for_each_use(mention),
            }
        }
        let local = last.into_iter().filter(|&(var, _)| !self.crossing[var]);
        let mut deaths: Vec<_> = local.map(|(var, root)| (root, var)).collect();
        deaths.sort_unstable_by(|a, b| b.cmp(a));
        deaths
    }

    /// Emits the instruction at `position`, operands first, and tells whether it pushed a result.
    fn evaluate(&mut self, position: usize) -> bool {
        let inst = &self.block.insts[position];
        let mut number = 0;
        inst.for_each_operand(|operand| {
            self.operand(position, number, operand, inst.stmt);
            number += 1;
        });
        let (op, has_result) = match &inst.kind {
            InstKind::Assign(_, Rvalue::Copy(_)) => return true,
            InstKind::Assign(_, Rvalue::Unary(op, ty, _)) => (Op::Unary(*op, *ty), true),
            InstKind::Assign(_, Rvalue::Binary(op, ty, ..)) => (Op::Binary(*op, *ty), true),
            InstKind::Assign(_, Rvalue::Select(..)) => (Op::Select, true),
            InstKind::Assign(_, Rvalue::Load(access, address)) => {
                (Op::Load(*access, address.offset), true)
            }
            InstKind::Store(access, address, _) => (Op::Store(*access, address.offset), false),
            InstKind::Call(call) => self.call(call),
            other => unreachable!("no bytecode for {other:?}"),
        };
        self.out.push(op, inst.stmt);
        has_result
    }

    fn call(&self, call: &Call) -> (Op, bool) {
        let op = match &call.callee {
            Callee::Direct(id) => Op::Call(id.as_u32()),
            Callee::Indirect(_, signature) => Op::CallIndirect(self.signatures[signature]),
            Callee::Intrinsic(intrinsic) => Op::Intrinsic(*intrinsic),
        };
        let (_, result) = self.decls.signature_of(&call.callee);
        (op, result.is_some())
    }

    fn operand(&mut self, reader: usize, number: u32, operand: Operand, stmt: Stmt) {
        if let Some(child) = self.places[reader].child(number) {
            self.evaluate(child);
        } else {
            let op = self.leaf(operand);
            self.out.push(op, stmt);
        }
    }

    fn leaf(&mut self, operand: Operand) -> Op {
        match operand {
            Operand::Var(var) => Op::Get(self.local(var)),
            Operand::Slot(slot, offset) => Op::SlotAddress(slot.as_u32(), offset),
            Operand::Global(global, offset) => Op::GlobalAddress(global.as_u32(), offset),
            Operand::Function(function) => Op::FunctionAddress(function.as_u32()),
            Operand::Const(value) => Op::Const(value),
        }
    }

    fn local(&mut self, var: Var) -> u32 {
        self.locals.local(var, self.body.locals.vars[var].ty, self.crossing[var])
    }

    /// Emits an instruction of the terminator.
    fn control(&mut self, op: Op) {
        self.out.push(op, self.block.terminator.stmt);
    }

    fn control_operand(&mut self, number: u32, operand: Operand) {
        self.operand(self.block.insts.len(), number, operand, self.block.terminator.stmt);
    }

    fn terminator(&mut self, next: Block) {
        match &self.block.terminator.kind {
            TerminatorKind::Jump(target) => self.jump(*target, next),
            TerminatorKind::Branch(test, then, otherwise) => {
                self.branch(*test, *then, *otherwise, next)
            }
            TerminatorKind::Switch(value, cases, default) => self.switch(*value, cases, *default),
            TerminatorKind::Return(value) => {
                value.iter().for_each(|&value| self.control_operand(0, value));
                self.control(Op::Return);
            }
            TerminatorKind::Trap(fault) => self.control(Op::Trap(*fault)),
            other => unreachable!("no bytecode for {other:?}"),
        }
    }

    fn jump(&mut self, target: Block, next: Block) {
        if target != next {
            self.control(Op::Jump(target.as_u32()));
        }
    }

    fn branch(&mut self, test: Comparison, mut then: Block, mut otherwise: Block, next: Block) {
        self.control_operand(0, test.lhs);
        let against_zero = test.rhs == Operand::int(Ty::I32, 0);
        match test.op {
            BinOp::Ne if against_zero => {}
            BinOp::Eq if against_zero => std::mem::swap(&mut then, &mut otherwise),
            _ => {
                self.control_operand(1, test.rhs);
                self.control(Op::Binary(test.op, test.ty));
            }
        }
        // With neither target next, the earlier one is likelier: it closes a loop.
        let (op, rest) = if then == next || (otherwise != next && otherwise < then) {
            (Op::JumpUnless(otherwise.as_u32()), then)
        } else {
            (Op::JumpIf(then.as_u32()), otherwise)
        };
        self.control(op);
        self.jump(rest, next);
    }

    fn switch(&mut self, value: Operand, cases: &[(i64, Block)], default: Block) {
        self.control_operand(0, value);
        if let Strategy::Table = strategy(cases) {
            return self.jump_table(cases, default);
        }
        let ty = self.body.locals.ty(value);
        let local = self.locals.fresh(ty);
        self.control(Op::Set(local));
        self.search(Search { push: Op::Get(local), ty, default }, cases);
    }

    fn search(&mut self, search: Search, cases: &[(i64, Block)]) {
        match strategy(cases) {
            Strategy::Compare => {
                for &(case, target) in cases {
                    self.jump_on_comparison(search, BinOp::Eq, case, target.into());
                }
                self.control(Op::Jump(search.default.as_u32()));
            }
            Strategy::Table => {
                self.control(search.push);
                self.jump_table(cases, search.default);
            }
            Strategy::Split(lower, upper) => {
                let upper_label = self.out.new_label();
                self.jump_on_comparison(search, BinOp::Ge, upper[0].0, upper_label);
                self.search(search, lower);
                self.out.place(upper_label);
                self.search(search, upper);
            }
        }
    }

    fn jump_on_comparison(&mut self, search: Search, op: BinOp, case: i64, target: Label) {
        let constant = Op::Const(Value::int(search.ty, case));
        for op in [search.push, constant, Op::Binary(op, search.ty), Op::JumpIf(target.0)] {
            self.control(op);
        }
    }

    fn jump_table(&mut self, cases: &[(i64, Block)], default: Block) {
        let low = cases[0].0;
        let mut targets = Vec::new();
        for &(case, target) in cases {
            targets.resize(case.abs_diff(low) as usize, default.into());
            targets.push(target.into());
        }
        let table = self.out.table(low, targets, default.into());
        self.control(Op::Switch(table));
    }
}
