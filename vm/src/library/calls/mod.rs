//! The library's functions, in one table for each topic.

mod allocation;
mod filesystem;
mod guarded;
mod math;
mod numbers;
mod printf;
mod process;
#[cfg(test)]
mod proportion;
mod scanf;
mod stat;
mod stdio;
mod string;
mod terminal;
mod time;
mod unistd;
mod varargs;
mod waiting;

use super::function::LibraryFunction;

type Table = &'static [LibraryFunction];

static TABLES: &[Table] = &[
    printf::FUNCTIONS,
    allocation::FUNCTIONS,
    string::FUNCTIONS,
    stdio::FUNCTIONS,
    process::FUNCTIONS,
    numbers::FUNCTIONS,
    scanf::FUNCTIONS,
    time::FUNCTIONS,
    math::IN_EACH_PRECISION[0],
    math::IN_EACH_PRECISION[1],
    math::EXTENSIONS,
    unistd::FUNCTIONS,
    filesystem::FUNCTIONS,
    stat::FUNCTIONS,
    waiting::FUNCTIONS,
    terminal::FUNCTIONS,
    guarded::FUNCTIONS,
];

pub(super) fn all() -> impl Iterator<Item = &'static LibraryFunction> {
    TABLES.iter().copied().flatten()
}
