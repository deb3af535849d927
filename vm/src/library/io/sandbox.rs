//! Which files a program can reach: those within the granted directories, and no others.
//!
//! A path means what it means to the host's process, so relative ones start at the working
//! directory. It is followed by its spelling as far as a granted directory. From there `cap-std`
//! resolves it, and refuses to leave by `..` or a symbolic link. If it does refuse, the next
//! grant along the path is tried, since the link may itself be granted.

use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

use cap_std::fs::Dir;

use super::PATH_MAX;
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
        let spelled = by_spelling(&std::path::absolute(path)?);
        let directory = Dir::open_ambient_dir(path, cap_std::ambient_authority())?;
        Ok(Self { roots: [spelled, path.canonicalize()?], directory })
    }
}

/// A way to a file.
struct Route<'a> {
    /// The granted directory that it enters, and the path by which that was reached.
    directory: &'a Dir,
    root: &'a Path,
    /// The path from there.
    rest: PathBuf,
}

pub(in crate::library) struct Sandbox {
    grants: Vec<Grant>,
    /// The program's own. That of this process never changes.
    working_directory: PathBuf,
    /// The first working directory, to which the program can return even if it is not granted.
    start: PathBuf,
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
        Ok(Self { grants, start: working_directory.clone(), working_directory, on_refusal })
    }

    pub(in crate::library) fn working_directory(&self) -> &Path {
        &self.working_directory
    }

    /// The bytes by which the program has lengthened its relative paths by changing directory.
    pub(in crate::library) fn detour(&self) -> u64 {
        self.working_directory.as_os_str().len().saturating_sub(self.start.as_os_str().len()) as u64
    }

    /// Changes the working directory. That gives no access, since it only begins other paths.
    pub(in crate::library) fn enter(&mut self, path: &Path) -> Fallible<()> {
        let resolved = self.resolve(path)?;
        if !self.routes(&resolved).is_empty() {
            self.at(&resolved.join("."), |directory, path| directory.metadata(path))?;
        }
        self.working_directory = resolved;
        Ok(())
    }

    /// The absolute path of a file, without `.`, `..` or the links below its grant.
    pub(in crate::library) fn resolve(&mut self, path: &Path) -> Fallible<PathBuf> {
        let (spelled, routes) =
            (by_spelling(&self.working_directory.join(path)), self.routes(path));
        let is_start = spelled == by_spelling(&self.start) && !path.as_os_str().is_empty();
        if self.is_passage(path) || (is_start && routes.is_empty()) {
            return Ok(spelled);
        }
        let resolved = self.along(path, |Route { directory, root, rest }| {
            Ok(by_spelling(&root.join(directory.canonicalize(rest)?)))
        })?;
        let fits = (resolved.as_os_str().len() as u64) < PATH_MAX;
        Ok(fits.then_some(resolved).ok_or(Errno::ENAMETOOLONG)?)
    }

    /// Whether `path` is not granted, but leads to a directory that is. The program may know that
    /// it exists, as any that reaches the grant does.
    pub(in crate::library) fn is_passage(&self, path: &Path) -> bool {
        let reached = by_spelling(&self.working_directory.join(path));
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
        self.along(path, |route| action(route.directory, &route.rest))
    }

    fn along<T>(
        &mut self,
        path: &Path,
        action: impl FnMut(&Route) -> io::Result<T>,
    ) -> Fallible<T> {
        let routes = self.routes(path);
        let (outcome, is_outside) = (first_allowed(routes.iter().map(action)), routes.is_empty());
        Ok(outcome.ok_or_else(|| self.refuse(path, is_outside))??)
    }

    pub(super) fn rename(&mut self, from: &Path, to: &Path) -> Fallible<()> {
        let [sources, targets] = [from, to].map(|path| self.routes(path));
        let pairs = sources.iter().flat_map(|source| targets.iter().map(move |it| (source, it)));
        let outcome = first_allowed(
            pairs.map(|(from, to)| from.directory.rename(&from.rest, to.directory, &to.rest)),
        );
        let (refused, is_outside) = match (sources.is_empty(), targets.is_empty()) {
            (false, true) => (to, true),
            (is_outside, _) => (from, is_outside),
        };
        Ok(outcome.ok_or_else(|| self.refuse(refused, is_outside))??)
    }

    /// A route for each grant that `path` enters and does not climb out of, in order.
    fn routes(&self, path: &Path) -> Vec<Route<'_>> {
        let absolute = self.working_directory.join(path);
        let (mut reached, mut rest) = (PathBuf::new(), absolute.components());
        let mut routes: Vec<Route> = Vec::new();
        while let Some(component) = rest.next().filter(|_| !path.as_os_str().is_empty()) {
            follow(&mut reached, component);
            let entered = self.grants.iter().find_map(|Grant { roots, directory }| {
                roots.iter().find(|&root| *root == reached).map(|root| (root, directory))
            });
            if let Some((root, directory)) = entered
                && !routes.iter().any(|route| std::ptr::eq(route.directory, directory))
                && !climbs_out(rest.as_path())
            {
                let mut rest = Path::new(".").join(rest.as_path());
                match ending(path) {
                    "" => {}
                    ending => rest.push(ending.trim_end_matches('/')),
                }
                routes.push(Route { directory, root, rest });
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

/// The end of a path that makes it name a directory, and that its components leave out: `.`, `/`
/// or nothing.
pub(in crate::library) fn ending(path: &Path) -> &'static str {
    let mut steps = path.as_os_str().as_encoded_bytes().rsplit(|&byte| byte == b'/');
    match steps.clone().find(|step| !step.is_empty()) {
        Some(b".") => ".",
        _ if steps.next() == Some(b"") && steps.next().is_some() => "/",
        _ => "",
    }
}

/// Where a path leads if it has no links.
fn by_spelling(path: &Path) -> PathBuf {
    let mut reached = PathBuf::new();
    path.components().for_each(|component| follow(&mut reached, component));
    reached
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
