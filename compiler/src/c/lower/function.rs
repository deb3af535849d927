//! A function as a whole: its signature, its entry and its end.

use weir_passes::ir::{FuncId, Ty, Value, Var};

use super::builder::Lowerer;
use super::{Storage, UnitLowerer, call};
use crate::c::typed::{Function, LocalId};

/// Gives the function `id` of the object its body and exact signature.
pub(super) fn lower<'a>(outer: &mut UnitLowerer<'a>, function: &'a Function<'a>, id: FuncId) {
    let params = function.params.iter().map(|&param| outer.unit.locals[param].ty);
    let signature = call::signature(function.result, params, function.is_variadic);
    let mut lowerer = Lowerer::new(outer, function);
    let head = lowerer.stmt;
    lowerer.enter();
    lowerer.statements(function.body);
    if lowerer.falls_through() {
        lowerer.stmt = head;
        lowerer.leave(None);
    }
    lowerer.dispatch_computed_gotos();
    let body = lowerer.code.partition();
    if let Some(sharing) = lowerer.lifetimes.sharing(&body).filter(|_| !outer.is_literal) {
        outer.large_frames.push((id, sharing));
    }
    let lowered = &mut outer.object.functions[id];
    lowered.signature = signature;
    lowered.body = Some(body);
}

impl Lowerer<'_, '_> {
    fn enter(&mut self) {
        // The typed tree's labels come first, so that each keeps its number.
        for _ in self.function.label_guards {
            self.code.new_label();
        }
        self.result_address = self.function.result.is_record().then(|| self.param(Ty::I64, None));
        for &local in self.function.params {
            self.receive(local);
        }
        self.extras = self.function.is_variadic.then(|| self.param(Ty::I64, None));
        // A scalar starts as zero, also when it lives in memory.
        for &local in self.function.addressed_scalars {
            let place = self.local(local);
            self.write(place, Value::zero(self.outer.unit.locals[local].ty.machine()).into());
        }
        for expr in self.function.prologue {
            self.effects(expr);
        }
    }

    fn param(&mut self, ty: Ty, name: Option<&str>) -> Var {
        let var = self.code.locals.add_var(ty, name.map(Into::into));
        self.code.locals.params.push(var);
        var
    }

    fn receive(&mut self, id: LocalId) {
        let local = &self.outer.unit.locals[id];
        let (ty, name) = (local.ty, local.name);
        if ty.is_record() {
            self.outer.storage[id] = Some(Storage::Indirect(self.param(Ty::I64, name)));
        } else if local.is_addressed {
            let (argument, place) = (self.param(ty.machine(), None), self.local(id));
            self.write(place, argument.into());
        } else {
            self.outer.storage[id] = Some(Storage::Var(self.param(ty.machine(), name)));
        }
    }
}
