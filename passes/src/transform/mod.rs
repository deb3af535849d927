//! The built-in passes: one file and one row each.

use std::sync::LazyLock;

use crate::pass::Pass;

/// Every built-in pass.
pub fn builtin_passes() -> Vec<Pass> {
    PASSES.clone()
}

static PASSES: LazyLock<Vec<Pass>> = LazyLock::new(Vec::new);
