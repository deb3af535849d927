//! The rule files that weir ships.

use std::fs;

use weir_passes::pipeline::Pipeline;
use weir_passes::rules::{Method, RuleSet};

use crate::files::files_under;

/// The main strategy of each file in `passes/rules`, in the order of their names.
pub fn shipped_rules(method: Method) -> Pipeline {
    files_under("passes/rules", "rules").iter().fold(Pipeline::new(), |pipeline, path| {
        let source = fs::read_to_string(path).expect("the file is readable");
        let rules = RuleSet::parse(&path.to_string_lossy(), &source);
        pipeline.then(rules.unwrap_or_else(|error| panic!("{error}")).method(method).main())
    })
}
