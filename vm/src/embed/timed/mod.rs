//! Streams that give up at a deadline, so that a timeout also stops a guest that waits for one.

mod input;
mod output;

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

pub(super) use input::TimedInput;
pub(super) use output::TimedOutput;

/// The deadline of the current run, shared between an instance and its streams.
#[derive(Clone, Default)]
pub(super) struct Deadline(Arc<Mutex<Option<Instant>>>);

impl Deadline {
    pub(super) fn set(&self, deadline: Option<Instant>) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = deadline;
    }

    fn time_left(&self) -> Option<Duration> {
        let deadline = *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }
}
