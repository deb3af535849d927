//! How a call begins and ends: its locals, its part of the guest's stack, and its room on ours.

use cranelift_codegen::ir::condcodes::IntCC::{SignedLessThan, UnsignedLessThan};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use crate::bytecode::Op;
use crate::fast::Point;
use crate::machine::Layout;
use crate::native::compile::emitter::Convention;
use crate::native::compile::table::Slot;
use crate::native::context::field;
use crate::native::services::PROLOGUE;
use crate::scalar::{self, Intrinsic, Ty};

/// A call's part of the guest's stack.
#[derive(Clone, Copy)]
pub(super) struct GuestFrame {
    /// The address of the slots, which all lie within the stack.
    pub address: Value,
    caller_stack_pointer: Value,
}

impl<'a> Translator<'a, '_> {
    pub(super) fn prologue(&mut self) {
        match self.point.pc() {
            None => self.start_call(),
            Some(_) => self.take_over_call(),
        }
    }

    pub(super) fn layout(&self) -> &'a Layout {
        &self.out.program.placement.frames[self.point.function as usize]
    }

    pub(super) fn slot_address(&mut self, slot: u32, offset: i32) -> Value {
        let frame = self.guest_frame.expect("a function with slots has a guest frame");
        let offset = self.layout().offsets[slot as usize].wrapping_add(offset as u64);
        self.out.ins().iadd_imm_s(frame.address, offset as i64)
    }

    pub(super) fn leave(&mut self) {
        let result = self.stack.pop();
        self.look_at_credit_before_return();
        if let Some(frame) = self.guest_frame {
            self.out.write_field(field!(stack.pointer), frame.caller_stack_pointer);
        }
        match self.point.pc() {
            None => self.out.return_to_guest(result),
            Some(_) => self.out.return_to_host(result),
        }
    }

    fn start_call(&mut self) {
        assert!(Point::has_start(self.code) && !self.sets_jump());
        let id = self.out.program.table.signature_of(self.point.function);
        self.out.require(Slot::Adapter(id));
        let args = self.out.begin(id.into());
        // The reserve of the stack has room for a function that calls none of the guest's.
        if self.calls_guest() || self.call_distances.is_some() {
            self.check_stacks(&args);
            self.look_at_credit();
        }
        let zeros = Ty::ALL.iter().map(|&ty| self.out.constant(scalar::Value::zero(ty)));
        let zeros = Vec::from_iter(zeros);
        for (index, &ty) in self.code.locals.iter().enumerate() {
            self.locals[index] = args.get(index).copied().unwrap_or(zeros[ty as usize]);
        }
        self.guest_frame = self.code.uses_guest_stack().then(|| self.push_guest_frame());
    }

    /// Takes the state of a call from the fast engine's frame. See [`Point::pc`].
    fn take_over_call(&mut self) {
        let frame = self.out.begin(Convention::Entry)[0];
        for index in self.starts[0].live.iter().map(|&local| local as usize) {
            self.locals[index] = self.out.read_word(frame, index, self.code.locals[index]);
        }
        if self.code.uses_guest_stack() {
            let [address, caller_stack_pointer] =
                [0, 1].map(|index| self.out.read_word(frame, self.locals.len() + index, Ty::I64));
            self.guest_frame = Some(GuestFrame { address, caller_stack_pointer });
        }
        self.kept_locals = self.sets_jump().then_some(frame);
    }

    fn sets_jump(&self) -> bool {
        self.code.ops.contains(&Op::Intrinsic(Intrinsic::SetJump))
    }

    fn calls_guest(&self) -> bool {
        self.code.ops.iter().any(|&op| match op {
            Op::Call(callee) => self.out.program.module.functions[callee as usize].code.is_some(),
            _ => matches!(op, Op::CallIndirect(_)),
        })
    }

    /// Leaves the whole call to the fast engine if the native stack is full, or its own would be.
    fn check_stacks(&mut self, args: &[Value]) {
        let (out, function) = (&mut self.out, self.point.function);
        let limit = out.read_field(field!(native_stack_limit));
        let pointer = out.ins().get_stack_pointer(I64);
        let is_full = if self.call_distances.is_some() {
            let rooms = [out.ins().isub(pointer, limit), out.read_field(field!(frame_room))];
            let either = out.ins().bor(rooms[0], rooms[1]);
            out.ins().icmp_imm_s(SignedLessThan, either, 0)
        } else {
            out.ins().icmp(UnsignedLessThan, pointer, limit)
        };
        let usual = out.branch_if_rare(is_full);
        let id = out.program.table.signature_of(function);
        let callee = out.word(function.into());
        out.write_field(field!(callee), callee);
        out.require(Slot::Stub(id));
        let stub = out.read_slot(Slot::Stub(id));
        let result = out.call_guest(id, stub, args);
        out.return_to_guest(result);
        out.resume(usual);
    }

    /// Does what [`Stack::push`](crate::machine::Stack::push) does. Sizes and addresses are far
    /// below 2^63 (rule V6), so a frame that would reach below zero has a negative address.
    fn push_guest_frame(&mut self) -> GuestFrame {
        let &Layout { size, align, .. } = self.layout();
        let caller_stack_pointer = self.out.read_field(field!(stack.pointer));
        let address = self.out.ins().iadd_imm_s(caller_stack_pointer, -(size as i64));
        let address = self.out.ins().band_imm_s(address, -(align as i64));
        let lowest = self.out.read_field(field!(stack.lowest));
        let is_deepest = self.out.ins().icmp(SignedLessThan, address, lowest);
        let usual = self.out.branch_if_rare(is_deepest);

        let limit = self.out.read_field(field!(stack.limit));
        let overflows = self.out.ins().icmp(SignedLessThan, address, limit);
        let fits = self.out.branch_if_rare(overflows);
        self.trap(PROLOGUE, None);
        self.out.resume_cold(fits);
        self.out.write_field(field!(stack.lowest), address);

        self.out.rejoin(usual, address, |_| address);
        self.out.write_field(field!(stack.pointer), address);
        GuestFrame { address, caller_stack_pointer }
    }
}
