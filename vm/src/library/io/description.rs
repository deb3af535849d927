//! What a program may learn about a file.

use std::io;
use std::time::{SystemTime, UNIX_EPOCH};

use cap_std::fs::{FileType, Metadata};

use super::opened::{Channel, Opened};
use super::platform::{self, Identity};

/// The kinds of file, as in `d_type` and in the top bits of `st_mode`.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(unix), expect(dead_code, reason = "only Unix has special files"))]
pub(in crate::library) enum Kind {
    Unknown = 0,
    Pipe = 1,
    Device = 2,
    Directory = 4,
    BlockDevice = 6,
    Regular = 8,
    Link = 10,
    Socket = 12,
}

impl From<FileType> for Kind {
    fn from(file_type: FileType) -> Self {
        match file_type {
            _ if file_type.is_file() => Self::Regular,
            _ if file_type.is_dir() => Self::Directory,
            _ if file_type.is_symlink() => Self::Link,
            _ => platform::special_kind(file_type),
        }
    }
}

/// The contents of a `struct stat`.
pub(in crate::library) struct Description {
    pub kind: Kind,
    pub identity: Identity,
    pub size: u64,
    pub accessed: SystemTime,
    pub modified: SystemTime,
}

impl From<Metadata> for Description {
    fn from(metadata: Metadata) -> Self {
        Self {
            kind: metadata.file_type().into(),
            identity: platform::identity(&metadata),
            size: metadata.len(),
            accessed: metadata.accessed().map_or(UNIX_EPOCH, |time| time.into_std()),
            modified: metadata.modified().map_or(UNIX_EPOCH, |time| time.into_std()),
        }
    }
}

impl Description {
    /// Describes a directory on the way to a granted one: it can be passed through, and no more.
    pub(super) fn passage() -> Self {
        Self::bare(Kind::Directory, 0, 0o111)
    }

    /// Describes an open file. Of one outside the granted directories, it tells only kind and size.
    pub(in crate::library) fn of(opened: &Opened) -> io::Result<Self> {
        let (kind, size) = match &opened.channel {
            Channel::File(file) => return Ok(Metadata::from_file(file)?.into()),
            Channel::Redirected(file) => (Kind::Regular, file.metadata()?.len()),
            Channel::Temporary(file) => (Kind::Regular, file.size()),
            Channel::Output(output) if let Some(file) = output.file() => {
                (Kind::Regular, file.metadata()?.len())
            }
            Channel::Null => (Kind::Device, 0),
            _ if opened.terminal.is_some() => (Kind::Device, 0),
            Channel::Input(_) | Channel::Output(_) | Channel::Pipe(_) => (Kind::Pipe, 0),
        };
        Ok(Self::bare(kind, size, 0o600))
    }

    fn bare(kind: Kind, size: u64, permissions: u32) -> Self {
        let identity = Identity { device: 0, number: 0, links: 1, permissions };
        Self { kind, identity, size, accessed: UNIX_EPOCH, modified: UNIX_EPOCH }
    }
}
