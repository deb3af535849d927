//! A native C compiler as a second oracle.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::behaviour::{Behaviour, Ending, Limit};
use super::generate;
use super::runner::{MAX_OUTPUT, Runner};
use super::subject::{Case, Unit};
use crate::driver::is_c;

/// Each makes the compiler keep a part of the contract, and is used if the compiler knows it.
const CONTRACT_FLAGS: &[&str] =
    &["-fwrapv", "-fno-strict-aliasing", "-ffp-contract=off", "-ftrivial-auto-var-init=zero"];

/// These expose what weir defines and C does not. Misalignment is harmless in weir's data model.
const SANITIZER_FLAGS: &[&str] = &[
    "-fsanitize=undefined,float-cast-overflow",
    "-fno-sanitize=alignment",
    "-fno-sanitize-recover=all",
];

/// These warn of undefined behaviour that the sanitizer misses, but they prove nothing.
const WARNING_FLAGS: &[&str] = &["-Werror=return-type", "-Werror=sequence-point", "-Werror=format"];

const COMPILE_TIME: Duration = Duration::from_secs(600);

/// A C compiler that takes gcc's flags. What it builds runs outside any sandbox.
#[derive(Clone, Debug)]
pub struct Native {
    program: String,
    contract_flags: Vec<&'static str>,
    own_flags: Vec<String>,
}

impl Native {
    /// Fails unless the compiler, given these flags after the tester's own, can build a program.
    pub fn new(
        program: impl Into<String>,
        flags: impl IntoIterator<Item = impl Into<String>>,
    ) -> io::Result<Self> {
        let own_flags = flags.into_iter().map(Into::into).collect();
        let mut native = Self { program: program.into(), contract_flags: Vec::new(), own_flags };
        let source = "int main(void) { return 0; }\n".into();
        let units = vec![Unit { path: "probe.c".into(), source }];
        let probe = Case { units, stdin: Default::default() };
        if native.build(&probe, CONTRACT_FLAGS)?.is_ok() {
            native.contract_flags = CONTRACT_FLAGS.into();
            return Ok(native);
        }
        native.build(&probe, &[])?.map_err(io::Error::other)?;
        for &flag in CONTRACT_FLAGS {
            if native.build(&probe, &[flag])?.is_ok() {
                native.contract_flags.push(flag);
            }
        }
        Ok(native)
    }

    /// Whether a program is C, and does not say that it needs more than C defines.
    pub(super) fn can_judge(case: &Case) -> bool {
        case.units.iter().all(|unit| is_c(&unit.path) && !generate::needs_contract(&unit.source))
    }

    pub(super) fn name(&self) -> String {
        format!("--cc {}", self.program)
    }

    /// What the native build of a program does, or else why there is none.
    pub(super) fn run(&self, case: &Case, runner: &Runner) -> Result<Behaviour, String> {
        let built = self.build(case, &[]).map_err(|error| error.to_string())??;
        execute(built.path(), runner).map_err(|error| format!("cannot run the program: {error}"))
    }

    /// What the compiler's sanitizer, if it has one, finds undefined in a run.
    pub(super) fn undefined_behaviour(&self, case: &Case, runner: &Runner) -> Option<String> {
        let built = self.build(case, SANITIZER_FLAGS).ok()?.ok()?;
        let stderr = execute(built.path(), runner).ok()?.stderr;
        let messages = String::from_utf8_lossy(&stderr);
        messages.lines().find(|line| line.contains("runtime error: ")).map(Into::into)
    }

    /// Whether the compiler warns that a program may be undefined.
    pub(super) fn suspects(&self, case: &Case) -> bool {
        !matches!(self.build(case, WARNING_FLAGS), Ok(Ok(_)))
    }

    /// A folder that holds the executable `program`, or the compiler's first complaint.
    fn build(&self, case: &Case, flags: &[&str]) -> io::Result<Result<TempDir, String>> {
        let folder = TempDir::with_prefix("weir-native-")?;
        let [program, log] = ["program", "log"].map(|it| folder.path().join(it));
        let mut command = Command::new(&self.program);
        command.args(&self.contract_flags).args(flags);
        for (index, unit) in case.units.iter().enumerate() {
            let source = folder.path().join(format!("source{index}.c"));
            fs::write(&source, under_own_name(unit))?;
            command.arg("-I").arg(Path::new(".").join(&unit.path).with_file_name("")).arg(source);
        }
        command.args(&self.own_flags);
        command.arg("-o").arg(program).arg("-lm").env("LC_ALL", "C");
        let child = command
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(File::create(&log)?)
            .spawn()?;
        if wait(child, COMPILE_TIME, &[])?.is_ok_and(|status| status.success()) {
            return Ok(Ok(folder));
        }
        let log = String::from_utf8_lossy(&read_output(&log)?).into_owned();
        let error =
            log.lines().find(|line| line.contains("error") || line.contains("undefined ref"));
        Ok(Err(error.or(log.lines().next()).unwrap_or("the compiler failed").into()))
    }
}

/// The source for a copy in another folder, whose `__FILE__` and messages name the original.
fn under_own_name(unit: &Unit) -> String {
    let name = unit.path.to_string_lossy();
    let name = name.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', " ");
    let comment = if unit.source.starts_with("#!") { "//" } else { "" };
    format!("#line 1 \"{name}\"\n{comment}{}", unit.source)
}

/// Runs the executable in the folder that [`Native::build`] gave.
fn execute(built: &Path, runner: &Runner) -> io::Result<Behaviour> {
    let [stdin, stdout, stderr] = ["stdin", "stdout", "stderr"].map(|name| built.join(name));
    fs::write(&stdin, &runner.stdin)?;
    let mut command = Command::new(built.join("program"));
    set_arguments(&mut command, &runner.argv);
    command.env_clear().current_dir(runner.folder()).stdin(File::open(stdin)?);
    let child = command.stdout(File::create(&stdout)?).stderr(File::create(&stderr)?).spawn()?;
    let ending = match wait(child, runner.timeout, &[&stdout, &stderr])? {
        Ok(status) => {
            status.code().map_or_else(|| Ending::Killed(status.to_string()), Ending::Exited)
        }
        Err(limit) => Ending::Cut(limit),
    };
    runner.finish(ending, read_output(&stdout)?, read_output(&stderr)?)
}

#[cfg(unix)]
fn set_arguments(command: &mut Command, argv: &[Vec<u8>]) {
    use std::ffi::OsStr;
    use std::os::unix::{ffi::OsStrExt, process::CommandExt};
    command
        .arg0(OsStr::from_bytes(&argv[0]))
        .args(argv[1..].iter().map(|it| OsStr::from_bytes(it)));
}

#[cfg(not(unix))]
fn set_arguments(command: &mut Command, argv: &[Vec<u8>]) {
    command.args(argv[1..].iter().map(|it| String::from_utf8_lossy(it).into_owned()));
}

/// Waits for a process, and kills it once it has taken too long or overfilled one of its outputs.
fn wait(
    mut child: Child,
    time: Duration,
    outputs: &[&Path],
) -> io::Result<Result<ExitStatus, Limit>> {
    let start = Instant::now();
    let is_full = |path: &&Path| path.metadata().is_ok_and(|it| it.len() > MAX_OUTPUT as u64);
    let limit = loop {
        match child.try_wait()? {
            _ if outputs.iter().any(is_full) => break Limit::Output,
            Some(status) => return Ok(Ok(status)),
            None if start.elapsed() > time => break Limit::Time,
            None => thread::sleep(Duration::from_millis(1)),
        }
    };
    child.kill().and_then(|()| child.wait()).map(|_| Err(limit))
}

fn read_output(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_OUTPUT as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}
