//! The standard streams, which the embedder supplies.

use std::fs::File;
use std::io::{self, BufReader, ErrorKind, Read, Seek, SeekFrom, Write};
use std::time::Duration;

use super::{READABLE, platform};
use crate::environment;
use crate::library::errno::{Errno, Fallible};
use crate::trap::Stop;

/// Standard input, unless that is a file.
pub(in crate::library) struct Input {
    /// It reads an inherited stream in pieces too large for the buffers beneath it. So what has
    /// arrived is either here or still with the system, which can be asked.
    reader: BufReader<environment::Input>,
    is_inherited: bool,
}

impl Input {
    pub(super) fn new(stream: environment::Input, is_inherited: bool) -> Self {
        let capacity = if is_inherited { environment::INPUT_CHUNK } else { 0 };
        Self { reader: BufReader::with_capacity(capacity, stream), is_inherited }
    }

    /// The events of `poll`, after waiting so long for one. A stream of the embedder's own cannot
    /// be asked, and always counts as readable.
    pub(super) fn events(&self, patience: Option<Duration>) -> io::Result<u16> {
        if self.is_inherited && self.reader.buffer().is_empty() {
            platform::stdin_events(patience)
        } else {
            Ok(READABLE)
        }
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reader.read(buffer)
    }
}

/// Standard output or standard error.
pub(in crate::library) struct Output {
    writer: environment::Output,
    /// The regular file that it is redirected to, and the position that this had at first.
    file: Option<(File, u64)>,
}

impl Output {
    pub(super) fn new(writer: environment::Output, file: Option<File>) -> Self {
        let with_start = |mut file: File| file.stream_position().ok().map(|start| (file, start));
        Self { writer, file: file.and_then(with_start) }
    }

    pub(super) fn file(&self) -> Option<&File> {
        self.file.as_ref().map(|(file, _)| file)
    }

    pub(super) fn write(&mut self, bytes: &[u8]) -> Fallible<()> {
        match self.writer.write_all(bytes).and_then(|()| self.writer.flush()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => {
                Err(Stop::output_closed().into())
            }
            written => Ok(written?),
        }
    }

    /// The file is not granted, so the program can neither reach what came before its own output
    /// nor make a hole after it.
    pub(super) fn seek(&mut self, target: SeekFrom) -> Fallible<u64> {
        let (file, start) = self.file.as_mut().ok_or(Errno::ESPIPE)?;
        let (current, end) = (file.stream_position()?, file.metadata()?.len());
        let position = super::position_at(target, current, end)?;
        if position != current && !(*start..=end).contains(&position) {
            return Err(Errno::EINVAL.into());
        }
        Ok(file.seek(SeekFrom::Start(position))?)
    }
}
