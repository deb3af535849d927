//! The tables by which the textbooks teach [Weiser's method](weir_passes::analysis::dependence::weiser).

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display, Formatter};

use cranelift_entity::SecondaryMap;
use serde::Serialize;
use weir_passes::analysis::dependence::weiser::Equations;
use weir_passes::analysis::dependence::{Action, Node, Place, SystemGraph, Vertex};
use weir_passes::collections::IdSet;
use weir_passes::ir::{FuncId, Stmt};

use super::name_of;
use crate::inspect::output::{STATEMENT_WIDTH, grid};
use crate::inspect::slice::source::Source;
use crate::inspect::text::shortened;

/// The state after one round.
struct Round {
    /// By statement, what is relevant just before it.
    relevant: SecondaryMap<Stmt, Option<IdSet<Place>>>,
    statements: IdSet<Stmt>,
    branches: IdSet<Stmt>,
}

impl Round {
    fn of(equations: &mut Equations<'_>) -> Self {
        let (flow, mut relevant) = (equations.flow, SecondaryMap::new());
        equations.sweep(|node, places| {
            flow.steps[node].stmt.into_iter().for_each(|it| relevant[it] = Some(places.clone()));
        });
        let stmt = |node: Node| flow.steps[node].stmt;
        let outer = |node| flow.control[node].iter().filter(move |&&it| stmt(it) != stmt(node));
        let branches = equations.chosen.iter().flat_map(outer).copied().filter_map(stmt).collect();
        Self { relevant, statements: equations.chosen.iter().filter_map(stmt).collect(), branches }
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

/// What one round knows of a statement: `R`, and whether it is in `S` and in `B`.
#[derive(Serialize)]
struct Entry {
    relevant: BTreeSet<String>,
    statement: bool,
    branch: bool,
}

impl Table {
    /// Solves the equations in the function of the first seed.
    pub(super) fn of(source: &Source, graph: &SystemGraph, seeds: &[Vertex]) -> Self {
        let Some(&(function, _)) = seeds.first() else { return Self::default() };
        let (own, mut rounds) = (seeds.iter().filter(|seed| seed.0 == function), Vec::new());
        let mut equations = Equations::new(graph, function, own.map(|seed| seed.1).collect());
        equations.solve(|equations| rounds.push(Round::of(equations)));
        Self::new(source, graph, function, &rounds)
    }

    fn new(source: &Source, graph: &SystemGraph, function: FuncId, rounds: &[Round]) -> Self {
        let name = |place| name_of(source, graph, function, place).map(str::to_owned);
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

    fn write_section(
        &self,
        f: &mut Formatter<'_>,
        heads: [String; 3],
        cells: impl Fn(&Row) -> [String; 3],
    ) -> fmt::Result {
        let rows = self.0.iter().map(|row| {
            let start = [row.line.to_string(), shortened(&row.text, STATEMENT_WIDTH).into()];
            start.into_iter().chain(cells(row)).map(|cell| vec![cell]).collect()
        });
        let heading = ["line", "statement"].map(String::from).into_iter().chain(heads);
        grid(f, heading, &rows.collect::<Vec<_>>(), 0)?;
        writeln!(f)
    }
}

/// A table of what is given, and one for each round.
impl Display for Table {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write_section(f, ["Def", "Ref", "Infl"].map(Into::into), |row| {
            [braced(&row.defines), braced(&row.uses), braced(&row.influences)]
        })?;
        (0..self.0.first().map_or(0, |row| row.rounds.len())).try_for_each(|round| {
            self.write_section(f, ["R", "S", "B"].map(|set| format!("{set}{round}")), |row| {
                let Entry { relevant, statement, branch } = &row.rounds[round];
                let mark = |is_in: &bool| if *is_in { "*" } else { "" }.to_owned();
                [braced(relevant), mark(statement), mark(branch)]
            })
        })
    }
}

fn braced(items: &BTreeSet<impl ToString>) -> String {
    format!("{{{}}}", items.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "))
}
