//! `weir graph`

use clap::Args;

use super::failure::Status;

/// Not built yet
#[derive(Args)]
#[command(after_help = "Example:\n  weir graph")]
pub(super) struct Graph {}

impl Graph {
    pub(super) fn execute(self) -> Status {
        unimplemented!()
    }
}
