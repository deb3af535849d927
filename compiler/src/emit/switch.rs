//! Chooses between comparisons, jump tables and a binary search for a switch.

use weir_passes::ir::Block;

/// With more cases than this, a binary search takes fewer steps.
const MAX_COMPARISONS: usize = 3;

/// How to find the case for a value.
pub(super) enum Strategy<'a> {
    /// Compare with each case in turn.
    Compare,
    /// Index a table that spans all cases.
    Table,
    /// Compare with the first case of the upper half, then search one half.
    Split(&'a [(i64, Block)], &'a [(i64, Block)]),
}

/// Picks the strategy for ascending `cases`.
pub(super) fn strategy(cases: &[(i64, Block)]) -> Strategy<'_> {
    match cases {
        [first, _, .., last] if last.0.abs_diff(first.0) < max_span(cases.len()) => Strategy::Table,
        _ if cases.len() <= MAX_COMPARISONS => Strategy::Compare,
        _ => {
            let (lower, upper) = cases.split_at(cases.len() / 2);
            Strategy::Split(lower, upper)
        }
    }
}

/// A table is one dispatch, so it is worth some holes.
fn max_span(case_count: usize) -> u64 {
    256 + 8 * case_count as u64
}
