//! The POSIX functions that work on file descriptors.

use std::fs::FileTimes;
use std::io::SeekFrom;
use std::time::SystemTime;

use super::Table;
use super::filesystem::time_at;
use super::varargs::Arguments;
use crate::environment::Lack;
use crate::library::errno::{Errno, Fallible, Status};
use crate::library::function::functions;
use crate::library::host::{Host, Trapping};
use crate::library::io::{Channel, Flags, Lock, platform};
use crate::scalar::Access;

pub(super) const FUNCTIONS: Table = functions! {
    read(host, descriptor: i32, to: Write, size: u64) -> Fallible<i64> { states: &[Input, Files] } =
        read(host, descriptor, to, size);
    write(host, descriptor: Descriptor, from: Read, size: u64) -> Fallible<i64> =
        write(host, descriptor, from, size);
    lseek(host, descriptor: i32, offset: i64, whence: i32) -> Fallible<i64>
        { states: &[Input, Files] } =
        Ok(host.state.files.descriptors.seek(descriptor, seek_target(offset, whence)?)? as i64);
    close(host, descriptor: i32) -> Status { states: &[Input, Files] } =
        host.state.files.descriptors.close(descriptor);
    dup(host, descriptor: i32) -> Fallible<i32> { states: &[Input, Files], redirects: true } =
        host.state.files.descriptors.duplicate(descriptor, 0);
    dup2(host, descriptor: i32, copy: i32) -> Fallible<i32>
        { states: &[Input, Files], redirects: true } =
        host.state.files.descriptors.duplicate_onto(descriptor, copy);
    fcntl | __weir_fcntl(host, descriptor: i32, command: i32, extras: Dots<Read>) -> Fallible<i32>
        { states: &[Input, Files], redirects: true } = control(host, descriptor, command, extras);
    pipe(host, ends: Write) -> Status { states: &[Files] } = {
        host.tab.charge_request(CHANGE_COST)?;
        let descriptors = host.state.files.open_pipe()?;
        Ok(host.memory.write(ends, descriptors.map(i32::to_le_bytes).as_flattened())?)
    };
    __weir_path_of(host, descriptor: i32) -> Fallible<u64> { gives: Block, states: &[Files] } = {
        let name = host.state.files.descriptors.get(descriptor)?.name.as_ref();
        let path = name.ok_or(Errno::ENOTDIR)?.path.clone();
        host.allocate_string(path.as_os_str().as_encoded_bytes())
    };
    isatty(host, descriptor: i32) -> Trapping<i32> { states: &[Input, Files], errno: Sets } =
        is_terminal(host, descriptor);
    ftruncate(host, descriptor: i32, size: u64) -> Status { states: &[Input, Files] } =
        truncate(host, descriptor, size);
    fsync | fdatasync(host, descriptor: i32) -> Status { states: &[Input, Files] } =
        with_file(host, descriptor, SYNC_COST, |file| file.sync_all());
    fchmod(host, descriptor: i32, mode: u32) -> Status { states: &[Input, Files] } =
        with_file(host, descriptor, CHANGE_COST, |file| platform::set_permissions(file, mode));
    fchown(host, descriptor: i32, user: i32, group: i32) -> Status { states: &[Files] } =
        keep_owner(host, descriptor, [user, group]);
    futimens(host, descriptor: i32, times: Read) -> Status { states: &[Input, Files] } = {
        let times = file_times(host, times)?;
        with_file(host, descriptor, CHANGE_COST, |file| file.set_times(times))
    };
    __weir_lock_file(host, descriptor: i32, lock: u32) -> Status { states: &[Input, Files] } = {
        let lock = Lock::numbered(lock)?;
        with_file(host, descriptor, CHANGE_COST, |file| lock.on_open_file(file))
    };
    __weir_lock_records(host, descriptor: i32, lock: u32) -> Status { states: &[Input, Files] } = {
        let lock = Lock::numbered(lock)?;
        host.tab.charge_request(CHANGE_COST)?;
        host.state.files.descriptors.get(descriptor)?.lock_records(lock)
    };
    __weir_test_records(host, descriptor: i32, lock: u32) -> Status { states: &[Input, Files] } = {
        let lock = Lock::numbered(lock)?;
        with_file(host, descriptor, CHANGE_COST, |file| platform::test_records(file, lock))
    };
};

/// The most that one `read` gives.
const READ_LIMIT: u64 = 1 << 30;
/// The fuel for changing the size or the mode of a file, and for waiting until a disk has it.
pub(super) const CHANGE_COST: u64 = 64;
const SYNC_COST: u64 = 2000;

fn read(host: &mut Host, descriptor: i32, to: u64, size: u64) -> Fallible<i64> {
    let Host { memory, tab, state } = host;
    let source = |buffer: &mut [u8]| state.files.read_descriptor(descriptor, buffer, tab);
    Ok(memory.receive(to, size.min(READ_LIMIT), source)? as i64)
}

fn write(host: &mut Host, descriptor: i32, from: u64, size: u64) -> Fallible<i64> {
    host.tab.check_deadline()?;
    let size = host.state.files.descriptors.get(descriptor)?.portion(size);
    host.state.files.write_descriptor(descriptor, host.memory.read(from, size)?)?;
    Ok(size as i64)
}

pub(super) fn seek_target(offset: i64, whence: i32) -> Result<SeekFrom, Errno> {
    match whence {
        0 if offset >= 0 => Ok(SeekFrom::Start(offset as u64)),
        1 => Ok(SeekFrom::Current(offset)),
        2 => Ok(SeekFrom::End(offset)),
        _ => Err(Errno::EINVAL),
    }
}

/// The commands of `fcntl` that take a number or nothing. Those for locks are in `locks.c`.
fn control(host: &mut Host, descriptor: i32, command: i32, extras: u64) -> Fallible<i32> {
    const F_DUPFD: i32 = 0;
    const F_GETFD: i32 = 1;
    const F_SETFD: i32 = 2;
    const F_GETFL: i32 = 3;
    const F_SETFL: i32 = 4;
    const F_DUPFD_CLOEXEC: i32 = 1030;
    let descriptors = &mut host.state.files.descriptors;
    let opened = descriptors.get(descriptor)?;
    let argument = || Arguments::new(extras).get(&host.memory, None, Access::I32).map(|n| n as i32);
    match command {
        F_DUPFD | F_DUPFD_CLOEXEC => {
            let copy = descriptors.duplicate(descriptor, argument()? as usize)?;
            *descriptors.closes_on_exec(copy)? = command == F_DUPFD_CLOEXEC;
            Ok(copy)
        }
        F_GETFD => Ok((*descriptors.closes_on_exec(descriptor)?).into()),
        F_SETFD => {
            *descriptors.closes_on_exec(descriptor)? = argument()? & 1 != 0;
            Ok(0)
        }
        F_GETFL => Ok(opened.flags.0),
        F_SETFL => {
            host.tab.charge_request(CHANGE_COST)?;
            opened.set_status(Flags(argument()?)).and(Ok(0))
        }
        _ => Err(Errno::EINVAL.into()),
    }
}

/// The times of access and of change in a pair of `struct timespec`s. Null stands for now.
fn file_times(host: &Host, pair: u64) -> Fallible<FileTimes> {
    const UTIME_NOW: u64 = (1 << 30) - 1;
    const UTIME_OMIT: u64 = (1 << 30) - 2;
    let mut times = FileTimes::new();
    for (offset, set) in [0, 16].into_iter().zip([FileTimes::set_accessed, FileTimes::set_modified])
    {
        let at = pair.saturating_add(offset);
        match (pair != 0)
            .then(|| host.memory.load(Access::I64, at.saturating_add(8)))
            .transpose()?
        {
            None | Some(UTIME_NOW) => times = set(times, SystemTime::now()),
            Some(UTIME_OMIT) => {}
            Some(nanoseconds) => times = set(times, time_at(host, at, nanoseconds)?),
        }
    }
    Ok(times)
}

/// Every file seems to belong to user and group 0, and -1 asks for no change either.
fn keep_owner(host: &mut Host, descriptor: i32, owners: [i32; 2]) -> Status {
    host.state.files.descriptors.get(descriptor)?;
    if owners.iter().all(|owner| matches!(owner, 0 | -1)) {
        return Ok(());
    }
    host.state.refuse("fchown", Lack::FileAccess);
    Err(Errno::EPERM.into())
}

fn is_terminal(host: &mut Host, descriptor: i32) -> Trapping<i32> {
    let found = match host.state.files.descriptors.get(descriptor) {
        Ok(opened) if opened.terminal.is_some() => Ok(1),
        Ok(_) => Err(Errno::ENOTTY.into()),
        Err(errno) => Err(errno.into()),
    };
    Ok(host.recover(found)?.unwrap_or(0))
}

fn truncate(host: &mut Host, descriptor: i32, size: u64) -> Status {
    host.tab.charge_request(CHANGE_COST)?;
    host.state.files.descriptors.truncate(descriptor, size)
}

/// Does what only matters for a file on the host's disk.
fn with_file(
    host: &mut Host,
    descriptor: i32,
    cost: u64,
    action: impl FnOnce(&std::fs::File) -> std::io::Result<()>,
) -> Status {
    match &host.state.files.descriptors.get(descriptor)?.channel {
        Channel::File(file) => {
            host.tab.charge_request(cost)?;
            Ok(action(file)?)
        }
        Channel::Temporary(_) => Ok(()),
        _ => Err(Errno::EINVAL.into()),
    }
}
