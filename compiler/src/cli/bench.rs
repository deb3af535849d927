//! `weir bench`

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueEnum};
use weir_passes::pipeline::Level;

use super::failure::{Failure, Status};
use super::output::{print, progress_bar, protect_inputs, tell, write_file};
use super::pipeline_flags::PipelineFlags;
use super::source_flags::SourceFlags;
use super::units;
use crate::bench::{Benchmark, Variant};
use crate::driver::programs_in;

const EXAMPLES: &str = "\
Examples:
  weir bench programs/ --svg passes.svg
  weir bench --compare levels sort.c -- 1000
  weir bench --passes cse --passes cse,copy-prop,dead-assign sort.c";

/// Measure what each level and each pass does to programs
///
/// Each file is a program. It reads the file NAME.in beside it, if there is one. Optimization flags
/// choose the pipelines to compare with -O0, one for each --passes list.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Bench {
    /// Programs, and folders of programs
    #[arg(required = true, value_name = "FILE|DIR")]
    paths: Vec<PathBuf>,
    /// The programs' arguments
    #[arg(last = true, value_name = "ARG")]
    arguments: Vec<OsString>,
    /// Which pipelines to measure [default: all three, unless optimization flags are given]
    #[arg(long, value_name = "SET", value_delimiter = ',')]
    compare: Vec<Set>,
    /// How often each program is timed under each pipeline
    #[arg(long, value_name = "N", default_value_t = 3)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Give up on a program after this many instructions
    #[arg(long, value_name = "N", default_value = "50G", value_parser = units::count)]
    fuel: u64,
    /// The form of the results
    #[arg(long, default_value = "table")]
    format: Format,
    /// Also draw the geometric means as a chart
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
    Table,
    Json,
    Csv,
}

impl Bench {
    pub(super) fn execute(self) -> Status {
        let benchmark = Benchmark {
            settings: self.source.settings(),
            variants: self.variants()?,
            arguments: self.arguments.iter().map(|it| it.as_encoded_bytes().into()).collect(),
            runs: self.runs,
            fuel: self.fuel,
        };
        let programs = programs_in(&self.paths)?;
        self.svg.iter().try_for_each(|svg| protect_inputs(svg, &programs))?;
        let bar = progress_bar(programs.len() * benchmark.steps_per_program());
        let results = benchmark.run(&programs, |steps, program| {
            bar.set_position(steps as u64);
            bar.set_message(program.to_owned());
        });
        bar.finish_and_clear();

        if let Some(svg) = self.svg.as_ref().filter(|_| !results.programs.is_empty()) {
            write_file(svg, results.chart().to_string().as_bytes())?;
        }
        match self.format {
            Format::Table => print(results.table())?,
            Format::Csv => print(results.csv())?,
            Format::Json => {
                print(serde_json::to_string_pretty(&results).map_err(Failure::other)? + "\n")?
            }
        }
        for failure in &results.failures {
            tell(format_args!("error: {}: {}\n", failure.program, failure.reason));
        }
        Ok(if results.failures.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }

    /// `-O0` first, and none twice.
    fn variants(&self) -> Result<Vec<Variant>, Failure> {
        let flagged = self.pipeline.alternatives()?.into_iter();
        let mut chosen: Vec<_> = flagged.map(|(name, passes)| Variant::new(name, passes)).collect();
        let is_default = self.compare.is_empty() && chosen.is_empty();
        let wants = |set| is_default || self.compare.contains(&set);
        if chosen.is_empty() && wants(Set::Without) {
            chosen.push(Variant::level(Level::O2));
        }
        let wholes = chosen.iter().filter(|_| wants(Set::Without));
        let without: Vec<_> = wholes.flat_map(Variant::without_each).collect();
        let levels = Level::ALL.iter().filter(|&&level| level == Level::O0 || wants(Set::Levels));
        let mut variants: Vec<_> = levels.copied().map(Variant::level).collect();
        let alone = Variant::each_alone().filter(|_| wants(Set::Alone));
        for variant in chosen.into_iter().chain(alone).chain(without) {
            if !variants.iter().any(|it| it.name == variant.name && it.baseline == variant.baseline)
            {
                variants.push(variant);
            }
        }
        Ok(variants)
    }
}
