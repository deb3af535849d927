//! The analyses that the solver iterates, and how their facts are spelled.

use std::ops::RangeInclusive;

use cranelift_entity::{EntityRef, SecondaryMap};
use hashbrown::HashMap;
use weir_passes::analysis::{
    Analysis, Available, Constants, Expr, FactId, Facts, LiveVariables, ReachingDefinitions,
    Universe, VeryBusy,
};
use weir_passes::collections::IdSet;
use weir_passes::ir::{Inst, InstKind, Operand, Rvalue, Var};

use super::equations::Join;
use super::iteration::{generated, killed, solve};
use super::sheet::{Cell, Sheet};
use crate::inspect::spelling::Speller;
use crate::inspect::view::{Level, View};

const EVERYWHERE: RangeInclusive<usize> = 0..=usize::MAX;

/// Spells what an instruction computes, if that is shown.
type Spell<'a> = Box<dyn Fn(&Inst) -> Option<String> + 'a>;

/// The facts that are shown: the word of each, and the units at which it is in scope.
struct Words<K: EntityRef>(SecondaryMap<K, Option<(u32, RangeInclusive<usize>)>>);

impl<K: EntityRef> Words<K> {
    fn new(
        sheet: &mut Sheet<'_>,
        facts: impl Iterator<Item = (K, String, RangeInclusive<usize>)>,
    ) -> Self {
        let mut words = SecondaryMap::new();
        facts.for_each(|(fact, text, scope)| words[fact] = Some((sheet.word(text), scope)));
        Self(words)
    }

    fn cell(&self, state: &IdSet<K>, unit: usize) -> Cell {
        let shown = state.iter().filter_map(|fact| self.0[fact].as_ref());
        shown.filter(|(_, scope)| scope.contains(&unit)).map(|(word, _)| *word).collect()
    }

    /// Fills the sheet for an analysis whose transfers are `kill` and then a fixed addition.
    fn tabulate<A: Analysis<State = IdSet<K>>>(
        &self,
        sheet: &mut Sheet<'_>,
        analysis: A,
        kill: impl Fn(&A, &mut IdSet<K>, &Inst),
    ) {
        let analysis = solve(sheet, analysis, |_, _, state, unit| self.cell(state, unit));
        if sheet.extras.gen_kill || sheet.extras.equations {
            let all = self.0.iter().filter(|it| it.1.is_some()).map(|it| it.0).collect();
            let (view, units) = (sheet.view, sheet.view.units.iter().zip(0..));
            let kill = |state: &mut _, inst: &_| kill(&analysis, state, inst);
            let cells = units.map(|(unit, index)| {
                let sets =
                    (generated(view, &analysis, unit), killed(view, &analysis, unit, &all, kill));
                (self.cell(&sets.0, index), self.cell(&sets.1, index))
            });
            let cells: Vec<_> = cells.collect();
            if let Some(system) = &mut sheet.system {
                (system.join, system.gen_kill) = (join_of(&analysis), Some(cells.clone()));
            }
            if sheet.extras.gen_kill {
                let (gens, kills) = cells.into_iter().unzip();
                sheet.column("gen", gens);
                sheet.column("kill", kills);
            }
        }
    }
}

/// Finds out how an analysis joins sets, by trying it.
fn join_of<A: Analysis<State = IdSet<K>>, K: EntityRef>(analysis: &A) -> Join {
    let mut state = IdSet::from_iter([K::new(0)]);
    analysis.join(&mut state, &IdSet::default());
    if state.contains(K::new(0)) { Join::Union } else { Join::Intersection }
}

pub(super) fn reaching_definitions(sheet: &mut Sheet<'_>) {
    let (view, scopes) = (sheet.view, sheet.view.scopes());
    let analysis = ReachingDefinitions::new(&view.body, Universe::Named);
    let definitions = view.body.locals.vars.keys().flat_map(|var| analysis.of(var));
    let spelled = definitions.filter_map(|&id| {
        let definition = analysis.definition(id);
        Some((id, view.mention(definition)?, scopes[definition.var].clone()))
    });
    Words::new(sheet, spelled).tabulate(sheet, analysis, |analysis, state, inst| {
        inst.def()
            .into_iter()
            .flat_map(|var| analysis.of(var))
            .for_each(|&id| _ = state.remove(id));
    });
}

pub(super) fn available_expressions(sheet: &mut Sheet<'_>) {
    let (facts, words) = expressions(sheet);
    words.tabulate(sheet, Available(&facts), |_, state, inst| facts.kill(state, inst));
}

pub(super) fn very_busy_expressions(sheet: &mut Sheet<'_>) {
    let (facts, words) = expressions(sheet);
    words.tabulate(sheet, VeryBusy(&facts), |_, state, inst| facts.kill(state, inst));
}

fn expressions<'a>(sheet: &mut Sheet<'a>) -> (Facts<'a>, Words<FactId>) {
    let (view, body) = (sheet.view, &*sheet.view.body);
    let (facts, spell): (_, Spell<'_>) = match view.level {
        Level::Statements(shared) => {
            let speller = Speller::new(shared.subject, body, Some(shared.fetch));
            let addressing = speller.addressing();
            let spell =
                move |inst: &Inst| (!addressing[inst.def()?]).then(|| speller.arithmetic(inst))?;
            (Facts::source_expressions(body, view.decls), Box::new(spell))
        }
        Level::Blocks(printer) => {
            let spell = |inst: &Inst| match inst.kind {
                InstKind::Assign(_, value) => Some(printer.rvalue(value).to_string()),
                _ => Some(printer.inst(inst).to_string().split_once(" = ")?.1.into()),
            };
            (Facts::expressions(body, view.decls), Box::new(spell))
        }
    };
    let mut is_spelled = SecondaryMap::<FactId, bool>::new();
    let spelled = body.insts().filter_map(|(at, inst)| {
        let fact = facts.computed_at(at).filter(|&fact| !is_spelled[fact])?;
        let text = view.owner(at.block).and_then(|_| spell(inst))?;
        is_spelled[fact] = true;
        Some((fact, text, EVERYWHERE))
    });
    let words = Words::new(sheet, spelled);
    (facts, words)
}

pub(super) fn available_copies(sheet: &mut Sheet<'_>) {
    let (view, scopes) = (sheet.view, sheet.view.scopes());
    let (facts, sign) = (Facts::copies(&view.body, view.decls), assignment_sign(view));
    let all = facts.all();
    let spelled = all.iter().filter_map(|id| match (facts[id].holder?, &facts[id].expr) {
        (dest, &Expr::Value(Rvalue::Copy(Operand::Var(source)))) => {
            let text = format!("{} {sign} {}", view.name(dest)?, view.name(source)?);
            Some((id, text, scopes[dest].clone()))
        }
        _ => None,
    });
    let words = Words::new(sheet, spelled);
    words.tabulate(sheet, Available(&facts), |_, state, inst| facts.kill(state, inst));
}

fn assignment_sign(view: &View<'_>) -> &'static str {
    match view.level {
        Level::Statements(shared) => shared.subject.assignment_sign(),
        Level::Blocks(_) => "=",
    }
}

pub(super) fn live_variables(sheet: &mut Sheet<'_>) {
    let analysis = LiveVariables::new(&sheet.view.body, Universe::Named);
    variables(sheet).tabulate(sheet, analysis, |_, state, inst| {
        inst.def().into_iter().for_each(|var| _ = state.remove(var));
    });
}

pub(super) fn strongly_live(sheet: &mut Sheet<'_>) {
    let analysis = LiveVariables::strong(&sheet.view.body, sheet.view.decls, Universe::Named);
    let words = variables(sheet);
    let analysis = solve(sheet, analysis, |_, _, state, unit| words.cell(state, unit));
    sheet.system.iter_mut().for_each(|system| system.join = join_of(&analysis));
}

fn variables(sheet: &mut Sheet<'_>) -> Words<Var> {
    let view = sheet.view;
    let spell = |var| Some((var, view.name(var)?.into(), EVERYWHERE));
    Words::new(sheet, view.body.locals.vars.keys().filter_map(spell))
}

pub(super) fn constants(sheet: &mut Sheet<'_>) {
    let (view, scopes) = (sheet.view, sheet.view.scopes());
    let spell_value: Box<dyn Fn(Operand) -> Option<String>> = match view.level {
        Level::Statements(shared) => {
            let speller = Speller::new(shared.subject, &view.body, Some(shared.fetch));
            Box::new(move |value| speller.operand(value))
        }
        Level::Blocks(printer) => Box::new(|value| Some(printer.operand(value).to_string())),
    };
    let vars = view.body.locals.vars.keys();
    let named: Vec<_> = vars.filter_map(|var| Some((var, view.name(var)?))).collect();
    let mut words = HashMap::new();
    let analysis = Constants::new(&view.body, view.decls, Universe::Named);
    solve(sheet, analysis, |sheet, analysis, state, unit| {
        let facts =
            named.iter().filter(|it| scopes[it.0].contains(&unit)).filter_map(|&(var, name)| {
                let value = analysis.value(state, var)?;
                let spell = || Some(sheet.word(format!("{name} = {}", spell_value(value)?)));
                *words.entry((var, value)).or_insert_with(spell)
            });
        facts.collect()
    });
}
