//! How a command fails, and the exit status that says so.

use std::fmt::Display;
use std::io;
use std::process::ExitCode;

use weir_passes::pipeline::UnknownPass;

use crate::inspect::UnknownFunction;

/// What a command gives back.
pub(super) type Status = Result<ExitCode, Failure>;

pub(super) enum Failure {
    /// The flags make no sense.
    Usage(String),
    /// The program does not compile.
    Compile(crate::Error),
    /// Anything else that the user must hear of.
    Other(String),
    /// Whoever read our output has gone.
    ClosedPipe,
}

impl Failure {
    pub(super) fn usage(message: impl Display) -> Self {
        Self::Usage(message.to_string())
    }

    pub(super) fn other(message: impl Display) -> Self {
        Self::Other(message.to_string())
    }

    pub(super) fn writing(target: impl Display, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Other(format!("cannot write {target}: {error}")),
        }
    }

    /// The text for standard error.
    pub(super) fn render(&self, colour: bool) -> String {
        let label = if colour { "\x1b[1;31merror:\x1b[0m" } else { "error:" };
        match self {
            Self::Compile(crate::Error::Rejected(reports)) => {
                reports.iter().map(|report| report.render(colour)).collect()
            }
            Self::Compile(error @ crate::Error::Unreadable { path, .. })
                if path.extension().is_none() && !path.exists() =>
            {
                format!("{label} {error}\nA program's arguments go after `--`.\n")
            }
            Self::Compile(error) => format!("{label} {error}\n"),
            Self::Usage(message) | Self::Other(message) => format!("{label} {message}\n"),
            Self::ClosedPipe => String::new(),
        }
    }

    pub(super) fn exit_code(&self) -> ExitCode {
        match self {
            Self::Usage(_) => 2.into(),
            Self::Compile(_) | Self::Other(_) => ExitCode::FAILURE,
            Self::ClosedPipe => ExitCode::SUCCESS,
        }
    }
}

impl From<crate::Error> for Failure {
    fn from(error: crate::Error) -> Self {
        Self::Compile(error)
    }
}

impl From<UnknownFunction> for Failure {
    fn from(error: UnknownFunction) -> Self {
        Self::usage(error)
    }
}

impl From<UnknownPass> for Failure {
    fn from(error: UnknownPass) -> Self {
        Self::usage(format_args!("{error}\n`weir passes` lists them all."))
    }
}
