//! `weir report`

use clap::Args;

use super::failure::Status;

/// Not built yet
#[derive(Args)]
#[command(after_help = "Example:\n  weir report")]
pub(super) struct Report {}

impl Report {
    pub(super) fn execute(self) -> Status {
        unimplemented!()
    }
}
