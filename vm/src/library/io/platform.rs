//! What differs between hosts: the spelling of paths, and the permissions and identity of files.

pub(crate) use imp::*;

/// The part of a file's description that only some hosts have.
pub(in crate::library) struct Identity {
    pub device: u64,
    /// The inode.
    pub number: u64,
    pub links: u64,
    pub permissions: u32,
}

#[cfg(unix)]
mod imp {
    use std::ffi::OsStr;
    use std::fs::File;
    use std::io;
    use std::os::fd::AsFd;
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::PermissionsExt;
    use std::path::{Path, PathBuf};

    use cap_std::fs::{
        Dir, DirBuilder, DirBuilderExt, Metadata, MetadataExt, OpenOptions, OpenOptionsExt,
    };

    use super::Identity;

    /// The bits that a program may set. Those that raise a file's privileges are not among them.
    const PERMISSIONS: u32 = 0o777;

    /// This process's standard input, if that is a regular file.
    pub(crate) fn redirected_stdin() -> Option<File> {
        let file = File::from(io::stdin().as_fd().try_clone_to_owned().ok()?);
        file.metadata().ok()?.is_file().then_some(file)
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
    use std::io;
    use std::path::{Path, PathBuf};

    use cap_std::fs::{Dir, Metadata, OpenOptions};

    use super::Identity;

    pub(crate) fn redirected_stdin() -> Option<File> {
        None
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

    pub(in crate::library) fn identity(metadata: &Metadata) -> Identity {
        let permissions = if metadata.permissions().readonly() { 0o444 } else { 0o666 };
        Identity { device: 0, number: 0, links: 1, permissions }
    }
}
