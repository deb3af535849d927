//! Makes a direct call match its callee when the caller's declaration did not.
//!
//! Old C calls functions through implicit, unprototyped or plainly wrong declarations, and works
//! because registers are forgiving. Here arguments are converted, dropped or filled with zeros.

use weir_passes::ir::{
    Access, Address, Call, Inst, InstKind, Locals, Operand, Rvalue, Signature, Stmt, Ty, UnOp,
    Value,
};

use crate::c::object::CELL_SIZE;

/// What a callee expects.
#[derive(Clone, Copy)]
pub(super) struct Expected<'s> {
    pub signature: &'s Signature,
    pub is_variadic: bool,
}

/// Where the caller put an argument.
#[derive(Clone, Copy)]
enum Argument {
    Operand(Operand),
    Cell(Address),
}

/// Appends the instructions of one statement to a block.
pub(super) struct Adapter<'b> {
    pub locals: &'b mut Locals,
    pub insts: &'b mut Vec<Inst>,
    pub stmt: Stmt,
}

impl Adapter<'_> {
    /// Appends `call`, whose last argument is the address of extras if `has_extras`.
    pub(super) fn call(&mut self, mut call: Box<Call>, has_extras: bool, callee: Expected<'_>) {
        let Signature { params, result } = callee.signature;
        let passed = call.args.iter().map(|&arg| self.locals.ty(arg));
        if has_extras != callee.is_variadic || !passed.eq(params.iter().copied()) {
            call.args = self.arguments(&call.args, has_extras, callee);
        }
        let Some(dest) = call.dest.filter(|&dest| Some(self.locals.vars[dest].ty) != *result)
        else {
            return self.push(InstKind::Call(call));
        };
        let given = result.map(|ty| self.locals.add_temp(ty));
        call.dest = given;
        self.push(InstKind::Call(call));
        let ty = self.locals.vars[dest].ty;
        let value = given.map_or(Value::zero(ty).into(), |given| self.convert(given.into(), ty));
        self.push(InstKind::Assign(dest, Rvalue::Copy(value)));
    }

    fn arguments(
        &mut self,
        args: &[Operand],
        has_extras: bool,
        callee: Expected<'_>,
    ) -> Vec<Operand> {
        let mut passed = self.spread(args, has_extras).into_iter();
        let params = &callee.signature.params;
        let fixed = &params[..params.len().saturating_sub(callee.is_variadic.into())];
        let mut adapted: Vec<_> = (fixed.iter())
            .map(|&ty| passed.next().map_or(Value::zero(ty).into(), |arg| self.fetch(arg, ty)))
            .collect();
        if callee.is_variadic {
            adapted.push(self.pack(passed.as_slice()));
        }
        adapted
    }

    /// The arguments one by one, variadic extras included.
    fn spread(&self, args: &[Operand], has_extras: bool) -> Vec<Argument> {
        let (fixed, cells) = args.split_at(args.len() - usize::from(has_extras));
        let mut spread: Vec<_> = fixed.iter().copied().map(Argument::Operand).collect();
        if let [base @ Operand::Slot(slot, _)] = *cells {
            let offsets = (0..self.locals.slots[slot].size as i32).step_by(CELL_SIZE as usize);
            spread.extend(offsets.map(|offset| Argument::Cell(Address { base, offset })));
        }
        spread
    }

    fn pack(&mut self, extras: &[Argument]) -> Operand {
        if extras.is_empty() {
            return Operand::int(Ty::I64, 0);
        }
        let slot = self.locals.add_slot(extras.len() as u32 * CELL_SIZE, CELL_SIZE, None);
        for (&extra, offset) in extras.iter().zip((0..).step_by(CELL_SIZE as usize)) {
            let is_float = matches!(extra, Argument::Operand(it) if !self.locals.ty(it).is_int());
            let ty = if is_float { Ty::F64 } else { Ty::I64 };
            let value = self.fetch(extra, ty);
            let cell = Address { base: Operand::Slot(slot, offset), offset: 0 };
            self.push(InstKind::Store(Access::of(ty), cell, value));
        }
        Operand::Slot(slot, 0)
    }

    fn fetch(&mut self, argument: Argument, ty: Ty) -> Operand {
        let value = match argument {
            Argument::Operand(operand) => operand,
            Argument::Cell(address) => {
                let stored = if ty.is_int() { Ty::I64 } else { Ty::F64 };
                self.compute(stored, Rvalue::Load(Access::of(stored), address))
            }
        };
        self.convert(value, ty)
    }

    fn convert(&mut self, value: Operand, to: Ty) -> Operand {
        let from = self.locals.ty(value);
        let op = match (from, to) {
            _ if from == to => return value,
            (_, Ty::F32) => UnOp::ToF32,
            (_, Ty::F64) => UnOp::ToF64,
            (Ty::I32, _) => UnOp::Sext,
            (Ty::I64, _) => UnOp::Wrap,
            (_, Ty::I32) => UnOp::ToI32,
            (_, Ty::I64) => UnOp::ToI64,
        };
        self.compute(to, Rvalue::Unary(op, from, value))
    }

    fn compute(&mut self, ty: Ty, value: Rvalue) -> Operand {
        let temp = self.locals.add_temp(ty);
        self.push(InstKind::Assign(temp, value));
        temp.into()
    }

    pub(super) fn push(&mut self, kind: InstKind) {
        self.insts.push(Inst { kind, stmt: self.stmt });
    }
}
