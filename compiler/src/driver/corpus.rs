//! Finds the programs in folders, for the tools that go through many.

use std::fs;
use std::path::{Path, PathBuf};

use super::error::Error;
use super::input::{Language, language_by_name};

/// Replaces each folder by the source files at any depth of it, in the order of their names.
pub(crate) fn programs_in(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let mut programs = Vec::new();
    for path in paths {
        let found_before = programs.len();
        if fs::metadata(path).map_err(Error::reading(path))?.is_dir() {
            collect_programs(path, &mut programs)?;
        } else {
            programs.push(path.clone());
        }
        if programs.len() == found_before {
            return Err(Error::Inputs(format!("there is no program in `{}`", path.display())));
        }
    }
    Ok(programs)
}

fn collect_programs(folder: &Path, programs: &mut Vec<PathBuf>) -> Result<(), Error> {
    let entries = fs::read_dir(folder).and_then(|entries| entries.collect::<Result<Vec<_>, _>>());
    let mut entries = entries.map_err(Error::reading(folder))?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        let is_header = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("h"));
        // A link to a folder is not followed, since it may lead round in a circle.
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            collect_programs(&path, programs)?;
        } else if !is_header && language_by_name(&path).is_some_and(|it| it != Language::Bytecode) {
            programs.push(path);
        }
    }
    Ok(())
}
