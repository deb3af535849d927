//! The flow of a function and the equations that its table solves, as the textbooks write them.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use weir_passes::analysis::Direction;

use super::sheet::Cell;
use crate::inspect::output::json;
use crate::inspect::view::{Edge, View};

/// How facts combine where paths meet.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Join {
    Union,
    Intersection,
    /// That of a lattice whose elements are not sets. Its facts also depend on how tests came out.
    Lattice,
}

/// The parts of the equations, as an analysis supplies them.
pub(super) struct System {
    pub edges: Vec<Edge>,
    /// `None` if the table is not the solution of equations.
    pub direction: Option<Direction>,
    pub join: Join,
    /// For the units at which the analysis begins, what holds there.
    pub borders: BTreeMap<usize, Cell>,
    /// By unit, if the transfers have that form.
    pub gen_kill: Option<Vec<(Cell, Cell)>>,
    pub is_unreachable: Vec<bool>,
}

/// By unit.
pub(super) struct Equations(Vec<Entry>);

#[derive(Default)]
struct Entry {
    label: String,
    is_init: bool,
    is_final: bool,
    /// The number and the label of each.
    successors: Vec<(usize, String)>,
    /// The right sides for `entry` and for `exit`.
    sides: Option<[String; 2]>,
}

const COLUMNS: [&str; 2] = ["entry", "exit"];

impl System {
    pub(super) fn new(view: &View<'_>) -> Self {
        let (direction, borders, gen_kill, is_unreachable) = Default::default();
        Self {
            edges: view.flow(),
            direction,
            join: Join::Lattice,
            borders,
            gen_kill,
            is_unreachable,
        }
    }

    /// `set` spells a set of facts.
    pub(super) fn spell(&self, view: &View<'_>, set: &dyn Fn(&Cell) -> String) -> Equations {
        let entry = |unit| Entry { label: view.label(unit), ..Entry::default() };
        let mut entries: Vec<_> = (0..view.units.len()).map(entry).collect();
        for edge in &self.edges {
            match (edge.from, edge.to) {
                (Some(from), Some(to)) => {
                    entries[from].successors.push((view.number(to), view.label(to)));
                }
                (None, Some(to)) => entries[to].is_init = true,
                (Some(from), None) => entries[from].is_final = true,
                (None, None) => {}
            }
        }
        if let Some(direction) = self.direction {
            let is_forward = direction == Direction::Forward;
            for (unit, inflows) in self.inflows(view, is_forward, set).into_iter().enumerate() {
                let inflow = format!("{}({})", COLUMNS[usize::from(!is_forward)], view.label(unit));
                let (joined, outflow) =
                    (self.joined(&inflows), self.transfer(view, unit, inflow, set));
                entries[unit].sides = Some(match is_forward {
                    _ if self.is_unreachable[unit] => COLUMNS.map(|_| "unreachable".into()),
                    true => [joined, outflow],
                    false => [outflow, joined],
                });
            }
        }
        Equations(entries)
    }

    /// For each unit, the terms that flow into it.
    fn inflows(
        &self,
        view: &View<'_>,
        is_forward: bool,
        set: &dyn Fn(&Cell) -> String,
    ) -> Vec<Vec<String>> {
        let mut inflows = vec![Vec::new(); view.units.len()];
        self.borders.iter().for_each(|(&unit, cell)| inflows[unit].push(set(cell)));
        for Edge { from, to, outcome, .. } in &self.edges {
            let Some((from, to)) = from.zip(*to) else { continue };
            let (source, sink) = if is_forward { (from, to) } else { (to, from) };
            let term = format!("{}({})", COLUMNS[usize::from(is_forward)], view.label(source));
            let is_refined = self.join == Join::Lattice && !outcome.is_empty();
            let term = if is_refined { format!("{term}[{outcome}]") } else { term };
            inflows[sink].extend((!self.is_unreachable[source]).then_some(term));
        }
        inflows
    }

    fn joined(&self, terms: &[String]) -> String {
        match self.join {
            _ if terms.is_empty() => "{}".into(),
            Join::Union => terms.join(" ∪ "),
            Join::Intersection => terms.join(" ∩ "),
            Join::Lattice => terms.join(" ⊔ "),
        }
    }

    fn transfer(
        &self,
        view: &View<'_>,
        unit: usize,
        inflow: String,
        set: &dyn Fn(&Cell) -> String,
    ) -> String {
        let Some((generated, killed)) = self.gen_kill.as_ref().map(|all| &all[unit]) else {
            return format!("⟦{}⟧({inflow})", view.text(&view.units[unit]).join("; "));
        };
        match (killed.is_empty(), generated.is_empty()) {
            (true, true) => inflow,
            (true, false) => format!("{inflow} ∪ {}", set(generated)),
            (false, true) => format!("{inflow} \\ {}", set(killed)),
            (false, false) => format!("({inflow} \\ {}) ∪ {}", set(killed), set(generated)),
        }
    }
}

impl Equations {
    /// Adds the members for one unit to the object of its row.
    pub(super) fn write_json(&self, f: &mut Formatter<'_>, unit: usize) -> fmt::Result {
        let Entry { is_init, is_final, successors, sides, .. } = &self.0[unit];
        let flow = json(&Vec::from_iter(successors.iter().map(|it| it.0)));
        write!(f, ",\"init\":{is_init},\"final\":{is_final},\"flow\":{flow}")?;
        sides.iter().try_for_each(|[entry, exit]| {
            write!(f, ",\"equations\":{{\"entry\":{},\"exit\":{}}}", json(entry), json(exit))
        })
    }

    fn labels(&self, is_wanted: fn(&Entry) -> bool) -> String {
        Vec::from_iter(self.0.iter().filter(|it| is_wanted(it)).map(|it| &*it.label)).join(", ")
    }
}

impl Display for Equations {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let pairs = self.0.iter().flat_map(|from| {
            from.successors.iter().map(|(_, to)| format!("({},{to})", from.label))
        });
        let init = self.labels(|it| it.is_init);
        writeln!(f, "init = {}", if init.is_empty() { "none" } else { &init })?;
        writeln!(f, "final = {{{}}}", self.labels(|it| it.is_final))?;
        writeln!(f, "flow = {{{}}}", Vec::from_iter(pairs).join(", "))?;
        for (index, column) in COLUMNS.iter().enumerate() {
            let mut gap = "\n";
            for (label, sides) in
                self.0.iter().filter_map(|it| Some((&it.label, it.sides.as_ref()?)))
            {
                writeln!(f, "{}{column}({label}) = {}", std::mem::take(&mut gap), sides[index])?;
            }
        }
        Ok(())
    }
}
