//! What the passes know: dataflow analyses, all run by one [solver](solve), aliasing, induction
//! variables, the call graph and mod/ref summaries.
//!
//! | analysis | direction | paths | state |
//! |---|---|---|---|
//! | [`ReachingDefinitions`], [`Chains`] | forward | some | definitions |
//! | [`Available`] expressions, copies or assignments | forward | all | [`Facts`] |
//! | [`VeryBusy`] expressions | backward | all | [`Facts`] |
//! | [`LiveVariables`], plain or strong | backward | some | variables |
//! | [`Constants`] | forward | all that can run | a constant for some variables |

mod alias;
mod available;
mod call_graph;
#[doc(hidden)]
pub mod claims;
mod constants;
pub(crate) mod evaluate;
mod expr;
mod facts;
mod first_iteration;
pub(crate) mod induction;
mod liveness;
mod location_map;
mod loop_writes;
mod origins;
mod reaching;
mod solver;
mod summary;
#[cfg(test)]
mod tests;
mod universe;

pub use alias::Aliasing;
pub use available::{Available, VeryBusy};
pub use call_graph::CallGraph;
pub use constants::{ConstantState, Constants};
pub use expr::Expr;
pub use facts::{Fact, FactId, Facts};
pub(crate) use first_iteration::FirstIteration;
pub use liveness::{LiveVariables, Liveness};
pub use location_map::LocationMap;
pub(crate) use loop_writes::LoopWrites;
pub use reaching::{Chains, DefId, Definition, ReachingDefinitions};
pub use solver::{Analysis, Direction, Solution, Step, solve, solve_observed};
pub use summary::{Summaries, Summary};
pub use universe::Universe;
