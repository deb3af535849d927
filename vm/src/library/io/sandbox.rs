//! Which files a program can reach: those within the granted directories, and no others.
//!
//! A path means what it means to the host's process, so relative ones start at the working
//! directory. It is followed by its spelling as far as a granted directory. From there `cap-std`
//! resolves it, and refuses to leave by `..` or a symbolic link.

use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

use cap_std::fs::Dir;

use crate::environment::RefusalHandler;
use crate::library::errno::{Errno, Fallible};

/// A directory that the program may use.
struct Grant {
    /// The absolute path as the user spelled it, and with links resolved.
    roots: [PathBuf; 2],
    directory: Dir,
}

impl Grant {
    fn open(path: &Path) -> io::Result<Self> {
        let mut spelled = PathBuf::new();
        std::path::absolute(path)?.components().for_each(|it| follow(&mut spelled, it));
        let directory = Dir::open_ambient_dir(path, cap_std::ambient_authority())?;
        Ok(Self { roots: [spelled, path.canonicalize()?], directory })
    }
}

pub(in crate::library) struct Sandbox {
    grants: Vec<Grant>,
    working_directory: PathBuf,
    on_refusal: Option<RefusalHandler>,
}

impl Sandbox {
    pub(super) fn new(
        directories: &[PathBuf],
        working_directory: Option<PathBuf>,
        on_refusal: Option<RefusalHandler>,
    ) -> io::Result<Self> {
        let working_directory = match working_directory {
            Some(chosen) => std::path::absolute(chosen)?,
            // With nothing granted, the program does not learn where it runs.
            None if directories.is_empty() => "/".into(),
            None => std::env::current_dir()?,
        };
        let grant = |path: &PathBuf| {
            Grant::open(path).map_err(|error| {
                let message = format!("cannot open the directory {}: {error}", path.display());
                io::Error::new(error.kind(), message)
            })
        };
        let grants = directories.iter().map(grant).collect::<io::Result<_>>()?;
        Ok(Self { grants, working_directory, on_refusal })
    }

    pub(in crate::library) fn working_directory(&self) -> &Path {
        &self.working_directory
    }

    /// Does `action` with the granted directory that holds `path`, and the rest of the path.
    pub(in crate::library) fn at<T>(
        &mut self,
        path: &Path,
        action: impl FnOnce(&Dir, &Path) -> io::Result<T>,
    ) -> Fallible<T> {
        let (grant, rest) = self.locate(path)?;
        action(&self.grants[grant].directory, &rest).map_err(|error| {
            // What `cap-std` refuses by itself has no number from the system.
            if error.kind() == ErrorKind::PermissionDenied && error.raw_os_error().is_none() {
                self.report_refusal(path);
            }
            error.into()
        })
    }

    pub(in crate::library) fn rename(&mut self, from: &Path, to: &Path) -> Fallible<()> {
        let [(source, from), (target, to)] = [self.locate(from)?, self.locate(to)?];
        Ok(self.grants[source].directory.rename(from, &self.grants[target].directory, to)?)
    }

    /// The first grant that `path` enters and does not climb out of, and the path from there.
    fn locate(&mut self, path: &Path) -> Result<(usize, PathBuf), Errno> {
        if path.as_os_str().is_empty() {
            return Err(Errno::ENOENT);
        }
        let absolute = self.working_directory.join(path);
        let (mut reached, mut rest) = (PathBuf::new(), absolute.components());
        while let Some(component) = rest.next() {
            follow(&mut reached, component);
            let grant = self.grants.iter().position(|grant| grant.roots.contains(&reached));
            if let Some(grant) = grant.filter(|_| !climbs_out(rest.as_path())) {
                let rest = Path::new(".").join(rest.as_path());
                let names_directory = path.as_os_str().as_encoded_bytes().ends_with(b"/");
                return Ok((grant, if names_directory { rest.join("") } else { rest }));
            }
        }
        self.report_refusal(path);
        Err(Errno::ENOENT)
    }

    fn report_refusal(&mut self, path: &Path) {
        if let Some(handler) = &mut self.on_refusal {
            handler(path);
        }
    }
}

/// Takes one step along a path by its spelling alone.
fn follow(path: &mut PathBuf, component: Component) {
    match component {
        Component::CurDir => {}
        Component::ParentDir => _ = path.pop(),
        _ => path.push(component),
    }
}

/// Whether `..` ever takes a relative path above its start.
fn climbs_out(path: &Path) -> bool {
    let depth = path.components().try_fold(0usize, |depth, component| match component {
        Component::ParentDir => depth.checked_sub(1),
        _ => Some(depth + 1),
    });
    depth.is_none()
}
