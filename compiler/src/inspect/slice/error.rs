//! Why a slice could not be made.

/// Why a slice could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The criterion is malformed, or names no file, statement or variable. The text suggests some.
    #[error("{0}")]
    Criterion(String),
    /// The run did not get to the criterion, or not often enough.
    #[error("{0}")]
    NotReached(String),
    /// Only a part of a program was given, which cannot run.
    #[error(transparent)]
    Incomplete(crate::Error),
    /// The program could not be started.
    #[error("cannot run the program: {0}")]
    Run(#[from] weir_vm::Error),
}
