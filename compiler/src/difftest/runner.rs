//! Runs the builds of one program, each in the same surroundings and in an empty folder.

use std::fs::{self, File};
use std::io::{self, Cursor, ErrorKind};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use tempfile::TempDir;
use weir_vm::bytecode::Module;
use weir_vm::trace::Observer;
use weir_vm::{Builder, Capture, Engine, Error};

use super::behaviour::{Behaviour, Ending, Files, Limit};
use super::subject::Case;
use crate::driver::read_bounded;

/// The most that a run may write to one stream.
pub(super) const MAX_OUTPUT: usize = 64 << 20;

/// The surroundings of every run of one program.
pub(super) struct Runner {
    pub argv: Vec<Vec<u8>>,
    pub stdin: Arc<[u8]>,
    pub timeout: Duration,
    folder: TempDir,
}

impl Runner {
    pub(super) fn new(case: &Case, arguments: &[Vec<u8>], timeout: Duration) -> io::Result<Self> {
        let name = case.path().as_os_str().as_encoded_bytes().to_vec();
        Ok(Self {
            argv: [name].into_iter().chain(arguments.iter().cloned()).collect(),
            stdin: case.stdin.clone(),
            timeout,
            folder: TempDir::with_prefix("weir-difftest-")?,
        })
    }

    pub(super) fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// A builder for the fast engine, with limits on fuel and time.
    pub(super) fn metered(&self, fuel: u64) -> Builder {
        Builder::new().engine(Engine::Fast).fuel(fuel).timeout(self.timeout)
    }

    /// What a module does, and how many instructions that takes if they are counted.
    pub(super) fn run(
        &self,
        module: &Arc<Module>,
        builder: Builder,
        observer: Option<&mut dyn Observer>,
    ) -> Result<(Behaviour, u64), Error> {
        let (stdout, stderr) = (Capture::with_limit(MAX_OUTPUT), Capture::with_limit(MAX_OUTPUT));
        let mut instance = builder
            .args(self.argv.iter().cloned())
            .stdin(Cursor::new(self.stdin.clone()))
            .stdout(stdout.clone())
            .stderr(stderr.clone())
            .dir(self.folder())
            .working_dir(self.folder())
            .instantiate(module.clone())?;
        let ending = Ending::from(match observer {
            Some(observer) => instance.trace(observer)?,
            None => instance.run()?,
        });
        let instructions = instance.usage().fuel.unwrap_or_default();
        drop(instance);
        let behaviour = self.finish(ending, stdout.contents(), stderr.contents());
        Ok((behaviour.map_err(Error::Environment)?, instructions))
    }

    /// Adds the files that a run has left, and removes them.
    pub(super) fn finish(
        &self,
        ending: Ending,
        stdout: Vec<u8>,
        stderr: Vec<u8>,
    ) -> io::Result<Behaviour> {
        let mut behaviour = Behaviour { ending, stdout, stderr, files: Files::new() };
        match self.take_files(Path::new(""), &mut behaviour.files) {
            Err(error) if error.kind() == ErrorKind::FileTooLarge => {
                behaviour.ending = Ending::Cut(Limit::Output);
                fs::remove_dir_all(self.folder())?;
                fs::create_dir(self.folder())?;
            }
            outcome => outcome?,
        }
        Ok(behaviour)
    }

    fn take_files(&self, under: &Path, files: &mut Files) -> io::Result<()> {
        for entry in fs::read_dir(self.folder().join(under))? {
            let entry = entry?;
            let (name, kind) = (under.join(entry.file_name()), entry.file_type()?);
            let contents = if kind.is_dir() {
                self.take_files(&name, files)?;
                fs::remove_dir(entry.path())?;
                None
            } else {
                let contents =
                    kind.is_file().then(|| File::open(entry.path()).and_then(read_bounded));
                fs::remove_file(entry.path())?;
                Some(contents.transpose()?.unwrap_or_default())
            };
            files.insert(name, contents);
        }
        Ok(())
    }
}
