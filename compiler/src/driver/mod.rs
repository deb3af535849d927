//! Joins the stages: reads the inputs, hands them to their front end, optimizes, and emits.

mod compiler;
#[cfg(feature = "cli")]
mod corpus;
mod error;
mod executable;
mod front_end;
mod input;
mod outliner;
mod threads;

pub use compiler::{Compiled, Compiler, emit};
#[cfg(feature = "cli")]
pub(crate) use corpus::programs_in;
pub use error::Error;
pub(crate) use executable::bytecode_in;
#[cfg(feature = "cli")]
pub(crate) use executable::executable;
pub use front_end::Lowered;
#[cfg(feature = "cli")]
pub(crate) use front_end::{Loaded, accept};
#[cfg(feature = "cli")]
pub(crate) use input::language_by_name;
pub(crate) use input::{Language, is_c, stdin_beside};
pub(crate) use outliner::Outliner;
pub(crate) use threads::{on_all_cores, on_deep_stack};
#[cfg(feature = "cli")]
pub(crate) use threads::{on_deep_stack_within, within};

pub(crate) use crate::source::read_bounded;
