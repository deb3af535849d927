//! Handlers, and the step from one to the next.
//!
//! Each handler ends by calling the next, which optimized builds compile to a jump. Rust does not
//! promise that, so nothing relies on it: every taken jump, call and return compares the native
//! stack pointer with a limit and, past it, unwinds to the engine's loop. The encoder bounds the
//! handlers between two such checks.

use super::node::Node;
use super::shape::{Mask, Register};
use super::state::{Context, Exit, Flow, POINTER_WORDS, Regs};

/// Executes one instruction and goes on. The arguments are the fields of [`Regs`], spread out so
/// that they stay in machine registers.
pub(super) type Handler =
    unsafe fn(*const u32, *mut u8, *mut Context, u64, *mut u8, u64, f64, f32) -> Exit;

/// Defines a [`Handler`] whose body sees its arguments gathered into `Regs`.
macro_rules! handler {
    ($(#[$meta:meta])* $vis:vis fn $name:ident[$($generics:tt)*]($regs:pat) $body:block) => {
        $(#[$meta])*
        #[expect(clippy::too_many_arguments, reason = "each argument is a machine register")]
        $vis unsafe fn $name<$($generics)*>(
            ip: *const u32,
            frame: *mut u8,
            context: *mut Context,
            int: u64,
            memory: *mut u8,
            bound: u64,
            double: f64,
            single: f32,
        ) -> Exit {
            let $regs =
                Regs { ip, frame, context, int, memory, bound, double, single, mirrored: 0 };
            $body
        }
    };
}

/// Calls a [`Handler`] with `Regs` spread out.
macro_rules! call_handler {
    ($handler:expr, $regs:expr) => {{
        let Regs { ip, frame, context, int, memory, bound, double, single, .. } = $regs;
        $handler(ip, frame, context, int, memory, bound, double, single)
    }};
}

/// Runs the instruction at `ip`, and all after it until one exits.
///
/// # Safety
///
/// `regs` must be those of a running engine, with `ip` at an instruction.
#[inline(always)]
pub(super) unsafe fn dispatch(regs: Regs) -> Exit {
    // SAFETY: an instruction starts with the address of its handler.
    unsafe { call_handler!(regs.ip.cast::<Handler>().read_unaligned(), regs) }
}

handler! {
    /// The handler for `N` that takes the slots in `MIRRORED` from registers.
    pub(super) fn execute[N: Node, const MIRRORED: Mask](mut regs) {
        let context = regs.context;
        // SAFETY: `dispatch` came here through an address that the encoder wrote before operands
        // for `N`. An instruction follows those, unless `N` cannot fall through (rule V5).
        unsafe {
            (regs.ip, regs.mirrored) = (regs.ip.add(POINTER_WORDS), MIRRORED);
            match N::run(&mut regs, Register::Int) {
                Ok(_) => dispatch(regs),
                Err(Flow::Jumped) if native_stack_pointer() >= (*context).native_stack_limit => {
                    dispatch(regs)
                }
                Err(Flow::Jumped | Flow::Suspend) => call_handler!(suspend, regs),
                Err(Flow::Exit(exit)) => {
                    ((*context).saved.ip, (*context).saved.frame) = (regs.ip, regs.frame);
                    exit
                }
            }
        }
    }
}

handler! {
    /// Saves every register, and returns to the engine's loop.
    #[cold]
    #[inline(never)]
    fn suspend[](regs) {
        // SAFETY: the context outlives every handler.
        unsafe { (*regs.context).saved = regs };
        // Were the result a known constant, callers would return it themselves and not jump here.
        std::hint::black_box(Exit::Suspended)
    }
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
