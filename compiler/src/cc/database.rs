//! Reads `compile_commands.json`, in which a build system records the flags of each file.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use hashbrown::HashMap;
use serde::Deserialize;

use super::{Invocation, expand_response_files, read_text};
use crate::Error;
use crate::c::{Flags, normalized};

pub(crate) struct Database {
    path: PathBuf,
    entries: Vec<Entry>,
    /// The first entry of each file, by its [`identity`]. A build may compile a file many times.
    first: HashMap<PathBuf, usize>,
}

#[derive(Deserialize)]
struct Entry {
    /// What the other paths are relative to.
    directory: PathBuf,
    file: PathBuf,
    arguments: Option<Vec<String>>,
    /// The same as one line for a shell.
    command: Option<String>,
}

impl Database {
    /// `path` may be the folder that has the file.
    pub(crate) fn read(path: &Path) -> Result<Self, Error> {
        let path = if path.is_dir() { path.join("compile_commands.json") } else { path.into() };
        let mut entries: Vec<Entry> =
            serde_json::from_str(&read_text(&path)?).map_err(|error| {
                Error::Inputs(format!(
                    "`{}` is not a compilation database: {error}",
                    path.display()
                ))
            })?;
        let mut first = HashMap::new();
        for (index, entry) in entries.iter_mut().enumerate() {
            entry.directory = path.with_file_name("").join(&entry.directory);
            entry.file = entry.resolve(&entry.file);
            first.entry(identity(&entry.file)).or_insert(index);
        }
        Ok(Self { path, entries, first })
    }

    /// Its C files, each once, in order.
    pub(crate) fn files(&self) -> Result<Vec<PathBuf>, Error> {
        let mut indices: Vec<_> = self.first.values().copied().collect();
        indices.sort_unstable();
        let files = indices.into_iter().map(|index| self.entries[index].file.clone());
        let files: Vec<_> = files.filter(|it| it.extension().is_some_and(|it| it == "c")).collect();
        match files.is_empty() {
            true => Err(Error::Inputs(format!("there is no C file in `{}`", self.path.display()))),
            false => Ok(files),
        }
    }

    pub(crate) fn flags_of(&self, file: &Path) -> Result<Option<Flags>, Error> {
        let entry = self.first.get(&identity(file)).map(|&index| &self.entries[index]);
        entry.map(Entry::flags).transpose().map_err(|problem| {
            let (path, file) = (self.path.display(), file.display());
            Error::Inputs(format!("in `{path}`, in the command for `{file}`: {problem}"))
        })
    }
}

impl Entry {
    fn flags(&self) -> Result<Flags, String> {
        let words = match (&self.arguments, &self.command) {
            (Some(words), _) => words.clone(),
            (None, Some(line)) => shlex::split(line).ok_or("a quote is not closed")?,
            (None, None) => return Err("it has neither `arguments` nor `command`".into()),
        };
        let words = words.into_iter().map(OsString::from).collect();
        let words = expand_response_files(words, &self.directory).map_err(|it| it.to_string())?;
        // The compiler's own name is taken for one more input, which does no harm.
        let mut flags = Invocation::parse(words)?.flags;
        let Flags { quote_dirs, include_dirs, system_dirs, forced_includes, .. } = &mut flags;
        // A header that is not in the directory is still searched for.
        let forced = forced_includes.iter_mut().filter(|it| self.directory.join(&**it).exists());
        for path in quote_dirs.iter_mut().chain(include_dirs).chain(system_dirs).chain(forced) {
            *path = self.resolve(path);
        }
        Ok(flags)
    }

    /// A path of the entry as one that works here, and is short if it leads below this folder.
    fn resolve(&self, path: &Path) -> PathBuf {
        let path = self.directory.join(path);
        let tidy = normalized(&path);
        let path = if identity(&tidy) == identity(&path) { tidy } else { path };
        match path.strip_prefix(env::current_dir().unwrap_or_default()).unwrap_or(&path) {
            here if here == "" => ".".into(),
            relative => relative.into(),
        }
    }
}

fn identity(path: &Path) -> PathBuf {
    Path::new(".").join(path).canonicalize().unwrap_or_else(|_| normalized(path))
}
