//! Calls of functions and of intrinsics.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};

use super::Translator;
use crate::memory::FUNCTION_BASE;
use crate::native::compile::table::{Row, SignatureId, Slot};
use crate::native::context::field;
use crate::native::services::{self, Service};
use crate::scalar::{Intrinsic, Ty};

impl Translator<'_, '_> {
    pub(super) fn direct_call(&mut self, function: u32) {
        let program = self.out.program;
        let callee = &program.module.functions[function as usize];
        let args = self.pop_many(callee.signature.params.len());
        if callee.code.is_none() {
            let [function, count] = [function.into(), args.len() as u64].map(|n| self.out.word(n));
            let args = [function, self.out.spill(&args), count];
            return self.service(services::call_import, &args, callee.signature.result);
        }
        let (id, slot) = (program.table.signature_of(function), Slot::Function(function));
        let code = if program.table.is_compiled(function) {
            self.out.word(program.table.get(slot) as u64)
        } else {
            let index = self.out.word(function.into());
            self.out.write_field(field!(callee), index);
            self.out.require(Slot::Stub(id));
            self.out.read_slot(slot)
        };
        self.call(id, code, &args);
    }

    /// Calls a function with exactly this signature through its row, and leaves every other
    /// pointer to the stub, which accepts or refuses it as the reference engine does.
    pub(super) fn indirect_call(&mut self, signature: u32) {
        let table = &self.out.program.table;
        let id = table.call_signature(signature);
        let ([pointer], args) = (self.pop(), self.pop_many(table.signature(id).params.len()));
        let out = &mut self.out;
        out.require(Slot::Stub(id));
        let [in_range, loose, found] = [(); 3].map(|()| out.new_block());
        let code = out.append_param(found, I64);

        let index = out.ins().iadd_imm_s(pointer, -(FUNCTION_BASE as i64));
        out.write_field(field!(callee), index);
        let exists =
            out.ins().icmp_imm_s(IntCC::UnsignedLessThan, index, table.rows().len() as i64);
        out.ins().brif(exists, in_range, &[], loose, &[]);

        out.go_on_in(in_range);
        let rows = out.address(table.rows().as_ptr());
        let offset = out.ins().imul_imm_s(index, size_of::<Row>() as i64);
        let row = out.ins().iadd(rows, offset);
        let own = out.ins().load(I32, MemFlagsData::trusted(), row, Row::SIGNATURE);
        let exact = out.ins().load(I64, MemFlagsData::trusted(), row, Row::CODE);
        let matches = out.ins().icmp_imm_s(IntCC::Equal, own, i64::from(id.0));
        out.ins().brif(matches, found, &[exact.into()], loose, &[]);

        out.go_on_in_cold(loose);
        let stub = out.read_slot(Slot::Stub(id));
        out.ins().jump(found, &[stub.into()]);

        out.go_on_in(found);
        self.call(id, code, &args);
    }

    pub(super) fn intrinsic(&mut self, intrinsic: Intrinsic) {
        let mut args = self.pop_many(intrinsic.params().len());
        let service: Service = match intrinsic {
            Intrinsic::CopyMemory => return self.copy_memory(args[0], args[1], args[2]),
            Intrinsic::FillMemory => return self.fill_memory(args[0], args[1], args[2]),
            Intrinsic::LongJump => services::long_jump,
            Intrinsic::SetJump => {
                args.push(self.out.word(self.pc.into()));
                services::set_jump
            }
            Intrinsic::StackAlloc | Intrinsic::StackSave | Intrinsic::StackRestore => {
                args.resize(2, self.out.word(0));
                args.push(self.out.word(intrinsic as u64));
                services::intrinsic
            }
        };
        self.service(service, &args, intrinsic.result());
    }

    /// Calls a service, and pushes its value if it has a type.
    pub(super) fn service(&mut self, service: Service, args: &[Value], result: Option<Ty>) {
        let bits = self.located(|out| out.call_service(service, args));
        self.stack.extend(result.map(|ty| self.out.scalar(ty, bits)));
    }

    fn call(&mut self, id: SignatureId, code: Value, args: &[Value]) {
        let distance = self.call_distances.as_ref().map(|calls| {
            let index = calls.binary_search_by_key(&self.pc, |call| call.0);
            i64::from(calls[index.expect("the fast engine makes the same calls")].1)
        });
        distance.into_iter().for_each(|distance| self.add_frame_room(-distance));
        let result = self.located(|out| out.call_guest(id, code, args));
        distance.into_iter().for_each(|distance| self.add_frame_room(distance));
        self.stack.extend(result);
    }

    fn add_frame_room(&mut self, bytes: i64) {
        let room = self.out.read_field(field!(frame_room));
        let room = self.out.ins().iadd_imm_s(room, bytes);
        self.out.write_field(field!(frame_room), room);
    }
}
