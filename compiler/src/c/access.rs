//! Which files `#include` may read, and where they come from.

use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hashbrown::HashMap;

use crate::source::{SourceFile, Sources};

#[derive(Clone, Debug, Default)]
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) enum IncludeAccess {
    #[default]
    Anywhere,
    /// Those in or below these folders, whose paths are canonical.
    Below(Vec<PathBuf>),
    Nowhere,
    /// Any, and a list is kept of them.
    Logged(Arc<IncludeLog>),
    /// Those that an earlier compilation logged, by their paths, and nothing on the disk.
    Stored(Arc<HashMap<String, StoredHeader>>),
}

#[derive(Debug, Default)]
pub(crate) struct IncludeLog {
    /// Whether a header that is nowhere is one that the build has yet to make, and no error.
    pub expects_generated: bool,
    pub paths: Mutex<Vec<PathBuf>>,
}

#[derive(Debug)]
pub(crate) struct StoredHeader {
    pub file: Arc<SourceFile>,
    /// The first of the paths that led to the same file.
    pub identity: PathBuf,
}

impl IncludeLog {
    /// The path of each search that succeeded, in order.
    pub(crate) fn paths(&self) -> MutexGuard<'_, Vec<PathBuf>> {
        self.paths.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl IncludeAccess {
    /// The path of the file that `name` means in `directory`, if there is one and it may be read.
    pub(super) fn locate(&self, directory: &Path, name: &Path) -> Option<PathBuf> {
        let path = directory.join(name);
        match self {
            Self::Anywhere => path.is_file().then_some(path),
            Self::Nowhere => None,
            Self::Below(folders) => {
                // Were `a/../b` followed, success would tell that `a` exists, wherever it is.
                let path = directory.join(normalized(name));
                let real = path.canonicalize().ok()?;
                let is_below = folders.iter().any(|folder| real.starts_with(folder));
                (is_below && path.is_file()).then_some(path)
            }
            Self::Logged(log) => {
                path.is_file().then_some(path).inspect(|path| log.paths().push(path.clone()))
            }
            Self::Stored(_) => self.stored(&path).is_some().then_some(path),
        }
    }

    /// Reads a file that was [located](Self::locate).
    pub(super) fn load(&self, path: &Path, sources: &Sources) -> io::Result<Arc<SourceFile>> {
        self.stored(path).map_or_else(|| sources.load(path), |header| Ok(header.file.clone()))
    }

    /// A path that is the same however the file was reached.
    pub(crate) fn identity(&self, path: &Path) -> PathBuf {
        match self {
            Self::Stored(_) => self.stored(path).map(|header| header.identity.clone()),
            _ => path.canonicalize().ok(),
        }
        .unwrap_or_else(|| path.into())
    }

    /// Whether compiling goes on without a header that is nowhere. It is logged if so.
    pub(super) fn excuses(&self, name: &str) -> bool {
        match self {
            Self::Logged(log) if log.expects_generated => log.paths().push(name.into()),
            _ => return false,
        }
        true
    }

    fn stored(&self, path: &Path) -> Option<&StoredHeader> {
        let Self::Stored(headers) = self else { return None };
        headers.get(&*path.to_string_lossy())
    }
}

/// A path without its `.` and `..` steps, by which files in memory are told apart.
pub(crate) fn normalized(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for step in path.components() {
        match step {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => _ = normal.pop(),
            _ => normal.push(step),
        }
    }
    normal
}
