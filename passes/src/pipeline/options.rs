//! What a caller can ask of a run.

use std::time::Instant;

/// How a pipeline is run.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Verifies the IR before the first pass and after every one, and names a pass that panics.
    pub verify_each: bool,
    /// Collects [`Report::remarks`](super::Report::remarks).
    pub remarks: bool,
    /// Stops after this many applications. Their numbers are those of a serial run.
    pub bisect_limit: Option<usize>,
    /// Gives an observer [`Application::diff`](super::Application::diff).
    pub print_changed: bool,
    /// Gives an observer [`Application::listing`](super::Application::listing) for the passes of
    /// these names.
    pub print_after: Vec<String>,
    /// Gives an observer [`Application::snapshot`](super::Application::snapshot).
    pub snapshots: bool,
    /// Starts no pass after this time, and fails instead.
    pub deadline: Option<Instant>,
}
