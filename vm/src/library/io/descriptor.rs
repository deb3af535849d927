//! File descriptors, and the unbuffered input and output beneath the streams.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};

use super::Flags;
use super::quota::Quota;
use super::temporary::Temporary;
use crate::library::errno::{Errno, Fallible};
use crate::library::tab::Tab;
use crate::trap::Stop;

/// How many descriptors, and how many streams, a program may have open.
pub(super) const OPEN_LIMIT: usize = 256;

/// What a descriptor leads to.
pub(in crate::library) enum Channel {
    Input(Box<dyn Read + Send>),
    Output(Box<dyn Write + Send>),
    File(File),
    /// The file that standard input comes from. It can be read and searched, but not changed.
    Redirected(File),
    Temporary(Temporary),
    Null,
}

/// An open file, which several descriptors may share.
pub(in crate::library) struct Opened {
    pub channel: Channel,
    pub flags: Flags,
    pub is_terminal: bool,
}

pub(in crate::library) struct Descriptors {
    /// For each descriptor, its place in `opened`.
    places: Vec<Option<usize>>,
    opened: Vec<Option<Opened>>,
    /// Bytes count as the program hands them over, and holes in files as they are made.
    pub(super) quota: Quota,
}

/// The index of the first empty entry of a table, which grows as far as the limit.
pub(super) fn vacancy<T>(table: &mut Vec<Option<T>>) -> Result<usize, Errno> {
    if table.len() < OPEN_LIMIT && table.iter().all(Option::is_some) {
        table.push(None);
    }
    table.iter().position(Option::is_none).ok_or(Errno::EMFILE)
}

impl Descriptors {
    pub(super) fn new(standard: [Opened; 3], quota: Quota) -> Self {
        Self { places: (0..3).map(Some).collect(), opened: standard.map(Some).into(), quota }
    }

    pub(in crate::library) fn output_size(&self) -> u64 {
        self.quota.used()
    }

    fn place(&self, descriptor: i32) -> Result<usize, Errno> {
        self.places.get(descriptor as usize).copied().flatten().ok_or(Errno::EBADF)
    }

    pub(in crate::library) fn get(&mut self, descriptor: i32) -> Result<&mut Opened, Errno> {
        Ok(self.with_quota(descriptor)?.0)
    }

    fn with_quota(&mut self, descriptor: i32) -> Result<(&mut Opened, &mut Quota), Errno> {
        let place = self.place(descriptor)?;
        Ok((self.opened[place].as_mut().ok_or(Errno::EBADF)?, &mut self.quota))
    }

    /// Gives the lowest free descriptor to the channel that `open` makes, if one is free.
    pub(super) fn add(
        &mut self,
        flags: Flags,
        open: impl FnOnce() -> Fallible<Channel>,
    ) -> Fallible<i32> {
        let (descriptor, place) = (vacancy(&mut self.places)?, vacancy(&mut self.opened)?);
        self.opened[place] =
            Some(Opened { channel: open()?, flags: flags.lasting(), is_terminal: false });
        self.places[descriptor] = Some(place);
        Ok(descriptor as i32)
    }

    pub(in crate::library) fn duplicate(&mut self, descriptor: i32) -> Fallible<i32> {
        let copy = vacancy(&mut self.places)?;
        self.duplicate_onto(descriptor, copy as i32)
    }

    pub(in crate::library) fn duplicate_onto(
        &mut self,
        descriptor: i32,
        copy: i32,
    ) -> Fallible<i32> {
        let place = self.place(descriptor)?;
        let index = usize::try_from(copy).ok().filter(|&it| it < OPEN_LIMIT).ok_or(Errno::EBADF)?;
        self.places.resize(self.places.len().max(index + 1), None);
        if let Some(replaced) = self.places[index].replace(place) {
            self.release(replaced);
        }
        Ok(copy)
    }

    pub(in crate::library) fn close(&mut self, descriptor: i32) -> Fallible<()> {
        let place = self.place(descriptor)?;
        self.places[descriptor as usize] = None;
        self.release(place);
        Ok(())
    }

    /// Closes a file, unless a descriptor still leads to it.
    fn release(&mut self, place: usize) {
        if !self.places.contains(&Some(place)) {
            self.opened[place] = None;
        }
    }

    pub(super) fn read(
        &mut self,
        descriptor: i32,
        buffer: &mut [u8],
        tab: &Tab,
    ) -> Fallible<usize> {
        let opened = self.get(descriptor)?;
        let count = match &mut opened.channel {
            _ if !opened.flags.reads() => return Err(Errno::EBADF.into()),
            Channel::Input(reader) => read_patiently(reader, buffer),
            Channel::File(file) | Channel::Redirected(file) => read_patiently(file, buffer),
            Channel::Temporary(file) => Ok(file.read(buffer)),
            Channel::Output(_) | Channel::Null => Ok(0),
        };
        // Input gives up at the deadline, which the program must not take for an error.
        tab.check_deadline()?;
        Ok(count?)
    }

    /// Writes all of `bytes`.
    pub(super) fn write(&mut self, descriptor: i32, bytes: &[u8]) -> Fallible<()> {
        let (opened, quota) = self.with_quota(descriptor)?;
        match &mut opened.channel {
            _ if !opened.flags.writes() => Err(Errno::EBADF.into()),
            Channel::Output(writer) => {
                match writer.write_all(bytes).and_then(|()| writer.flush()) {
                    Err(error) if error.kind() == ErrorKind::BrokenPipe => {
                        Err(Stop::output_closed().into())
                    }
                    written => Ok(written?),
                }
            }
            Channel::File(file) => {
                if quota.is_limited() && !opened.flags.has(Flags::APPEND) && !bytes.is_empty() {
                    quota.take(file.stream_position()?.saturating_sub(file.metadata()?.len()))?;
                }
                Ok(file.write_all(bytes)?)
            }
            Channel::Temporary(file) => Ok(file.write(bytes)?),
            Channel::Input(_) | Channel::Redirected(_) | Channel::Null => Ok(()),
        }
    }

    pub(in crate::library) fn seek(
        &mut self,
        descriptor: i32,
        position: SeekFrom,
    ) -> Fallible<u64> {
        match &mut self.get(descriptor)?.channel {
            Channel::File(file) | Channel::Redirected(file) => Ok(file.seek(position)?),
            Channel::Temporary(file) => Ok(file.seek(position)?),
            Channel::Null => Ok(0),
            Channel::Input(_) | Channel::Output(_) => Err(Errno::ESPIPE.into()),
        }
    }

    pub(in crate::library) fn truncate(&mut self, descriptor: i32, size: u64) -> Fallible<()> {
        let (opened, quota) = self.with_quota(descriptor)?;
        match &mut opened.channel {
            Channel::File(file) if opened.flags.writes() => {
                if quota.is_limited() {
                    quota.take(size.saturating_sub(file.metadata()?.len()))?;
                }
                Ok(file.set_len(size)?)
            }
            Channel::Temporary(file) => Ok(file.resize(size)?),
            _ => Err(Errno::EINVAL.into()),
        }
    }
}

fn read_patiently(reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match reader.read(buffer) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}
