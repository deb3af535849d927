//! What a function, and each part of it, may write and read, with all that it calls.

use weir_passes::analysis::memory::{Root, Touch};
use weir_passes::ir::Var;

use super::sheet::{Row, Sheet};
use crate::inspect::text::one_line;

/// What is written, and what is read.
type Names = [Vec<String>; 2];

pub(super) fn mod_ref(sheet: &mut Sheet<'_>) {
    let (view, shared) = (sheet.view, sheet.program.expect("the whole program is at hand"));
    let (subject, function) = (shared.subject, view.function);
    let (body, unit_at) = view.original();
    let note = |names: &mut Names, root: Root, touch: Touch| {
        let name = touch.accesses().then(|| subject.name_of(body, root)).flatten();
        names[0].extend(name.clone().filter(|_| touch.writes()));
        names[1].extend(name.filter(|_| touch.reads()));
    };
    let mut rows = vec![Names::default(); 1 + view.units.len()];
    for (root, touch) in shared.memory.touches(function) {
        note(&mut rows[0], root, touch);
    }
    let name = |var: Var| view.name(var).map(String::from);
    for (at, inst) in body.insts() {
        let Some(names) = unit_at(at).map(|unit| &mut rows[1 + unit]) else { continue };
        names[0].extend(inst.def().and_then(name));
        shared.memory.for_each_touch(function, inst, |root, touch| note(names, root, touch));
    }
    body.for_each_use(|at, var| {
        if let Some(unit) = unit_at(at) {
            rows[1 + unit][1].extend(name(var));
        }
    });
    let line = subject.statement(subject.head(view.function)).line;
    let text = vec![format!("a call to {}", one_line(subject.name(view.function)))];
    sheet.rows.insert(0, Row { line, text, ..Row::default() });
    let (written, read) = rows.into_iter().map(|[written, read]| (written, read)).unzip();
    sheet.text_column("mod", written);
    sheet.text_column("ref", read);
}
