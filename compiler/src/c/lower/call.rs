//! Calls, and the calling convention.
//!
//! A struct argument is the address of a fresh copy, and a struct result goes to an address passed
//! first. Pairs travel as structs do. Variadic extras lie in cells of the caller's frame, whose
//! address is passed last.

use weir_passes::ir::{Access, Address, Call, Callee, InstKind, Operand, Signature, Ty, Var};

use super::builder::Lowerer;
use crate::c::object::CELL_SIZE;
use crate::c::typed::{Expr, ExprKind, Type};

/// The IR signature of a C function.
pub(super) fn signature<'a>(
    result: Type<'a>,
    params: impl Iterator<Item = Type<'a>>,
    is_variadic: bool,
) -> Signature {
    let result_address = result.is_indirect().then_some(Ty::I64);
    let params = result_address.into_iter().chain(params.map(Type::machine));
    let params: Vec<_> = params.chain(is_variadic.then_some(Ty::I64)).collect();
    Signature::new(params, result.is_word().then(|| result.machine()))
}

/// The order in which to evaluate arguments: right to left, as gcc does, wherever it can matter.
fn evaluation_order(args: &[Expr<'_>]) -> impl Iterator<Item = usize> + use<> {
    let (count, is_reversed) = (args.len(), args.iter().any(|arg| arg.has_effects));
    (0..count).map(move |step| if is_reversed { count - 1 - step } else { step })
}

impl<'a> Lowerer<'_, 'a> {
    /// Makes a call. A result that is wanted goes to `dest` if it is a word, or else to `to`.
    pub(super) fn call(
        &mut self,
        pointer: &Expr<'a>,
        args: &[Expr<'a>],
        dest: Option<Var>,
        to: Option<Address>,
    ) {
        let ty = pointer.ty.pointee().and_then(Type::function).expect("the callee is a function");
        let early_pointer = pointer.has_effects.then(|| self.operand(pointer));
        let (fixed, extras) =
            args.split_at(if ty.is_variadic { ty.params.len() } else { args.len() });
        let cells = ty.is_variadic.then(|| self.pack(extras));
        let mut args = self.arguments(fixed);
        args.extend(cells);
        if ty.result.is_indirect() {
            let to = to.unwrap_or_else(|| self.temporary_object(ty.result));
            args.insert(0, self.pointer(to));
        }
        // A call through a cast may disagree with the declaration, so it stays indirect.
        let callee = match early_pointer.unwrap_or_else(|| self.operand(pointer)) {
            Operand::Function(function) if names_symbol(pointer) => Callee::Direct(function),
            pointer => {
                let params: Vec<_> = args.iter().map(|&arg| self.code.locals.ty(arg)).collect();
                Callee::Indirect(pointer, Signature::new(params, dest.map(|_| ty.result.machine())))
            }
        };
        self.emit(InstKind::Call(Box::new(Call { dest, callee, args })));
    }

    pub(super) fn arguments(&mut self, args: &[Expr<'a>]) -> Vec<Operand> {
        let mut operands = vec![Operand::int(Ty::I32, 0); args.len()];
        for index in evaluation_order(args) {
            let arg = &args[index];
            operands[index] =
                if arg.ty.is_indirect() { self.fresh_copy(arg).base } else { self.operand(arg) };
        }
        operands
    }

    /// Stores variadic extras in cells, and gives the address of the first, or else null.
    /// The checker has widened each word to fill its cell.
    fn pack(&mut self, extras: &[Expr<'a>]) -> Operand {
        if extras.is_empty() {
            return Operand::int(Ty::I64, 0);
        }
        let mut size = 0u32;
        let mut offsets = Vec::with_capacity(extras.len());
        for extra in extras {
            offsets.push(size);
            size = size.saturating_add(extra.ty.known_size().next_multiple_of(CELL_SIZE));
        }
        let cells = self.temporary_bytes(size, CELL_SIZE, true);
        for index in evaluation_order(extras) {
            let (extra, cell) = (&extras[index], self.displace(cells, offsets[index].into()));
            if extra.ty.is_indirect() {
                self.construct(cell, extra);
            } else {
                let value = self.operand(extra);
                self.emit(InstKind::Store(Access::of(extra.ty.machine()), cell, value));
            }
        }
        cells.base
    }
}

fn names_symbol(pointer: &Expr<'_>) -> bool {
    matches!(pointer.kind, ExprKind::AddressOf(Expr { kind: ExprKind::Symbol(_), .. }))
}
