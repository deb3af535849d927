//! The matrices of one condition over the path expressions of one function.

use cranelift_entity::SecondaryMap;
use hashbrown::HashMap;

use super::encode::Encoder;
use super::matrix::Matrix;
use super::path_tree::{Expr, PathTree, Shape};
use crate::ir::FuncId;
use crate::rules::callees::Callees;
use crate::rules::flow::{Node, Site};
use crate::rules::language::Predicate;

/// Recomputing a matrix of this many nodes takes about as long as answering from its parts once.
const NODES_PER_DETOUR: usize = 32;

/// The matrix of the paths through each callee.
pub(super) type Summaries = HashMap<FuncId, Matrix>;

/// What is kept from one question to the next.
#[derive(Default)]
pub(super) struct Track {
    states: SecondaryMap<Expr, State>,
    /// How many of the flow's edits, and of its expressions, the matrices know of.
    edits_seen: usize,
    expressions_seen: Option<usize>,
}

#[derive(Clone)]
enum State {
    /// The matrix is up to date, and so are all below it.
    Current(Matrix),
    /// A large matrix is likely to be spoiled again before it pays. So questions go to its parts,
    /// until these detours have cost as much as recomputing it would.
    Stale { detours: usize },
}

impl Default for State {
    fn default() -> Self {
        Self::Stale { detours: 0 }
    }
}

/// A track, with all that it takes to compute matrices.
pub(super) struct Tracker<'a, 'c> {
    pub track: &'a mut Track,
    pub tree: &'a PathTree,
    pub leaves: Leaves<'a, 'c>,
}

/// Computes the matrices of instructions.
pub(super) struct Leaves<'a, 'c> {
    pub encoder: Encoder<'a, 'c>,
    pub callees: &'a Callees<'a>,
    pub summaries: &'a Summaries,
}

impl Leaves<'_, '_> {
    /// The matrix of these instructions in a row. A call comes after the body of its callee.
    pub(super) fn sequence(&mut self, nodes: &[Node]) -> Matrix {
        let Encoder { flow, path, .. } = self.encoder;
        let matrices = nodes.iter().map(|&node| {
            let step = self.callees.step(path, flow, node);
            let own = self.encoder.matrix(step);
            match step.callee {
                Some(callee) => self.summaries[&callee].then(&own),
                None => own,
            }
        });
        matrices.reduce(|a, b| a.then(&b)).unwrap_or_else(|| Matrix::empty_path(&path.factors))
    }
}

impl Tracker<'_, '_> {
    /// Takes in the rewrites since the last question.
    pub(super) fn catch_up(&mut self) {
        let Encoder { flow, path, ref codes, .. } = self.leaves.encoder;
        let mut sites = flow.edits[self.track.edits_seen..].to_vec();
        self.track.edits_seen = flow.edits.len();
        // `changes` lists the expressions that it holds of, so it must hear of each new one.
        let seen = self.track.expressions_seen.replace(codes.expressions.len());
        let new = seen.map_or(&[][..], |seen| &codes.expressions[seen..]);
        if !new.is_empty() && path.steps.iter().any(|step| step.applies(Predicate::Changes)) {
            let steps = flow.live_nodes().map(|node| self.leaves.callees.step(path, flow, node));
            let changers = steps.filter(|step| new.iter().any(|&term| step.changes(term)));
            sites.extend(changers.map(|step| flow.nodes[step.node].site));
        }
        sites.sort_unstable();
        sites.dedup();
        sites.into_iter().for_each(|site| self.refresh(site));
    }

    /// Recomputes a site's matrix and, if that has changed, spoils those above it.
    fn refresh(&mut self, site: Site) {
        let (leaf, Encoder { flow, path, .. }) = (PathTree::leaf(site), &self.leaves.encoder);
        let State::Current(old) = &mut self.track.states[leaf] else { return };
        let (nodes, is_detour_cheap) = (&flow.sites[site].nodes, !path.given.is_empty());
        let new = self.leaves.sequence(nodes);
        if *old == new {
            return;
        }
        *old = new;
        let mut stack = self.tree.parents[leaf].to_vec();
        while let Some(expr) = stack.pop() {
            if let State::Current(matrix) = &self.track.states[expr] {
                let detours = if is_detour_cheap { matrix.size() / NODES_PER_DETOUR } else { 0 };
                self.track.states[expr] = State::Stale { detours };
                stack.extend(&self.tree.parents[expr]);
            }
        }
    }

    /// The matrix of an expression, brought up to date with all below it.
    pub(super) fn matrix(&mut self, expr: Expr) -> Matrix {
        if let State::Current(matrix) = &self.track.states[expr] {
            return matrix.clone();
        }
        let Encoder { flow, path, .. } = self.leaves.encoder;
        let matrix = match self.tree.shapes[expr] {
            Shape::Site(site) => self.leaves.sequence(&flow.sites[site].nodes),
            Shape::Then(a, b) => self.matrix(a).then(&self.matrix(b)),
            Shape::Either(a, b) => self.matrix(a).either(&self.matrix(b)),
            Shape::Repeated(inner) => self.matrix(inner).repeated(&path.factors),
        };
        self.track.states[expr] = State::Current(matrix.clone());
        matrix
    }

    /// A matrix, unless a question should go to its parts.
    pub(super) fn worth_reading(&mut self, expr: Expr) -> Option<&Matrix> {
        match &mut self.track.states[expr] {
            State::Current(_) => {}
            State::Stale { detours: 0 } => _ = self.matrix(expr),
            State::Stale { detours } => *detours -= 1,
        }
        if let State::Current(matrix) = &self.track.states[expr] { Some(matrix) } else { None }
    }
}
