//! The engine's loop: starts the handlers, serves what they exit for, and builds backtraces.

use super::dispatch::{dispatch, native_stack_pointer};
use super::load::{Loaded, SLOT_BYTES};
use super::node::LINK_WORDS;
use super::pause::Pause;
use super::request::Request;
use super::shape::Register;
use super::state::{Context, Exit, Flow, POINTER_WORDS, Regs};
use crate::backtrace::Calls;
use crate::bytecode::{Module, Op};
use crate::machine::{Landing, Machine, fuel_for_locals, indirect_callee};
use crate::memory::{NULL_GUARD, invalid_access};
use crate::scalar::Intrinsic;
use crate::trap::{Halt, Stop, TrapKind};

/// How far handlers may nest on the native stack, where they are not compiled to jumps.
const NATIVE_STACK_BUDGET: usize = 16 << 10;

/// Runs one call to its end. Gives its result, and the dispatches that metered code counted.
pub(super) fn call(
    loaded: &mut Loaded,
    frames: &mut [u8],
    module: &Module,
    machine: &mut Machine,
    (function, args): (u32, &[u64]),
    drive: impl FnOnce(&mut Run) -> Result<u64, Halt>,
) -> (Result<u64, Halt>, u64) {
    // A landing of an earlier run would point into frames that are gone.
    machine.forget_jumps(0);
    let std::ops::Range { start: bottom, end: top } = frames.as_mut_ptr_range();
    let regs = Regs {
        ip: std::ptr::null(),
        frame: bottom,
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
        frame_limit: bottom,
        machine,
        entries: loaded.entries.as_slice(),
        dispatches: 0,
        probe: std::ptr::null_mut(),
        address: 0,
        stop: None,
    };
    let regs = Regs { context: &raw mut context, ..regs };
    let mut run = Run { loaded, module, bottom, top, regs };
    // SAFETY: the context and the frames outlive the run, and the arguments match the function.
    let entered = unsafe { run.enter(bottom, function, args) };
    let result = entered.map_err(Halt::from).and_then(|()| drive(&mut run));
    (result, context.dispatches)
}

/// One call from the host. Its methods are unsafe because they trust `regs` as [`Regs`] does.
pub(crate) struct Run<'a> {
    pub(super) loaded: &'a mut Loaded,
    module: &'a Module,
    /// The first slot of the stack of frames.
    pub(super) bottom: *mut u8,
    /// The end of that stack.
    top: *mut u8,
    pub(super) regs: Regs,
}

/// Where a run has got to.
pub(crate) enum Event {
    /// The call with which this engine was last entered has returned this.
    Returned(u64),
    Paused(Pause),
    /// A `long_jump` has gone back to the call at this depth.
    Landed(usize),
}

/// A call's link, as the slots that it names.
struct Link {
    args: *const u64,
    result: *mut u64,
}

impl Run<'_> {
    /// Starts a call that ends in [`Event::Returned`]. Its result goes to the slot at `free`, and
    /// its frame follows that.
    pub(super) unsafe fn enter(
        &mut self,
        free: *mut u8,
        function: u32,
        args: &[u64],
    ) -> Result<(), Stop> {
        self.regs.frame = free.wrapping_add(SLOT_BYTES as usize);
        // SAFETY: the parameters lie within the frame (rule V2), which is checked before use.
        unsafe {
            self.regs.ip = self.load(function);
            self.check_frame()?;
            self.regs.frame.cast::<*const u32>().write(self.loaded.outermost_return());
            self.regs.frame.cast::<u64>().add(1).copy_from(args.as_ptr(), args.len());
            self.regs.refresh();
        }
        Ok(())
    }

    pub(crate) fn machine(&mut self) -> &mut Machine {
        // SAFETY: no handler runs while this is borrowed.
        unsafe { self.regs.machine() }
    }

    /// The start of a defined function. Its frame may be the largest yet, which lowers the limit.
    unsafe fn load(&mut self, function: u32) -> *const u32 {
        // SAFETY: no handler runs meanwhile.
        let (context, start) = unsafe {
            let start = self.loaded.start(self.module, self.regs.machine(), function);
            (self.regs.context(), start)
        };
        context.entries = self.loaded.entries.as_slice();
        let room = (self.top.addr() - self.bottom.addr()).saturating_sub(self.loaded.max_frame);
        context.frame_limit = self.bottom.wrapping_add(room);
        start
    }

    unsafe fn check_frame(&self) -> Result<(), Stop> {
        // SAFETY: no handler runs meanwhile.
        let fits = self.regs.frame <= unsafe { self.regs.context() }.frame_limit;
        if fits { Ok(()) } else { Err(Stop::trap(TrapKind::StackOverflow)) }
    }

    /// Loads the callee of the direct call that made this frame, and goes on into it. The call is
    /// patched, so that next time it goes straight there.
    unsafe fn complete_direct_call(&mut self) -> Result<(), Stop> {
        // SAFETY: only a `Call` leads here. Its return address follows its target and its link.
        unsafe {
            let return_address = self.regs.frame.cast::<*const u32>().read();
            let site = self.loaded.site(return_address, false);
            let op = site.map(|(function, pc)| self.module.code(function).ops[pc as usize]);
            let Some(Op::Call(callee)) = op else { unreachable!("every call has a site") };
            let start = self.load(callee);
            self.check_frame()?;
            let target = return_address.sub(LINK_WORDS + POINTER_WORDS).cast_mut();
            target.cast::<*const u32>().write_unaligned(start);
            self.regs.refresh();
            self.regs.ip = start;
            Ok(())
        }
    }

    /// Takes a run without probes from its start to its end.
    pub(crate) unsafe fn complete(&mut self) -> Result<u64, Halt> {
        loop {
            // SAFETY: the run has neither returned nor stopped.
            if let Event::Returned(result) = unsafe { self.advance() }? {
                return Ok(result);
            }
        }
    }

    /// Runs handlers until the next event. A call must have been started, finished or jumped to
    /// since the run last returned or stopped, and since another engine last ran.
    pub(crate) unsafe fn advance(&mut self) -> Result<Event, Halt> {
        // SAFETY: handlers save valid registers when they exit, and `serve` leaves `ip` at an
        // instruction.
        unsafe {
            loop {
                let exit = dispatch(self.regs);
                self.regs = Regs { context: self.regs.context, ..self.regs.context().saved };
                match self.serve(exit) {
                    Ok(None) => {}
                    Ok(Some(event)) => return Ok(event),
                    Err(stop) => return Err(Halt { stop, calls: self.backtrace(exit) }),
                }
            }
        }
    }

    /// Does what a handler exited for.
    unsafe fn serve(&mut self, exit: Exit) -> Result<Option<Event>, Stop> {
        // SAFETY: each exit leaves `ip` where its case expects, and no handler runs meanwhile.
        unsafe {
            let address = self.regs.context().address;
            match exit {
                Exit::Suspended => match std::mem::take(&mut self.regs.context().probe) {
                    probe if probe.is_null() => self.machine().meter.settle().map(|()| None),
                    probe => Ok(Some(Event::Paused(Pause { frame: self.regs.frame, probe }))),
                },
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
    pub(super) unsafe fn give(&mut self, result: u64) {
        // SAFETY: passed on from the caller.
        unsafe {
            self.regs.refresh();
            let slot = self.link().1.result;
            self.regs.write(slot, Register::Int, result);
        }
    }

    /// Serves an `Escape`.
    unsafe fn request(&mut self) -> Result<Option<Event>, Stop> {
        // SAFETY: `ip` is past an `Escape`, which ends with a link.
        unsafe {
            let (code, link) = self.link();
            let result = match Request::from_code(code).expect("the loader wrote a request") {
                Request::Finish => return Ok(Some(Event::Returned(link.result.read()))),
                Request::Load => return self.complete_direct_call().map(|()| None),
                Request::Trap(fault) => return Err(Stop::trap(TrapKind::Fault(fault))),
                Request::ForgetJumps => {
                    self.regs.machine().forget_jumps(self.depth());
                    0
                }
                Request::PayForLocals => {
                    let site = self.loaded.site(self.regs.ip, false);
                    let (function, _) = site.expect("every request has a site");
                    self.regs
                        .machine()
                        .meter
                        .charge(fuel_for_locals(self.module.code(function)))?;
                    0
                }
                Request::Intrinsic(intrinsic) => return self.intrinsic(intrinsic, &link),
            };
            self.give(result);
            Ok(None)
        }
    }

    /// Runs the intrinsic whose link ends at `ip`.
    unsafe fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        link: &Link,
    ) -> Result<Option<Event>, Stop> {
        // SAFETY: the loader placed the arguments in the frame, and no handler runs meanwhile.
        let (args, machine) = unsafe {
            (std::slice::from_raw_parts(link.args, intrinsic.params().len()), self.regs.machine())
        };
        let site = self.regs.ip.expose_provenance() as u64;
        let sequel = machine.intrinsic(intrinsic, args, self.depth(), site)?;
        // SAFETY: `ip` is still past the link, and the landing came from the machine.
        unsafe {
            match sequel.landing {
                Some(landing) => self.land(landing, sequel.result),
                None => self.give(sequel.result),
            }
        }
        Ok(sequel.landing.map(|landing| Event::Landed(landing.depth)))
    }

    /// Goes back to just after a `set_jump`, which now gives `result`.
    pub(super) unsafe fn land(&mut self, landing: Landing, result: u64) {
        self.regs.ip = std::ptr::with_exposed_provenance(landing.site as usize);
        self.regs.frame = self.bottom.wrapping_add(landing.depth);
        // SAFETY: the machine keeps only landings of this run whose calls are still active.
        unsafe { self.give(result) }
    }

    /// The offset of the current frame, which serves as the depth of its call.
    fn depth(&self) -> usize {
        self.regs.frame.addr() - self.bottom.addr()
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
            let start = self.load(function);
            match self.regs.enter(start) {
                Flow::Jumped => Ok(()),
                _ => Err(Stop::trap(TrapKind::StackOverflow)),
            }
        }
    }

    /// The active calls, back to where this engine was last entered.
    unsafe fn backtrace(&self, exit: Exit) -> Calls {
        let mut calls =
            Calls::from_iter(self.loaded.site(self.regs.ip, exit == Exit::DivisionByZero));
        // SAFETY: the current frame is active.
        unsafe { self.callers(self.regs.frame, &mut calls) };
        calls
    }

    /// Adds the calls that led to the active one with this frame.
    pub(super) unsafe fn callers(&self, mut frame: *mut u8, calls: &mut Calls) {
        // SAFETY: every active frame starts with a return address, which a link precedes.
        unsafe {
            loop {
                let return_address = frame.cast::<*const u32>().read();
                if return_address == self.loaded.outermost_return() {
                    return;
                }
                calls.extend(self.loaded.site(return_address, false));
                frame = frame.sub(return_address.sub(LINK_WORDS).read() as usize);
            }
        }
    }
}
