//! All that a guest can see of the world outside its sandbox.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::PathBuf;

pub(crate) type Notices = Box<dyn FnMut(&str) + Send>;

/// The streams, directories and variables that the embedder grants. By default there are none.
pub(crate) struct Environment {
    pub stdin: Box<dyn Read + Send>,
    /// The regular file that `stdin` reads, if it is one, and so can seek.
    pub stdin_file: Option<File>,
    pub stdout: Box<dyn Write + Send>,
    pub stderr: Box<dyn Write + Send>,
    /// Which of those three are terminals. Standard output is flushed at every line if it is one.
    pub terminals: [bool; 3],
    /// Where hints for the user go, apart from the guest's own output.
    pub notices: Option<Notices>,
    /// The program's first argument.
    pub program: Vec<u8>,
    pub directories: Vec<PathBuf>,
    /// Where relative paths start, if not where this process's do.
    pub working_directory: Option<PathBuf>,
    /// The names and values of the environment variables.
    pub variables: Vec<(Vec<u8>, Vec<u8>)>,
}

impl Default for Environment {
    fn default() -> Self {
        Self {
            stdin: Box::new(io::empty()),
            stdin_file: None,
            stdout: Box::new(io::sink()),
            stderr: Box::new(io::sink()),
            terminals: [false; 3],
            notices: None,
            program: Vec::new(),
            directories: Vec::new(),
            working_directory: None,
            variables: Vec::new(),
        }
    }
}
