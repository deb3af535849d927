//! How another engine takes over a call from this one, and gives calls back.
//!
//! Code that is loaded with *probes* has one at the start of each function and in each loop. A
//! probe counts down, and at zero *pauses* the run. The operand stack is empty there (rule V4), so
//! the frame holds the call's whole state. The other engine may then let the call go on, or do the
//! rest of it and [finish](Run::finish) it.

use super::load::SLOT_BYTES;
use super::node::LINK_WORDS;
use super::run::Run;
use crate::backtrace::Calls;
use crate::bytecode::{Code, Op};
use crate::machine::fuel_for_locals;
use crate::scalar::Intrinsic;
use crate::trap::Stop;

/// A place where another engine can take over a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C)]
pub(crate) struct Point {
    pub function: u32,
    pc: u32,
}

impl Point {
    /// Stands for the instruction of a point that lies before the call has done anything.
    pub(super) const START: u32 = u32::MAX;

    /// The start of a function, where the frame holds only the arguments.
    pub(crate) fn start_of(function: u32) -> Self {
        Self { function, pc: Self::START }
    }

    /// Whether a function has a point at its start. The others keep their frame, because a
    /// `long_jump` needs it or because clearing it costs fuel, and have one at instruction 0.
    pub(crate) fn has_start(code: &Code) -> bool {
        !code.ops.contains(&Op::Intrinsic(Intrinsic::SetJump)) && fuel_for_locals(code) == 0
    }

    /// The next instruction, unless this is the start. Then the frame holds the locals, and after
    /// them, if the function [uses the guest's stack](Code::uses_guest_stack), the address of its
    /// slots and its caller's stack pointer.
    pub(crate) fn pc(self) -> Option<u32> {
        (self.pc != Self::START).then_some(self.pc)
    }
}

/// The operands of a probe, which lie in the threaded code.
#[repr(C)]
pub(crate) struct Probe {
    /// The arrivals until the next pause, at least one.
    pub countdown: u32,
    /// The other engine's to use, and zero at first.
    pub note: u32,
    pub point: Point,
    /// How much of the frame is in use.
    frame_bytes: u32,
}

impl Probe {
    pub(super) const WORDS: usize = size_of::<Self>() / size_of::<u32>();

    /// The fields of a probe that pauses at the first arrival.
    pub(super) fn words(function: u32, pc: u32, frame_bytes: u32) -> [u32; Self::WORDS] {
        [1, 0, function, pc, frame_bytes]
    }
}

/// A call that stands at a probe. It is *active* until it goes on, is finished or is jumped out of.
#[derive(Clone, Copy)]
pub(crate) struct Pause {
    pub(super) frame: *mut u8,
    pub(super) probe: *mut Probe,
}

impl Pause {
    /// The call's locals, as canonical bits.
    pub(crate) fn locals(self) -> *mut u64 {
        self.frame.wrapping_add(SLOT_BYTES as usize).cast()
    }
}

/// Each of these needs an active pause of this run.
impl Run<'_> {
    pub(crate) unsafe fn probe(&mut self, pause: Pause) -> &mut Probe {
        // SAFETY: loaded code never moves, and no handler runs while this is borrowed.
        unsafe { &mut *pause.probe }
    }

    /// How deep a paused call is, by the measure of [`Event::Landed`](super::Event::Landed).
    pub(crate) fn depth_of(&self, pause: Pause) -> usize {
        pause.frame.addr() - self.bottom.addr()
    }

    /// How far from a paused call's frame another may begin.
    pub(crate) unsafe fn room_past(&self, pause: Pause) -> isize {
        // SAFETY: no handler runs meanwhile.
        unsafe { self.regs.context() }.frame_limit.addr().wrapping_sub(pause.frame.addr()) as isize
    }

    /// Starts a call on behalf of the innermost paused one. The callee must be defined, and `args`
    /// must be its arguments. Its frame lies `distance` from the paused one, which must be a sum of
    /// [distances of calls](super::load::call_distances), or just past it if that is 0.
    pub(crate) unsafe fn call_from(
        &mut self,
        pause: Pause,
        distance: usize,
        function: u32,
        args: &[u64],
    ) -> Result<(), Stop> {
        // SAFETY: the new frame and its result lie past all that the paused call keeps.
        unsafe {
            let free = distance.checked_sub(SLOT_BYTES as usize);
            let free = free.unwrap_or(self.probe(pause).frame_bytes as usize);
            self.enter(pause.frame.wrapping_add(free), function, args)
        }
    }

    /// Returns from the innermost paused call, whose part of the guest's stack is given back.
    pub(crate) unsafe fn finish(&mut self, pause: Pause, result: u64) {
        let depth = self.depth_of(pause);
        self.machine().forget_jumps(depth);
        // SAFETY: every active frame starts with a return address, which a link precedes.
        unsafe {
            self.regs.ip = pause.frame.cast::<*const u32>().read();
            self.regs.frame = pause.frame.sub(self.regs.ip.sub(LINK_WORDS).read() as usize);
            self.give(result);
        }
    }

    /// Does the `set_jump` at `pc` of the innermost paused call. A `long_jump` will go on from
    /// there in this engine, so the locals in the frame must be kept up to date.
    pub(crate) unsafe fn set_jump(
        &mut self,
        pause: Pause,
        pc: u32,
        buffer: u64,
    ) -> Result<(), Stop> {
        // SAFETY: passed on from the caller.
        let function = unsafe { self.probe(pause) }.point.function;
        let (site, depth) = (self.loaded.past_escape(function, pc), self.depth_of(pause));
        let site = site.expose_provenance() as u64;
        self.machine().intrinsic(Intrinsic::SetJump, &[buffer], depth, site).map(drop)
    }

    /// Does a `long_jump`, and gives the depth of the call that will go on. The pauses at that
    /// depth and deeper are over.
    pub(crate) unsafe fn long_jump(&mut self, buffer: u64, value: u64) -> Result<usize, Stop> {
        let (landing, result) = self.machine().long_jump(buffer, value)?;
        // SAFETY: the landing came from the machine.
        unsafe { self.land(landing, result) };
        Ok(landing.depth)
    }

    /// Adds the calls that led to a paused one, back to where this engine was entered.
    pub(crate) unsafe fn callers_of(&self, pause: Pause, calls: &mut Calls) {
        // SAFETY: the frame is active.
        unsafe { self.callers(pause.frame, calls) }
    }
}
