//! Finds the variables that a name stands for at a statement.
//!
//! The IR has no scopes. Where the statement does not settle the matter by using the name itself,
//! every variable that could be meant counts.

use hashbrown::HashSet;
use weir_passes::analysis::dependence::Variable;
use weir_passes::ir::{Body, FuncId, Location, Operand, Stmt};

use super::source::Source;

const SUGGESTIONS: usize = 8;

fn name_of<'a>(variable: Variable, source: &'a Source, body: &'a Body) -> Option<&'a str> {
    match variable {
        Variable::Scalar(var) | Variable::Copy(var, _) => body.locals.vars[var].name.as_deref(),
        Variable::Slot(slot) => body.locals.slots[slot].name.as_deref(),
        Variable::Global(global) => Some(&source.subject.program.decls.globals[global].name),
    }
}

/// The variables that the code at some places of a body mentions.
fn mentioned(body: &Body, is_wanted: impl Fn(Location) -> bool) -> Vec<Variable> {
    let mut found = Vec::new();
    body.for_each_operand(|at, it| found.extend(Variable::of(it).filter(|_| is_wanted(at))));
    let defined =
        body.locations().filter(|&at| is_wanted(at)).filter_map(|at| body.inst(at)?.def());
    found.extend(defined.map(Variable::Scalar));
    found
}

/// Sets of variables that a statement may mean, the likeliest first.
fn candidates(source: &Source, stmt: Stmt) -> Option<(&Body, [Vec<Variable>; 4])> {
    let (function, start) = source.point(stmt)?;
    let body = source.subject.body(function);
    let mut earlier = mentioned(body, |at| at < start);
    earlier.extend(body.locals.params.iter().copied().map(Variable::Scalar));
    let globals = source.subject.program.decls.globals.keys().map(Variable::Global);
    let own = mentioned(body, |at| body.stmt(at) == stmt);
    Some((body, [own, earlier, globals.collect(), mentioned(body, |at| at > start)]))
}

/// The variables that a name may stand for at a statement.
pub(super) fn named(source: &Source, stmt: Stmt, name: &str) -> Vec<Variable> {
    let Some((body, mut sets)) = candidates(source, stmt) else { return Vec::new() };
    for set in &mut sets {
        set.retain(|&variable| name_of(variable, source, body) == Some(name));
    }
    let [own, earlier, globals, later] = sets;
    // A local that is out of scope again leaves the name to a global.
    let visible = [earlier, globals].concat();
    let mut found = [own, visible, later].into_iter().find(|it| !it.is_empty()).unwrap_or_default();
    found.sort_unstable();
    found.dedup();
    let copies: Vec<_> = found.iter().filter_map(|&it| copy_behind(source, stmt, it)).collect();
    [found, copies].concat()
}

/// The variables of a program in the textbook language, whose function is `main`.
pub(super) fn of_textbook(source: &Source, main: FuncId) -> Vec<Variable> {
    let vars = source.subject.body(main).locals.vars.iter().filter(|it| it.1.name.is_some());
    let arrays = source.subject.program.decls.globals.iter().filter(|it| !it.1.constant);
    vars.map(|it| Variable::Scalar(it.0)).chain(arrays.map(|it| Variable::Global(it.0))).collect()
}

/// A parameter is taken for a struct if a call passes it the address of a temporary.
fn copy_behind(source: &Source, stmt: Stmt, variable: Variable) -> Option<Variable> {
    let ((function, _), Variable::Scalar(var)) = (source.start(stmt)?, variable) else {
        return None;
    };
    let index = source.subject.body(function).locals.params.iter().position(|&it| it == var)?;
    source.subject.program.defined().find_map(|(_, caller)| {
        caller.direct_calls().find_map(|(_, callee, call)| {
            let &Operand::Slot(slot, 0) = call.args.get(index)? else { return None };
            let slot = &caller.locals.slots[slot];
            let is_copy = callee == function && slot.name.is_none();
            is_copy.then_some(Variable::Copy(var, slot.size))
        })
    })
}

/// The names in use at a statement that are most like one that is not, or else the likeliest.
pub(super) fn nearest<'a>(source: &'a Source, stmt: Stmt, name: &str) -> Vec<&'a str> {
    let Some((body, sets)) = candidates(source, stmt) else { return Vec::new() };
    // The compiler names some objects of its own.
    let is_written = |name: &&str| {
        name.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && !name.starts_with("__")
            && !matches!(*name, "initializer" | "string")
    };
    let mut seen = HashSet::new();
    let names = sets.iter().flatten().filter_map(|&variable| name_of(variable, source, body));
    let mut names: Vec<_> = names.filter(is_written).filter(|&it| seen.insert(it)).collect();
    let similar = similar::get_close_matches(name, &names, SUGGESTIONS, 0.5);
    names.truncate(SUGGESTIONS);
    if similar.is_empty() { names } else { similar }
}
