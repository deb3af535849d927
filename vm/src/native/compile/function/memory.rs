//! Accesses to guest memory.
//!
//! As in the other engines, a scalar is checked by its first byte, with one unsigned comparison of
//! its offset from the base. Eight bytes are mapped at every offset below the bound.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I16, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Type, Value};

use super::Translator;
use super::address::{Sum, constant_of, is_scaled};
use crate::machine::BYTES_PER_FUEL;
use crate::memory::NULL_GUARD;
use crate::native::compile::emitter::type_of;
use crate::native::context::field;
use crate::native::services::{self, Service};
use crate::scalar::Access;

impl Translator<'_, '_> {
    pub(super) fn load(&mut self, access: Access, address: Value, offset: i32) -> Value {
        let (place, flags) = (self.checked_place(address, offset), self.out.guest_access);
        let ins = self.out.ins();
        match access {
            Access::I8 => ins.sload8(I32, flags, place, 0),
            Access::U8 => ins.uload8(I32, flags, place, 0),
            Access::I16 => ins.sload16(I32, flags, place, 0),
            Access::U16 => ins.uload16(I32, flags, place, 0),
            _ => ins.load(type_of(access.ty()), flags, place, 0),
        }
    }

    pub(super) fn store(&mut self, access: Access, offset: i32) {
        let [address, value] = self.pop();
        let (place, flags) = (self.checked_place(address, offset), self.out.guest_access);
        match access.size() {
            1 => self.out.ins().istore8(flags, value, place, 0),
            2 => self.out.ins().istore16(flags, value, place, 0),
            _ => self.out.ins().store(flags, value, place, 0),
        };
    }

    pub(super) fn copy_memory(&mut self, to: Value, from: Value, size: Value) {
        let args = [to, from, size];
        let Some((ty, offsets)) = self.pieces(size) else {
            return self.service(services::copy_memory, &args, None);
        };
        let [from, to] = self.checked_spans([from, to], services::copy_memory, args);
        let (flags, out) = (self.out.guest_access, &mut self.out);
        // The ranges may overlap, so all is read before any is written.
        let pieces =
            Vec::from_iter(offsets.iter().map(|&at| (out.ins().load(ty, flags, from, at), at)));
        pieces.into_iter().for_each(|(piece, at)| _ = out.ins().store(flags, piece, to, at));
    }

    pub(super) fn fill_memory(&mut self, to: Value, byte: Value, size: Value) {
        let args = [to, byte, size];
        let Some((ty, offsets)) = self.pieces(size) else {
            return self.service(services::fill_memory, &args, None);
        };
        let [to] = self.checked_spans([to], services::fill_memory, args);
        let flags = self.out.guest_access;
        let out = &mut self.out;
        let byte = out.ins().band_imm_s(byte, 0xff);
        let byte = out.ins().uextend(I64, byte);
        let word = out.ins().imul_imm_s(byte, 0x0101_0101_0101_0101);
        let piece = if ty == I64 { word } else { out.ins().ireduce(ty, word) };
        offsets.into_iter().for_each(|at| _ = out.ins().store(flags, piece, to, at));
    }

    /// The type and the offsets of the pieces that cover a size, if it is known and costs no fuel.
    /// The last may overlap the one before.
    fn pieces(&self, size: Value) -> Option<(Type, Vec<i32>)> {
        let size = constant_of(&self.out.func.dfg, size).filter(|&size| size < BYTES_PER_FUEL)?;
        let ty = [I64, I32, I16, I8].into_iter().find(|ty| u64::from(ty.bytes()) <= size)?;
        let last = size as i32 - ty.bytes() as i32;
        Some((ty, (0..last).step_by(ty.bytes() as usize).chain([last]).collect()))
    }

    /// The host's pointers to some ranges, whose size is the last of `args` and a constant. If one
    /// is not valid, `service` is left to trap.
    fn checked_spans<const N: usize>(
        &mut self,
        addresses: [Value; N],
        service: Service,
        args: [Value; 3],
    ) -> [Value; N] {
        let last = constant_of(&self.out.func.dfg, args[2]).expect("it has pieces") as i64 - 1;
        let starts =
            addresses.map(|address| Sum::of(&self.out.func.dfg, &mut self.numbering, address));
        for end in starts.into_iter().flat_map(|start| [start, start.plus(last)]) {
            if let Some((is_invalid, _)) = self.check(end) {
                let usual = self.out.branch_if_rare(is_invalid);
                self.service(service, &args, None);
                self.unreachable();
                self.out.resume(usual);
            }
        }
        starts.map(|start| self.place(start))
    }

    /// The host's pointer to a scalar, after a trap if it is not valid.
    fn checked_place(&mut self, address: Value, offset: i32) -> Value {
        let notes = self.loop_notes.as_ref();
        if let Some(&(pointer, index, more)) = notes.and_then(|notes| notes.places.get(&self.pc)) {
            let place = index.map_or(pointer, |index| self.out.ins().iadd(pointer, index));
            return self.out.ins().iadd_imm_s(place, i64::from(more));
        }
        let sum = Sum::of(&self.out.func.dfg, &mut self.numbering, address).plus(offset.into());
        if !self.is_in_known_object(sum) {
            self.loop_notes.iter_mut().for_each(|notes| notes.accesses.push((self.pc, sum)));
        }
        if let Some((is_invalid, offset)) = self.check(sum) {
            self.trap_if(is_invalid, Some(offset));
        }
        self.place(sum)
    }

    /// Whether an address is invalid, and its offset from the base, unless it is surely valid. The
    /// caller must not go on if it is invalid.
    fn check(&mut self, sum: Sum) -> Option<(Value, Value)> {
        if self.checked.covers(sum) || self.is_in_known_object(sum) {
            return None;
        }
        self.checked.add(sum);
        let (offset, bound) = (self.offset_from_base(sum), self.out.read_field(field!(bound)));
        Some((self.out.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, offset, bound), offset))
    }

    /// Whether an address surely lies among the globals, or among this call's slots.
    fn is_in_known_object(&self, sum: Sum) -> bool {
        let (graph, globals) = (&self.out.func.dfg, &self.out.program.placement.globals);
        let slots = (0, self.layout().size);
        sum.lies_in(graph, None, (NULL_GUARD, globals.size - NULL_GUARD))
            || self.guest_frame.is_some_and(|frame| sum.lies_in(graph, Some(frame.address), slots))
    }

    fn place(&mut self, sum: Sum) -> Value {
        let (base, offset) = (self.out.base(), self.offset_from_base(sum));
        self.out.ins().iadd(base, offset)
    }

    /// The constant goes innermost, and an index outermost. Cranelift then computes the offset in
    /// one instruction, and uses it for both the check and the access.
    fn offset_from_base(&mut self, sum: Sum) -> Value {
        let constant = self.out.word((sum.offset as u64).wrapping_sub(NULL_GUARD));
        let mut terms = sum.terms;
        terms.sort_by_key(|term| term.map(|term| is_scaled(&self.out.func.dfg, term)));
        terms.into_iter().flatten().fold(constant, |total, term| self.out.ins().iadd(total, term))
    }
}
