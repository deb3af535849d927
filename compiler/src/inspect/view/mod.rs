//! A function as tables and graphs show it: cut into numbered units, with names for what is shown.
//!
//! At the level of blocks that is the function as it stands. At the level of statements it is a
//! [translation](translate), on which the optimizer's own analyses give the textbooks' answers.

mod flow;
mod objects;
mod outcomes;
mod translate;
mod units;

use std::borrow::Cow;
use std::ops::RangeInclusive;

use cranelift_entity::{EntityRef, SecondaryMap};
use hashbrown::HashMap;
use weir_passes::analysis::memory::{Model, Precision};
use weir_passes::analysis::{Definition, Universe};
use weir_passes::ir::text::BodyPrinter;
use weir_passes::ir::{
    Block, Body, Declarations, Effects, FuncId, FunctionDecl, Location, Signature, Stmt, Var,
};

pub(super) use self::flow::{Edge, exits};
pub(super) use self::outcomes::{Outcomes, outcomes};
pub(super) use self::units::Unit;
use super::Subject;
use crate::driver::on_deep_stack;
use crate::guarded;

/// What the views of all a program's statements share.
pub(super) struct Statements<'a> {
    pub subject: &'a Subject,
    pub memory: Model<'a>,
    /// The program's, and one more: [`fetch`](Self::fetch).
    decls: Declarations,
    /// A pure function that stands for a load: `fetch(base, offset, size, what it may read...)`.
    pub fetch: FuncId,
}

impl<'a> Statements<'a> {
    pub(super) fn of(subject: &'a Subject) -> Self {
        let mut fetch = FunctionDecl::new("fetch", Signature::default());
        fetch.effects = Effects::None;
        let mut decls = subject.program.decls.clone();
        let fetch = decls.functions.push(fetch);
        Self { subject, memory: Model::new(&subject.program, Precision::Program), decls, fetch }
    }
}

pub(super) struct View<'a> {
    pub level: Level<'a>,
    pub function: FuncId,
    pub decls: &'a Declarations,
    pub body: Cow<'a, Body>,
    pub units: Vec<Unit>,
    /// What each unit is called.
    numbers: Vec<usize>,
    owners: SecondaryMap<Block, Option<usize>>,
    outcomes: Outcomes,
    /// `None` for a variable that is not shown.
    names: Vec<Option<String>>,
}

#[derive(Clone, Copy)]
pub(super) enum Level<'a> {
    Statements(&'a Statements<'a>),
    Blocks(&'a BodyPrinter<'a>),
}

impl<'a> View<'a> {
    pub(super) fn of_statements(shared: &'a Statements<'a>, function: FuncId) -> Self {
        let mut body = translate::translate(shared, function);
        let outcomes = outcomes(&body, &shared.decls);
        let units = units::of_statements(&mut body, &shared.decls);
        let numbers = labels(shared.subject, function, &units);
        let names = body.locals.vars.values().map(|var| var.name.as_deref().map(Into::into));
        let (names, owners) = (names.collect(), units::owners(&units));
        let (level, decls) = (Level::Statements(shared), &shared.decls);
        Self {
            level,
            function,
            decls,
            body: Cow::Owned(body),
            units,
            numbers,
            owners,
            outcomes,
            names,
        }
    }

    /// Temporaries that never leave their block are not shown.
    pub(super) fn of_blocks(
        decls: &'a Declarations,
        function: FuncId,
        body: &'a Body,
        printer: &'a BodyPrinter<'a>,
    ) -> Self {
        let is_shown = Universe::Named.members(body);
        let name = |var: Var| is_shown[var].then(|| printer.operand(var.into()).to_string());
        let (units, names) = (units::of_blocks(body), body.locals.vars.keys().map(name).collect());
        let (level, owners) = (Level::Blocks(printer), units::owners(&units));
        let (numbers, outcomes) =
            ((0..units.len()).collect(), Outcomes::with_default([Some(true), Some(false)]));
        Self {
            level,
            function,
            decls,
            body: Cow::Borrowed(body),
            units,
            numbers,
            owners,
            outcomes,
            names,
        }
    }

    /// The index of the unit that a block is part of. A function's head is in none.
    pub(super) fn owner(&self, block: Block) -> Option<usize> {
        self.owners[block]
    }

    pub(super) fn name(&self, var: Var) -> Option<&str> {
        self.names[var.index()].as_deref()
    }

    /// A statement's label, or the number of a block.
    pub(super) fn number(&self, unit: usize) -> usize {
        self.numbers[unit]
    }

    pub(super) fn label(&self, unit: usize) -> String {
        match self.level {
            Level::Statements(_) => self.number(unit).to_string(),
            Level::Blocks(_) => Block::new(unit).to_string(),
        }
    }

    /// A variable at a place: `(x,3)` or `(x,b1.2)`, or `(x,?)` for its first value.
    pub(super) fn mention(&self, Definition { var, at }: Definition) -> Option<String> {
        let place = at.and_then(|at| match self.level {
            Level::Statements(_) => self.owner(at.block).map(|unit| self.label(unit)),
            Level::Blocks(_) => Some(format!("{}.{}", at.block, at.index + 1)),
        });
        Some(format!("({},{})", self.name(var)?, place.as_deref().unwrap_or("?")))
    }

    /// A statement's text, or the lines of a block.
    pub(super) fn text(&self, unit: &Unit) -> Vec<String> {
        match self.level {
            Level::Statements(shared) => vec![shared.subject.text(unit.stmt)],
            Level::Blocks(printer) => printer.lines(&self.body[unit.entry()]).collect(),
        }
    }

    /// The places of a unit's instructions and terminators.
    pub(super) fn locations(&self, unit: &Unit) -> impl Iterator<Item = Location> {
        unit.blocks.iter().flat_map(|&block| {
            (0..=self.body[block].insts.len()).map(move |index| Location { block, index })
        })
    }

    /// The function before any translation, and a way to find the unit of each place in it.
    pub(super) fn original(&self) -> (&Body, impl Fn(Location) -> Option<usize>) {
        let (body, by_stmt): (&Body, Option<HashMap<Stmt, usize>>) = match self.level {
            Level::Statements(shared) => {
                let units = self.units.iter().map(|unit| unit.stmt).zip(0..).collect();
                (shared.subject.body(self.function), Some(units))
            }
            Level::Blocks(_) => (&self.body, None),
        };
        (body, move |at: Location| match &by_stmt {
            Some(units) => units.get(&body.stmt(at)).copied(),
            None => Some(at.block.index()),
        })
    }

    /// For each variable, the units at which facts about it are shown. Where several share a name,
    /// each has it from its first mention until the next one's.
    pub(super) fn scopes(&self) -> SecondaryMap<Var, RangeInclusive<usize>> {
        let mut mentions = HashMap::<Var, (usize, usize)>::new();
        for (index, unit) in self.units.iter().enumerate() {
            let mut note = |var| mentions.entry(var).or_insert((index, index)).1 = index;
            for block in unit.blocks.iter().map(|&block| &self.body[block]) {
                block.insts.iter().filter_map(|inst| inst.def()).for_each(&mut note);
                block.insts.iter().for_each(|inst| inst.for_each_use(&mut note));
                block.terminator.for_each_use(&mut note);
            }
        }
        let named =
            mentions.into_iter().filter_map(|(var, span)| Some((self.name(var)?, span, var)));
        let mut named: Vec<_> = named.collect();
        named.sort_unstable();
        let mut scopes = SecondaryMap::with_default(0..=usize::MAX);
        for namesakes in named.chunk_by(|a, b| a.0 == b.0) {
            for (index, &(_, (first, last), var)) in namesakes.iter().enumerate() {
                let next = namesakes.get(index + 1).map_or(usize::MAX, |next| next.1.0);
                scopes[var] = if index == 0 { 0 } else { first }..=last.max(next.saturating_sub(1));
            }
        }
        scopes
    }
}

/// Statements count from 1, unless the textbook language says otherwise.
fn labels(subject: &Subject, function: FuncId, units: &[Unit]) -> Vec<usize> {
    let file = subject.file(subject.statement(subject.start(function)).file);
    let given =
        file.filter(|_| subject.is_textbook()).map(|it| on_deep_stack(|| guarded::labels(it)));
    let label =
        |unit: &Unit| given.as_ref()?.get(&subject.statement(unit.stmt).span.start).copied();
    units.iter().zip(1..).map(|(unit, count)| label(unit).unwrap_or(count)).collect()
}
