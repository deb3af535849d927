//! The files that make up a program, and which language each is in.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use super::error::Error;
use super::executable::bytecode_in;
use crate::source::read_bounded;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Language {
    C,
    Guarded,
    Tac,
    Bytecode,
}

/// Matched without regard to case.
const EXTENSIONS: &[(&str, Language)] = &[
    ("c", Language::C),
    ("h", Language::C),
    ("while", Language::Guarded),
    ("gcl", Language::Guarded),
    ("tac", Language::Tac),
    ("wbc", Language::Bytecode),
];

/// A file, which is read when it is needed, or text that stands for one.
#[derive(Clone, Debug)]
pub(super) struct Input {
    pub path: PathBuf,
    pub contents: Option<Arc<[u8]>>,
}

/// An input that has been read.
pub(super) struct File<'a> {
    pub path: &'a Path,
    pub bytes: Arc<[u8]>,
    pub language: Language,
}

impl Input {
    /// The folder that holds it, unless it is in memory, or is a stream such as `/dev/stdin`.
    pub(super) fn folder(&self) -> Option<&Path> {
        self.path.parent().filter(|&folder| self.contents.is_none() && folder != "/dev")
    }

    fn read(&self, given: Option<Language>) -> Result<File<'_>, Error> {
        let path = &self.path;
        let bytes = match &self.contents {
            Some(contents) => contents.clone(),
            None => {
                fs::File::open(path).and_then(read_bounded).map_err(Error::reading(path))?.into()
            }
        };
        let language = match given.or_else(|| language_by_name(path)) {
            _ if bytecode_in(&bytes).is_some() => Language::Bytecode,
            Some(language) => language,
            None if is_c(path) => Language::C,
            None if path.extension().is_some_and(|it| it == "o" || it == "a" || it == "so") => {
                let path = path.display();
                return Err(Error::Inputs(format!("`{path}` is not source; `weir cc` links it")));
            }
            None => {
                let known: Vec<_> = EXTENSIONS.iter().map(|row| format!(".{}", row.0)).collect();
                let (path, known) = (path.display(), known.join(" "));
                return Err(Error::Inputs(format!(
                    "cannot tell the language of `{path}`; the known extensions are {known}, and \
                     --language reads any other"
                )));
            }
        };
        Ok(File { path, bytes, language })
    }
}

/// Reads the inputs of one program: one or more files of C, or a single file of another language.
/// A `language` overrides their names.
pub(super) fn read_all(
    inputs: &[Input],
    language: Option<Language>,
) -> Result<Vec<File<'_>>, Error> {
    let files = inputs.iter().map(|input| input.read(language)).collect::<Result<Vec<_>, _>>()?;
    match files.iter().find(|file| file.language != Language::C) {
        _ if files.is_empty() => Err(Error::Inputs("there is no input file".into())),
        Some(whole) if files.len() > 1 => Err(Error::Inputs(format!(
            "`{}` is a whole program, and cannot be linked with other files",
            whole.path.display()
        ))),
        _ => Ok(files),
    }
}

/// A name without an extension counts, such as that of a pipe, or of a script with a `#!` line.
pub(crate) fn is_c(path: &Path) -> bool {
    path.extension().is_none() || language_by_name(path) == Some(Language::C)
}

pub(crate) fn language_by_name(path: &Path) -> Option<Language> {
    let extension = path.extension()?;
    EXTENSIONS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known)).map(|row| row.1)
}

/// The standard input that goes with a program: the file `NAME.in` beside it, or else nothing.
pub(crate) fn stdin_beside(program: &Path) -> Result<Vec<u8>, Error> {
    let path = program.with_extension("in");
    match fs::read(&path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Vec::new()),
        outcome => outcome.map_err(Error::reading(&path)),
    }
}
