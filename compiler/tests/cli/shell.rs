//! Runs the binary in a scratch folder.

use std::fs;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

pub(crate) const HELLO: &str = "#include <stdio.h>\nint main(void) { puts(\"hello\"); }\n";

/// Gives several passes something to do, and exits with 45.
pub(crate) const SUM: &str = "\
int main(void) {
    int sum = 0, step = 3 - 2, unused = 7;
    for (int i = 0; i < 10; i += step)
        sum += i;
    return sum;
}
";

pub(crate) struct Shell(TempDir);

#[derive(Debug)]
pub(crate) struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Shell {
    /// A folder with these files in it.
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let shell = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| shell.write(name, text));
        shell
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn command(&self, arguments: &str) -> Command {
        command_in(self.0.path(), arguments)
    }

    /// Another program, or with `./` one in the folder.
    pub(crate) fn tool(&self, line: &str) -> Command {
        let mut words = line.split_whitespace();
        let name = words.next().unwrap();
        let mut command =
            Command::new(if name.starts_with("./") { self.path(name) } else { name.into() });
        command.args(words).current_dir(self.0.path()).env_remove("WEIR_RUN_FLAGS");
        command
    }

    pub(crate) fn run(&self, line: &str) -> Ran {
        Ran::of(&mut self.tool(line), "")
    }

    pub(crate) fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub(crate) fn weir(&self, arguments: &str) -> Ran {
        Ran::of(&mut self.command(arguments), "")
    }
}

/// The binary, with arguments that spaces separate.
pub(crate) fn command_in(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_weir"));
    command.args(arguments.split_whitespace()).current_dir(folder);
    command
}

impl Ran {
    pub(crate) fn of(command: &mut Command, stdin: &str) -> Self {
        let mut input = tempfile::tempfile().unwrap();
        input.write_all(stdin.as_bytes()).and_then(|()| input.rewind()).unwrap();
        let output = command.stdin(input).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into());
        Self { status: output.status.code().expect("no signal ends weir"), stdout, stderr }
    }

    /// Asserts success with no message, and gives the output.
    #[track_caller]
    pub(crate) fn ok(self) -> String {
        assert!(self.status == 0 && self.stderr.is_empty(), "{self:#?}");
        self.stdout
    }

    /// Asserts the exit status, and that the messages have each of these phrases.
    #[track_caller]
    pub(crate) fn ends(self, status: i32, phrases: &[&str]) -> Self {
        let has_phrases = phrases.iter().all(|phrase| self.stderr.contains(phrase));
        assert!(self.status == status && has_phrases, "wanted {status} and {phrases:?}: {self:#?}");
        self
    }
}
