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
            Level::O1 => classical(sequence(&["strength-reduce"])),
            Level::O2 => everything(),
        }
    }
}

/// Each pass comes after those that feed it, so that most functions settle in the first round.
fn classical(loop_passes: Pipeline) -> Pipeline {
    let round = sequence(&[
        "simplify-cfg",
        "const-prop",
        "copy-prop",
        "const-fold",
        "cse",
        "copy-prop",
        "dead-assign",
    ]);
    Pipeline::new().then_repeat(8, round.then_all(loop_passes))
}

fn everything() -> Pipeline {
    let tidy = || {
        sequence(&[
            "simplify-cfg",
            "const-prop",
            "copy-prop",
            "const-fold",
            "cse",
            "copy-prop",
            "dead-assign",
        ])
    };
    sequence(&["split-webs"])
        .then_repeat(3, tidy().then_all(sequence(&["unroll-constant"])))
        .then_all(sequence(&[
            "split-webs",
            "widen",
            "reassociate",
            "dead-assign",
            "rotate",
            "licm",
        ]))
        .then(thrifty_strength_reduce())
        .then_repeat(2, tidy())
        .then_all(sequence(&[
            "if-convert",
            "simplify-cfg",
            "delay-steps",
            "copy-prop",
            "dead-assign",
            "sink-address",
        ]))
        .then_all(sequence(&["coalesce", "simplify-cfg", "layout"]))
}

fn sequence(names: &[&str]) -> Pipeline {
    Pipeline::from_names(names, &[]).expect("levels name built-in passes")
}
