//! The choice of engine, and what an instance keeps for the one that it has.

use std::sync::Arc;

use crate::bytecode::Module;
use crate::error::Error;
use crate::fast::{self, Extras};
use crate::machine::Machine;
use crate::native;
use crate::tiering::{CodeOptions, Pace, Tiering};
use crate::trap::Halt;

/// A way to execute bytecode. Every engine gives the same results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Fuses the stack code into larger instructions at load.
    Fast,
    /// Steps the stack code literally.
    Reference,
    /// Compiles each function to machine code when it is first called.
    Native,
    /// Starts as the fast engine, and moves to machine code as another thread compiles what is hot.
    /// It stays the fast engine where the native one is not [available](Self::is_available).
    #[default]
    Auto,
}

impl Engine {
    /// Whether this engine can run here. Only the native one may not: it needs the cargo feature
    /// `native`, Unix on x86-64 or AArch64, and a system that grants executable memory.
    pub fn is_available(self) -> bool {
        self != Self::Native || native::Engine::check_support().is_ok()
    }
}

/// The fast engine, and the native one if that may take over from it.
pub(super) struct Tiers {
    fast: fast::Engine,
    native: Option<native::Engine>,
    pace: Option<Pace>,
}

impl Tiers {
    /// Without a pace there is no machine code. An adaptive one does without it if need be.
    pub(super) fn new(
        module: &Arc<Module>,
        machine: &Machine,
        pace: Option<Pace>,
        code: CodeOptions,
    ) -> Result<Self, Error> {
        let native =
            match pace.map(|pace| native::Engine::new(module, machine, Tiering { pace, code })) {
                Some(Err(reason)) if pace != Some(Pace::Adaptive) => {
                    return Err(Error::NoNativeEngine(reason));
                }
                native => native.and_then(Result::ok),
            };
        let extras = Extras { meter: code.meter, probes: native.is_some() };
        Ok(Self { fast: fast::Engine::new(module, machine, extras)?, native, pace })
    }

    /// Calls a defined function, with the module and the machine that this was made from.
    #[expect(unsafe_code, reason = "the engines must be made for each other")]
    pub(super) fn call(
        &mut self,
        module: &Module,
        machine: &mut Machine,
        function: u32,
        args: &[u64],
    ) -> Result<u64, Halt> {
        // SAFETY: the run stands at its start. It has probes just if there is a native engine, and
        // `new` made both from one module with one choice of metering.
        self.fast.call(module, machine, function, args, |run| unsafe {
            match &mut self.native {
                Some(native) => native.complete(run),
                None => run.complete(),
            }
        })
    }

    /// The fast engine's dispatches, unless it only serves to start machine code.
    pub(super) fn dispatches(&self) -> Option<u64> {
        (self.pace != Some(Pace::After(0))).then(|| self.fast.dispatches())
    }

    pub(super) fn switches(&self) -> u64 {
        self.native.as_ref().map_or(0, native::Engine::switches)
    }
}
