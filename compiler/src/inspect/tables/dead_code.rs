//! The assignments that can go: those that the pass `dead-assign` would remove.
//!
//! A statement is listed only if all of it can go. `x := a / b` cannot, since it may trap.

use weir_passes::analysis::{LiveVariables, Universe, solve};
use weir_passes::ir::{StatementKind, TerminatorKind};

use super::sheet::Sheet;
use crate::inspect::view::Level;

pub(super) fn dead_code(sheet: &mut Sheet<'_>) {
    let (view, count) = (sheet.view, sheet.view.units.len());
    let (body, unit_at) = view.original();
    let solution = solve(LiveVariables::strong(body, view.decls, Universe::Named), body);
    let (mut dead, mut must_stay) = (vec![Vec::new(); count], vec![false; count]);
    for block in body.blocks().keys() {
        solution.for_each_inst(body, block, |at, _, after| {
            let Some(unit) = unit_at(at) else { return };
            let Some(inst) = body.inst(at) else {
                must_stay[unit] |= matches!(body[block].terminator.kind, TerminatorKind::Trap(_));
                return;
            };
            let assigned = inst.def().and_then(|var| Some((var, view.name(var)?)));
            match assigned {
                _ if view.decls.has_effect(inst) => must_stay[unit] = true,
                Some((var, _)) if after.contains(var) => must_stay[unit] = true,
                Some((_, name)) => dead[unit].push(match view.level {
                    Level::Statements(_) => name.to_owned(),
                    Level::Blocks(printer) => printer.inst(inst).to_string(),
                }),
                None => {}
            }
        });
    }
    if let Level::Statements(_) = view.level {
        for ((dead, must_stay), unit) in dead.iter_mut().zip(must_stay).zip(&view.units) {
            if must_stay || view.decls.statements[unit.stmt].kind != StatementKind::Simple {
                dead.clear();
            }
        }
    }
    sheet.text_column("dead", dead);
    // The passes leave a function that calls `setjmp` alone.
    let is_trusted = !body.returns_twice();
    sheet.rows.retain(|row| is_trusted && !row.cells[0].is_empty());
}
