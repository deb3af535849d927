//! All that the contract preserves of a run, and how two runs differ in it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::PathBuf;

use weir_vm::{Outcome, Trap, TrapKind};

/// How many bytes of a line are shown on each side of a difference.
const CONTEXT: usize = 40;

/// The contents of files by their paths. A folder has none.
pub(super) type Files = BTreeMap<PathBuf, Option<Vec<u8>>>;

/// What one run did.
#[derive(Clone, Debug)]
pub(super) struct Behaviour {
    pub ending: Ending,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
    pub files: Files,
}

#[derive(Clone, Debug)]
pub(super) enum Ending {
    Exited(i32),
    Trapped(Trap),
    /// A native program's counterpart of a trap. It loses what its streams have not flushed.
    Killed(String),
    /// The run reached a limit, which the contract says nothing about.
    Cut(Limit),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Limit {
    Fuel,
    Time,
    Stack,
    Memory,
    Output,
}

impl From<Outcome> for Ending {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Exited(status) => Self::Exited(status),
            Outcome::Trapped(trap) => match trap.kind() {
                TrapKind::OutOfFuel => Self::Cut(Limit::Fuel),
                TrapKind::Timeout => Self::Cut(Limit::Time),
                TrapKind::StackOverflow => Self::Cut(Limit::Stack),
                TrapKind::OutOfMemory => Self::Cut(Limit::Memory),
                _ => Self::Trapped(trap),
            },
            // Only a full capture closes the output of a run.
            _ => Self::Cut(Limit::Output),
        }
    }
}

impl Behaviour {
    pub(super) fn limit(&self) -> Option<Limit> {
        if let Ending::Cut(limit) = self.ending { Some(limit) } else { None }
    }

    /// The first way in which this departs from a run that ended. Of a run that did not get to
    /// finish its output, only what it printed so far is judged.
    pub(super) fn departure_from(&self, expected: &Self) -> Option<String> {
        let stream = |name: &str, found: &[u8], wanted: &[u8]| {
            let is_unfinished = matches!(self.ending, Ending::Cut(_) | Ending::Killed(_));
            let is_excused = is_unfinished && wanted.starts_with(found);
            first_difference(name, found, wanted).filter(|_| !is_excused)
        };
        let stdout = stream("standard output", &self.stdout, &expected.stdout);
        let stderr = || stream("standard error", &self.stderr, &expected.stderr);
        let rest = || stderr().or_else(|| file_difference(&self.files, &expected.files));
        match (&self.ending, &expected.ending) {
            (Ending::Cut(_), _) => stdout.or_else(stderr),
            // Each library words the message of a failed assertion in its own way.
            (Ending::Killed(_), Ending::Trapped(_)) => stdout,
            (Ending::Exited(a), Ending::Exited(b)) if a == b => stdout.or_else(rest),
            (Ending::Exited(_), Ending::Exited(_)) if stdout.is_some() => stdout,
            (Ending::Trapped(a), Ending::Trapped(b)) if a.kind() == b.kind() => {
                stdout.or_else(rest)
            }
            (found, wanted) => Some(format!("the run ends with {found}, and should with {wanted}")),
        }
    }
}

fn file_difference(found: &Files, wanted: &Files) -> Option<String> {
    let paths: BTreeSet<_> = found.keys().chain(wanted.keys()).collect();
    paths.into_iter().find_map(|path| {
        let name = format!("the file {path:?}");
        match (found.get(path), wanted.get(path)) {
            (Some(Some(found)), Some(Some(wanted))) => first_difference(&name, found, wanted),
            (Some(None), Some(None)) => None,
            (_, None) => Some(format!("{name} should not exist")),
            _ => Some(format!("{name} is missing")),
        }
    })
}

fn first_difference(name: &str, found: &[u8], wanted: &[u8]) -> Option<String> {
    if found == wanted {
        return None;
    }
    let same = found.iter().zip(wanted).take_while(|(a, b)| a == b).count();
    let line = found[..same].split(|&byte| byte == b'\n').count();
    let line_start = found[..same].iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
    let start = line_start.max(same.saturating_sub(CONTEXT));
    let [found, wanted] = [found, wanted].map(|bytes| {
        let rest = bytes[start..].split_inclusive(|&byte| byte == b'\n').next();
        rest.map_or("nothing".into(), |rest| {
            format!("\"{}\"", rest[..rest.len().min(2 * CONTEXT)].escape_ascii())
        })
    });
    Some(format!("line {line} of {name} has {found}, and should have {wanted}"))
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exited(status) => write!(f, "exit status {status}"),
            Self::Trapped(trap) => write!(f, "a trap ({})", trap.kind()),
            Self::Killed(signal) => f.write_str(signal),
            Self::Cut(limit) => limit.fmt(f),
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Fuel => "out of fuel",
            Self::Time => "out of time",
            Self::Stack => "out of stack",
            Self::Memory => "out of memory",
            Self::Output => "too much output",
        })
    }
}
