//! Why a module could not be loaded, or a function of it not called.

use std::io;

use crate::scalar::Signature;

/// A failure to load a module or to call into it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Neither the embedder nor the C library has a function of this name.
    #[error("the program imports `{0}`, which the host does not provide")]
    UnknownImport(String),
    /// The host's function cannot be called in the way that the module calls it.
    #[error("the program imports `{name}` as {wanted}, but the host provides {provided}")]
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
        "out of memory: the program's globals and stacks need {needed} bytes, but the limit is {limit}"
    )]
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
}
