//! Why a program could not be compiled.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use weir_passes::pipeline::PipelineError;
use weir_vm::bytecode::DecodeError;

use crate::source::Report;

/// Why a program could not be compiled.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The source has errors. Its warnings are among the reports too.
    #[error("{}", .0.iter().map(Report::to_string).collect::<Vec<_>>().join("\n"))]
    Rejected(Vec<Report>),
    /// A file or folder could not be read.
    #[error("cannot read `{}`: {cause}", path.display())]
    #[non_exhaustive]
    Unreadable {
        /// The path as it was given.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The inputs are of an unknown kind, or of kinds that do not go together.
    #[error("{0}")]
    Inputs(String),
    /// A bytecode file is damaged, or is from a later release.
    #[error("cannot load `{}`: {cause}", path.display())]
    #[non_exhaustive]
    Bytecode {
        /// The path as it was given.
        path: PathBuf,
        /// What is wrong with it.
        cause: DecodeError,
    },
    /// The [time limit](crate::Compiler::timeout) passed.
    #[error("timeout: compiling passes the limit of {0:?}")]
    Timeout(Duration),
    /// A pass gave up, or broke the rules of the IR.
    #[error(transparent)]
    Passes(#[from] PipelineError),
}

impl Error {
    pub(crate) fn reading(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Unreadable { path: path.into(), cause }
    }
}
