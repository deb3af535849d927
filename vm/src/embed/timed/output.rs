//! An output stream of this process, made to give up at the deadline.
//!
//! Programs write far more often than they read, so a thread for each write would be too slow.
//! Instead the system is asked to wait for room, which only Unix offers.

use std::io::{self, Write};

use super::Deadline;

pub(in crate::embed) struct TimedOutput<W> {
    pub stream: W,
    #[cfg_attr(not(unix), expect(dead_code, reason = "only Unix can wait for room"))]
    pub deadline: Deadline,
}

#[cfg(unix)]
impl<W: Write + std::os::fd::AsFd> Write for TimedOutput<W> {
    /// Writes even past the deadline if there is room, so that what a program printed is not lost.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        use rustix::event::{PollFd, PollFlags, poll};

        use crate::trap::{Stop, TrapKind};

        /// What a pipe with any room takes without blocking: `PIPE_BUF`.
        const SURE_ROOM: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };

        let Some(left) = self.deadline.time_left() else { return self.stream.write(bytes) };
        let mut watched = [PollFd::new(&self.stream, PollFlags::OUT)];
        if poll(&mut watched, left.try_into().ok().as_ref())? == 0 {
            return Err(io::Error::other(Stop::trap(TrapKind::Timeout)));
        }
        let count = self.stream.write(&bytes[..bytes.len().min(SURE_ROOM)])?;
        self.stream.flush().and(Ok(count))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

#[cfg(not(unix))]
impl<W: Write> Write for TimedOutput<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::time::Instant;

    use super::*;
    use crate::trap::{Stop, TrapKind};

    #[test]
    fn past_the_deadline_a_pipe_is_filled_but_not_waited_for() {
        let (reader, stream) = io::pipe().unwrap();
        let mut output = TimedOutput { stream, deadline: Deadline::default() };
        output.deadline.set(Some(Instant::now()));
        output.write_all(b"kept").unwrap();
        let error = output.write_all(&vec![b'.'; 4 << 20]).unwrap_err();
        assert_eq!(error.downcast::<Stop>().unwrap().trap_kind(), Some(TrapKind::Timeout));
        drop(output);
        assert_eq!(io::read_to_string(reader).unwrap().trim_end_matches('.'), "kept");
    }
}
