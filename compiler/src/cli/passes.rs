//! `weir passes`

use std::fmt;
use std::process::ExitCode;

use clap::Args;
use weir_passes::pipeline::{Level, Pipeline, builtin_passes};

use super::failure::Status;
use super::output::print;

/// List the passes, and the pipeline of each level
#[derive(Args)]
#[command(after_help = "Example:\n  weir passes")]
pub(super) struct Passes {}

impl Passes {
    pub(super) fn execute(self) -> Status {
        let passes = builtin_passes();
        let width = passes.iter().map(|pass| pass.name().len()).fold(0, usize::max);
        print(fmt::from_fn(|f| {
            writeln!(f, "Passes:")?;
            for pass in &passes {
                writeln!(f, "  {:width$}  {}", pass.name(), pass.description())?;
            }
            writeln!(f, "\nLevels:")?;
            Level::ALL.iter().try_for_each(|&level| match Pipeline::level(level) {
                pipeline if pipeline.is_empty() => writeln!(f, "  {level}  no pass"),
                pipeline => writeln!(f, "  {level}  {pipeline}"),
            })
        }))?;
        Ok(ExitCode::SUCCESS)
    }
}
