//! `weir completions`

use std::process::ExitCode;

use clap::{Args, Command};
use clap_complete::Shell;

use super::failure::Status;
use super::output::print;

/// Print a script that completes weir's commands and flags in a shell
#[derive(Args)]
#[command(after_help = "Example:\n  source <(weir completions bash)")]
pub(super) struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub(super) fn execute(self, mut weir: Command) -> Status {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut weir, "weir", &mut script);
        print(String::from_utf8_lossy(&script))?;
        Ok(ExitCode::SUCCESS)
    }
}
