//! Races weir against other ways to compile and run C, and prints Markdown tables.

mod compiling;
mod peers;
mod running;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};
use weir_testsuite::repository;

use crate::measure::{Bench, Result};
use peers::Peer;

/// Races weir against gcc, tcc, and WebAssembly engines running what clang compiles.
///
/// Needs the Debian packages time, gcc, tcc, clang-19, lld-19, wasi-libc and
/// libclang-rt-19-dev-wasm32. On first use, pip fetches Wasmtime and cargo builds the interpreters.
#[derive(Parser)]
pub struct Race {
    /// Only the programs whose names contain one of these
    programs: Vec<String>,
    /// What to measure
    #[arg(long, value_delimiter = ',', default_value = "run,compile,start,memory")]
    parts: Vec<Part>,
    /// Whom to race in run time
    #[arg(long, value_delimiter = ',', default_value = "gcc,wasmtime")]
    peers: Vec<Peer>,
    /// The flags with which weir compiles the programs that it races
    #[arg(long, default_value = "-O", allow_hyphen_values = true)]
    flags: String,
    /// The flags of `weir run`. Give it more than once to race weir against itself too
    #[arg(long, value_name = "FLAGS", default_value = "", allow_hyphen_values = true)]
    run_flags: Vec<String>,
    /// The size of each program's work; at 100, gcc's code takes about a tenth of a second
    #[arg(long, default_value_t = 100)]
    scale: u32,
    /// Where the peers and their builds of the programs are kept [default: target/race]
    #[arg(long, value_name = "DIR")]
    cache: Option<PathBuf>,
    #[command(flatten)]
    bench: Bench,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// The run time of the benchmark programs and of real libraries
    Run,
    /// The time to compile Lua
    Compile,
    /// The time and memory to compile and run hello world
    Start,
    /// The memory to compile SQLite
    Memory,
}

impl Race {
    /// Runs the chosen parts. Fails if any contestant fails or prints something else than the
    /// others.
    pub fn run(&self) -> Result<()> {
        let weir = self.bench.weir()?;
        let cache = self.cache.clone().unwrap_or_else(|| repository().join("target/race"));
        let scratch = tempfile::tempdir()?;
        let (bench, scratch) = (&self.bench, scratch.path());
        self.parts.iter().try_for_each(|part| match part {
            Part::Run => {
                let build = weir.clone().args(["build", "-w"]).args(self.flags.split_whitespace());
                let (weir, peers, scale) = (&weir, &self.peers[..], self.scale);
                let track = running::Track {
                    bench,
                    weir,
                    build,
                    run_flags: &self.run_flags,
                    peers,
                    scale,
                    cache: &cache,
                    scratch,
                };
                track.race(&self.programs)
            }
            Part::Compile => compiling::lua_time(bench, &weir, scratch),
            Part::Start => compiling::start_up(bench, &weir),
            Part::Memory => compiling::sqlite_memory(bench, &weir, scratch),
        })
    }
}
