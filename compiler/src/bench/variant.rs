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

impl Variant {
    /// A pipeline that is compared with no optimization.
    pub(crate) fn new(name: impl Into<String>, pipeline: Pipeline) -> Self {
        Self { name: name.into(), pipeline, baseline: Level::O0.to_string() }
    }

    pub(crate) fn level(level: Level) -> Self {
        Self::new(level.to_string(), Pipeline::level(level))
    }

    /// Each built-in pass on its own.
    pub(crate) fn each_alone() -> impl Iterator<Item = Self> {
        let alone =
            |pass: Pass| Self::new(format!("only {}", pass.name()), Pipeline::new().then(pass));
        builtin_passes().into_iter().map(alone)
    }

    /// This variant without each of its passes in turn, compared with the whole.
    pub(crate) fn without_each(&self) -> Vec<Self> {
        let without = |pass: Pass| Self {
            name: format!("without {}", pass.name()),
            pipeline: self.pipeline.clone().skip(pass.name()).expect("the pass is in the pipeline"),
            baseline: self.name.clone(),
        };
        self.pipeline.passes().into_iter().map(without).collect()
    }
}
