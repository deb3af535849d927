//! The functions that name files, and those that describe them. All names go through the sandbox.

use std::fs::FileTimes;
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use cap_std::fs::{Dir, FileType, Metadata};

use super::Table;
use super::varargs::Arguments;
use crate::library::errno::{Errno, Fallible, Status};
use crate::library::function::{Extras, functions};
use crate::library::host::{Host, Static, Trapping};
use crate::library::io::{Channel, DEFAULT_MODE, Flags, platform};
use crate::scalar::Access;

pub(super) const FUNCTIONS: Table = functions! {
    Any open(host, name: u64, flags: i32, extras: Extras) -> Fallible<i32> =
        open(host, name, Flags(flags), extras);
    Any creat(host, name: u64, mode: u32) -> Fallible<i32> =
        open_with(host, name, Flags(Flags::WRITE_ONLY | Flags::CREATE | Flags::TRUNCATE), mode);
    Any mkstemp(host, template: u64) -> Fallible<i32> = open_unique(host, template);
    Any tmpnam(host, to: u64) -> Trapping<u64> = temporary_name(host, to);

    Any unlink(host, name: u64) -> Status =
        at(host, name, |directory, path| directory.remove_file(path));
    Any rmdir(host, name: u64) -> Status =
        at(host, name, |directory, path| directory.remove_dir(path));
    Any remove(host, name: u64) -> Status = at(host, name, remove);
    Any rename(host, from: u64, to: u64) -> Status = rename(host, from, to);
    Any mkdir(host, name: u64, _mode: u32) -> Status =
        at(host, name, |directory, path| directory.create_dir(path));
    Any utime(host, name: u64, times: u64) -> Status = set_times(host, name, times);

    Any access(host, name: u64, wanted: u32) -> Status = check_access(host, name, wanted);
    Any stat(host, name: u64, to: u64) -> Status =
        at(host, name, |directory, path| directory.metadata(path))
            .and_then(|found| describe(host, to, &found));
    Any lstat(host, name: u64, to: u64) -> Status =
        at(host, name, |directory, path| directory.symlink_metadata(path))
            .and_then(|found| describe(host, to, &found));
    Any fstat(host, descriptor: i32, to: u64) -> Status = describe_descriptor(host, descriptor, to);
    Any getcwd(host, to: u64, size: u64) -> Fallible<u64> = working_directory(host, to, size);
    Any __weir_list_directory(host, name: u64) -> Fallible<u64> =
        at(host, name, list).and_then(|listing| host.allocate_string(&listing));
};

const PATH_MAX: u64 = 4096;

/// The path that a C string spells.
pub(super) fn path(host: &mut Host, name: u64) -> Fallible<PathBuf> {
    // The file system is about to be asked, which costs time and no fuel.
    host.meter.check_deadline()?;
    let bytes = host.string_within(name, PATH_MAX)?;
    if bytes.len() as u64 == PATH_MAX {
        Err(Errno::ENAMETOOLONG.into())
    } else {
        Ok(platform::path(bytes))
    }
}

fn at<T>(
    host: &mut Host,
    name: u64,
    action: impl FnOnce(&Dir, &Path) -> io::Result<T>,
) -> Fallible<T> {
    let path = path(host, name)?;
    host.state.files.sandbox.at(&path, action)
}

fn open(host: &mut Host, name: u64, flags: Flags, extras: Extras) -> Fallible<i32> {
    let mode = match extras {
        Extras(cells @ 1..) if flags.has(Flags::CREATE) => {
            Arguments::new(cells).get(host.memory, None, Access::I32)? as u32
        }
        _ => DEFAULT_MODE,
    };
    open_with(host, name, flags, mode)
}

fn open_with(host: &mut Host, name: u64, flags: Flags, mode: u32) -> Fallible<i32> {
    let path = path(host, name)?;
    host.state.files.open_descriptor(&path, flags, mode)
}

/// Six letters that differ from call to call and from run to run.
fn unique_letters() -> [u8; 6] {
    let bits = RandomState::new().hash_one(());
    std::array::from_fn(|index| {
        b"abcdefghijklmnopqrstuvwxyz012345"[(bits >> (5 * index)) as usize % 32]
    })
}

fn open_unique(host: &mut Host, template: u64) -> Fallible<i32> {
    const ATTEMPTS: usize = 100;
    let stem = host.string(template)?.strip_suffix(b"XXXXXX").ok_or(Errno::EINVAL)?.len() as u64;
    let flags = Flags(Flags::READ_WRITE | Flags::CREATE | Flags::EXCLUSIVE);
    for _ in 0..ATTEMPTS {
        host.memory.write(template + stem, &unique_letters())?;
        match open_with(host, template, flags, 0o600) {
            Err(failure) if failure == Errno::EEXIST.into() => {}
            opened => return opened,
        }
    }
    Err(Errno::EEXIST.into())
}

fn temporary_name(host: &mut Host, to: u64) -> Trapping<u64> {
    let to = if to == 0 { host.address_of(Static::TemporaryName) } else { to };
    host.write_string(to, &[&b"/tmp/file"[..], &unique_letters()].concat())
}

fn remove(directory: &Dir, path: &Path) -> io::Result<()> {
    if directory.symlink_metadata(path)?.is_dir() {
        directory.remove_dir(path)
    } else {
        directory.remove_file(path)
    }
}

fn rename(host: &mut Host, from: u64, to: u64) -> Status {
    let (from, to) = (path(host, from)?, path(host, to)?);
    host.state.files.sandbox.rename(&from, &to)
}

fn set_times(host: &mut Host, name: u64, times: u64) -> Status {
    let time_at = |offset| -> Fallible<SystemTime> {
        if times == 0 {
            return Ok(SystemTime::now());
        }
        let seconds = host.memory.load(Access::I64, times.wrapping_add(offset))?;
        Ok(UNIX_EPOCH.checked_add(Duration::from_secs(seconds)).ok_or(Errno::EINVAL)?)
    };
    let times = FileTimes::new().set_accessed(time_at(0)?).set_modified(time_at(8)?);
    let descriptor = open_with(host, name, Flags(Flags::READ_ONLY), 0)?;
    let descriptors = &mut host.state.files.descriptors;
    let outcome = match &descriptors.get(descriptor)?.channel {
        Channel::File(file) => file.set_times(times),
        _ => Ok(()),
    };
    descriptors.close(descriptor)?;
    Ok(outcome?)
}

/// Goes by the owner's permissions.
fn check_access(host: &mut Host, name: u64, wanted: u32) -> Status {
    let [.., permissions] =
        platform::identity(&at(host, name, |directory, path| directory.metadata(path))?);
    if u64::from(wanted) & !(permissions >> 6) == 0 { Ok(()) } else { Err(Errno::EACCES.into()) }
}

/// The kinds of file, as in `d_type` and in the top bits of `st_mode`.
#[derive(Clone, Copy)]
enum Kind {
    Pipe = 1,
    Device = 2,
    Directory = 4,
    Regular = 8,
    Link = 10,
}

impl From<FileType> for Kind {
    fn from(file_type: FileType) -> Self {
        match file_type {
            _ if file_type.is_file() => Self::Regular,
            _ if file_type.is_dir() => Self::Directory,
            _ if file_type.is_symlink() => Self::Link,
            _ => Self::Device,
        }
    }
}

fn describe(host: &mut Host, to: u64, metadata: &Metadata) -> Status {
    let times = [metadata.accessed(), metadata.modified(), metadata.modified()].map(|time| {
        time.ok()
            .and_then(|time| time.into_std().duration_since(UNIX_EPOCH).ok())
            .unwrap_or_default()
    });
    write_status(
        host,
        to,
        metadata.file_type().into(),
        platform::identity(metadata),
        metadata.len(),
        times,
    )
}

fn describe_descriptor(host: &mut Host, descriptor: i32, to: u64) -> Status {
    let opened = host.state.files.descriptors.get(descriptor)?;
    let (kind, size) = match &opened.channel {
        Channel::File(file) => {
            return Metadata::from_file(file).map(|found| describe(host, to, &found))?;
        }
        Channel::Redirected(file) => (Kind::Regular, file.metadata()?.len()),
        Channel::Temporary(file) => (Kind::Regular, file.get_ref().len() as u64),
        Channel::Input(_) | Channel::Output(_) if !opened.is_terminal => (Kind::Pipe, 0),
        _ => (Kind::Device, 0),
    };
    write_status(host, to, kind, [0, 0, 1, 0o600], size, Default::default())
}

/// Fills a `struct stat`. Every file seems to belong to user and group 0.
fn write_status(
    host: &mut Host,
    to: u64,
    kind: Kind,
    identity: [u64; 4],
    size: u64,
    times: [Duration; 3],
) -> Status {
    let [device, number, links, permissions] = identity;
    let mode = (kind as u64) << 12 | permissions;
    let mut words = vec![device, number, links, mode, 0, 0, size, 4096, size.div_ceil(512)];
    words.extend(times.iter().flat_map(|time| [time.as_secs(), time.subsec_nanos().into()]));
    Ok(host.write_words(to, &words)?)
}

fn working_directory(host: &mut Host, to: u64, size: u64) -> Fallible<u64> {
    let name = host.state.files.sandbox.working_directory().as_os_str().as_encoded_bytes().to_vec();
    match to {
        0 => host.allocate_string(&name),
        _ if name.len() as u64 >= size => Err(Errno::ERANGE.into()),
        _ => Ok(host.write_string(to, &name)?),
    }
}

/// The listing that `dirent.c` reads: a kind, a name and a NUL for each entry, in order of name.
fn list(directory: &Dir, path: &Path) -> io::Result<Vec<u8>> {
    let mut entries = vec![(".".into(), Kind::Directory), ("..".into(), Kind::Directory)];
    for entry in directory.read_dir(path)? {
        let entry = entry?;
        entries.push((entry.file_name(), entry.file_type()?.into()));
    }
    entries.sort_by(|a, b| a.0.cmp(&b.0));
    let encoded =
        entries.iter().map(|(name, kind)| [&[*kind as u8], name.as_encoded_bytes(), &[0]].concat());
    Ok(encoded.flatten().chain([0]).collect())
}
