//! Choosing what a guest may see and spend.

use std::fmt;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::arguments::Arguments;
use super::engine::Tiers;
use super::timed::{Deadline, TimedInput, TimedOutput};
use super::{Engine, Instance};
use crate::bytecode::Module;
use crate::check;
use crate::environment::Lack;
use crate::error::Error;
use crate::library::redirected;
use crate::machine::{HostFunction, Machine, Setup};
use crate::memory::Memory;
use crate::scalar::{Signature, Value};
use crate::tiering::{CodeOptions, Pace};
use crate::trap::Stop;

/// Configures an [`Instance`]. By default a guest has no input, arguments, variables or files, its
/// output is discarded, and it may use 4 GiB of memory and any amount of time.
#[derive(Default)]
#[must_use]
pub struct Builder {
    engine: Engine,
    switch_after: Option<u32>,
    check_memory: bool,
    statistics: bool,
    timeout: Option<Duration>,
    stream_deadline: Deadline,
    argv: Vec<Vec<u8>>,
    setup: Setup,
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder").field("engine", &self.engine).finish_non_exhaustive()
    }
}

impl Builder {
    /// The default configuration.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the engine.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.engine = engine;
        self
    }

    /// Makes [`Engine::Auto`] switch at each function's start and in each loop once that has been
    /// passed so many times, and wait for the compiler there. This serves to test the switch.
    #[doc(hidden)]
    pub fn switch_after(mut self, arrivals: u32) -> Self {
        self.switch_after = Some(arrivals);
        self
    }

    /// Adds to `argv`. By convention the first argument is the program's name.
    pub fn args(mut self, args: impl IntoIterator<Item = impl Into<Vec<u8>>>) -> Self {
        self.argv.extend(args.into_iter().map(Into::into));
        self
    }

    /// Sets an environment variable.
    pub fn env(mut self, name: impl Into<Vec<u8>>, value: impl Into<Vec<u8>>) -> Self {
        let (name, variables) = (name.into(), &mut self.setup.environment.variables);
        variables.retain(|(earlier, _)| *earlier != name);
        variables.push((name, value.into()));
        self
    }

    /// Lets the guest read and write everything under a directory.
    pub fn dir(mut self, path: impl Into<PathBuf>) -> Self {
        self.setup.environment.directories.push(path.into());
        self
    }

    /// Starts the guest's relative paths at this directory, and not at this process's. That alone
    /// does not [grant](Self::dir) it.
    pub fn working_dir(mut self, path: impl Into<PathBuf>) -> Self {
        self.setup.environment.working_directory = Some(path.into());
        self
    }

    /// Tells `handler` of each path that the guest is refused because no [directory](Self::dir)
    /// grants it.
    pub fn on_refused_path(mut self, handler: impl FnMut(&Path) + Send + 'static) -> Self {
        self.setup.environment.on_refusal = Some(Box::new(handler));
        self
    }

    /// Tells `handler` of each call that fails because of the sandbox, as `fork` does: the name of
    /// the function, and what it lacks.
    pub fn on_refused_call(mut self, handler: impl FnMut(&str, Lack) + Send + 'static) -> Self {
        self.setup.environment.on_refused_call = Some(Box::new(handler));
        self
    }

    /// Lets the guest set the modes, and ask the size, of a terminal that it
    /// [inherits](Self::inherit_stdio), on Unix. The modes are restored when the program ends or
    /// traps, and when the instance is dropped.
    pub fn terminal(mut self, is_granted: bool) -> Self {
        self.setup.environment.controls_terminals = is_granted;
        self
    }

    /// Sets standard input.
    pub fn stdin(mut self, stream: impl Read + Send + 'static) -> Self {
        self.setup.environment.stdin = Some(Box::new(stream));
        self.setup.environment.stdin_file = None;
        self.setup.environment.inherits_stdin = false;
        self.setup.environment.terminals[0] = false;
        self
    }

    /// Sets standard output. See [`Capture`](crate::Capture).
    ///
    /// A stream can end the run by failing with a broken pipe, or with an error that wraps a
    /// [`Stop`]. The guest is told of any other error, and goes on.
    pub fn stdout(mut self, stream: impl Write + Send + 'static) -> Self {
        self.setup.environment.stdout = Some(Box::new(stream));
        self.setup.environment.output_files[0] = None;
        self.setup.environment.terminals[1] = false;
        self
    }

    /// Sets standard error.
    pub fn stderr(mut self, stream: impl Write + Send + 'static) -> Self {
        self.setup.environment.stderr = Some(Box::new(stream));
        self.setup.environment.output_files[1] = None;
        self.setup.environment.terminals[2] = false;
        self
    }

    /// Gives the guest this process's three standard streams.
    pub fn inherit_stdio(self) -> Self {
        let stdout = TimedOutput { stream: io::stdout(), deadline: self.stream_deadline.clone() };
        let stderr = TimedOutput { stream: io::stderr(), deadline: self.stream_deadline.clone() };
        let mut builder = self.stdin(io::stdin()).stdout(stdout).stderr(stderr);
        let environment = &mut builder.setup.environment;
        environment.inherits_stdin = true;
        environment.stdin_file = redirected(io::stdin());
        environment.output_files = [redirected(io::stdout()), redirected(io::stderr())];
        environment.terminals =
            [io::stdin().is_terminal(), io::stdout().is_terminal(), io::stderr().is_terminal()];
        builder
    }

    /// Limits the bytes that the instance writes, to all streams and files together. Those up to
    /// the limit are written, and the next one traps.
    pub fn max_output(mut self, bytes: u64) -> Self {
        self.setup.environment.max_output = Some(bytes);
        self
    }

    /// Limits the bytes of globals, stacks and heap together. With all that the host keeps for the
    /// guest, an instance takes at most half as much again, and 2 MiB.
    pub fn max_memory(mut self, bytes: u64) -> Self {
        self.setup.max_memory = Some(bytes);
        self
    }

    /// Limits the stack instructions that the instance executes. Long library calls use fuel too.
    pub fn fuel(mut self, instructions: u64) -> Self {
        self.setup.fuel = Some(instructions);
        self
    }

    /// Limits the time that each run or call takes.
    ///
    /// That includes waiting for standard input, which is then read on another thread, and on Unix
    /// waiting for room in an [inherited](Self::inherit_stdio) output. It does not interrupt a host
    /// function, or a write to a stream of your own.
    pub fn timeout(mut self, limit: Duration) -> Self {
        self.timeout = Some(limit);
        self
    }

    /// Traps on any access outside a live object, on a bad `free`, and when a decision or an output
    /// rests on uninitialized memory. This selects the reference engine.
    pub fn check_memory(mut self, check: bool) -> Self {
        self.check_memory = check;
        self
    }

    /// Makes the engine keep [`Statistics`](crate::Statistics), which slows it down.
    /// [`Engine::Auto`] then stays on the fast engine, so that they are the same on every run.
    pub fn statistics(mut self, count: bool) -> Self {
        self.statistics = count;
        self
    }

    /// Supplies an import, in preference to any function of the C library with that name.
    ///
    /// `body` gets arguments of the signature's types, and must give a result of its type.
    pub fn host_function(
        mut self,
        name: impl Into<String>,
        signature: Signature,
        body: impl FnMut(&mut Memory, &[Value]) -> Result<Option<Value>, Stop> + Send + 'static,
    ) -> Self {
        let function = HostFunction { name: name.into(), signature, body: Box::new(body) };
        self.setup.host_functions.push(function);
        self
    }

    /// Verifies and loads a module. None of its code runs yet.
    pub fn instantiate(self, module: impl Into<Arc<Module>>) -> Result<Instance, Error> {
        let pace = self.pace();
        let Self {
            engine,
            check_memory,
            statistics,
            timeout,
            stream_deadline,
            argv,
            mut setup,
            ..
        } = self;
        let module = module.into();
        module.verify()?;
        setup.environment.program = argv.first().cloned().unwrap_or_default();
        let variables = setup.environment.variables.iter();
        let envp = variables.map(|(name, value)| [name, &b"="[..], value].concat()).collect();
        let metered = statistics || setup.fuel.is_some() || timeout.is_some();
        if check_memory {
            (setup.gap, setup.logged) = (check::GAP, true);
        }
        if timeout.is_some()
            && let Some(stdin) = setup.environment.stdin.take()
        {
            setup.environment.stdin =
                Some(Box::new(TimedInput::new(stdin, stream_deadline.clone())));
        }
        let code = CodeOptions {
            meter: metered,
            counts_frames: setup.fuel.is_some(),
            max_memory: setup.max_memory.unwrap_or(u64::MAX),
        };
        let machine = Machine::new(&module, setup)?;
        let checker = check_memory.then(|| check::Checker::new(&module, &machine));
        let has_tiers = engine != Engine::Reference && !check_memory;
        let tiers = has_tiers.then(|| Tiers::new(&module, &machine, pace, code)).transpose()?;
        Ok(Instance {
            module,
            machine,
            tiers,
            metered,
            checker,
            timeout,
            stream_deadline,
            time: Duration::ZERO,
            arguments: Arguments { argv, envp },
        })
    }

    /// When machine code takes over, if it ever does.
    fn pace(&self) -> Option<Pace> {
        match (self.engine, self.switch_after) {
            (Engine::Native, _) => Some(Pace::After(0)),
            (Engine::Auto, Some(arrivals)) => Some(Pace::After(arrivals)),
            (Engine::Auto, None) if !self.statistics => Some(Pace::Adaptive),
            _ => None,
        }
    }
}
