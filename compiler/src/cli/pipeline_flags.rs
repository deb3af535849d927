//! The flags that choose the passes: `OPT` in the usage lines.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use clap::{Args, ValueEnum};
use weir_passes::pass::Pass;
use weir_passes::pipeline::{Level, Pipeline};

use super::failure::Failure;
use super::output::quoted;
use crate::rule_file::load_rules;

#[derive(Args, Clone)]
#[command(next_help_heading = "Optimization")]
pub(super) struct PipelineFlags {
    /// -O0 runs no pass (the default), -O1 the classical ones, -O or -O2 all that pay
    #[arg(short = 'O', value_name = "LEVEL", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "2", hide_possible_values = true)]
    level: Option<LevelName>,
    /// Run these passes in order, after those of the level
    #[arg(long, value_name = "A,B,C")]
    passes: Vec<String>,
    /// Leave a pass out
    #[arg(long, value_name = "PASS", value_delimiter = ',')]
    skip_pass: Vec<String>,
    /// Run the main strategy of a .rules file last, or else what --passes names of it
    #[arg(long, value_name = "FILE")]
    rules: Vec<PathBuf>,
    /// Each is read only once, since it may be a pipe.
    #[arg(skip)]
    rule_files: Arc<OnceLock<Vec<RuleFile>>>,
}

struct RuleFile {
    path: PathBuf,
    /// Its main strategy comes first.
    passes: Vec<Pass>,
    /// Whether `--passes` names none of them, so that the main one runs unasked.
    is_implied: bool,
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
    /// The level's passes, those of each list and then those of rule files, less the skipped ones.
    pub(super) fn pipeline(&self) -> Result<Pipeline, Failure> {
        self.with_lists(&self.passes, self.rule_files()?)
    }

    /// For commands that compare pipelines: one for each `--passes` list, with the flags that give
    /// it. Empty if no flag was given.
    pub(super) fn alternatives(&self) -> Result<Vec<(String, Pipeline)>, Failure> {
        let is_plain = self.level.is_none() && self.skip_pass.is_empty() && self.rules.is_empty();
        let lists: Vec<&[String]> = match self.passes.as_slice() {
            [] if is_plain => Vec::new(),
            [] => vec![&[]],
            lists => lists.chunks(1).collect(),
        };
        let files = self.rule_files()?;
        let alternative = |list| Ok((self.spelling(list, files), self.with_lists(list, files)?));
        lists.into_iter().map(alternative).collect()
    }

    pub(super) fn rule_paths(&self) -> &[PathBuf] {
        &self.rules
    }

    /// The flags as they were given, for a shell.
    pub(super) fn arguments(&self) -> Result<String, Failure> {
        Ok(self.spelling(&self.passes, self.rule_files()?))
    }

    /// The flags that run just this list of passes, some of which may be from the rule files.
    pub(super) fn spelling_of(&self, list: &str) -> Result<String, Failure> {
        let lists = [list.to_owned()];
        let files = self.rule_files()?.iter().filter(|file| names_any(&lists, &file.passes));
        let flags: Vec<_> = files.map(RuleFile::flag).chain([flag("passes", list)]).collect();
        Ok(flags.join(" "))
    }

    fn rule_files(&self) -> Result<&[RuleFile], Failure> {
        if let Some(files) = self.rule_files.get() {
            return Ok(files);
        }
        let mut files = Vec::new();
        for path in &self.rules {
            let passes = load_rules(path)?.passes();
            let is_implied = !names_any(&self.passes, &passes);
            files.push(RuleFile { path: path.clone(), passes, is_implied });
        }
        Ok(self.rule_files.get_or_init(|| files))
    }

    fn level(&self) -> Option<Level> {
        self.level.map(|name| match name {
            LevelName::Zero => Level::O0,
            LevelName::One => Level::O1,
            LevelName::Two => Level::O2,
        })
    }

    fn with_lists(&self, lists: &[String], files: &[RuleFile]) -> Result<Pipeline, Failure> {
        names(lists).try_for_each(|name| check_unambiguous(name, files))?;
        let custom: Vec<_> = files.iter().flat_map(|file| file.passes.clone()).collect();
        let listed = Pipeline::from_names(names(lists), &custom)?;
        let whole = Pipeline::level(self.level().unwrap_or_default()).then_all(listed);
        let mains = files.iter().filter(|file| file.is_implied).map(|file| file.passes[0].clone());
        let whole = mains.fold(whole, Pipeline::then);
        Ok(self.skip_pass.iter().try_fold(whole, |pipeline, name| pipeline.skip(name))?)
    }

    fn spelling(&self, lists: &[String], files: &[RuleFile]) -> String {
        let level = self.level().map(|level| level.to_string());
        let used = files.iter().filter(|file| file.is_implied || names_any(lists, &file.passes));
        let rules = used.map(RuleFile::flag);
        let passes = lists.iter().map(|list| flag("passes", list));
        let skipped = self.skip_pass.iter().map(|name| flag("skip-pass", name));
        level.into_iter().chain(rules).chain(passes).chain(skipped).collect::<Vec<_>>().join(" ")
    }
}

impl RuleFile {
    fn flag(&self) -> String {
        flag("rules", &self.path.to_string_lossy())
    }
}

/// A flag with its value, for a shell.
fn flag(name: &str, value: &str) -> String {
    format!("--{name} {}", quoted(value))
}

fn names(lists: &[String]) -> impl Iterator<Item = &str> {
    lists.iter().flat_map(|list| list.split(',')).map(str::trim).filter(|name| !name.is_empty())
}

fn names_any(lists: &[String], passes: &[Pass]) -> bool {
    names(lists).any(|name| passes.iter().any(|pass| pass.name() == name))
}

fn check_unambiguous(name: &str, files: &[RuleFile]) -> Result<(), Failure> {
    let mut owners = files.iter().filter(|file| file.passes.iter().any(|pass| pass.name() == name));
    let Some(first) = owners.next() else { return Ok(()) };
    owners.find(|other| other.path != first.path).map_or(Ok(()), |second| {
        let (first, second) = (first.path.display(), second.path.display());
        Err(Failure::usage(format_args!("both `{first}` and `{second}` have a pass `{name}`")))
    })
}
