//! The flags that say what a running program may reach and use up.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Once;
use std::time::Duration;

use clap::Args;
use weir_vm::{Builder, Lack};

use super::failure::Failure;
use super::launcher::place_of_flags;
use super::output::{limit_waiting, tell};
use super::units;

#[derive(Args)]
#[command(next_help_heading = "Sandbox")]
pub(super) struct SandboxFlags {
    /// Let the program use the files in this folder
    #[arg(long, value_name = "PATH")]
    dir: Vec<PathBuf>,
    /// Pass on an environment variable, or set one
    #[arg(long, value_name = "NAME[=VALUE]")]
    env: Vec<OsString>,
    /// Let the program set the terminal's modes and ask its size, as an editor does
    #[arg(long)]
    terminal: bool,
    /// Limit the program's memory, as in 64M or 2G
    #[arg(long, value_name = "SIZE", value_parser = units::size)]
    max_memory: Option<u64>,
    /// Trap when the program writes more than this to streams and files, as in 1M
    #[arg(long, value_name = "SIZE", value_parser = units::size)]
    max_output: Option<u64>,
    /// Trap after this many instructions, as in 5000 or 1e9
    #[arg(long, value_name = "N", value_parser = units::count)]
    fuel: Option<u64>,
    /// Trap after this long, as in 2 (seconds) or 200ms
    #[arg(long, value_name = "TIME", value_parser = units::duration)]
    timeout: Option<Duration>,
}

impl SandboxFlags {
    /// A builder with these grants and limits, in place of any limits that it had.
    pub(super) fn apply(&self, mut builder: Builder) -> Builder {
        builder = self.dir.iter().fold(builder, Builder::dir).on_refused_path(hint_at_grant);
        builder = builder.terminal(self.terminal).on_refused_call(explain_refusal);
        for variable in &self.env {
            let bytes = variable.as_encoded_bytes();
            if let Some(equals) = bytes.iter().position(|&byte| byte == b'=') {
                builder = builder.env(&bytes[..equals], &bytes[equals + 1..]);
            } else if let Some(value) = std::env::var_os(variable) {
                builder = builder.env(bytes, value.as_encoded_bytes());
            }
        }
        builder = self.max_memory.into_iter().fold(builder, Builder::max_memory);
        builder = self.max_output.into_iter().fold(builder, Builder::max_output);
        builder = self.fuel.into_iter().fold(builder, Builder::fuel);
        if self.timeout.is_some() {
            limit_waiting();
        }
        self.timeout.into_iter().fold(builder, Builder::timeout)
    }
}

/// Tells how to grant a path, the first time that any run is refused one.
fn hint_at_grant(path: &Path) {
    static HINT: Once = Once::new();
    let advice = format_args!("grant its directory with `--dir PATH`{}", place_of_flags());
    HINT.call_once(|| tell(format_args!("note: the program may not use {path:?}; {advice}\n")));
}

/// Tells why a function fails, the first time that any run lacks the terminal or anything else.
fn explain_refusal(function: &str, lack: Lack) {
    static NOTES: [Once; 2] = [const { Once::new() }; 2];
    let (note, advice) = match lack {
        Lack::Terminal => (&NOTES[0], "; grant it with `--terminal`"),
        _ => (&NOTES[1], ""),
    };
    note.call_once(|| tell(format_args!("note: `{function}` fails because {lack}{advice}\n")));
}

/// The arguments of a run. A textbook program takes its `--set` flags as the first of them.
pub(super) fn argv(file: &Path, settings: &[OsString], arguments: &[OsString]) -> Vec<Vec<u8>> {
    let rest = settings.iter().chain(arguments).map(OsString::as_os_str);
    [file.as_os_str()].into_iter().chain(rest).map(|word| word.as_encoded_bytes().into()).collect()
}

/// Refuses `--set` flags for a program that would take them for ordinary arguments.
pub(super) fn check_settings(settings: &[OsString], is_textbook: bool) -> Result<(), Failure> {
    if settings.is_empty() || is_textbook {
        return Ok(());
    }
    Err(Failure::usage("--set is for .while and .gcl programs"))
}
