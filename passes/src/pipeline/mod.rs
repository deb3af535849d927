//! Pipelines of passes, and the loop that runs them.

mod driver;
mod levels;
mod options;
mod plan;
mod report;
mod run;
mod subject;
#[cfg(test)]
mod tests;

pub use crate::transform::builtin_passes;
pub use levels::Level;
pub use options::Options;
pub use plan::{Pipeline, UnknownPass, find_pass};
pub use report::{Application, PassStats, PipelineError, Remark, Report, Snapshot};
