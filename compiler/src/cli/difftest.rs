//! `weir difftest`

use std::collections::HashMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::{Args, ValueEnum};

use super::failure::{Failure, Status};
use super::output::{print, progress_bar, quoted, write_file};
use super::pipeline_flags::PipelineFlags;
use super::source_flags::SourceFlags;
use super::units;
use crate::difftest::{Miscompile, Native, Subject, Summary, Tester, Verdict, generate};
use crate::driver::{programs_in, read_bounded};

const EXAMPLES: &str = "\
Examples:
  weir difftest programs/ --cc gcc
  weir difftest --random 1000 --seed 1 --shuffle 2
  weir difftest --passes cse,licm sort.c --stdin numbers.txt";

/// Check that optimization preserves what programs do
///
/// Each program runs unoptimized on the reference engine, and then on the fast one at each level
/// and under each pass alone. Optimization flags choose other pipelines, one for each --passes
/// list. A difference is traced to the program, a pass, the emitter or the engine, and is shrunk.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Difftest {
    /// Programs, and folders of programs
    #[arg(required_unless_present = "random", conflicts_with = "random", value_name = "FILE|DIR")]
    paths: Vec<PathBuf>,
    /// The programs' arguments
    #[arg(last = true, value_name = "ARG")]
    arguments: Vec<OsString>,
    /// Test this many generated programs
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    random: Option<u32>,
    /// Program k, from 0, and its orders of passes depend only on S + k
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Keep the generated programs in this folder
    #[arg(long, value_name = "DIR", requires = "random", conflicts_with = "paths")]
    save_programs: Option<PathBuf>,
    /// Also test each program under this many random orders of the passes
    #[arg(long, value_name = "N", default_value_t = 0)]
    shuffle: usize,
    /// Also compare with a native compiler, as in gcc or "clang -O2", outside the sandbox
    #[arg(long, value_name = "COMMAND")]
    cc: Option<String>,
    /// Give every program this input, and not the NAME.in beside it; `-` is standard input
    #[arg(long, value_name = "FILE")]
    stdin: Option<PathBuf>,
    /// Call a run inconclusive after this many instructions
    #[arg(long, value_name = "N", default_value = "1G", value_parser = units::count)]
    fuel: u64,
    /// Call a run inconclusive after this long
    #[arg(long, value_name = "TIME", default_value = "60s", value_parser = units::duration)]
    timeout: Duration,
    /// Shrink at most this many programs for each culprit
    #[arg(long, value_name = "N", default_value_t = 3)]
    shrink: usize,
    /// Stop shrinking a program after this long
    #[arg(long, value_name = "TIME", default_value = "2m", value_parser = units::duration)]
    shrink_time: Duration,
    /// Save shrunk programs in this folder
    #[arg(short, long, value_name = "DIR", default_value = "weir-difftest")]
    out: PathBuf,
    /// The form of the results
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    pipeline: PipelineFlags,
    #[command(flatten)]
    source: SourceFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    #[value(alias = "table")]
    Text,
    Json,
}

impl Difftest {
    pub(super) fn execute(self) -> Status {
        let (tester, files) = (self.tester()?, programs_in(&self.paths)?);
        let count = self.random.map_or(files.len(), |count| count as usize);
        if let Some(folder) = &self.save_programs {
            self.save_generated(folder, count)?;
        }
        let bar = progress_bar(count);
        let shown = bar.clone();
        let tester = tester.on_progress(move |program| {
            shown.inc(1);
            let is_last = Some(shown.position()) == shown.length();
            shown.set_message(if is_last { "shrinking" } else { program }.to_owned());
        });
        let mut summary = match self.random {
            Some(_) => tester.test_random(count),
            None => tester.test_files(&files),
        };
        bar.finish_and_clear();

        // The results are worth printing even if they cannot be saved.
        let saved = self.save_shrunk(&mut summary);
        let printed = match self.format {
            Format::Text => print(&summary),
            Format::Json => {
                print(serde_json::to_string_pretty(&summary).map_err(Failure::other)? + "\n")
            }
        };
        saved?;
        match printed {
            Ok(()) | Err(Failure::ClosedPipe) if summary.has_failed() => Ok(ExitCode::FAILURE),
            printed => printed.map(|()| ExitCode::SUCCESS),
        }
    }

    fn tester(&self) -> Result<Tester, Failure> {
        let mut tester = Tester::new()
            .settings(self.source.settings())
            .args(self.arguments.iter().map(|argument| argument.as_encoded_bytes()))
            .seed(self.seed)
            .shuffle(self.shuffle)
            .fuel(self.fuel)
            .timeout(self.timeout)
            .shrink(self.shrink)
            .shrink_time(self.shrink_time);
        for (flags, pipeline) in self.pipeline.alternatives()? {
            tester = tester.pipeline(flags, pipeline);
        }
        if let Some(path) = &self.stdin {
            let input = if path == "-" {
                read_bounded(io::stdin())
            } else {
                File::open(path).and_then(read_bounded)
            };
            tester = tester.stdin(
                input.map_err(|cause| crate::Error::Unreadable { path: path.clone(), cause })?,
            );
        }
        if let Some(command) = &self.cc {
            let mut words = command.split_whitespace().map(String::from);
            let program = words.next().ok_or_else(|| Failure::usage("--cc needs a compiler"))?;
            let native = Native::new(program, words.chain(self.source.arguments()).collect());
            let unusable =
                |error| Failure::other(format_args!("cannot compile with `{command}`: {error}"));
            tester = tester.native(native.map_err(unusable)?);
        }
        Ok(tester)
    }

    fn save_generated(&self, folder: &Path, count: usize) -> Result<(), Failure> {
        create_folder(folder)?;
        (0..count as u64).map(|k| self.seed.wrapping_add(k)).try_for_each(|seed| {
            write_file(
                &folder.join(Subject::generated(seed).path),
                generate::program(seed).as_bytes(),
            )
        })
    }

    /// Saves `NAME.c` as `NAME.min.c`, with its input beside it.
    fn save_shrunk(&self, summary: &mut Summary) -> Result<(), Failure> {
        let mut names = HashMap::new();
        for finding in &mut summary.findings {
            let Verdict::Miscompiled(miscompile) = &mut finding.verdict else { continue };
            let case = &miscompile.evidence.case;
            let Some(shrunk) = &miscompile.shrunk else { continue };
            let stem = case.path.file_stem().unwrap_or_default().to_string_lossy();
            let extension = case.path.extension().map_or("c".into(), |it| it.to_string_lossy());
            let namesakes = names.entry(stem.to_string()).and_modify(|it| *it += 1).or_insert(1);
            let name = match namesakes {
                1 => format!("{stem}.min"),
                _ => format!("{stem}.min{namesakes}"),
            };
            let path = self.out.join(format!("{name}.{extension}"));
            create_folder(&self.out)?;
            write_file(&path, shrunk.source.as_bytes())?;
            let input = path.with_extension("in");
            if !case.stdin.is_empty() || input.exists() {
                write_file(&input, &case.stdin)?;
            }
            let command = self.command_for(miscompile, &path)?;
            if let Some(shrunk) = &mut miscompile.shrunk {
                (shrunk.path, shrunk.command) = (Some(path), Some(command));
            }
        }
        Ok(())
    }

    fn command_for(&self, miscompile: &Miscompile, saved: &Path) -> Result<String, Failure> {
        let evidence = &miscompile.evidence;
        let flags = match (&self.cc, miscompile.pipeline.strip_prefix("--passes ")) {
            (Some(command), _) if evidence.is_native() => format!("-O0 --cc {}", quoted(command)),
            (_, Some(list)) if !list.contains(' ') => self.pipeline.spelling_of(list)?,
            _ => miscompile.pipeline.clone(),
        };
        let mut words = vec![saved.to_string_lossy().into_owned()];
        if miscompile.shrunk.as_ref().is_some_and(|shrunk| shrunk.source.contains("include")) {
            words.push(format!(
                "-I{}",
                Path::new(".").join(&evidence.case.path).with_file_name("").display()
            ));
        }
        words.extend(self.source.arguments());
        words.extend((!self.arguments.is_empty()).then(|| "--".into()));
        words.extend(self.arguments.iter().map(|argument| argument.to_string_lossy().into()));
        let words: Vec<_> = words.iter().map(|word| quoted(word)).collect();
        Ok(format!("weir difftest --shrink 0 {flags} {}", words.join(" ")))
    }
}

fn create_folder(path: &Path) -> Result<(), Failure> {
    fs::create_dir_all(path)
        .map_err(|error| Failure::writing(format_args!("`{}`", path.display()), &error))
}
