//! Following calls, of defined functions and of the host.

use super::host::Replay;
use super::model::Finding;
use super::objects::{Kind, Tag};
use super::shadow::Shadow;
use super::{Checker, Frame};
use crate::bytecode::Op;
use crate::machine::indirect_callee;
use crate::scalar::{Intrinsic, Signature, Ty};
use crate::trace::{Activation, Callee, HostCall, Step};

impl Checker {
    /// Drops the shadows of surplus arguments. If the callee is the host's, checks that the others
    /// are defined.
    pub(super) fn prepare_call(&mut self, step: &Step<'_>) -> Result<(), Finding> {
        if matches!(step.op, Op::CallIndirect(_)) {
            self.pop_defined("a function pointer")?;
        }
        let module = &*self.model.module;
        let (function, call): (_, &Signature) = match (step.op, step.stack) {
            (Op::Call(function), _) => (function, &module.functions[function as usize].signature),
            (Op::CallIndirect(signature), &[.., pointer]) => {
                let call = &module.signatures[signature as usize];
                let Ok(function) = indirect_callee(module, pointer, call) else { return Ok(()) };
                (function, call)
            }
            (Op::Intrinsic(intrinsic), _) => {
                return self.require_arguments(intrinsic.params(), describe(intrinsic));
            }
            _ => return Ok(()),
        };
        let callee = &module.functions[function as usize];
        let surplus = call.params.len() - callee.signature.params.len();
        self.values.truncate(self.values.len() - surplus);
        self.takes_result = call.result.is_some();
        if callee.code.is_some() {
            Ok(())
        } else {
            self.require_arguments(&callee.signature.params, &callee.name)
        }
    }

    fn require_arguments(&self, params: &[Ty], callee: &str) -> Result<(), Finding> {
        let args = &self.values[self.values.len() - params.len()..];
        let Some(&undefined) = args.iter().find(|arg| !arg.is_defined()) else { return Ok(()) };
        self.model.require_defined(undefined, &format!("an argument of `{callee}`"))
    }

    /// Gives a new call its locals, which are defined, and its slots, which are not.
    pub(super) fn begin_call(&mut self, call: &Activation<'_>) {
        if self.frames.is_empty() {
            self.values = call.args.iter().map(|&bits| self.argument(bits)).collect();
        }
        let (module, function) = (self.model.module.clone(), call.function);
        let code = module.code(function);
        let (locals, slots) = (self.values.len() - call.args.len(), self.slots.len());
        let operands = locals + code.locals.len();
        self.values.resize(operands, Shadow::DEFINED);
        self.slots.resize(slots + code.slots.len(), Tag::None);
        let offsets = &call.machine.frame(function).offsets;
        for (index, (slot, offset)) in code.slots.iter().zip(offsets).enumerate().rev() {
            let (start, kind) =
                (call.frame.start + offset, Kind::Slot { function, slot: index as u32 });
            self.slots[slots + index] =
                self.model.allocate(start..start + u64::from(slot.size), kind);
        }
        self.frames.push(Frame {
            locals,
            operands,
            slots,
            stack_end: call.frame.end,
            gives_result: self.takes_result,
        });
    }

    /// Follows a return or a `longjmp` to the call at `depth`.
    pub(super) fn end_calls(&mut self, depth: usize) {
        let (function, pc) = self.site;
        let is_return = self.model.module.code(function).ops[pc as usize] == Op::Return;
        let (kept, result) = if is_return {
            let frame = self.frames[depth];
            (frame.locals, self.values.last().copied().filter(|_| frame.gives_result))
        } else {
            (self.frames[depth - 1].operands, Some(Shadow::DEFINED))
        };
        self.values.truncate(kept);
        self.values.extend(result);
        if let Some(&outermost) = self.frames.get(depth) {
            self.model.objects.pop_stack(outermost.stack_end);
            self.slots.truncate(outermost.slots);
            self.frames.truncate(depth);
        }
    }

    /// Checks what an import or an intrinsic did, and pushes the shadow of its result.
    pub(super) fn replay_call(&mut self, call: &HostCall<'_>) -> Result<(), Finding> {
        let module = self.model.module.clone();
        let (name, params, result) = match call.callee {
            Callee::Import(function) => {
                let function = &module.functions[function as usize];
                (function.name.as_str(), &function.signature.params[..], function.signature.result)
            }
            Callee::Intrinsic(intrinsic) => {
                (describe(intrinsic), intrinsic.params(), intrinsic.result())
            }
        };
        let mut replay = Replay::new(&mut self.model, &call.machine.memory, Some(self.site));
        let args = self.values.drain(self.values.len() - params.len()..);
        call.args.iter().zip(args).for_each(|(&bits, shadow)| replay.learn(bits, shadow));
        let replayed = call.events.iter().try_for_each(|&event| replay.apply(event));
        replayed.map_err(|finding| format!("{finding}, in `{name}`"))?;

        let pointer = call.result.filter(|_| result == Some(Ty::I64));
        let tag = match (call.callee, pointer) {
            (Callee::Intrinsic(Intrinsic::StackAlloc), Some(start)) => {
                self.model.allocate(start..start + call.args[0], Kind::Dynamic(Some(self.site)))
            }
            (_, pointer) => pointer.map_or(Tag::None, |pointer| replay.pointee(pointer)),
        };
        self.model.objects.pop_stack(call.machine.stack.pointer());
        self.values.extend(call.result.map(|_| Shadow::pointer(tag)));
        Ok(())
    }
}

/// The C function that does what an intrinsic does.
fn describe(intrinsic: Intrinsic) -> &'static str {
    match intrinsic {
        Intrinsic::CopyMemory => "memcpy",
        Intrinsic::FillMemory => "memset",
        Intrinsic::StackAlloc | Intrinsic::StackSave | Intrinsic::StackRestore => "alloca",
        Intrinsic::SetJump => "setjmp",
        Intrinsic::LongJump => "longjmp",
    }
}
