//! The program as a process: how it ends, its environment variables, and its error number.

use super::Table;
use super::allocation::free;
use super::stdio::put_string;
use super::string::{copy_string, duplicate};
use super::time::TICKS_PER_SECOND;
use crate::library::errno::{self, Errno, Fallible, Status};
use crate::library::function::functions;
use crate::library::host::{Host, Static, Trapping};
use crate::library::io::STDERR;
use crate::scalar::Fault;
use crate::trap::{Stop, TrapKind};

pub(super) const FUNCTIONS: Table = functions! {
    exit(_, status: i32) -> Trapping<()> { states: &[Escape], ending: Leaves } =
        Err(Stop::exit(status));
    _Exit | _exit | quick_exit(host, status: i32) -> Trapping<()>
        { states: &[Escape], ending: Leaves } = exit_unflushed(host, status);
    abort(_) -> Trapping<()> { ending: Traps } = die_of(SIGABRT);
    __weir_die_of(_, signal: i32) -> Trapping<()> { ending: Traps } = die_of(signal);
    __assert_fail(host, condition: Read, file: Read, line: u32, function: Read) -> Trapping<()>
        { errno: Sets, ending: Traps } =
        report_assertion(host, condition, file, line, function).and_then(|()| die_of(SIGABRT));
    __weir_report_assertion(host, condition: Read, file: Read, line: u32, function: Read)
        -> Trapping<()> { states: &[Output], errno: Sets } =
        report_assertion(host, condition, file, line, function);

    __errno_location(host) -> u64 { gives: Handle(Errno) } = host.address_of(Static::Errno);
    strerror(host, number: i32) -> Trapping<u64> { gives: Anything, states: &[Library] } =
        place_message(host, Errno(number));
    strerror_r(host, number: i32, to: Write, size: u64) -> Trapping<i32> =
        copy_message(host, Errno(number), to, size);
    perror(host, prefix: Read) -> Trapping<()> { states: &[Output], errno: Shows } =
        print_error(host, prefix);

    getenv(host, name: Read) -> Trapping<u64> { gives: Anything, states: &[Library] } =
        variable(host, name);
    setenv(host, name: Read, value: Read, overwrite: i32) -> Status { states: &[Library] } =
        set_variable(host, name, value, overwrite != 0);
    unsetenv(host, name: Read) -> Status { states: &[Library] } = unset_variable(host, name);
    putenv(host, assignment: Any) -> Status { states: &[Library] } = put_variable(host, assignment);
    __weir_watch_environment(host, environ: Any) -> Status { states: &[Library] } =
        list_variables(host, Some((environ, 0)));

    system(_, command: u64) -> Fallible<i32> =
        if command == 0 { Ok(0) } else { Err(Errno::ENOSYS.into()) };
    getpid(_) -> i32 = PROCESS_ID;
    getpagesize(_) -> i32 = PAGE_SIZE;
    sysconf(_, name: i32) -> Fallible<i64> = configuration(name);
};

const SIGABRT: i32 = 6;
/// The same in every run, so that it tells nothing about the host.
const PROCESS_ID: i32 = 2;
const PAGE_SIZE: i32 = 4096;
/// Bounds on the names of variables, which the host holds.
const VARIABLE_LIMIT: usize = 4096;
const NAME_LIMIT: usize = 1024;

fn exit_unflushed(host: &mut Host, status: i32) -> Trapping<()> {
    host.state.files.discard_output();
    Err(Stop::exit(status))
}

fn die_of(signal: i32) -> Trapping<()> {
    Err(match signal {
        SIGABRT => Stop::trap(TrapKind::Fault(Fault::Abort)),
        _ => Stop::trap_with(TrapKind::Signal, format!("unhandled signal {signal}")),
    })
}

fn report_assertion(
    host: &mut Host,
    condition: u64,
    file: u64,
    line: u32,
    function: u64,
) -> Trapping<()> {
    const TEXT_LIMIT: u64 = 1 << 16;
    let text = |address| host.memory.c_string_within(address, TEXT_LIMIT);
    let (program, line) = (&host.state.program_name, format!(":{line}: "));
    let separator: &[u8] = if program.is_empty() { b"" } else { b": " };
    let place = [program, separator, text(file)?, line.as_bytes(), text(function)?].concat();
    let message = [&place[..], b": Assertion `", text(condition)?, b"' failed.\n"].concat();
    let written = host.state.files.write(STDERR, &message);
    host.recover(written).map(drop)
}

fn place_message(host: &mut Host, errno: Errno) -> Trapping<u64> {
    let place = errno.known_message().map_or(errno::KNOWN_LIMIT, |_| errno.0 as u64);
    let address = host.address_of(Static::Messages) + place * Static::MESSAGE_SIZE;
    host.write_string(address, errno.message().as_bytes())
}

fn copy_message(host: &mut Host, errno: Errno, to: u64, size: u64) -> Trapping<i32> {
    let message = errno.message().into_bytes();
    let Some(room) = size.checked_sub(1) else { return Ok(Errno::ERANGE.0) };
    host.write_string(to, &message[..room.min(message.len() as u64) as usize])?;
    Ok(match errno.known_message() {
        None => Errno::EINVAL.0,
        Some(_) if message.len() as u64 > room => Errno::ERANGE.0,
        Some(_) => 0,
    })
}

fn print_error(host: &mut Host, prefix: u64) -> Trapping<()> {
    let message = host.errno()?.message();
    let prefixed = if prefix == 0 { Ok(0) } else { put_string(host, STDERR, prefix) };
    let written = prefixed.and_then(|length| {
        let separator = if length == 0 { "" } else { ": " };
        host.state.files.write(STDERR, format!("{separator}{message}\n").as_bytes())
    });
    host.recover(written).map(drop)
}

fn variable(host: &mut Host, name: u64) -> Trapping<u64> {
    let length = host.length(name)?;
    Ok(host.state.variables.get(host.memory.read(name, length)?).copied().unwrap_or(0))
}

fn valid_name(name: &[u8]) -> Result<Vec<u8>, Errno> {
    let is_valid = (1..=NAME_LIMIT).contains(&name.len()) && !name.contains(&b'=');
    is_valid.then(|| name.to_vec()).ok_or(Errno::EINVAL)
}

fn define(host: &mut Host, name: Vec<u8>, value: u64) -> Status {
    let variables = &mut host.state.variables;
    if variables.len() >= VARIABLE_LIMIT && !variables.contains_key(&name) {
        return Err(Errno::ENOMEM.into());
    }
    variables.insert(name, value);
    list_variables(host, host.state.environ)
}

/// Points the program's `environ`, if it has one, to a new list in place of the `old` one.
fn list_variables(host: &mut Host, environ: Option<(u64, u64)>) -> Status {
    let Some((environ, old)) = environ else { return Ok(()) };
    let variables = host.state.variables.clone();
    let mut size = 8 * (variables.len() as u64 + 1);
    let mut offsets = Vec::new();
    for (name, &value) in &variables {
        offsets.push(size);
        size += name.len() as u64 + host.length(value)? + 2;
    }
    let list = host.allocate(size)?;
    let entries: Vec<_> = offsets.iter().map(|offset| list + offset).chain([0]).collect();
    host.write_words(list, &entries)?;
    for ((name, value), entry) in variables.into_iter().zip(entries) {
        host.write_string(entry, &[&name[..], b"="].concat())?;
        copy_string(host, entry + name.len() as u64 + 1, value)?;
    }
    host.charge(size)?;
    host.state.environ = Some((environ, list));
    host.write_words(environ, &[list])?;
    Ok(free(host, old)?)
}

/// The old value is never freed, since the program may still point to it.
fn set_variable(host: &mut Host, name: u64, value: u64, overwrite: bool) -> Status {
    let name = valid_name(host.string(name)?)?;
    if !overwrite && host.state.variables.contains_key(&name) {
        return Ok(());
    }
    let copy = duplicate(host, value, u64::MAX)?;
    define(host, name, copy)
}

fn unset_variable(host: &mut Host, name: u64) -> Status {
    let name = valid_name(host.string(name)?)?;
    host.state.variables.remove(&name);
    list_variables(host, host.state.environ)
}

fn put_variable(host: &mut Host, assignment: u64) -> Status {
    let text = host.string(assignment)?;
    let Some(length) = memchr::memchr(b'=', text) else { return unset_variable(host, assignment) };
    let name = valid_name(&text[..length])?;
    define(host, name, assignment + length as u64 + 1)
}

fn configuration(name: i32) -> Fallible<i64> {
    const CLOCK_TICKS: i32 = 2;
    const PAGE: i32 = 30;
    const PROCESSORS: i32 = 84;
    match name {
        CLOCK_TICKS => Ok(TICKS_PER_SECOND as i64),
        PAGE => Ok(PAGE_SIZE.into()),
        PROCESSORS => Ok(1),
        _ => Err(Errno::EINVAL.into()),
    }
}
