//! Where objects live, and the reading, writing and copying of them.

use weir_passes::ir::{Access, Address, BinOp, InstKind, Intrinsic, Operand, Rvalue, Ty, Var};

use super::Storage;
use super::bit_field::BitField;
use super::builder::Lowerer;
use super::frame::MIN_SHARED_SIZE;
use super::pair::PairPlace;
use crate::c::typed::{Bits, Expr, ExprKind, LocalId, Type};

/// Where a word lives.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Var(Var),
    Memory(Access, Address),
    BitField(BitField),
}

impl Place {
    pub(super) fn in_memory(address: Address, ty: Type<'_>, bits: Option<Bits>) -> Self {
        match bits {
            Some(bits) => Self::BitField(BitField::new(address, ty, bits)),
            None => Self::Memory(ty.access(), address),
        }
    }
}

pub(super) fn at(base: impl Into<Operand>) -> Address {
    Address { base: base.into(), offset: 0 }
}

impl<'a> Lowerer<'_, 'a> {
    fn storage(&mut self, id: LocalId) -> Storage {
        let local = &self.outer.unit.locals[id];
        let locals = &mut self.code.locals;
        *self.outer.storage[id].get_or_insert_with(|| {
            let (ty, name) = (local.ty, local.name.map(Into::into));
            if ty.is_word() && !local.is_addressed {
                return Storage::Var(locals.add_var(ty.machine(), name));
            }
            let size = ty.known_size();
            let slot = locals.add_slot(size, ty.variable_align().max(local.min_align), name);
            let blocks = local.blocks.clone().filter(|_| size >= MIN_SHARED_SIZE);
            self.lifetimes.locals.extend(blocks.map(|blocks| (blocks, slot)));
            Storage::Slot(slot)
        })
    }

    /// The place of a local that is a word.
    pub(super) fn local(&mut self, id: LocalId) -> Place {
        match self.storage(id) {
            Storage::Var(var) => Place::Var(var),
            _ => Place::Memory(self.outer.unit.locals[id].ty.access(), self.local_address(id)),
        }
    }

    pub(super) fn local_address(&mut self, id: LocalId) -> Address {
        match self.storage(id) {
            Storage::Slot(slot) => at(Operand::Slot(slot, 0)),
            Storage::Indirect(var) => at(var),
            Storage::Var(_) => unreachable!("a local whose address is taken has a slot"),
        }
    }

    /// An object that lasts until the end of the full expression.
    pub(super) fn temporary_object(&mut self, ty: Type<'a>) -> Address {
        self.temporary_bytes(ty.known_size(), ty.align(), ty.known_size() >= MIN_SHARED_SIZE)
    }

    pub(super) fn temporary_bytes(&mut self, size: u32, align: u32, may_share: bool) -> Address {
        let slot = self.code.locals.add_slot(size, align, None);
        let life = self.full_expression..self.full_expression + 1;
        self.lifetimes.temporaries.extend(may_share.then_some((life, slot)));
        at(Operand::Slot(slot, 0))
    }

    /// The place of the word that an expression designates.
    pub(super) fn locate(&mut self, expr: &Expr<'a>) -> Place {
        match expr.kind {
            ExprKind::Local(id) => self.local(id),
            ExprKind::Literal(id, steps) => {
                self.initialize(id, steps);
                self.local(id)
            }
            _ => Place::in_memory(self.address(expr), expr.ty, expr.bits()),
        }
    }

    /// The address of what an expression designates, or of the value of a struct or a pair.
    pub(super) fn address(&mut self, expr: &Expr<'a>) -> Address {
        match expr.kind {
            ExprKind::Local(id) => self.local_address(id),
            ExprKind::Symbol(id) => at(self.outer.address_of(id)),
            ExprKind::Deref(pointer) => self.target(pointer),
            ExprKind::Member(record, offset, _) => {
                let record = self.address(record);
                self.displace(record, offset.into())
            }
            ExprKind::Literal(id, steps) => {
                self.initialize(id, steps);
                self.local_address(id)
            }
            ExprKind::Comma(first, second) => {
                self.effects(first);
                self.address(second)
            }
            ExprKind::Assign(target, value) if expr.ty.is_record() => {
                self.assign_aggregate(target, value)
            }
            _ => self.fresh_copy(expr),
        }
    }

    /// The address that a pointer holds, with constant displacements kept out of the code.
    fn target(&mut self, pointer: &Expr<'a>) -> Address {
        match pointer.kind {
            ExprKind::AddressOf(object) => self.address(object),
            ExprKind::Convert(inner) if inner.ty.is_pointer() => self.target(inner),
            ExprKind::Binary(op @ (BinOp::Add | BinOp::Sub), base, distance)
                if let Some(distance) = distance.as_constant().and_then(|it| it.as_int()) =>
            {
                let base = self.target(base);
                let is_forward = op == BinOp::Add;
                self.displace(base, if is_forward { distance } else { distance.wrapping_neg() })
            }
            _ => at(self.operand(pointer)),
        }
    }

    pub(super) fn displace(&mut self, address: Address, distance: i64) -> Address {
        let moved = |offset: i32| i32::try_from(distance.checked_add(offset.into())?).ok();
        let folded = match address.base {
            Operand::Slot(slot, offset) => moved(offset).map(|it| at(Operand::Slot(slot, it))),
            Operand::Global(id, offset) => moved(offset).map(|it| at(Operand::Global(id, it))),
            base => moved(address.offset).map(|offset| Address { base, offset }),
        };
        folded.unwrap_or_else(|| Address {
            base: self.with_constant(BinOp::Add, address.base, distance),
            ..address
        })
    }

    /// An address as a value.
    pub(super) fn pointer_to(address: Address) -> Rvalue {
        let Address { base, offset } = address;
        match offset {
            0 => Rvalue::Copy(base),
            _ => Rvalue::Binary(BinOp::Add, Ty::I64, base, Operand::int(Ty::I64, offset.into())),
        }
    }

    pub(super) fn pointer(&mut self, address: Address) -> Operand {
        self.compute(Ty::I64, Self::pointer_to(address))
    }

    pub(super) fn read(&mut self, place: Place) -> Rvalue {
        match place {
            Place::Var(var) => Rvalue::Copy(var.into()),
            Place::Memory(access, address) => Rvalue::Load(access, address),
            Place::BitField(field) => Rvalue::Copy(self.read_bit_field(field)),
        }
    }

    pub(super) fn write(&mut self, place: Place, value: Operand) {
        match place {
            Place::Var(var) => self.set(var, Rvalue::Copy(value)),
            Place::Memory(access, address) => self.emit(InstKind::Store(access, address, value)),
            Place::BitField(field) => self.write_bit_field(field, value),
        }
    }

    /// Assigns one struct to another, and gives the target's address.
    pub(super) fn assign_aggregate(&mut self, target: &Expr<'a>, value: &Expr<'a>) -> Address {
        let (to, from) = if Self::is_evaluated_before_target(value) {
            let from = self.address(value);
            (self.address(target), from)
        } else {
            (self.address(target), self.address(value))
        };
        self.copy_memory(to, from, target.ty.known_size());
        to
    }

    /// The address of a new object that holds the value of a struct or a pair.
    pub(super) fn fresh_copy(&mut self, value: &Expr<'a>) -> Address {
        let copy = self.temporary_object(value.ty);
        self.construct(copy, value);
        copy
    }

    /// Builds a struct or a pair in memory that the value itself cannot refer to.
    pub(super) fn construct(&mut self, to: Address, value: &Expr<'a>) {
        match value.kind {
            ExprKind::Call(callee, args) => self.call(callee, args, None, Some(to)),
            _ if value.ty.is_pair() => {
                let parts = self.pair(value);
                self.store_pair(PairPlace::whole(to, value.ty), parts);
            }
            ExprKind::Conditional(test, then, otherwise) => {
                self.choose(test, [then, otherwise], |this, arm| this.construct(to, arm));
            }
            _ => {
                let from = self.address(value);
                self.copy_memory(to, from, value.ty.known_size());
            }
        }
    }

    pub(super) fn copy_memory(&mut self, to: Address, from: Address, size: u32) {
        if size > 0 {
            let args =
                vec![self.pointer(to), self.pointer(from), Operand::int(Ty::I64, size.into())];
            self.intrinsic(Intrinsic::CopyMemory, args, None);
        }
    }

    pub(super) fn zero_memory(&mut self, to: Address, size: u32) {
        if size > 0 {
            let size = Operand::int(Ty::I64, size.into());
            let args = vec![self.pointer(to), Operand::int(Ty::I32, 0), size];
            self.intrinsic(Intrinsic::FillMemory, args, None);
        }
    }
}
