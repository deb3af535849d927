//! Pipelines as data.

use std::fmt;

use crate::pass::{Pass, Scope};
use crate::transform::builtin_passes;

/// A sequence of passes, and of groups that repeat to a bounded fixed point.
#[derive(Clone, Debug, Default)]
pub struct Pipeline {
    pub(super) steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub(super) enum Step {
    Pass(Pass),
    Repeat { limit: u32, group: Pipeline },
}

impl Step {
    /// Whether one function can go through it regardless of the others.
    pub(super) fn is_local(&self) -> bool {
        match self {
            Step::Pass(pass) => matches!(pass.scope, Scope::Function(_)),
            Step::Repeat { group, .. } => group.steps.iter().all(Step::is_local),
        }
    }
}

impl Pipeline {
    /// The pipeline that does nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// The named passes, once each, in order. Names are looked up as by [`find_pass`].
    pub fn from_names(
        names: impl IntoIterator<Item: AsRef<str>>,
        custom: &[Pass],
    ) -> Result<Self, UnknownPass> {
        let known = known_passes(custom);
        let find = |name: &str| find_among(name, &known);
        names.into_iter().try_fold(Self::new(), |plan, name| Ok(plan.then(find(name.as_ref())?)))
    }

    /// Appends a pass.
    #[must_use]
    pub fn then(mut self, pass: Pass) -> Self {
        self.steps.push(Step::Pass(pass));
        self
    }

    /// Appends all of another pipeline.
    #[must_use]
    pub fn then_all(mut self, other: Pipeline) -> Self {
        self.steps.extend(other.steps);
        self
    }

    /// Appends a group that runs until a round changes nothing, but at most `limit` times.
    #[must_use]
    pub fn then_repeat(mut self, limit: u32, group: Pipeline) -> Self {
        if !group.is_empty() {
            self.steps.push(Step::Repeat { limit, group });
        }
        self
    }

    /// Takes a pass out wherever it occurs. The name must be of a built-in pass or of one in here.
    pub fn skip(self, name: &str) -> Result<Self, UnknownPass> {
        find_pass(name, &self.passes())?;
        Ok(self.without(name))
    }

    fn without(self, name: &str) -> Self {
        self.steps.into_iter().fold(Self::new(), |plan, step| match step {
            Step::Pass(pass) if pass.name() == name => plan,
            Step::Pass(pass) => plan.then(pass),
            Step::Repeat { limit, group } => plan.then_repeat(limit, group.without(name)),
        })
    }

    /// Whether it has no pass.
    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    /// The passes with distinct names, in order of first appearance.
    pub fn passes(&self) -> Vec<Pass> {
        let mut passes = Vec::new();
        self.collect_passes(&mut passes);
        passes
    }

    fn collect_passes(&self, passes: &mut Vec<Pass>) {
        for step in &self.steps {
            match step {
                Step::Pass(pass) if passes.iter().any(|seen| seen.name() == pass.name()) => {}
                Step::Pass(pass) => passes.push(pass.clone()),
                Step::Repeat { group, .. } => group.collect_passes(passes),
            }
        }
    }
}

/// As in `inline, repeat up to 8 times (cse, dead-assign)`.
impl fmt::Display for Pipeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, step) in self.steps.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { ", " })?;
            match step {
                Step::Pass(pass) => f.write_str(pass.name())?,
                Step::Repeat { limit, group } => write!(f, "repeat up to {limit} times ({group})")?,
            }
        }
        Ok(())
    }
}

/// A name that no pass has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no pass `{name}`{}", self.hint())]
#[non_exhaustive]
pub struct UnknownPass {
    /// The name as given.
    pub name: String,
    /// The closest name of a pass, if any is close.
    pub suggestion: Option<String>,
}

impl UnknownPass {
    fn hint(&self) -> String {
        self.suggestion.as_ref().map(|name| format!("; did you mean `{name}`?")).unwrap_or_default()
    }
}

/// The pass of this name among the `custom` ones, or else among the built-in ones.
pub fn find_pass(name: &str, custom: &[Pass]) -> Result<Pass, UnknownPass> {
    find_among(name, &known_passes(custom))
}

fn known_passes(custom: &[Pass]) -> Vec<Pass> {
    custom.iter().cloned().chain(builtin_passes()).collect()
}

fn find_among(name: &str, known: &[Pass]) -> Result<Pass, UnknownPass> {
    known.iter().find(|pass| pass.name() == name).cloned().ok_or_else(|| {
        let names: Vec<_> = known.iter().map(Pass::name).collect();
        let lowercase = name.to_lowercase();
        let closest = similar::get_close_matches(lowercase.as_str(), &names, 1, 0.55);
        UnknownPass { name: name.into(), suggestion: closest.first().map(|s| s.to_string()) }
    })
}
