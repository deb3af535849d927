//! The engine's loop: starts the handlers, serves what they exit for, and builds backtraces.

use super::dispatch::{Context, Exit, Flow, Regs, native_stack_pointer};
use super::load::{Loaded, SLOT_BYTES, Site};
use super::node::LINK_WORDS;
use super::request::Request;
use super::shape::Register;
use crate::bytecode::Module;
use crate::machine::{Machine, indirect_callee};
use crate::memory::{NULL_GUARD, invalid_access};
use crate::scalar::Intrinsic;
use crate::trap::{Halt, Stop, TrapKind};

/// How far handlers may nest on the native stack, where they are not compiled to jumps.
const NATIVE_STACK_BUDGET: usize = 16 << 10;

/// Runs one call to its end. Gives its result, and the dispatches that metered code counted.
pub(super) fn call(
    loaded: &Loaded,
    frames: &mut [u8],
    module: &Module,
    machine: &mut Machine,
    function: u32,
    args: &[u64],
) -> (Result<u64, Halt>, u64) {
    let (code, bottom) = (loaded.code.words.as_ptr(), frames.as_mut_ptr());
    let regs = Regs {
        ip: code.wrapping_add(loaded.entries[function as usize].start as usize),
        frame: bottom.wrapping_add(SLOT_BYTES as usize),
        context: std::ptr::null_mut(),
        int: 0,
        memory: std::ptr::null_mut(),
        bound: 0,
        double: 0.0,
        single: 0.0,
        mirrored: 0,
    };
    let mut context = Context {
        saved: regs,
        native_stack_limit: native_stack_pointer().saturating_sub(NATIVE_STACK_BUDGET),
        frame_limit: bottom.wrapping_add(frames.len() - loaded.max_frame),
        machine,
        code,
        entries: loaded.entries.as_slice(),
        credit: 0,
        dispatches: 0,
        address: 0,
        stop: None,
    };
    let mut run = Run { loaded, module, bottom, regs: Regs { context: &raw mut context, ..regs } };
    // SAFETY: the stack has room for the largest frame above its first slot, and the arguments are
    // the function's parameters, which lie within its frame.
    let result = unsafe {
        regs.frame.cast::<*const u32>().write(code.add(loaded.finish));
        regs.frame.cast::<u64>().add(1).copy_from(args.as_ptr(), args.len());
        run.finish()
    };
    machine.meter.refund(context.credit);
    // No landing may outlive the frames that it points into.
    machine.forget_jumps(0);
    (result, context.dispatches)
}

/// One call from the host. Its methods are unsafe because they trust `regs` as [`Regs`] does.
struct Run<'a> {
    loaded: &'a Loaded,
    module: &'a Module,
    /// The first slot of the stack of frames.
    bottom: *mut u8,
    regs: Regs,
}

/// A call's link, as the slots that it names.
struct Link {
    args: *const u64,
    result: *mut u64,
}

impl Run<'_> {
    unsafe fn finish(&mut self) -> Result<u64, Halt> {
        // SAFETY: handlers save valid registers when they exit, and `serve` leaves `ip` at an instruction.
        unsafe {
            self.regs.refresh();
            loop {
                let exit = self.regs.dispatch();
                self.regs = Regs { context: self.regs.context, ..self.regs.context().saved };
                match self.serve(exit) {
                    Ok(None) => {}
                    Ok(Some(result)) => return Ok(result),
                    Err(stop) => return Err(Halt { stop, frames: self.backtrace(exit) }),
                }
            }
        }
    }

    /// Does what a handler exited for. Gives the result if the outermost call has returned.
    unsafe fn serve(&mut self, exit: Exit) -> Result<Option<u64>, Stop> {
        // SAFETY: each exit leaves `ip` where its case expects, and no handler runs meanwhile.
        unsafe {
            let address = self.regs.context().address;
            match exit {
                Exit::Suspended => {
                    while self.regs.context().credit < 0 {
                        let slice = self.regs.machine().meter.draw()?;
                        self.regs.context().credit += slice;
                    }
                    Ok(None)
                }
                Exit::Escape => self.request(),
                Exit::LooseCall => self.loose_call(address).map(|()| None),
                Exit::DivisionByZero => Err(Stop::trap(TrapKind::DivisionByZero)),
                Exit::InvalidAccess => Err(invalid_access(address.wrapping_add(NULL_GUARD))),
                Exit::StackOverflow => Err(Stop::trap(TrapKind::StackOverflow)),
                Exit::Stopped => {
                    Err(self.regs.context().stop.take().expect("a handler leaves its stop"))
                }
            }
        }
    }

    /// The link that ends at `ip`, and the operand before it.
    unsafe fn link(&self) -> (u32, Link) {
        // SAFETY: `ip` is just past a link, which another operand precedes.
        unsafe {
            let mut regs = Regs { ip: self.regs.ip.sub(LINK_WORDS + 1), ..self.regs };
            (regs.word(), Link { args: regs.slot().add(1), result: regs.slot() })
        }
    }

    /// Completes the call whose link ends at `ip`.
    unsafe fn give(&mut self, result: u64) {
        // SAFETY: passed on from the caller.
        unsafe {
            self.regs.refresh();
            let slot = self.link().1.result;
            self.regs.write(slot, Register::Int, result);
        }
    }

    unsafe fn request(&mut self) -> Result<Option<u64>, Stop> {
        // SAFETY: `ip` is past an `Escape`, whose arguments the loader placed in the frame.
        unsafe {
            let (code, link) = self.link();
            let depth = self.regs.frame.offset_from_unsigned(self.bottom);
            let result = match Request::from_code(code).expect("the loader wrote a request") {
                Request::Finish => return Ok(Some(link.result.read())),
                Request::Trap(fault) => return Err(Stop::trap(TrapKind::Fault(fault))),
                Request::ForgetJumps => {
                    self.regs.machine().forget_jumps(depth);
                    0
                }
                Request::Intrinsic(intrinsic) => self.intrinsic(
                    intrinsic,
                    std::slice::from_raw_parts(link.args, intrinsic.params().len()),
                    depth,
                )?,
            };
            self.give(result);
            Ok(None)
        }
    }

    unsafe fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        args: &[u64],
        depth: usize,
    ) -> Result<u64, Stop> {
        // SAFETY: no handler runs meanwhile.
        let machine = unsafe { self.regs.machine() };
        match intrinsic {
            Intrinsic::CopyMemory => machine.copy_memory(args[0], args[1], args[2]).map(|()| 0),
            Intrinsic::FillMemory => machine.fill_memory(args[0], args[1], args[2]).map(|()| 0),
            Intrinsic::StackAlloc => machine.stack_alloc(args[0]),
            Intrinsic::StackSave => Ok(machine.stack.pointer()),
            Intrinsic::StackRestore => machine.stack_restore(args[0]).map(|()| 0),
            Intrinsic::SetJump => {
                machine.set_jump(args[0], depth, self.position(self.regs.ip).into()).map(|()| 0)
            }
            Intrinsic::LongJump => {
                // The landing was recorded by this run, for a call that is still active.
                let (landing, value) = machine.long_jump(args[0], args[1])?;
                self.regs.ip = self.loaded.code.words.as_ptr().wrapping_add(landing.site as usize);
                self.regs.frame = self.bottom.wrapping_add(landing.depth);
                Ok(value)
            }
        }
    }

    /// Makes an indirect call to an import, or with a signature that the callee merely accepts.
    unsafe fn loose_call(&mut self, pointer: u64) -> Result<(), Stop> {
        // SAFETY: `ip` is past a `CallIndirect`, whose arguments include all that the callee takes.
        unsafe {
            let (signature, link) = self.link();
            let signature = &self.module.signatures[signature as usize];
            let function = indirect_callee(self.module, pointer, signature)?;
            if self.module.functions[function as usize].code.is_none() {
                let args = std::slice::from_raw_parts(link.args, signature.params.len());
                let result = self.regs.machine().call_import(function, args)?;
                self.give(result);
                return Ok(());
            }
            self.regs.refresh();
            self.regs.ip = self.regs.ip.sub(LINK_WORDS);
            let start = self
                .loaded
                .code
                .words
                .as_ptr()
                .add(self.loaded.entries[function as usize].start as usize);
            match self.regs.enter(start) {
                Flow::Jumped => Ok(()),
                _ => Err(Stop::trap(TrapKind::StackOverflow)),
            }
        }
    }

    fn position(&self, ip: *const u32) -> u32 {
        ((ip.addr() - self.loaded.code.words.as_ptr().addr()) / size_of::<u32>()) as u32
    }

    /// The function and bytecode instruction of each active call, innermost first.
    unsafe fn backtrace(&self, exit: Exit) -> Vec<(u32, u32)> {
        let site = |ip, divides| {
            let (sites, position) = (&self.loaded.code.sites, self.position(ip));
            let from_here = &sites[sites.partition_point(|site| site.position < position)..];
            from_here
                .iter()
                .find(|site| site.divides == divides)
                .map(|&Site { function, pc, .. }| (function, pc))
        };
        let mut frames = Vec::from_iter(site(self.regs.ip, exit == Exit::DivisionByZero));
        let mut frame = self.regs.frame;
        // SAFETY: every active frame starts with a return address, which a link precedes.
        unsafe {
            while frame > self.bottom.add(SLOT_BYTES as usize) {
                let return_address = frame.cast::<*const u32>().read();
                frames.extend(site(return_address, false));
                frame = frame.sub(return_address.sub(LINK_WORDS).read() as usize);
            }
        }
        frames
    }
}
