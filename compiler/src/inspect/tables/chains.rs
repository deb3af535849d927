//! Use-def and def-use chains.

use weir_passes::analysis::{Chains, Definition};
use weir_passes::ir::Location;

use super::sheet::Sheet;

pub(super) fn use_def(sheet: &mut Sheet<'_>) {
    let chains = Chains::compute(&sheet.view.body);
    tabulate(sheet, "definitions", |at| chains.definitions(at).collect());
}

pub(super) fn def_use(sheet: &mut Sheet<'_>) {
    let (view, chains) = (sheet.view, Chains::compute(&sheet.view.body));
    tabulate(sheet, "uses", |at| {
        let Some(var) = view.body.inst(at).and_then(|inst| inst.def()) else { return Vec::new() };
        let uses = chains.uses(Definition { var, at: Some(at) }).iter();
        let shown = uses.filter(|at| view.owner(at.block).is_some());
        shown.map(|&at| Definition { var, at: Some(at) }).collect()
    });
}

/// `links` gives the variables and places that an instruction is chained to.
fn tabulate(
    sheet: &mut Sheet<'_>,
    column: &'static str,
    links: impl Fn(Location) -> Vec<Definition>,
) {
    let view = sheet.view;
    let cell =
        |unit| view.locations(unit).flat_map(&links).filter_map(|it| view.mention(it)).collect();
    sheet.text_column(column, view.units.iter().map(cell).collect());
}
