//! The incremental evaluator, after the path logic programming of de Moor and Sittampalam.
//!
//! The paths of a function are regular expressions over its instructions (`path_tree`). Each has a
//! `matrix`, which says how its paths fit into the parts of a condition, and which follows from
//! those of its operands. The entries are constraints on the metavariables (`constraint`, `codes`,
//! `encode`). A rewrite spoils only the matrices above it (`track`), and a question reads only
//! those beside the way down to its instruction (`inquiry`). A call uses its callee's `summary`.

mod codes;
mod constraint;
mod encode;
mod inquiry;
mod matrix;
mod path_tree;
mod summary;
mod track;

use hashbrown::HashMap;

use self::codes::Codes;
use self::encode::Encoder;
pub(super) use self::path_tree::PathTree;
use self::summary::summarize;
use self::track::{Leaves, Summaries, Track, Tracker};
use super::callees::Callees;
use super::flow::Flow;
use super::question::Question;
use super::term::Bindings;
use crate::ir::FuncId;

pub(super) struct Incremental<'a> {
    callees: &'a Callees<'a>,
    /// The width of codes. Summaries share it, so it never shrinks. Zero until the first question.
    index_bits: usize,
    /// By condition.
    summaries: HashMap<usize, Summaries>,
    current: Option<Function<'a>>,
}

/// What is known of the function that was last asked about.
struct Function<'a> {
    /// Which function, and in which epoch of its aliasing.
    key: (FuncId, usize),
    tree: Option<PathTree>,
    codes: Codes<'a>,
    /// By condition.
    tracks: HashMap<usize, Track>,
}

/// The codes were too narrow for the terms.
struct Overflow;

impl<'a> Incremental<'a> {
    pub(super) fn new(callees: &'a Callees<'a>) -> Self {
        Self { callees, index_bits: 0, summaries: HashMap::new(), current: None }
    }

    /// The ways to bind what a condition seeks so that it holds; `None` if the graph is too
    /// tangled.
    pub(super) fn solve(&mut self, question: &Question<'_>) -> Option<Vec<Bindings>> {
        loop {
            match self.try_solve(question) {
                Ok(solutions) => return solutions,
                Err(Overflow) => {
                    self.index_bits = self.enough_bits(question.flow).max(self.index_bits + 1);
                    self.summaries.clear();
                    self.current = None;
                }
            }
        }
    }

    fn try_solve(&mut self, question: &Question<'_>) -> Result<Option<Vec<Bindings>>, Overflow> {
        let (&Question { flow, path, stretch, given }, callees) = (question, self.callees);
        if self.index_bits == 0 {
            return Err(Overflow);
        }
        let key = (flow.function, flow.epoch);
        self.current.take_if(|function| function.key != key);
        let Function { tree, codes, tracks, .. } = self.current.get_or_insert_with(|| Function {
            key,
            tree: PathTree::new(flow),
            codes: Codes::new(flow, callees, self.index_bits),
            tracks: HashMap::new(),
        });
        let Some(tree) = tree else { return Ok(None) };
        if path.through_calls && !self.summaries.contains_key(&path.id) {
            let summaries = summarize(callees, path, self.index_bits).ok_or(Overflow)?;
            self.summaries.insert(path.id, summaries);
        }
        let summaries = self.summaries.entry(path.id).or_default();

        codes.catch_up(flow);
        let mut encoder = Encoder { flow, path, codes, is_for_callers: false };
        let prefix = encoder.prefix(given);
        let leaves = Leaves { encoder, callees, summaries };
        let mut tracker = Tracker { track: tracks.entry(path.id).or_default(), tree, leaves };
        tracker.catch_up();
        let constraint = inquiry::ask(&mut tracker, stretch, &prefix);
        let encoder = tracker.leaves.encoder;
        if encoder.codes.has_overflowed {
            return Err(Overflow);
        }
        Ok(Some(encoder.solutions(&constraint, given)))
    }

    /// A guess at how wide the index in a code must be.
    fn enough_bits(&self, flow: &Flow<'_>) -> usize {
        let callees = self.callees.bottom_up().iter().map(|&id| self.callees.flow(id));
        let sizes = callees.chain([flow]).map(|flow| flow.nodes.len().max(flow.locals.vars.len()));
        let largest = sizes.fold(self.callees.global_terms().len(), usize::max);
        (largest * 3 / 2 + 4).ilog2() as usize + 1
    }
}
