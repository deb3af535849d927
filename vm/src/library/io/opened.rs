//! An open file, which several descriptors may share.

use std::fs::File;
use std::io;
use std::path::PathBuf;

use super::pipe::Pipe;
use super::standard::{Input, Output};
use super::temporary::Temporary;
use super::{Flags, platform};
use crate::ledger::{Ledger, Share};
use crate::library::errno::{Errno, Fallible};

/// What a descriptor leads to.
pub(in crate::library) enum Channel {
    Input(Input),
    Output(Output),
    File(File),
    /// The file that standard input comes from. It can be read and searched, but not changed.
    Redirected(File),
    Temporary(Temporary),
    Pipe(Pipe),
    Null,
}

pub(in crate::library) struct Opened {
    pub channel: Channel,
    pub flags: Flags,
    /// If it is a terminal, the number of the standard stream that it was at first.
    pub terminal: Option<usize>,
    /// If it is on the disk, the absolute path by which it was opened.
    pub name: Option<Name>,
    /// The lock that was taken through it on the file's records.
    pub(super) lock: Lock,
}

/// A path that is paid for while it is kept.
pub(in crate::library) struct Name {
    pub path: PathBuf,
    _share: Share,
}

impl Name {
    pub(super) fn new(path: PathBuf, ledger: &Ledger) -> Result<Self, Errno> {
        let mut share = ledger.lasting_share();
        share.grow(path.capacity() as u64).map_err(|_| Errno::ENOMEM)?;
        Ok(Self { path, _share: share })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::library) enum Lock {
    None,
    Shared,
    Exclusive,
}

impl Lock {
    /// From `F_RDLCK`, `F_WRLCK` or `F_UNLCK`.
    pub(in crate::library) fn numbered(number: u32) -> Result<Self, Errno> {
        [Self::Shared, Self::Exclusive, Self::None]
            .get(number as usize)
            .copied()
            .ok_or(Errno::EINVAL)
    }

    /// Sets the lock of `flock`, without waiting.
    pub(in crate::library) fn on_open_file(self, file: &File) -> io::Result<()> {
        match self {
            Self::None => file.unlock(),
            Self::Shared => Ok(file.try_lock_shared()?),
            Self::Exclusive => Ok(file.try_lock()?),
        }
    }
}

impl Opened {
    pub(super) fn new(channel: Channel, flags: Flags) -> Self {
        Self { channel, flags: flags.lasting(), terminal: None, name: None, lock: Lock::None }
    }

    /// Takes from `wanted` whether to append and whether to block. The system never hears of it
    /// for a standard stream, which other processes share.
    pub(in crate::library) fn set_status(&mut self, wanted: Flags) -> Fallible<()> {
        let appends = wanted.has(Flags::APPEND);
        if let Channel::File(file) = &self.channel
            && appends != self.flags.has(Flags::APPEND)
        {
            platform::set_appending(file, appends)?;
        }
        self.flags = self.flags.with_status_of(wanted);
        Ok(())
    }

    /// How much of a `write` of this size to attempt.
    pub(in crate::library) fn portion(&self, size: u64) -> u64 {
        match &self.channel {
            Channel::Pipe(pipe) if self.flags.has(Flags::NON_BLOCKING) => pipe.portion(size),
            _ => size,
        }
    }

    /// A lock covers the whole file, whatever part was asked for. So it is never weakened, but only
    /// given up: another part may still need it.
    pub(in crate::library) fn lock_records(&mut self, wanted: Lock) -> Fallible<()> {
        let lock = if wanted == Lock::None { wanted } else { wanted.max(self.lock) };
        match &self.channel {
            Channel::File(file) => platform::lock_records(file, lock)?,
            Channel::Temporary(_) => {}
            _ => return Err(Errno::EINVAL.into()),
        }
        self.lock = lock;
        Ok(())
    }
}
