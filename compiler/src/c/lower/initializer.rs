//! The initialization of locals.

use weir_passes::ir::{Address, BinOp, Comparison, Operand, Rvalue, TerminatorKind, Ty};

use super::builder::Lowerer;
use super::pair::PairPlace;
use super::place::{Place, at};
use crate::c::typed::{Initializer, LocalId};

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn initialize(&mut self, local: LocalId, steps: &[Initializer<'a>]) {
        let ty = self.outer.unit.locals[local].ty;
        if let [before @ .., Initializer::Store { value, .. }] = steps
            && ty.is_word()
        {
            for step in before {
                if let Initializer::Evaluate(expr) = step {
                    self.effects(expr);
                }
            }
            let place = self.local(local);
            self.store(place, value, false);
            return;
        }
        let object = self.local_address(local);
        if !covers(steps, ty.known_size()) {
            self.zero_memory(object, ty.known_size());
        }
        self.initialize_at(object, steps);
    }

    fn initialize_at(&mut self, object: Address, steps: &[Initializer<'a>]) {
        for step in steps {
            match *step {
                Initializer::Store { offset, bits, value } => {
                    let address = self.displace(object, offset.into());
                    if value.ty.is_word() {
                        self.store(Place::in_memory(address, value.ty, bits), value, false);
                    } else if value.ty.is_pair() {
                        let parts = self.pair(value);
                        self.store_pair(PairPlace { address, ty: value.ty, bits }, parts);
                    } else {
                        self.construct(address, value);
                    }
                }
                Initializer::Bytes { offset, bytes } => {
                    let span = self.outer.object.statements[self.stmt].1;
                    let from = at(self.outer.constant_bytes(bytes, span));
                    let to = self.displace(object, offset.into());
                    self.copy_memory(to, from, bytes.len() as u32);
                }
                Initializer::Zero { offset, size } => {
                    let to = self.displace(object, offset.into());
                    self.zero_memory(to, size);
                }
                Initializer::Repeat { steps, stride, count } => {
                    self.repeat(object, steps, stride, count);
                }
                Initializer::Evaluate(expr) => self.effects(expr),
            }
        }
    }

    fn repeat(&mut self, object: Address, steps: &[Initializer<'a>], stride: u32, count: u32) {
        let cursor = self.temporary(Ty::I64, Self::pointer_to(object));
        let end =
            self.with_constant(BinOp::Add, cursor.into(), i64::from(stride) * i64::from(count));
        let (again, done) = (self.code.new_label(), self.code.new_label());
        self.place(again);
        self.initialize_at(at(cursor), steps);
        let stride = Operand::int(Ty::I64, stride.into());
        self.set(cursor, Rvalue::Binary(BinOp::Add, Ty::I64, cursor.into(), stride));
        let unfinished = Comparison { op: BinOp::Ne, ty: Ty::I64, lhs: cursor.into(), rhs: end };
        self.transfer(TerminatorKind::Branch(unfinished, again, done));
        self.join(done);
    }
}

/// Whether the steps write every byte of the object in turn, so that it need not be zeroed first.
fn covers(steps: &[Initializer<'_>], size: u32) -> bool {
    let end = steps.iter().try_fold(0, |end, step| match *step {
        Initializer::Store { offset, bits: None, value } if offset == end => {
            Some(end + value.ty.known_size())
        }
        Initializer::Bytes { offset, bytes } if offset == end => Some(end + bytes.len() as u32),
        _ => None,
    });
    end == Some(size)
}
