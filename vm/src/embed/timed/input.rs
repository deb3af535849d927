//! Any input stream, made to give up at the deadline.

use std::io::{self, Cursor, ErrorKind, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use super::Deadline;
use crate::environment::{INPUT_CHUNK, Input};

/// A blocking read cannot be interrupted, so each one happens on a thread that is waited for only
/// so long.
pub(in crate::embed) struct TimedInput {
    deadline: Deadline,
    /// The stream, unless a thread has it.
    stream: Option<Input>,
    /// Where that thread hands it back.
    pending: Option<Receiver<(Input, io::Result<Vec<u8>>)>>,
    unread: Cursor<Vec<u8>>,
}

impl TimedInput {
    pub(in crate::embed) fn new(stream: Input, deadline: Deadline) -> Self {
        Self { deadline, stream: Some(stream), pending: None, unread: Cursor::default() }
    }

    fn fetch(&mut self) -> io::Result<Vec<u8>> {
        if let Some(mut stream) = self.stream.take() {
            let (sender, receiver) = channel();
            std::thread::Builder::new().spawn(move || {
                let mut bytes = vec![0; INPUT_CHUNK];
                let result = stream.read(&mut bytes).map(|count| bytes[..count].to_vec());
                // If the instance is gone, so is the need for these bytes.
                _ = sender.send((stream, result));
            })?;
            self.pending = Some(receiver);
        }
        let pending = self.pending.as_ref().ok_or(ErrorKind::BrokenPipe)?;
        let received = pending.recv_timeout(self.deadline.time_left().unwrap_or(Duration::MAX));
        let (stream, result) = received.map_err(|error| match error {
            RecvTimeoutError::Timeout => ErrorKind::TimedOut,
            RecvTimeoutError::Disconnected => ErrorKind::BrokenPipe,
        })?;
        self.stream = Some(stream);
        result
    }
}

impl Read for TimedInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.unread.position() == self.unread.get_ref().len() as u64 {
            self.unread = Cursor::new(self.fetch()?);
        }
        self.unread.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::time::Instant;

    use super::*;

    #[test]
    fn a_read_gives_up_at_the_deadline_and_loses_nothing() {
        let (reader, mut writer) = io::pipe().unwrap();
        let deadline = Deadline::default();
        let mut input = TimedInput::new(Box::new(reader), deadline.clone());
        deadline.set(Some(Instant::now()));
        assert_eq!(input.read(&mut [0]).unwrap_err().kind(), ErrorKind::TimedOut);

        deadline.set(None);
        writer.write_all(b"late").unwrap();
        drop(writer);
        assert_eq!(io::read_to_string(input).unwrap(), "late");
    }
}
