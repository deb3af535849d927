//! Weiser's method: slicing by dataflow equations on the flow graph, with no dependence edges.
//!
//! A variable is *relevant* at a point if its value there can matter to the criterion. A step that
//! defines a relevant variable is in the slice, and makes its own uses relevant. Each round solves
//! that, and then takes the branches that influence the slice as further criteria.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use cranelift_entity::SecondaryMap;
use serde::Serialize;
use weir_passes::collections::{Groups, IdSet};
use weir_passes::ir::{Block, FuncId, Stmt};

use super::graph::{Action, Direction, Flow, Marks, Node, Place, SystemGraph, Vertex};
use super::source::Source;
use crate::inspect::text::{shortened, width};

const TEXT_WIDTH: usize = 40;

/// The state after one round.
struct Round {
    /// By statement, what is relevant just before it.
    relevant: SecondaryMap<Stmt, Option<IdSet<Place>>>,
    statements: IdSet<Stmt>,
    branches: IdSet<Stmt>,
}

struct Equations<'a> {
    graph: &'a SystemGraph,
    function: FuncId,
    flow: &'a Flow,
    predecessors: Groups<Block, Block>,
    /// What is relevant at the end of each block.
    at_end: SecondaryMap<Block, IdSet<Place>>,
    chosen: IdSet<Node>,
}

pub(super) fn slice(graph: &SystemGraph, seeds: Vec<Vertex>, is_function_only: bool) -> Marks {
    graph.reach_by(seeds, Direction::Backward, is_function_only, |function, nodes, marks| {
        let mut equations = Equations::new(graph, function, nodes);
        equations.solve(|_| {});
        equations.chosen.iter().filter(|&node| marks.insert((function, node))).collect()
    })
}

/// The steps of the method in the function of the first seed.
pub(super) fn table(source: &Source, graph: &SystemGraph, seeds: &[Vertex]) -> Table {
    let Some(&(function, _)) = seeds.first() else { return Table::default() };
    let (own, mut rounds) = (seeds.iter().filter(|seed| seed.0 == function), Vec::new());
    let mut equations = Equations::new(graph, function, own.map(|seed| seed.1).collect());
    equations.solve(|equations| rounds.push(equations.record()));
    Table::new(source, graph, function, &rounds)
}

impl<'a> Equations<'a> {
    fn new(graph: &'a SystemGraph, function: FuncId, seeds: Vec<Node>) -> Self {
        let flow = &graph.flows[function];
        let (predecessors, at_end) = (flow.predecessors(), SecondaryMap::new());
        Self { graph, function, flow, predecessors, at_end, chosen: seeds.into_iter().collect() }
    }

    fn solve(&mut self, mut after_round: impl FnMut(&mut Self)) {
        loop {
            while self.sweep(|_, _| {}) {}
            after_round(self);
            let branches = self.chosen.iter().flat_map(|node| &self.flow.control[node]);
            if !self.chosen.union_with(&branches.copied().collect()) {
                return;
            }
        }
    }

    /// Goes back through all steps, shows what is relevant before each, and says if anything grew.
    fn sweep(&mut self, mut show: impl FnMut(Node, &IdSet<Place>)) -> bool {
        let mut has_grown = false;
        let mut blocks: Vec<_> = self.flow.blocks.iter().collect();
        blocks.sort_by_key(|(_, data)| data.steps.start);
        for (block, data) in blocks.into_iter().rev() {
            let mut relevant = self.at_end[block].clone();
            for node in data.nodes().rev() {
                has_grown |= self.step_back(node, &mut relevant);
                show(node, &relevant);
            }
            for &predecessor in &self.predecessors[block] {
                has_grown |= self.at_end[predecessor].union_with(&relevant);
            }
        }
        has_grown
    }

    fn step_back(&mut self, node: Node, relevant: &mut IdSet<Place>) -> bool {
        let (flow, step) = (self.flow, &self.flow.steps[node]);
        let mut has_grown =
            step.defs.iter().any(|def| relevant.contains(def.0)) && self.chosen.insert(node);
        if !self.chosen.contains(node) {
            return has_grown;
        }
        step.defs.iter().filter(|def| def.1).for_each(|def| _ = relevant.remove(def.0));
        step.uses.iter().for_each(|&place| _ = relevant.insert(place));
        // Branches within the statement, as in `a && b`, do not wait for the next round.
        let is_inner = |&&it: &&Node| it == Node::ENTRY || flow.steps[it].stmt == step.stmt;
        let mut choose = |node| has_grown |= self.chosen.insert(node);
        flow.control[node].iter().filter(is_inner).copied().for_each(&mut choose);
        if let Action::ActualOut(site, port) = step.action {
            self.graph.summary_sources(self.function, site, port, choose);
        }
        has_grown
    }

    fn record(&mut self) -> Round {
        let (flow, mut relevant) = (self.flow, SecondaryMap::new());
        self.sweep(|node, places| {
            flow.steps[node].stmt.into_iter().for_each(|it| relevant[it] = Some(places.clone()));
        });
        let stmt = |node: Node| flow.steps[node].stmt;
        let outer = |node| flow.control[node].iter().filter(move |&&it| stmt(it) != stmt(node));
        let branches = self.chosen.iter().flat_map(outer).copied().filter_map(stmt).collect();
        Round { relevant, statements: self.chosen.iter().filter_map(stmt).collect(), branches }
    }
}

/// The steps of the method in the criterion's function.
#[derive(Default, Serialize)]
#[serde(transparent)]
pub(super) struct Table(Vec<Row>);

#[derive(Default, Serialize)]
struct Row {
    line: u32,
    text: String,
    defines: BTreeSet<String>,
    uses: BTreeSet<String>,
    /// The lines that its outcome decides on.
    influences: BTreeSet<u32>,
    rounds: Vec<Entry>,
}

#[derive(Serialize)]
struct Entry {
    relevant: BTreeSet<String>,
    statement: bool,
    branch: bool,
}

impl Table {
    fn new(source: &Source, graph: &SystemGraph, function: FuncId, rounds: &[Round]) -> Self {
        let name = |place| graph.flows.name(source, function, place).map(str::to_owned);
        let (flow, mut rows) = (&graph.flows[function], BTreeMap::<Stmt, Row>::new());
        for (node, step) in flow.steps.iter().filter(|it| !matches!(it.1.action, Action::Probe(_)))
        {
            let Some(stmt) = step.stmt.filter(|&stmt| source.is_listed(stmt)) else { continue };
            let row = rows.entry(stmt).or_default();
            row.defines.extend(step.defs.iter().filter_map(|def| name(def.0)));
            row.uses.extend(step.uses.iter().copied().filter_map(name));
            let deciders = flow.control[node].iter().filter_map(|&it| flow.steps[it].stmt);
            for decider in deciders.filter(|&it| it != stmt && source.is_listed(it)) {
                rows.entry(decider).or_default().influences.insert(source.statement(stmt).line);
            }
        }
        let mut rows: Vec<_> = rows.into_iter().collect();
        rows.sort_by_key(|(stmt, _)| source.statement(*stmt).span.start);
        let finish = |(stmt, row): (Stmt, Row)| {
            let entry = |round: &Round| Entry {
                relevant: round.relevant[stmt]
                    .iter()
                    .flat_map(IdSet::iter)
                    .filter_map(name)
                    .collect(),
                statement: round.statements.contains(stmt),
                branch: round.branches.contains(stmt),
            };
            let (line, text) = (source.statement(stmt).line, source.subject.text(stmt));
            Row { line, text, rounds: rounds.iter().map(entry).collect(), ..row }
        };
        Self(rows.into_iter().map(finish).collect())
    }

    /// A table of what is given, and one for each round.
    pub(super) fn text(&self) -> String {
        let mut text = self.section(["Def", "Ref", "Infl"].map(Into::into), |row| {
            [braced(&row.defines), braced(&row.uses), braced(&row.influences)]
        });
        for round in 0..self.0.first().map_or(0, |row| row.rounds.len()) {
            text += &self.section(["R", "S", "B"].map(|set| format!("{set}{round}")), |row| {
                let Entry { relevant, statement, branch } = &row.rounds[round];
                let mark = |is_in: &bool| if *is_in { "*" } else { "" }.to_owned();
                [braced(relevant), mark(statement), mark(branch)]
            });
        }
        text
    }

    fn section(&self, heads: [String; 3], cells: impl Fn(&Row) -> [String; 3]) -> String {
        let line = |start: [String; 2], rest: [String; 3]| [&start[..], &rest[..]].concat();
        let start = |row: &Row| [row.line.to_string(), shortened(&row.text, TEXT_WIDTH).into()];
        let mut lines = vec![line(["line", "statement"].map(Into::into), heads)];
        lines.extend(self.0.iter().map(|row| line(start(row), cells(row))));
        let widest = |column: usize| lines.iter().map(|it| width(&it[column])).max().unwrap_or(0);
        let (widths, mut text) = ([0, 1, 2, 3, 4].map(widest), String::new());
        for cells in &lines {
            for (cell, room) in cells.iter().zip(widths) {
                let _ = write!(text, "{cell}{:1$}", "", room - width(cell) + 2);
            }
            text.truncate(text.trim_end_matches(' ').len());
            text.push('\n');
        }
        text + "\n"
    }
}

fn braced(items: &BTreeSet<impl ToString>) -> String {
    format!("{{{}}}", items.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "))
}
