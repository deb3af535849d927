//! A table of one function, and the sheet on which an analysis writes it.

use std::collections::BTreeSet;
use std::sync::Arc;

use hashbrown::HashMap;

use super::Extras;
use super::equations::{Equations, System};
use crate::inspect::view::{Level, Statements, View};

/// A set of facts, as indices into a table's words.
pub(in crate::inspect) type Cell = Vec<u32>;

pub(crate) struct Table {
    pub(super) function: Arc<str>,
    pub(super) file: Arc<str>,
    pub(super) is_of_blocks: bool,
    /// Set if control can enter the function's body in ways that the facts ignore.
    pub(super) returns_twice: bool,
    pub(in crate::inspect) columns: Vec<&'static str>,
    /// The spelling of each fact, in the order in which sets list them.
    pub(in crate::inspect) words: Vec<String>,
    pub(in crate::inspect) rows: Vec<Row>,
    pub(super) equations: Option<Equations>,
}

#[derive(Default)]
pub(in crate::inspect) struct Row {
    /// The index of its unit, or `None` for the function as a whole.
    pub unit: Option<usize>,
    pub label: usize,
    pub line: u32,
    pub text: Vec<String>,
    /// One for each column.
    pub cells: Vec<Cell>,
    /// Set if a forward analysis never got here.
    pub is_unreachable: bool,
    /// The entry and exit facts after each round of the iteration that changed them.
    pub steps: Vec<(u32, [Cell; 2])>,
}

pub(super) struct Sheet<'a> {
    pub view: &'a View<'a>,
    pub program: Option<&'a Statements<'a>>,
    pub extras: Extras,
    pub columns: Vec<&'static str>,
    /// At first, one for each unit.
    pub rows: Vec<Row>,
    /// Set if equations are wanted.
    pub system: Option<System>,
    words: HashMap<String, u32>,
}

impl<'a> Sheet<'a> {
    pub(super) fn new(
        view: &'a View<'a>,
        program: Option<&'a Statements<'a>>,
        extras: Extras,
    ) -> Self {
        let rows = view.units.iter().enumerate().map(|(index, unit)| Row {
            unit: Some(index),
            label: view.number(index),
            line: view.decls.statements[unit.stmt].line,
            text: view.text(unit),
            ..Row::default()
        });
        let (rows, columns, words) = (rows.collect(), Vec::new(), HashMap::new());
        let system = extras.equations.then(|| System::new(view));
        Self { view, program, extras, columns, rows, system, words }
    }

    pub(super) fn word(&mut self, text: String) -> u32 {
        let next = self.words.len() as u32;
        *self.words.entry(text).or_insert(next)
    }

    /// Adds a column, given the cell of each row.
    pub(super) fn column(&mut self, name: &'static str, cells: Vec<Cell>) {
        self.columns.push(name);
        self.rows.iter_mut().zip(cells).for_each(|(row, cell)| row.cells.push(cell));
    }

    /// Adds a column, given the facts of each row as text.
    pub(super) fn text_column(&mut self, name: &'static str, cells: Vec<Vec<String>>) {
        let cell = |facts: Vec<String>| facts.into_iter().map(|fact| self.word(fact)).collect();
        let cells = cells.into_iter().map(cell).collect();
        self.column(name, cells);
    }

    pub(super) fn finish(self) -> Table {
        let Self { view, columns, mut rows, system, words, .. } = self;
        let mut words: Vec<_> = words.into_iter().collect();
        words.sort_by_cached_key(|(text, _)| (with_padded_numbers(text), text.clone()));
        let mut ranks = vec![0; words.len()];
        words.iter().zip(0..).for_each(|((_, word), rank)| ranks[*word as usize] = rank);
        for Row { cells, steps, .. } in &mut rows {
            for cell in cells.iter_mut().chain(steps.iter_mut().flat_map(|step| &mut step.1)) {
                cell.iter_mut().for_each(|word| *word = ranks[*word as usize]);
                cell.sort_unstable();
                cell.dedup();
            }
            steps.dedup_by(|later, earlier| later.1 == earlier.1);
        }
        let set = |cell: &Cell| {
            let ranked: BTreeSet<_> = cell.iter().map(|&word| ranks[word as usize]).collect();
            let facts: Vec<_> = ranked.into_iter().map(|rank| &*words[rank as usize].0).collect();
            format!("{{{}}}", facts.join(", "))
        };
        let equations = system.map(|system| system.spell(view, &set));
        let start = view.body.stmt(view.body.start_of(view.body.entry()));
        Table {
            function: view.decls.functions[view.function].name.clone(),
            file: view.decls.files[view.decls.statements[start].file].clone(),
            is_of_blocks: matches!(view.level, Level::Blocks(_)),
            returns_twice: view.body.returns_twice(),
            columns,
            words: words.into_iter().map(|(text, _)| text).collect(),
            rows,
            equations,
        }
    }
}

/// A key under which `(x,9)` comes before `(x,10)`.
fn with_padded_numbers(text: &str) -> Vec<u8> {
    let runs = text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let padded = runs.flat_map(|run| {
        let zeros = if run[0].is_ascii_digit() { 20usize.saturating_sub(run.len()) } else { 0 };
        std::iter::repeat_n(b'0', zeros).chain(run.iter().copied())
    });
    padded.collect()
}
