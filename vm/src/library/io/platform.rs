//! What differs between hosts: paths, the permissions, identity and locks of files, and waiting.

pub(crate) use imp::*;

/// The part of a file's description that only some hosts have.
pub(in crate::library) struct Identity {
    pub device: u64,
    /// The inode.
    pub number: u64,
    pub links: u64,
    pub permissions: u32,
}

/// The mask that nearly every system gives its users.
const USUAL_UMASK: u32 = 0o022;

#[cfg(unix)]
mod imp {
    use std::ffi::OsStr;
    use std::fs::File;
    use std::io::{self, ErrorKind, Read};
    use std::os::fd::AsFd;
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::{DirEntryExt, PermissionsExt};
    use std::path::{Path, PathBuf};
    use std::time::Duration;

    use cap_std::fs::{
        Dir, DirBuilder, DirBuilderExt, DirEntry, FileType, FileTypeExt, Metadata, MetadataExt,
        OpenOptions, OpenOptionsExt, Permissions,
    };
    use rustix::event::{PollFd, PollFlags, poll};
    use rustix::fs::{FlockOperation, OFlags, fcntl_getfl, fcntl_lock, fcntl_setfl};
    use rustix::process::{FlockType, fcntl_getlk};

    use super::{Identity, USUAL_UMASK};
    use crate::library::io::{BROKEN, HUNG_UP, Kind, Lock, READABLE};

    /// The bits that a program may set. Those that raise a file's privileges are not among them.
    const PERMISSIONS: u32 = 0o777;

    /// The regular file that a standard stream of this process leads to, if it does.
    pub(crate) fn redirected(stream: impl AsFd) -> Option<File> {
        let mode = rustix::fs::fstat(&stream).ok()?.st_mode;
        let is_file = rustix::fs::FileType::from_raw_mode(mode).is_file();
        is_file.then(|| stream.as_fd().try_clone_to_owned().ok().map(File::from))?
    }

    /// The events of `poll` on this process's standard input, after waiting so long for one.
    pub(in crate::library) fn stdin_events(patience: Option<Duration>) -> io::Result<u16> {
        let stdin = io::stdin();
        let mut watched = [PollFd::new(&stdin, PollFlags::IN)];
        poll(&mut watched, patience.and_then(|it| it.try_into().ok()).as_ref())?;
        let given = |flags, event| if watched[0].revents().intersects(flags) { event } else { 0 };
        Ok(given(PollFlags::IN, READABLE)
            | given(PollFlags::HUP, HUNG_UP)
            | given(PollFlags::ERR | PollFlags::NVAL, BROKEN))
    }

    pub(in crate::library) fn fill_randomly(bytes: &mut [u8]) -> io::Result<()> {
        File::open("/dev/urandom")?.read_exact(bytes)
    }

    /// The mask of this process. Only Linux tells it without changing it for every thread.
    pub(in crate::library) fn umask() -> u32 {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let digits = status.lines().find_map(|line| line.strip_prefix("Umask:"));
        digits.and_then(|it| u32::from_str_radix(it.trim(), 8).ok()).unwrap_or(USUAL_UMASK)
    }

    pub(in crate::library) fn set_appending(file: &File, appends: bool) -> io::Result<()> {
        let mut flags = fcntl_getfl(file)?;
        flags.set(OFlags::APPEND, appends);
        Ok(fcntl_setfl(file, flags)?)
    }

    /// Sets this process's lock on all the records of a file, without waiting.
    pub(in crate::library) fn lock_records(file: &File, lock: Lock) -> io::Result<()> {
        let operation = match lock {
            Lock::None => FlockOperation::NonBlockingUnlock,
            Lock::Shared => FlockOperation::NonBlockingLockShared,
            Lock::Exclusive => FlockOperation::NonBlockingLockExclusive,
        };
        Ok(fcntl_lock(file, operation)?)
    }

    /// Fails if another process holds what would keep this one from that lock.
    pub(in crate::library) fn test_records(file: &File, lock: Lock) -> io::Result<()> {
        let wanted = if lock == Lock::Shared { FlockType::ReadLock } else { FlockType::WriteLock };
        fcntl_getlk(file, &wanted.into())?.map_or(Ok(()), |_| Err(ErrorKind::WouldBlock.into()))
    }

    /// The kind of what is neither a regular file, a directory nor a link.
    pub(in crate::library) fn special_kind(file_type: FileType) -> Kind {
        match file_type {
            _ if file_type.is_fifo() => Kind::Pipe,
            _ if file_type.is_char_device() => Kind::Device,
            _ if file_type.is_block_device() => Kind::BlockDevice,
            _ if file_type.is_socket() => Kind::Socket,
            _ => Kind::Unknown,
        }
    }

    pub(in crate::library) fn inode(entry: &DirEntry) -> u64 {
        entry.ino()
    }

    pub(in crate::library) fn path(bytes: &[u8]) -> PathBuf {
        OsStr::from_bytes(bytes).into()
    }

    pub(in crate::library) fn create_with(options: &mut OpenOptions, mode: u32) {
        options.mode(mode & PERMISSIONS);
    }

    pub(in crate::library) fn create_directory(at: &Dir, path: &Path, mode: u32) -> io::Result<()> {
        at.create_dir_with(path, DirBuilder::new().mode(mode & PERMISSIONS))
    }

    pub(in crate::library) fn set_permissions(file: &File, mode: u32) -> io::Result<()> {
        file.set_permissions(PermissionsExt::from_mode(mode & PERMISSIONS))
    }

    pub(in crate::library) fn set_permissions_at(
        at: &Dir,
        path: &Path,
        mode: u32,
    ) -> io::Result<()> {
        let permissions = PermissionsExt::from_mode(mode & PERMISSIONS);
        at.set_permissions(path, Permissions::from_std(permissions))
    }

    pub(in crate::library) fn identity(metadata: &Metadata) -> Identity {
        Identity {
            device: metadata.dev(),
            number: metadata.ino(),
            links: metadata.nlink(),
            permissions: metadata.mode() & PERMISSIONS,
        }
    }
}

#[cfg(not(unix))]
mod imp {
    use std::fs::File;
    use std::io::{self, ErrorKind::Unsupported};
    use std::path::{Path, PathBuf};
    use std::time::Duration;

    use cap_std::fs::{Dir, DirEntry, FileType, Metadata, OpenOptions};

    use super::{Identity, USUAL_UMASK};
    use crate::library::io::{Kind, Lock, READABLE};

    pub(crate) fn redirected<T>(_: T) -> Option<File> {
        None
    }

    pub(in crate::library) fn stdin_events(_: Option<Duration>) -> io::Result<u16> {
        Ok(READABLE)
    }

    pub(in crate::library) fn fill_randomly(_: &mut [u8]) -> io::Result<()> {
        Err(Unsupported.into())
    }

    pub(in crate::library) fn umask() -> u32 {
        USUAL_UMASK
    }

    pub(in crate::library) fn set_appending(_: &File, _: bool) -> io::Result<()> {
        Err(Unsupported.into())
    }

    pub(in crate::library) fn lock_records(_: &File, _: Lock) -> io::Result<()> {
        Err(Unsupported.into())
    }

    pub(in crate::library) fn test_records(_: &File, _: Lock) -> io::Result<()> {
        Err(Unsupported.into())
    }

    pub(in crate::library) fn special_kind(_: FileType) -> Kind {
        Kind::Unknown
    }

    pub(in crate::library) fn inode(_: &DirEntry) -> u64 {
        1
    }

    pub(in crate::library) fn path(bytes: &[u8]) -> PathBuf {
        String::from_utf8_lossy(bytes).into_owned().into()
    }

    pub(in crate::library) fn create_with(_: &mut OpenOptions, _: u32) {}

    pub(in crate::library) fn create_directory(at: &Dir, path: &Path, _: u32) -> io::Result<()> {
        at.create_dir(path)
    }

    pub(in crate::library) fn set_permissions(file: &File, mode: u32) -> io::Result<()> {
        let mut permissions = file.metadata()?.permissions();
        permissions.set_readonly(mode & 0o200 == 0);
        file.set_permissions(permissions)
    }

    pub(in crate::library) fn set_permissions_at(
        at: &Dir,
        path: &Path,
        mode: u32,
    ) -> io::Result<()> {
        let mut permissions = at.metadata(path)?.permissions();
        permissions.set_readonly(mode & 0o200 == 0);
        at.set_permissions(path, permissions)
    }

    pub(in crate::library) fn identity(metadata: &Metadata) -> Identity {
        let permissions = if metadata.permissions().readonly() { 0o444 } else { 0o666 };
        Identity { device: 0, number: 0, links: 1, permissions }
    }
}
