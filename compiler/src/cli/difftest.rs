//! `weir difftest`

use std::collections::HashMap;
use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum};

use super::failure::{Failure, Status, verdict};
use super::output::{create_folder, print, print_json, progress_bar, quoted, write_file};
use super::pipeline_flags::PipelineFlags;
use super::source_flags::SourceFlags;
use super::units;
use crate::difftest::{Native, Summary, Tester};
use crate::driver::read_bounded;

const EXAMPLES: &str = "\
Examples:
  weir difftest programs/ --cc gcc
  weir difftest --random 1000 --seed 1 --shuffle 2 --check-claims
  weir difftest --random 300 --rules mine.rules
  weir difftest -O --link main.c lib/
  weir difftest --passes cse,licm sort.c --stdin numbers.txt";

/// Check that optimization preserves what programs do
///
/// Each program runs unoptimized on the reference engine, and then on the fast one at each level
/// and under each pass alone. Optimization flags choose other pipelines, one for each --passes
/// list. A difference is traced to the program, a pass, the emitter or an engine, and is shrunk.
/// The levels also run on the native engine, and with an early switch to it.
#[derive(Args)]
#[command(after_help = EXAMPLES, verbatim_doc_comment)]
pub(super) struct Difftest {
    /// Programs, and folders of programs
    #[arg(required_unless_present_any = ["random", "database"], value_name = "FILE|DIR")]
    paths: Vec<PathBuf>,
    /// The programs' arguments
    #[arg(last = true, value_name = "ARG")]
    arguments: Vec<OsString>,
    /// Take all the files as one program
    #[arg(long, conflicts_with = "random")]
    link: bool,
    /// Test this many generated programs; with --rules, most are built from the rules
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    #[arg(conflicts_with_all = ["paths", "database"])]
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
    /// Also hold runs against what the analyses claim, before and between the passes
    #[arg(long)]
    check_claims: bool,
    /// Check claims after at most this many passes of a pipeline [default: all; 3 with --random]
    #[arg(long, value_name = "N", requires = "check_claims")]
    claim_stages: Option<usize>,
    /// Leave out the runs on the native engine, which take time to compile
    #[arg(long)]
    no_machine_code: bool,
    /// Also compare with a native compiler, as in gcc or "clang -O2", outside the sandbox
    #[arg(long, value_name = "COMMAND")]
    cc: Option<String>,
    /// Give every program this input, and not the NAME.in beside it; `-` is standard input
    #[arg(long, value_name = "FILE")]
    stdin: Option<PathBuf>,
    /// Call a run inconclusive after this many instructions [default: 1G]
    #[arg(long, value_name = "N", value_parser = units::count)]
    fuel: Option<u64>,
    /// Call a run inconclusive after this long [default: 60s]
    #[arg(long, value_name = "TIME", value_parser = units::duration)]
    timeout: Option<Duration>,
    /// Shrink at most this many programs for each culprit
    #[arg(long, value_name = "N", default_value_t = 3)]
    shrink: usize,
    /// Stop shrinking a program after this long
    #[arg(long, value_name = "TIME", default_value = "2m", value_parser = units::duration)]
    shrink_time: Duration,
    /// Save shrunk programs in this folder
    #[arg(short, long, value_name = "DIR", default_value = "weir-difftest")]
    output: PathBuf,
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
    pub(super) fn execute(mut self) -> Status {
        let files = self.source.programs(&self.paths, &mut self.link)?;
        let tester = self.tester()?;
        let count =
            self.random.map_or(if self.link { 1 } else { files.len() }, |count| count as usize);
        if let Some(folder) = &self.save_programs {
            create_folder(folder)?;
            for program in tester.generated(count) {
                write_file(&folder.join(program.path), program.source.as_bytes())?;
            }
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
            None if self.link => tester.test_linked(&files),
            None => tester.test_files(&files),
        };
        bar.finish_and_clear();

        // The results are worth printing even if they cannot be saved.
        let saved = self.save_shrunk(&mut summary);
        let printed = match self.format {
            Format::Text => print(&summary),
            Format::Json => print_json(&summary),
        };
        verdict(summary.has_failed(), saved.and(printed))
    }

    fn tester(&self) -> Result<Tester, Failure> {
        let mut tester = Tester::new()
            .compiler(self.source.settings())
            .args(self.arguments.iter().map(|argument| argument.as_encoded_bytes()))
            .seed(self.seed)
            .shuffle(self.shuffle)
            .machine_code(!self.no_machine_code)
            .check_claims(self.check_claims)
            .shrink(self.shrink)
            .shrink_time(self.shrink_time);
        tester = self.claim_stages.into_iter().fold(tester, Tester::claim_stages);
        tester = self.fuel.into_iter().fold(tester, Tester::fuel);
        tester = self.timeout.into_iter().fold(tester, Tester::timeout);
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
            let native = Native::new(program, words.chain(self.source.gcc_arguments()?));
            let unusable =
                |error| Failure::other(format_args!("cannot compile with `{command}`: {error}"));
            tester = tester.native(native.map_err(unusable)?);
        }
        Ok(tester)
    }

    /// Saves each shrunk `NAME.c` as `NAME.min.c`, with its input beside it, and notes in the
    /// summary where it is and how to test it again.
    fn save_shrunk(&self, summary: &mut Summary) -> Result<(), Failure> {
        let mut stems_used = HashMap::new();
        for (program, miscompile) in summary.miscompiles_mut() {
            let Some(shrunk) = &mut miscompile.shrunk else { continue };
            create_folder(&self.output)?;
            let mut words = Vec::from_iter((!shrunk.linked.is_empty()).then(|| "--link".into()));
            let linked = shrunk.linked.iter_mut().map(|it| (&*it.file, &it.source, &mut it.path));
            for (original, source, saved) in
                [(program, &shrunk.source, &mut shrunk.path)].into_iter().chain(linked)
            {
                let path = self.output.join(shrunk_name(Path::new(original), &mut stems_used));
                write_file(&path, source.as_bytes())?;
                words.push(saved.insert(path).to_string_lossy().into_owned());
                // Its own headers stay beside the original.
                let home = Path::new(".").join(original).with_file_name("");
                words.extend(source.contains("include").then(|| format!("-I{}", home.display())));
            }
            let input = shrunk.path.as_ref().map(|path| path.with_extension("in"));
            if let Some(input) = input.filter(|input| !shrunk.stdin.is_empty() || input.exists()) {
                write_file(&input, &shrunk.stdin)?;
            }
            let (flags, rest) = (self.flags_for(&miscompile.pipeline)?, self.inputs(words));
            shrunk.command = Some(format!("weir difftest --shrink 0 {flags} {rest}"));
        }
        Ok(())
    }

    /// The flags that test just the pipeline or native compiler of this name. One that the tester
    /// named itself lacks the rule files or the compiler's own flags.
    fn flags_for(&self, name: &str) -> Result<String, Failure> {
        let is_chosen = self.pipeline.alternatives()?.iter().any(|(flags, _)| flags == name);
        Ok(match (name.split_once(' '), &self.cc) {
            (Some(("--cc", _)), Some(command)) => format!("-O0 --cc {}", quoted(command)),
            (Some(("--passes", list)), _) if !is_chosen => self.pipeline.spelling_of(list)?,
            _ => name.into(),
        })
    }

    /// The files of a saved program with the limits, macros and arguments of this campaign, for a shell.
    fn inputs(&self, mut words: Vec<String>) -> String {
        words.extend(self.check_claims.then(|| "--check-claims".into()));
        words.extend(self.fuel.map(|fuel| format!("--fuel={fuel}")));
        words.extend(self.timeout.map(|time| format!("--timeout={}", time.as_secs_f64())));
        // No database knows the saved files, so its flags are spelled out where they can be.
        words.extend(self.source.gcc_arguments().unwrap_or_else(|_| self.source.arguments()));
        words.extend((!self.arguments.is_empty()).then(|| "--".into()));
        words.extend(self.arguments.iter().map(|argument| argument.to_string_lossy().into()));
        words.iter().map(|word| quoted(word)).collect::<Vec<_>>().join(" ")
    }
}

/// `NAME.min.c` for the first program of a stem, and `NAME.min2.c` for the next.
fn shrunk_name(program: &Path, stems_used: &mut HashMap<String, usize>) -> String {
    let stem = program.file_stem().unwrap_or_default().to_string_lossy();
    let extension = program.extension().map_or("c".into(), |it| it.to_string_lossy());
    match stems_used.entry(stem.to_string()).and_modify(|uses| *uses += 1).or_insert(1) {
        1 => format!("{stem}.min.{extension}"),
        uses => format!("{stem}.min{uses}.{extension}"),
    }
}
