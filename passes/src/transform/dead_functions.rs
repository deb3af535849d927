//! Removes the functions and globals that nothing can reach.
//!
//! ```text
//! @main calls @f; @g calls @f and reads @x    =>    @main calls @f
//! ```
//!
//! Sound because a program can call or address only what it names, starting from its entry and the
//! functions that it exports.

use cranelift_entity::{EntityRef, SecondaryMap};

use crate::collections::compact;
use crate::ir::{Body, Callee, FuncId, GlobalId, Operand, Program, Symbol};
use crate::pass::Rewrites;

#[derive(Default)]
struct Reached {
    functions: SecondaryMap<FuncId, bool>,
    globals: SecondaryMap<GlobalId, bool>,
}

pub(super) fn run(program: &mut Program, rewrites: &mut Rewrites) {
    let reached = reach(program);
    let decls = &mut program.decls;
    if decls.functions.keys().all(|id| reached.functions[id])
        && decls.globals.keys().all(|id| reached.globals[id])
    {
        return;
    }
    rewrites.mark_changed();
    let mut bodies = Vec::new();
    for (id, decl) in &decls.functions {
        match program.bodies[id].take() {
            body if reached.functions[id] => bodies.push(body),
            Some(body) => rewrites.rewrote(
                body.first_stmt(),
                format_args!("removed `{}`, which nothing calls", decl.name),
            ),
            None => {}
        }
    }
    let functions = compact(&mut decls.functions, |id| reached.functions[id]);
    let globals = compact(&mut decls.globals, |id| reached.globals[id]);
    decls.entry = decls.entry.map(|entry| functions[entry.index()]);
    for decl in decls.functions.values_mut() {
        decl.writes =
            decl.writes.take().map(|writes| writes.renumbered(&reached.globals, &globals));
    }
    for relocation in decls.globals.values_mut().flat_map(|global| &mut global.relocations) {
        relocation.symbol = match relocation.symbol {
            Symbol::Function(id) => Symbol::Function(functions[id.index()]),
            Symbol::Global(id) => Symbol::Global(globals[id.index()]),
        };
    }
    program.bodies.clear();
    for (index, mut body) in bodies.into_iter().enumerate() {
        body.iter_mut().for_each(|body| renumber(body, &functions, &globals));
        program.bodies[FuncId::new(index)] = body;
    }
}

fn reach(program: &Program) -> Reached {
    let (decls, mut reached) = (&program.decls, Reached::default());
    let exported = decls.functions.iter().filter(|(_, decl)| decl.exported).map(|(id, _)| id);
    let mut pending: Vec<_> = exported.chain(decls.entry).map(Symbol::Function).collect();
    while let Some(symbol) = pending.pop() {
        match symbol {
            Symbol::Function(id) if !std::mem::replace(&mut reached.functions[id], true) => {
                program.bodies[id].iter().for_each(|body| push_mentions(body, &mut pending));
            }
            Symbol::Global(id) if !std::mem::replace(&mut reached.globals[id], true) => {
                pending.extend(decls.globals[id].relocations.iter().map(|address| address.symbol));
            }
            _ => {}
        }
    }
    reached
}

fn push_mentions(body: &Body, symbols: &mut Vec<Symbol>) {
    body.for_each_operand(|_, operand| match operand {
        Operand::Function(id) => symbols.push(Symbol::Function(id)),
        Operand::Global(id, _) => symbols.push(Symbol::Global(id)),
        _ => {}
    });
    symbols.extend(body.direct_calls().map(|(_, callee, _)| Symbol::Function(callee)));
}

fn renumber(body: &mut Body, functions: &[FuncId], globals: &[GlobalId]) {
    body.edit_all_operands(|operand| match operand {
        Operand::Function(id) => *id = functions[id.index()],
        Operand::Global(id, _) => *id = globals[id.index()],
        _ => {}
    });
    for call in body.calls_mut() {
        if let Callee::Direct(id) = &mut call.callee {
            *id = functions[id.index()];
        }
    }
}
