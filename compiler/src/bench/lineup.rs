//! The pipelines that a benchmark compares.

use weir_passes::pass::Pass;
use weir_passes::pipeline::{Level, Pipeline, builtin_passes};

/// A pipeline under test.
pub(crate) struct Variant {
    pub name: String,
    pub pipeline: Pipeline,
    /// The name of the variant against which its figures are given.
    pub baseline: String,
}

/// The sets of pipelines to measure, besides those chosen by name.
#[derive(Clone, Copy)]
pub(crate) struct Comparisons {
    /// Each level.
    pub levels: bool,
    /// Each built-in pass alone.
    pub alone: bool,
    /// Each chosen pipeline, or else `-O2`, without each of its passes.
    pub without: bool,
}

/// The variants to measure: `-O0` first, and no name twice.
pub(crate) fn lineup(chosen: Vec<(String, Pipeline)>, wanted: Comparisons) -> Vec<Variant> {
    let mut wholes = distinct(chosen.into_iter().map(|(name, it)| Variant::new(name, it)));
    if wholes.is_empty() && wanted.without {
        wholes.push(Variant::level(Level::O2));
    }
    let levels = Level::ALL.iter().filter(|&&level| level == Level::O0 || wanted.levels);
    let alone = builtin_passes().into_iter().filter(|_| wanted.alone).map(Variant::alone);
    let reduced = wholes.iter().filter(|_| wanted.without);
    let reduced: Vec<_> = reduced.flat_map(|it| it.without_each(wholes.len() > 1)).collect();
    distinct(levels.copied().map(Variant::level).chain(wholes).chain(alone).chain(reduced))
}

fn distinct(variants: impl Iterator<Item = Variant>) -> Vec<Variant> {
    let mut kept: Vec<Variant> = Vec::new();
    for variant in variants {
        if kept.iter().all(|other| other.name != variant.name) {
            kept.push(variant);
        }
    }
    kept
}

impl Variant {
    /// A pipeline that is compared with no optimization.
    fn new(name: String, pipeline: Pipeline) -> Self {
        Self { name, pipeline, baseline: Level::O0.to_string() }
    }

    fn level(level: Level) -> Self {
        Self::new(level.to_string(), Pipeline::level(level))
    }

    fn alone(pass: Pass) -> Self {
        Self::new(format!("only {}", pass.name()), Pipeline::new().then(pass))
    }

    /// This variant without each of its passes in turn, compared with the whole.
    fn without_each(&self, names_whole: bool) -> Vec<Self> {
        let whole = if names_whole { format!("{} ", self.name) } else { String::new() };
        let without = |pass: Pass| Self {
            name: format!("{whole}without {}", pass.name()),
            pipeline: self.pipeline.clone().skip(pass.name()).expect("the pass is in the pipeline"),
            baseline: self.name.clone(),
        };
        self.pipeline.passes().into_iter().map(without).collect()
    }
}
