//! All that a guest can see of the world outside its sandbox.

use std::io::{self, Read, Write};
use std::path::PathBuf;

/// The streams, directories and variables that the embedder grants. By default there are none.
pub(crate) struct Environment {
    pub stdin: Box<dyn Read + Send>,
    pub stdout: Box<dyn Write + Send>,
    pub stderr: Box<dyn Write + Send>,
    /// Whether a person watches standard output, which is then flushed at every line.
    pub interactive: bool,
    pub directories: Vec<PathBuf>,
    /// The names and values of the environment variables.
    pub variables: Vec<(Vec<u8>, Vec<u8>)>,
}

impl Default for Environment {
    fn default() -> Self {
        Self {
            stdin: Box::new(io::empty()),
            stdout: Box::new(io::sink()),
            stderr: Box::new(io::sink()),
            interactive: false,
            directories: Vec::new(),
            variables: Vec::new(),
        }
    }
}
