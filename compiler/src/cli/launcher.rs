//! How an executable that `weir cc` linked starts: its script, and the command that this gives.

use std::env::{self, VarError};
use std::ffi::OsString;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use clap::error::ErrorKind;
use weir_vm::bytecode::Module;

use super::output::{quoted, tell};
use super::{Command, parse_flags};

/// Followed by an executable and its arguments. Stored executables use it, so it cannot change.
pub(super) const FLAG: &str = "--run-executable";
/// Holds the flags of `weir run` for executables.
const VARIABLE: &str = "WEIR_RUN_FLAGS";

/// Whether this process was started by an executable.
static IS_LAUNCHED: AtomicBool = AtomicBool::new(false);

/// An executable that starts this binary, or if that has gone, the `weir` on the path.
pub(super) fn executable(module: &Module) -> Vec<u8> {
    let binary = env::current_exe().unwrap_or_default();
    let script = format!(
        "set -- {} {FLAG} \"$0\" \"$@\"\n[ -x \"$1\" ] && exec \"$@\"\nshift\nexec weir \"$@\"\n",
        quoted(&binary.to_string_lossy())
    );
    crate::driver::executable(&script, &module.to_bytes())
}

/// The `weir run` of an executable.
pub(super) fn parse(file: &OsString, arguments: &[OsString]) -> Result<Command, clap::Error> {
    let flags = match env::var(VARIABLE) {
        Ok(text) => shlex::split(&text).ok_or("has a quote that is not closed"),
        Err(VarError::NotPresent) => Ok(Vec::new()),
        Err(VarError::NotUnicode(_)) => Err("is not UTF-8"),
    };
    let mut words: Vec<OsString> = vec!["weir".into(), "run".into(), file.clone()];
    words.extend(flags.map_err(refuse)?.into_iter().map(Into::into));
    words.push("--".into());
    words.extend_from_slice(arguments);
    match parse_flags(words).inspect_err(|_| tell(format_args!("In the flags of {VARIABLE}:\n")))? {
        Command::Run(run) if run.is_just(arguments) => {
            IS_LAUNCHED.store(true, Relaxed);
            Ok(Command::Run(run))
        }
        _ => Err(refuse("may hold only flags of `weir run`")),
    }
}

/// Says where a flag of `weir run` goes, if that is not on the command line.
pub(super) fn place_of_flags() -> String {
    if IS_LAUNCHED.load(Relaxed) { format!(" in {VARIABLE}") } else { String::new() }
}

fn refuse(problem: &str) -> clap::Error {
    clap::Error::raw(ErrorKind::InvalidValue, format!("{VARIABLE} {problem}\n"))
}
