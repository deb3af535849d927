//! What a program can do with a file by its path.

use std::io;
use std::path::Path;

use cap_std::fs::Dir;

use super::opened::Name;
use super::sandbox::ending;
use super::{Channel, Description, Files, Flags, Kind, Opened, platform};
use crate::library::errno::{Errno, Fallible};

/// The paths that name the standard descriptors, which need no grant.
const STANDARD_PATHS: [&str; 3] = ["/dev/stdin", "/dev/stdout", "/dev/stderr"];
/// The path of the empty device, which needs no grant either.
const NULL_PATH: &str = "/dev/null";

/// Whether the path of a symbolic link stands for its target.
#[derive(Clone, Copy)]
pub(in crate::library) enum Links {
    Follow,
    Keep,
}

impl Files {
    pub(in crate::library) fn open_descriptor(
        &mut self,
        path: &Path,
        flags: Flags,
        mode: u32,
    ) -> Fallible<i32> {
        if let Some(standard) = STANDARD_PATHS.iter().position(|&name| path == name) {
            return self.descriptors.duplicate(standard as i32, 0);
        }
        self.descriptors.add(flags, || {
            if path == NULL_PATH {
                return Ok(Opened::new(Channel::Null, flags));
            }
            let name = Name::new(self.sandbox.working_directory().join(path), &self.ledger)?;
            let (mut options, mode) = (flags.options(), mode & !self.umask.unwrap_or(0));
            platform::create_with(&mut options, mode);
            let (file, is_new) = self.sandbox.at(path, |directory, path| {
                let kind = kind_to_open(directory, path, flags);
                if let Some(errno) = kind.and_then(|kind| obstacle(kind, flags)) {
                    return Ok(Err(errno));
                }
                Ok(Ok((directory.open_with(path, &options)?.into_std(), kind.is_none())))
            })??;
            if is_new && self.umask.is_some() {
                // This undoes the mask of this process. Not every file system has permissions.
                _ = platform::set_permissions(&file, mode);
            }
            if flags.writes() && flags.has(Flags::TRUNCATE) {
                file.set_len(0)?;
            }
            Ok(Opened { name: Some(name), ..Opened::new(Channel::File(file), flags) })
        })
    }

    /// Opens a file just for as long as `action` takes.
    pub(in crate::library) fn inspect<T>(
        &mut self,
        path: &Path,
        action: impl FnOnce(&Opened) -> io::Result<T>,
    ) -> Fallible<T> {
        let descriptor = self.open_descriptor(path, Flags(Flags::READ_ONLY), 0)?;
        let outcome = action(self.descriptors.get(descriptor)?);
        self.descriptors.close(descriptor)?;
        Ok(outcome?)
    }

    pub(in crate::library) fn describe(
        &mut self,
        path: &Path,
        links: Links,
    ) -> Fallible<Description> {
        if path == NULL_PATH || STANDARD_PATHS.iter().any(|&name| path == name) {
            return self.inspect(path, Description::of);
        }
        if self.sandbox.is_passage(path) {
            return Ok(Description::passage());
        }
        let metadata = self.sandbox.at(path, |directory, path| match links {
            Links::Follow => directory.metadata(path),
            Links::Keep => directory.symlink_metadata(path),
        });
        Ok(metadata?.into())
    }

    pub(in crate::library) fn create_directory(&mut self, path: &Path, mode: u32) -> Fallible<()> {
        if self.sandbox.is_passage(path) {
            return Err(Errno::EEXIST.into());
        }
        if ending(path) == "." {
            return self.describe(path, Links::Follow).and(Err(Errno::EEXIST.into()));
        }
        let mode = mode & !self.umask.unwrap_or(0);
        self.sandbox.at(path, |directory, path| {
            platform::create_directory(directory, path, mode)?;
            if self.umask.is_some() {
                // As for a new file.
                _ = platform::set_permissions_at(directory, path, mode);
            }
            Ok(())
        })
    }

    pub(in crate::library) fn set_permissions(&mut self, path: &Path, mode: u32) -> Fallible<()> {
        Ok(self.sandbox.at(path, |directory, path| {
            match obstacle(directory.metadata(path)?.file_type().into(), Flags(Flags::READ_ONLY)) {
                Some(errno) => Ok(Err(errno)),
                None => platform::set_permissions_at(directory, path, mode).map(Ok),
            }
        })??)
    }

    /// `cap-std` would drop a final `/.`, and the final `/` of the new path.
    pub(in crate::library) fn rename(&mut self, from: &Path, to: &Path) -> Fallible<()> {
        if let Some(dotted) = [from, to].into_iter().find(|path| ending(path) == ".") {
            return self.describe(dotted, Links::Follow).and(Err(Errno::EBUSY.into()));
        }
        if ending(to) == "/" && self.describe(from, Links::Keep)?.kind != Kind::Directory {
            return Err(Errno::ENOTDIR.into());
        }
        self.sandbox.rename(from, to)
    }

    /// Sets the program's own mask, and gives the earlier one. That of this process never changes.
    pub(in crate::library) fn replace_umask(&mut self, mask: u32) -> u32 {
        self.umask.replace(mask & 0o777).unwrap_or_else(platform::umask)
    }
}

/// The kind of what opening a path would open, if that exists.
fn kind_to_open(directory: &Dir, path: &Path, flags: Flags) -> Option<Kind> {
    let describe = if flags.has(Flags::NO_FOLLOW) { Dir::symlink_metadata } else { Dir::metadata };
    describe(directory, path).ok().map(|found| found.file_type().into())
}

/// Why a file of this kind cannot be opened so.
fn obstacle(kind: Kind, flags: Flags) -> Option<Errno> {
    match kind {
        Kind::Directory => None,
        _ if flags.has(Flags::DIRECTORY) => Some(Errno::ENOTDIR),
        Kind::Regular => None,
        _ if flags.has(Flags::CREATE | Flags::EXCLUSIVE) => Some(Errno::EEXIST),
        Kind::Link => Some(Errno::ELOOP),
        // A pipe or a device could block past the time limit.
        _ => Some(Errno::EACCES),
    }
}
