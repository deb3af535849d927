//! The functions that create, rename, list and remove files. All names go through the sandbox.

use std::fs::FileTimes;
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use cap_std::fs::Dir;

use super::Table;
use super::varargs::Arguments;
use crate::ledger::Charged;
use crate::library::errno::{Errno, Fallible, Status};
use crate::library::function::functions;
use crate::library::host::{Host, Static, Trapping};
use crate::library::io::{Channel, DEFAULT_MODE, Flags, Kind, PATH_MAX, ending, platform};
use crate::scalar::Access;

pub(super) const FUNCTIONS: Table = functions! {
    open(host, name: Read, flags: i32, extras: Dots<Read>) -> Fallible<i32> { states: &[Files] } =
        open(host, name, Flags(flags), extras);
    creat(host, name: Read, mode: u32) -> Fallible<i32> { states: &[Files] } =
        open_with(host, name, Flags(Flags::WRITE_ONLY | Flags::CREATE | Flags::TRUNCATE), mode);
    mkstemp(host, template: Update) -> Fallible<i32> { states: &[Files] } =
        open_unique(host, template);
    tmpnam(host, to: Any) -> Trapping<u64> { gives: Anything, states: &[Library] } =
        temporary_name(host, to);

    unlink(host, name: Read) -> Status { states: &[Files] } =
        at(host, name, |directory, path| directory.remove_file(path));
    rmdir(host, name: Read) -> Status { states: &[Files] } = at(host, name, remove_directory);
    remove(host, name: Read) -> Status { states: &[Files] } = at(host, name, remove);
    rename(host, from: Read, to: Read) -> Status { states: &[Files] } = rename(host, from, to);
    mkdir(host, name: Read, mode: u32) -> Status { states: &[Files] } =
        path(host, name).and_then(|path| host.state.files.create_directory(&path, mode));
    chmod(host, name: Read, mode: u32) -> Status { states: &[Files] } =
        path(host, name).and_then(|path| host.state.files.set_permissions(&path, mode));
    umask(host, mask: u32) -> u32 { states: &[Files] } = host.state.files.replace_umask(mask);
    utime(host, name: Read, times: Read) -> Status { states: &[Files] } =
        set_times(host, name, times);
    getcwd(host, to: Write, size: u64) -> Fallible<u64> { gives: FirstOrBlock, states: &[Files] } =
        working_directory(host, to, size);
    chdir(host, name: Read) -> Status { states: &[Files] } =
        path_to_resolve(host, name).and_then(|path| host.state.files.sandbox.enter(&path));
    __weir_resolve(host, name: Read) -> Fallible<u64> { gives: Block, states: &[Files] } = {
        let path = path_to_resolve(host, name)?;
        let resolved = host.state.files.sandbox.resolve(&path)?;
        host.allocate_string(resolved.as_os_str().as_encoded_bytes())
    };
    readlink(host, name: Read, to: Write, size: u64) -> Fallible<i64> { states: &[Files] } =
        read_link(host, name, to, size);
    __weir_list_directory(host, name: Read) -> Fallible<u64> { gives: Block, states: &[Files] } =
        list(host, name, 0);
    __weir_list_inodes(host, name: Read) -> Fallible<u64> { gives: Block, states: &[Files] } =
        list(host, name, size_of::<u64>());
};

/// The fuel for asking the file system about a name, apart from a unit for each byte of it.
const LOOKUP_COST: u64 = 64;

/// The path that a C string spells.
pub(super) fn path(host: &mut Host, name: u64) -> Fallible<PathBuf> {
    let bytes = host.memory.string_within(name, PATH_MAX)?;
    host.tab
        .charge_request(LOOKUP_COST + bytes.len() as u64 + host.state.files.sandbox.detour())?;
    if bytes.len() as u64 == PATH_MAX {
        Err(Errno::ENAMETOOLONG.into())
    } else {
        Ok(platform::path(bytes))
    }
}

/// The same for a path of which each step is a request of its own.
fn path_to_resolve(host: &mut Host, name: u64) -> Fallible<PathBuf> {
    let path = path(host, name)?;
    host.tab.charge_request(LOOKUP_COST * path.components().count() as u64)?;
    Ok(path)
}

/// Does `action` with the granted directory that holds the named file, and its path from there.
fn at<T>(
    host: &mut Host,
    name: u64,
    action: impl FnMut(&Dir, &Path) -> io::Result<T>,
) -> Fallible<T> {
    let path = path(host, name)?;
    host.state.files.sandbox.at(&path, action)
}

fn open(host: &mut Host, name: u64, flags: Flags, extras: u64) -> Fallible<i32> {
    let mode = match extras {
        cells @ 1.. if flags.has(Flags::CREATE) => {
            Arguments::new(cells).get(&host.memory, None, Access::I32)? as u32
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

/// `cap-std` would take a final `/` for `/.`, which cannot be removed.
fn remove_directory(directory: &Dir, path: &Path) -> io::Result<()> {
    directory.remove_dir(if ending(path) == "/" { path.components().as_path() } else { path })
}

fn remove(directory: &Dir, path: &Path) -> io::Result<()> {
    if directory.symlink_metadata(path)?.is_dir() {
        remove_directory(directory, path)
    } else {
        directory.remove_file(path)
    }
}

fn rename(host: &mut Host, from: u64, to: u64) -> Status {
    let (from, to) = (path(host, from)?, path(host, to)?);
    host.state.files.rename(&from, &to)
}

fn read_link(host: &mut Host, name: u64, to: u64, size: u64) -> Fallible<i64> {
    let path = path(host, name)?;
    if size == 0 || host.state.files.sandbox.is_passage(&path) {
        return Err(Errno::EINVAL.into());
    }
    let target = host.state.files.sandbox.at(&path, |it, path| it.read_link_contents(path))?;
    let target = target.as_os_str().as_encoded_bytes();
    let fitting = &target[..size.min(target.len() as u64) as usize];
    host.memory.write(to, fitting)?;
    Ok(fitting.len() as i64)
}

/// The time that is so many nanoseconds after the `time_t` at an address.
pub(super) fn time_at(host: &Host, address: u64, nanoseconds: u64) -> Fallible<SystemTime> {
    let seconds = host.memory.load(Access::I64, address)? as i64;
    let shift = if seconds < 0 { SystemTime::checked_sub } else { SystemTime::checked_add };
    let whole = shift(&UNIX_EPOCH, Duration::from_secs(seconds.unsigned_abs()));
    let time = whole.and_then(|whole| whole.checked_add(Duration::from_nanos(nanoseconds)));
    Ok(time.filter(|_| nanoseconds < 1_000_000_000).ok_or(Errno::EINVAL)?)
}

fn set_times(host: &mut Host, name: u64, times: u64) -> Status {
    let time = |offset| match times {
        0 => Ok(SystemTime::now()),
        _ => time_at(host, times.wrapping_add(offset), 0),
    };
    let times = FileTimes::new().set_accessed(time(0)?).set_modified(time(8)?);
    let path = path(host, name)?;
    host.state.files.inspect(&path, |opened| match &opened.channel {
        Channel::File(file) => file.set_times(times),
        _ => Ok(()),
    })
}

fn working_directory(host: &mut Host, to: u64, size: u64) -> Fallible<u64> {
    let name = host.state.files.sandbox.working_directory().as_os_str().as_encoded_bytes().to_vec();
    match to {
        0 => host.allocate_string(&name),
        _ if name.len() as u64 >= size => Err(Errno::ERANGE.into()),
        _ => Ok(host.write_string(to, &name)?),
    }
}

/// The listing that `dirent.c` reads, in order of name. An entry is a kind, a name, a NUL and so
/// many bytes of its inode, of which older bytecode expects none.
fn list(host: &mut Host, name: u64, inode_size: usize) -> Fallible<u64> {
    let (mut bytes, mut entries) = (host.buffer(), Charged::new(host.memory.ledger()));
    let mut add = |name: &[u8], kind: Kind, inode: u64| -> Trapping<()> {
        entries.push(bytes.len()..bytes.len() + name.len() + 2 + inode_size)?;
        let inode = &inode.to_le_bytes()[..inode_size];
        [&[kind as u8], name, &[0], inode].into_iter().try_for_each(|part| bytes.add(part))
    };
    let (found, inodes) = at(host, name, |directory, path| {
        let inode = |path| directory.metadata(path).map(|it| platform::identity(&it).number);
        // As at the root, `..` is the same as `.` where nothing above may be known.
        let own = inode(path.into())?;
        Ok((directory.read_dir(path)?, [own, inode(path.join("..")).unwrap_or(own)]))
    })?;
    add(b".", Kind::Directory, inodes[0])?;
    add(b"..", Kind::Directory, inodes[1])?;
    for entry in found {
        host.tab.charge_request(LOOKUP_COST)?;
        let entry = entry?;
        let kind = match entry.file_type()?.into() {
            Kind::Unknown => entry.metadata().map_or(Kind::Unknown, |it| it.file_type().into()),
            kind => kind,
        };
        add(entry.file_name().as_encoded_bytes(), kind, platform::inode(&entry))?;
    }
    entries.sort_unstable_by_key(|entry| &bytes[entry.start + 1..entry.end]);
    let mut listing = host.buffer();
    entries.iter().try_for_each(|entry| listing.add(&bytes[entry.clone()]))?;
    listing.add(&[0])?;
    host.allocate_string(&listing)
}
