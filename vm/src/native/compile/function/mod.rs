//! Translates what can be reached from one point of a function into Cranelift's IR.
//!
//! A node of the [`Flow`] becomes a block. The locals and the operand stack exist only here, and hold
//! SSA values. No instruction of Cranelift's that can trap is given operands that would make it.
//! Instead a check [branches](Translator::trap_if) to a block that calls the host.

mod address;
mod arithmetic;
mod call;
mod control;
mod counted;
mod frame;
mod fuel;
mod memory;
mod variables;

use std::collections::BTreeSet;

use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, SourceLoc, TrapCode, Value};
use cranelift_codegen::packed_option::ReservedValue;

use super::Program;
use super::budget::Allowance;
use super::emitter::Emitter;
use super::table::Slot;
use crate::bytecode::{Code, Flow, Node, Op};
use crate::fast::{Point, call_distances};
use crate::memory::FUNCTION_BASE;
use crate::native::services;
use address::{Checked, Numbering};
use control::Label;
use counted::LoopNotes;
use frame::GuestFrame;
use variables::Start;

/// Builds the function for a point, unless it outgrows its allowance. Gives the glue that it uses.
pub(super) fn translate(
    mut out: Emitter,
    point: Point,
    allowance: &mut Allowance,
) -> Option<BTreeSet<Slot>> {
    let (code, start) = (out.program.module.code(point.function), point.pc().unwrap_or(0));
    let flow = Flow::new(code, start);
    let Program { module, placement, options, .. } = out.program;
    let call_distances =
        options.counts_frames.then(|| call_distances(module, placement, point.function));
    let mut translator = Translator {
        call_distances,
        point,
        code,
        flow: &flow,
        starts: &variables::analyze(code, &flow, allowance)?,
        labels: flow.order().iter().map(|_| Label::new(out.new_block())).collect(),
        locals: vec![Value::reserved_value(); code.locals.len()],
        live_count: 0,
        stack: Vec::new(),
        pc: start,
        trap_block: None,
        guest_frame: None,
        kept_locals: None,
        numbering: Numbering::default(),
        loop_notes: None,
        checked: Checked::default(),
        out,
    };
    translator.prologue();
    translator.jump(Node::Block(start));
    flow.order().iter().try_for_each(|&node| translator.node(node, allowance))?;
    translator.fill_trap_block();
    Some(translator.out.into_needs())
}

struct Translator<'a, 'f> {
    out: Emitter<'a>,
    point: Point,
    code: &'a Code,
    flow: &'f Flow<'a>,
    /// These two are by the position of a node.
    starts: &'f [Start],
    labels: Vec<Label>,
    /// The value of each local that is live.
    locals: Vec<Value>,
    /// At least as many as there are of those.
    live_count: usize,
    /// The operand stack, top last.
    stack: Vec<Value>,
    /// The instruction being translated.
    pc: u32,
    /// Where every trap goes, with its instruction, an offset and the credit.
    trap_block: Option<Block>,
    guest_frame: Option<GuestFrame>,
    /// The locals in the fast engine's frame, if a `long_jump` may come back to them.
    kept_locals: Option<Value>,
    /// Those of the fast engine, if the code counts frames.
    call_distances: Option<Vec<(u32, u32)>>,
    numbering: Numbering,
    /// The addresses that are known to be valid here.
    checked: Checked,
    /// Within a [counted] loop.
    loop_notes: Option<LoopNotes>,
}

impl Translator<'_, '_> {
    /// Translates a node, unless a loop has taken it along.
    fn node(&mut self, node: Node, allowance: &mut Allowance) -> Option<()> {
        let position = self.flow.position(node);
        if self.labels[position].is_begun() {
            return Some(());
        }
        self.begin(node);
        if let Some(body) = &self.starts[position].simple_loop {
            return self.counted_loop(body, allowance);
        }
        if self.flow.heads_loop(node) {
            self.look_at_credit();
        }
        self.fill(node, allowance)
    }

    /// Translates the instructions of a node that has been begun.
    fn fill(&mut self, node: Node, allowance: &mut Allowance) -> Option<()> {
        let start = match node {
            Node::Block(start) => start,
            Node::Table(table) => {
                self.dispatch(table);
                return Some(());
            }
        };
        let end = self.flow.block_end(start);
        let mut pc = start;
        for run in self.code.ops[start as usize..=end as usize].split_inclusive(fuel::ends_run) {
            self.spend(run.len());
            for &op in run {
                let blocks = self.out.func.dfg.num_blocks();
                self.pc = pc;
                self.instruction(op);
                if self.out.func.dfg.num_blocks() > blocks {
                    allowance.spend_steps(self.live_count + self.stack.len())?;
                }
                pc += 1;
            }
        }
        let last = self.code.ops[end as usize];
        if last.falls_through() && last.target().is_none() {
            self.jump(Node::Block(end + 1));
        }
        Some(())
    }

    fn instruction(&mut self, op: Op) {
        let placement = &self.out.program.placement;
        match op {
            Op::Const(value) => self.push(|this, []| this.out.constant(value)),
            Op::GlobalAddress(global, offset) => {
                let address =
                    placement.globals.offsets[global as usize].wrapping_add(offset as u64);
                self.push(|this, []| this.out.word(address));
            }
            Op::SlotAddress(slot, offset) => self.push(|this, []| this.slot_address(slot, offset)),
            Op::FunctionAddress(function) => {
                self.push(|this, []| this.out.word(FUNCTION_BASE + u64::from(function)));
            }
            Op::Get(local) => self.stack.push(self.locals[local as usize]),
            Op::Set(local) => _ = self.set(local),
            Op::Tee(local) => self.push(|this, []| this.set(local)),
            Op::Drop => _ = self.pop::<1>(),
            Op::Unary(op, ty) => self.push(|this, [a]| this.unary(op, ty, a)),
            Op::Binary(op, ty) => self.push(|this, [a, b]| this.binary(op, ty, a, b)),
            Op::Select => self.push(|this, [test, a, b]| this.out.ins().select(test, a, b)),
            Op::Load(access, offset) => self.push(|this, [a]| this.load(access, a, offset)),
            Op::Store(access, offset) => self.store(access, offset),
            Op::Jump(target) => self.jump(Node::Block(target)),
            Op::JumpIf(target) => self.branch(true, target),
            Op::JumpUnless(target) => self.branch(false, target),
            Op::Switch(table) => self.switch(table),
            Op::Call(function) => self.direct_call(function),
            Op::CallIndirect(signature) => self.indirect_call(signature),
            Op::Intrinsic(intrinsic) => self.intrinsic(intrinsic),
            Op::Return => self.leave(),
            Op::Trap(_) => self.trap(self.pc, None),
        }
    }

    /// Replaces the top `N` values with the one that `build` makes of them.
    fn push<const N: usize>(&mut self, build: impl FnOnce(&mut Self, [Value; N]) -> Value) {
        let operands = self.pop();
        let value = build(self, operands);
        self.stack.push(value);
    }

    fn pop<const N: usize>(&mut self) -> [Value; N] {
        let operands = *self.stack.last_chunk().expect("verified code has its operands");
        self.stack.truncate(self.stack.len() - N);
        operands
    }

    fn pop_many(&mut self, count: usize) -> Vec<Value> {
        self.stack.split_off(self.stack.len() - count)
    }

    fn set(&mut self, local: u32) -> Value {
        let [value] = self.pop();
        self.locals[local as usize] = value;
        self.live_count = self.locals.len().min(self.live_count + 1);
        if let Some(locals) = self.kept_locals {
            self.out.write_word(locals, local as usize, value);
        }
        value
    }

    /// Makes calls that a backtrace will blame on the current instruction.
    fn located<T>(&mut self, emit: impl FnOnce(&mut Emitter) -> T) -> T {
        self.out.set_srcloc(SourceLoc::new(self.pc));
        let result = emit(&mut self.out);
        self.out.set_srcloc(SourceLoc::default());
        result
    }

    /// Traps as the current instruction does if `condition` holds. See [`services::trap`].
    fn trap_if(&mut self, condition: Value, offset: Option<Value>) {
        let usual = self.out.branch_if_rare(condition);
        self.trap(self.pc, offset);
        self.out.resume(usual);
    }

    fn trap(&mut self, pc: u32, offset: Option<Value>) {
        let pc = self.out.word(pc.into());
        let block = *self.trap_block.get_or_insert_with(|| self.out.new_block());
        let args = [pc, offset.unwrap_or(pc)].into_iter().chain(self.out.credit);
        self.out.ins().jump(block, &Vec::from_iter(args.map(Into::into)));
    }

    fn fill_trap_block(&mut self) {
        let (out, Some(block)) = (&mut self.out, self.trap_block) else { return };
        let [pc, offset] = [I64; 2].map(|ty| out.append_param(block, ty));
        out.credit = out.credit.map(|_| out.append_param(block, I64));
        out.go_on_in_cold(block);
        let function = out.word(self.point.function.into());
        out.call_service(services::trap, &[function, pc, offset]);
        self.unreachable();
    }

    /// Ends a block after a service that does not return.
    fn unreachable(&mut self) {
        self.out.ins().trap(TrapCode::unwrap_user(1));
    }
}
