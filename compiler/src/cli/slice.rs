//! `weir slice`

use clap::Args;

use super::failure::Status;

/// Not built yet
#[derive(Args)]
#[command(after_help = "Example:\n  weir slice")]
pub(super) struct Slice {}

impl Slice {
    pub(super) fn execute(self) -> Status {
        unimplemented!()
    }
}
