//! A program's open files: streams, over descriptors, over the sandbox.
//!
//! A `FILE *` is a stream's place in a table, counted from 1. It points to nothing, so a program
//! can neither forge nor corrupt a stream.

mod description;
mod descriptor;
mod flags;
mod opened;
mod paths;
mod pipe;
pub(super) mod platform;
mod quota;
mod sandbox;
mod standard;
mod stream;
mod temporary;
mod terminal;

use std::io::{self, SeekFrom};
use std::path::Path;

pub(super) use description::{Description, Kind};
use descriptor::vacancy;
pub(super) use descriptor::{Descriptors, OPEN_LIMIT};
pub(super) use flags::Flags;
pub(super) use opened::{Channel, Lock, Opened};
pub(super) use paths::Links;
use pipe::Pipe;
use quota::Quota;
use sandbox::Sandbox;
pub(super) use sandbox::ending;
use standard::{Input, Output};
use stream::STREAM_COST;
pub(super) use stream::{Buffering, Stream};
use temporary::Temporary;
pub(super) use terminal::{CHARACTER_COUNT, Modes, Terminals};

use super::errno::{Errno, Failure, Fallible};
use crate::environment::Environment;
use crate::ledger::{Ledger, Share};
use crate::library::tab::Tab;
use crate::trap::{Stop, TrapKind};

pub(super) const STDIN: u64 = 1;
pub(super) const STDOUT: u64 = 2;
pub(super) const STDERR: u64 = 3;

const INPUT_DESCRIPTOR: i32 = 0;
const ERROR_DESCRIPTOR: i32 = 2;
/// The size of the longest path, with its terminator.
pub(super) const PATH_MAX: u64 = 4096;
/// The permissions of a new file, before the umask.
pub(super) const DEFAULT_MODE: u32 = 0o666;

/// The events of `poll`. The first two each have two names there.
pub(super) const READABLE: u16 = 0x41;
const WRITABLE: u16 = 0x104;
pub(super) const BROKEN: u16 = 0x8;
pub(super) const HUNG_UP: u16 = 0x10;
pub(super) const NOT_OPEN: u16 = 0x20;

pub(super) struct Files {
    pub sandbox: Sandbox,
    pub descriptors: Descriptors,
    streams: Vec<Option<Stream>>,
    /// Pays for the streams other than the standard ones.
    buffers: Share,
    ledger: Ledger,
    /// The permissions that new files lack, if the program has chosen them.
    umask: Option<u32>,
}

impl Files {
    pub(super) fn new(environment: Environment, ledger: &Ledger) -> io::Result<Self> {
        let Environment { stdin, stdout, stderr, terminals, directories, on_refusal, .. } =
            environment;
        let stdin = stdin.unwrap_or_else(|| Box::new(io::empty()));
        let input = match environment.stdin_file {
            Some(file) => Channel::Redirected(file),
            None => Channel::Input(Input::new(stdin, environment.inherits_stdin)),
        };
        let output = |stream: Option<crate::environment::Output>, file| {
            Channel::Output(Output::new(stream.unwrap_or_else(|| Box::new(io::sink())), file))
        };
        let opened = |number: usize, channel, flags| Opened {
            terminal: terminals[number].then_some(number),
            ..Opened::new(channel, flags)
        };
        let (reading, writing) = (Flags(Flags::READ_ONLY), Flags(Flags::WRITE_ONLY));
        let [stdout_file, stderr_file] = environment.output_files;
        let standard = [
            opened(0, input, reading),
            opened(1, output(stdout, stdout_file), writing),
            opened(2, output(stderr, stderr_file), writing),
        ];
        let streams = [
            Stream::new(0, reading, Buffering::Full),
            Stream::new(1, writing, if terminals[1] { Buffering::Line } else { Buffering::Full }),
            Stream::new(2, writing, Buffering::None),
        ];
        Ok(Self {
            sandbox: Sandbox::new(&directories, environment.working_directory, on_refusal)?,
            descriptors: Descriptors::new(standard, Quota::new(environment.max_output)),
            streams: streams.map(Some).into(),
            buffers: ledger.lasting_share(),
            ledger: ledger.clone(),
            umask: None,
        })
    }

    /// Gives the descriptors for reading and for writing.
    pub(super) fn open_pipe(&mut self) -> Fallible<[i32; 2]> {
        let [reader, writer] = Pipe::pair(&self.ledger)?;
        let reader = self.add_descriptor(Channel::Pipe(reader), Flags(Flags::READ_ONLY))?;
        let writer = self.add_descriptor(Channel::Pipe(writer), Flags(Flags::WRITE_ONLY));
        Ok([reader, writer.inspect_err(|_| _ = self.descriptors.close(reader))?])
    }

    fn add_descriptor(&mut self, channel: Channel, flags: Flags) -> Fallible<i32> {
        self.descriptors.add(flags, || Ok(Opened::new(channel, flags)))
    }

    pub(super) fn read_descriptor(
        &mut self,
        descriptor: i32,
        to: &mut [u8],
        tab: &Tab,
    ) -> Fallible<usize> {
        self.show_output_before(descriptor)?;
        self.descriptors.read(descriptor, to, tab)
    }

    pub(super) fn write_descriptor(&mut self, descriptor: i32, bytes: &[u8]) -> Fallible<()> {
        self.show_output_before(descriptor)?;
        self.counting(bytes, |files, bytes| files.descriptors.write(descriptor, bytes))
    }

    /// Has `write` take `bytes`, or if those pass the limit on output, the ones that do not.
    fn counting(
        &mut self,
        bytes: &[u8],
        write: impl Fn(&mut Self, &[u8]) -> Fallible<()>,
    ) -> Fallible<()> {
        let Err(exceeded) = self.descriptors.quota.take(bytes.len() as u64) else {
            return write(self, bytes);
        };
        let fitting = self.descriptors.quota.take_rest();
        _ = write(self, &bytes[..fitting]);
        Err(exceeded.into())
    }

    /// Makes a prompt appear before input is read, and earlier output before an error message.
    fn show_output_before(&mut self, descriptor: i32) -> Result<(), Stop> {
        if let INPUT_DESCRIPTOR | ERROR_DESCRIPTOR = descriptor
            && let Some(stdout) = &mut self.streams[index_of(STDOUT)]
            && let Err(Failure::Stop(stop)) = stdout.flush(&mut self.descriptors)
        {
            return Err(stop);
        }
        Ok(())
    }

    pub(super) fn open(&mut self, path: &Path, flags: Flags) -> Fallible<u64> {
        self.add_stream(flags, |files| files.open_descriptor(path, flags, DEFAULT_MODE))
    }

    pub(super) fn open_temporary(&mut self) -> Fallible<u64> {
        let flags = Flags(Flags::READ_WRITE);
        self.add_stream(flags, |files| {
            files.add_descriptor(Channel::Temporary(Temporary::new(&files.ledger)), flags)
        })
    }

    /// Overwrites a part of a temporary file that copies the program's memory, and so is no output.
    pub(super) fn patch(&mut self, file: u64, bytes: &[u8], offset: u64) -> Fallible<()> {
        let (stream, descriptors) = self.with_descriptors(file)?;
        let Channel::Temporary(copy) = &mut descriptors.get(stream.descriptor)?.channel else {
            return Err(Errno::EINVAL.into());
        };
        let position = copy.seek(SeekFrom::Current(0))?;
        let written = copy.seek(SeekFrom::Start(offset)).and_then(|_| copy.write(bytes));
        copy.seek(SeekFrom::Start(position))?;
        Ok(written?)
    }

    /// Makes a stream for a descriptor that is open already.
    pub(super) fn adopt(&mut self, descriptor: i32, flags: Flags) -> Fallible<u64> {
        let opened = self.descriptors.get(descriptor)?;
        if !opened.flags.allows(flags) {
            return Err(Errno::EINVAL.into());
        }
        if flags.has(Flags::APPEND) {
            opened.set_status(Flags(opened.flags.0 | Flags::APPEND))?;
        }
        self.add_stream(flags, |_| Ok(descriptor))
    }

    fn add_stream(
        &mut self,
        flags: Flags,
        open: impl FnOnce(&mut Self) -> Fallible<i32>,
    ) -> Fallible<u64> {
        let file = vacancy(&mut self.streams)? as u64 + 1;
        self.buffers.grow(STREAM_COST).map_err(|_| Errno::ENOMEM)?;
        let descriptor = open(self).inspect_err(|_| self.buffers.shrink(STREAM_COST))?;
        Ok(self.install(file, descriptor, flags))
    }

    fn install(&mut self, file: u64, descriptor: i32, flags: Flags) -> u64 {
        if flags.has(Flags::APPEND) && !flags.reads() {
            // Only `ftell` can see this, so it is no matter if the file cannot seek.
            _ = self.descriptors.seek(descriptor, SeekFrom::End(0));
        }
        self.streams[index_of(file)] = Some(Stream::new(descriptor, flags, Buffering::Full));
        file
    }

    /// Turns a stream to another file, or with no path, to another mode. It keeps its descriptor if
    /// it has one. If the file cannot be opened, the stream is left without any.
    pub(super) fn reopen(&mut self, file: u64, path: Option<&Path>, flags: Flags) -> Fallible<u64> {
        let (stream, descriptors) = self.with_descriptors(file)?;
        let old = stream.descriptor;
        if let Err(Failure::Stop(stop)) = stream.flush(descriptors) {
            return Err(stop.into());
        }
        let opened = self.descriptors.get(old);
        let own_path =
            opened.ok().filter(|it| !it.flags.allows(flags)).and_then(|it| it.name.as_ref());
        let Some(path) = path.or(own_path.map(|name| &*name.path)).map(Path::to_owned) else {
            self.start_afresh(old, flags)?;
            return Ok(self.install(file, old, flags));
        };
        let new = self.open_descriptor(&path, flags, DEFAULT_MODE).inspect_err(|_| {
            _ = self.descriptors.close(old);
            self.streams[index_of(file)] = Some(Stream::closed());
        })?;
        if new == old || self.descriptors.duplicate_onto(new, old).is_err() {
            return Ok(self.install(file, new, flags));
        }
        self.descriptors.close(new)?;
        Ok(self.install(file, old, flags))
    }

    /// Does to one of the program's own files what opening it again with these flags would.
    fn start_afresh(&mut self, descriptor: i32, flags: Flags) -> Fallible<()> {
        let opened = self.descriptors.get(descriptor)?;
        if let Channel::File(_) | Channel::Temporary(_) = opened.channel {
            opened.set_status(flags)?;
            if flags.has(Flags::TRUNCATE) {
                self.descriptors.truncate(descriptor, 0)?;
            }
            self.descriptors.seek(descriptor, SeekFrom::Start(0))?;
        }
        Ok(())
    }

    pub(super) fn close(&mut self, file: u64) -> Fallible<()> {
        let (stream, descriptors) = self.with_descriptors(file)?;
        let flushed = stream.flush(descriptors);
        let closed = descriptors.close(stream.descriptor);
        // A standard stream keeps its place, lest a later `printf` write to some other file.
        self.streams[index_of(file)] = (file <= STDERR).then(Stream::closed);
        if file > STDERR {
            self.buffers.shrink(STREAM_COST);
        }
        flushed.and(closed)
    }

    #[inline(always)]
    pub(super) fn stream(&mut self, file: u64) -> Result<&mut Stream, Stop> {
        Ok(self.with_descriptors(file)?.0)
    }

    #[inline(always)]
    pub(super) fn with_descriptors(
        &mut self,
        file: u64,
    ) -> Result<(&mut Stream, &mut Descriptors), Stop> {
        match self.streams.get_mut(index_of(file)) {
            Some(Some(stream)) => Ok((stream, &mut self.descriptors)),
            _ => Err(not_a_stream(file)),
        }
    }

    /// The stream, with some unread input unless it is at the end of its file.
    #[inline(always)]
    pub(super) fn filled(&mut self, file: u64, tab: &Tab) -> Fallible<&mut Stream> {
        if self.stream(file)?.unread().is_empty() {
            self.refill(file, tab)?;
        }
        Ok(self.stream(file)?)
    }

    /// Takes one byte from a stream, unless it is at the end of its file.
    #[inline(always)]
    pub(super) fn next_byte(&mut self, file: u64, tab: &Tab) -> Fallible<Option<u8>> {
        match self.stream(file)?.next_byte(tab)? {
            None => self.refill_and_take(file, tab),
            byte => Ok(byte),
        }
    }

    #[inline(never)]
    fn refill_and_take(&mut self, file: u64, tab: &Tab) -> Fallible<Option<u8>> {
        Ok(self.filled(file, tab)?.next_byte(tab)?)
    }

    #[inline(never)]
    fn refill(&mut self, file: u64, tab: &Tab) -> Fallible<()> {
        let descriptor = self.stream(file)?.descriptor;
        self.show_output_before(descriptor)?;
        let (stream, descriptors) = self.with_descriptors(file)?;
        stream.refill(descriptors, tab)
    }

    #[inline(always)]
    pub(super) fn write(&mut self, file: u64, bytes: &[u8]) -> Fallible<()> {
        let (stream, descriptors) = self.with_descriptors(file)?;
        let is_done = descriptors.quota.take_if(bytes.len() as u64, || stream.try_write(bytes));
        if is_done { Ok(()) } else { self.write_slowly(file, bytes) }
    }

    #[inline(never)]
    fn write_slowly(&mut self, file: u64, bytes: &[u8]) -> Fallible<()> {
        let descriptor = self.stream(file)?.descriptor;
        self.show_output_before(descriptor)?;
        self.counting(bytes, |files, bytes| {
            let (stream, descriptors) = files.with_descriptors(file)?;
            stream.write(descriptors, bytes)
        })
    }

    /// Flushes every stream, even after one has failed.
    pub(super) fn flush_all(&mut self) -> Fallible<()> {
        let mut outcome = Ok(());
        for stream in self.streams.iter_mut().flatten() {
            outcome = outcome.and(stream.flush(&mut self.descriptors));
        }
        outcome
    }

    pub(super) fn discard_output(&mut self) {
        self.streams.iter_mut().flatten().for_each(Stream::discard_output);
    }
}

/// The position that a seek leads to, in a file of this size.
fn position_at(target: SeekFrom, current: u64, size: u64) -> Result<u64, Errno> {
    let position = match target {
        SeekFrom::Start(position) => Some(position),
        SeekFrom::Current(offset) => current.checked_add_signed(offset),
        SeekFrom::End(offset) => size.checked_add_signed(offset),
    };
    position.ok_or(Errno::EINVAL)
}

#[inline(always)]
fn index_of(file: u64) -> usize {
    usize::try_from(file.wrapping_sub(1)).unwrap_or(usize::MAX)
}

#[cold]
fn not_a_stream(file: u64) -> Stop {
    let problem = if file == 0 {
        "is a null pointer".into()
    } else {
        format!("{file:#x} is not an open stream")
    };
    Stop::trap_with(
        TrapKind::InvalidAccess,
        format!("invalid memory access: the `FILE *` {problem}"),
    )
}
