//! The constraints of intrinsics and of calls into the host's library.

use weir_vm::library::description::{Conversions, ErrnoUse, Gives, State, Use};

use super::area::{Object, Offsets, UNBOUNDED};
use super::solver::{Reach, Rule, Set};
use super::{Mode, Point, PointsTo};
use crate::ir::{Call, Description, Intrinsic, Operand};

/// A copy of up to this many bytes keeps the pointers in each word apart.
const MAX_WORDWISE_COPY: u32 = 256;
const WORD: u32 = 8;

/// From a pointer to the end of its object.
const ONWARD: Reach = Reach { offsets: Offsets::ZERO, size: UNBOUNDED };

/// One call of an import.
struct HostCall<'a> {
    point: Point,
    call: &'a Call,
    description: &'a Description,
    /// The sets of the arguments. That of a constant is empty.
    args: Vec<Set>,
    /// All that the function may do anything with.
    exposed: Set,
}

impl PointsTo<'_> {
    /// A copy or a fill of a known size touches just those bytes.
    pub(super) fn intrinsic(&mut self, point: Point, call: &Call, intrinsic: Intrinsic) {
        let Some(size) = call.args.get(2).and_then(|size| u32::try_from(size.as_int()?).ok())
        else {
            if intrinsic == Intrinsic::SetJump {
                self.touch_state(point, State::Escape, Mode::Read);
            }
            return self.import(point, call, Description::of_intrinsic(intrinsic));
        };
        let (args, reach) = (self.arguments(point, call), Reach::exactly(0, size));
        self.touch(point, args[0], reach, Mode::Overwrite);
        if intrinsic == Intrinsic::CopyMemory {
            self.touch(point, args[1], reach, Mode::Read);
            self.copy_contents(args[1], args[0], size);
        }
    }

    pub(super) fn import(&mut self, point: Point, call: &Call, description: &Description) {
        let (args, exposed) = (self.arguments(point, call), self.solver.new_sets(1));
        let host = HostCall { point, call, description, args, exposed };
        (0..call.args.len()).for_each(|index| self.argument(&host, index));
        description.states.iter().for_each(|&state| self.update_state(point, state));
        if description.errno == ErrnoUse::Shows {
            self.touch_state(point, State::Errno, Mode::Read);
        }
        if description.errno != ErrnoUse::Ignores {
            self.touch_state(point, State::Errno, Mode::Write);
        }
        self.expose(&host);
        let (result, distance) = match description.gives {
            Gives::Nothing => return,
            Gives::Within => (host.args[0], Offsets::ANY),
            Gives::Block => (self.new_block(point), Offsets::ZERO),
            Gives::FirstOrBlock => {
                self.give(point, call, host.args[0], Offsets::ZERO);
                (self.new_block(point), Offsets::ZERO)
            }
            Gives::Handle(state) => {
                (self.solver.pointing_to(Object::State(state), Offsets::ZERO), Offsets::ZERO)
            }
            Gives::Anything => (exposed, Offsets::ANY),
        };
        self.give(point, call, result, distance);
    }

    fn arguments(&mut self, point: Point, call: &Call) -> Vec<Set> {
        let set = |&it| self.operand(point.context, it).unwrap_or_else(|| self.solver.new_sets(1));
        call.args.iter().map(set).collect()
    }

    fn argument(&mut self, host: &HostCall<'_>, index: usize) {
        let (point, set) = (host.point, host.args[index]);
        let (usage, value) = (host.description.usage(index), host.call.args[index]);
        // A stream counts as pointing to its state. No value outlives the freeing of its block.
        let is_stream = matches!(usage, Use::Sink | Use::Stream);
        if is_stream || usage.reads() && usage != Use::Freed {
            self.touch(point, set, ONWARD, Mode::Read);
        }
        if is_stream || matches!(usage, Use::Write | Use::Update) {
            self.touch(point, set, ONWARD, Mode::Write);
        }
        // What is only printed never comes back.
        if host.description.states != [State::Output]
            || self.streams.observed(State::Output).is_some()
        {
            let data = match usage {
                Use::Value => Some(set),
                Use::Read | Use::Update | Use::Printed => Some(self.loaded(set, ONWARD)),
                _ => None,
            };
            self.unfollowed.extend(data);
        }
        match usage {
            Use::Source => {
                let written = host.description.args.iter().position(|&it| it == Use::Write);
                self.copy_contents(set, host.args[written.unwrap_or(0)], UNBOUNDED);
            }
            Use::Printed | Use::Scanned => self.extras(host, index),
            // `fflush(NULL)` flushes every file.
            Use::Stream if value.as_const().is_some() => self.update_state(point, State::Files),
            // A stream that unseen code has passed may be any.
            Use::Stream if self.has_unseen_code => {
                [State::Input, State::Files]
                    .into_iter()
                    .for_each(|it| self.update_state(point, it));
            }
            Use::Descriptor => self.update_state(point, State::of_descriptor(value.as_int())),
            Use::End => {
                let end = self.solver.new_sets(1);
                self.solver.add(host.args[0], Rule::Flow(end, Offsets::ANY));
                self.store_pointer(point, set, end);
            }
            Use::NewBlock => self.store_new_block(point, set),
            Use::Any => self.solver.add(set, Rule::Flow(host.exposed, Offsets::ANY)),
            _ => {}
        }
    }

    /// What `printf` or `scanf` does through the extra arguments, whose list has this index.
    fn extras(&mut self, host: &HostCall<'_>, index: usize) {
        let (point, extras) = (host.point, self.loaded(host.args[index], ONWARD));
        let (usage, globals) = (host.description.usage(index), &self.program.decls.globals);
        let format = match host.call.args[index - 1] {
            Operand::Global(id, _) if globals[id].constant && globals[id].size > 0 => {
                Conversions::of(&globals[id].data, usage)
            }
            _ => host.description.conversions,
        };
        if usage == Use::Scanned {
            self.touch(point, extras, ONWARD, Mode::Write);
            if format.has_m {
                self.store_new_block(point, extras);
            }
            return;
        }
        self.touch(point, extras, ONWARD, Mode::Read);
        if format.has_n {
            self.touch(point, extras, ONWARD, Mode::Write);
        }
        if format.has_m {
            self.touch_state(point, State::Errno, Mode::Read);
        }
    }

    /// Lets the call read, write and link up all that is exposed to it.
    fn expose(&mut self, &HostCall { point, exposed, description, .. }: &HostCall<'_>) {
        if description.states.contains(&State::Library) {
            let library = self.solver.pointing_to(Object::State(State::Library), Offsets::ANY);
            self.solver.copy(library, exposed);
        }
        self.solver.add(exposed, Rule::Load(exposed, Reach::ALL));
        self.solver.add(exposed, Rule::Store(exposed, Reach::ALL));
        self.touch(point, exposed, Reach::ALL, Mode::Read);
        self.touch(point, exposed, Reach::ALL, Mode::Write);
    }

    fn update_state(&mut self, point: Point, state: State) {
        if let Some(state) = self.streams.observed(state) {
            self.touch_state(point, state, Mode::Read);
            self.touch_state(point, state, Mode::Write);
        }
    }

    fn touch_state(&mut self, point: Point, state: State, mode: Mode) {
        let set = self.solver.pointing_to(Object::State(state), Offsets::ZERO);
        self.touch(point, set, ONWARD, mode);
    }

    fn store_pointer(&mut self, point: Point, place: Set, value: Set) {
        self.solver.add(place, Rule::Store(value, Reach::exactly(0, WORD)));
        self.touch(point, place, Reach::exactly(0, WORD), Mode::Write);
    }

    /// Lets the call put the address of a new block in a place, and fill the block that is there.
    fn store_new_block(&mut self, point: Point, place: Set) {
        let block = self.new_block(point);
        self.store_pointer(point, place, block);
        let filled = self.loaded(place, Reach::exactly(0, WORD));
        self.touch(point, filled, ONWARD, Mode::Write);
    }

    fn loaded(&mut self, from: Set, reach: Reach) -> Set {
        let loaded = self.solver.new_sets(1);
        self.solver.add(from, Rule::Load(loaded, reach));
        loaded
    }

    fn copy_contents(&mut self, from: Set, to: Set, size: u32) {
        let step = if size <= MAX_WORDWISE_COPY { WORD } else { size };
        for offset in (0..size).step_by(step as usize) {
            let reach = Reach::exactly(offset, step.min(size - offset));
            let value = self.loaded(from, reach);
            self.solver.add(to, Rule::Store(value, reach));
        }
    }

    fn new_block(&mut self, Point { context, at }: Point) -> Set {
        let block = Object::Heap(self.contexts[context].function, at, context.as_u32());
        self.solver.pointing_to(block, Offsets::ZERO)
    }

    fn give(&mut self, point: Point, call: &Call, result: Set, distance: Offsets) {
        if let Some(dest) = call.dest {
            self.solver.add(result, Rule::Flow(self.var(point.context, dest), distance));
        }
    }
}
