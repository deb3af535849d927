//! The pipeline of each optimization level.

use std::fmt;

use super::plan::Pipeline;
use crate::transform::thrifty_strength_reduce;

/// How hard to optimize.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Level {
    /// No pass.
    #[default]
    O0,
    /// The classical passes.
    O1,
    /// Everything that pays.
    O2,
}

impl Level {
    /// Every level, ascending.
    pub const ALL: &'static [Self] = &[Self::O0, Self::O1, Self::O2];
}

/// The level's flag.
impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "-{self:?}")
    }
}

impl Pipeline {
    /// The pipeline of a level.
    pub fn level(level: Level) -> Self {
        match level {
            Level::O0 => Self::new(),
            Level::O1 => classical(),
            Level::O2 => everything(),
        }
    }
}

/// Each pass comes after those that feed it, so that most functions settle in the first round.
fn classical() -> Pipeline {
    let round = sequence("simplify-cfg const-prop copy-prop const-fold cse copy-prop dead-assign");
    Pipeline::new().then_repeat(8, round.then_all(sequence("strength-reduce")))
}

fn everything() -> Pipeline {
    let tidy = || {
        sequence("simplify-cfg const-prop copy-prop const-fold cse")
            .then_all(sequence("load-forward copy-prop dead-assign"))
    };
    Pipeline::new()
        // Callees are simplified first, so that inlining sees their real size.
        .then_all(sequence("dead-functions simplify-cfg const-prop const-fold copy-prop"))
        .then_all(sequence("dead-assign tail-recursion specialize inline dead-functions mod-ref"))
        // Each object or loop that is broken up may reveal another.
        .then_all(sequence("simplify-cfg const-prop dead-assign sroa split-webs"))
        .then_repeat(2, tidy().then_all(sequence("simplify-cfg sroa unroll-constant")))
        // Ranges are sharpest while loops still test at the top.
        .then_all(sequence(
            "simplify-cfg copy-forward form-switch switch-table range-fold simplify-cfg",
        ))
        // An index can be widened only once the rest of its address is invariant.
        .then_all(sequence("split-webs licm copy-prop widen reassociate dead-assign rotate licm"))
        .then_all(sequence(
            "copy-prop unswitch simplify-cfg promote split-webs copy-prop dead-assign",
        ))
        .then(thrifty_strength_reduce())
        .then_all(sequence("simplify-cfg copy-prop dead-assign closed-form loop-idiom if-convert"))
        .then_all(sequence("simplify-cfg unroll reassociate"))
        .then_all(tidy())
        // The rest shapes the code for the fast engine, and would hide it from the passes above.
        .then_all(sequence("dead-store if-convert simplify-cfg delay-steps copy-prop dead-assign"))
        .then_all(sequence("sink-address coalesce thread-states simplify-cfg layout"))
}

fn sequence(names: &str) -> Pipeline {
    Pipeline::from_names(names.split(' '), &[]).expect("levels name built-in passes")
}
