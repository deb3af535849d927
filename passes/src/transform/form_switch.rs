//! Turns a chain of tests of one variable against constants into a switch.
//!
//! ```text
//! if x == 1 goto A; if x == 2 goto B; ...; goto Z    =>    switch x [1: A, 2: B, ...] else Z
//! ```
//!
//! Sound because nothing runs between the tests, and the first test of each constant decides.

use std::collections::BTreeMap;

use cranelift_entity::SecondaryMap;

use crate::ir::{BinOp, Block, Body, Comparison, Operand, TerminatorKind};
use crate::pass::Context;

/// A few tests are as quick as a jump table, and easier to predict.
const MIN_CASES: usize = 4;
/// Cases that are further apart get no table, and a search would not try the likeliest first.
const MAX_SPAN: u64 = 256;

/// A test of a variable: where each of some constants goes, and where any other value does.
struct Link {
    value: Operand,
    cases: Vec<(i64, Block)>,
    otherwise: Block,
}

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let (cfg, mut is_absorbed) = (body.cfg(), SecondaryMap::<Block, bool>::new());
    for &block in cfg.reverse_postorder() {
        let Some(first) = link(body, block).filter(|_| !is_absorbed[block]) else { continue };
        let Link { value, cases, mut otherwise } = first;
        let (mut cases, mut chain) = (BTreeMap::from_iter(cases), Vec::new());
        while body[otherwise].insts.is_empty()
            && cfg.predecessors(otherwise).len() == 1
            && let Some(next) = link(body, otherwise).filter(|next| next.value == value)
            && span(cases.keys().copied(), &next.cases) < MAX_SPAN
        {
            next.cases.into_iter().for_each(|(key, target)| _ = cases.entry(key).or_insert(target));
            chain.push(std::mem::replace(&mut otherwise, next.otherwise));
        }
        chain.iter().for_each(|&link| is_absorbed[link] = true);
        if !chain.is_empty() && cases.len() >= MIN_CASES {
            cx.rewrote(body[block].terminator.stmt, "turned a chain of tests into a switch");
            let cases = cases.into_iter().collect();
            body.set_terminator(block, TerminatorKind::Switch(value, cases, otherwise));
        }
    }
}

/// The distance from the least to the greatest of two ascending lists of constants.
fn span(mut old: impl DoubleEndedIterator<Item = i64>, new: &[(i64, Block)]) -> u64 {
    let ends = [old.next(), old.next_back(), new.first().map(|it| it.0), new.last().map(|it| it.0)];
    let ends = ends.into_iter().flatten();
    ends.clone().max().zip(ends.min()).map_or(0, |(most, least)| most.abs_diff(least))
}

fn link(body: &Body, block: Block) -> Option<Link> {
    match body[block].terminator.kind {
        TerminatorKind::Branch(
            Comparison { op: op @ (BinOp::Eq | BinOp::Ne), lhs, rhs, .. },
            a,
            b,
        ) => {
            let (equal, otherwise) = if op == BinOp::Eq { (a, b) } else { (b, a) };
            let cases = vec![(rhs.as_int().filter(|_| a != b)?, equal)];
            Some(Link { value: lhs, cases, otherwise })
        }
        TerminatorKind::Switch(value, ref cases, otherwise) => {
            Some(Link { value, cases: cases.clone(), otherwise })
        }
        _ => None,
    }
}
