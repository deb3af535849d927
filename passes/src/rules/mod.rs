//! Passes written as rewrite rules, whose conditions are regular expressions over paths.
//!
//! ```
//! use weir_passes::ir::text;
//! use weir_passes::pipeline::{Options, Pipeline};
//! use weir_passes::rules::RuleSet;
//!
//! let source = "
//!     rule propagate:
//!         match uses(X)
//!         where fromentry: ... {X = C and constant(C)} {not defines(X)}*
//!         replace X with C";
//! let rules = RuleSet::parse("constants.rules", source)?;
//! let mut program = text::parse("a.tac", "function @main() -> i32 {\n x = 7\n return x\n}")?;
//! Pipeline::new().then(rules.main()).run(&mut program, &Options::default())?;
//! assert!(text::print(&program, text::Style::Brief).contains("return 7"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// `syntax` reads a file into the forms of `language`. `run` walks a strategy over the `flow` of a
// function, `evaluate` finds the matches of a rule, and `build` makes its edits. A `question` about
// paths goes to `incremental` or to `plain`, which both ask `matching` about single instructions.
// `aim` goes the other way, from a rule to programs in which it applies.
mod aim;
mod build;
mod callees;
mod evaluate;
mod flow;
mod handle;
mod incremental;
mod language;
mod matching;
mod mistake;
mod plain;
mod query;
mod question;
mod rule_set;
mod run;
mod step;
mod syntax;
mod term;
#[cfg(test)]
mod tests;

#[doc(hidden)]
pub use aim::aimed_program;
pub use evaluate::Method;
#[doc(hidden)]
pub use handle::RuleHandle;
pub use mistake::{Mistake, ParseError};
pub use query::{Hit, Query};
pub use rule_set::RuleSet;
