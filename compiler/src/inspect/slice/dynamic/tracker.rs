//! Computes every value's dynamic slice as the program runs.
//!
//! A value's slice is its statement, the slices of its operands, and that of the decision that let
//! it run: the latest of those that it statically depends on. No trace is kept, so memory grows
//! with the program's own, and not with the length of the run.

use std::num::NonZeroU64;
use std::ops::Range;

use cranelift_entity::EntityRef;
use hashbrown::HashMap;
use smallvec::SmallVec;
use weir_passes::analysis::memory::Streams;
use weir_passes::ir::{Declarations, FuncId, Intrinsic, Var};
use weir_vm::Stop;
use weir_vm::library::description::{Description, Gives, State, Use};
use weir_vm::trace::{Activation, Callee, Event, HostCall, Observer, Step};

use super::script::{Cue, Effect, Script};
use super::sets::{Set, Sets};
use super::shadow::Shadow;

/// One statement of the criterion.
#[derive(Default)]
pub(super) struct Watch {
    /// Whether the criterion names variables, and the scalars among them.
    pub is_probed: bool,
    pub vars: Vec<Var>,
    /// How often it has begun.
    pub count: u64,
    pub slice: Set,
    /// The call in which the wanted execution is going on.
    active_in: Option<u64>,
}

#[derive(Clone, Copy, Default)]
struct Frame<'a> {
    /// Tells it from every other call.
    serial: u64,
    vars: usize,
    decisions: usize,
    /// The call that it is making, and the slice of the decision to make it.
    call: Option<(&'a Cue, Set)>,
}

pub(super) struct Tracker<'a> {
    scripts: &'a [Script],
    decls: &'a Declarations,
    streams: Streams,
    occurrence: Option<NonZeroU64>,
    pub sets: Sets,
    pub watches: Vec<Watch>,
    frame: Frame<'a>,
    callers: Vec<Frame<'a>>,
    vars: Vec<Set>,
    /// For each decision of each active call, when it was last made, and its slice.
    decisions: Vec<(u64, Set)>,
    memory: Shadow,
    states: HashMap<State, Set>,
    clock: u64,
    /// The slice of the value that is being returned, or that a `longjmp` is delivering.
    passing: Set,
    is_jumping: bool,
    /// The slice of the objects that were probed for the statement about to begin.
    probed: Set,
}

impl<'a> Tracker<'a> {
    pub(super) fn new(
        scripts: &'a [Script],
        decls: &'a Declarations,
        occurrence: Option<NonZeroU64>,
        watches: Vec<Watch>,
    ) -> Self {
        Self {
            scripts,
            decls,
            streams: Streams::of(decls),
            occurrence,
            sets: Sets::new(),
            watches,
            frame: Frame::default(),
            callers: Vec::new(),
            vars: Vec::new(),
            decisions: Vec::new(),
            memory: Shadow::default(),
            states: HashMap::new(),
            clock: 0,
            passing: Set::EMPTY,
            is_jumping: false,
            probed: Set::EMPTY,
        }
    }

    #[inline]
    fn var(&mut self, var: Var) -> &mut Set {
        &mut self.vars[self.frame.vars + var.index()]
    }

    #[inline]
    fn with_vars(&mut self, set: Set, vars: impl IntoIterator<Item = Var>) -> Set {
        let frame = &self.vars[self.frame.vars..];
        vars.into_iter().fold(set, |set, var| self.sets.union(set, frame[var.index()]))
    }

    #[inline]
    fn with_memory(&mut self, mut set: Set, bytes: Range<u64>) -> Set {
        self.memory.read(bytes, |other, _| set = self.sets.union(set, other));
        set
    }

    /// The statement, and why it runs.
    #[inline]
    fn reason(&mut self, cue: &Cue) -> Set {
        let decisions = &self.decisions[self.frame.decisions..];
        let latest =
            cue.deciders.iter().map(|&it| decisions[it as usize]).max().unwrap_or_default();
        let own = cue.stmt.map_or(Set::EMPTY, |stmt| self.sets.only(stmt));
        self.sets.union(own, latest.1)
    }

    fn execute(&mut self, cue: &'a Cue, step: &Step<'_>) -> Result<(), Stop> {
        let reason = self.reason(cue);
        if let Some((index, true)) = cue.watch {
            self.begin(index, reason)?;
        }
        let mut slice = self.with_vars(reason, cue.uses.iter().copied());
        if let Some(decision) = cue.decision {
            self.clock += 1;
            self.decisions[self.frame.decisions + decision as usize] = (self.clock, slice);
        }
        let accessed = || step.accessed().filter(|it| it.end <= step.memory_end()).unwrap_or(0..0);
        match cue.effect {
            Effect::Assign(dest) => *self.var(dest) = slice,
            Effect::Load(dest) => {
                slice = self.with_memory(slice, accessed());
                *self.var(dest) = slice;
            }
            Effect::Store => self.memory.fill(accessed(), slice),
            Effect::Call(_, ref args) => {
                self.frame.call = Some((cue, slice));
                if cue.watch.is_some() {
                    slice = self.with_vars(slice, args.iter().flatten().copied());
                }
            }
            Effect::Return(value) => {
                slice = self.with_vars(slice, value);
                self.passing = slice;
            }
            Effect::Transfer => {}
            Effect::Probe(size) => {
                let start = accessed().start;
                self.probed = self.with_memory(self.probed, start..start + u64::from(size));
            }
        }
        self.witness(cue, slice);
        Ok(())
    }

    /// Counts an execution of a watched statement. Ends the run once no later one matters.
    fn begin(&mut self, index: usize, reason: Set) -> Result<(), Stop> {
        let probed = self.sets.union(reason, std::mem::take(&mut self.probed));
        let slice = self.with_vars(probed, self.watches[index].vars.clone());
        let (watch, serial) = (&mut self.watches[index], self.frame.serial);
        watch.count += 1;
        watch.active_in.take_if(|active| *active == serial);
        match self.occurrence.map(NonZeroU64::get) {
            Some(wanted) if wanted != watch.count => {
                let is_over = |it: &Watch| it.count > wanted && it.active_in.is_none();
                if self.watches.iter().all(is_over) { Err(Stop::exit(0)) } else { Ok(()) }
            }
            _ => {
                (watch.slice, watch.active_in) = (slice, (!watch.is_probed).then_some(serial));
                Ok(())
            }
        }
    }

    /// Adds to the criterion's slice, if this is the wanted execution of its statement.
    #[inline]
    fn witness(&mut self, cue: &Cue, slice: Set) {
        if let Some((index, _)) = cue.watch
            && self.watches[index].active_in == Some(self.frame.serial)
        {
            self.watches[index].slice = self.sets.union(self.watches[index].slice, slice);
        }
    }

    /// Ends a call, whose result has this slice.
    fn receive(&mut self, cue: &Cue, slice: Set) {
        if let Effect::Call(Some(dest), _) = cue.effect {
            *self.var(dest) = slice;
            self.witness(cue, slice);
        }
    }

    /// The states that a call of the host reads and changes.
    fn states_of(&self, call: &HostCall<'_>, description: &Description) -> SmallVec<[State; 4]> {
        let by_handle =
            description.args.iter().zip(call.args).filter_map(|(usage, &bits)| match usage {
                Use::Sink | Use::Stream => Some(State::of_stream(bits)),
                Use::Descriptor => Some(State::of_descriptor(Some(bits.cast_signed()))),
                _ => None,
            });
        let states = description.states.iter().copied().chain(by_handle);
        states.filter_map(|state| self.streams.observed(state)).collect()
    }

    /// Gives what a call of the host wrote the call's slice, and what it copied its own as well.
    fn record_writes(&mut self, call: &HostCall<'_>, cue: &Cue, slice: Set, is_resizing: bool) {
        let valid = |address, size| valid_bytes(call, address, size);
        for event in call.events {
            match *event {
                Event::Write { address, size } => self.memory.fill(valid(address, size), slice),
                Event::Allocate { address, size } if !is_resizing => {
                    self.memory.fill(valid(address, size), Set::EMPTY);
                }
                Event::Copy { to, from, size } if !valid(to, size).is_empty() => {
                    self.memory.copy(to, valid(from, size), |set| self.sets.union(set, slice));
                    if cue.watch.is_some() && !is_resizing {
                        let copied = self.with_memory(slice, valid(to, size));
                        self.witness(cue, copied);
                    }
                }
                _ => {}
            }
        }
    }

    fn collect_garbage(&mut self) {
        let calls = self.callers.iter().chain([&self.frame]).filter_map(|it| Some(it.call?.1));
        let roots = (self.memory.sets().chain(calls).chain([self.passing, self.probed]))
            .chain(self.vars.iter().chain(self.states.values()).copied())
            .chain(self.decisions.iter().map(|decision| decision.1))
            .chain(self.watches.iter().map(|watch| watch.slice));
        self.sets.keep_only(roots);
    }
}

/// Some bytes that a call of the host touched, or none if they are not all in memory.
fn valid_bytes(call: &HostCall<'_>, address: u64, size: u64) -> Range<u64> {
    let end = address.checked_add(size).filter(|&end| end <= call.memory_end());
    end.map_or(0..0, |end| address..end)
}

impl Observer for Tracker<'_> {
    fn step(&mut self, step: &Step<'_>) -> Result<(), Stop> {
        let cues = &self.scripts[step.function as usize].cues;
        if self.is_jumping {
            self.is_jumping = false;
            cues[step.pc as usize - 1].iter().for_each(|cue| self.receive(cue, self.passing));
        }
        let Some(cue) = &cues[step.pc as usize] else { return Ok(()) };
        if self.sets.is_full() {
            self.collect_garbage();
        }
        self.execute(cue, step)
    }

    fn enter(&mut self, call: &Activation<'_>) {
        let (script, vars) = (&self.scripts[call.function as usize], self.vars.len());
        self.vars.resize(vars + script.var_count, Set::EMPTY);
        let reason = self.frame.call.map_or(Set::EMPTY, |call| call.1);
        if let Some((Cue { effect: Effect::Call(_, args), .. }, _)) = self.frame.call {
            for (param, &arg) in script.params.iter().zip(args) {
                self.vars[vars + param.index()] = self.with_vars(reason, arg);
            }
        }
        self.clock += 1;
        self.callers.push(self.frame);
        self.frame =
            Frame { serial: self.clock, vars, decisions: self.decisions.len(), call: None };
        self.decisions.push((self.clock, reason));
        self.decisions.resize(self.frame.decisions + script.decision_count, (0, Set::EMPTY));
        self.memory.fill(call.frame.clone(), Set::EMPTY);
    }

    fn leave(&mut self, depth: usize) {
        while self.callers.len() > depth
            && let Some(caller) = self.callers.pop()
        {
            self.vars.truncate(self.frame.vars);
            self.decisions.truncate(self.frame.decisions);
            self.frame = caller;
        }
        if let Some((cue, reason)) = self.frame.call.filter(|_| !self.is_jumping) {
            let slice = self.sets.union(reason, self.passing);
            self.receive(cue, slice);
        }
    }

    fn host_call(&mut self, call: &HostCall<'_>) -> Result<(), Stop> {
        let Some((cue @ Cue { effect: Effect::Call(_, args), .. }, reason)) = self.frame.call
        else {
            return Ok(());
        };
        let description = match call.callee {
            Callee::Import(function) => {
                let import = &self.decls.functions[FuncId::from_u32(function)];
                Some(import.provider.description().unwrap_or(&Description::UNKNOWN))
            }
            _ => None,
        };
        let states =
            description.map(|description| self.states_of(call, description)).unwrap_or_default();
        let mut slice = self.with_vars(reason, args.iter().flatten().copied());
        for state in &states {
            slice = self.sets.union(slice, self.states.get(state).copied().unwrap_or_default());
        }
        for event in call.events {
            if let Event::Read { address, size } = *event {
                slice = self.with_memory(slice, valid_bytes(call, address, size));
            }
        }
        self.states.extend(states.into_iter().map(|state| (state, slice)));
        let is_resizing =
            description.is_some_and(|description| description.gives == Gives::FirstOrBlock);
        self.record_writes(call, cue, slice, is_resizing);
        self.witness(cue, slice);
        self.receive(cue, slice);
        self.passing = slice;
        self.is_jumping = call.callee == Callee::Intrinsic(Intrinsic::LongJump);
        Ok(())
    }
}
