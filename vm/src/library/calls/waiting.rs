//! Waiting for time to pass, and for descriptors to be ready.

use std::time::Duration;

use super::Table;
use crate::library::errno::{Errno, Fallible, Status};
use crate::library::function::functions;
use crate::library::host::Host;
use crate::library::io::{BROKEN, Channel, HUNG_UP, NOT_OPEN, READABLE};
use crate::scalar::Access;

/// `timer.c` defines these anew, and reaches the originals as `__weir_NAME`.
pub(super) const FUNCTIONS: Table = functions! {
    sleep(host, seconds: u32) -> Status { states: &[Machine] } =
        sleep(host, Duration::from_secs(seconds.into()));
    usleep(host, microseconds: u32) -> Status { states: &[Machine] } =
        sleep(host, Duration::from_micros(microseconds.into()));
    nanosleep | __weir_nanosleep(host, duration: Read, _left: u64) -> Status
        { states: &[Machine] } = sleep(host, read_timespec(host, duration)?);
    poll | __weir_poll(host, entries: Update, count: u64, milliseconds: i32) -> Fallible<i32>
        { states: &[Input, Files] } =
        poll(host, entries, count, milliseconds.try_into().ok().map(Duration::from_millis));
};

/// The most entries that `poll` takes: `FD_SETSIZE`.
const ENTRY_LIMIT: u64 = 1024;
/// The size of a `struct pollfd`, and where it holds `events` and `revents`.
const ENTRY_SIZE: u64 = 8;
const WANTED_AT: u64 = 4;
const FOUND_AT: u64 = 6;
/// The fuel for looking at one descriptor.
const ENTRY_COST: u64 = 16;

fn read_timespec(host: &Host, from: u64) -> Fallible<Duration> {
    match (host.memory.load(Access::I64, from)?, host.memory.load(Access::I64, from + 8)?) {
        (seconds, nanoseconds @ ..1_000_000_000) if seconds as i64 >= 0 => {
            Ok(Duration::new(seconds, nanoseconds as u32))
        }
        _ => Err(Errno::EINVAL.into()),
    }
}

fn sleep(host: &mut Host, duration: Duration) -> Status {
    // Whoever watches the output should not have to wait for it.
    host.state.flush()?;
    // Fuel alone must bound a run, so sleep costs what a running program might spend in the time.
    host.tab.charge(duration.as_micros().try_into().unwrap_or(u64::MAX))?;
    host.tab.pay()?;
    let duration = host.tab.time_left().map_or(duration, |left| left.min(duration));
    std::thread::sleep(duration);
    host.state.files.descriptors.waited += duration;
    Ok(host.tab.check_deadline()?)
}

/// Only standard input can change while the program waits. Without that, waiting is sleep.
fn poll(host: &mut Host, entries: u64, count: u64, patience: Option<Duration>) -> Fallible<i32> {
    const LONG_SLEEP: Duration = Duration::from_secs(3600);
    if count > ENTRY_LIMIT {
        return Err(Errno::EINVAL.into());
    }
    let mut is_last = patience == Some(Duration::ZERO);
    loop {
        match survey(host, entries, count)? {
            Survey { ready, .. } if ready > 0 || is_last => return Ok(ready),
            Survey { input: None, .. } => sleep(host, patience.unwrap_or(LONG_SLEEP))?,
            Survey { input: Some(descriptor), .. } => {
                host.state.flush()?;
                let limit = patience.into_iter().chain(host.tab.time_left()).min();
                host.state.files.descriptors.events(descriptor, limit)?;
                host.tab.check_deadline()?;
            }
        }
        is_last = patience.is_some();
    }
}

#[derive(Default)]
struct Survey {
    /// How many entries have an event.
    ready: i32,
    /// A descriptor of standard input that the program wants to read.
    input: Option<i32>,
}

/// Fills in the events that each entry has now.
fn survey(host: &mut Host, entries: u64, count: u64) -> Fallible<Survey> {
    let mut survey = Survey::default();
    for entry in (0..count).map(|index| entries.wrapping_add(index * ENTRY_SIZE)) {
        host.tab.charge_request(ENTRY_COST)?;
        let descriptor = host.memory.load(Access::I32, entry)? as i32;
        let mut found = 0;
        if descriptor >= 0 {
            let wanted = host.memory.load(Access::I16, entry + WANTED_AT)? as u16;
            let descriptors = &mut host.state.files.descriptors;
            found = match descriptors.get(descriptor) {
                Err(_) => NOT_OPEN,
                Ok(opened) => {
                    if matches!(opened.channel, Channel::Input(_)) && wanted & READABLE != 0 {
                        survey.input = Some(descriptor);
                    }
                    descriptors.events(descriptor, Some(Duration::ZERO))?
                        & (wanted | BROKEN | HUNG_UP)
                }
            };
        }
        host.memory.store(Access::I16, entry + FOUND_AT, found.into())?;
        survey.ready += i32::from(found != 0);
    }
    Ok(survey)
}
