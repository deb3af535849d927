//! Runs commands in turns, and takes their time and peak memory.

use std::error::Error;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use tempfile::NamedTempFile;
use wait4::Wait4;
use weir_testsuite::repository;

/// A value, or why a measurement could not be taken.
pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A process starts out with the peak memory of its parent, so a peak below this many megabytes may
/// be ours.
const OWN_MEGABYTES: f64 = 64.0;

/// What is measured, and how.
#[derive(clap::Args)]
pub(crate) struct Bench {
    /// The weir binary [default: a fresh release build]
    #[arg(long, value_name = "FILE")]
    weir: Option<PathBuf>,
    /// How often each command runs; the fastest run counts
    #[arg(long, value_name = "N", default_value_t = 3)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    pub(crate) rounds: u32,
    /// Measure processor time rather than elapsed time, which is steadier on a busy machine
    #[arg(long)]
    cpu_time: bool,
}

/// A command that can run many times.
#[derive(Clone)]
pub(crate) struct Invocation(Vec<OsString>);

/// The cost and the output of a command.
pub(crate) struct Sample {
    pub seconds: f64,
    pub megabytes: f64,
    pub output: Vec<u8>,
}

impl Invocation {
    pub(crate) fn of(program: impl AsRef<OsStr>) -> Self {
        Self(vec![program.as_ref().into()])
    }

    pub(crate) fn arg(self, argument: impl AsRef<OsStr>) -> Self {
        self.args([argument])
    }

    pub(crate) fn args(mut self, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Self {
        self.0.extend(arguments.into_iter().map(|argument| argument.as_ref().into()));
        self
    }

    /// Runs it for its effect, with its messages on standard error.
    pub(crate) fn run(&self) -> Result<()> {
        let status = self.command().stdout(std::io::stderr()).status();
        match status.map_err(|error| self.failure(error))? {
            status if status.success() => Ok(()),
            status => Err(self.failure(status)),
        }
    }

    /// The peak memory in megabytes, as GNU `time` finds it, which is a smaller parent than we are.
    fn small_peak(&self) -> Result<f64> {
        let report = NamedTempFile::new()?;
        let timed = Self::of("time").args(["--format=%M", "--output"]).arg(report.path());
        let timed = timed.args(&self.0);
        timed.command().output().map_err(|error| timed.failure(error))?;
        let kibibytes: f64 = fs::read_to_string(report.path())?.trim().parse()?;
        Ok(kibibytes * 1024.0 / 1e6)
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.0[0]);
        command.args(&self.0[1..]).stdin(Stdio::null());
        command
    }

    fn failure(&self, cause: impl std::fmt::Display) -> Box<dyn Error> {
        format!("`{}` failed: {cause}", self.0.join(OsStr::new(" ")).display()).into()
    }
}

impl Bench {
    /// The weir binary, built first unless one was named.
    pub(crate) fn weir(&self) -> Result<Invocation> {
        if let Some(path) = &self.weir {
            return Ok(Invocation::of(path));
        }
        let target = repository().join("target");
        Invocation::of(env!("CARGO"))
            .args(["build", "--release", "--package", "weir-compiler", "--manifest-path"])
            .arg(repository().join("Cargo.toml"))
            .arg("--target-dir")
            .arg(&target)
            .run()?;
        Ok(Invocation::of(target.join("release/weir")))
    }

    /// The fastest sample of each command. They take turns, so that a slow spell hits them all
    /// alike.
    pub(crate) fn in_turns(&self, commands: &[Invocation], rounds: u32) -> Result<Vec<Sample>> {
        let mut best: Vec<_> = commands.iter().map(|it| self.sample(it)).collect::<Result<_>>()?;
        for _ in 1..rounds {
            for (best, command) in best.iter_mut().zip(commands) {
                let sample = self.sample(command)?;
                if sample.output != best.output {
                    return Err(command.failure("its output changes from run to run"));
                }
                best.seconds = best.seconds.min(sample.seconds);
                best.megabytes = best.megabytes.max(sample.megabytes);
            }
        }
        Ok(best)
    }

    /// Like [`in_turns`](Self::in_turns), for when memory is to be shown too.
    pub(crate) fn with_memory(&self, commands: &[Invocation], rounds: u32) -> Result<Vec<Sample>> {
        let mut samples = self.in_turns(commands, rounds)?;
        for (sample, command) in samples.iter_mut().zip(commands) {
            if sample.megabytes < OWN_MEGABYTES {
                sample.megabytes = command.small_peak()?;
            }
        }
        Ok(samples)
    }

    fn sample(&self, invocation: &Invocation) -> Result<Sample> {
        let output = NamedTempFile::new()?;
        let mut command = invocation.command();
        command.stdout(output.reopen()?);
        let start = Instant::now();
        let ended = command.spawn().map_err(|error| invocation.failure(error))?.wait4()?;
        let elapsed = start.elapsed();
        if !ended.status.success() {
            return Err(invocation.failure(ended.status));
        }
        let time = if self.cpu_time { ended.rusage.utime + ended.rusage.stime } else { elapsed };
        let megabytes = ended.rusage.maxrss as f64 / 1e6;
        Ok(Sample { seconds: time.as_secs_f64(), megabytes, output: fs::read(output.path())? })
    }
}

/// Prints the head of a Markdown table whose first column is text and whose others are numbers.
pub(crate) fn print_head(columns: &[impl AsRef<str>]) {
    println!();
    print_row(columns);
    println!("|---|{}", "--:|".repeat(columns.len() - 1));
}

/// Prints a row of a Markdown table.
pub(crate) fn print_row(cells: &[impl AsRef<str>]) {
    println!("| {} |", cells.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(" | "));
}
