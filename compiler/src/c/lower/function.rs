//! A function as a whole: its signature, its entry and its end.

use weir_passes::ir::{Access, BinOp, FuncId, Operand, Rvalue, Ty, UnOp, Value, Var};
use weir_vm::bytecode::Slot;

use super::builder::Lowerer;
use super::pair::{self, PairPlace};
use super::place::{Place, at};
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
        let result = function.lacks_return.then(|| lowerer.missing_result());
        lowerer.leave(result.flatten());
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
        self.result_address = self.function.result.is_indirect().then(|| self.param(Ty::I64, None));
        for &local in self.function.params {
            self.receive(local);
        }
        self.extras = self.function.is_variadic.then(|| self.param(Ty::I64, None));
        // A scalar starts as zero, also when it lives in memory.
        for &local in self.function.stored_scalars {
            let (ty, address) = (self.outer.unit.locals[local].ty, self.local_address(local));
            if ty.is_pair() {
                self.store_pair(PairPlace::whole(address, ty), pair::zero(ty));
            } else {
                self.write(Place::in_memory(address, ty, None), Value::zero(ty.machine()).into());
            }
        }
        for expr in self.function.prologue {
            self.effects(expr);
        }
    }

    /// The result of a function that gives none. A word is zero, but is computed from a slot that
    /// nothing writes, so that the memory checker can tell if it is used.
    pub(super) fn missing_result(&mut self) -> Option<Operand> {
        let result = self.function.result;
        if !result.is_word() && !result.is_indirect() {
            return None;
        }
        let size = result.known_size().max(8);
        let slot = self.code.locals.add_slot(size, 8, Some(Slot::MISSING_RESULT.into()));
        let unwritten = at(Operand::Slot(slot, 0));
        if let Some(address) = self.result_address {
            self.copy_memory(at(address), unwritten, result.known_size());
            return None;
        }
        let ty = result.machine();
        let access = if matches!(ty, Ty::I32 | Ty::F32) { Access::I32 } else { Access::I64 };
        let bits = self.compute(access.ty(), Rvalue::Load(access, unwritten));
        let zero = self.binary(BinOp::Xor, bits, bits);
        Some(if ty.is_int() { zero } else { self.unary(UnOp::Reinterpret, zero) })
    }

    fn param(&mut self, ty: Ty, name: Option<&str>) -> Var {
        let var = self.code.locals.add_var(ty, name.map(Into::into));
        self.code.locals.params.push(var);
        var
    }

    fn receive(&mut self, id: LocalId) {
        let local = &self.outer.unit.locals[id];
        let (ty, name) = (local.ty, local.name);
        if ty.is_indirect() {
            self.outer.storage[id] = Some(Storage::Indirect(self.param(Ty::I64, name)));
        } else if local.is_addressed {
            let (argument, place) = (self.param(ty.machine(), None), self.local(id));
            self.write(place, argument.into());
        } else {
            self.outer.storage[id] = Some(Storage::Var(self.param(ty.machine(), name)));
        }
    }
}
