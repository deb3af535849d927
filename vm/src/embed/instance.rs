//! A loaded program, and the ways to run it.

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::arguments::Arguments;
use super::engine::Tiers;
use super::timed::Deadline;
use crate::bytecode::Module;
use crate::check::Checker;
use crate::error::Error;
use crate::machine::Machine;
use crate::memory::Memory;
use crate::profile::{Profile, Profiler};
use crate::scalar::{Signature, Value};
use crate::trace::Observer;
use crate::trap::{Halt, Outcome, Stop, TrapKind};
use crate::{library, reference};

/// What an instance has executed so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The stack instructions. All but the reference engine count them only under a limit or if
    /// asked to, and pay for a straight run in advance, so a run that stops midway may show more.
    pub instructions: Option<u64>,
    /// The dispatches of the fast engine, whenever it counts instructions. Machine code has none.
    pub dispatches: Option<u64>,
    /// How often machine code has taken over from the fast engine.
    pub switches: u64,
}

/// How much of each limit an instance has used so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    /// The time that its runs and calls have taken.
    pub time: Duration,
    /// The fuel for its instructions and for the library's work, whenever
    /// [instructions](Statistics::instructions) are counted.
    pub fuel: Option<u64>,
    /// The bytes of its globals, and the most that its local objects, its heap and the host's
    /// records of it have taken. Other locals and return addresses are not counted.
    pub peak_memory: u64,
    /// The bytes that it has written to streams and files.
    pub output: u64,
}

/// A module with its own memory and library state, made by a [`Builder`](crate::Builder).
///
/// Globals and the heap last from one call to the next, even past a trap. Output is flushed
/// whenever control comes back to the embedder.
pub struct Instance {
    pub(super) module: Arc<Module>,
    pub(super) machine: Machine,
    /// `None` for the reference engine, which keeps nothing between calls.
    pub(super) tiers: Option<Tiers>,
    /// Whether those count what they execute.
    pub(super) metered: bool,
    pub(super) checker: Option<Checker>,
    pub(super) timeout: Option<Duration>,
    pub(super) stream_deadline: Deadline,
    pub(super) time: Duration,
    pub(super) arguments: Arguments,
}

impl fmt::Debug for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Instance").field("statistics", &self.statistics()).finish_non_exhaustive()
    }
}

impl Instance {
    /// Runs the program from its entry.
    pub fn run(&mut self) -> Result<Outcome, Error> {
        self.run_entry(None)
    }

    /// Runs the program on the reference engine, and counts where it spends its instructions.
    pub fn profile(&mut self) -> Result<(Outcome, Profile), Error> {
        let mut profiler = Profiler::new(&self.module);
        Ok((self.trace(&mut profiler)?, profiler.finish(&self.module)))
    }

    /// Runs the program on the reference engine, and tells `observer` of all that it does.
    pub fn trace(&mut self, observer: &mut dyn Observer) -> Result<Outcome, Error> {
        if self.checker.is_some() {
            return self.run_entry(Some(observer));
        }
        self.machine.memory.set_logged(true);
        let outcome = self.run_entry(Some(observer));
        self.machine.memory.set_logged(false);
        outcome
    }

    /// Calls an exported function. If the program exits or traps instead, the error is
    /// [`Error::Ended`].
    pub fn call(&mut self, name: &str, args: &[Value]) -> Result<Option<Value>, Error> {
        let mut functions = (0..).zip(&self.module.functions);
        let found = functions.find(|(_, function)| {
            function.exported && function.code.is_some() && function.name == name
        });
        let (index, function) = found.ok_or_else(|| Error::UnknownExport(name.into()))?;
        let result = function.signature.result;
        let given = Signature::new(args.iter().map(|arg| arg.ty()).collect::<Vec<_>>(), result);
        if given != function.signature {
            return Err(Error::ArgumentMismatch {
                name: name.into(),
                wanted: function.signature.clone(),
                given,
            });
        }
        let args: Vec<_> = args.iter().map(|arg| arg.bits()).collect();
        let bits = self
            .supervise(|instance| instance.execute(index, &args, None))
            .map_err(Error::Ended)?;
        Ok(result.map(|ty| Value::from_bits(ty, bits)))
    }

    /// Copies bytes into a new block of the guest's heap, and gives its address. The guest may
    /// `free` it. If the heap has no room, the error is a trap for lack of memory.
    pub fn allocate(&mut self, bytes: &[u8]) -> Result<u64, Error> {
        let malloc = library::lookup("malloc").expect("the library has `malloc`").call;
        let allocated = self.supervise(|Self { machine, .. }| {
            let address = machine.call_library(malloc, &[bytes.len() as u64])?;
            if address == 0 {
                return Err(Stop::trap(TrapKind::OutOfMemory).into());
            }
            machine.memory.write(address, bytes)?;
            Ok(address)
        });
        allocated.map_err(Error::Ended)
    }

    /// The guest's memory, to read.
    pub fn memory(&self) -> &Memory {
        &self.machine.memory
    }

    /// The guest's memory, to write.
    pub fn memory_mut(&mut self) -> &mut Memory {
        &mut self.machine.memory
    }

    /// Replaces the fuel that is left. Build the instance with [fuel](crate::Builder::fuel), or the
    /// engine may not count any.
    pub fn refuel(&mut self, instructions: u64) {
        self.machine.meter.set_fuel(instructions);
    }

    /// What has been executed so far.
    pub fn statistics(&self) -> Statistics {
        Statistics {
            instructions: (self.metered || self.tiers.is_none())
                .then(|| self.machine.meter.instructions()),
            dispatches: self.tiers.as_ref().filter(|_| self.metered).and_then(Tiers::dispatches),
            switches: self.tiers.as_ref().map_or(0, Tiers::switches),
        }
    }

    /// What has been used so far.
    pub fn usage(&self) -> Usage {
        Usage {
            time: self.time,
            fuel: self.statistics().instructions.map(|_| self.machine.meter.spent()),
            peak_memory: self.machine.peak_memory(),
            output: self.machine.library.output_size(),
        }
    }

    fn run_entry(&mut self, observer: Option<&mut dyn Observer>) -> Result<Outcome, Error> {
        let entry = self.module.entry.ok_or(Error::NoEntry)?;
        let Signature { params, result } = self.module.functions[entry as usize].signature.clone();
        let returned = self.supervise(|instance| {
            let placed = instance.arguments.place(&mut instance.machine, params.len())?;
            if let Some(checker) = &mut instance.checker {
                checker.add_arguments(&placed.objects, &instance.machine);
            }
            instance.execute(entry, &placed.values, observer)
        });
        self.machine.library.restore_terminals();
        Ok(match returned {
            Ok(status) => Outcome::Exited(result.map_or(0, |_| status as i32)),
            Err(outcome) => outcome,
        })
    }

    /// Does `work` under the time limit, and flushes the output however that ends.
    fn supervise(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<u64, Halt>,
    ) -> Result<u64, Outcome> {
        // This comes first, because a host function's panic may have cut the last run short.
        self.machine.end_all_calls();
        if let Some(checker) = &mut self.checker {
            checker.end_all_calls();
        }
        let start = Instant::now();
        self.stream_deadline.set(self.machine.meter.start_clock(self.timeout));
        let result = self.machine.check_memory_is_own().map_err(Halt::from);
        let result = result.and_then(|()| work(self));
        let result = match (result, self.machine.library.flush()) {
            (Err(halt), _) if halt.stop.trap_kind().is_some() => Err(halt),
            (_, Err(unflushed)) => Err(unflushed.into()),
            (result, Ok(())) => result,
        };
        if result.is_err() {
            self.machine.library.restore_terminals();
        }
        self.time += start.elapsed();
        result.map_err(|halt| halt.into_outcome(&self.module))
    }

    /// Calls a function on the chosen engine, or on the reference engine if the run is observed.
    fn execute(
        &mut self,
        function: u32,
        args: &[u64],
        observer: Option<&mut dyn Observer>,
    ) -> Result<u64, Halt> {
        if let (Some(tiers), None) = (&mut self.tiers, &observer) {
            return tiers.call(&self.module, &mut self.machine, function, args);
        }
        let mut earlier_events = Vec::new();
        self.machine.memory.take_events(&mut earlier_events);
        let mut observers: Vec<&mut dyn Observer> = Vec::new();
        if let Some(checker) = &mut self.checker {
            checker.trust(&earlier_events, &self.machine);
            observers.push(checker);
        }
        if let Some(observer) = observer {
            observers.push(observer);
        }
        reference::call(&self.module, &mut self.machine, &mut observers, function, args)
    }
}
