//! `weir analyze`

use clap::Args;

use super::failure::Status;

/// Not built yet
#[derive(Args)]
#[command(after_help = "Example:\n  weir analyze")]
pub(super) struct Analyze {}

impl Analyze {
    pub(super) fn execute(self) -> Status {
        unimplemented!()
    }
}
