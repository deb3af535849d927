//! How a command fails, and the exit status that says so.

use std::fmt::Display;
use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use weir_passes::pipeline::UnknownPass;

use crate::inspect::UnknownFunction;

/// What a command gives back.
pub(super) type Status = Result<ExitCode, Failure>;

/// The status of a command that judges programs and writes the results. A program that has failed
/// counts even if nobody is left to read them.
pub(super) fn verdict(has_failed: bool, written: Result<(), Failure>) -> Status {
    match written {
        Ok(()) | Err(Failure::ClosedPipe) if has_failed => Ok(ExitCode::FAILURE),
        written => written.map(|()| ExitCode::SUCCESS),
    }
}

/// Why a command could not do its work.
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

    /// Adds a hint if a file after the first is missing, and looks like an argument.
    pub(super) fn hint_at_arguments(self, files: &[PathBuf]) -> Self {
        match &self {
            Self::Compile(error @ crate::Error::Unreadable { path, .. })
                if files.iter().skip(1).any(|file| file == path)
                    && path.extension().is_none()
                    && !path.exists() =>
            {
                Self::other(format_args!("{error}\nA program's arguments go after `--`."))
            }
            _ => self,
        }
    }

    /// The text for standard error.
    pub(super) fn render(&self, colour: bool) -> String {
        let label = if colour { "\x1b[1;31merror:\x1b[0m" } else { "error:" };
        match self {
            Self::Compile(crate::Error::Rejected(reports)) => {
                reports.iter().map(|report| report.render(colour)).collect()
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
