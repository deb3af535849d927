//! Who calls whom, and an order in which callees come before their callers.

use cranelift_entity::{EntityRef, SecondaryMap};

use crate::collections::Groups;
use crate::ir::{FuncId, Operand, Program, Symbol};

/// The direct calls of a program.
pub struct CallGraph {
    callees: Groups<FuncId, FuncId>,
    callers: Groups<FuncId, FuncId>,
    is_address_taken: SecondaryMap<FuncId, bool>,
    is_recursive: SecondaryMap<FuncId, bool>,
    components: Vec<Vec<FuncId>>,
}

impl CallGraph {
    /// Finds the calls and their cycles.
    pub fn of(program: &Program) -> Self {
        let mut calls = Vec::new();
        for (caller, body) in program.defined() {
            calls.extend(body.direct_calls().map(|(_, callee, _)| (caller, callee)));
        }
        Self::with_calls(program, &calls)
    }

    /// Takes these pairs of caller and callee in place of the direct calls. It is for an analysis
    /// that knows where indirect calls go.
    pub fn with_calls(program: &Program, calls: &[(FuncId, FuncId)]) -> Self {
        let mut is_address_taken = SecondaryMap::new();
        for (_, body) in program.defined() {
            body.for_each_operand(|_, operand| {
                if let Operand::Function(function) = operand {
                    is_address_taken[function] = true;
                }
            });
        }
        for relocation in program.decls.globals.values().flat_map(|global| &global.relocations) {
            if let Symbol::Function(function) = relocation.symbol {
                is_address_taken[function] = true;
            }
        }
        let reversed: Vec<_> = calls.iter().map(|&(caller, callee)| (callee, caller)).collect();
        let (callees, callers) = (Groups::new(calls), Groups::new(&reversed));
        let components = components(program.decls.functions.len(), &callees, &callers);
        let mut is_recursive = SecondaryMap::new();
        for component in &components {
            for &function in component {
                is_recursive[function] =
                    component.len() > 1 || callees[function].contains(&function);
            }
        }
        Self { callees, callers, is_address_taken, is_recursive, components }
    }

    /// The functions that one calls, once for each call.
    pub fn callees(&self, function: FuncId) -> &[FuncId] {
        &self.callees[function]
    }

    /// The functions that call one, once for each call.
    pub fn callers(&self, function: FuncId) -> &[FuncId] {
        &self.callers[function]
    }

    /// Whether an indirect call could enter it.
    pub fn is_address_taken(&self, function: FuncId) -> bool {
        self.is_address_taken[function]
    }

    /// Whether direct calls lead from it back to it.
    pub fn is_recursive(&self, function: FuncId) -> bool {
        self.is_recursive[function]
    }

    /// The groups of mutually recursive functions, each after all that it calls.
    pub fn bottom_up(&self) -> &[Vec<FuncId>] {
        &self.components
    }

    /// Whether the direct calls are the only way in.
    pub(crate) fn knows_all_callers(&self, program: &Program, function: FuncId) -> bool {
        !self.is_address_taken[function]
            && !program.decls.functions[function].exported
            && program.decls.entry != Some(function)
    }
}

/// Kosaraju's algorithm.
fn components(
    count: usize,
    callees: &Groups<FuncId, FuncId>,
    callers: &Groups<FuncId, FuncId>,
) -> Vec<Vec<FuncId>> {
    let mut seen = vec![false; count];
    let finished: Vec<_> =
        (0..count).flat_map(|root| postorder(FuncId::new(root), callers, &mut seen)).collect();
    seen.fill(false);
    let components = finished.iter().rev().map(|&root| postorder(root, callees, &mut seen));
    components.filter(|component| !component.is_empty()).collect()
}

fn postorder(root: FuncId, edges: &Groups<FuncId, FuncId>, seen: &mut [bool]) -> Vec<FuncId> {
    let mut enter = |function: FuncId| {
        (!std::mem::replace(&mut seen[function.index()], true))
            .then(|| (function, edges[function].iter()))
    };
    let (mut order, mut stack) = (Vec::new(), Vec::from_iter(enter(root)));
    while let Some((function, rest)) = stack.last_mut() {
        match rest.next() {
            Some(&next) => stack.extend(enter(next)),
            None => {
                order.push(*function);
                stack.pop();
            }
        }
    }
    order
}
