//! What a command line asks for, and the names of the files that it writes.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use weir_passes::pipeline::Level;

use super::dependencies::DependencyFlags;
use crate::c::Flags;

#[derive(Default)]
pub(crate) struct Invocation {
    pub stage: Stage,
    pub product: Product,
    pub output: Option<PathBuf>,
    pub inputs: Vec<Input>,
    pub library_dirs: Vec<PathBuf>,
    /// The names of `-u`, which count as needed from the start.
    pub wanted: Vec<String>,
    pub flags: Flags,
    pub level: Level,
    pub dependencies: DependencyFlags,
    /// `-P`
    pub omits_line_markers: bool,
    /// `-dM`
    pub lists_macros: bool,
    pub is_quiet: bool,
    pub is_verbose: bool,
    /// What to print in place of any work, for a flag such as `--version`.
    pub answer: Option<String>,
}

/// Where the work stops. Of several, the earliest counts.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    Dependencies,
    Preprocess,
    Check,
    Compile,
    #[default]
    Link,
}

/// What linking makes.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Product {
    #[default]
    Executable,
    Shared,
    /// One object for several, by `-r`.
    Object,
}

pub(crate) struct Input {
    pub kind: InputKind,
    pub mode: LinkMode,
}

pub(crate) enum InputKind {
    Source(PathBuf),
    /// Source in a language other than C.
    Foreign(PathBuf),
    /// An object or a library.
    Linked(PathBuf),
    /// The name after `-l`.
    Library(OsString),
}

/// What the linker's flags before an input say of it.
#[derive(Clone, Copy, Default)]
pub(crate) struct LinkMode {
    pub is_whole: bool,
    pub is_grouped: bool,
    pub prefers_archives: bool,
}

impl Invocation {
    /// Refuses inputs that do not suit the work.
    pub(crate) fn check(&self) -> Result<(), String> {
        let is_c = |input: &Input| match &input.kind {
            InputKind::Foreign(path) => Err(format!("`{}` is not C", path.display())),
            _ => Ok(()),
        };
        self.inputs.iter().try_for_each(is_c)?;
        let complaint = match self.stage {
            Stage::Link if !self.inputs.is_empty() => None,
            _ if self.sources().next().is_none() => Some("there is no C file to compile"),
            Stage::Compile if self.output.is_some() && self.sources().count() > 1 => {
                Some("with -c, -o needs a single source file")
            }
            _ => None,
        };
        if self.dependencies.expects_generated && self.stage != Stage::Dependencies {
            return Err("-MG needs -M or -MM".into());
        }
        complaint.map_or(Ok(()), |it| Err(it.into()))
    }

    pub(super) fn sources(&self) -> impl Iterator<Item = &Path> {
        self.inputs.iter().filter_map(|input| match &input.kind {
            InputKind::Source(path) => Some(&**path),
            _ => None,
        })
    }

    fn linked_files(&self) -> impl Iterator<Item = &Path> {
        self.inputs.iter().filter_map(|input| match &input.kind {
            InputKind::Linked(path) => Some(&**path),
            _ => None,
        })
    }

    /// The inputs that are given by their paths.
    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        self.sources().chain(self.linked_files())
    }

    pub(crate) fn unused_inputs(&self) -> impl Iterator<Item = &Path> {
        self.linked_files().filter(|_| self.stage != Stage::Link)
    }

    pub(crate) fn output_or(&self, default: impl Into<PathBuf>) -> PathBuf {
        self.output.clone().unwrap_or_else(|| default.into())
    }

    /// What is made of a source, which is also the target of its rule for make.
    pub(crate) fn object_path(&self, source: &Path) -> PathBuf {
        let usual = Path::new(source.file_name().unwrap_or_default()).with_extension("o");
        if self.stage <= Stage::Preprocess { usual } else { self.output_or(usual) }
    }

    /// Where the rule for a source goes.
    pub(crate) fn rule_path(&self, source: &Path) -> PathBuf {
        match &self.dependencies.file {
            Some(path) => path.clone(),
            None if self.stage == Stage::Dependencies => self.output_or("-"),
            None => self.output_or(self.object_path(source)).with_extension("d"),
        }
    }
}
