//! The matrices of one condition over the path expressions of one function.

use cranelift_entity::SecondaryMap;
use hashbrown::HashMap;

use super::Summaries;
use super::constraint::Constraint;
use super::encode::Encoder;
use super::matrix::Matrix;
use super::path_tree::{Expr, PathTree, Shape};
use crate::rules::callees::Callees;
use crate::rules::evaluate::Stretch;
use crate::rules::flow::{Node, Site};
use crate::rules::language::Predicate;

/// Recomputing a matrix of this many nodes takes about as long as answering from its parts once.
const NODES_PER_DETOUR: usize = 32;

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
    /// So are all below it.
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
    /// Of these instructions in a row. A call comes after the body of its callee.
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

impl<'a, 'c> Tracker<'a, 'c> {
    /// Takes in the rewrites since the last question.
    pub(super) fn catch_up(&mut self) {
        let Encoder { flow, path, ref codes } = self.leaves.encoder;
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

    /// The constraint on the sought metavariables under which all these paths match.
    pub(super) fn ask(&mut self, stretch: Stretch, prefix: &[bool]) -> Constraint {
        Inquiry { tracker: self, prefix, detoured: HashMap::new(), vectors: HashMap::new() }
            .answer(stretch)
    }
}

/// One question. Its matrices are small, because the given metavariables have their values.
struct Inquiry<'i, 'a, 'c> {
    tracker: &'i mut Tracker<'a, 'c>,
    prefix: &'i [bool],
    detoured: HashMap<Expr, Matrix>,
    /// By site: the one row for the paths to it, or the one column for those from it.
    vectors: HashMap<Site, Matrix>,
}

impl Inquiry<'_, '_, '_> {
    fn answer(&mut self, stretch: Stretch) -> Constraint {
        let Encoder { flow, path, .. } = self.tracker.leaves.encoder;
        let (start, end) = (path.factors.start, path.factors.end);
        match stretch {
            Stretch::Before(focus) => {
                let row = self.row(flow.nodes[focus].site);
                row.then(&self.sequence(flow.neighbours(focus).0).column(end)).entry(0, 0).clone()
            }
            Stretch::After(focus) => {
                let successors = &flow.sites[flow.nodes[focus].site].successors;
                let column = all(successors.iter().map(|&site| self.column(site)));
                self.sequence(flow.neighbours(focus).1).row(start).then(&column).entry(0, 0).clone()
            }
            Stretch::Around(id) => {
                let iteration = self.tracker.tree.iterations[id].expect("a loop has a cycle");
                self.matrix(iteration).entry(start, end).clone()
            }
        }
    }

    fn sequence(&mut self, nodes: &[Node]) -> Matrix {
        self.tracker.leaves.sequence(nodes).map(|entry| entry.given(self.prefix))
    }

    fn matrix(&mut self, expr: Expr) -> Matrix {
        let prefix = self.prefix;
        let given = |matrix: &Matrix| matrix.map(|entry| entry.given(prefix));
        match &mut self.tracker.track.states[expr] {
            State::Current(matrix) => return given(matrix),
            State::Stale { .. } if let Some(matrix) = self.detoured.get(&expr) => {
                return matrix.clone();
            }
            State::Stale { detours: 0 } => return given(&self.tracker.matrix(expr)),
            State::Stale { detours } => *detours -= 1,
        }
        let matrix = match self.tracker.tree.shapes[expr] {
            Shape::Site(_) => given(&self.tracker.matrix(expr)),
            Shape::Then(a, b) => self.matrix(a).then(&self.matrix(b)),
            Shape::Either(a, b) => self.matrix(a).either(&self.matrix(b)),
            Shape::Repeated(inner) => {
                self.matrix(inner).repeated(&self.tracker.leaves.encoder.path.factors)
            }
        };
        self.detoured.insert(expr, matrix.clone());
        matrix
    }

    /// Of the paths from the entry to a site.
    fn row(&mut self, site: Site) -> Matrix {
        let Encoder { flow, path, .. } = self.tracker.leaves.encoder;
        if site == flow.entry() {
            return Matrix::empty_path(&path.factors).row(path.factors.start);
        }
        if let Some(row) = self.vectors.get(&site) {
            return row.clone();
        }
        let junction = &self.tracker.tree.junctions[site];
        let arrivals =
            junction.incoming.iter().map(|&(from, paths)| self.row(from).then(&self.matrix(paths)));
        let row = junction
            .cycles
            .iter()
            .fold(all(arrivals), |row, &cycles| row.then(&self.matrix(cycles)));
        self.vectors.insert(site, row.clone());
        row
    }

    /// Of the paths from a site to the exit.
    fn column(&mut self, site: Site) -> Matrix {
        let Encoder { flow, path, .. } = self.tracker.leaves.encoder;
        if site == flow.exit() {
            return Matrix::empty_path(&path.factors).column(path.factors.end);
        }
        if let Some(column) = self.vectors.get(&site) {
            return column.clone();
        }
        let junction = &self.tracker.tree.junctions[site];
        let departures =
            junction.outgoing.iter().map(|&(to, paths)| self.matrix(paths).then(&self.column(to)));
        let column = junction
            .cycles
            .iter()
            .fold(all(departures), |rest, &cycles| self.matrix(cycles).then(&rest));
        self.vectors.insert(site, column.clone());
        column
    }
}

fn all(choices: impl Iterator<Item = Matrix>) -> Matrix {
    choices.reduce(|a, b| a.either(&b)).expect("every site lies between the entry and the exit")
}
