//! A cursor into Cranelift's IR, with the conventions that all our machine code follows.
//!
//! The [base](crate::native::context::Base) stays in Cranelift's pinned register. A guest's function
//! takes the credit, if it is metered, and then its own arguments. It gives its result and the credit.

use std::collections::{BTreeSet, HashMap};
use std::ops::{Deref, DerefMut};

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::types::{F32, F64, I32, I64};
use cranelift_codegen::ir::{
    self, AbiParam, AliasRegionData, Block, InstBuilder, MemFlagsData, SigRef, StackSlotData,
    StackSlotKind, Type, Value,
};
use cranelift_codegen::isa::{CallConv, TargetIsa};

use super::Program;
use super::table::{SignatureId, Slot};
use crate::native::context::field;
use crate::native::services::Service;
use crate::native::stack::gateway;
use crate::scalar::Ty;

/// The ways in which a function can be called.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Convention {
    /// A guest's function, or its stub, with this signature.
    Guest(u32),
    /// What the host [enters](crate::native::stack::enter).
    Entry,
    Gateway,
    /// It takes nothing, and keeps every register.
    Unnoticed,
}

impl From<SignatureId> for Convention {
    fn from(id: SignatureId) -> Self {
        Self::Guest(id.0)
    }
}

pub(super) struct Emitter<'a> {
    pub program: &'a Program,
    isa: &'a dyn TargetIsa,
    cursor: FuncCursor<'a>,
    /// A recent copy of the base.
    base: Option<Value>,
    /// The credit, if the code is metered.
    pub credit: Option<Value>,
    /// How to access the context, which guest memory does not overlap.
    context_access: MemFlagsData,
    pub guest_access: MemFlagsData,
    signatures: HashMap<Convention, SigRef>,
    /// Where the arguments for the host go.
    argument_area: Option<ir::StackSlot>,
    /// The glue that the code uses.
    needs: BTreeSet<Slot>,
}

impl<'a> Deref for Emitter<'a> {
    type Target = FuncCursor<'a>;

    fn deref(&self) -> &Self::Target {
        &self.cursor
    }
}

impl DerefMut for Emitter<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.cursor
    }
}

pub(super) fn type_of(ty: Ty) -> Type {
    match ty {
        Ty::I32 => I32,
        Ty::I64 => I64,
        Ty::F32 => F32,
        Ty::F64 => F64,
    }
}

impl<'a> Emitter<'a> {
    pub(super) fn new(
        program: &'a Program,
        isa: &'a dyn TargetIsa,
        function: &'a mut ir::Function,
    ) -> Self {
        // Locations are stored as offsets from this, and one of -1 would stand for none.
        function.params.ensure_base_srcloc(ir::SourceLoc::new(0));
        let [context, guest] = [(0, "context"), (1, "guest")].map(|(user_id, name)| {
            function.dfg.alias_regions.insert(AliasRegionData { user_id, description: name.into() })
        });
        Self {
            program,
            isa,
            cursor: FuncCursor::new(function),
            base: None,
            credit: None,
            context_access: MemFlagsData::trusted().with_alias_region(Some(context)),
            guest_access: MemFlagsData::new().with_notrap().with_alias_region(Some(guest)),
            signatures: HashMap::new(),
            argument_area: None,
            needs: BTreeSet::new(),
        }
    }

    /// Starts the function and takes up the credit. Gives the other parameters.
    pub(super) fn begin(&mut self, convention: Convention) -> Vec<Value> {
        let (signature, start) = (self.signature(convention), self.new_block());
        let types = signature.params.iter().map(|param| param.value_type);
        let mut params: Vec<_> = types.map(|ty| self.append_param(start, ty)).collect();
        self.func.signature = signature;
        self.go_on_in(start);
        match convention {
            Convention::Guest(_) if self.program.options.meter => {
                self.credit = Some(params.remove(0))
            }
            _ => self.load_credit(),
        }
        params
    }

    /// The glue that the function uses.
    pub(super) fn into_needs(self) -> BTreeSet<Slot> {
        self.needs
    }

    /// Returns from a function of the [`Guest`](Convention::Guest) convention.
    pub(super) fn return_to_guest(&mut self, result: Option<Value>) {
        self.cursor.ins().return_(&Vec::from_iter(result.into_iter().chain(self.credit)));
    }

    /// Returns from a function of the [`Entry`](Convention::Entry) convention.
    pub(super) fn return_to_host(&mut self, result: Option<Value>) {
        self.store_credit();
        let bits = match result {
            Some(value) => self.bits_of(value),
            None => self.word(0),
        };
        self.ins().return_(&[bits]);
    }

    /// Calls a guest's function or its stub.
    pub(super) fn call_guest(
        &mut self,
        id: SignatureId,
        code: Value,
        args: &[Value],
    ) -> Option<Value> {
        let args = Vec::from_iter(self.credit.into_iter().chain(args.iter().copied()));
        let mut results = self.call(id.into(), code, &args);
        self.credit = self.credit.and_then(|_| results.pop());
        results.pop()
    }

    /// Calls a service with up to three scalars, and gives the bits of its value.
    pub(super) fn call_service(&mut self, service: Service, args: &[Value]) -> Value {
        let mut words = vec![self.address(service as *const ())];
        words.extend(args.iter().map(|&arg| self.bits_of(arg)));
        words.resize_with(4, || self.word(0));
        self.store_credit();
        let gateway = self.address(gateway as *const ());
        let value = self.call(Convention::Gateway, gateway, &words)[0];
        self.load_credit();
        value
    }

    pub(super) fn call(
        &mut self,
        convention: Convention,
        code: Value,
        args: &[Value],
    ) -> Vec<Value> {
        if !self.signatures.contains_key(&convention) {
            let signature = self.signature(convention);
            self.signatures.insert(convention, self.cursor.func.import_signature(signature));
        }
        let call = self.cursor.ins().call_indirect(self.signatures[&convention], code, args);
        self.base = None;
        self.func.dfg.inst_results(call).into()
    }

    fn signature(&self, convention: Convention) -> ir::Signature {
        let (call_conv, params, returns) = match convention {
            Convention::Guest(id) => {
                let guest = self.program.table.signature(SignatureId(id));
                let credit = self.program.options.meter.then_some(I64);
                let params = credit.into_iter().chain(guest.params.iter().copied().map(type_of));
                let returns = guest.result.map(type_of).into_iter().chain(credit);
                (CallConv::Tail, params.collect(), returns.collect())
            }
            Convention::Entry => (self.isa.default_call_conv(), vec![I64; 2], vec![I64]),
            Convention::Gateway => (self.isa.default_call_conv(), vec![I64; 4], vec![I64]),
            Convention::Unnoticed => (CallConv::PreserveAll, Vec::new(), Vec::new()),
        };
        ir::Signature {
            params: params.into_iter().map(AbiParam::new).collect(),
            returns: returns.into_iter().map(AbiParam::new).collect(),
            call_conv,
        }
    }

    /// Has some glue linked before this code is.
    pub(super) fn require(&mut self, glue: Slot) {
        self.needs.insert(glue);
    }

    /// What a slot of the table holds when the code runs.
    pub(super) fn read_slot(&mut self, slot: Slot) -> Value {
        let cell = self.address(self.program.table.cell(slot));
        self.ins().load(I64, MemFlagsData::trusted(), cell, 0)
    }

    /// Writes scalars to the frame as canonical bits, and gives their address.
    pub(super) fn spill(&mut self, args: &[Value]) -> Value {
        let empty = StackSlotData::new(StackSlotKind::ExplicitSlot, 0, 3);
        let area = *self
            .argument_area
            .get_or_insert_with(|| self.cursor.func.create_sized_stack_slot(empty));
        let size = &mut self.func.sized_stack_slots[area].size;
        *size = (*size).max(8 * args.len() as u32);
        let address = self.ins().stack_addr(I64, area, 0);
        (0..).zip(args).for_each(|(index, &arg)| self.write_word(address, index, arg));
        address
    }

    /// Reads a scalar from an array of canonical bits.
    pub(super) fn read_word(&mut self, array: Value, index: usize, ty: Ty) -> Value {
        self.ins().load(type_of(ty), MemFlagsData::trusted(), array, 8 * index as i32)
    }

    /// Writes a scalar to an array of canonical bits.
    pub(super) fn write_word(&mut self, array: Value, index: usize, value: Value) {
        let bits = self.bits_of(value);
        self.ins().store(MemFlagsData::trusted(), bits, array, 8 * index as i32);
    }

    /// The base. Each basic block copies it anew: as one value that lived throughout a function, it
    /// would be the first to be spilled.
    pub(super) fn base(&mut self) -> Value {
        *self.base.get_or_insert_with(|| self.cursor.ins().get_pinned_reg(I64))
    }

    /// Reads a word of the context, given by [`field!`].
    pub(super) fn read_field(&mut self, field: i32) -> Value {
        let base = self.base();
        self.cursor.ins().load(I64, self.context_access, base, field)
    }

    pub(super) fn write_field(&mut self, field: i32, value: Value) {
        let base = self.base();
        self.cursor.ins().store(self.context_access, value, base, field);
    }

    pub(super) fn store_credit(&mut self) {
        if let Some(credit) = self.credit {
            self.write_field(field!(credit), credit);
        }
    }

    pub(super) fn load_credit(&mut self) {
        self.credit = self.program.options.meter.then(|| self.read_field(field!(credit)));
    }

    /// A scalar's canonical bits.
    fn bits_of(&mut self, value: Value) -> Value {
        match self.type_of_value(value) {
            I32 => self.ins().sextend(I64, value),
            F32 => {
                let bits = self.reinterpret(I32, value);
                self.ins().uextend(I64, bits)
            }
            F64 => self.reinterpret(I64, value),
            _ => value,
        }
    }

    /// The scalar that has these canonical bits.
    pub(super) fn scalar(&mut self, ty: Ty, bits: Value) -> Value {
        let bits = if ty.bits() == 32 { self.ins().ireduce(I32, bits) } else { bits };
        if ty.is_int() { bits } else { self.reinterpret(type_of(ty), bits) }
    }

    pub(super) fn unary(&mut self, opcode: ir::Opcode, result: Type, a: Value) -> Value {
        let (inst, graph) = self.ins().Unary(opcode, result, a);
        graph.first_result(inst)
    }

    pub(super) fn binary(&mut self, opcode: ir::Opcode, a: Value, b: Value) -> Value {
        let ty = self.type_of_value(a);
        let (inst, graph) = self.ins().Binary(opcode, ty, a, b);
        graph.first_result(inst)
    }

    pub(super) fn reinterpret(&mut self, ty: Type, value: Value) -> Value {
        self.ins().bitcast(ty, MemFlagsData::new(), value)
    }

    pub(super) fn constant(&mut self, value: crate::scalar::Value) -> Value {
        let bits = value.bits();
        match value.ty() {
            Ty::I32 => self.ins().iconst(I32, i64::from(bits as u32)),
            Ty::I64 => self.word(bits),
            Ty::F32 => self.ins().f32const(ir::immediates::Ieee32::with_bits(bits as u32)),
            Ty::F64 => self.ins().f64const(ir::immediates::Ieee64::with_bits(bits)),
        }
    }

    pub(super) fn word(&mut self, bits: u64) -> Value {
        self.ins().iconst(I64, bits as i64)
    }

    /// The address of something of the host's that outlives the code.
    pub(super) fn address<T>(&mut self, pointer: *const T) -> Value {
        self.word(pointer.expose_provenance() as u64)
    }

    pub(super) fn type_of_value(&self, value: Value) -> Type {
        self.func.dfg.value_type(value)
    }

    pub(super) fn new_block(&mut self) -> Block {
        self.func.dfg.make_block()
    }

    pub(super) fn append_param(&mut self, block: Block, ty: Type) -> Value {
        self.func.dfg.append_block_param(block, ty)
    }

    /// Goes on to fill a block, once the current one has ended.
    pub(super) fn go_on_in(&mut self, block: Block) {
        self.insert_block(block);
        self.base = None;
    }

    /// The same for a block that seldom runs.
    pub(super) fn go_on_in_cold(&mut self, block: Block) {
        self.go_on_in(block);
        self.func.layout.set_cold(block);
    }

    /// Branches off for a rare case, and goes on to fill its block.
    pub(super) fn branch_if_rare(&mut self, condition: Value) -> Usual {
        let usual = Usual { block: self.new_block(), base: self.base, credit: self.credit };
        let rare = self.new_block();
        self.ins().brif(condition, rare, &[], usual.block, &[]);
        self.go_on_in_cold(rare);
        usual
    }

    /// Goes on with the usual case, once the rare one has ended.
    pub(super) fn resume(&mut self, usual: Usual) {
        self.go_on_in(usual.block);
        (self.base, self.credit) = (usual.base, usual.credit);
    }

    /// The same within a case that is itself rare.
    pub(super) fn resume_cold(&mut self, usual: Usual) {
        let block = usual.block;
        self.resume(usual);
        self.func.layout.set_cold(block);
    }

    /// Lets the rare case join the usual one. Gives `rare` or what `usually` makes, accordingly.
    pub(super) fn rejoin(
        &mut self,
        usual: Usual,
        rare: Value,
        usually: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let (joint, ty) = (self.new_block(), self.type_of_value(rare));
        self.ins().jump(joint, &[rare.into()]);
        self.resume(usual);
        let value = usually(self);
        self.ins().jump(joint, &[value.into()]);
        self.go_on_in(joint);
        self.append_param(joint, ty)
    }
}

/// Where a check goes on if its rare case does not arise.
#[must_use]
pub(super) struct Usual {
    block: Block,
    base: Option<Value>,
    credit: Option<Value>,
}
