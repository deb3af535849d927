//! Narrows the descriptions of library functions to what one program can make them do.
//!
//! The results stay true through every pass, since they describe what the program does.

use cranelift_entity::SecondaryMap;
use hashbrown::{HashMap, HashSet};
use weir_vm::library::description::{Conversions, ErrnoUse, Gives, State};

use super::Precision;
use super::origins::Origins;
use super::provenance::{Origin, Root};
use crate::analysis::CallGraph;
use crate::collections::Groups;
use crate::ir::{Call, Declarations, Description, FuncId, Operand, Program, Provider};

/// Finds the conversions in the formats that each function is passed. Then, if nothing can tell
/// what `errno` holds, setting it is no effect.
pub fn narrow_library(program: &mut Program) {
    let conversions = conversions(program);
    descriptions(&mut program.decls).for_each(|(id, it)| it.conversions = conversions[id]);
    if !observes_errno(&program.decls) {
        descriptions(&mut program.decls).for_each(|(_, it)| it.errno = ErrnoUse::Ignores);
    }
}

/// Whether a program may make a standard stream and a file the same.
#[derive(Clone, Copy)]
pub struct Streams {
    are_redirected: bool,
}

impl Streams {
    pub fn of(decls: &Declarations) -> Self {
        let mut descriptions = decls.functions.values().filter_map(|it| it.provider.description());
        Self { are_redirected: descriptions.any(|description| description.redirects) }
    }

    /// The state that stands for `state`, unless nothing can depend on it.
    pub fn observed(self, state: State) -> Option<State> {
        match state {
            State::Input | State::Output if self.are_redirected => Some(State::Files),
            State::Output | State::Machine => None,
            _ => Some(state),
        }
    }
}

pub(super) fn observes_errno(decls: &Declarations) -> bool {
    let mut descriptions = decls.functions.values().filter_map(|decl| decl.provider.description());
    descriptions.any(|it| it.reads_errno() || it.gives == Gives::Handle(State::Errno))
}

fn descriptions(decls: &mut Declarations) -> impl Iterator<Item = (FuncId, &mut Description)> {
    decls.functions.iter_mut().filter_map(|(id, decl)| match &mut decl.provider {
        Provider::Library(description) => Some((id, description)),
        _ => None,
    })
}

/// Follows each format back to constant strings, also through the functions that pass it on.
fn conversions(program: &Program) -> SecondaryMap<FuncId, Conversions> {
    let (decls, graph) = (&program.decls, CallGraph::of(program));
    let calls = program.defined().flat_map(|(caller, body)| {
        body.direct_calls().map(move |(_, callee, call)| (callee, (caller, call)))
    });
    let calls: Groups<FuncId, (FuncId, &Call)> = Groups::new(&calls.collect::<Vec<_>>());
    let (mut origins, mut found) = (HashMap::new(), SecondaryMap::<_, Conversions>::new());
    let mut origin = |function: FuncId, format: Operand| match &program.bodies[function] {
        Some(body) if format.as_var().is_some() => origins
            .entry(function)
            .or_insert_with(|| Origins::of(body, decls, Precision::Function))
            .origin(format),
        _ => Origin::of_fixed(format),
    };
    for (import, decl) in &decls.functions {
        let Some((list, usage)) = decl.provider.description().and_then(Description::list) else {
            continue;
        };
        let mut pending = vec![(import, Root::Parameter(list as u32 - 1))];
        let mut seen = HashSet::new();
        while let Some((function, root)) = pending.pop() {
            let more = match root {
                Root::Global(id) if decls.globals[id].constant && decls.globals[id].size > 0 => {
                    Conversions::of(&decls.globals[id].data, usage)
                }
                Root::Parameter(index) if graph.knows_all_callers(program, function) => {
                    for &(caller, call) in &calls[function] {
                        let format = origin(caller, call.args[index as usize]);
                        // A caller may pass zero, and then the format is what was added.
                        let is_hidden =
                            format.is_indexed() && !format.listed().all(Root::is_object);
                        let roots = format.roots().chain(is_hidden.then_some(Root::Unknown));
                        pending.extend(roots.map(|it| (caller, it)).filter(|&it| seen.insert(it)));
                    }
                    continue;
                }
                _ => Conversions::ALL,
            };
            found[import] = found[import].or(more);
        }
    }
    found
}
