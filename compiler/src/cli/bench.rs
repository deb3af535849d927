//! `weir bench`

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};

use super::engine_flag::EngineName;
use super::failure::{Status, verdict};
use super::output::{print, print_json, progress_bar, protect_inputs, tell, write_file};
use super::pipeline_flags::PipelineFlags;
use super::source_flags::SourceFlags;
use super::units;
use crate::bench::{Benchmark, Comparisons, lineup};

const EXAMPLES: &str = "\
Examples:
  weir bench programs/ --svg passes.svg
  weir bench --compare levels sort.c -- 1000
  weir bench -O --link main.c lib/
  weir bench --passes cse --passes cse,copy-prop,dead-assign sort.c";

/// Measure what each level and each pass does to programs
///
/// Each file is a program, unless --link is given. It reads the file NAME.in beside it, if there is
/// one. Optimization flags choose the pipelines to compare with -O0, one for each --passes list.
#[derive(Args)]
#[command(after_help = EXAMPLES, verbatim_doc_comment)]
pub(super) struct Bench {
    /// Programs, and folders of programs
    #[arg(required_unless_present = "database", value_name = "FILE|DIR")]
    paths: Vec<PathBuf>,
    /// The programs' arguments
    #[arg(last = true, value_name = "ARG")]
    arguments: Vec<OsString>,
    /// Take all the files as one program
    #[arg(long)]
    link: bool,
    /// Which pipelines to measure [default: all three, unless optimization flags are given]
    #[arg(long, value_name = "SET", value_delimiter = ',')]
    compare: Vec<Set>,
    /// How often each program is timed under each pipeline
    #[arg(long, value_name = "N", default_value_t = 3)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// The engine that is timed; the counts are always the fast engine's
    #[arg(long, default_value = "fast")]
    engine: EngineName,
    /// Give up on a program after this many instructions
    #[arg(long, value_name = "N", default_value = "50G", value_parser = units::count)]
    fuel: u64,
    /// Give up on a program after a run of this long
    #[arg(long, value_name = "TIME", default_value = "10m", value_parser = units::duration)]
    timeout: Duration,
    /// The form of the results
    #[arg(long, default_value = "table")]
    format: Format,
    /// Also draw the geometric means as a chart; `-` prints it in place of the figures
    #[arg(long, value_name = "OUT")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    pipeline: PipelineFlags,
    #[command(flatten)]
    source: SourceFlags,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Set {
    /// Each level
    Levels,
    /// Each pass alone
    Alone,
    /// -O, or the pipeline of the flags, without each of its passes
    Without,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    #[value(alias = "text")]
    Table,
    Json,
    Csv,
}

impl Bench {
    pub(super) fn execute(mut self) -> Status {
        let chosen = self.pipeline.alternatives()?;
        let files = self.source.programs(&self.paths, &mut self.link)?;
        let comparisons = self.comparisons(!chosen.is_empty());
        let benchmark = Benchmark {
            compiler: self.source.settings(),
            variants: lineup(chosen, comparisons),
            arguments: self.arguments.iter().map(|it| it.as_encoded_bytes().into()).collect(),
            runs: self.runs,
            engine: self.engine.into(),
            fuel: self.fuel,
            timeout: self.timeout,
        };
        if let Some(svg) = &self.svg {
            protect_inputs(svg, &files)?;
            protect_inputs(svg, self.pipeline.rule_paths())?;
        }
        let programs: Vec<_> = files.chunks(if self.link { files.len() } else { 1 }).collect();
        let bar = progress_bar(programs.len() * benchmark.steps_per_program());
        let results = benchmark.run(&programs, |steps, program| {
            bar.set_position(steps as u64);
            bar.set_message(program.to_owned());
        });
        bar.finish_and_clear();

        // The figures are worth printing even if the chart cannot be saved.
        let chart = self.svg.as_ref().filter(|_| !results.programs.is_empty());
        let saved = chart.map(|svg| write_file(svg, results.chart().to_string().as_bytes()));
        let printed = match self.format {
            _ if chart.is_some_and(|svg| svg == "-") => Ok(()),
            Format::Table => print(results.table()),
            Format::Csv => print(results.csv()),
            Format::Json => print_json(&results),
        };
        for failure in &results.failures {
            tell(format_args!("error: {}: {}\n", failure.program, failure.reason));
        }
        verdict(!results.failures.is_empty(), saved.unwrap_or(Ok(())).and(printed))
    }

    fn comparisons(&self, has_chosen: bool) -> Comparisons {
        let is_default = self.compare.is_empty() && !has_chosen;
        let wants = |set| is_default || self.compare.contains(&set);
        Comparisons {
            levels: wants(Set::Levels),
            alone: wants(Set::Alone),
            without: wants(Set::Without),
        }
    }
}
