//! The races in compile time, start-up time and memory.

use std::path::Path;

use weir_testsuite::repository;
use weir_testsuite::software::{LUA, SQLITE, Software};

use crate::measure::{Bench, Invocation, Result, print_head, print_row};

/// A start takes milliseconds, so it needs more rounds to steady it.
const STARTS_PER_ROUND: u32 = 30;

pub(super) fn lua_time(bench: &Bench, weir: &Invocation, scratch: &Path) -> Result<()> {
    let pairs = [("-O", ["gcc", "-O2"]), ("-O0", ["tcc", "-w"])];
    pairs.iter().try_for_each(|(level, peer)| {
        let commands = builds(&LUA, weir, level, peer, scratch);
        duel(bench, &format!("compiling Lua at `{level}`"), peer[0], &commands, bench.rounds)
    })
}

pub(super) fn start_up(bench: &Bench, weir: &Invocation) -> Result<()> {
    let hello = repository().join("docs/examples/hello.c");
    let commands = [weir.clone().args(["run", "-O"]), Invocation::of("tcc").arg("-run")];
    let commands = commands.map(|command| command.arg(&hello));
    duel(bench, "running hello world at `-O`", "tcc", &commands, STARTS_PER_ROUND * bench.rounds)
}

/// One round is enough, since peak memory hardly varies.
pub(super) fn sqlite_memory(bench: &Bench, weir: &Invocation, scratch: &Path) -> Result<()> {
    let commands = builds(&SQLITE, weir, "-O", &["gcc", "-O2"], scratch);
    duel(bench, "compiling SQLite at `-O`", "gcc", &commands, 1)
}

/// The commands with which weir, and then the peer, compile and link some software.
fn builds(
    software: &Software,
    weir: &Invocation,
    level: &str,
    [peer, peer_flag]: &[&str; 2],
    scratch: &Path,
) -> [Invocation; 2] {
    [weir.clone().args(["build", level]), Invocation::of(peer).arg(peer_flag)].map(|compiler| {
        compiler.args(software.arguments()).args(["-w", "-lm", "-o"]).arg(scratch.join("output"))
    })
}

fn duel(
    bench: &Bench,
    title: &str,
    peer: &str,
    commands: &[Invocation; 2],
    rounds: u32,
) -> Result<()> {
    let samples = bench.with_memory(commands, rounds)?;
    let (ours, theirs) = (&samples[0], &samples[1]);
    if ours.output != theirs.output {
        return Err(format!("{title}: weir and {peer} print different things").into());
    }
    let print = |label: &str, ours: f64, theirs: f64| {
        let ratio = format!("{:.3}", ours / theirs);
        print_row(&[label, &format!("{ours:.1}"), &format!("{theirs:.1}"), &ratio]);
    };
    print_head(&[title, "weir", peer, &format!("weir / {peer}")]);
    print("time (ms)", ours.seconds * 1e3, theirs.seconds * 1e3);
    print("peak memory (MB)", ours.megabytes, theirs.megabytes);
    Ok(())
}
