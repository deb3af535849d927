//! The constraints of intrinsics and of calls into the host's library.

use weir_passes::ir::{Call, Effects, FunctionDecl, Intrinsic, Operand, Signature};

use super::area::{Object, Offsets, UNBOUNDED};
use super::points_to::{Mode, Point, PointsTo};
use super::solver::{Reach, Rule, Set};
use crate::inspect::slice::library::{Gives, Model, State, Use};

/// A copy of up to this many bytes keeps the pointers in each word apart.
const MAX_WORDWISE_COPY: u32 = 256;
const WORD: u32 = 8;

/// From a pointer to the end of its object.
const ONWARD: Reach = Reach { offsets: Offsets::ZERO, size: UNBOUNDED };

/// One call of an import.
struct HostCall {
    point: Point,
    /// The sets of the arguments. That of a constant is empty.
    args: Vec<Set>,
    /// All that the function may do anything with.
    exposed: Set,
}

impl PointsTo<'_> {
    pub(super) fn intrinsic(&mut self, point: Point, call: &Call, intrinsic: Intrinsic) {
        let args = self.arguments(point, call);
        let size = call.args.get(2).and_then(|size| u32::try_from(size.as_int()?).ok());
        let (reach, mode) = match size {
            Some(size) => (Reach::exactly(0, size), Mode::Overwrite),
            None => (ONWARD, Mode::Write),
        };
        match intrinsic {
            Intrinsic::CopyMemory => {
                self.touch(point, args[1], reach, Mode::Read);
                self.touch(point, args[0], reach, mode);
                self.copy_contents(args[1], args[0], reach.size);
            }
            Intrinsic::FillMemory => self.touch(point, args[0], reach, mode),
            Intrinsic::StackAlloc => {
                let block = self.new_block(point);
                self.give(point, call, block, Offsets::ZERO);
            }
            Intrinsic::SetJump | Intrinsic::LongJump => {
                let escape = self.solver.pointing_to(Object::State(State::Escape), Offsets::ZERO);
                let is_set = intrinsic == Intrinsic::SetJump;
                let (read, written) = if is_set { (escape, args[0]) } else { (args[0], escape) };
                self.touch(point, read, ONWARD, Mode::Read);
                self.touch(point, written, ONWARD, Mode::Write);
            }
            _ => {}
        }
    }

    /// A call through a pointer that came from outside the program.
    pub(super) fn call_outside(&mut self, point: Point, call: &Call) {
        let (params, result) = self.program.decls.signature_of(&call.callee);
        self.import(point, call, &FunctionDecl::new("", Signature::new(params, result)));
    }

    pub(super) fn import(&mut self, point: Point, call: &Call, decl: &FunctionDecl) {
        let model = Model::of(decl);
        let (args, exposed) = (self.arguments(point, call), self.solver.new_sets(1));
        let host = HostCall { point, args, exposed };
        for (index, &usage) in model.args.iter().enumerate() {
            self.argument(&host, &model, index, usage, call.args[index]);
        }
        model.states.iter().for_each(|&state| self.update_state(point, state));
        if self.habits.reads_errno && decl.effects == Effects::Any {
            let errno = self.solver.pointing_to(Object::State(State::Errno), Offsets::ZERO);
            self.touch(point, errno, ONWARD, Mode::Write);
        }
        let (result, distance) = match model.gives {
            Gives::Nothing => return,
            Gives::Within => (host.args[0], Offsets::ANY),
            Gives::NewBlock => (self.new_block(point), Offsets::ZERO),
            Gives::Resized => {
                self.give(point, call, host.args[0], Offsets::ZERO);
                (self.new_block(point), Offsets::ZERO)
            }
            Gives::State(state) => {
                (self.solver.pointing_to(Object::State(state), Offsets::ZERO), Offsets::ZERO)
            }
            Gives::Any => {
                if weir_vm::library::lookup(&decl.name).is_none() {
                    self.solver.copy(self.elsewhere, exposed);
                }
                self.expose(&host, model.states.contains(&State::Library));
                (exposed, Offsets::ANY)
            }
        };
        self.give(point, call, result, distance);
    }

    fn arguments(&mut self, point: Point, call: &Call) -> Vec<Set> {
        let set = |&it| self.operand(point.context, it).unwrap_or_else(|| self.solver.new_sets(1));
        call.args.iter().map(set).collect()
    }

    fn argument(
        &mut self,
        host: &HostCall,
        model: &Model,
        index: usize,
        usage: Use,
        value: Operand,
    ) {
        let (point, set) = (host.point, host.args[index]);
        if !matches!(usage, Use::Value | Use::Write | Use::End | Use::Descriptor) {
            self.touch(point, set, ONWARD, Mode::Read);
        }
        if matches!(usage, Use::Write | Use::Update | Use::Stream) {
            self.touch(point, set, ONWARD, Mode::Write);
        }
        match usage {
            Use::Source => {
                let written = model.args.iter().position(|&it| it == Use::Write);
                self.copy_contents(set, host.args[written.unwrap_or(0)], UNBOUNDED);
            }
            Use::Printed | Use::Scanned => {
                let extras = self.loaded(set, ONWARD);
                if usage == Use::Printed {
                    self.touch(point, extras, ONWARD, Mode::Read);
                }
                if usage == Use::Scanned || self.habits.counts_output {
                    self.touch(point, extras, ONWARD, Mode::Write);
                }
            }
            // `fflush(NULL)` flushes every file.
            Use::Stream if value.as_const().is_some() => self.update_state(point, State::Files),
            Use::Descriptor => self.update_state(point, State::of_descriptor(value.as_int())),
            Use::End => {
                let end = self.solver.new_sets(1);
                self.solver.add(host.args[0], Rule::Flow(end, Offsets::ANY));
                self.store_pointer(point, set, end);
            }
            Use::NewBlock => {
                let block = self.new_block(point);
                self.store_pointer(point, set, block);
                let filled = self.loaded(set, Reach::exactly(0, WORD));
                self.touch(point, filled, ONWARD, Mode::Write);
            }
            Use::Any => self.solver.add(set, Rule::Flow(host.exposed, Offsets::ANY)),
            _ => {}
        }
    }

    /// Lets the call read, write and link up all that is exposed to it.
    fn expose(&mut self, &HostCall { point, exposed, .. }: &HostCall, has_state: bool) {
        if has_state {
            let library = self.solver.pointing_to(Object::State(State::Library), Offsets::ANY);
            self.solver.copy(library, exposed);
        }
        self.solver.add(exposed, Rule::Load(exposed, Reach::ALL));
        self.solver.add(exposed, Rule::Store(exposed, Reach::ALL));
        self.touch(point, exposed, Reach::ALL, Mode::Read);
        self.touch(point, exposed, Reach::ALL, Mode::Write);
    }

    fn update_state(&mut self, point: Point, state: State) {
        if let Some(state) = self.habits.observed(state) {
            let set = self.solver.pointing_to(Object::State(state), Offsets::ZERO);
            self.touch(point, set, ONWARD, Mode::Read);
            self.touch(point, set, ONWARD, Mode::Write);
        }
    }

    fn store_pointer(&mut self, point: Point, place: Set, value: Set) {
        self.solver.add(place, Rule::Store(value, Reach::exactly(0, WORD)));
        self.touch(point, place, Reach::exactly(0, WORD), Mode::Write);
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
        let body = self.program.bodies[self.contexts[context].function].as_ref();
        let stmt = body.expect("only bodies have contexts").stmt(at);
        self.solver.pointing_to(Object::Heap(stmt, context.as_u32()), Offsets::ZERO)
    }

    fn give(&mut self, point: Point, call: &Call, result: Set, distance: Offsets) {
        if let Some(dest) = call.dest {
            self.solver.add(result, Rule::Flow(self.var(point.context, dest), distance));
        }
    }
}
