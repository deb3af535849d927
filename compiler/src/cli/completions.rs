//! `weir completions`

use std::process::ExitCode;
use std::sync::LazyLock;

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, Args, Command};
use clap_complete::Shell;
use weir_passes::pass::Pass;
use weir_passes::pipeline::builtin_passes;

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
    pub(super) fn execute(self, weir: Command) -> Status {
        let mut weir = weir.mut_subcommands(|command| command.mut_args(as_typed));
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut weir, "weir", &mut script);
        print(String::from_utf8_lossy(&script))?;
        Ok(ExitCode::SUCCESS)
    }
}

/// Describes a flag as people type it, where that is not how it is parsed.
fn as_typed(flag: Arg) -> Arg {
    match flag.get_id().as_str() {
        // A level is attached, so the word after `-O` is a file.
        _ if flag.get_short() == Some('O') => {
            let help = flag.get_help().cloned().unwrap_or_default();
            Arg::new(flag.get_id()).short('O').action(ArgAction::SetTrue).help(help)
        }
        // The parser takes any name, since rule files bring passes of their own.
        "passes" | "skip_pass" | "print_after" => {
            static PASSES: LazyLock<Vec<Pass>> = LazyLock::new(builtin_passes);
            flag.value_parser(PossibleValuesParser::new(PASSES.iter().map(Pass::name)))
        }
        _ => flag,
    }
}
