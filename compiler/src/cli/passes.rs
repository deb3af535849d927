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
                pipeline => writeln!(f, "  {level}  {}", wrapped(&pipeline.to_string())),
            })
        }))?;
        Ok(ExitCode::SUCCESS)
    }
}

/// Breaks a list after commas, and indents it to stand beside a level.
fn wrapped(list: &str) -> String {
    const WIDTH: usize = 72;
    let mut lines = vec![String::new()];
    for item in list.split_inclusive(", ") {
        match lines.last_mut() {
            Some(line) if line.len() + item.len() <= WIDTH => line.push_str(item),
            _ => lines.push(item.into()),
        }
    }
    lines.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\n       ")
}
