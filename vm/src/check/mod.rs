//! The memory checker: an observer that finds what puts a program outside the compiler's contract.
//!
//! Each value has a *shadow*, which says which of its bits are uninitialized and which object it
//! points into. Shadows follow values through locals, operands and memory. An access is checked
//! against the object that its pointer came from, so it is caught even where it lands in a
//! neighbour or in a reused block. Undefined bits may be copied and computed with, and are reported
//! only when they decide something.
//!
//! A report blames the program, so in doubt the checker stays silent.

mod calls;
mod host;
mod instructions;
mod model;
mod objects;
mod propagate;
mod shadow;

use std::ops::Range;
use std::sync::Arc;

use host::Replay;
use model::{Finding, Model};
use objects::{Kind, Objects, Site, Tag};
use shadow::{Shadow, ShadowMemory};

use crate::bytecode::{Global, Module, Symbol};
use crate::machine::Machine;
use crate::scalar::Access;
use crate::trace::{Activation, Event, HostCall, Observer, Step};
use crate::trap::{Stop, TrapKind};

/// The unused bytes between objects, which expose stray accesses through untagged pointers.
pub(crate) const GAP: u64 = 16;

/// The checker's side of an active call.
#[derive(Clone, Copy, Default)]
struct Frame {
    /// Where its locals and its operands begin among the values.
    locals: usize,
    operands: usize,
    /// Where the tags of its slots begin.
    slots: usize,
    /// The end of the guest memory that it takes.
    stack_end: u64,
    gives_result: bool,
}

pub(crate) struct Checker {
    model: Model,
    globals: Vec<Tag>,
    /// The shadows of the engine's locals and operands.
    values: Vec<Shadow>,
    slots: Vec<Tag>,
    frames: Vec<Frame>,
    /// The instruction being executed.
    site: Site,
    /// Whether the call being made takes a result.
    takes_result: bool,
}

impl Checker {
    pub(crate) fn new(module: &Arc<Module>, machine: &Machine) -> Self {
        let mut model = Model {
            module: module.clone(),
            objects: Objects::default(),
            shadows: ShadowMemory::default(),
        };
        let add_global = |(index, global): (u32, &Global)| {
            let start = machine.global_address(index);
            model.objects.add(start..start + u64::from(global.size), Kind::Global(index))
        };
        let globals: Vec<_> = (0..).zip(&module.globals).map(add_global).collect();
        for (index, global) in (0..).zip(&module.globals) {
            for relocation in &global.relocations {
                let Symbol::Global(target) = relocation.symbol else { continue };
                let address = machine.global_address(index) + u64::from(relocation.offset);
                model
                    .shadows
                    .store(address..address + 8, Shadow::pointer(globals[target as usize]));
            }
        }
        let (values, slots, frames) = Default::default();
        Self { model, globals, values, slots, frames, site: (0, 0), takes_result: false }
    }

    /// Adds the named strings and arrays of `argv` and `envp`, given by falling address.
    pub(crate) fn add_arguments(
        &mut self,
        objects: &[(&'static str, Range<u64>)],
        machine: &Machine,
    ) {
        for (name, bytes) in objects {
            self.model.objects.add(bytes.clone(), Kind::Argument(name));
            self.model.shadows.fill(bytes.clone(), Shadow::DEFINED);
            for address in (bytes.start..bytes.end.saturating_sub(7)).step_by(8) {
                let bits = machine.memory.load_unlogged(Access::I64, address).unwrap_or(0);
                self.model.shadows.store(address..address + 8, self.argument(bits));
            }
        }
    }

    /// Takes note of what the embedder did to memory between calls, and finds no fault with it.
    pub(crate) fn trust(&mut self, events: &[Event], machine: &Machine) {
        let mut replay = Replay::new(&mut self.model, &machine.memory, None);
        events.iter().for_each(|&event| _ = replay.apply(event));
    }

    pub(crate) fn end_all_calls(&mut self) {
        self.model.objects.pop_stack(u64::MAX);
        self.frames.clear();
        self.values.clear();
        self.slots.clear();
    }

    /// The shadow of a value from the embedder, which may point to one of the entry's arguments.
    fn argument(&self, bits: u64) -> Shadow {
        let tag = self.model.objects.at(bits);
        let object = self.model.objects.get(tag);
        let is_argument =
            object.is_some_and(|it| it.bytes.start == bits && matches!(it.kind, Kind::Argument(_)));
        if is_argument { Shadow::pointer(tag) } else { Shadow::DEFINED }
    }
}

impl Observer for Checker {
    fn step(&mut self, step: &Step<'_>) -> Result<(), Stop> {
        self.site = (step.function, step.pc);
        let pushed = self.simulate(step).map_err(report)?;
        self.values.extend(pushed);
        Ok(())
    }

    fn enter(&mut self, call: &Activation<'_>) {
        self.begin_call(call);
    }

    fn leave(&mut self, depth: usize) {
        self.end_calls(depth);
    }

    fn host_call(&mut self, call: &HostCall<'_>) -> Result<(), Stop> {
        self.replay_call(call).map_err(report)
    }
}

fn report(finding: Finding) -> Stop {
    Stop::trap_with(TrapKind::MemoryCheck, finding)
}
