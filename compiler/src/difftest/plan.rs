//! The pipelines that a program is tested under.

use weir_passes::pass::Pass;
use weir_passes::pipeline::{Level, Pipeline, builtin_passes, find_pass};
use weir_passes::rules::RuleHandle;

use super::random::Random;

/// A pipeline under test.
#[derive(Clone, Debug)]
pub(super) struct Variant {
    /// The flags that give it, unless the library's user chose another name.
    pub name: String,
    pub pipeline: Pipeline,
    /// Whether people run it as it is. Its bytecode then runs without a meter too, as theirs does.
    pub is_whole: bool,
}

impl Variant {
    pub(super) fn whole(name: String, pipeline: Pipeline) -> Self {
        Self { name, pipeline, is_whole: true }
    }

    /// Whether it is one of the passes that are tested alone, unasked.
    pub(super) fn is_lone_pass(&self) -> bool {
        !self.is_whole && self.pipeline.passes().len() == 1
    }

    fn listed(passes: Vec<Pass>) -> Self {
        let names: Vec<_> = passes.iter().map(Pass::name).collect();
        let name = format!("--passes {}", names.join(","));
        let pipeline = passes.into_iter().fold(Pipeline::new(), Pipeline::then);
        Self { name, pipeline, is_whole: false }
    }
}

/// The variants of a campaign.
pub(super) struct Plan {
    /// Those that every program gets, before its own shuffles.
    pub fixed: Vec<Variant>,
    /// Each pass that occurs in them, once.
    pub passes: Vec<Pass>,
    /// Each rule of those passes, once.
    pub rules: Vec<RuleHandle>,
}

impl Plan {
    /// If none is chosen: each level, and each built-in pass alone.
    pub(super) fn new(chosen: &[Variant]) -> Self {
        let fixed = if chosen.is_empty() {
            let level = |&level: &Level| Variant::whole(level.to_string(), Pipeline::level(level));
            let alone = builtin_passes().into_iter().map(|pass| Variant::listed(vec![pass]));
            Level::ALL.iter().map(level).chain(alone).collect()
        } else {
            chosen.to_vec()
        };
        let pipelines = fixed.iter().map(|variant| variant.pipeline.clone());
        let passes = pipelines.fold(Pipeline::new(), Pipeline::then_all).passes();
        let mut passes: Vec<_> = passes.into_iter().map(as_named).collect();
        passes.sort_by(|a, b| a.name().cmp(b.name()));
        let mut rules: Vec<_> = passes.iter().flat_map(Pass::rules).cloned().collect();
        rules.sort_by(|a, b| (a.file(), a.name()).cmp(&(b.file(), b.name())));
        rules.dedup();
        Self { fixed, passes, rules }
    }

    /// Each has every pass once and half of them twice, so that passes meet each other's output.
    pub(super) fn shuffles(&self, count: usize, seed: u64) -> impl Iterator<Item = Variant> {
        let mut random = Random::new(!seed);
        (0..if self.passes.is_empty() { 0 } else { count }).map(move |_| {
            let mut order = self.passes.clone();
            order.extend(self.passes.iter().filter(|_| random.percent(50)).cloned());
            random.shuffle(&mut order);
            Variant::listed(order)
        })
    }
}

/// The pass that `--passes` gives for this one's name, if it is built in. A level may hold a pass
/// with settings of its own, and a shuffle with that could not be reproduced from flags.
fn as_named(pass: Pass) -> Pass {
    let mut in_levels = Level::ALL.iter().flat_map(|&level| Pipeline::level(level).passes());
    let is_built_in =
        in_levels.any(|it| (it.name(), it.description()) == (pass.name(), pass.description()));
    find_pass(pass.name(), &[]).ok().filter(|_| is_built_in).unwrap_or(pass)
}
