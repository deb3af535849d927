//! The flags that choose the passes: `OPT` in the usage lines.

use clap::{Args, ValueEnum};
use weir_passes::pipeline::{Level, Pipeline};

use super::failure::Failure;

#[derive(Args)]
#[command(next_help_heading = "Optimization")]
pub(super) struct PipelineFlags {
    /// -O0 runs no pass (the default), -O1 the classical ones, -O or -O2 all that pay
    #[arg(short = 'O', value_name = "LEVEL", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "2", overrides_with = "level", hide_possible_values = true)]
    level: Option<LevelName>,
    /// Run these passes in order, after those of the level
    #[arg(long, value_name = "A,B,C")]
    passes: Vec<String>,
    /// Leave a pass out
    #[arg(long, value_name = "PASS", value_delimiter = ',')]
    skip_pass: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum LevelName {
    #[value(name = "0")]
    Zero,
    #[value(name = "1", alias = "g")]
    One,
    #[value(name = "2", aliases = ["3", "s", "z", "fast"])]
    Two,
}

impl PipelineFlags {
    /// The level's passes and then those of each list, less the skipped ones.
    pub(super) fn pipeline(&self) -> Result<Pipeline, Failure> {
        self.with_lists(&self.passes)
    }

    /// For commands that compare pipelines: one for each `--passes` list, with the flags that give
    /// it. Empty if no flag was given.
    pub(super) fn alternatives(&self) -> Result<Vec<(String, Pipeline)>, Failure> {
        let lists: Vec<&[String]> = match self.passes.as_slice() {
            [] if self.level.is_none() && self.skip_pass.is_empty() => Vec::new(),
            [] => vec![&[]],
            lists => lists.chunks(1).collect(),
        };
        lists.into_iter().map(|list| Ok((self.spelling(list), self.with_lists(list)?))).collect()
    }

    fn level(&self) -> Option<Level> {
        self.level.map(|name| match name {
            LevelName::Zero => Level::O0,
            LevelName::One => Level::O1,
            LevelName::Two => Level::O2,
        })
    }

    fn with_lists(&self, lists: &[String]) -> Result<Pipeline, Failure> {
        let names = lists.iter().flat_map(|list| list.split(',')).map(str::trim);
        let listed = Pipeline::from_names(names.filter(|name| !name.is_empty()), &[])?;
        let whole = Pipeline::level(self.level().unwrap_or_default()).then_all(listed);
        Ok(self.skip_pass.iter().try_fold(whole, |pipeline, name| pipeline.skip(name))?)
    }

    fn spelling(&self, lists: &[String]) -> String {
        let level = self.level().map(|level| level.to_string());
        let passes = lists.iter().map(|list| format!("--passes {list}"));
        let skipped = self.skip_pass.iter().map(|name| format!("--skip-pass {name}"));
        level.into_iter().chain(passes).chain(skipped).collect::<Vec<_>>().join(" ")
    }
}
