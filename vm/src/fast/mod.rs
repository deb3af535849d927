//! The fast engine: threaded code over frame slots, with trees and runs of instructions fused.
//!
//! The [`catalog`] composes handlers from the parts in [`node`]. The [loader](load) recovers
//! expression trees from the stack code and covers them with the catalog's [shapes](shape).
//! Handlers then [dispatch] to one another, and come back to the [loop](run) only for what is rare.
//!
//! The `unsafe` here omits only checks that the verifier has made: that locals, targets, tables and
//! functions exist, that calls match their signatures, and that code does not run off its end.

mod catalog;
mod dispatch;
mod load;
mod node;
mod request;
mod run;
mod shape;
mod trie;

use memmap2::MmapMut;

use crate::bytecode::Module;
use crate::error::Error;
use crate::machine::Machine;
use crate::memory::reserve;
use crate::trap::Halt;
use load::{Loaded, SLOT_BYTES};

const _: () = assert!(
    cfg!(target_endian = "little"),
    "the fast engine reads guest memory in the host's byte order"
);

/// A module's threaded code, and the stack of frames that it runs on.
pub(crate) struct Engine {
    loaded: Loaded,
    frames: MmapMut,
    dispatches: u64,
}

impl Engine {
    /// Prepares a verified module. Only `metered` code counts fuel and dispatches, or sees the
    /// clock.
    pub(crate) fn new(module: &Module, machine: &Machine, metered: bool) -> Result<Self, Error> {
        let loaded = Loaded::new(module, metered);
        let size = 2 * SLOT_BYTES as usize + machine.call_stack_size();
        Ok(Self {
            loaded,
            frames: reserve(size as u64).map_err(Error::Reservation)?,
            dispatches: 0,
        })
    }

    /// Calls a defined function of the module that this was made from, with arguments that match
    /// it.
    pub(crate) fn call(
        &mut self,
        module: &Module,
        machine: &mut Machine,
        function: u32,
        args: &[u64],
    ) -> Result<u64, Halt> {
        let callee = &module.functions[function as usize];
        assert!(callee.code.is_some() && callee.signature.params.len() == args.len());
        let (result, dispatches) =
            run::call(&mut self.loaded, &mut self.frames, module, machine, function, args);
        self.dispatches += dispatches;
        result
    }

    /// The handlers that unmetered code would have run for all calls so far.
    pub(crate) fn dispatches(&self) -> u64 {
        self.dispatches
    }
}
