//! Jumps, calls and returns. The next instruction may not run after one, so each ends the straight
//! run that fuel is paid for.

use super::{Translator, local_slot};
use crate::bytecode::Op;
use crate::fast::load::listing::SLOT_BYTES;
use crate::fast::load::tree::{Kind, NodeId, Operands, Target};
use crate::fast::request::Request;
use crate::fast::shape::Symbol;
use crate::scalar::Signature;

/// A jump to a switch or return at most this many instructions away becomes a copy of them. That
/// saves a dispatch, and gives each case of an interpreter's loop its own indirect jump.
const MAX_COPIED_TAIL: usize = 16;

impl Translator<'_> {
    pub(super) fn jump(&mut self, target: u32) {
        let reach = MAX_COPIED_TAIL.min(self.copies_left);
        let ahead = self.code.ops[target as usize..].iter().take(reach);
        let mut straight =
            ahead.take_while(|op| !matches!(op, Op::Jump(_) | Op::Trap(_) | Op::Intrinsic(_)));
        match straight.position(|op| matches!(op, Op::Switch(_) | Op::Return)) {
            Some(last) => {
                self.copies_left -= last + 1;
                (0..=last).for_each(|step| self.instruction(target as usize + step));
            }
            None => self.transfer(Symbol::Jump, Operands::to(Target::Label(target)), &[]),
        }
    }

    /// Jumps if the condition on the stack is `wanted`.
    pub(super) fn branch(&mut self, wanted: bool, target: u32) {
        let [test] = self.pop();
        let test = self.forest.condition(test, wanted);
        self.transfer(Symbol::Branch, Operands::to(Target::Label(target)), &[test]);
    }

    pub(super) fn switch(&mut self, index: u32) {
        let ([value], table) = (self.pop(), &self.code.tables[index as usize]);
        let (cases, first) = (table.targets.len() as u32, table.low as u64);
        let operands = Operands::to(Target::Table(index)).word(cases).wide(first);
        self.transfer(Symbol::Switch, operands, &[value]);
    }

    pub(super) fn direct_call(&mut self, function: u32) {
        let callee = &self.linkage.module.functions[function as usize];
        let count = callee.signature.params.len();
        let (symbol, operands) = match callee.code {
            Some(_) => (Symbol::Call, Operands::to(Target::Function(function))),
            None => (Symbol::CallHost, Operands::of(function).word(count as u32)),
        };
        self.call(symbol, operands, count, callee.signature.result.is_some());
    }

    pub(super) fn indirect_call(&mut self, signature: u32) {
        let [pointer] = self.pop();
        let pointer = self.listing.in_slot(&mut self.forest, pointer);
        let number = self.linkage.call_signatures.get(signature as usize);
        let operands = Operands::of(pointer).word(number.copied().unwrap_or_default());
        let Signature { params, result } = &self.linkage.module.signatures[signature as usize];
        self.call(Symbol::CallIndirect, operands, params.len(), result.is_some());
    }

    /// Calls on the engine's loop, as if that were a function.
    pub(super) fn escape(&mut self, request: Request) {
        let (count, result) = match request {
            Request::Intrinsic(intrinsic) => (intrinsic.params().len(), intrinsic.result()),
            _ => (0, None),
        };
        self.call(Symbol::Escape, Operands::of(request.code()), count, result.is_some());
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
        if matches!(symbol, Symbol::Call | Symbol::CallIndirect) {
            self.listing.calls.push((self.forest.pc, frame));
        }
        // Plain moves go last, where they can share the call's dispatch.
        for moves in [false, true] {
            for (index, &arg) in args.iter().enumerate() {
                if moves != matches!(self.forest[arg].kind, Kind::Op(..)) {
                    self.listing.set(&mut self.forest, frame + local_slot(index as u32), arg);
                }
            }
        }
        let result = local.map_or(frame, local_slot);
        self.transfer(symbol, operands.word(frame).word(result), &[]);
        self.listing.release(frame + SLOT_BYTES);
        if has_result {
            self.stack.push(self.forest.slot(result));
        }
    }

    pub(super) fn leave(&mut self) {
        if self.sets_jump {
            let value = self.stack.pop().map(|value| self.compute(value));
            self.escape(Request::ForgetJumps);
            self.stack.extend(value);
        }
        let value = self.stack.pop().unwrap_or_else(|| self.forest.constant(0));
        (self.unordered_below, self.computed_below) = (0, 0);
        let statement = self.forest.node(Symbol::Return, Operands::default(), &[value]);
        let pieces = self.listing.prepare(&mut self.forest, statement);
        if let Some(slot) = self.guest_frame {
            self.emit(Symbol::Leave, Operands::of(slot + SLOT_BYTES), &[]);
        }
        self.listing.push(&pieces);
        self.open_charge = None;
    }

    fn transfer(&mut self, symbol: Symbol, operands: Operands, children: &[NodeId]) {
        self.emit(symbol, operands, children);
        self.open_charge = None;
    }
}
