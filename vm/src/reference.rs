//! The reference engine: it steps the stack code literally, and so defines what bytecode means.
//!
//! The locals and operands of all active calls share one vector, and calls do not recurse natively.

use std::ops::ControlFlow::{self, Break, Continue};

use crate::backtrace::Calls;
use crate::bytecode::{Code, Module, Op};
use crate::machine::{Layout, Machine, fuel_for_locals, indirect_callee};
use crate::memory::FUNCTION_BASE;
use crate::scalar::{Intrinsic, Signature};
use crate::trace::{Activation, Callee, Event, HostCall, Observer, Step};
use crate::trap::{Halt, Stop, TrapKind};

/// Calls a defined function of a verified module, with arguments of its types.
pub(crate) fn call(
    module: &Module,
    machine: &mut Machine,
    observers: &mut [&mut dyn Observer],
    function: u32,
    args: &[u64],
) -> Result<u64, Halt> {
    let mut engine = Engine {
        module,
        machine,
        observers,
        code: module.code(function),
        call: Call::default(),
        callers: Vec::new(),
        values: args.to_vec(),
        events: Vec::new(),
    };
    let result = engine.enter(function, args.len(), true).and_then(|()| match engine.observers {
        [] => engine.run::<false>(),
        _ => engine.run::<true>(),
    });
    result.map_err(|stop| Halt { stop, calls: engine.calls() })
}

/// An active call.
#[derive(Clone, Copy, Default)]
struct Call {
    function: u32,
    /// The next instruction.
    pc: u32,
    /// Where its locals begin among the values. Its operands follow them.
    base: u32,
    /// Whether the caller takes a result.
    gives_result: bool,
    /// The address of its slots.
    frame: u64,
    caller_stack_pointer: u64,
}

struct Engine<'a, 'o> {
    module: &'a Module,
    machine: &'a mut Machine,
    observers: &'a mut [&'o mut dyn Observer],
    /// The code of the innermost call.
    code: &'a Code,
    call: Call,
    /// The other calls, outermost first. The first stands for the host, so the length is the depth.
    callers: Vec<Call>,
    values: Vec<u64>,
    events: Vec<Event>,
}

impl Engine<'_, '_> {
    fn run<const OBSERVED: bool>(&mut self) -> Result<u64, Stop> {
        loop {
            let pc = self.call.pc;
            let op = self.code.ops[pc as usize];
            self.call.pc += 1;
            self.machine.meter.credit -= 1;
            self.machine.meter.settle()?;
            if OBSERVED {
                let stack = &self.values[self.operands_base()..];
                let step =
                    Step { function: self.call.function, pc, op, stack, machine: self.machine };
                self.observers.iter_mut().try_for_each(|observer| observer.step(&step))?;
            }
            if let Break(result) = self.execute(op)? {
                return Ok(result);
            }
        }
    }

    /// Executes one instruction, and breaks with the result when the outermost call returns.
    #[inline(always)]
    fn execute(&mut self, op: Op) -> Result<ControlFlow<u64>, Stop> {
        let module = self.module;
        match op {
            Op::Const(value) => self.values.push(value.bits()),
            Op::GlobalAddress(global, offset) => {
                self.values.push(displace(self.machine.global_address(global), offset))
            }
            Op::SlotAddress(slot, offset) => {
                let address =
                    self.call.frame + self.machine.frame(self.call.function).offsets[slot as usize];
                self.values.push(displace(address, offset));
            }
            Op::FunctionAddress(function) => self.values.push(FUNCTION_BASE + u64::from(function)),
            Op::Get(local) => self.values.push(self.values[(self.call.base + local) as usize]),
            Op::Set(local) => self.values[(self.call.base + local) as usize] = self.pop(),
            Op::Tee(local) => self.values[(self.call.base + local) as usize] = *self.top(),
            Op::Drop => _ = self.pop(),
            Op::Unary(op, ty) => *self.top() = op.apply(ty, *self.top()),
            Op::Binary(op, ty) => {
                let (right, left) = (self.pop(), self.top());
                let result = op.apply(ty, *left, right);
                *left = result.ok_or_else(|| Stop::trap(TrapKind::DivisionByZero))?;
            }
            Op::Select => {
                let (otherwise, then, condition) = (self.pop(), self.pop(), self.top());
                *condition = if *condition != 0 { then } else { otherwise };
            }
            Op::Load(access, offset) => {
                let address = displace(*self.top(), offset);
                *self.top() = self.machine.memory.load_unlogged(access, address)?;
            }
            Op::Store(access, offset) => {
                let (value, address) = (self.pop(), displace(self.pop(), offset));
                self.machine.memory.store_unlogged(access, address, value)?;
            }
            Op::Jump(target) => self.call.pc = target,
            Op::JumpIf(target) => self.branch(true, target),
            Op::JumpUnless(target) => self.branch(false, target),
            Op::Switch(table) => {
                let table = &self.code.tables[table as usize];
                let index = usize::try_from(self.pop().wrapping_sub(table.low as u64));
                let case = index.ok().and_then(|index| table.targets.get(index));
                self.call.pc = *case.unwrap_or(&table.default);
            }
            Op::Call(function) => {
                self.invoke(function, &module.functions[function as usize].signature)?
            }
            Op::CallIndirect(signature) => {
                let signature = &module.signatures[signature as usize];
                let function = indirect_callee(module, self.pop(), signature)?;
                self.invoke(function, signature)?;
            }
            Op::Intrinsic(intrinsic) => self.intrinsic(intrinsic)?,
            Op::Return => return Ok(self.leave()),
            Op::Trap(fault) => return Err(Stop::trap(TrapKind::Fault(fault))),
        }
        Ok(Continue(()))
    }

    #[inline(always)]
    fn pop(&mut self) -> u64 {
        self.values.pop().expect("verified code has its operands")
    }

    #[inline(always)]
    fn top(&mut self) -> &mut u64 {
        self.values.last_mut().expect("verified code has its operands")
    }

    #[inline(always)]
    fn branch(&mut self, when: bool, target: u32) {
        if (self.pop() != 0) == when {
            self.call.pc = target;
        }
    }

    fn operands_base(&self) -> usize {
        self.call.base as usize + self.code.locals.len()
    }

    /// Calls a function with the arguments that `call` says are on the stack.
    fn invoke(&mut self, function: u32, call: &Signature) -> Result<(), Stop> {
        let (count, gives_result) = (call.params.len(), call.result.is_some());
        if self.module.functions[function as usize].code.is_some() {
            return self.enter(function, count, gives_result);
        }
        self.call_host(Callee::Import(function), count, |machine, args| {
            Ok(gives_result.then_some(machine.call_import(function, args)?))
        })
    }

    fn enter(&mut self, function: u32, passed: usize, gives_result: bool) -> Result<(), Stop> {
        let code = self.module.code(function);
        let base = self.values.len() - passed;
        let used =
            (base + code.locals.len()) * size_of::<u64>() + size_of_val(self.callers.as_slice());
        if used > self.machine.call_stack_size() {
            return Err(Stop::trap(TrapKind::StackOverflow));
        }
        // What fails from here on is blamed on the callee's first instruction.
        let caller_stack_pointer = self.machine.stack.pointer();
        self.callers.push(self.call);
        self.call = Call {
            function,
            pc: 1,
            base: base as u32,
            gives_result,
            frame: 0,
            caller_stack_pointer,
        };
        self.machine.meter.charge(fuel_for_locals(code))?;
        let &Layout { size, align, .. } = self.machine.frame(function);
        let frame = self.machine.stack.push(size, align);
        let frame = frame.ok_or_else(|| Stop::trap(TrapKind::StackOverflow))?;

        let args = base..base + self.module.functions[function as usize].signature.params.len();
        self.values.truncate(args.end);
        self.values.resize(base + code.locals.len(), 0);
        (self.code, self.call.pc, self.call.frame) = (code, 0, frame);
        let call = Activation {
            function,
            args: &self.values[args],
            frame: frame..frame + size,
            machine: self.machine,
        };
        self.observers.iter_mut().for_each(|observer| observer.enter(&call));
        Ok(())
    }

    fn leave(&mut self) -> ControlFlow<u64> {
        let Call { base, gives_result, caller_stack_pointer, .. } = self.call;
        let result = self.values.get(self.operands_base()).copied().unwrap_or(0);
        self.machine.stack.pop_to(caller_stack_pointer);
        self.machine.forget_jumps(self.callers.len());
        self.unwind_to(self.callers.len() - 1);
        self.values.truncate(base as usize);
        self.values.extend(gives_result.then_some(result));
        if self.callers.is_empty() { Break(result) } else { Continue(()) }
    }

    /// Ends the calls inside the outermost `depth` ones.
    fn unwind_to(&mut self, depth: usize) {
        if let Some(&call) = self.callers.get(depth) {
            self.callers.truncate(depth);
            self.call = call;
            if depth > 0 {
                self.code = self.module.code(call.function);
            }
        }
        self.observers.iter_mut().for_each(|observer| observer.leave(depth));
    }

    fn intrinsic(&mut self, intrinsic: Intrinsic) -> Result<(), Stop> {
        let (depth, site) = (self.callers.len(), self.call.pc.into());
        let mut jump = None;
        self.call_host(Callee::Intrinsic(intrinsic), intrinsic.params().len(), |machine, args| {
            let sequel = machine.intrinsic(intrinsic, args, depth, site)?;
            jump = sequel.landing.map(|landing| (landing, sequel.result));
            Ok(intrinsic.result().map(|_| sequel.result))
        })?;
        if let Some((landing, result)) = jump {
            self.unwind_to(landing.depth);
            self.call.pc = landing.site as u32;
            self.values.truncate(self.operands_base());
            self.values.push(result);
        }
        Ok(())
    }

    /// Replaces `count` arguments with what `run` makes of them, and tells the observers.
    fn call_host(
        &mut self,
        callee: Callee,
        count: usize,
        run: impl FnOnce(&mut Machine, &[u64]) -> Result<Option<u64>, Stop>,
    ) -> Result<(), Stop> {
        let base = self.values.len() - count;
        let args = &self.values[base..];
        let outcome = run(self.machine, args);
        if !self.observers.is_empty() {
            self.machine.memory.take_events(&mut self.events);
            let result = outcome.as_ref().ok().copied().flatten();
            let call =
                HostCall { callee, args, events: &self.events, result, machine: self.machine };
            self.observers.iter_mut().try_for_each(|observer| observer.host_call(&call))?;
        }
        self.values.truncate(base);
        self.values.extend(outcome?);
        Ok(())
    }

    /// The instruction that each active call is executing, innermost first.
    fn calls(&self) -> Calls {
        let calls = [&self.call].into_iter().chain(self.callers.iter().rev());
        calls.take(self.callers.len()).map(|call| (call.function, call.pc - 1)).collect()
    }
}

fn displace(address: u64, offset: i32) -> u64 {
    address.wrapping_add_signed(offset.into())
}
