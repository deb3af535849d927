//! Watching a program run, one instruction at a time, on the reference engine.
//!
//! The profiler and the memory checker are observers. Pass one of your own to
//! [`Instance::trace`](crate::Instance::trace).

use std::ops::Range;

use crate::bytecode::Op;
use crate::machine::Machine;
pub use crate::memory::Event;
use crate::scalar::{Access, Intrinsic};
use crate::trap::Stop;

/// Told of all that a program does. A method that gives a [`Stop`] ends the run.
pub trait Observer {
    /// An instruction is about to execute.
    fn step(&mut self, step: &Step<'_>) -> Result<(), Stop>;

    /// A call of a defined function has begun: the first one, or the one that the last step made.
    fn enter(&mut self, _call: &Activation<'_>) {}

    /// A return or a `longjmp` has ended the calls inside the outermost `depth` ones.
    ///
    /// After a `longjmp`, the next step follows the `set_jump`, with only its result on the stack.
    fn leave(&mut self, _depth: usize) {}

    /// The last step has run an import or an intrinsic, which may have stopped the program.
    fn host_call(&mut self, _call: &HostCall<'_>) -> Result<(), Stop> {
        Ok(())
    }
}

/// An instruction about to execute.
#[derive(Debug)]
pub struct Step<'a> {
    /// The function, by index.
    pub function: u32,
    /// The instruction's index in it.
    pub pc: u32,
    /// The instruction.
    pub op: Op,
    /// This call's operand stack in canonical bits, top last.
    pub stack: &'a [u64],
    pub(crate) machine: &'a Machine,
}

impl Step<'_> {
    /// The end of guest memory. Any access beyond it traps.
    pub fn memory_end(&self) -> u64 {
        self.machine.memory.end()
    }

    /// The bytes that a load or a store is about to touch.
    pub fn accessed(&self) -> Option<Range<u64>> {
        let (access, offset, base) = match (self.op, self.stack) {
            (Op::Load(access, offset), [.., base]) | (Op::Store(access, offset), [.., base, _]) => {
                (access, offset, base)
            }
            _ => return None,
        };
        let start = base.wrapping_add_signed(offset.into());
        Some(start..start.saturating_add(access.size().into()))
    }
}

/// A call that has just begun.
#[derive(Debug)]
pub struct Activation<'a> {
    /// The function, by index.
    pub function: u32,
    /// The arguments that it takes. An indirect call may have passed more, which are dropped.
    pub args: &'a [u64],
    /// The guest memory of its slots, which holds nothing yet.
    pub frame: Range<u64>,
    pub(crate) machine: &'a Machine,
}

/// Code that runs outside the engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Callee {
    /// An imported function, by index.
    Import(u32),
    /// An intrinsic.
    Intrinsic(Intrinsic),
}

/// A finished call of an import or an intrinsic.
#[derive(Debug)]
pub struct HostCall<'a> {
    /// What was called.
    pub callee: Callee,
    /// All the arguments that were passed.
    pub args: &'a [u64],
    /// What it did to guest memory, in order. After a trap, the last event may be what failed.
    pub events: &'a [Event],
    /// What it gave, unless it gives nothing, its result is not wanted, or it stopped the program.
    pub result: Option<u64>,
    pub(crate) machine: &'a Machine,
}

impl HostCall<'_> {
    /// The end of guest memory. Any access beyond it traps.
    pub fn memory_end(&self) -> u64 {
        self.machine.memory.end()
    }

    /// The eight bytes at an address, as the call has left them.
    #[doc(hidden)]
    pub fn word_at(&self, address: u64) -> Option<u64> {
        self.machine.memory.load_unlogged(Access::I64, address).ok()
    }
}
