//! The host side of the C library: the functions that a module imports by name.
//!
//! Their names and signatures are part of the bytecode format, so stored modules keep running. None
//! of them calls back into the program, and all that they rely on is kept outside guest memory,
//! where a wild pointer cannot reach it.
//!
//! No function can outrun a limit. It reaches guest memory only through `Guest`, which charges fuel
//! for each byte, and it keeps what a guest can make large in a `Buffer` or under a share of the
//! ledger. The test in `calls/proportion.rs` holds every row to that.
//!
//! This module is public only so that `weir-compiler` can link against the library. It is no part
//! of the embedding API, and may change in any release.

mod bessel;
mod buffer;
mod calendar;
mod calls;
pub mod description;
mod errno;
mod evaluate;
mod function;
mod guest;
mod heap;
mod host;
mod io;
mod random;
mod tab;
mod text;
mod variables;

pub use evaluate::Known;
pub(crate) use function::HostFn;
pub use function::LibraryFunction;
pub(crate) use host::State;
pub(crate) use io::platform::redirected;

/// The most elements that an array of the While language can be given.
pub const MAX_WHILE_ARRAY_LENGTH: u32 = 1 << 16;

/// The library's function of this name.
///
/// ```
/// use weir_vm::library::{description::Use, lookup};
///
/// let strlen = lookup("strlen").unwrap();
/// assert_eq!(strlen.signature().to_string(), "(i64) -> i64");
/// assert_eq!(strlen.description().args, [Use::Read]);
/// ```
pub fn lookup(name: &str) -> Option<&'static LibraryFunction> {
    calls::all().find(|function| function.names.contains(&name))
}
