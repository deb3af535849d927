//! Follows the run of an instrumented program, and tells the judge what it does.

use std::ops::Range;

use cranelift_entity::PrimaryMap;
use smallvec::SmallVec;
use weir_passes::analysis::claims::Mode;
use weir_passes::ir::{FuncId, Inst, Intrinsic, Stmt};
use weir_vm::Stop;
use weir_vm::bytecode::Op;
use weir_vm::trace::{Activation, Callee, Event, HostCall, Observer, Step};

use super::instrument::{Cue, Instrumented};
use super::judge::{Judge, Refutation};
use super::objects::{Kind, Moment, Objects};
use super::overlap::{Log, Touch};
use crate::difftest::probe::{Place, body_of};

/// An access or an allocation is put down to this many of the calls that are under way, so that
/// deep recursion does not take quadratic time.
const WATCHED_DEPTH: usize = 32;

/// A call of a defined function.
struct Frame {
    function: FuncId,
    began: Moment,
    /// The latest call that it has made.
    call: Option<Call>,
    /// The claims that control will get somewhere, each with whether an iteration has begun since.
    promises: SmallVec<[(usize, bool); 4]>,
    log: Log,
}

struct Call {
    stmt: Stmt,
    began: Moment,
    args: SmallVec<[u64; 4]>,
}

pub(super) struct Watcher<'a> {
    judge: Judge<'a>,
    places: &'a PrimaryMap<Stmt, Place>,
    instrumented: &'a Instrumented,
    objects: Objects,
    frames: Vec<Frame>,
    clock: Moment,
    /// A write by the host to memory of its own, which refutes a claim if anything ever reads it.
    unread: Option<(Range<u64>, Refutation)>,
}

impl<'a> Watcher<'a> {
    pub(super) fn new(
        judge: Judge<'a>,
        places: &'a PrimaryMap<Stmt, Place>,
        instrumented: &'a Instrumented,
    ) -> Self {
        let (objects, frames, clock, unread) = Default::default();
        Self { judge, places, instrumented, objects, frames, clock, unread }
    }

    /// A run that has come to its end, and not to a limit, breaks the promises that are still open.
    pub(super) fn finish(mut self, has_ended: bool) -> Judge<'a> {
        if has_ended {
            self.leave(0);
        }
        self.judge
    }

    fn tick(&mut self) -> Moment {
        self.clock += 1;
        self.clock
    }

    fn stmt_of(&self, step: &Step<'_>) -> Stmt {
        let code = self.instrumented.module.functions[step.function as usize].code.as_ref();
        Stmt::from_u32(
            code.and_then(|it| it.location_at(step.pc)).expect("code has its statements"),
        )
    }

    fn probe(&mut self, cue: Cue, values: [u64; 2]) {
        let Some(frame) = self.frames.last_mut() else { return };
        let (program, bytes) =
            (self.judge.program, |size: u32| values[0]..values[0] + u64::from(size));
        match cue {
            Cue::Global(id) => {
                self.objects.add(bytes(program.decls.globals[id].size), 0, Kind::Global(id));
            }
            Cue::Slot(slot) => {
                let size = body_of(program, frame.function).locals.slots[slot].size;
                self.objects.add(bytes(size), frame.began, Kind::Slot(frame.function, slot));
            }
            Cue::Values(claim) => self.judge.values(claim, values, &self.objects, frame.began),
            Cue::Promised(claim) if frame.promises.iter().any(|open| open.0 == claim) => {
                self.judge.broken(claim);
            }
            Cue::Promised(claim) => {
                self.judge.promised(claim);
                frame.promises.push((claim, false));
            }
            Cue::Iteration(claim) => {
                let open = frame.promises.iter_mut().find(|open| open.0 == claim);
                if open.is_some_and(|open| std::mem::replace(&mut open.1, true)) {
                    self.judge.broken(claim);
                }
            }
            Cue::Fulfilled(claim) => frame.promises.retain(|open| open.0 != claim),
        }
    }

    fn begin_call(&mut self, step: &Step<'_>) {
        let (stmt, began) = (self.stmt_of(step), self.tick());
        let (function, at) = self.places[stmt];
        let call = body_of(self.judge.program, function).inst(at).and_then(Inst::as_call);
        let end = step.stack.len() - usize::from(matches!(step.op, Op::CallIndirect(_)));
        let args = step.stack[end - call.map_or(0, |call| call.args.len())..end].into();
        if let Some(frame) = self.frames.last_mut() {
            frame.call = Some(Call { stmt, began, args });
        }
    }

    fn entered(&mut self, callee: u32) {
        if let Some(Frame { call: Some(call), .. }) = self.frames.last() {
            self.judge.entered(call.stmt, FuncId::from_u32(callee));
        }
    }

    /// `log` counts as pure in a program that cannot see `errno`, and that is true enough until the
    /// run does read it.
    fn access(&mut self, mode: Mode, bytes: Range<u64>, own: Option<(Stmt, u64)>) {
        if bytes.is_empty() || self.judge.refutation.is_some() {
            return;
        }
        let seen = self.unread.take_if(|(it, _)| it.start < bytes.end && bytes.start < it.end);
        if let (Some((_, refutation)), Mode::Read) = (seen, mode) {
            self.judge.refutation = Some(refutation);
            return;
        }
        self.attribute(mode, &bytes, own);
        if self.judge.refutation.is_some()
            && (mode, own) == (Mode::Write, None)
            && matches!(self.objects.at(bytes.start).kind, Kind::Other)
        {
            self.unread = self.judge.refutation.take().map(|refutation| (bytes, refutation));
        }
    }

    /// Puts an access down to the load or store that makes it, if it is not the host's, and to the
    /// calls that are under way.
    fn attribute(&mut self, mode: Mode, bytes: &Range<u64>, mut own: Option<(Stmt, u64)>) {
        let object = self.objects.at(bytes.start);
        for frame in self.frames.iter_mut().rev().take(WATCHED_DEPTH) {
            let (stmt, base) = match (own.take(), &frame.call) {
                (Some(own), _) => own,
                (None, Some(call)) if object.born < call.began => {
                    self.judge.touched(call.stmt, mode, object);
                    let leading = object.bytes.start..=bytes.start;
                    let base = call.args.iter().copied().filter(|arg| leading.contains(arg)).max();
                    (call.stmt, base.unwrap_or_default())
                }
                _ => break,
            };
            let touch = Touch { at: self.places[stmt].1, mode, base };
            frame.log.add(touch, object.born, bytes, |earlier| {
                self.judge.met(frame.function, touch, earlier, object);
                self.judge.met(frame.function, earlier, touch, object);
            });
        }
    }

    fn allocate(&mut self, bytes: Range<u64>) {
        let calls = self.frames.iter().rev().take(WATCHED_DEPTH).filter_map(|it| it.call.as_ref());
        let calls = calls.map(|call| self.places[call.stmt]).collect();
        let (born, is_complete) = (self.tick(), self.frames.len() <= WATCHED_DEPTH);
        self.objects.add(bytes, born, Kind::Block(calls, is_complete));
    }

    fn replay(&mut self, event: Event) {
        let bytes = |address: u64, size| address..address.saturating_add(size);
        match event {
            Event::Read { address, size } => self.access(Mode::Read, bytes(address, size), None),
            Event::Write { address, size } => self.access(Mode::Write, bytes(address, size), None),
            Event::Copy { to, from, size } => {
                self.access(Mode::Read, bytes(from, size), None);
                self.access(Mode::Write, bytes(to, size), None);
            }
            Event::Allocate { address, size } => self.allocate(bytes(address, size)),
            _ => {}
        }
    }

    /// The first refutation ends the run.
    fn verdict(&self) -> Result<(), Stop> {
        if self.judge.refutation.is_some() { Err(Stop::exit(0)) } else { Ok(()) }
    }
}

impl Observer for Watcher<'_> {
    fn step(&mut self, step: &Step<'_>) -> Result<(), Stop> {
        match (step.op, step.stack, step.accessed()) {
            (Op::Call(id), &[.., number, a, b], _) if id == self.instrumented.probe.as_u32() => {
                self.probe(self.instrumented.cues[number as usize], [a, b]);
            }
            (Op::Call(_) | Op::CallIndirect(_) | Op::Intrinsic(_), ..) => self.begin_call(step),
            (Op::Load(..), &[.., base], Some(bytes)) => {
                self.access(Mode::Read, bytes, Some((self.stmt_of(step), base)));
            }
            (Op::Store(..), &[.., base, _], Some(bytes)) => {
                self.access(Mode::Write, bytes, Some((self.stmt_of(step), base)));
            }
            _ => return Ok(()),
        }
        self.verdict()
    }

    fn enter(&mut self, call: &Activation<'_>) {
        self.entered(call.function);
        let (function, began) = (FuncId::from_u32(call.function), self.tick());
        let (call, promises, log) = Default::default();
        self.frames.push(Frame { function, began, call, promises, log });
    }

    fn leave(&mut self, depth: usize) {
        for frame in self.frames.drain(depth..) {
            frame.promises.iter().for_each(|open| self.judge.broken(open.0));
        }
    }

    fn host_call(&mut self, call: &HostCall<'_>) -> Result<(), Stop> {
        match (call.callee, call.result) {
            (Callee::Import(id), _) if id == self.instrumented.probe.as_u32() => return Ok(()),
            (Callee::Import(id), _) => self.entered(id),
            (Callee::Intrinsic(Intrinsic::StackAlloc), Some(start)) => {
                self.allocate(start..start + call.args[0]);
            }
            _ => {}
        }
        call.events.iter().for_each(|&event| self.replay(event));
        if let Some(Frame { call: Some(own), .. }) = self.frames.last() {
            self.judge.called_host((own.stmt, own.began), call, &self.objects);
        }
        self.verdict()
    }
}
