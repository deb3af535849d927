//! The machine registers of the running program, and the step from one handler to the next.
//!
//! Each handler ends by calling the next, which optimized builds compile to a jump. Rust does not
//! promise that, so nothing relies on it: every taken jump, call and return compares the native
//! stack pointer with a limit and, past it, unwinds to the engine's loop. The encoder bounds the
//! handlers between two such checks.

use super::node::Node;
use super::shape::{Mask, Register};
use crate::machine::Machine;
use crate::trap::Stop;

/// Executes one instruction and goes on. The arguments are [`Regs`], spread out to stay in
/// registers.
pub(super) type Handler =
    unsafe fn(*const u32, *mut u8, *mut Context, u64, *mut u8, u64, f64, f32) -> Exit;

/// The words of code that an address takes, of a handler or of more code.
pub(super) const POINTER_WORDS: usize = size_of::<Handler>() / size_of::<u32>();

/// Why control came back to the engine's loop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Exit {
    /// The native stack has grown, or the fuel in hand is spent. All registers are saved.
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
    Jumped,
    Suspend,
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
    /// No call has this, so the engine's loop gets those to imports and to what is not loaded.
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
    pub native_stack_limit: usize,
    /// The highest address at which the largest frame still fits.
    pub frame_limit: *mut u8,
    pub machine: *mut Machine,
    pub entries: *const [Entry],
    /// Fuel drawn from the meter and not yet spent.
    pub credit: i64,
    pub dispatches: u64,
    pub address: u64,
    pub stop: Option<Stop>,
}

/// The operations of the machine that handlers call. Each keeps its stop for the engine's loop, and
/// is safe while the engine runs.
///
/// They take only scalars and are never inlined: a handler with a local whose address is taken
/// cannot end in a jump.
impl Context {
    #[inline(never)]
    pub(super) unsafe fn call_import(&mut self, function: u32, args: &[u64]) -> Option<u64> {
        // SAFETY: the engine's loop holds the only reference, and leaves it alone while handlers
        // run.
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
    pub int: u64,
    /// Guest memory, from the end of the null guard.
    pub memory: *mut u8,
    /// The bytes of guest memory past the null guard.
    pub bound: u64,
    pub double: f64,
    pub single: f32,
    /// Which of the slots that this handler has yet to read are in registers. It is a constant in
    /// each handler, so it takes no register itself.
    pub mirrored: Mask,
}

/// Calls a function that takes the registers spread out.
macro_rules! with_regs {
    ($function:expr, $regs:expr) => {{
        let Regs { ip, frame, context, int, memory, bound, double, single, .. } = $regs;
        $function(ip, frame, context, int, memory, bound, double, single)
    }};
}

/// Every unsafe method needs what [`Node::run`] needs, with `ip` at an operand of the kind it
/// reads.
impl Regs {
    #[inline(always)]
    pub(super) unsafe fn word(&mut self) -> u32 {
        // SAFETY: the loader wrote this operand, and an instruction follows every operand.
        unsafe {
            let word = self.ip.read();
            self.ip = self.ip.add(1);
            word
        }
    }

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
        // SAFETY: verified code names only its own locals, the loader counts those and its
        // temporaries into the frame's size, and every call checks that the largest frame fits.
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

    /// Reads an operand that is an address in the code.
    #[inline(always)]
    pub(super) unsafe fn target(&mut self) -> *const u32 {
        // SAFETY: verified code jumps only to its own instructions, whose places the encoder knows.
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
        // SAFETY: the engine's loop holds the only reference, and leaves it alone while handlers
        // run.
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

    /// Reloads what a call into Rust may have changed. Results are dropped, not saved across it.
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

    /// Runs the instruction at `ip`, and all after it until one exits.
    #[inline(always)]
    pub(super) unsafe fn dispatch(self) -> Exit {
        // SAFETY: `ip` is at an instruction, which starts with its handler's address; verified code
        // never runs off its end.
        unsafe { with_regs!(self.ip.cast::<Handler>().read_unaligned(), self) }
    }
}

/// The handler for `N` that takes the slots in `MIRRORED` from registers.
#[expect(clippy::too_many_arguments, reason = "each argument is a machine register")]
pub(super) unsafe fn execute<N: Node, const MIRRORED: Mask>(
    ip: *const u32,
    frame: *mut u8,
    context: *mut Context,
    int: u64,
    memory: *mut u8,
    bound: u64,
    double: f64,
    single: f32,
) -> Exit {
    // SAFETY: `dispatch` came here through an address that the encoder wrote before operands for
    // `N`.
    unsafe {
        let (ip, mirrored) = (ip.add(POINTER_WORDS), MIRRORED);
        let mut regs = Regs { ip, frame, context, int, memory, bound, double, single, mirrored };
        match N::run(&mut regs, Register::Int) {
            Ok(_) => regs.dispatch(),
            Err(Flow::Jumped) if native_stack_pointer() >= (*context).native_stack_limit => {
                regs.dispatch()
            }
            Err(Flow::Jumped | Flow::Suspend) => with_regs!(suspend, regs),
            Err(Flow::Exit(exit)) => {
                ((*context).saved.ip, (*context).saved.frame) = (regs.ip, regs.frame);
                exit
            }
        }
    }
}

#[cold]
#[inline(never)]
#[expect(clippy::too_many_arguments, reason = "each argument is a machine register")]
unsafe fn suspend(
    ip: *const u32,
    frame: *mut u8,
    context: *mut Context,
    int: u64,
    memory: *mut u8,
    bound: u64,
    double: f64,
    single: f32,
) -> Exit {
    // SAFETY: the context outlives every handler.
    unsafe {
        (*context).saved =
            Regs { ip, frame, context, int, memory, bound, double, single, mirrored: 0 }
    };
    // Were the result a known constant, callers would return it themselves and not jump here.
    std::hint::black_box(Exit::Suspended)
}

/// Roughly where the native stack ends. It grows downward on every target that Rust supports.
#[inline(always)]
pub(super) fn native_stack_pointer() -> usize {
    let pointer: usize;
    // SAFETY: it only copies a register.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::asm!("mov {}, rsp", out(reg) pointer, options(nomem, nostack, preserves_flags));
    }
    // SAFETY: it only copies a register.
    #[cfg(target_arch = "aarch64")]
    unsafe {
        std::arch::asm!("mov {}, sp", out(reg) pointer, options(nomem, nostack, preserves_flags));
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    {
        let local = 0u8;
        pointer = std::hint::black_box(&raw const local).addr();
    }
    pointer
}
