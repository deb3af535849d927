//! The POSIX functions that work on file descriptors.

use std::io::SeekFrom;

use super::Table;
use crate::library::errno::{Errno, Fallible, Status};
use crate::library::function::functions;
use crate::library::host::{Host, Trapping};
use crate::library::io::{Channel, platform};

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
        host.state.files.descriptors.duplicate(descriptor);
    dup2(host, descriptor: i32, copy: i32) -> Fallible<i32>
        { states: &[Input, Files], redirects: true } =
        host.state.files.descriptors.duplicate_onto(descriptor, copy);
    fcntl(host, descriptor: i32, command: i32, _extras: Dots<u64>) -> Fallible<i32>
        { states: &[Input, Files] } = control(host, descriptor, command);
    isatty(host, descriptor: i32) -> Trapping<i32> { states: &[Input, Files], errno: Sets } =
        is_terminal(host, descriptor);
    ftruncate(host, descriptor: i32, size: u64) -> Status { states: &[Input, Files] } =
        truncate(host, descriptor, size);
    fsync(host, descriptor: i32) -> Status { states: &[Input, Files] } =
        with_file(host, descriptor, SYNC_COST, |file| file.sync_all());
    fchmod(host, descriptor: i32, mode: u32) -> Status { states: &[Input, Files] } =
        with_file(host, descriptor, CHANGE_COST, |file| platform::set_permissions(file, mode));
    fchown(_, _descriptor: i32, _user: u32, _group: u32) -> Status = Err(Errno::EPERM.into());
};

/// The most that one `read` gives.
const READ_LIMIT: u64 = 1 << 30;
/// The fuel for changing the size or the mode of a file, and for waiting until a disk has it.
const CHANGE_COST: u64 = 64;
const SYNC_COST: u64 = 2000;

fn read(host: &mut Host, descriptor: i32, to: u64, size: u64) -> Fallible<i64> {
    let Host { memory, tab, state } = host;
    let source = |buffer: &mut [u8]| state.files.read_descriptor(descriptor, buffer, tab);
    Ok(memory.receive(to, size.min(READ_LIMIT), source)? as i64)
}

fn write(host: &mut Host, descriptor: i32, from: u64, size: u64) -> Fallible<i64> {
    host.tab.check_deadline()?;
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

/// Nothing is ever executed and nothing fails to block, so setting those flags changes nothing.
fn control(host: &mut Host, descriptor: i32, command: i32) -> Fallible<i32> {
    const F_GETFD: i32 = 1;
    const F_SETFD: i32 = 2;
    const F_GETFL: i32 = 3;
    const F_SETFL: i32 = 4;
    let flags = host.state.files.descriptors.get(descriptor)?.flags;
    match command {
        F_GETFD | F_SETFD | F_SETFL => Ok(0),
        F_GETFL => Ok(flags.0),
        _ => Err(Errno::EINVAL.into()),
    }
}

fn is_terminal(host: &mut Host, descriptor: i32) -> Trapping<i32> {
    let found = match host.state.files.descriptors.get(descriptor) {
        Ok(opened) if opened.is_terminal => Ok(1),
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
