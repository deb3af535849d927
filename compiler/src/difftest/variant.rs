//! The pipelines that a program is tested under.

use weir_passes::pass::Pass;
use weir_passes::pipeline::{Level, Pipeline, builtin_passes};

use super::random::Random;

#[derive(Clone)]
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

    fn listed(passes: Vec<Pass>) -> Self {
        let names: Vec<_> = passes.iter().map(Pass::name).collect();
        let name = format!("--passes {}", names.join(","));
        let pipeline = passes.into_iter().fold(Pipeline::new(), Pipeline::then);
        Self { name, pipeline, is_whole: false }
    }
}

/// The variants of a campaign.
pub(super) struct Plan {
    pub fixed: Vec<Variant>,
    /// Each pass that occurs in them, once.
    pub passes: Vec<Pass>,
}

impl Plan {
    pub(super) fn new(chosen: &[Variant]) -> Self {
        let fixed = if chosen.is_empty() {
            let level = |&level: &Level| Variant::whole(level.to_string(), Pipeline::level(level));
            let alone = builtin_passes().into_iter().map(|pass| Variant::listed(vec![pass]));
            Level::ALL.iter().map(level).chain(alone).collect()
        } else {
            chosen.to_vec()
        };
        // Reversed, since a level may hold a pass in a setting that its name does not give.
        let pipelines = fixed.iter().rev().map(|variant| variant.pipeline.clone());
        let mut passes = pipelines.fold(Pipeline::new(), Pipeline::then_all).passes();
        passes.sort_by(|a, b| a.name().cmp(b.name()));
        Self { fixed, passes }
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
