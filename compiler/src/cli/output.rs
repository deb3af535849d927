//! Where commands write: data to standard output or a file, messages to standard error.

use std::borrow::Cow;
use std::fmt::Display;
use std::fs::{self, File, OpenOptions, Permissions};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use super::failure::Failure;
use crate::driver::within;

/// Writes data to standard output.
pub(super) fn print(data: impl Display) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    let written = write!(out, "{data}").and_then(|()| out.flush());
    written.map_err(|error| Failure::writing("standard output", &error))
}

/// Writes data to standard output as indented JSON.
pub(super) fn print_json(data: &impl Serialize) -> Result<(), Failure> {
    print(serde_json::to_string_pretty(data).map_err(Failure::other)? + "\n")
}

/// How long a message may wait for room, once that is limited.
const PATIENCE: Duration = Duration::from_secs(1);
static IS_WAITING_LIMITED: AtomicBool = AtomicBool::new(false);
/// Whether a message has waited in vain.
static IS_STUCK: AtomicBool = AtomicBool::new(false);

/// Writes a message to standard error. If that fails, there is nobody left to tell.
pub(super) fn tell(message: impl Display) {
    let _ = try_tell(message);
}

/// Like [`tell`], for a command that should stop when nobody listens.
pub(super) fn try_tell(message: impl Display) -> io::Result<()> {
    let message = message.to_string();
    let write = move || io::stderr().write_all(message.as_bytes());
    if !IS_WAITING_LIMITED.load(Relaxed) {
        return write();
    }
    if !IS_STUCK.load(Relaxed) {
        match within(PATIENCE, thread::Builder::new(), write) {
            Some(written) => return written,
            None => IS_STUCK.store(true, Relaxed),
        }
    }
    Ok(())
}

pub(super) fn print_warnings(warnings: &[crate::Report]) {
    warnings.iter().for_each(|warning| tell(warning.render(messages_have_colour())));
}

/// Keeps messages from defeating a time limit, as they would if a program had filled their pipe.
pub(super) fn limit_waiting() {
    IS_WAITING_LIMITED.store(true, Relaxed);
}

/// Whether messages should be coloured.
pub(super) fn messages_have_colour() -> bool {
    has_colour(&io::stderr())
}

/// Whether what goes to a stream should be coloured.
pub(super) fn has_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|it| it.is_empty())
}

/// Writes a whole file or leaves the old one. `-` is standard output.
pub(super) fn write_file(path: &Path, data: &[u8]) -> Result<(), Failure> {
    write(path, data, false)
}

/// Like [`write_file`], but whoever the user's umask allows may run the file.
pub(super) fn write_executable(path: &Path, data: &[u8]) -> Result<(), Failure> {
    write(path, data, true)
}

fn write(path: &Path, data: &[u8], is_executable: bool) -> Result<(), Failure> {
    let mut options = File::options();
    options.write(true);
    #[cfg(unix)]
    if is_executable {
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o777);
    }
    let written = match fs::metadata(path) {
        _ if path == "-" => io::stdout().write_all(data).and_then(|()| io::stdout().flush()),
        Ok(old) if old.is_file() && !is_descriptor(path) => {
            let permissions = (!is_executable).then(|| old.permissions());
            fs::canonicalize(path).and_then(|path| replace(&path, data, options, permissions))
        }
        Err(_) if !path.is_symlink() => replace(path, data, options, None),
        // Renaming over a device, a pipe or a dangling link would destroy it.
        _ => options.create(true).truncate(true).open(path).and_then(|mut it| it.write_all(data)),
    };
    written.map_err(|error| Failure::writing(format_args!("`{}`", path.display()), &error))
}

/// Whether a path names an open stream. That may be a file which the shell goes on writing to.
fn is_descriptor(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|name| path.starts_with(name))
}

fn replace(
    path: &Path,
    data: &[u8],
    mut options: OpenOptions,
    permissions: Option<Permissions>,
) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    // Created by hand, since a temporary file would be for its owner alone.
    let mut file =
        tempfile::Builder::new().make_in(folder, |path| options.create_new(true).open(path))?;
    if let Some(permissions) = permissions {
        // Some file systems have none to set.
        let _ = file.as_file().set_permissions(permissions);
    }
    file.write_all(data)?;
    file.persist(path)?;
    Ok(())
}

/// Makes a folder, with those above it, unless it exists.
pub(super) fn create_folder(path: &Path) -> Result<(), Failure> {
    fs::create_dir_all(path)
        .map_err(|error| Failure::writing(format_args!("`{}`", path.display()), &error))
}

/// Refuses an output that would overwrite an input.
pub(super) fn protect_inputs(output: &Path, inputs: &[impl AsRef<Path>]) -> Result<(), Failure> {
    let Ok(target) = fs::canonicalize(output) else { return Ok(()) };
    if inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == target)) {
        return Err(Failure::usage(format_args!(
            "the output `{}` is also an input",
            output.display()
        )));
    }
    Ok(())
}

/// A bar on standard error, hidden unless that is a terminal.
pub(super) fn progress_bar(steps: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}");
    ProgressBar::new(steps as u64).with_style(style.expect("the template is valid"))
}

/// One word of a command that is shown for pasting into a shell.
pub(super) fn quoted(word: &str) -> Cow<'_, str> {
    let is_plain = |c: char| c.is_alphanumeric() || "-_./=,+:".contains(c);
    match !word.is_empty() && word.chars().all(is_plain) {
        true => word.into(),
        false => format!("'{}'", word.replace('\'', r"'\''")).into(),
    }
}
