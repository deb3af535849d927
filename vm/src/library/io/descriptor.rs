//! File descriptors, and the unbuffered input and output beneath the streams.

use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::time::{Duration, Instant};

use super::opened::{Channel, Opened};
use super::quota::Quota;
use super::{Flags, READABLE, WRITABLE};
use crate::library::errno::{Errno, Fallible};
use crate::library::tab::Tab;

/// How many descriptors, and how many streams, a program may have open.
pub(in crate::library) const OPEN_LIMIT: usize = 256;

/// One descriptor.
#[derive(Clone, Copy)]
struct Entry {
    /// Its place among the open files.
    place: usize,
    /// Nothing is ever executed, so this is only kept to be read back.
    closes_on_exec: bool,
}

pub(in crate::library) struct Descriptors {
    entries: Vec<Option<Entry>>,
    opened: Vec<Option<Opened>>,
    /// Bytes count as the program hands them over, and holes in files as they are made.
    pub(super) quota: Quota,
    /// The time spent in sleep and in waiting for the standard streams.
    pub waited: Duration,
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
        let entries = (0..3).map(|place| Some(Entry { place, closes_on_exec: false })).collect();
        Self { entries, opened: standard.map(Some).into(), quota, waited: Duration::ZERO }
    }

    pub(in crate::library) fn output_size(&self) -> u64 {
        self.quota.used()
    }

    fn entry(&mut self, descriptor: i32) -> Result<&mut Entry, Errno> {
        self.entries.get_mut(descriptor as usize).and_then(Option::as_mut).ok_or(Errno::EBADF)
    }

    pub(in crate::library) fn closes_on_exec(
        &mut self,
        descriptor: i32,
    ) -> Result<&mut bool, Errno> {
        Ok(&mut self.entry(descriptor)?.closes_on_exec)
    }

    pub(in crate::library) fn get(&mut self, descriptor: i32) -> Result<&mut Opened, Errno> {
        Ok(self.with_quota(descriptor)?.0)
    }

    fn with_quota(&mut self, descriptor: i32) -> Result<(&mut Opened, &mut Quota), Errno> {
        let place = self.entry(descriptor)?.place;
        Ok((self.opened[place].as_mut().ok_or(Errno::EBADF)?, &mut self.quota))
    }

    /// Gives the lowest free descriptor to the file that `open` makes, if one is free.
    pub(super) fn add(
        &mut self,
        flags: Flags,
        open: impl FnOnce() -> Fallible<Opened>,
    ) -> Fallible<i32> {
        let (descriptor, place) = (vacancy(&mut self.entries)?, vacancy(&mut self.opened)?);
        self.opened[place] = Some(open()?);
        let closes_on_exec = flags.has(Flags::CLOSE_ON_EXEC);
        self.entries[descriptor] = Some(Entry { place, closes_on_exec });
        Ok(descriptor as i32)
    }

    /// Makes a copy under the lowest free number from `least` on.
    pub(in crate::library) fn duplicate(&mut self, descriptor: i32, least: usize) -> Fallible<i32> {
        let copy = (least..OPEN_LIMIT).find(|&copy| self.entry(copy as i32).is_err());
        let failure = if least < OPEN_LIMIT { Errno::EMFILE } else { Errno::EINVAL };
        self.duplicate_onto(descriptor, copy.ok_or(failure)? as i32)
    }

    pub(in crate::library) fn duplicate_onto(
        &mut self,
        descriptor: i32,
        copy: i32,
    ) -> Fallible<i32> {
        let place = self.entry(descriptor)?.place;
        let index = usize::try_from(copy).ok().filter(|&it| it < OPEN_LIMIT).ok_or(Errno::EBADF)?;
        self.entries.resize(self.entries.len().max(index + 1), None);
        if copy != descriptor
            && let Some(old) = self.entries[index].replace(Entry { place, closes_on_exec: false })
        {
            self.release(old.place);
        }
        Ok(copy)
    }

    pub(in crate::library) fn close(&mut self, descriptor: i32) -> Fallible<()> {
        let place = self.entry(descriptor)?.place;
        self.entries[descriptor as usize] = None;
        self.release(place);
        Ok(())
    }

    /// Closes a file, unless a descriptor still leads to it.
    fn release(&mut self, place: usize) {
        if self.entries.iter().flatten().all(|entry| entry.place != place) {
            self.opened[place] = None;
        }
    }

    pub(super) fn read(
        &mut self,
        descriptor: i32,
        buffer: &mut [u8],
        tab: &Tab,
    ) -> Fallible<usize> {
        let Opened { channel, flags, .. } = self.get(descriptor)?;
        let count = match channel {
            _ if !flags.reads() => return Err(Errno::EBADF.into()),
            Channel::Input(input) => {
                if flags.has(Flags::NON_BLOCKING) && input.events(Some(Duration::ZERO))? == 0 {
                    return Err(Errno::EAGAIN.into());
                }
                let start = Instant::now();
                let count = read_patiently(input, buffer);
                self.waited += start.elapsed();
                count
            }
            Channel::File(file) | Channel::Redirected(file) => read_patiently(file, buffer),
            Channel::Temporary(file) => Ok(file.read(buffer)),
            Channel::Pipe(pipe) => Ok(pipe.read(buffer).map_err(|it| as_blocking(it, *flags))?),
            Channel::Output(_) | Channel::Null => Ok(0),
        };
        // Input gives up at the deadline, which the program must not take for an error.
        tab.check_deadline()?;
        Ok(count?)
    }

    /// Writes all of `bytes`.
    pub(super) fn write(&mut self, descriptor: i32, bytes: &[u8]) -> Fallible<()> {
        let (Opened { channel, flags, .. }, quota) = self.with_quota(descriptor)?;
        match channel {
            _ if !flags.writes() => Err(Errno::EBADF.into()),
            Channel::Output(output) => {
                let start = Instant::now();
                let written = output.write(bytes);
                self.waited += start.elapsed();
                written
            }
            Channel::File(file) => {
                if quota.is_limited() && !flags.has(Flags::APPEND) && !bytes.is_empty() {
                    quota.take(file.stream_position()?.saturating_sub(file.metadata()?.len()))?;
                }
                Ok(file.write_all(bytes)?)
            }
            Channel::Temporary(file) => {
                if flags.has(Flags::APPEND) {
                    file.seek(SeekFrom::End(0))?;
                }
                Ok(file.write(bytes)?)
            }
            Channel::Pipe(pipe) => Ok(pipe.write(bytes).map_err(|it| as_blocking(it, *flags))?),
            Channel::Input(_) | Channel::Redirected(_) | Channel::Null => Ok(()),
        }
    }

    /// The events of `poll`. Only standard input is waited for, and no longer than `patience`.
    pub(in crate::library) fn events(
        &mut self,
        descriptor: i32,
        patience: Option<Duration>,
    ) -> Fallible<u16> {
        let (opened, start) = (self.get(descriptor)?, Instant::now());
        let events = match &opened.channel {
            Channel::Input(input) => input.events(patience)?,
            Channel::Output(_) => WRITABLE,
            Channel::Pipe(pipe) => pipe.events(opened.flags.reads()),
            _ => READABLE | WRITABLE,
        };
        self.waited += start.elapsed();
        Ok(events)
    }

    pub(in crate::library) fn seek(
        &mut self,
        descriptor: i32,
        position: SeekFrom,
    ) -> Fallible<u64> {
        match &mut self.get(descriptor)?.channel {
            Channel::File(file) | Channel::Redirected(file) => Ok(file.seek(position)?),
            Channel::Temporary(file) => Ok(file.seek(position)?),
            Channel::Output(output) => output.seek(position),
            Channel::Null => Ok(0),
            Channel::Input(_) | Channel::Pipe(_) => Err(Errno::ESPIPE.into()),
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

/// A program that would wait for its own pipe would wait for ever.
fn as_blocking(errno: Errno, flags: Flags) -> Errno {
    if errno == Errno::EAGAIN && !flags.has(Flags::NON_BLOCKING) { Errno::EDEADLK } else { errno }
}

fn read_patiently(reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match reader.read(buffer) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}
