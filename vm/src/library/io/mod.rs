//! A program's open files: streams, over descriptors, over the sandbox.
//!
//! A `FILE *` is a stream's place in a table, counted from 1. It points to nothing, so a program
//! can neither forge nor corrupt a stream.

mod description;
mod descriptor;
mod flags;
pub(super) mod platform;
mod quota;
mod sandbox;
mod stream;
mod temporary;

use std::io::{self, SeekFrom};
use std::path::Path;

pub(super) use description::{Description, Kind};
use descriptor::vacancy;
pub(super) use descriptor::{Channel, Descriptors, Opened};
pub(super) use flags::Flags;
use quota::Quota;
use sandbox::Sandbox;
use stream::STREAM_COST;
pub(super) use stream::{Buffering, Stream};
use temporary::Temporary;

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
/// The paths that name the standard descriptors, which need no grant.
const STANDARD_PATHS: [&str; 3] = ["/dev/stdin", "/dev/stdout", "/dev/stderr"];
/// The path of the empty device, which needs no grant either.
const NULL_PATH: &str = "/dev/null";
/// The permissions of a new file, before the host's umask.
pub(super) const DEFAULT_MODE: u32 = 0o666;

/// Whether the path of a symbolic link stands for its target.
#[derive(Clone, Copy)]
pub(super) enum Links {
    Follow,
    Keep,
}

pub(super) struct Files {
    pub sandbox: Sandbox,
    pub descriptors: Descriptors,
    streams: Vec<Option<Stream>>,
    /// Pays for the streams other than the standard ones.
    buffers: Share,
}

impl Files {
    pub(super) fn new(environment: Environment, ledger: &Ledger) -> io::Result<Self> {
        let Environment { stdin, stdout, stderr, terminals, directories, on_refusal, .. } =
            environment;
        let stdin = Channel::Input(stdin.unwrap_or_else(|| Box::new(io::empty())));
        let input = environment.stdin_file.map_or(stdin, Channel::Redirected);
        let [output, error] =
            [stdout, stderr].map(|it| Channel::Output(it.unwrap_or_else(|| Box::new(io::sink()))));
        let (reading, writing) = (Flags(Flags::READ_ONLY), Flags(Flags::WRITE_ONLY));
        let standard = [
            Opened { channel: input, flags: reading, is_terminal: terminals[0] },
            Opened { channel: output, flags: writing, is_terminal: terminals[1] },
            Opened { channel: error, flags: writing, is_terminal: terminals[2] },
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
        })
    }

    pub(super) fn open_descriptor(
        &mut self,
        path: &Path,
        flags: Flags,
        mode: u32,
    ) -> Fallible<i32> {
        if let Some(standard) = STANDARD_PATHS.iter().position(|&name| path == name) {
            return self.descriptors.duplicate(standard as i32);
        }
        self.descriptors.add(flags, || {
            if path == NULL_PATH {
                return Ok(Channel::Null);
            }
            let mut options = flags.options();
            platform::create_with(&mut options, mode);
            let file = self.sandbox.at(path, |directory, path| {
                // A pipe or a device could block past the time limit.
                if directory.metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir()) {
                    return Ok(None);
                }
                directory.open_with(path, &options).map(Some)
            })?;
            let file = file.ok_or(Errno::EACCES)?.into_std();
            if flags.writes() && flags.has(Flags::TRUNCATE) {
                file.set_len(0)?;
            }
            Ok(Channel::File(file))
        })
    }

    /// Opens a file just for as long as `action` takes.
    pub(super) fn inspect<T>(
        &mut self,
        path: &Path,
        action: impl FnOnce(&Opened) -> io::Result<T>,
    ) -> Fallible<T> {
        let descriptor = self.open_descriptor(path, Flags(Flags::READ_ONLY), 0)?;
        let outcome = action(self.descriptors.get(descriptor)?);
        self.descriptors.close(descriptor)?;
        Ok(outcome?)
    }

    pub(super) fn describe(&mut self, path: &Path, links: Links) -> Fallible<Description> {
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

    pub(super) fn create_directory(&mut self, path: &Path, mode: u32) -> Fallible<()> {
        if self.sandbox.is_passage(path) {
            return Err(Errno::EEXIST.into());
        }
        self.sandbox.at(path, |directory, path| platform::create_directory(directory, path, mode))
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

    pub(super) fn open_temporary(&mut self, ledger: &Ledger) -> Fallible<u64> {
        let flags = Flags(Flags::READ_WRITE);
        self.add_stream(flags, |files| {
            files.descriptors.add(flags, || Ok(Channel::Temporary(Temporary::new(ledger))))
        })
    }

    /// Makes a stream for a descriptor that is open already.
    pub(super) fn adopt(&mut self, descriptor: i32, flags: Flags) -> Fallible<u64> {
        let granted = self.descriptors.get(descriptor)?.flags;
        if (flags.reads() && !granted.reads()) || (flags.writes() && !granted.writes()) {
            return Err(Errno::EINVAL.into());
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
        let Some(path) = path else { return Ok(self.install(file, old, flags)) };
        let new = self.open_descriptor(path, flags, DEFAULT_MODE).inspect_err(|_| {
            _ = self.descriptors.close(old);
            self.streams[index_of(file)] = Some(Stream::closed());
        })?;
        if new == old || self.descriptors.duplicate_onto(new, old).is_err() {
            return Ok(self.install(file, new, flags));
        }
        self.descriptors.close(new)?;
        Ok(self.install(file, old, flags))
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
