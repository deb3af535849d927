//! One rule of a file, as a tester sees it.

use std::sync::Arc;

use super::language::Rule;
use crate::pipeline::Remark;

/// A rule that a pass may apply. It serves `weir difftest`, and is no part of the stable API.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct RuleHandle {
    pub(super) file: Arc<str>,
    pub(super) rule: Arc<Rule>,
}

impl RuleHandle {
    /// The name of its file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// Its name in that file.
    pub fn name(&self) -> &str {
        &self.rule.name
    }

    /// Whether a remark of a pass that has this rule tells of it.
    pub fn made(&self, remark: &Remark) -> bool {
        remark.message == self.rule.remark().to_string()
    }
}

impl PartialEq for RuleHandle {
    fn eq(&self, other: &Self) -> bool {
        (self.file(), self.name()) == (other.file(), other.name())
    }
}
