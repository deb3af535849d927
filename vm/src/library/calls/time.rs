//! Clocks and calendar time. The local zone is UTC.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use super::Table;
use crate::library::calendar::{self, Field, Time};
use crate::library::errno::{Errno, Fallible, Status};
use crate::library::function::functions;
use crate::library::guest::Guest;
use crate::library::host::{Host, Static, Trapping};
use crate::scalar::Access;
use crate::trap::TrapKind;

pub(super) const FUNCTIONS: Table = functions! {
    time(host, to: Write) -> Trapping<u64> { states: &[Machine] } = seconds_now(host, to);
    clock(host) -> u64 { states: &[Machine] } = processor_time(host).as_micros() as u64;
    clock_gettime(host, clock: i32, to: Write) -> Status { states: &[Machine] } =
        write_timespec(host, to, read_clock(host, clock)?);
    clock_getres(host, clock: i32, to: Write) -> Status { states: &[Machine] } =
        resolution(host, clock, to);
    timespec_get(host, to: Write, base: i32) -> Fallible<i32> { states: &[Machine] } =
        if base == TIME_UTC { write_timespec(host, to, now()).and(Ok(base)) } else { Ok(0) };
    gettimeofday(host, to: Write, zone: Write) -> Status { states: &[Machine] } =
        time_of_day(host, to, zone);
    times(host, to: Write) -> Trapping<u64> { states: &[Machine] } = process_ticks(host, to);
    getrusage(host, who: i32, to: Write) -> Status { states: &[Machine] } =
        resource_usage(host, who, to);

    difftime(_, end: i64, start: i64) -> f64 = (i128::from(end) - i128::from(start)) as f64;
    tzset(_) -> () = ();
    gmtime(host, seconds: Read) -> Fallible<u64> { gives: Anything, states: &[Library] } =
        break_down_at(host, seconds, shared_tm(host), GMT);
    gmtime_r(host, seconds: Read, to: Any) -> Fallible<u64>
        { gives: Anything, states: &[Library] } = break_down_at(host, seconds, to, GMT);
    localtime(host, seconds: Read) -> Fallible<u64> { gives: Anything, states: &[Library] } =
        break_down_at(host, seconds, shared_tm(host), UTC);
    localtime_r(host, seconds: Read, to: Any) -> Fallible<u64>
        { gives: Anything, states: &[Library] } = break_down_at(host, seconds, to, UTC);
    mktime(host, tm: Any) -> Fallible<i64> { states: &[Library] } =
        normalize(host, tm, UTC, calendar::local_to_seconds);
    timegm(host, tm: Any) -> Fallible<i64> { states: &[Library] } =
        normalize(host, tm, GMT, calendar::to_seconds);
    asctime(host, tm: Read) -> Fallible<u64> { gives: Anything, states: &[Library] } =
        spell(host, tm, host.address_of(Static::TimeText));
    asctime_r(host, tm: Read, to: Any) -> Fallible<u64> { gives: Anything } = spell(host, tm, to);
    ctime(host, seconds: Read) -> Fallible<u64> { gives: Anything, states: &[Library] } =
        spell_seconds(host, seconds, host.address_of(Static::TimeText));
    ctime_r(host, seconds: Read, to: Any) -> Fallible<u64> { gives: Anything, states: &[Library] } =
        spell_seconds(host, seconds, to);
    strftime(host, to: Write, size: u64, format: Read, tm: Any) -> Trapping<u64>
        { states: &[Library] } = strftime(host, to, size, format, tm);
};

/// The unit of `times`.
pub(super) const TICKS_PER_SECOND: u64 = 100;
const TIME_UTC: i32 = 1;

/// Where a `struct tm` holds `tm_isdst`, which `tm_gmtoff` and `tm_zone` follow.
const DAYLIGHT_AT: u64 = 4 * Field::Daylight as u64;
/// Where it holds `tm_zone`.
const ZONE_NAME_AT: u64 = 48;
const TM_SIZE: u64 = 56;

/// A zone's name, and where guest memory holds it.
type Zone = (&'static str, Static);
const GMT: Zone = ("GMT", Static::GmtName);
const UTC: Zone = ("UTC", Static::UtcName);

fn now() -> Duration {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default()
}

/// The time since the start, less waiting. The host's count would include compiling and its threads.
fn processor_time(host: &Host) -> Duration {
    host.state.started.elapsed().saturating_sub(host.state.files.descriptors.waited)
}

fn read_clock(host: &Host, clock: i32) -> Result<Duration, Errno> {
    const REALTIME: i32 = 0;
    const MONOTONIC: i32 = 1;
    const PROCESS_TIME: i32 = 2;
    const THREAD_TIME: i32 = 3;
    const MONOTONIC_RAW: i32 = 4;
    const REALTIME_COARSE: i32 = 5;
    const MONOTONIC_COARSE: i32 = 6;
    const BOOT_TIME: i32 = 7;
    match clock {
        REALTIME | REALTIME_COARSE => Ok(now()),
        MONOTONIC | MONOTONIC_RAW | MONOTONIC_COARSE | BOOT_TIME => {
            Ok(host.state.started.elapsed())
        }
        PROCESS_TIME | THREAD_TIME => Ok(processor_time(host)),
        _ => Err(Errno::EINVAL),
    }
}

fn seconds_now(host: &mut Host, to: u64) -> Trapping<u64> {
    let seconds = now().as_secs();
    host.store_unless_null(to, seconds).and(Ok(seconds))
}

fn resolution(host: &mut Host, clock: i32, to: u64) -> Status {
    read_clock(host, clock)?;
    if to == 0 { Ok(()) } else { write_timespec(host, to, Duration::from_nanos(1)) }
}

fn write_timespec(host: &mut Host, to: u64, time: Duration) -> Status {
    Ok(host.write_words(to, &[time.as_secs(), time.subsec_nanos().into()])?)
}

fn write_timeval(host: &mut Host, to: u64, time: Duration) -> Status {
    Ok(host.write_words(to, &[time.as_secs(), time.subsec_micros().into()])?)
}

fn time_of_day(host: &mut Host, to: u64, zone: u64) -> Status {
    host.store_unless_null(zone, 0)?;
    if to == 0 { Ok(()) } else { write_timeval(host, to, now()) }
}

fn process_ticks(host: &mut Host, to: u64) -> Trapping<u64> {
    let ticks = |time: Duration| time.as_millis() as u64 * TICKS_PER_SECOND / 1000;
    if to != 0 {
        host.write_words(to, &[ticks(processor_time(host)), 0, 0, 0])?;
    }
    Ok(ticks(host.state.started.elapsed()))
}

fn resource_usage(host: &mut Host, who: i32, to: u64) -> Status {
    const CHILDREN: i32 = -1;
    const RUSAGE_SIZE: u64 = 144;
    host.memory.fill(to, 0, RUSAGE_SIZE)?;
    if who == CHILDREN { Ok(()) } else { write_timeval(host, to, processor_time(host)) }
}

fn shared_tm(host: &Host) -> u64 {
    host.address_of(Static::BrokenDownTime)
}

/// A reader of the fields of the `struct tm` at `address`.
fn fields(memory: &Guest, address: u64) -> Trapping<impl Fn(Field) -> i64> {
    let int_at = memory.fields(address, TM_SIZE)?;
    Ok(move |field| int_at(field as u64))
}

fn break_down_at(host: &mut Host, seconds_at: u64, to: u64, zone: Zone) -> Fallible<u64> {
    let seconds = host.memory.load(Access::I64, seconds_at)? as i64;
    break_down(host, seconds, to, zone).and(Ok(to))
}

fn break_down(host: &mut Host, seconds: i64, to: u64, (name, place): Zone) -> Status {
    let fields = calendar::from_seconds(seconds).ok_or(Errno::EOVERFLOW)?;
    host.memory.write(to, fields.map(i32::to_le_bytes).as_flattened())?;
    let name = host.write_string(host.address_of(place), name.as_bytes())?;
    Ok(host.write_words(to + DAYLIGHT_AT, &[0, 0, name])?)
}

/// Brings the fields into range, and gives their seconds.
fn normalize(host: &mut Host, tm: u64, zone: Zone, to_seconds: fn(Time) -> i64) -> Fallible<i64> {
    let seconds = to_seconds(&fields(&host.memory, tm)?);
    break_down(host, seconds, tm, zone).and(Ok(seconds))
}

/// Writes a `struct tm` as `asctime` does.
fn spell(host: &mut Host, tm: u64, to: u64) -> Fallible<u64> {
    const LIMIT: u64 = Static::TemporaryName as u64 - Static::TimeText as u64 - 1;
    let mut text = host.buffer();
    if !calendar::format(&mut text, b"%c\n", &fields(&host.memory, tm)?, &|| Ok(UTC.0), LIMIT)? {
        return Err(Errno::EOVERFLOW.into());
    }
    Ok(host.write_string(to, &text)?)
}

fn spell_seconds(host: &mut Host, seconds_at: u64, to: u64) -> Fallible<u64> {
    let tm = break_down_at(host, seconds_at, shared_tm(host), UTC)?;
    spell(host, tm, to)
}

/// The `tm_zone` of a `struct tm`, unless that is empty or no text at all.
fn zone_name<'a>(memory: &'a Guest, tm: u64) -> Trapping<Option<&'a str>> {
    let address = memory.load_unlogged(Access::I64, tm + ZONE_NAME_AT)?;
    match (address != 0).then(|| memory.string_within(address, u64::MAX)).transpose() {
        Err(stop) if stop.trap_kind() == Some(TrapKind::InvalidAccess) => Ok(None),
        name => Ok(name?.and_then(|it| str::from_utf8(it).ok()).filter(|it| !it.is_empty())),
    }
}

fn strftime(host: &mut Host, to: u64, size: u64, format: u64, tm: u64) -> Trapping<u64> {
    let Some(room) = size.checked_sub(1) else { return Ok(0) };
    let (format, memory, mut text) = (host.string(format)?, &host.memory, host.buffer());
    memory.load_unlogged(Access::U8, to)?;
    host.tab.charge(format.len() as u64)?;
    let fits = {
        let time = fields(memory, tm)?;
        let local = || if time(Field::Daylight) < 0 { "" } else { UTC.0 };
        let zone = || Ok(zone_name(memory, tm)?.unwrap_or_else(local));
        calendar::format(&mut text, format, &time, &zone, room.min(memory.open_from(to)))?
    };
    if fits { host.write_string(to, &text).and(Ok(text.len() as u64)) } else { Ok(0) }
}
