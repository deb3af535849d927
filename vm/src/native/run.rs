//! The loop that passes control between the fast engine and machine code.
//!
//! The active calls form layers, which belong to the two engines in turn. The outermost is the
//! fast engine's. This loop recurses no more than either engine does, however many there are.
//!
//! ```text
//! fast engine, paused | machine code, suspended | ... | fast engine or machine code, running
//! \_________________ a Layer _________________/
//! ```

use std::panic::resume_unwind;

use super::Engine;
use super::context::{Base, Context};
use super::services::{Exit, Host};
use super::stack::{self, Comeback, Stack, Suspended};
use crate::backtrace::Calls;
use crate::fast::{self, Event, Pause};
use crate::trap::{Halt, Stop};

/// A call that machine code has taken over from the fast engine, with the calls that it has made.
#[derive(Clone, Copy)]
struct Layer {
    pause: Pause,
    suspended: Suspended,
    /// What the frames of that code would take in the fast engine, or 0 if it does not count them.
    distance: usize,
}

/// What to do next.
enum Step {
    /// The fast engine goes on.
    Interpret,
    /// Machine code goes on, for the call that paused here.
    Execute(Pause, Way),
    End(u64),
}

/// A way into machine code.
enum Way {
    Enter { entry: super::cache::Entry, top: usize },
    Resume { layer: Layer, value: u64 },
}

/// How machine code came back. See [`Host`] and [`Layer`] for the rest.
struct Crossing {
    comeback: Comeback,
    exit: Option<Exit>,
    site: Option<(u32, u32)>,
    distance: usize,
}

/// One call from the host. Its methods are unsafe because they trust each [`Step`] to follow from
/// the one before, so that every pause is active and all suspended code is still on the stack.
struct Run<'a, 'f> {
    engine: &'a mut Engine,
    fast: &'a mut fast::Run<'f>,
    /// Outermost first. Each takes several times its own size of the native stack, which bounds them.
    layers: Vec<Layer>,
}

/// See [`Engine::complete`].
pub(super) unsafe fn complete(engine: &mut Engine, fast: &mut fast::Run) -> Result<u64, Halt> {
    let mut run = Run { engine, fast, layers: Vec::new() };
    let mut step = Step::Interpret;
    loop {
        // SAFETY: the fast engine stands at its start, and each later step follows from the last.
        step = unsafe {
            match step {
                Step::Interpret => run.interpret(),
                Step::Execute(pause, way) => run.execute(pause, way),
                Step::End(result) => return Ok(result),
            }
            .map_err(|halt| run.with_all_calls(halt))?
        };
    }
}

impl Run<'_, '_> {
    unsafe fn interpret(&mut self) -> Result<Step, Halt> {
        // SAFETY: each step that leads here has given the fast engine a call to go on with.
        Ok(match unsafe { self.fast.advance() }? {
            Event::Returned(value) => match self.layers.pop() {
                Some(layer) => Step::Execute(layer.pause, Way::Resume { layer, value }),
                None => Step::End(value),
            },
            // SAFETY: the pause has just begun.
            Event::Paused(pause) => match unsafe { self.way_in(pause) } {
                Some(way) => Step::Execute(pause, way),
                None => Step::Interpret,
            },
            Event::Landed(depth) => self.land(depth),
        })
    }

    /// How machine code can take over a call, if there is some and its stack has room. Where that
    /// is full the fast engine goes on, so a program can always recurse as deeply as it can there.
    unsafe fn way_in(&mut self, pause: Pause) -> Option<Way> {
        let Engine { cache, heat, stack } = self.engine;
        let machine = self.fast.machine();
        let (deadline, stack_size) = (machine.meter.deadline(), machine.call_stack_size() / 2);
        // SAFETY: passed on from the caller.
        let entry = heat.visit(unsafe { self.fast.probe(pause) }, cache, deadline)?;
        if stack.is_none() {
            *stack = Stack::new(stack_size).ok();
        }
        let top = stack.as_ref()?.top(self.layers.last().map(|layer| layer.suspended))?;
        heat.switches += 1;
        Some(Way::Enter { entry, top })
    }

    unsafe fn execute(&mut self, pause: Pause, way: Way) -> Result<Step, Halt> {
        // SAFETY: the pause is the innermost, and the way was made for it.
        unsafe {
            let Crossing { comeback, exit, site, distance } = self.cross(pause, way);
            let Some(suspended) = comeback.suspended else {
                self.fast.finish(pause, comeback.result);
                return self.after_return(pause);
            };
            self.layers.push(Layer { pause, suspended, distance });
            let served = self.serve(exit.expect("a service leaves its exit"));
            served.map_err(|stop| Halt { stop, calls: Calls::from_iter(site) })
        }
    }

    /// Sees to it that machine code has paid for its last instructions.
    unsafe fn after_return(&mut self, pause: Pause) -> Result<Step, Halt> {
        let Err(stop) = self.fast.machine().meter.settle() else { return Ok(Step::Interpret) };
        // SAFETY: nothing has run since the call returned, so its frame is as it was.
        unsafe {
            let point = self.fast.probe(pause).point;
            let mut calls = Calls::from_iter([(point.function, point.pc().unwrap_or(0))]);
            self.fast.callers_of(pause, &mut calls);
            Err(Halt { stop, calls })
        }
    }

    /// Runs machine code until it comes back, with the machine's state in the context meanwhile.
    #[inline(always)]
    unsafe fn cross(&mut self, pause: Pause, way: Way) -> Crossing {
        // SAFETY: the pause is active.
        let room = unsafe { self.fast.room_past(pause) };
        let frame_room = match way {
            Way::Enter { .. } => room,
            Way::Resume { layer, .. } => room - layer.distance as isize,
        };
        let native_stack_limit = self.engine.stack.as_ref().map_or(usize::MAX, Stack::limit);
        let (module, machine) = (self.engine.cache.module(), self.fast.machine());
        let base = Base::of(machine);
        let (stack, credit) = (machine.stack, machine.meter.credit);
        let bound = machine.memory.raw_parts().1;
        let mut host = Host { module, exit: None, site: None };
        // SAFETY: the context lies in the null guard, which is mapped and has no other use. The
        // code was compiled from this module for this point, the cache keeps it mapped, and the
        // frame holds canonical bits for each local that it reads (rules V2 and V3).
        unsafe {
            base.context().write(Context {
                machine,
                host: (&raw mut host).cast(),
                host_stack_pointer: 0,
                native_stack_limit,
                frame_room,
                callee: 0,
                stack,
                credit,
                bound,
            });
            let comeback = match way {
                Way::Enter { entry, top } => {
                    stack::enter(base, pause.locals(), entry.code, entry.start, top)
                }
                Way::Resume { layer, value } => stack::resume(base, layer.suspended, value),
            };
            let context = &*base.context();
            (machine.stack, machine.meter.credit) = (context.stack, context.credit);
            let distance = (room - context.frame_room) as usize;
            Crossing { comeback, exit: host.exit, site: host.site, distance }
        }
    }

    /// Does what the innermost layer is suspended for.
    unsafe fn serve(&mut self, exit: Exit) -> Result<Step, Stop> {
        let layer @ Layer { pause, distance, .. } = self.layers[self.layers.len() - 1];
        // SAFETY: the pause is the innermost. A stub passes at least what its callee takes. Only a
        // call with a frame in the fast engine does a `set_jump`, and that is the paused one.
        unsafe {
            match exit {
                Exit::Stopped(stop) => Err(stop),
                Exit::Panicked(panic) => resume_unwind(panic),
                Exit::Call { function, args } => {
                    let callee = &self.engine.cache.module().functions[function as usize];
                    let args = std::slice::from_raw_parts(args, callee.signature.params.len());
                    self.fast.call_from(pause, distance, function, args).map(|()| Step::Interpret)
                }
                Exit::SetJump { buffer, pc } => {
                    self.fast.set_jump(pause, pc, buffer)?;
                    self.layers.pop();
                    Ok(Step::Execute(pause, Way::Resume { layer, value: 0 }))
                }
                Exit::LongJump { buffer, value } => {
                    self.fast.long_jump(buffer, value).map(|depth| self.land(depth))
                }
            }
        }
    }

    /// Forgets the machine code that a `long_jump` to the call at `depth` has left.
    fn land(&mut self, depth: usize) -> Step {
        while self.layers.pop_if(|layer| self.fast.depth_of(layer.pause) >= depth).is_some() {}
        Step::Interpret
    }

    /// Adds the calls of every layer to those of the code that stopped.
    unsafe fn with_all_calls(&self, mut halt: Halt) -> Halt {
        for &Layer { pause, suspended, .. } in self.layers.iter().rev() {
            // SAFETY: the layers are still active.
            unsafe {
                self.engine.cache.add_calls(suspended.return_addresses(), &mut halt.calls);
                self.fast.callers_of(pause, &mut halt.calls);
            }
        }
        halt
    }
}
