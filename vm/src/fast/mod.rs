//! The fast engine: threaded code over frame slots, with trees and runs of instructions fused.
//!
//! A dispatch costs about the same whatever it does, so the aim is to need few of them.
//!
//! # An example
//!
//! With `int s, i, *a`, the statement `s += a[i]` is ten stack instructions. Here it is one:
//!
//! ```text
//! node   Set<Sum<I32, Load<INT, Element<4, Slot>>, Slot>>
//! shape  Set  Add.i32  Load.i32  Add.i64  Mul.i64  Slot  Literal(4)  Slot  Slot
//! code   handler, s, offset, i, a, s
//! ```
//!
//! # The parts
//!
//! - A call's *frame* is an array of 8-byte *slots*: the return address, the locals, and
//!   temporaries. (The bytecode's slots, which are objects in guest memory, are another thing.)
//! - A [node] is a type that executes one operation, with its children as type parameters. A
//!   *handler* is the function that the Rust compiler makes of a tree of nodes.
//! - A [shape] spells such a tree as a string of symbols, in prefix order.
//! - The [catalog] lists the trees that have a handler. At compile time their shapes go into a
//!   [trie], which leads from a shape to its handlers one symbol at a time.
//! - The [loader](load) recovers expression trees from the stack code and *tiles* them: it covers
//!   each with as few of the catalog's shapes as it can, joined by temporaries.
//! - Every write to a slot also leaves the value in a machine register, which then *mirrors* the
//!   slot. A shape has variants that read that register, and so need not wait for the store. Had
//!   `i` just been computed, the example would run as such a variant, without its operand `i`.
//! - Handlers pass their [state] on as they [dispatch] to one another, and come back to the
//!   engine's [loop](run) only for what is rare.
//! - The run can [pause] at a call or in a loop, for another engine to take over.
//!
//! # Safety
//!
//! Every access to guest memory is checked, and so is the room for each frame. The `unsafe` code
//! omits only the checks that these rules of the verifier have made:
//!
//! | rule | so that |
//! |---|---|
//! | V1 | an operand names a slot of the frame, or a table or function that exists |
//! | V2, V3 | a callee finds its arguments, and every slot holds canonical bits of its type |
//! | V4 | no value waits on the operand stack where control joins or `longjmp` lands |
//! | V5 | `ip` never leaves the code |
//! | V10 | offsets in frames and in code fit in 32 bits |

mod catalog;
mod dispatch;
mod load;
mod node;
mod pause;
mod request;
mod run;
mod shape;
mod state;
mod trie;

use memmap2::MmapMut;

use crate::bytecode::Module;
use crate::error::Error;
use crate::machine::Machine;
use crate::memory::reserve;
use crate::trap::Halt;
#[cfg(native_engine)]
pub(crate) use load::call_distances;
use load::{Loaded, SLOT_BYTES};
pub(crate) use pause::{Pause, Point, Probe};
pub(crate) use run::{Event, Run};

const _: () = assert!(
    cfg!(target_endian = "little"),
    "the fast engine reads guest memory in the host's byte order"
);

/// More than the frame of any function that another engine can start.
const GENEROUS_FRAME: usize = 64 << 10;

/// What the threaded code does besides the program's work.
#[derive(Clone, Copy)]
pub(crate) struct Extras {
    /// Whether it counts what it runs, and sees the clock.
    pub meter: bool,
    /// Whether it can [pause].
    pub probes: bool,
}

/// A module's threaded code, and the stack of frames that it runs on.
pub(crate) struct Engine {
    loaded: Loaded,
    frames: MmapMut,
    dispatches: u64,
}

impl Engine {
    /// Prepares a verified module.
    pub(crate) fn new(module: &Module, machine: &Machine, extras: Extras) -> Result<Self, Error> {
        let mut loaded = Loaded::new(module, extras);
        if extras.meter && extras.probes {
            // Which functions get loaded depends on the other engine, and the depth must not.
            loaded.max_frame = GENEROUS_FRAME.min(machine.call_stack_size() / 16);
        }
        // Two slots hold the result and the return address of the outermost call.
        let size = 2 * SLOT_BYTES as usize + machine.call_stack_size();
        let frames = reserve(size as u64).map_err(Error::Reservation)?;
        Ok(Self { loaded, frames, dispatches: 0 })
    }

    /// Calls a defined function, with the module and the machine that this was made from. `drive`
    /// gets the run as it stands at the function's start, and takes it to its end.
    pub(crate) fn call(
        &mut self,
        module: &Module,
        machine: &mut Machine,
        function: u32,
        args: &[u64],
        drive: impl FnOnce(&mut Run) -> Result<u64, Halt>,
    ) -> Result<u64, Halt> {
        let callee = &module.functions[function as usize];
        assert!(callee.code.is_some() && callee.signature.params.len() == args.len());
        let (result, dispatches) =
            run::call(&mut self.loaded, &mut self.frames, module, machine, (function, args), drive);
        self.dispatches += dispatches;
        result
    }

    /// The handlers that unmetered code would have run for all calls so far.
    pub(crate) fn dispatches(&self) -> u64 {
        self.dispatches
    }
}
