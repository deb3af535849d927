//! Which files a program can reach: those within the granted directories, and no others.
//!
//! A path means what it means to the host's process, so relative ones start at the working
//! directory. It is followed by its spelling as far as a granted directory. From there `cap-std`
//! resolves it, and refuses to leave by `..` or a symbolic link. If it does refuse, the next
//! grant along the path is tried, since the link may itself be granted.

use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

use cap_std::fs::Dir;

use crate::environment::RefusalHandler;
use crate::library::errno::{Errno, Failure, Fallible};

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

    /// Whether `path` is not granted, but leads to a directory that is. The program may know that
    /// it exists, as any that reaches the grant does.
    pub(super) fn is_passage(&self, path: &Path) -> bool {
        let mut reached = PathBuf::new();
        self.working_directory.join(path).components().for_each(|it| follow(&mut reached, it));
        let mut roots = self.grants.iter().flat_map(|grant| &grant.roots);
        !path.as_os_str().is_empty()
            && roots.any(|root| root.starts_with(&reached))
            && self.routes(path).is_empty()
    }

    /// Does `action` with the granted directory that holds `path`, and the rest of the path.
    pub(in crate::library) fn at<T>(
        &mut self,
        path: &Path,
        mut action: impl FnMut(&Dir, &Path) -> io::Result<T>,
    ) -> Fallible<T> {
        let routes = self.routes(path);
        let outcome = first_allowed(routes.iter().map(|(directory, rest)| action(directory, rest)));
        let is_outside = routes.is_empty();
        Ok(outcome.ok_or_else(|| self.refuse(path, is_outside))??)
    }

    pub(in crate::library) fn rename(&mut self, from: &Path, to: &Path) -> Fallible<()> {
        let [sources, targets] = [from, to].map(|path| self.routes(path));
        let pairs = sources.iter().flat_map(|source| targets.iter().map(move |it| (source, it)));
        let outcome = first_allowed(
            pairs.map(|((source, from), (target, to))| source.rename(from, target, to)),
        );
        let (refused, is_outside) = match (sources.is_empty(), targets.is_empty()) {
            (false, true) => (to, true),
            (is_outside, _) => (from, is_outside),
        };
        Ok(outcome.ok_or_else(|| self.refuse(refused, is_outside))??)
    }

    /// Each grant that `path` enters and does not climb out of, in order, and the path from there.
    fn routes(&self, path: &Path) -> Vec<(&Dir, PathBuf)> {
        let absolute = self.working_directory.join(path);
        let names_directory = path.as_os_str().as_encoded_bytes().ends_with(b"/");
        let (mut reached, mut rest) = (PathBuf::new(), absolute.components());
        let mut routes: Vec<(&Dir, PathBuf)> = Vec::new();
        while let Some(component) = rest.next().filter(|_| !path.as_os_str().is_empty()) {
            follow(&mut reached, component);
            if let Some(grant) = self.grants.iter().find(|grant| grant.roots.contains(&reached))
                && !routes.iter().any(|route| std::ptr::eq(route.0, &grant.directory))
                && !climbs_out(rest.as_path())
            {
                let rest = Path::new(".").join(rest.as_path());
                routes.push((&grant.directory, if names_directory { rest.join("") } else { rest }));
            }
        }
        routes
    }

    /// What lies outside every grant seems not to exist.
    fn refuse(&mut self, path: &Path, is_outside: bool) -> Failure {
        if let Some(handler) = self.on_refusal.as_mut().filter(|_| !path.as_os_str().is_empty()) {
            handler(path);
        }
        if is_outside { Errno::ENOENT } else { Errno::EACCES }.into()
    }
}

/// The first outcome that is not a refusal by `cap-std`, which has no number from the system.
fn first_allowed<T>(mut outcomes: impl Iterator<Item = io::Result<T>>) -> Option<io::Result<T>> {
    let is_refusal = |error: &io::Error| {
        error.kind() == ErrorKind::PermissionDenied && error.raw_os_error().is_none()
    };
    outcomes.find(|outcome| !outcome.as_ref().is_err_and(is_refusal))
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
