//! A program under test, and its input.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use weir_passes::rules::RuleHandle;

use super::{aimed, generate};
use crate::Error;
use crate::driver::{bytecode_in, read_bounded, stdin_beside};
use crate::source::Sources;

/// Where rules are under test, one program in this many is still an ordinary one.
const ORDINARY_PERIOD: u64 = 4;

/// Where a program comes from.
#[derive(Clone, Debug)]
pub(super) enum Subject {
    /// Files that are linked together. The first names the program.
    Files(Vec<PathBuf>),
    Generated(Unit),
    /// A program that was written for the rules under test.
    Aimed(Unit),
}

/// A source file in memory.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Unit {
    /// Its name, which decides its language and where its headers are found.
    pub path: PathBuf,
    pub source: String,
}

/// A program in memory.
#[derive(Clone, Debug)]
pub(super) struct Case {
    /// At least one.
    pub units: Vec<Unit>,
    pub stdin: Arc<[u8]>,
}

impl Case {
    pub(super) fn path(&self) -> &Path {
        &self.units[0].path
    }
}

impl Subject {
    pub(super) fn generated(seed: u64, rules: &[RuleHandle]) -> Self {
        let path = PathBuf::from(generate::file_name(seed));
        let is_ordinary = seed % ORDINARY_PERIOD == ORDINARY_PERIOD - 1;
        match (!is_ordinary).then(|| aimed::program(rules, seed)).flatten() {
            Some(source) => Self::Aimed(Unit { path: path.with_extension("tac"), source }),
            None => Self::Generated(Unit { path, source: generate::campaign_program(seed) }),
        }
    }

    pub(super) fn path(&self) -> &Path {
        match self {
            Self::Files(paths) => paths.first().map_or(Path::new(""), PathBuf::as_path),
            Self::Generated(unit) | Self::Aimed(unit) => &unit.path,
        }
    }

    pub(super) fn units(&self) -> Result<Vec<Unit>, Error> {
        match self {
            Self::Files(paths) if paths.is_empty() => {
                Err(Error::Inputs("a program needs a file".into()))
            }
            Self::Files(paths) => paths.iter().map(|path| read(path)).collect(),
            Self::Generated(unit) | Self::Aimed(unit) => Ok(vec![unit.clone()]),
        }
    }

    /// Unless an input is given, that of files is the `NAME.in` beside the first.
    pub(super) fn load(&self, stdin: Option<&Arc<[u8]>>) -> Result<Case, Error> {
        let stdin = match (stdin, self) {
            (Some(given), _) => given.clone(),
            (None, Self::Files(_)) => stdin_beside(self.path())?.into(),
            (None, _) => Arc::default(),
        };
        Ok(Case { units: self.units()?, stdin })
    }
}

fn read(path: &Path) -> Result<Unit, Error> {
    let unreadable = |cause| Error::Unreadable { path: path.into(), cause };
    let bytes = File::open(path).and_then(read_bounded).map_err(unreadable)?;
    if bytecode_in(&bytes).is_some() {
        return Err(Error::Inputs("no pass runs on bytecode; test its source".into()));
    }
    let file = Sources::default().add(&path.to_string_lossy(), bytes);
    Ok(Unit { path: path.into(), source: file.map_err(unreadable)?.text.clone() })
}
