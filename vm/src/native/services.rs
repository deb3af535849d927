//! What machine code asks of the host.
//!
//! It calls a service through the [gateway](super::stack::gateway), which moves to the host's
//! stack. The service either replies with a value, or has the machine code *suspended*, and leaves
//! an [`Exit`] for the engine's [loop](super::run).

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::context::Base;
use crate::bytecode::{Module, Op};
use crate::machine::{Machine, indirect_callee};
use crate::memory::{FUNCTION_BASE, NULL_GUARD, invalid_access};
use crate::scalar::{Intrinsic, Signature};
use crate::trap::{Stop, TrapKind};

/// What the services need besides the machine.
pub(super) struct Host<'a> {
    pub module: &'a Module,
    pub exit: Option<Exit>,
    /// The instruction that trapped, where no return address tells it.
    pub site: Option<(u32, u32)>,
}

/// Why machine code is suspended.
pub(super) enum Exit {
    Stopped(Stop),
    /// The embedder's code panicked.
    Panicked(Box<dyn Any + Send>),
    /// It calls a defined function, with arguments that lie in its frame.
    Call {
        function: u32,
        args: *const u64,
    },
    SetJump {
        buffer: u64,
        pc: u32,
    },
    LongJump {
        buffer: u64,
        value: u64,
    },
}

impl From<Stop> for Exit {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// What a service gives the gateway, in two registers.
#[repr(C)]
pub(super) struct Reply {
    value: u64,
    suspends: u64,
}

/// Only machine code may call a service, and with the arguments that its documentation names.
pub(super) type Service = unsafe extern "C" fn(Base, u64, u64, u64) -> Reply;

/// Defines services whose bodies see the machine, and give a value or an [`Exit`].
macro_rules! services {
    ($($(#[$doc:meta])* $name:ident($machine:pat_param, $a:pat, $b:pat, $c:pat) $body:block)*) => {$(
        $(#[$doc])*
        pub(super) unsafe extern "C" fn $name(base: Base, $a: u64, $b: u64, $c: u64) -> Reply {
            // SAFETY: machine code is running, and passes its own base.
            unsafe { serve(base, |$machine| $body) }
        }
    )*};
}

services! {
    /// Renews the credit.
    refuel(_, _, _, _) {
        Ok(0)
    }

    /// Calls an import. `args` points to `count` arguments of its signature.
    call_import(machine, function, args, count) {
        Ok(machine.call_import(function as u32, arguments(args, count as usize))?)
    }

    /// The intrinsic.
    copy_memory(machine, to, from, size) {
        Ok(machine.copy_memory(to, from, size).map(|()| 0)?)
    }

    /// The intrinsic.
    fill_memory(machine, to, byte, size) {
        Ok(machine.fill_memory(to, byte, size).map(|()| 0)?)
    }

    /// The intrinsic, at instruction `pc` of a call that was taken over in mid-course.
    set_jump(_, buffer, pc, _) {
        Err(Exit::SetJump { buffer, pc: pc as u32 })
    }

    /// The intrinsic.
    long_jump(_, buffer, value, _) {
        Err(Exit::LongJump { buffer, value })
    }
}

/// Makes a call that led to a stub. `index` is the [callee](super::context::Context::callee), and
/// `args` points to the arguments of the signature that `call` points to.
pub(super) unsafe extern "C" fn call_pointer(
    base: Base,
    index: u64,
    args: u64,
    call: u64,
) -> Reply {
    // SAFETY: machine code is running, and passes its own base. The signature is the table's.
    unsafe {
        let module = (*(*base.context()).host).module;
        let call = &*std::ptr::with_exposed_provenance::<Signature>(call as usize);
        serve(base, |machine| {
            let function = indirect_callee(module, index.wrapping_add(FUNCTION_BASE), call)?;
            let args = arguments(args, call.params.len());
            if module.functions[function as usize].code.is_some() {
                return Err(Exit::Call { function, args: args.as_ptr() });
            }
            Ok(machine.call_import(function, args)?)
        })
    }
}

/// Runs the intrinsic with this code, which takes up to two arguments and does not jump.
pub(super) unsafe extern "C" fn intrinsic(base: Base, a: u64, b: u64, code: u64) -> Reply {
    let intrinsic = Intrinsic::ALL[code as usize];
    // SAFETY: machine code is running, and passes its own base.
    unsafe {
        serve(base, |machine| {
            machine.stack = (*base.context()).stack;
            let sequel = machine.intrinsic(intrinsic, &[a, b], 0, 0)?;
            (*base.context()).stack = machine.stack;
            Ok(sequel.result)
        })
    }
}

/// Stands for the instruction of a [`trap`] in a function that finds no room for its slots.
pub(super) const PROLOGUE: u32 = u32::MAX;

/// Traps as an instruction does. For an access, `offset` is the address as measured from the base.
pub(super) unsafe extern "C" fn trap(base: Base, function: u64, pc: u64, offset: u64) -> Reply {
    let (function, pc) = (function as u32, pc as u32);
    // SAFETY: machine code is running, and passes its own base.
    unsafe {
        let host = &mut *(*base.context()).host;
        host.site = Some((function, if pc == PROLOGUE { 0 } else { pc }));
        let op = host.module.code(function).ops.get(pc as usize);
        serve(base, |_| {
            Err(Exit::Stopped(match op {
                None => Stop::trap(TrapKind::StackOverflow),
                Some(Op::Binary(..)) => Stop::trap(TrapKind::DivisionByZero),
                Some(&Op::Trap(fault)) => Stop::trap(TrapKind::Fault(fault)),
                Some(_) => invalid_access(offset.wrapping_add(NULL_GUARD)),
            }))
        })
    }
}

/// Does `work` if the fuel has lasted until now. That is why machine code can look at its credit
/// so seldom: nothing that it does past the end of the fuel gets out.
#[inline(always)]
unsafe fn serve(base: Base, work: impl FnOnce(&mut Machine) -> Result<u64, Exit>) -> Reply {
    let context = base.context();
    // SAFETY: the engine's loop has filled in the context, and leaves what that points to alone.
    unsafe {
        let machine = &mut *(*context).machine;
        machine.meter.credit = (*context).credit;
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            machine.meter.settle()?;
            work(machine)
        }));
        ((*context).credit, (*context).bound) =
            (machine.meter.credit, machine.memory.raw_parts().1);
        match outcome.unwrap_or_else(|panic| Err(Exit::Panicked(panic))) {
            Ok(value) => Reply { value, suspends: 0 },
            Err(exit) => {
                (*(*context).host).exit = Some(exit);
                Reply { value: 0, suspends: 1 }
            }
        }
    }
}

/// The arguments that machine code has put in its frame, which lasts until the service returns.
unsafe fn arguments<'a>(address: u64, count: usize) -> &'a [u64] {
    // SAFETY: it put as many there as the signature has (rule V3).
    unsafe {
        std::slice::from_raw_parts(std::ptr::with_exposed_provenance(address as usize), count)
    }
}
