//! Where commands write: data to standard output or a file, messages to standard error.

use std::borrow::Cow;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use indicatif::{ProgressBar, ProgressStyle};

use super::failure::Failure;

/// Writes data to standard output.
pub(super) fn print(data: impl Display) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    let written = write!(out, "{data}").and_then(|()| out.flush());
    written.map_err(|error| Failure::writing("standard output", &error))
}

/// Writes a message to standard error. If that fails, there is nobody left to tell.
pub(super) fn tell(message: impl Display) {
    let _ = io::stderr().write_all(message.to_string().as_bytes());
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
    let written = if path == "-" {
        io::stdout().write_all(data).and_then(|()| io::stdout().flush())
    } else if fs::metadata(path).is_ok_and(|it| !it.is_file()) {
        // Renaming over a device or a pipe would destroy it.
        fs::write(path, data)
    } else {
        replace(&fs::canonicalize(path).unwrap_or_else(|_| path.into()), data)
    };
    written.map_err(|error| Failure::writing(format_args!("`{}`", path.display()), &error))
}

fn replace(path: &Path, data: &[u8]) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    // Created by hand to get the permissions of an ordinary file.
    let mut file = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    file.write_all(data)?;
    file.persist(path)?;
    Ok(())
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
