//! Summarizes each callee by the matrix of its paths, with its own terms hidden.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::codes::Codes;
use super::encode::Encoder;
use super::matrix::Matrix;
use super::path_tree::PathTree;
use super::track::{Leaves, Summaries, Track, Tracker};
use crate::ir::FuncId;
use crate::rules::callees::Callees;
use crate::rules::language::Path;

/// `None` if the codes are too narrow.
///
/// A recursive function starts with just the empty path, and gains paths until no summary changes.
pub(super) fn summarize(
    callees: &Callees<'_>,
    path: &Path,
    index_bits: usize,
) -> Option<Summaries> {
    let order = callees.bottom_up();
    let skippable = order.iter().filter(|&&id| callees.may_be_skipped(id));
    let mut summaries: Summaries =
        skippable.map(|&id| (id, Matrix::empty_path(&path.factors))).collect();
    let mut callers = HashMap::<FuncId, Vec<usize>>::new();
    for (rank, &id) in order.iter().enumerate() {
        for callee in callees.called_by(callees.flow(id)) {
            callers.entry(callee).or_default().push(rank);
        }
    }
    // Going round in order, rather than back to the first that waits, lets changes gather.
    let (mut waiting, mut next) = (BTreeSet::from_iter(0..order.len()), 0);
    while let Some(&rank) = waiting.range(next..).next().or(waiting.first()) {
        waiting.remove(&rank);
        next = rank + 1;
        let id = order[rank];
        let paths = summary_of(id, callees, path, &summaries, index_bits)?;
        let old = summaries.get(&id);
        let new = old.iter().fold(paths, |paths, old| paths.either(old));
        if old != Some(&new) {
            summaries.insert(id, new);
            waiting.extend(callers.get(&id).into_iter().flatten());
        }
    }
    Some(summaries)
}

fn summary_of(
    function: FuncId,
    callees: &Callees<'_>,
    path: &Path,
    summaries: &Summaries,
    index_bits: usize,
) -> Option<Matrix> {
    let flow = callees.flow(function);
    let mut codes = Codes::new(flow, callees, index_bits);
    let mut leaves = Leaves {
        encoder: Encoder { flow, path, codes: &mut codes, is_for_callers: true },
        callees,
        summaries,
    };
    let paths = match PathTree::new(flow) {
        Some(tree) => {
            let (_, whole) = tree.junctions[flow.exit()].incoming[0];
            Tracker { track: &mut Track::default(), tree: &tree, leaves }.matrix(whole)
        }
        // Its instructions in any order are more paths than it has, which is safe.
        None => {
            let sites = flow.sites.values().map(|site| leaves.sequence(&site.nodes));
            sites.reduce(|a, b| a.either(&b))?.repeated(&path.factors)
        }
    };
    (!codes.has_overflowed).then_some(paths)
}
