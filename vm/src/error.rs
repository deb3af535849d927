//! Why a module could not be loaded, or a function of it not called.

use std::io;

use crate::bytecode::VerifyError;
use crate::scalar::Signature;
use crate::trap::Outcome;

/// A failure to load a module or to call into it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The module breaks a rule of the verifier.
    #[error(transparent)]
    Invalid(#[from] VerifyError),
    /// Neither the embedder nor the C library has a function of this name.
    #[error("the program imports `{0}`, which the host does not provide")]
    UnknownImport(String),
    /// The host's function cannot be called in the way that the module calls it.
    #[error("the program imports `{name}` as {wanted}, but the host provides {provided}")]
    #[non_exhaustive]
    ImportMismatch {
        /// The function's name.
        name: String,
        /// Its signature in the module.
        wanted: Signature,
        /// Its signature on the host.
        provided: Signature,
    },
    /// The globals and stacks alone exceed the memory limit.
    #[error(
        "out of memory: the program's globals and stacks need {needed} bytes, \
         but the limit is {limit}"
    )]
    #[non_exhaustive]
    MemoryLimit {
        /// The bytes needed.
        needed: u64,
        /// The bytes allowed.
        limit: u64,
    },
    /// The system refused the address space.
    #[error("cannot reserve the program's memory: {0}")]
    Reservation(io::Error),
    /// The C library could not be set up, as when a granted directory is missing.
    #[error("{0}")]
    Environment(io::Error),
    /// The native engine was chosen, but is not [available](crate::Engine::is_available).
    #[error("the native engine is not available: {0}")]
    NoNativeEngine(String),
    /// The module is a library: it has functions to call, but no entry to run.
    #[error("the program has no `main` function")]
    NoEntry,
    /// The module exports no function of this name.
    #[error("the program exports no function `{0}`")]
    UnknownExport(String),
    /// The arguments do not have the types of the function's parameters.
    #[error("`{name}` is {wanted}, but was called as {given}")]
    #[non_exhaustive]
    ArgumentMismatch {
        /// The function's name.
        name: String,
        /// Its signature.
        wanted: Signature,
        /// The signature that the arguments imply.
        given: Signature,
    },
    /// The program ended before the call returned.
    #[error("{0}")]
    Ended(Outcome),
}
