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
    let round =
        "simplify-cfg const-prop copy-prop const-fold cse copy-prop dead-assign strength-reduce";
    Pipeline::new().then_repeat(8, sequence(round))
}

#[rustfmt::skip]
fn everything() -> Pipeline {
    let tidy = || sequence("simplify-cfg const-prop copy-prop const-fold cse load-forward copy-prop dead-assign");
    // Callees are simplified first, so that inlining sees their real size.
    sequence("dead-functions simplify-cfg const-prop const-fold copy-prop dead-assign tail-recursion")
        .then_all(sequence("specialize inline dead-functions mod-ref split-webs"))
        .then_repeat(3, tidy().then_all(sequence("sroa unroll-constant")))
        // Loops.
        .then_all(sequence("dead-store split-webs widen reassociate dead-assign rotate licm"))
        .then(thrifty_strength_reduce())
        .then_repeat(2, tidy())
        // What remains shapes the code for the fast engine, and would hide it from the passes above.
        .then_all(sequence("if-convert simplify-cfg delay-steps copy-prop dead-assign sink-address"))
        .then_all(sequence("coalesce simplify-cfg layout"))
}

fn sequence(names: &str) -> Pipeline {
    Pipeline::from_names(names.split(' '), &[]).expect("levels name built-in passes")
}
