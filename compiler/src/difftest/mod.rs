//! Differential testing: finds a miscompile, names its cause, and shrinks the program.
//!
//! Each program runs unoptimized on the reference engine, and then under each pipeline on the fast
//! one. Here a pass that is wrong for negative numbers is put to the test:
//!
//! ```
//! use weir_compiler::Pipeline;
//! use weir_compiler::difftest::{Culprit, Tester, Verdict};
//! use weir_compiler::passes::ir::{BinOp, InstKind, Rvalue};
//! use weir_compiler::passes::pass::Pass;
//!
//! let hasty = Pass::function("hasty", "divides as if nothing were negative", |body, cx| {
//!     for block in body.blocks().keys() {
//!         for inst in body.insts_mut(block) {
//!             if let InstKind::Assign(_, Rvalue::Binary(op @ BinOp::Div, ty, ..)) = &mut inst.kind
//!                 && BinOp::DivU.result(*ty).is_some()
//!             {
//!                 *op = BinOp::DivU;
//!                 cx.rewrote(inst.stmt, "made a division unsigned");
//!             }
//!         }
//!     }
//! });
//! let tester = Tester::new().pipeline("hasty", Pipeline::new().then(hasty)).shrink(0);
//! let summary = tester.test_random(20);
//! let Verdict::Miscompiled(miscompile) = &summary.findings[0].verdict else { panic!() };
//! assert!(matches!(&miscompile.culprit, Culprit::Pass { pass, .. } if pass == "hasty"));
//! ```

// A `tester` starts a `campaign`, which holds a `trial` of each `subject` under each pipeline of
// its `plan`. A `runner` gives the `behaviour` of one run. A difference goes to `bisect` and then
// to `shrink`, and all ends in the `summary`. With a `probe` in the program, a run also shows which
// rewrites are in its `reach`, and whether the `claims` of the analyses hold. The `engines` that
// make machine code are held against the fast one.
mod aimed;
mod behaviour;
mod bisect;
mod build;
mod campaign;
mod claims;
mod engines;
pub mod generate;
mod native;
mod plan;
mod probe;
mod random;
mod reach;
mod runner;
mod settings;
mod shrink;
mod subject;
mod summary;
mod tester;
mod text;
mod trial;

pub use native::Native;
pub use summary::{
    ClaimActivity, Counts, Culprit, Finding, LinkedFile, Miscompile, PassActivity, RuleActivity,
    Shrunk, Summary, Verdict,
};
pub use tester::Tester;
