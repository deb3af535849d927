//! A program under test, and its input.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::generate;
use crate::Error;
use crate::driver::{read_bounded, stdin_beside};
use crate::source::Sources;

/// Where a program comes from.
#[derive(Clone, Debug)]
pub(super) struct Subject {
    /// Its name, which decides its language and where its headers are found.
    pub path: PathBuf,
    seed: Option<u64>,
}

/// A program in memory.
#[derive(Clone, Debug)]
pub(super) struct Case {
    pub path: PathBuf,
    pub source: String,
    pub stdin: Arc<[u8]>,
}

impl Subject {
    pub(super) fn file(path: &Path) -> Self {
        Self { path: path.into(), seed: None }
    }

    pub(super) fn generated(seed: u64) -> Self {
        Self { path: generate::file_name(seed).into(), seed: Some(seed) }
    }

    /// Unless an input is given, that of a file is the `NAME.in` beside it.
    pub(super) fn load(&self, stdin: Option<&Arc<[u8]>>) -> Result<Case, Error> {
        let stdin = match (stdin, self.seed) {
            (Some(given), _) => given.clone(),
            (None, Some(_)) => Arc::default(),
            (None, None) => stdin_beside(&self.path)?.into(),
        };
        let source = match self.seed {
            Some(seed) => generate::campaign_program(seed),
            None => self.read()?,
        };
        Ok(Case { path: self.path.clone(), source, stdin })
    }

    fn read(&self) -> Result<String, Error> {
        let unreadable = |cause| Error::Unreadable { path: self.path.clone(), cause };
        let bytes = File::open(&self.path).and_then(read_bounded).map_err(unreadable)?;
        if bytes.starts_with(&weir_vm::bytecode::MAGIC[..]) {
            return Err(Error::Inputs("no pass runs on bytecode; test its source".into()));
        }
        let file = Sources::default().add(&self.path.to_string_lossy(), bytes);
        Ok(file.map_err(unreadable)?.text.clone())
    }
}
