//! Dataflow analyses, all run by one [solver](solve).

mod liveness;
mod solver;
mod universe;

pub use liveness::{LiveVariables, Liveness};
pub use solver::{Analysis, Direction, Solution, Step, solve, solve_observed};
pub use universe::Universe;
