//! Which object each variable of a function points into, and which objects' addresses escape.
//!
//! Adding to an address keeps it within its object, since a valid program uses no other result.
//! Whatever could take an address apart or cancel one, such as a subtraction, gives up instead.

use cranelift_entity::SecondaryMap;
use hashbrown::HashSet;

use crate::ir::{
    BinOp, Body, Call, Callee, Inst, InstKind, Intrinsic, Operand, Rvalue, TerminatorKind, Ty,
    UnOp, Var,
};

/// A body that has not settled after this many sweeps is given up.
const MAX_SWEEPS: usize = 8;

/// Where all the values of a variable come from.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Origin {
    /// Constants alone, such as the null pointer.
    #[default]
    Constant,
    /// Arithmetic on constants and narrower values alone.
    Narrow,
    /// Arithmetic that yields an offset as a rule. But it may also have rebuilt the address of an
    /// object that has escaped, as `(p + n - 1) / n * n` does.
    Number,
    /// Outside the function: a number, or the address of an object that has escaped.
    Foreign,
    /// The address of this slot or global.
    Object(Operand),
    /// Anywhere.
    Mixed,
}

impl Origin {
    fn either(self, other: Self) -> Self {
        match (self, other) {
            (Self::Constant, one) | (one, Self::Constant) => one,
            (Self::Narrow, Self::Number) | (Self::Number, Self::Narrow) => Self::Number,
            (Self::Narrow | Self::Number, Self::Foreign)
            | (Self::Foreign, Self::Narrow | Self::Number) => Self::Foreign,
            _ if self == other => self,
            _ => Self::Mixed,
        }
    }

    fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Object(_), Self::Object(_)) => Self::Mixed,
            (object @ Self::Object(_), Self::Narrow | Self::Number | Self::Foreign)
            | (Self::Narrow | Self::Number | Self::Foreign, object @ Self::Object(_)) => object,
            _ => self.either(other),
        }
    }

    /// Whatever may be an address can, once subtracted, cancel one that is added before or after.
    fn minus(self, other: Self) -> Self {
        match (self, other) {
            (_, Self::Constant) => self,
            (_, Self::Narrow) => self.either(other),
            _ => Self::Mixed,
        }
    }

    /// The origin of a result that may still be an address, but perhaps of something else.
    fn scrambled(self) -> Self {
        match self {
            Self::Constant | Self::Narrow => Self::Narrow,
            Self::Number => Self::Number,
            _ => Self::Mixed,
        }
    }

    /// The origin of a product, a quotient or the like.
    fn scaled(self) -> Self {
        if matches!(self, Self::Constant | Self::Narrow) { Self::Narrow } else { Self::Number }
    }
}

/// The objects behind one function's pointers. An object is named by its address, without offset.
pub(super) struct Origins {
    vars: SecondaryMap<Var, Origin>,
    escaping: HashSet<Operand>,
}

impl Origins {
    pub(super) fn of(body: &Body) -> Self {
        let vars = SecondaryMap::with_capacity(body.locals.vars.len());
        let mut origins = Self { vars, escaping: HashSet::new() };
        body.locals.params.iter().for_each(|&param| origins.vars[param] = Origin::Foreign);
        if (0..MAX_SWEEPS).all(|_| origins.sweep(body)) {
            origins.vars = SecondaryMap::with_default(Origin::Mixed);
        }
        for block in body.blocks().values() {
            block.insts.iter().for_each(|inst| origins.note_escapes(inst));
            if let TerminatorKind::Return(Some(value)) = block.terminator.kind {
                origins.escape(value);
            }
        }
        origins
    }

    /// The object that a pointer surely points into. Any other pointer reaches only what escapes.
    #[inline]
    pub(super) fn object(&self, pointer: Operand) -> Option<Operand> {
        if let Origin::Object(object) = self.origin(pointer) { Some(object) } else { None }
    }

    /// Whether this function lets the address of an object out of sight.
    pub(super) fn escapes(&self, object: Operand) -> bool {
        self.escaping.contains(&object)
    }

    /// The objects that escape, in no order.
    pub(super) fn escaping(&self) -> impl Iterator<Item = Operand> {
        self.escaping.iter().copied()
    }

    /// Whether adding this instruction surely changes no object that a variable points into, and
    /// lets none escape.
    pub(super) fn allows(&self, inst: &Inst) -> bool {
        let mut is_plain = inst.def().is_none_or(|dest| self.object(dest.into()).is_none());
        inst.for_each_operand(|operand| is_plain &= self.object(operand).is_none());
        is_plain
    }

    #[inline]
    fn origin(&self, operand: Operand) -> Origin {
        match operand {
            Operand::Var(var) => self.vars[var],
            Operand::Slot(..) | Operand::Global(..) => Origin::Object(operand.split_offset().0),
            Operand::Function(_) | Operand::Const(_) => Origin::Constant,
        }
    }

    /// Says whether anything changed.
    fn sweep(&mut self, body: &Body) -> bool {
        let mut changed = false;
        for inst in body.blocks().values().flat_map(|block| &block.insts) {
            if let Some(dest) = inst.def().filter(|&dest| body.locals.vars[dest].ty == Ty::I64) {
                let origin = self.vars[dest].either(self.result_of(inst));
                changed |= std::mem::replace(&mut self.vars[dest], origin) != origin;
            }
        }
        changed
    }

    fn result_of(&self, inst: &Inst) -> Origin {
        let InstKind::Assign(_, value) = inst.kind else { return Origin::Foreign };
        let of = |operand| self.origin(operand);
        match value {
            Rvalue::Load(..) => Origin::Foreign,
            Rvalue::Copy(a) => of(a),
            Rvalue::Select(_, a, b) => of(a).either(of(b)),
            Rvalue::Unary(UnOp::Neg | UnOp::Not, Ty::I64, a) => Origin::Narrow.minus(of(a)),
            Rvalue::Unary(_, Ty::I64, a) => of(a).scrambled(),
            Rvalue::Unary(_, Ty::I32, _) => Origin::Narrow,
            Rvalue::Unary(..) => Origin::Number,
            Rvalue::Binary(op, _, a, b) => match (op, a.as_int().or(b.as_int())) {
                (BinOp::Add, _) => of(a).plus(of(b)),
                (BinOp::Sub, _) => of(a).minus(of(b)),
                (BinOp::And, Some(0..=0x7fff_ffff)) => Origin::Narrow,
                (BinOp::Mul, Some(..=-1)) => Origin::Narrow.minus(of(a).either(of(b))),
                (BinOp::Mul, Some(1)) | (BinOp::And | BinOp::Or | BinOp::Xor, _) => {
                    of(a).either(of(b)).scrambled()
                }
                _ => of(a).either(of(b)).scaled(),
            },
        }
    }

    fn note_escapes(&mut self, inst: &Inst) {
        match &inst.kind {
            InstKind::Assign(_, Rvalue::Load(..)) => {}
            InstKind::Assign(_, Rvalue::Binary(op, ..)) if op.is_comparison() => {}
            InstKind::Assign(_, Rvalue::Binary(BinOp::Sub, _, a, b))
                if self.object(*a) == self.object(*b) => {}
            InstKind::Assign(dest, value) => value.for_each_operand(|operand| {
                if self.origin(operand) != self.vars[*dest] {
                    self.escape(operand);
                }
            }),
            InstKind::Store(_, _, value) => self.escape(*value),
            InstKind::Call(call) if is_bulk_write(call) => {}
            InstKind::Call(_) => inst.for_each_operand(|operand| self.escape(operand)),
        }
    }

    fn escape(&mut self, value: Operand) {
        if let Some(object) = self.object(value) {
            self.escaping.insert(object);
        }
    }
}

/// Whether it copies or fills memory: then its first argument says where, and its third how much.
pub(super) fn is_bulk_write(call: &Call) -> bool {
    matches!(call.callee, Callee::Intrinsic(Intrinsic::CopyMemory | Intrinsic::FillMemory))
}
