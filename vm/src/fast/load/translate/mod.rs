//! Turns one function's stack code into a listing.
//!
//! The operand [`stack`] holds trees, not values: nothing is computed until a statement consumes
//! it, or is about to change what it reads.

mod control;
mod stack;

use super::listing::{Listing, SLOT_BYTES, Step};
use super::tree::{Forest, NodeId, Operands, SlotOffset};
use super::{Linkage, mirror, tile, zeroed};
use crate::bytecode::{Code, Flow, Op};
use crate::fast::Extras;
use crate::fast::pause::{Point, Probe};
use crate::fast::request::Request;
use crate::fast::shape::Symbol;
use crate::machine::fuel_for_locals;
use crate::memory::FUNCTION_BASE;
use crate::scalar::{Access, BinOp, Intrinsic, Ty};

/// The frame slot of a local. The first slot holds the return address.
fn local_slot(local: u32) -> SlotOffset {
    (1 + local) * SLOT_BYTES
}

pub(super) fn translate(linkage: &Linkage, function: u32, code: &Code) -> Listing {
    let Extras { meter, probes } = linkage.extras;
    let mut listing = Listing::default();
    listing.reserve(1 + code.locals.len() as u32);
    let guest_frame = code.uses_guest_stack().then(|| listing.reserve(2));
    let sets_jump = code.ops.contains(&Op::Intrinsic(Intrinsic::SetJump));
    // A call from another engine puts its result just before its frame. That may overwrite the last
    // local, which only a `long_jump` would read again, but not the return address.
    listing.reserve((meter && probes && (sets_jump || code.locals.is_empty())).into());
    let mut translator = Translator {
        linkage,
        function,
        code,
        guest_frame,
        sets_jump,
        first_temporary: listing.reserve(0),
        listing,
        forest: Forest::default(),
        stack: Vec::new(),
        unordered_below: 0,
        computed_below: 0,
        open_charge: None,
        // A copy is paid for with the jump, and another engine must pay at the same places.
        copies_left: if meter && probes { 0 } else { code.ops.len() },
        is_probed: if probes { Flow::new(code, 0).loop_blocks() } else { Vec::new() },
    };
    translator.body();
    mirror::mark(&mut translator.listing, code);
    translator.listing
}

struct Translator<'a> {
    linkage: &'a Linkage<'a>,
    function: u32,
    code: &'a Code,
    /// The slot with the address of this call's part of the guest's stack, if it has one. The next
    /// slot keeps the caller's stack pointer.
    guest_frame: Option<SlotOffset>,
    /// Whether the function calls `set_jump`.
    sets_jump: bool,
    first_temporary: SlotOffset,
    listing: Listing,
    forest: Forest,
    /// The operand stack, top last.
    stack: Vec<NodeId>,
    /// No tree below this depth reads memory or traps.
    unordered_below: usize,
    /// No tree below this depth reads a local either.
    computed_below: usize,
    /// The step that pays for the current straight run.
    open_charge: Option<usize>,
    /// How many more instructions may be copied in place of jumps. The code at most doubles.
    copies_left: usize,
    /// Whether each instruction has a probe before it. Empty if the code has no probes.
    is_probed: Vec<bool>,
}

impl Translator<'_> {
    fn body(&mut self) {
        let is_target = self.code.is_target();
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
        if self.linkage.extras.probes {
            if Point::has_start(self.code) {
                self.probe(Point::START);
            } else {
                self.is_probed[0] = true;
            }
        }
        if self.linkage.extras.meter && fuel_for_locals(self.code) > 0 {
            self.escape(Request::PayForLocals);
            self.charge(0);
        }
        let param_count =
            self.linkage.module.functions[self.function as usize].signature.params.len();
        for local in zeroed::read_before_written(self.code, param_count, is_target) {
            let zero = self.forest.constant(0);
            self.listing.set(&mut self.forest, local_slot(local), zero);
        }
        if let Some(slot) = self.guest_frame {
            let layout = &self.linkage.placement.frames[self.function as usize];
            let operands = Operands::default().wide(layout.size).word(layout.align as u32);
            self.emit(Symbol::Enter, operands.word(slot), &[]);
        }
    }

    fn probe(&mut self, pc: u32) {
        let operands = Probe::words(self.function, pc, self.first_temporary);
        self.listing.steps.push(Step::Probe(operands));
        self.open_charge = None;
    }

    /// Adds to the price of the current straight run, and starts one if none is open.
    fn charge(&mut self, instructions: u32) {
        if self.linkage.extras.meter {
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
        if self.is_probed.get(pc) == Some(&true) {
            self.probe(pc as u32);
        }
        self.charge(1);
        if self.stack.is_empty() {
            self.forest.clear();
            self.listing.release(self.first_temporary);
        }
        match self.code.ops[pc] {
            Op::Const(value) => self.constant(value.bits()),
            Op::GlobalAddress(global, offset) => {
                let address = self.linkage.placement.globals.offsets[global as usize];
                self.constant(address.wrapping_add(offset as u64));
            }
            Op::SlotAddress(slot, offset) => self.slot_address(slot, offset),
            Op::FunctionAddress(function) => self.constant(FUNCTION_BASE + u64::from(function)),
            Op::Get(local) => self.get(local),
            Op::Set(local) => self.set(local),
            Op::Tee(local) => {
                self.set(local);
                self.get(local);
            }
            Op::Drop => self.discard(),
            Op::Unary(op, ty) => self.combine(|forest, [a]| forest.unary(op, ty, a)),
            Op::Binary(op, ty) => self.combine(|forest, [a, b]| forest.binary(op, ty, a, b)),
            Op::Select => self.combine(|forest, [test, a, b]| forest.select(test, a, b)),
            Op::Load(access, offset) => self.combine(|forest, [a]| forest.load(access, a, offset)),
            Op::Store(access, offset) => self.store(access, offset),
            Op::Jump(target) => self.jump(target),
            Op::JumpIf(target) => self.branch(true, target),
            Op::JumpUnless(target) => self.branch(false, target),
            Op::Switch(table) => self.switch(table),
            Op::Call(function) => self.direct_call(function),
            Op::CallIndirect(signature) => self.indirect_call(signature),
            Op::Intrinsic(Intrinsic::CopyMemory) => self.bulk_memory(Symbol::CopyMemory),
            Op::Intrinsic(Intrinsic::FillMemory) => self.bulk_memory(Symbol::FillMemory),
            Op::Intrinsic(intrinsic) => self.escape(Request::Intrinsic(intrinsic)),
            Op::Return => self.leave(),
            Op::Trap(fault) => self.escape(Request::Trap(fault)),
        }
    }

    fn constant(&mut self, bits: u64) {
        self.combine(|forest, []| forest.constant(bits));
    }

    fn slot_address(&mut self, slot: u32, offset: i32) {
        let frame = self.guest_frame.expect("a function with slots has a guest frame");
        let start = self.linkage.placement.frames[self.function as usize].offsets[slot as usize];
        self.combine(|forest, []| match (forest.slot(frame), start.wrapping_add(offset as u64)) {
            (base, 0) => base,
            (base, offset) => {
                let offset = forest.constant(offset);
                forest.binary(BinOp::Add, Ty::I64, base, offset)
            }
        });
    }

    fn get(&mut self, local: u32) {
        self.combine(|forest, []| forest.slot(local_slot(local)));
    }

    fn set(&mut self, local: u32) {
        let [value] = self.pop();
        self.settle_all();
        self.listing.set(&mut self.forest, local_slot(local), value);
    }

    /// An unused value is computed only if that could trap.
    fn discard(&mut self) {
        let [value] = self.pop();
        if self.forest[value].is_ordered {
            self.settle_ordered();
            self.compute(value);
        }
    }

    fn store(&mut self, access: Access, offset: i32) {
        let [address, value] = self.pop();
        self.settle_ordered();
        let ways = self.forest.store(access, address, offset, value);
        let tiles = ways.into_iter().flatten().filter_map(|way| tile::best(&self.forest, way));
        let cheapest = tiles.min_by_key(|&(_, cost)| cost);
        let (tile, _) = cheapest.expect("the catalog has every store on slots");
        let pieces = self.listing.prepare_tile(&mut self.forest, &tile);
        self.listing.push(&pieces);
    }

    fn bulk_memory(&mut self, symbol: Symbol) {
        let args = self.pop::<3>();
        self.settle_ordered();
        self.emit(symbol, Operands::of(0), &args);
    }

    /// Appends a statement, after whatever its subtrees need.
    fn emit(&mut self, symbol: Symbol, operands: Operands, children: &[NodeId]) {
        let statement = self.forest.node(symbol, operands, children);
        let pieces = self.listing.prepare(&mut self.forest, statement);
        self.listing.push(&pieces);
    }
}
