//! `weir difftest`

use clap::Args;

use super::failure::Status;

/// Not built yet
#[derive(Args)]
#[command(after_help = "Example:\n  weir difftest")]
pub(super) struct Difftest {}

impl Difftest {
    pub(super) fn execute(self) -> Status {
        unimplemented!()
    }
}
