//! Pipelines of passes, and the loop that runs them.

mod levels;
mod plan;
mod report;
mod run;
mod subject;
#[cfg(test)]
mod tests;

pub use crate::transform::builtin_passes;
pub use levels::Level;
pub use plan::{Pipeline, UnknownPass, find_pass};
pub use report::{Application, BrokenIr, PassStats, Remark, Report, Snapshot};
pub use run::Options;
