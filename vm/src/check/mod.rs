//! The memory checker: an observer that finds what puts a program outside the compiler's contract.
//!
//! Each value has a *shadow*, which says which of its bits are uninitialized and which object it points
//! into. Shadows follow values through locals, operands and memory. An access is checked against the
//! object that its pointer came from, so it is caught even where it lands in a neighbour or in a reused
//! block. Undefined bits may be copied and computed with, and are reported only when they decide something.
//!
//! A report blames the program, so in doubt the checker stays silent.

mod host;
mod model;
mod objects;
mod propagate;
mod shadow;

use std::ops::Range;
use std::sync::Arc;

use host::Replay;
use model::{Finding, Model};
use objects::{Kind, Objects, Site, Tag};
use shadow::{Shadow, ShadowMemory};

use crate::bytecode::{Module, Op, Symbol};
use crate::machine::{Machine, indirect_callee};
use crate::scalar::{Access, Intrinsic, Signature, Ty};
use crate::trace::{Activation, Callee, Event, HostCall, Observer, Step};
use crate::trap::{Stop, TrapKind};

/// The unused bytes between objects, which expose stray accesses through untagged pointers.
pub(crate) const GAP: u64 = 16;

/// The checker's side of an active call.
#[derive(Clone, Copy, Default)]
struct Frame {
    /// Where its locals and its operands begin among the values.
    locals: usize,
    operands: usize,
    /// Where the tags of its slots begin.
    slots: usize,
    /// The end of the guest memory that it takes.
    stack_end: u64,
    gives_result: bool,
}

pub(crate) struct Checker {
    model: Model,
    globals: Vec<Tag>,
    /// The shadows of the engine's locals and operands.
    values: Vec<Shadow>,
    slots: Vec<Tag>,
    frames: Vec<Frame>,
    /// The instruction being executed.
    site: Site,
    /// Whether the call being made takes a result.
    takes_result: bool,
    /// What the return or the `longjmp` being executed hands over.
    handed_over: Option<Shadow>,
}

impl Checker {
    pub(crate) fn new(module: &Arc<Module>, machine: &Machine) -> Self {
        let mut model = Model {
            module: module.clone(),
            objects: Objects::default(),
            shadows: ShadowMemory::default(),
        };
        let add_global = |(index, global): (u32, &crate::bytecode::Global)| {
            let start = machine.global_address(index);
            model.objects.add(start..start + u64::from(global.size), Kind::Global(index))
        };
        let globals: Vec<_> = (0..).zip(&module.globals).map(add_global).collect();
        for (index, global) in (0..).zip(&module.globals) {
            for relocation in &global.relocations {
                let Symbol::Global(target) = relocation.symbol else { continue };
                let address = machine.global_address(index) + u64::from(relocation.offset);
                model
                    .shadows
                    .store(address..address + 8, Shadow::pointer(globals[target as usize]));
            }
        }
        let (values, slots, frames) = Default::default();
        Self {
            model,
            globals,
            values,
            slots,
            frames,
            site: (0, 0),
            takes_result: false,
            handed_over: None,
        }
    }

    /// Adds the named strings and arrays of `argv` and `envp`, given by falling address.
    pub(crate) fn add_arguments(
        &mut self,
        objects: &[(&'static str, Range<u64>)],
        machine: &Machine,
    ) {
        for (name, bytes) in objects {
            self.model.objects.add(bytes.clone(), Kind::Argument(name));
            self.model.shadows.fill(bytes.clone(), Shadow::DEFINED);
            for address in (bytes.start..bytes.end.saturating_sub(7)).step_by(8) {
                let bits = machine.memory.load_unlogged(Access::I64, address).unwrap_or(0);
                self.model.shadows.store(address..address + 8, self.argument(bits));
            }
        }
    }

    /// Takes note of what the embedder did to memory between calls, which is not the program's fault.
    pub(crate) fn trust(&mut self, events: &[Event], machine: &Machine) {
        let mut replay = Replay::new(&mut self.model, &machine.memory, None);
        events.iter().for_each(|&event| _ = replay.apply(event));
    }

    pub(crate) fn end_all_calls(&mut self) {
        self.model.objects.pop_stack(u64::MAX);
        self.frames.clear();
        self.values.clear();
        self.slots.clear();
    }

    /// The shadow of a value from the embedder, which may point to one of the entry's arguments.
    fn argument(&self, bits: u64) -> Shadow {
        let tag = self.model.objects.at(bits);
        let object = self.model.objects.get(tag);
        let is_argument =
            object.is_some_and(|it| it.bytes.start == bits && matches!(it.kind, Kind::Argument(_)));
        if is_argument { Shadow::pointer(tag) } else { Shadow::DEFINED }
    }

    fn pop(&mut self) -> Shadow {
        self.values.pop().expect("every operand has a shadow")
    }

    /// Pops a value that must be defined, and gives its tag.
    fn pop_defined(&mut self, role: &str) -> Result<Tag, Finding> {
        let value = self.pop();
        self.model.require_defined(value, role).map(|()| value.tag)
    }

    /// Checks an instruction, does to the shadows what it will do to the values, and gives what it pushes.
    fn simulate(&mut self, step: &Step<'_>) -> Result<Option<Shadow>, Finding> {
        let frame = *self.frames.last().expect("instructions run within a call");
        let operand = |depth: usize| step.stack[step.stack.len() - 1 - depth];
        Ok(match step.op {
            Op::Const(_) | Op::FunctionAddress(_) => Some(Shadow::DEFINED),
            Op::GlobalAddress(global, _) => Some(Shadow::pointer(self.globals[global as usize])),
            Op::SlotAddress(slot, _) => {
                Some(Shadow::pointer(self.slots[frame.slots + slot as usize]))
            }
            Op::Get(local) => Some(self.values[frame.locals + local as usize]),
            Op::Set(local) | Op::Tee(local) => {
                let value = self.pop();
                self.values[frame.locals + local as usize] = value;
                matches!(step.op, Op::Tee(_)).then_some(value)
            }
            Op::Drop => self.values.pop().and(None),
            Op::Unary(op, ty) => Some(propagate::unary(op, ty, self.pop())),
            Op::Binary(op, ty) => {
                let (right, left) = ((operand(0), self.pop()), (operand(1), self.pop()));
                if op.can_trap(ty) {
                    self.model.require_defined(right.1, "a divisor")?;
                }
                Some(propagate::binary(op, ty, left, right, &self.model.objects))
            }
            Op::Select => {
                let (otherwise, then, condition) = (self.pop(), self.pop(), self.pop());
                self.decide(operand(2), condition)?;
                Some(if operand(2) != 0 { then } else { otherwise })
            }
            Op::Load(access, _) => Some(self.load(access, step)?),
            Op::Store(..) => self.store(step).map(|()| None)?,
            Op::JumpIf(_) | Op::JumpUnless(_) => {
                let condition = self.pop();
                self.decide(operand(0), condition).map(|()| None)?
            }
            Op::Switch(_) => self.pop_defined("a switch").map(|_| None)?,
            Op::Call(_) | Op::CallIndirect(_) | Op::Intrinsic(_) => {
                self.prepare_call(step).map(|()| None)?
            }
            Op::Return => {
                let result = self.values.get(frame.operands).copied();
                if let (Some(result), [_outermost]) = (result, &self.frames[..]) {
                    self.model.require_defined(result, "the exit status or final result")?;
                }
                self.handed_over = result.filter(|_| frame.gives_result);
                None
            }
            Op::Jump(_) | Op::Trap(_) => None,
        })
    }

    /// Checks a condition. One defined bit that is set settles it.
    fn decide(&self, bits: u64, condition: Shadow) -> Result<(), Finding> {
        if bits & !condition.undefined != 0 {
            Ok(())
        } else {
            self.model.require_defined(condition, "a branch")
        }
    }

    /// Pops and checks the address of a load or store. Unless that will trap, gives its bytes and their object.
    fn target(
        &mut self,
        action: &str,
        step: &Step<'_>,
    ) -> Result<Option<(Range<u64>, Tag)>, Finding> {
        let pointee = self.pop_defined("an address")?;
        let bytes = step.accessed().expect("the step is a load or a store");
        Ok(self
            .model
            .access(action, &bytes, pointee, &step.machine.memory)?
            .map(|tag| (bytes, tag)))
    }

    fn load(&mut self, access: Access, step: &Step<'_>) -> Result<Shadow, Finding> {
        let Some((bytes, source)) = self.target("read", step)? else { return Ok(Shadow::DEFINED) };
        let value = self.model.shadows.load(bytes).loaded_from(source);
        Ok(Shadow { undefined: access.extend(value.undefined), ..value })
    }

    fn store(&mut self, step: &Step<'_>) -> Result<(), Finding> {
        let value = self.pop();
        if let Some((bytes, _)) = self.target("write", step)? {
            self.model.shadows.store(bytes, value);
        }
        Ok(())
    }

    /// Leaves the shadows of just the arguments that the callee takes, all defined if it is the host's.
    fn prepare_call(&mut self, step: &Step<'_>) -> Result<(), Finding> {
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
        self.values
            .truncate(self.values.len() - (call.params.len() - callee.signature.params.len()));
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
}

impl Observer for Checker {
    fn step(&mut self, step: &Step<'_>) -> Result<(), Stop> {
        self.site = (step.function, step.pc);
        let pushed = self
            .simulate(step)
            .map_err(|finding| Stop::trap_with(TrapKind::MemoryCheck, finding))?;
        self.values.extend(pushed);
        Ok(())
    }

    fn enter(&mut self, call: &Activation<'_>) {
        if self.frames.is_empty() {
            self.values = call.args.iter().map(|&bits| self.argument(bits)).collect();
        }
        let (module, function) = (self.model.module.clone(), call.function);
        let code = module.functions[function as usize]
            .code
            .as_ref()
            .expect("only defined functions are entered");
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

    fn leave(&mut self, depth: usize) {
        if let Some(&ended) = self.frames.get(depth) {
            self.model.objects.pop_stack(ended.stack_end);
            self.values.truncate(ended.locals);
            self.slots.truncate(ended.slots);
            self.frames.truncate(depth);
        }
        if self.is_long_jump() {
            self.values.truncate(self.frames[depth - 1].operands);
            self.handed_over = Some(Shadow::DEFINED);
        }
        self.values.extend(self.handed_over.take());
    }

    fn host_call(&mut self, call: &HostCall<'_>) -> Result<(), Stop> {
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
        replayed.map_err(|finding| {
            Stop::trap_with(TrapKind::MemoryCheck, format!("{finding}, in `{name}`"))
        })?;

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

impl Checker {
    fn is_long_jump(&self) -> bool {
        let (function, pc) = self.site;
        let code = self.model.module.functions[function as usize].code.as_ref();
        code.is_some_and(|code| code.ops[pc as usize] == Op::Intrinsic(Intrinsic::LongJump))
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
