//! The native engine: machine code from Cranelift, run hand in hand with the fast engine.
//!
//! Every call from the host starts in the fast engine, which [pauses](crate::fast::Pause) at the
//! starts of functions and in loops. If there is machine code for that *point*, it does the rest of
//! the call. If machine code calls a function that has none, the fast engine starts that call. So
//! `native` and `auto` differ only in their [`Pace`]: whether a pause waits for the compiler.
//!
//! # The parts
//!
//! - [`run`] passes control between the two engines.
//! - [`heat`] decides which points are worth compiling.
//! - The [`cache`] holds a module's machine code for all its instances, and has it made on a
//!   thread of its own.
//! - [`compile`] translates bytecode for Cranelift.
//! - Machine code runs on a [`stack`] of its own, with its [`context`] at hand. For all that it
//!   cannot do itself, traps included, it calls one of the [`services`].
//!
//! No Rust function ever has a frame on that stack. So a trap, a `long_jump` or a panic just leaves
//! the frames of machine code behind, and needs neither a signal nor unwinding.
//!
//! # Safety
//!
//! Machine code checks each access to guest memory that is not proved valid, each divisor, each
//! indirect call, and the room on both stacks. For the rest it trusts Cranelift, and these rules
//! of the verifier:
//!
//! | rule | so that |
//! |---|---|
//! | V1 | code names only locals, slots, globals and functions that exist |
//! | V2, V3 | Cranelift gets well-typed code, and caller and callee agree on every argument |
//! | V4 | the locals are a call's whole state where the engines change over |
//! | V5 | control never leaves a function but by a call or a return |
//! | V6, V10 | addresses and sizes of objects, and offsets in frames, do not overflow |

mod cache;
mod compile;
mod context;
mod heat;
mod run;
mod services;
mod stack;

use std::sync::Arc;

use crate::bytecode::Module;
use crate::fast;
use crate::machine::Machine;
use crate::tiering::{Pace, Tiering};
use crate::trap::Halt;
use cache::Cache;
use heat::Heat;
use stack::Stack;

/// What one instance needs to run machine code.
pub(crate) struct Engine {
    cache: Cache,
    heat: Heat,
    /// Mapped when machine code first runs.
    stack: Option<Stack>,
}

impl Engine {
    /// Prepares for a verified module and its machine, or says why machine code cannot run here.
    /// That is found out only if the pace depends on it.
    pub(crate) fn new(
        module: &Arc<Module>,
        machine: &Machine,
        tiering: Tiering,
    ) -> Result<Self, String> {
        assert!(!machine.has_gaps(), "machine code assumes the usual places of objects");
        if tiering.pace != Pace::Adaptive {
            Self::check_support()?;
        }
        let cache = Cache::of(module, tiering.code);
        Ok(Self { cache, heat: Heat::new(tiering.pace), stack: None })
    }

    /// Says why machine code cannot run here, if it cannot.
    pub(crate) fn check_support() -> Result<(), String> {
        compile::target()?;
        cache::check_executable_memory()
    }

    /// Takes a run of the same module from its start to its end. Its code must have probes, and be
    /// metered if this engine's is.
    pub(crate) unsafe fn complete(&mut self, fast: &mut fast::Run) -> Result<u64, Halt> {
        // SAFETY: passed on from the caller.
        unsafe { run::complete(self, fast) }
    }

    /// How many calls machine code has taken over from the fast engine.
    pub(crate) fn switches(&self) -> u64 {
        self.heat.switches
    }
}
