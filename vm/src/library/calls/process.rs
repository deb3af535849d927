//! The program as a process: how it ends, its environment variables, and its error number.

use super::Table;
use super::allocation::free;
use super::stdio::put_string;
use super::string::duplicate;
use super::time::TICKS_PER_SECOND;
use crate::environment::Lack;
use crate::library::errno::{self, Errno, Fallible, Status};
use crate::library::function::functions;
use crate::library::host::{Host, Static, Trapping};
use crate::library::io::{OPEN_LIMIT, STDERR};
use crate::scalar::{Access, Fault};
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

    __weir_refuse(host, function: Read, lack: u32) -> Trapping<()> { states: &[Machine] } =
        refuse(host, function, lack);
    system(host, command: u64) -> Fallible<i32> { states: &[Machine] } = if command == 0 {
        Ok(0)
    } else {
        host.state.refuse("system", Lack::Process);
        Err(Errno::ENOSYS.into())
    };
    getpid(_) -> i32 = PROCESS_ID;
    getpagesize(_) -> i32 = PAGE_SIZE;
    sysconf(host, name: i32) -> Fallible<i64> = configuration(host, name);
};

const SIGABRT: i32 = 6;
/// The same in every run, so that it tells nothing about the host.
const PROCESS_ID: i32 = 2;
const PAGE_SIZE: i32 = 4096;
/// The longest name of a variable.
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

/// Any program can import this, so the embedder hears only of what could be a function's name.
fn refuse(host: &mut Host, function: u64, lack: u32) -> Trapping<()> {
    const LENGTH_LIMIT: u64 = 32;
    let bytes = host.memory.string_within(function, LENGTH_LIMIT)?.iter();
    let name = bytes.filter(|&&it| it.is_ascii_alphanumeric() || it == b'_');
    let name: String = name.copied().map(char::from).collect();
    if let Some(&lack) = Lack::NUMBERED.get(lack as usize) {
        host.state.refuse(&name, lack);
    }
    Ok(())
}

fn report_assertion(
    host: &mut Host,
    condition: u64,
    file: u64,
    line: u32,
    function: u64,
) -> Trapping<()> {
    const TEXT_LIMIT: u64 = 1 << 14;
    let text = |address| host.memory.string_within(address, TEXT_LIMIT);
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
    Ok(host.state.variables.get(host.string(name)?).unwrap_or(0))
}

fn valid_name(name: &[u8]) -> Result<Vec<u8>, Errno> {
    let is_valid = (1..=NAME_LIMIT).contains(&name.len()) && !name.contains(&b'=');
    is_valid.then(|| name.to_vec()).ok_or(Errno::EINVAL)
}

fn define(host: &mut Host, name: Vec<u8>, value: u64) -> Status {
    host.state.variables.set(&name, value)?;
    list_variables(host, host.state.environ)
}

/// Points the program's `environ`, if it has one, to a new list in place of the `old` one.
fn list_variables(host: &mut Host, environ: Option<(u64, u64)>) -> Status {
    let Some((environ, old)) = environ else { return Ok(()) };
    let mut texts = host.buffer();
    for (name, value) in host.state.variables.iter() {
        [name, b"=", host.string(value)?, b"\0"].into_iter().try_for_each(|it| texts.add(it))?;
    }
    let count = host.state.variables.iter().len();
    let pointers_size = 8 * (count as u64 + 1);
    let list = host.allocate(pointers_size + texts.len() as u64)?;
    host.memory.write(list + pointers_size, &texts)?;
    let (mut pointer, mut text) = (list, list + pointers_size);
    for entry in texts.split_inclusive(|&byte| byte == 0).take(count) {
        host.memory.store(Access::I64, pointer, text)?;
        (pointer, text) = (pointer + 8, text + entry.len() as u64);
    }
    host.memory.store(Access::I64, pointer, 0)?;
    host.state.environ = Some((environ, list));
    host.write_words(environ, &[list])?;
    Ok(free(host, old)?)
}

/// The old value is never freed, since the program may still point to it.
fn set_variable(host: &mut Host, name: u64, value: u64, overwrite: bool) -> Status {
    let name = valid_name(host.string(name)?)?;
    if !overwrite && host.state.variables.get(&name).is_some() {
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

/// The values of `sysconf`, by the numbers of `unistd.h`.
fn configuration(host: &Host, name: i32) -> Fallible<i64> {
    const ARGUMENT_MAX: i32 = 0;
    const CLOCK_TICKS: i32 = 2;
    const OPEN_MAX: i32 = 4;
    const PAGE: i32 = 30;
    const LINE_MAX: i32 = 43;
    const GROUP_BUFFER: i32 = 69;
    const USER_BUFFER: i32 = 70;
    const CONFIGURED_PROCESSORS: i32 = 83;
    const PROCESSORS: i32 = 84;
    const PAGES: i32 = 85;
    const HOST_NAME_MAX: i32 = 180;
    Ok(match name {
        ARGUMENT_MAX => 2 << 20,
        CLOCK_TICKS => TICKS_PER_SECOND as i64,
        OPEN_MAX => OPEN_LIMIT as i64,
        PAGE => PAGE_SIZE.into(),
        LINE_MAX => 2048,
        GROUP_BUFFER | USER_BUFFER => 1024,
        CONFIGURED_PROCESSORS | PROCESSORS => 1,
        PAGES => (host.memory.limit() / PAGE_SIZE as u64) as i64,
        HOST_NAME_MAX => 64,
        _ => return Err(Errno::EINVAL.into()),
    })
}
