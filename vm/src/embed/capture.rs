//! A buffer that collects a guest's output.

use std::io::{self, ErrorKind, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// An output stream in memory. Clones share one buffer: give one to the guest, and read another.
#[derive(Clone, Debug, Default)]
pub struct Capture {
    buffer: Arc<Mutex<Vec<u8>>>,
    limit: Option<usize>,
}

impl Capture {
    /// An empty buffer that holds all that is written, however much that is.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty buffer for a guest that you do not trust. A write that would take it past `bytes`
    /// fails as on a closed pipe, which ends the run.
    pub fn with_limit(bytes: usize) -> Self {
        Self { limit: Some(bytes), ..Self::default() }
    }

    /// All that has been written.
    pub fn contents(&self) -> Vec<u8> {
        self.buffer().clone()
    }

    /// All that has been written, with invalid UTF-8 replaced.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.buffer()).into_owned()
    }

    fn buffer(&self) -> MutexGuard<'_, Vec<u8>> {
        self.buffer.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut buffer = self.buffer();
        if self.limit.is_some_and(|limit| bytes.len() > limit - buffer.len()) {
            return Err(ErrorKind::BrokenPipe.into());
        }
        buffer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
