//! Turns one function's stack code into a listing.
//!
//! The operand stack holds trees, not values: nothing is computed until a statement consumes it, or
//! is about to change what it reads.

use smallvec::SmallVec;

use super::listing::{Listing, SLOT_BYTES, Step};
use super::tree::{Forest, Kind, NodeId, Operands, SlotOffset, Target};
use super::{Linkage, mirror, tile, zeroed};
use crate::bytecode::{Code, Op};
use crate::fast::request::Request;
use crate::fast::shape::Symbol;
use crate::memory::FUNCTION_BASE;
use crate::scalar::{BinOp, Intrinsic, Signature, Ty};

/// Taller trees are cut, which bounds the recursion over them.
const MAX_HEIGHT: u8 = 24;
/// A jump to a switch or return at most this many instructions away becomes a copy of them.
const MAX_COPIED_TAIL: usize = 16;

/// The frame slot of a local. The first slot holds the return address.
fn local_slot(local: u32) -> SlotOffset {
    (1 + local) * SLOT_BYTES
}

pub(super) fn translate(linkage: &Linkage, function: u32, code: &Code) -> Listing {
    let uses = |intrinsic| code.ops.contains(&Op::Intrinsic(intrinsic));
    let has_guest_frame =
        !code.slots.is_empty() || uses(Intrinsic::StackAlloc) || uses(Intrinsic::StackRestore);
    let mut listing = Listing::default();
    listing.reserve(1 + code.locals.len() as u32);
    let guest_frame = has_guest_frame.then(|| listing.reserve(2));
    let mut translator = Translator {
        linkage,
        function,
        code,
        guest_frame,
        sets_jump: uses(Intrinsic::SetJump),
        first_temporary: listing.reserve(0),
        listing,
        forest: Forest::default(),
        stack: Vec::new(),
        unordered_below: 0,
        computed_below: 0,
        open_charge: None,
    };
    translator.body();
    mirror::mark(&mut translator.listing, code);
    translator.listing
}

struct Translator<'a> {
    linkage: &'a Linkage<'a>,
    function: u32,
    code: &'a Code,
    /// The slot with the address of this call's part of the guest's stack, if it has one.
    guest_frame: Option<SlotOffset>,
    sets_jump: bool,
    first_temporary: SlotOffset,
    listing: Listing,
    forest: Forest,
    stack: Vec<NodeId>,
    /// No tree below this depth reads memory or traps.
    unordered_below: usize,
    /// No tree below this depth reads a local either.
    computed_below: usize,
    /// The step that pays for the current straight run.
    open_charge: Option<usize>,
}

impl Translator<'_> {
    fn body(&mut self) {
        let is_target = zeroed::jump_targets(self.code);
        self.prologue(&is_target);
        for (pc, &is_target) in is_target.iter().enumerate() {
            if is_target {
                self.listing.steps.push(Step::Label(pc as u32));
                self.open_charge = None;
            }
            self.instruction(pc);
        }
    }

    fn prologue(&mut self, is_target: &[bool]) {
        self.charge(0);
        let param_count = self.signature(self.function).params.len();
        for local in zeroed::read_before_written(self.code, param_count, is_target) {
            let zero = self.forest.constant(0);
            self.listing.set(&mut self.forest, local_slot(local), zero);
        }
        if let Some(slot) = self.guest_frame {
            let layout = self.linkage.machine.frame(self.function);
            self.emit(
                Symbol::Enter,
                Operands::default().wide(layout.size).word(layout.align as u32).word(slot),
                &[],
            );
        }
    }

    fn signature(&self, function: u32) -> &'_ Signature {
        &self.linkage.module.functions[function as usize].signature
    }

    fn charge(&mut self, instructions: u32) {
        if self.linkage.metered {
            let steps = &mut self.listing.steps;
            let open = *self.open_charge.get_or_insert_with(|| {
                steps.push(Step::Charge { instructions: 0, pc: self.forest.pc });
                steps.len() - 1
            });
            if let Step::Charge { instructions: total, .. } = &mut steps[open] {
                *total += instructions;
            }
        }
    }

    fn instruction(&mut self, pc: usize) {
        self.forest.pc = pc as u32;
        self.charge(1);
        if self.stack.is_empty() {
            self.forest.clear();
            self.listing.release(self.first_temporary);
        }
        let op = self.code.ops[pc];
        match self.expression(op) {
            Some(tree) if self.forest[tree].height < MAX_HEIGHT => self.stack.push(tree),
            Some(tree) => {
                self.settle_ordered();
                let computed = self.compute(tree);
                self.stack.push(computed);
            }
            None => self.statement(op),
        }
    }

    /// The tree for an instruction that only computes.
    fn expression(&mut self, op: Op) -> Option<NodeId> {
        let machine = self.linkage.machine;
        Some(match op {
            Op::Const(value) => self.forest.constant(value.bits()),
            Op::GlobalAddress(global, offset) => {
                self.forest.constant(machine.global_address(global).wrapping_add(offset as u64))
            }
            Op::FunctionAddress(function) => {
                self.forest.constant(FUNCTION_BASE + u64::from(function))
            }
            Op::SlotAddress(slot, offset) => {
                let base = self.forest.slot(self.guest_frame?);
                match machine.frame(self.function).offsets[slot as usize]
                    .wrapping_add(offset as u64)
                {
                    0 => base,
                    offset => {
                        let offset = self.forest.constant(offset);
                        self.forest.binary(BinOp::Add, Ty::I64, base, offset)
                    }
                }
            }
            Op::Get(local) => self.forest.slot(local_slot(local)),
            Op::Unary(op, ty) => {
                let [a] = self.pop();
                self.forest.unary(op, ty, a)
            }
            Op::Binary(op, ty) => {
                let [a, b] = self.pop();
                self.forest.binary(op, ty, a, b)
            }
            Op::Select => {
                let [test, a, b] = self.pop();
                self.forest.select(test, a, b)
            }
            Op::Load(access, offset) => {
                let [address] = self.pop();
                self.forest.load(access, address, offset)
            }
            _ => return None,
        })
    }

    fn statement(&mut self, op: Op) {
        match op {
            Op::Set(local) | Op::Tee(local) => {
                let [value] = self.pop();
                self.settle_all();
                self.listing.set(&mut self.forest, local_slot(local), value);
                if op == Op::Tee(local) {
                    self.stack.push(self.forest.slot(local_slot(local)));
                }
            }
            Op::Drop => {
                let [value] = self.pop();
                if self.forest[value].is_ordered {
                    self.settle_ordered();
                    self.compute(value);
                }
            }
            Op::Store(access, offset) => {
                let [address, value] = self.pop();
                self.settle_ordered();
                let ways = self.forest.store(access, address, offset, value);
                let tiles =
                    ways.into_iter().flatten().filter_map(|way| tile::best(&self.forest, way));
                let (tile, _) = tiles
                    .min_by_key(|&(_, cost)| cost)
                    .expect("the catalog has every store on slots");
                let pieces = self.listing.prepare_tile(&mut self.forest, &tile);
                self.listing.push(&pieces);
            }
            Op::Intrinsic(Intrinsic::CopyMemory) => self.bulk_memory(Symbol::CopyMemory),
            Op::Intrinsic(Intrinsic::FillMemory) => self.bulk_memory(Symbol::FillMemory),
            _ => {
                self.control(op);
                self.open_charge = None;
            }
        }
    }

    /// Translates an instruction after which the next one may not run.
    fn control(&mut self, op: Op) {
        match op {
            Op::Jump(target) => self.jump(target),
            Op::JumpIf(target) | Op::JumpUnless(target) => {
                let [test] = self.pop();
                let test = self.forest.condition(test, op == Op::JumpIf(target));
                self.emit(Symbol::Branch, Operands::to(Target::Label(target)), &[test]);
            }
            Op::Switch(index) => {
                let (value, table) = (self.pop::<1>(), &self.code.tables[index as usize]);
                let operands = Operands::to(Target::Table(index))
                    .word(table.targets.len() as u32)
                    .wide(table.low as u64);
                self.emit(Symbol::Switch, operands, &value);
            }
            Op::Call(function) => self.direct_call(function),
            Op::CallIndirect(signature) => {
                let [pointer] = self.pop();
                let pointer = self.listing.in_slot(&mut self.forest, pointer);
                let operands =
                    Operands::of(pointer).word(self.linkage.call_signatures[signature as usize]);
                let Signature { params, result } =
                    &self.linkage.module.signatures[signature as usize];
                self.call(Symbol::CallIndirect, operands, params.len(), result.is_some());
            }
            Op::Intrinsic(intrinsic) => {
                let request = Operands::of(Request::Intrinsic(intrinsic).code());
                self.call(
                    Symbol::Escape,
                    request,
                    intrinsic.params().len(),
                    intrinsic.result().is_some(),
                );
            }
            Op::Trap(fault) => {
                self.call(Symbol::Escape, Operands::of(Request::Trap(fault).code()), 0, false)
            }
            Op::Return => self.leave(),
            _ => unreachable!("{op:?} does not transfer control"),
        }
    }

    fn jump(&mut self, target: u32) {
        let ahead = self.code.ops[target as usize..].iter().take(MAX_COPIED_TAIL);
        let mut straight =
            ahead.take_while(|op| !matches!(op, Op::Jump(_) | Op::Trap(_) | Op::Intrinsic(_)));
        match straight.position(|op| matches!(op, Op::Switch(_) | Op::Return)) {
            Some(last) => (0..=last).for_each(|step| self.instruction(target as usize + step)),
            None => self.emit(Symbol::Jump, Operands::to(Target::Label(target)), &[]),
        }
    }

    fn direct_call(&mut self, function: u32) {
        let callee = &self.linkage.module.functions[function as usize];
        let count = callee.signature.params.len();
        let (symbol, operands) = match callee.code {
            Some(_) => (Symbol::Call, Operands::to(Target::Function(function))),
            None => (Symbol::CallHost, Operands::of(function).word(count as u32)),
        };
        self.call(symbol, operands, count, callee.signature.result.is_some());
    }

    /// Computes the arguments into a new frame, and appends a call with its link.
    fn call(&mut self, symbol: Symbol, operands: Operands, count: usize, has_result: bool) {
        let args = self.pop_many(count);
        // A result that is assigned at once goes straight to its local.
        let local = match self.code.ops.get(self.forest.pc as usize + 1) {
            Some(&(Op::Set(local) | Op::Tee(local))) if has_result => Some(local),
            _ => None,
        };
        if local.is_some() {
            self.settle_all()
        } else {
            self.settle_ordered()
        }
        let frame = self.listing.reserve(1 + count as u32);
        // Plain moves go last, where they can share the call's dispatch.
        for moves in [false, true] {
            for (index, &arg) in args.iter().enumerate() {
                if moves != matches!(self.forest[arg].kind, Kind::Op(..)) {
                    self.listing.set(&mut self.forest, frame + local_slot(index as u32), arg);
                }
            }
        }
        let result = local.map_or(frame, local_slot);
        self.emit(symbol, operands.word(frame).word(result), &[]);
        self.listing.release(frame + SLOT_BYTES);
        if has_result {
            self.stack.push(self.forest.slot(result));
        }
    }

    fn leave(&mut self) {
        if self.sets_jump {
            let value = self.stack.pop().map(|value| self.compute(value));
            self.call(Symbol::Escape, Operands::of(Request::ForgetJumps.code()), 0, false);
            self.stack.extend(value);
        }
        let value = self.stack.pop().unwrap_or_else(|| self.forest.constant(0));
        (self.unordered_below, self.computed_below) = (0, 0);
        let statement = self.forest.statement(Symbol::Return, Operands::default(), &[value]);
        let pieces = self.listing.prepare(&mut self.forest, statement);
        if let Some(slot) = self.guest_frame {
            self.emit(Symbol::Leave, Operands::of(slot + SLOT_BYTES), &[]);
        }
        self.listing.push(&pieces);
    }

    fn bulk_memory(&mut self, symbol: Symbol) {
        let args = self.pop::<3>();
        self.settle_ordered();
        self.emit(symbol, Operands::of(0), &args);
    }

    fn emit(&mut self, symbol: Symbol, operands: Operands, children: &[NodeId]) {
        let statement = self.forest.statement(symbol, operands, children);
        let pieces = self.listing.prepare(&mut self.forest, statement);
        self.listing.push(&pieces);
    }

    fn pop_many(&mut self, count: usize) -> SmallVec<[NodeId; 4]> {
        let depth = self.stack.len() - count;
        self.unordered_below = self.unordered_below.min(depth);
        self.computed_below = self.computed_below.min(depth);
        self.stack.drain(depth..).collect()
    }

    fn pop<const N: usize>(&mut self) -> [NodeId; N] {
        let trees = self.pop_many(N);
        std::array::from_fn(|index| trees[index])
    }

    /// Computes a tree into a temporary, and gives the tree that reads that.
    fn compute(&mut self, tree: NodeId) -> NodeId {
        let slot = self.listing.reserve(1);
        self.listing.set(&mut self.forest, slot, tree);
        self.forest.slot(slot)
    }

    /// Computes the waiting trees that a store or a call could affect.
    fn settle_ordered(&mut self) {
        for depth in
            std::mem::replace(&mut self.unordered_below, self.stack.len())..self.stack.len()
        {
            if self.forest[self.stack[depth]].is_ordered {
                self.stack[depth] = self.compute(self.stack[depth]);
            }
        }
    }

    /// Computes the waiting trees that an assignment could affect.
    fn settle_all(&mut self) {
        for depth in std::mem::replace(&mut self.computed_below, self.stack.len())..self.stack.len()
        {
            match self.forest[self.stack[depth]].kind {
                Kind::Const(_) => {}
                Kind::Slot(slot) if slot >= self.first_temporary => {}
                _ => self.stack[depth] = self.compute(self.stack[depth]),
            }
        }
    }
}
