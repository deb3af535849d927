//! What handlers work on: the [`Regs`] that stay in machine registers, and the [`Context`] that
//! they share with the engine's loop.

use super::pause::Probe;
use super::shape::{Mask, Register};
use crate::machine::Machine;
use crate::trap::Stop;

/// The words of code that an address takes, of a handler or of more code.
pub(super) const POINTER_WORDS: usize = size_of::<*const u32>() / size_of::<u32>();

/// Why control came back to the engine's loop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Exit {
    /// The native stack has grown, the fuel in hand is spent, or [`Context::probe`] has counted
    /// down. All registers are saved.
    Suspended,
    /// An `Escape` instruction asks the loop to do something rare.
    Escape,
    /// An indirect call to [`Context::address`] that does not match a loaded function exactly.
    LooseCall,
    DivisionByZero,
    /// An access at [`Context::address`], which is measured from the end of the null guard.
    InvalidAccess,
    StackOverflow,
    /// The machine gave [`Context::stop`].
    Stopped,
}

/// Why the rest of a handler is skipped.
pub(super) enum Flow {
    /// Control goes on elsewhere: `ip` is at the target.
    Jumped,
    /// Control goes on at `ip`, once the engine's loop has looked at the fuel and the probe.
    Suspend,
    /// Control goes back to the engine's loop.
    Exit(Exit),
}

/// Where an indirect call finds a function.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// The address of its first instruction, or of the one that loads it.
    pub start: usize,
    /// A number shared by equal signatures.
    pub signature: u32,
}

impl Entry {
    /// The signature of imports and of functions that are not loaded yet. No call has it, so
    /// indirect calls to them go to the engine's loop.
    pub(super) const NO_SIGNATURE: u32 = u32::MAX;

    #[inline(always)]
    pub(super) fn start(&self) -> *const u32 {
        std::ptr::with_exposed_provenance(self.start)
    }
}

/// What handlers need less often than [`Regs`].
pub(super) struct Context {
    /// The registers at the latest exit: all of them if suspended, else `ip` and `frame`.
    pub saved: Regs,
    /// Handlers that have nested below this address unwind to the engine's loop.
    pub native_stack_limit: usize,
    /// The highest address at which the largest frame still fits.
    pub frame_limit: *mut u8,
    pub machine: *mut Machine,
    /// By function.
    pub entries: *const [Entry],
    pub dispatches: u64,
    /// The probe that suspended the run, or null.
    pub probe: *mut Probe,
    /// The address that an [`Exit::LooseCall`] or an [`Exit::InvalidAccess`] is about.
    pub address: u64,
    /// The cause of an [`Exit::Stopped`].
    pub stop: Option<Stop>,
}

/// The operations of the machine that handlers call. One that fails leaves its cause in `stop`.
/// They may be called only from a handler, while `machine` is valid and otherwise unused.
///
/// They take only scalars and are never inlined: a handler with a local whose address is taken
/// cannot end in a jump.
impl Context {
    #[inline(never)]
    pub(super) unsafe fn call_import(&mut self, function: u32, args: &[u64]) -> Option<u64> {
        // SAFETY: the engine's loop leaves the machine alone while handlers run.
        let outcome = unsafe { &mut *self.machine }.call_import(function, args);
        outcome.map_err(|stop| self.stop = Some(stop)).ok()
    }

    #[inline(never)]
    pub(super) unsafe fn copy_memory(&mut self, to: u64, from: u64, size: u64) -> bool {
        // SAFETY: as for `call_import`.
        let outcome = unsafe { &mut *self.machine }.copy_memory(to, from, size);
        outcome.map_err(|stop| self.stop = Some(stop)).is_ok()
    }

    #[inline(never)]
    pub(super) unsafe fn fill_memory(&mut self, to: u64, byte: u64, size: u64) -> bool {
        // SAFETY: as for `call_import`.
        let outcome = unsafe { &mut *self.machine }.fill_memory(to, byte, size);
        outcome.map_err(|stop| self.stop = Some(stop)).is_ok()
    }
}

/// The state that passes from handler to handler.
#[derive(Clone, Copy)]
pub(super) struct Regs {
    /// The next word of code.
    pub ip: *const u32,
    /// The current call's slots. The first holds the return address.
    pub frame: *mut u8,
    pub context: *mut Context,
    /// The latest integer written to a slot: see [`Register`].
    pub int: u64,
    /// Guest memory, from the end of the null guard.
    pub memory: *mut u8,
    /// The bytes of guest memory past the null guard.
    pub bound: u64,
    /// The latest `f64` written to a slot.
    pub double: f64,
    /// The latest `f32` written to a slot.
    pub single: f32,
    /// Which of the slots that this handler has yet to read are in registers. It is a constant in
    /// each handler, so it takes no register itself.
    pub mirrored: Mask,
}

/// Every unsafe method needs the registers of a running engine. One that reads an operand also
/// needs `ip` at an operand of that kind, and moves it past.
impl Regs {
    /// Reads an operand of 32 bits.
    #[inline(always)]
    pub(super) unsafe fn word(&mut self) -> u32 {
        // SAFETY: the loader wrote this operand, so the pointer goes at most just past the code.
        unsafe {
            let word = self.ip.read();
            self.ip = self.ip.add(1);
            word
        }
    }

    /// Reads an operand of 64 bits.
    #[inline(always)]
    pub(super) unsafe fn wide(&mut self) -> u64 {
        // SAFETY: as for `word`, twice.
        unsafe {
            let wide = self.ip.cast::<u64>().read_unaligned();
            self.ip = self.ip.add(2);
            wide
        }
    }

    /// Reads an operand that names a slot.
    #[inline(always)]
    pub(super) unsafe fn slot(&mut self) -> *mut u64 {
        // SAFETY: code names only its own locals (rule V1). The loader counts those and its
        // temporaries into the frame's size, which cannot overflow (rule V10), and every call
        // checks that the largest frame fits.
        unsafe { self.frame.add(self.word() as usize).cast() }
    }

    /// Reads the next slot of the shape, from this register if the handler is made so.
    #[inline(always)]
    pub(super) unsafe fn read(&mut self, register: Register) -> u64 {
        let is_mirrored = self.mirrored & 1 == 1;
        self.mirrored >>= 1;
        match register {
            // SAFETY: the encoder writes an operand for each slot that is not mirrored.
            _ if !is_mirrored => unsafe { *self.slot() },
            Register::Int => self.int,
            Register::Single => self.single.to_bits().into(),
            Register::Double => self.double.to_bits(),
        }
    }

    /// Reads an operand that is an address in the code. What it names exists (rules V1 and V5).
    #[inline(always)]
    pub(super) unsafe fn target(&mut self) -> *const u32 {
        // SAFETY: as for `word`.
        unsafe {
            let target = self.ip.cast::<*const u32>().read_unaligned();
            self.ip = self.ip.add(POINTER_WORDS);
            target
        }
    }

    #[inline(always)]
    #[expect(clippy::mut_from_ref, reason = "the context is reached through a raw pointer")]
    pub(super) unsafe fn context(&self) -> &mut Context {
        // SAFETY: the engine's loop leaves the context alone while handlers run.
        unsafe { &mut *self.context }
    }

    #[inline(always)]
    #[expect(clippy::mut_from_ref, reason = "the machine is reached through a raw pointer")]
    pub(super) unsafe fn machine(&self) -> &mut Machine {
        // SAFETY: the engine's loop leaves the machine alone while handlers run.
        unsafe { &mut *self.context().machine }
    }

    /// Writes a slot, and keeps the value in a register too.
    #[inline(always)]
    pub(super) unsafe fn write(&mut self, slot: *mut u64, register: Register, bits: u64) {
        // SAFETY: the slot came from `Self::slot`.
        unsafe { slot.write(bits) };
        match register {
            Register::Int => self.int = bits,
            Register::Single => self.single = f32::from_bits(bits as u32),
            Register::Double => self.double = f64::from_bits(bits),
        }
    }

    /// Reloads guest memory, which a call into Rust may have grown. The mirror registers are
    /// cleared, so that the compiler need not save them across that call.
    #[inline(always)]
    pub(super) unsafe fn refresh(&mut self) {
        // SAFETY: passed on from the caller.
        (self.memory, self.bound) = unsafe { self.machine() }.memory.raw_parts();
        (self.int, self.single, self.double) = (0, 0.0, 0.0);
    }

    #[inline(always)]
    pub(super) fn jump(&mut self, target: *const u32) -> Flow {
        self.ip = target;
        Flow::Jumped
    }

    /// Leaves the handler, blaming the node whose operands end at `site`.
    #[inline(always)]
    pub(super) fn exit_at(&mut self, site: *const u32, exit: Exit) -> Flow {
        std::hint::cold_path();
        self.ip = site;
        Flow::Exit(exit)
    }
}
