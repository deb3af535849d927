//! Finds and reads the objects and libraries that a command line names.

use std::ffi::OsStr;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use super::archive::{is_archive, members};
use super::container::{Container, Unit, is_machine_code};
use super::invocation::LinkMode;
use super::read;
use crate::Error;

/// The parts of a system's C library, all of which weir's own stands for.
const BUILT_IN: &[&str] = &["c", "m", "pthread", "rt", "dl", "util", "atomic", "gcc", "gcc_s"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Object,
    Archive,
    Shared,
}

pub(super) struct Contents {
    pub kind: Kind,
    pub units: Vec<Unit>,
}

impl Contents {
    const NONE: Self = Self { kind: Kind::Object, units: Vec::new() };
}

/// Reads a file. Build systems may name the system's `libm.so` by its path, which adds nothing.
pub(super) fn open(path: &Path) -> Result<Contents, Error> {
    let bytes = read(path)?;
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let name = name.strip_prefix("lib").and_then(|it| it.split('.').next()).unwrap_or_default();
    match decode(path, &bytes) {
        Err(_) if BUILT_IN.contains(&name) && !Container::is_one(&bytes) => Ok(Contents::NONE),
        decoded => decoded,
    }
}

/// Reads the library of `-lNAME` or `-l:FILE`. Only the folders of `-L` are searched.
pub(super) fn find(name: &OsStr, folders: &[PathBuf], mode: LinkMode) -> Result<Contents, Error> {
    let name = name.to_string_lossy();
    let mut files = match name.strip_prefix(':') {
        Some(file) => vec![file.into()],
        None => vec![format!("lib{name}.so"), format!("lib{name}.a")],
    };
    if mode.prefers_archives {
        files.reverse();
    }
    let mut paths = folders.iter().flat_map(|folder| files.iter().map(|file| folder.join(file)));
    match paths.find(|path| path.is_file()) {
        Some(path) => open(&path),
        None if BUILT_IN.contains(&&*name) => Ok(Contents::NONE),
        None => Err(Error::Inputs(format!(
            "cannot find `-l{name}` in the folders of `-L`; weir links no library of the system"
        ))),
    }
}

fn decode(path: &Path, bytes: &[u8]) -> Result<Contents, Error> {
    if is_archive(bytes) {
        return Ok(Contents { kind: Kind::Archive, units: archived_units(path, bytes)? });
    }
    let container = Container::from_bytes(bytes).map_err(|it| refuse(path.display(), &it))?;
    let kind = if container.is_shared { Kind::Shared } else { Kind::Object };
    Ok(Contents { kind, units: container.units })
}

fn archived_units(path: &Path, bytes: &[u8]) -> Result<Vec<Unit>, Error> {
    let damaged = || refuse(path.display(), "the archive is truncated or damaged");
    let mut units = Vec::new();
    for member in members(bytes).ok_or_else(damaged)? {
        let bytes = match member.contents {
            Some(contents) => contents,
            None => &read(&path.parent().unwrap_or(path).join(&member.name))?,
        };
        // An archive may also hold what is no code at all, such as an index or a licence.
        if Container::is_one(bytes) || is_machine_code(bytes) || member.name.ends_with(".o") {
            let place = format!("{}({})", path.display(), member.name);
            units.extend(Container::from_bytes(bytes).map_err(|it| refuse(place, &it))?.units);
        }
    }
    Ok(units)
}

fn refuse(file: impl Display, reason: &str) -> Error {
    Error::Inputs(format!("cannot link `{file}`: {reason}"))
}
