//! All that a guest can see of the world outside its sandbox.

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

pub(crate) type Input = Box<dyn Read + Send>;
pub(crate) type Output = Box<dyn Write + Send>;
pub(crate) type RefusalHandler = Box<dyn FnMut(&Path) + Send>;

/// The streams, directories and variables that the embedder grants. By default there are none.
#[derive(Default)]
pub(crate) struct Environment {
    pub stdin: Option<Input>,
    /// The regular file that `stdin` reads, if it is one, and so can seek.
    pub stdin_file: Option<File>,
    pub stdout: Option<Output>,
    pub stderr: Option<Output>,
    /// Which of those three are terminals. Standard output is flushed at every line if it is one.
    pub terminals: [bool; 3],
    /// How many bytes it may write to them and to files.
    pub max_output: Option<u64>,
    /// Who is told of each path that lies outside the `directories`.
    pub on_refusal: Option<RefusalHandler>,
    /// The program's first argument.
    pub program: Vec<u8>,
    pub directories: Vec<PathBuf>,
    /// Where relative paths start, if not where this process's do.
    pub working_directory: Option<PathBuf>,
    /// The names and values of the environment variables.
    pub variables: Vec<(Vec<u8>, Vec<u8>)>,
}
