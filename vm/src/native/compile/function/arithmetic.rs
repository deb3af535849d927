//! The [scalar](crate::scalar) operations, in terms of Cranelift's.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32, F64, I8, I16, I32};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use super::address::constant_of;
use crate::native::compile::emitter::{Emitter, type_of};
use crate::scalar::{self, BinOp, Ty, UnOp};

impl Translator<'_, '_> {
    pub(super) fn unary(&mut self, op: UnOp, ty: Ty, a: Value) -> Value {
        use UnOp::*;
        let result = type_of(op.result(ty).expect("verified code is well typed"));
        let ins = self.out.ins();
        match op {
            Neg if ty.is_int() => ins.ineg(a),
            Neg => ins.fneg(a),
            Not => ins.bnot(a),
            Clz => ins.clz(a),
            Ctz => ins.ctz(a),
            Popcount => ins.popcnt(a),
            SwapBytes => ins.bswap(a),
            Abs => ins.fabs(a),
            Sqrt => ins.sqrt(a),
            Sext8 | Sext16 => {
                let low = ins.ireduce(if op == Sext8 { I8 } else { I16 }, a);
                self.out.ins().sextend(result, low)
            }
            Sext => ins.sextend(result, a),
            Zext => ins.uextend(result, a),
            Wrap => ins.ireduce(result, a),
            ToI8 => self.saturate(a, i8::MIN.into(), i8::MAX.into()),
            ToU8 => self.saturate(a, 0, u8::MAX.into()),
            ToI16 => self.saturate(a, i16::MIN.into(), i16::MAX.into()),
            ToU16 => self.saturate(a, 0, u16::MAX.into()),
            ToI32 | ToI64 => ins.fcvt_to_sint_sat(result, a),
            ToU32 | ToU64 => ins.fcvt_to_uint_sat(result, a),
            ToF32 | ToF64 if ty.is_int() => ins.fcvt_from_sint(result, a),
            ToF32 => ins.fdemote(F32, a),
            ToF64 => ins.fpromote(F64, a),
            UnsignedToF32 | UnsignedToF64 => ins.fcvt_from_uint(result, a),
            Reinterpret => self.out.reinterpret(result, a),
        }
    }

    pub(super) fn binary(&mut self, op: BinOp, ty: Ty, a: Value, b: Value) -> Value {
        use BinOp::*;
        let ins = self.out.ins();
        match op {
            _ if op.can_trap(ty) => self.divide(op, ty, a, b),
            Add if ty.is_int() => ins.iadd(a, b),
            Sub if ty.is_int() => ins.isub(a, b),
            Mul if ty.is_int() => ins.imul(a, b),
            Add => ins.fadd(a, b),
            Sub => ins.fsub(a, b),
            Mul => ins.fmul(a, b),
            Div | DivU | Rem | RemU => ins.fdiv(a, b),
            And => ins.band(a, b),
            Or => ins.bor(a, b),
            Xor => ins.bxor(a, b),
            Shl => ins.ishl(a, b),
            Shr => ins.sshr(a, b),
            ShrU => ins.ushr(a, b),
            Rotl => ins.rotl(a, b),
            Eq => self.compare(IntCC::Equal, FloatCC::Equal, a, b),
            Ne => self.compare(IntCC::NotEqual, FloatCC::NotEqual, a, b),
            Lt => self.compare(IntCC::SignedLessThan, FloatCC::LessThan, a, b),
            Le => self.compare(IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual, a, b),
            Gt => self.compare(IntCC::SignedGreaterThan, FloatCC::GreaterThan, a, b),
            Ge => self.compare(IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual, a, b),
            LtU => self.compare_integers(IntCC::UnsignedLessThan, a, b),
            LeU => self.compare_integers(IntCC::UnsignedLessThanOrEqual, a, b),
            GtU => self.compare_integers(IntCC::UnsignedGreaterThan, a, b),
            GeU => self.compare_integers(IntCC::UnsignedGreaterThanOrEqual, a, b),
        }
    }

    fn compare(&mut self, of_integers: IntCC, of_floats: FloatCC, a: Value, b: Value) -> Value {
        if self.out.type_of_value(a).is_int() {
            return self.compare_integers(of_integers, a, b);
        }
        let holds = self.out.ins().fcmp(of_floats, a, b);
        self.out.ins().uextend(I32, holds)
    }

    fn compare_integers(&mut self, comparison: IntCC, a: Value, b: Value) -> Value {
        let holds = self.out.ins().icmp(comparison, a, b);
        self.out.ins().uextend(I32, holds)
    }

    /// A float as an `i32` within a narrower range.
    fn saturate(&mut self, float: Value, least: i32, most: i32) -> Value {
        let [least, most] = [least, most].map(|end| self.out.constant(end.into()));
        let whole = self.out.ins().fcvt_to_sint_sat(I32, float);
        let raised = self.out.ins().smax(whole, least);
        self.out.ins().smin(raised, most)
    }

    /// Cranelift's division traps on a divisor of 0, and may on one of -1. Neither reaches it.
    fn divide(&mut self, op: BinOp, ty: Ty, a: Value, b: Value) -> Value {
        let divide = |out: &mut Emitter| match op {
            BinOp::Div => out.ins().sdiv(a, b),
            BinOp::DivU => out.ins().udiv(a, b),
            BinOp::Rem => out.ins().srem(a, b),
            _ => out.ins().urem(a, b),
        };
        let known = constant_of(&self.out.func.dfg, b).map(|bits| ty.canonical(bits) as i64);
        if known.is_some_and(|divisor| divisor != 0 && divisor != -1) {
            return divide(&mut self.out);
        }
        let is_zero = self.out.ins().icmp_imm_s(IntCC::Equal, b, 0);
        if matches!(op, BinOp::DivU | BinOp::RemU) {
            self.trap_if(is_zero, None);
            return divide(&mut self.out);
        }
        let successor = self.out.ins().iadd_imm_s(b, 1);
        let is_special = self.out.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, successor, 1);
        let usual = self.out.branch_if_rare(is_special);
        let by_minus_one = self.out.branch_if_rare(is_zero);
        self.trap(self.pc, None);
        self.out.resume_cold(by_minus_one);
        let special = match op {
            BinOp::Div => self.out.ins().ineg(a),
            _ => self.out.constant(scalar::Value::zero(ty)),
        };
        self.out.rejoin(usual, special, divide)
    }
}
