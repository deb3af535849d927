//! What the passes know: dataflow analyses, all run by one [solver](solve), induction variables,
//! the model of memory and calls, and dependence graphs.
//!
//! | analysis | direction | paths | state |
//! |---|---|---|---|
//! | [`ReachingDefinitions`], [`Chains`] | forward | some | definitions |
//! | [`Available`] expressions, copies or assignments | forward | all | [`Facts`] |
//! | [`VeryBusy`] expressions | backward | all | [`Facts`] |
//! | [`LiveVariables`], plain or strong | backward | some | variables |
//! | [`Constants`] | forward | all that can run | a constant for some variables |
//! | ranges | forward | all that can run | an interval for some variables |

mod available;
mod call_graph;
#[doc(hidden)]
pub mod claims;
mod constants;
#[doc(hidden)]
pub mod dependence;
pub(crate) mod evaluate;
mod expr;
mod facts;
mod first_iteration;
mod homes;
pub(crate) mod induction;
mod liveness;
mod location_map;
mod loop_writes;
#[doc(hidden)]
pub mod memory;
#[doc(hidden)]
pub mod ranges;
mod reaching;
mod solver;
#[cfg(test)]
mod tests;
mod universe;

pub use available::{Available, VeryBusy};
pub use call_graph::CallGraph;
pub use constants::{ConstantState, Constants};
pub use expr::Expr;
pub use facts::{Fact, FactId, Facts};
pub(crate) use first_iteration::FirstIteration;
pub use liveness::{LiveVariables, Liveness};
pub use location_map::LocationMap;
pub(crate) use loop_writes::LoopWrites;
#[doc(inline)]
pub use memory::{Aliasing, Summaries, Summary};
pub use reaching::{Chains, DefId, Definition, ReachingDefinitions};
pub use solver::{Analysis, Direction, Solution, Step, solve, solve_observed};
pub use universe::Universe;
