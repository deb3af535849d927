//! Regular expressions for the paths of a function, by Gaussian elimination on its graph.
//!
//! To eliminate a site is to bridge each edge into it to each edge out of it. That needs no
//! structure, so irreducible graphs are no special case. Each round eliminates sites of low degree
//! that are not neighbours, which keeps the expressions shallow: about the logarithm of the size
//! for each level of loops. What a site was connected to when it went gives its paths from the
//! entry and to the exit in terms of sites that went later.

use std::collections::{BTreeMap, BTreeSet};

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use smallvec::SmallVec;

use crate::ir::Loop;
use crate::rules::flow::{Flow, Site};

/// Real functions have under three expressions for each site. A dense graph has cubically many.
const MAX_EXPRESSIONS_PER_SITE: usize = 16;
const FREE_EXPRESSIONS: usize = 2000;
/// Evaluation recurses along chains of sites that went one after the other.
const MAX_DEPTH: usize = 200;

/// A set of paths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Expr(u32);
entity_impl!(Expr);

#[derive(Clone, Copy)]
pub(crate) enum Shape {
    /// What a site holds.
    Site(Site),
    Then(Expr, Expr),
    Either(Expr, Expr),
    Repeated(Expr),
}

/// A site's edges when it was eliminated.
#[derive(Clone, Default)]
pub(crate) struct Junction {
    pub incoming: SmallVec<[(Site, Expr); 1]>,
    /// Any number of returns to the site.
    pub cycles: Option<Expr>,
    pub outgoing: SmallVec<[(Site, Expr); 1]>,
}

#[derive(Default)]
pub(crate) struct PathTree {
    pub shapes: PrimaryMap<Expr, Shape>,
    pub parents: SecondaryMap<Expr, SmallVec<[Expr; 2]>>,
    pub junctions: SecondaryMap<Site, Junction>,
    /// By loop: the paths from its header to the next visit there.
    pub iterations: SecondaryMap<Loop, Option<Expr>>,
}

impl PathTree {
    /// `None` if the graph is too tangled.
    pub(in crate::rules) fn new(flow: &Flow<'_>) -> Option<Self> {
        let mut graph = Graph::new(flow);
        let mut members = SecondaryMap::<Loop, Vec<Site>>::new();
        let mut outside = Vec::new();
        for site in flow.sites.keys().skip(1).take(flow.sites.len() - 2) {
            // A header goes with the loop outside its own, once that one is a single edge.
            let owner = flow.loops_around(site).find(|&id| flow.header(id) != site);
            owner.map_or(&mut outside, |id| &mut members[id]).push(site);
        }
        for id in flow.loops.ids() {
            graph.eliminate_all(std::mem::take(&mut members[id]))?;
            let header = flow.header(id);
            let iteration = graph.take_edge(header, header);
            graph.tree.iterations[id] = iteration;
            graph.add_edge(header, header, iteration?);
        }
        graph.eliminate_all(outside)?;
        let (entry, exit) = (flow.entry(), flow.exit());
        let whole = graph.take_edge(entry, exit)?;
        graph.tree.junctions[exit].incoming.push((entry, whole));
        Some(graph.tree)
    }

    /// The expression for what a site holds.
    pub(super) fn leaf(site: Site) -> Expr {
        Expr(site.as_u32())
    }

    fn add(&mut self, shape: Shape) -> Expr {
        let expr = self.shapes.push(shape);
        match shape {
            Shape::Site(_) => {}
            Shape::Repeated(inner) => self.parents[inner].push(expr),
            Shape::Then(a, b) | Shape::Either(a, b) => {
                self.parents[a].push(expr);
                self.parents[b].push(expr);
            }
        }
        expr
    }

    fn add_choice(&mut self, choices: &[Expr]) -> Expr {
        if let [only] = choices {
            return *only;
        }
        let (left, right) = choices.split_at(choices.len() / 2);
        let (left, right) = (self.add_choice(left), self.add_choice(right));
        self.add(Shape::Either(left, right))
    }
}

/// The sites that are left, with the paths between them through those that are gone.
struct Graph {
    tree: PathTree,
    limit: usize,
    vertices: SecondaryMap<Site, Vertex>,
    round: usize,
}

#[derive(Clone, Default)]
struct Vertex {
    /// The choices on each edge. They are joined when it is taken, so that they can be balanced.
    outgoing: BTreeMap<Site, SmallVec<[Expr; 2]>>,
    incoming: BTreeSet<Site>,
    /// The last round in which a neighbour went.
    touched: usize,
    /// The length of the longest chain of neighbours that went before it.
    depth: usize,
}

impl Graph {
    fn new(flow: &Flow<'_>) -> Self {
        let limit = FREE_EXPRESSIONS + MAX_EXPRESSIONS_PER_SITE * flow.sites.len();
        let mut graph =
            Self { tree: PathTree::default(), limit, vertices: SecondaryMap::new(), round: 0 };
        for (site, data) in &flow.sites {
            let leaf = graph.tree.add(Shape::Site(site));
            data.successors.iter().for_each(|&next| graph.add_edge(site, next, leaf));
        }
        graph
    }

    fn add_edge(&mut self, from: Site, to: Site, paths: Expr) {
        self.vertices[from].outgoing.entry(to).or_default().push(paths);
        self.vertices[to].incoming.insert(from);
    }

    fn take_edge(&mut self, from: Site, to: Site) -> Option<Expr> {
        self.vertices[to].incoming.remove(&from);
        let choices = self.vertices[from].outgoing.remove(&to)?;
        Some(self.tree.add_choice(&choices))
    }

    /// The number of bridges that eliminating a site would build.
    fn cost(&self, site: Site) -> usize {
        let Vertex { incoming, outgoing, .. } = &self.vertices[site];
        let cycles = usize::from(incoming.contains(&site));
        (incoming.len() - cycles) * (outgoing.len() - cycles)
    }

    fn eliminate_all(&mut self, mut sites: Vec<Site>) -> Option<()> {
        while let Some(cheapest) = sites.iter().map(|&site| self.cost(site)).min() {
            self.round += 1;
            let mut waiting = Vec::new();
            for site in sites {
                if self.vertices[site].touched == self.round
                    || self.cost(site) > 2 * cheapest.max(2)
                {
                    waiting.push(site);
                } else {
                    self.eliminate(site)?;
                }
            }
            sites = waiting;
        }
        Some(())
    }

    fn eliminate(&mut self, site: Site) -> Option<()> {
        let depth = self.vertices[site].depth + 1;
        if depth > MAX_DEPTH || self.tree.shapes.len() + self.cost(site) > self.limit {
            return None;
        }
        let cycles = self.take_edge(site, site).map(|once| self.tree.add(Shape::Repeated(once)));
        let mut junction = Junction { cycles, ..Junction::default() };
        while let Some(&from) = self.vertices[site].incoming.first() {
            junction.incoming.push((from, self.take_edge(from, site)?));
        }
        while let Some((&to, _)) = self.vertices[site].outgoing.first_key_value() {
            junction.outgoing.push((to, self.take_edge(site, to)?));
        }
        for &(from, arrival) in &junction.incoming {
            let stay = cycles.map_or(arrival, |cycles| self.tree.add(Shape::Then(arrival, cycles)));
            for &(to, departure) in &junction.outgoing {
                let bridge = self.tree.add(Shape::Then(stay, departure));
                self.add_edge(from, to, bridge);
            }
        }
        for &(neighbour, _) in junction.incoming.iter().chain(&junction.outgoing) {
            let vertex = &mut self.vertices[neighbour];
            (vertex.touched, vertex.depth) = (self.round, vertex.depth.max(depth));
        }
        self.tree.junctions[site] = junction;
        Some(())
    }
}
