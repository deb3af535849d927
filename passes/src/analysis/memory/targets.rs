//! The functions that each indirect call may enter.
//!
//! Calls that have the same targets share a *group*. It has an id past those of the functions, so
//! that it can stand between the calls and their targets in the call graph.

use cranelift_entity::EntityRef;
use hashbrown::HashMap;

use super::points_to::CallTargets;
use crate::analysis::CallGraph;
use crate::ir::{Call, Callee, FuncId, Program, Signature};

pub(super) struct Targets {
    first_group: usize,
    groups: Vec<Vec<FuncId>>,
    /// By the function that makes the call, and its pointer and signature.
    of_call: HashMap<(FuncId, Callee), FuncId>,
}

impl Targets {
    /// Where `found` has no answer, a call may enter any function whose address is taken and
    /// which accepts its arguments.
    pub(super) fn of(program: &Program, graph: &CallGraph, mut found: CallTargets) -> Self {
        let functions = &program.decls.functions;
        let taken: Vec<_> = functions.keys().filter(|&it| graph.is_address_taken(it)).collect();
        let mut this =
            Self { first_group: functions.len(), groups: Vec::new(), of_call: HashMap::new() };
        let (mut by_signature, mut by_members) = (HashMap::new(), HashMap::new());
        for (function, body) in program.defined() {
            for (_, Call { callee, .. }) in body.calls() {
                let Callee::Indirect(_, signature) = callee else { continue };
                let key = (function, callee.clone());
                let accepting = |call: &Signature| {
                    taken
                        .iter()
                        .copied()
                        .filter(|&it| functions[it].signature.accepts(call))
                        .collect()
                };
                let group = match found.remove(&key) {
                    _ if this.of_call.contains_key(&key) => continue,
                    Some(members) => {
                        *by_members.entry(members).or_insert_with_key(|it| this.add(it.clone()))
                    }
                    None => *(by_signature.entry(signature))
                        .or_insert_with(|| this.add(accepting(signature))),
                };
                this.of_call.insert(key, group);
            }
        }
        this
    }

    fn add(&mut self, members: Vec<FuncId>) -> FuncId {
        self.groups.push(members);
        FuncId::new(self.first_group + self.groups.len() - 1)
    }

    /// The function or the group that a call enters, unless it is of an intrinsic.
    pub(super) fn callee(&self, caller: FuncId, call: &Call) -> Option<FuncId> {
        match call.callee {
            Callee::Direct(function) => Some(function),
            Callee::Indirect(..) => Some(self.of_call[&(caller, call.callee.clone())]),
            Callee::Intrinsic(_) => None,
        }
    }

    pub(super) fn groups(&self) -> impl Iterator<Item = (FuncId, &Vec<FuncId>)> {
        (self.first_group..).map(FuncId::new).zip(&self.groups)
    }

    /// The functions in a group. A function has none.
    pub(super) fn members(&self, group: FuncId) -> &[FuncId] {
        group.index().checked_sub(self.first_group).map_or(&[], |index| &self.groups[index])
    }
}
