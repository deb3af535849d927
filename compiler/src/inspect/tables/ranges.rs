//! The ranges of integer variables, and their signs.

use hashbrown::HashMap;
use weir_passes::analysis::Universe;
use weir_passes::analysis::ranges::{Interval, Ranges};
use weir_passes::ir::Ty;

use super::iteration::solve;
use super::sheet::Sheet;

pub(super) fn ranges(sheet: &mut Sheet<'_>) {
    tabulate(sheet, |Interval { least, most }, ty| {
        let all = Interval::all(ty);
        let least = if least == all.least { "min".into() } else { least.to_string() };
        let most = if most == all.most { "max".into() } else { most.to_string() };
        Some(format!("in {least}..{most}"))
    });
}

pub(super) fn signs(sheet: &mut Sheet<'_>) {
    tabulate(sheet, |Interval { least, most }, _| {
        let relation = match (least.signum(), most.signum()) {
            (0, 0) => "=",
            (1, _) => ">",
            (0, _) => ">=",
            (_, -1) => "<",
            (_, 0) => "<=",
            _ => return None,
        };
        Some(format!("{relation} 0"))
    });
}

/// A variable that may have any value is not shown.
fn tabulate(sheet: &mut Sheet<'_>, spell: fn(Interval, Ty) -> Option<String>) {
    let (view, scopes, mut words) = (sheet.view, sheet.view.scopes(), HashMap::new());
    let vars = view.body.locals.vars.iter();
    let named: Vec<_> =
        vars.filter_map(|(var, data)| Some((var, data.ty, view.name(var)?))).collect();
    solve(sheet, Ranges::new(&view.body, Universe::Named), |sheet, ranges, state, unit| {
        let in_scope = named.iter().filter(|it| scopes[it.0].contains(&unit));
        let facts = in_scope.filter_map(|&(var, ty, name)| {
            let interval = ranges.interval(state, var.into())?;
            let word = || Some(sheet.word(format!("{name} {}", spell(interval, ty)?)));
            *words.entry((var, interval)).or_insert_with(word)
        });
        facts.collect()
    });
}
