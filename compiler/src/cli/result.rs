//! The file of `weir run --result`, which says how a run ended where an exit status cannot.

use std::path::Path;
use std::time::Duration;

use serde::Serialize;
use weir_vm::{Outcome, Trap, Usage};

use super::failure::Failure;
use super::output::write_file;
use crate::{Error, Severity};

const FORMAT_VERSION: u32 = 1;

#[derive(Serialize)]
pub(super) struct RunResult {
    version: u32,
    #[serde(flatten)]
    ending: Ending,
    compile_seconds: f64,
    #[serde(flatten)]
    spent: Option<Spent>,
}

#[derive(Serialize)]
#[serde(tag = "outcome", rename_all = "snake_case")]
enum Ending {
    Exit { status: i32 },
    Trap { kind: &'static str, message: String, place: Option<Place> },
    OutputClosed,
    CompileError { message: String, place: Option<Place> },
    CompileTimeout { message: String },
    Error { message: String },
}

#[derive(Serialize)]
struct Place {
    file: String,
    line: u32,
    column: u32,
}

#[derive(Serialize)]
struct Spent {
    seconds: f64,
    fuel: Option<u64>,
    peak_memory: u64,
    output: u64,
}

impl RunResult {
    pub(super) fn of_run(outcome: &Outcome, usage: Usage, compile_time: Duration) -> Self {
        let ending = match outcome {
            &Outcome::Exited(status) => Ending::Exit { status },
            Outcome::Trapped(trap) => trapped(trap),
            Outcome::OutputClosed => Ending::OutputClosed,
            _ => Ending::Error { message: outcome.to_string() },
        };
        let Usage { time, fuel, peak_memory, output, .. } = usage;
        Self::new(
            ending,
            compile_time,
            Some(Spent { seconds: time.as_secs_f64(), fuel, peak_memory, output }),
        )
    }

    /// The result for a program that did not start.
    pub(super) fn of_failure(failure: &Failure, compile_time: Duration) -> Self {
        let ending = match failure {
            Failure::Compile(Error::Rejected(reports))
                if let Some(first) = reports.iter().find(|it| it.severity() == Severity::Error) =>
            {
                let place = || {
                    Some(Place {
                        file: first.file()?.into(),
                        line: first.line()?,
                        column: first.column()?,
                    })
                };
                Ending::CompileError { message: first.message().into(), place: place() }
            }
            Failure::Compile(error @ Error::Timeout(_)) => {
                Ending::CompileTimeout { message: error.to_string() }
            }
            Failure::Compile(error) => Ending::Error { message: error.to_string() },
            Failure::Usage(message) | Failure::Other(message) => {
                Ending::Error { message: message.clone() }
            }
            Failure::ClosedPipe => Ending::OutputClosed,
        };
        Self::new(ending, compile_time, None)
    }

    fn new(ending: Ending, compile_time: Duration, spent: Option<Spent>) -> Self {
        Self { version: FORMAT_VERSION, ending, compile_seconds: compile_time.as_secs_f64(), spent }
    }

    pub(super) fn write(&self, path: &Path) -> Result<(), Failure> {
        let text = serde_json::to_string_pretty(self).map_err(Failure::other)? + "\n";
        write_file(path, text.as_bytes())
    }
}

fn trapped(trap: &Trap) -> Ending {
    let place =
        trap.place().map(|it| Place { file: it.file.clone(), line: it.line, column: it.column });
    Ending::Trap { kind: trap.kind().name(), message: trap.message().into(), place }
}
