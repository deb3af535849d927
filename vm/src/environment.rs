//! All that a guest can see of the world outside its sandbox.

use std::fmt;
use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

pub(crate) type Input = Box<dyn Read + Send>;
pub(crate) type Output = Box<dyn Write + Send>;
pub(crate) type RefusalHandler = Box<dyn FnMut(&Path) + Send>;
pub(crate) type CallRefusalHandler = Box<dyn FnMut(&str, Lack) + Send>;

/// How much is read at once from an input that is read ahead.
pub(crate) const INPUT_CHUNK: usize = 64 << 10;

/// What a function of the C library needs that the sandbox does not give it. It displays as the
/// reason why the function fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Lack {
    /// Another process.
    Process,
    /// Another thread.
    Thread,
    /// The network.
    Network,
    /// Machine code of the program's own choosing.
    NativeCode,
    /// A signal that the program does not send itself.
    Signal,
    /// A kind of file, or a use of one, that no grant allows.
    FileAccess,
    /// A [grant of the terminal](crate::Builder::terminal).
    Terminal,
}

impl Lack {
    /// By the numbers that `weir/refuse.h` gives them, which stored bytecode relies on.
    pub(crate) const NUMBERED: [Self; 6] = [
        Self::Process,
        Self::Thread,
        Self::Network,
        Self::NativeCode,
        Self::Signal,
        Self::FileAccess,
    ];
}

impl fmt::Display for Lack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Process => "the sandbox has no other processes",
            Self::Thread => "the sandbox has no other threads",
            Self::Network => "the sandbox has no network",
            Self::NativeCode => "the sandbox runs no native code",
            Self::Signal => "no signal can come from outside the program",
            Self::FileAccess => "the sandbox does not allow this use of files",
            Self::Terminal => "the terminal is not granted",
        })
    }
}

/// The streams, directories and variables that the embedder grants. By default there are none.
#[derive(Default)]
pub(crate) struct Environment {
    pub stdin: Option<Input>,
    /// The regular file that `stdin` reads, if it is one, and so can seek.
    pub stdin_file: Option<File>,
    /// Whether `stdin` is that of this process.
    pub inherits_stdin: bool,
    pub stdout: Option<Output>,
    pub stderr: Option<Output>,
    /// The regular files that `stdout` and `stderr` write, if they are such.
    pub output_files: [Option<File>; 2],
    /// Which of those three are terminals. Standard output is flushed at every line if it is one.
    pub terminals: [bool; 3],
    /// Whether it may read and set the modes of those terminals.
    pub controls_terminals: bool,
    /// How many bytes it may write to them and to files.
    pub max_output: Option<u64>,
    /// Who is told of each path that lies outside the `directories`.
    pub on_refusal: Option<RefusalHandler>,
    /// Who is told of each call that fails for a [`Lack`].
    pub on_refused_call: Option<CallRefusalHandler>,
    /// The program's first argument.
    pub program: Vec<u8>,
    pub directories: Vec<PathBuf>,
    /// Where relative paths start, if not where this process's do.
    pub working_directory: Option<PathBuf>,
    /// The names and values of the environment variables.
    pub variables: Vec<(Vec<u8>, Vec<u8>)>,
}
