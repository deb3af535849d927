//! Builds each operation in the one form that the catalog knows, so that it needs fewer shapes.
//!
//! Every rewrite is exact on canonical bits: sign extension disappears, operations that are alike
//! at both widths become 64-bit ones, and constants move to the right and into address offsets.

use super::tile;
use super::tree::{Forest, Kind, NodeId, Operands};
use crate::fast::node::reciprocal;
use crate::fast::shape::Symbol;
use crate::memory::NULL_GUARD;
use crate::scalar::BinOp::{self, *};
use crate::scalar::{Access, Ty, UnOp};

const ADD: Symbol = Symbol::Binary(Add, Ty::I64);
const MUL: Symbol = Symbol::Binary(Mul, Ty::I64);
const AND: Symbol = Symbol::Binary(And, Ty::I64);

/// Ranges, as a start and a span.
const ZERO: (u64, u64) = (0, 0);
const NONZERO: (u64, u64) = (1, u64::MAX - 1);

impl Forest {
    /// Adds a node that has a value, with its cost.
    fn value(&mut self, symbol: Symbol, operands: Operands, children: &[NodeId]) -> NodeId {
        let id = self.node(symbol, operands, children);
        self.set_cost(id, tile::cost_of_value(self, id));
        id
    }

    /// Adds a node that has a value and no operands.
    fn plain(&mut self, symbol: Symbol, children: &[NodeId]) -> NodeId {
        self.value(symbol, Operands::default(), children)
    }

    /// The operand and the constant of a node of the form `operand op constant`.
    fn with_constant(&self, id: NodeId, symbol: Symbol) -> Option<(NodeId, u64)> {
        match self.as_op(id)? {
            (found, &[operand, constant]) if found == symbol => {
                Some((operand, self.as_const(constant)?))
            }
            _ => None,
        }
    }

    pub(super) fn unary(&mut self, op: UnOp, ty: Ty, a: NodeId) -> NodeId {
        if let Some(bits) = self.as_const(a) {
            return self.constant(op.apply(ty, bits));
        }
        match op {
            UnOp::Sext => a,
            UnOp::Zext | UnOp::Wrap if self.is_small(a) => a,
            UnOp::Zext => self.binary_constant(And, Ty::I64, a, u32::MAX.into()),
            UnOp::Not => self.binary_constant(Xor, Ty::I64, a, u64::MAX),
            UnOp::ToF32 | UnOp::ToF64 if ty.is_int() => {
                self.plain(Symbol::Unary(op, Ty::I64), &[a])
            }
            _ => self.plain(Symbol::Unary(op, ty), &[a]),
        }
    }

    /// Whether a value is known to lie in `0..=i32::MAX`, where all widths and signs agree.
    fn is_small(&self, id: NodeId) -> bool {
        let last_constant = |children: &[NodeId]| self.as_const(children[1]);
        match self.as_op(id) {
            Some((Symbol::Load(Access::U8 | Access::U16), _)) => true,
            Some((AND, children)) => {
                last_constant(children).is_some_and(|mask| mask <= i32::MAX as u64)
            }
            Some((Symbol::Binary(ShrU, ty), children)) => last_constant(children)
                .is_some_and(|count| count as u32 % ty.bits() > ty.bits() - 32),
            Some((Symbol::Binary(op, _), _)) => op.is_comparison(),
            _ => false,
        }
    }

    pub(super) fn binary(&mut self, op: BinOp, ty: Ty, a: NodeId, b: NodeId) -> NodeId {
        match (self.as_const(a), self.as_const(b), op.swapped()) {
            (_, Some(constant), _) => self.binary_constant(op, ty, a, constant),
            (Some(constant), None, Some(swapped)) => self.binary_constant(swapped, ty, b, constant),
            _ => self.operation(op, ty, a, b),
        }
    }

    fn binary_constant(&mut self, op: BinOp, ty: Ty, a: NodeId, constant: u64) -> NodeId {
        if let Some(folded) = self.as_const(a).and_then(|bits| op.apply(ty, bits, constant)) {
            return self.constant(folded);
        }
        let count = constant as u32 % ty.bits();
        let (op, ty, a, constant) = match op {
            _ if !ty.is_int() => (op, ty, a, constant),
            Sub => (Add, ty, a, ty.canonical(constant.wrapping_neg())),
            Shl => (Mul, ty, a, ty.canonical(1 << count)),
            Shr => (Shr, Ty::I64, a, count.into()),
            And if let Some(load) = self.as_unsigned_load(a, constant) => return load,
            And if let Some((inner, mask)) = self.with_constant(a, AND) => {
                (And, ty, inner, mask & constant)
            }
            Div | DivU | Rem | RemU if constant as i64 >= 2 => {
                let operands = Operands::default().wide(reciprocal(ty, constant)).wide(constant);
                return self.value(Symbol::ByConstant(op, ty), operands, &[a]);
            }
            _ => (op, ty, a, constant),
        };
        let b = self.constant(constant);
        self.operation(op, ty, a, b)
    }

    /// The load that gives what a mask leaves of a signed one.
    fn as_unsigned_load(&mut self, id: NodeId, mask: u64) -> Option<NodeId> {
        let Kind::Op(Symbol::Load(access), operands) = self[id].kind else { return None };
        matches!((access, mask), (Access::I8, 0xff) | (Access::I16, 0xffff)).then(|| {
            let (address, pc) = (self[id].children()[0], self[id].pc);
            let current = std::mem::replace(&mut self.pc, pc);
            let load = self.value(Symbol::Load(stored_as(access)), operands, &[address]);
            self.pc = current;
            load
        })
    }

    /// An operation as it stands, but for its width and for bits of its operands that it ignores.
    fn operation(&mut self, op: BinOp, ty: Ty, a: NodeId, b: NodeId) -> NodeId {
        let ignores_width = ty.is_int() && (op.is_comparison() || matches!(op, And | Or | Xor));
        let (a, b) = match op {
            Add | Sub | Mul if ty == Ty::I32 => (self.low_bytes(a, 4), self.low_bytes(b, 4)),
            Shl | Shr | ShrU | Rotl => (a, self.shift_count(b, ty)),
            _ => (a, b),
        };
        self.plain(Symbol::Binary(op, if ignores_width { Ty::I64 } else { ty }), &[a, b])
    }

    /// A cheaper tree with the same low `size` bytes. Its other bits need not be canonical.
    fn low_bytes(&self, id: NodeId, size: u32) -> NodeId {
        let needed = u64::MAX >> (64 - 8 * size);
        match self.as_op(id) {
            Some((Symbol::Unary(UnOp::Wrap, _), &[a])) if size <= 4 => self.low_bytes(a, size),
            Some((Symbol::Unary(UnOp::Sext16, _), &[a])) if size <= 2 => self.low_bytes(a, size),
            Some((Symbol::Unary(UnOp::Sext8, _), &[a])) if size == 1 => self.low_bytes(a, size),
            _ => match self.with_constant(id, AND) {
                Some((a, mask)) if mask & needed == needed => self.low_bytes(a, size),
                _ => id,
            },
        }
    }

    /// A cheaper tree for a shift count, which the shift masks by itself.
    fn shift_count(&self, id: NodeId, ty: Ty) -> NodeId {
        let (id, needed) = (self.low_bytes(id, 1), u64::from(ty.bits() - 1));
        self.with_constant(id, AND)
            .filter(|(_, mask)| mask & needed == needed)
            .map_or(id, |(a, _)| a)
    }

    /// Splits a 64-bit sum into its variable part, if it has one, and its constant part.
    fn split_sum(&mut self, id: NodeId) -> (Option<NodeId>, u64) {
        if let Some(bits) = self.as_const(id) {
            return (None, bits);
        }
        if let Some((a, scale)) = self.with_constant(id, MUL)
            && let (Some(index), offset @ 1..) = self.split_sum(a)
        {
            let scaled = self.binary_constant(Mul, Ty::I64, index, scale);
            return (Some(scaled), offset.wrapping_mul(scale));
        }
        let Some((ADD, &[a, b])) = self.as_op(id) else { return (Some(id), 0) };
        match (self.split_sum(a), self.split_sum(b)) {
            ((Some(x), 0), (Some(y), 0)) if (x, y) == (a, b) => (Some(id), 0),
            ((Some(x), c), (Some(y), d)) => {
                (Some(self.binary(Add, Ty::I64, x, y)), c.wrapping_add(d))
            }
            ((x, c), (y, d)) => (x.or(y), c.wrapping_add(d)),
        }
    }

    /// An address as a tree and a 32-bit offset. Their sum counts from the end of the null guard.
    fn address(&mut self, base: NodeId, offset: i32) -> (NodeId, Operands) {
        let (variable, constant) = self.split_sum(base);
        let constant = constant.wrapping_add(offset as u64).wrapping_sub(NULL_GUARD);
        let variable = variable.unwrap_or_else(|| self.constant(0));
        match i32::try_from(constant as i64) {
            Ok(offset) => (variable, Operands::of(offset as u32)),
            Err(_) => (self.binary_constant(Add, Ty::I64, variable, constant), Operands::of(0)),
        }
    }

    pub(super) fn load(&mut self, access: Access, base: NodeId, offset: i32) -> NodeId {
        let (address, operands) = self.address(base, offset);
        self.value(Symbol::Load(access), operands, &[address])
    }

    /// The ways to write a store: as an update in place if it is one, and plainly.
    pub(super) fn store(
        &mut self,
        access: Access,
        base: NodeId,
        offset: i32,
        value: NodeId,
    ) -> [Option<NodeId>; 2] {
        let (address, operands) = self.address(base, offset);
        let value = if access.ty().is_int() { self.low_bytes(value, access.size()) } else { value };
        let access = stored_as(access);
        let update = self.as_update(access, address, operands, value).map(|(op, operand)| {
            self.node(Symbol::Update(access, op), operands, &[address, operand])
        });
        [update, Some(self.node(Symbol::Store(access), operands, &[address, value]))]
    }

    /// Finds `old op operand` in a value, where `old` is what the store overwrites.
    fn as_update(
        &self,
        access: Access,
        address: NodeId,
        offset: Operands,
        value: NodeId,
    ) -> Option<(BinOp, NodeId)> {
        let (Symbol::Binary(op @ (Add | Sub | Mul | And | Or | Xor), ty), &[a, b]) =
            self.as_op(value)?
        else {
            return None;
        };
        let is_old = |id: NodeId| {
            let Kind::Op(Symbol::Load(loaded), at) = self[id].kind else { return false };
            (stored_as(loaded), at) == (access, offset)
                && self.same(self[id].children()[0], address)
        };
        let same_arithmetic = ty == access.ty() || (ty, access.ty()) == (Ty::I64, Ty::I32);
        match (is_old(a), is_old(b)) {
            _ if !same_arithmetic => None,
            (true, _) => Some((op, b)),
            (_, true) if op != Sub => Some((op, a)),
            _ => None,
        }
    }

    /// A comparison that holds exactly when an `i32` is nonzero, or, if not `wanted`, zero.
    pub(super) fn condition(&mut self, id: NodeId, wanted: bool) -> NodeId {
        let Some((Symbol::Binary(op, ty), &[a, b])) = self.as_comparison(id) else {
            return self.within(id, if wanted { NONZERO } else { ZERO });
        };
        let Some(op) = (if wanted { Some(op) } else { op.negated(ty) }) else {
            return self.binary_constant(Eq, Ty::I64, id, 0);
        };
        match self.as_const(b).filter(|_| ty.is_int()).and_then(|bound| range_of(op, bound)) {
            Some(range) => self.within(a, range),
            None => self.plain(Symbol::Binary(op, ty), &[a, b]),
        }
    }

    fn as_comparison(&self, id: NodeId) -> Option<(Symbol, &[NodeId])> {
        self.as_op(id)
            .filter(|(symbol, _)| matches!(symbol, Symbol::Binary(op, _) if op.is_comparison()))
    }

    /// The test of whether a value lies in a range.
    fn within(&mut self, value: NodeId, (start, span): (u64, u64)) -> NodeId {
        let tests_for_zero = matches!((start, span), ZERO | NONZERO);
        let value = tests_for_zero.then(|| self.as_low_bits(value)).flatten().unwrap_or(value);
        // A range may wrap, so it can absorb a 64-bit sum.
        let (value, shift) = self.with_constant(value, ADD).unwrap_or((value, 0));
        let range = Operands::default().wide(start.wrapping_sub(shift)).wide(span);
        self.value(Symbol::Within, range, &[value])
    }

    /// For a remainder by a power of two, the bits that are zero exactly when it is.
    fn as_low_bits(&mut self, id: NodeId) -> Option<NodeId> {
        let Kind::Op(Symbol::ByConstant(Rem, _), operands) = self[id].kind else { return None };
        let &[_, _, divisor, 0] = operands.words() else { return None };
        let (dividend, mask) = (self[id].children()[0], u64::from(divisor) - 1);
        divisor.is_power_of_two().then(|| self.binary_constant(And, Ty::I64, dividend, mask))
    }

    pub(super) fn select(&mut self, test: NodeId, a: NodeId, b: NodeId) -> NodeId {
        self.as_pick(test, a, b).unwrap_or_else(|| {
            let test = self.condition(test, true);
            self.plain(Symbol::Select, &[test, a, b])
        })
    }

    /// Recognizes a minimum or maximum.
    fn as_pick(&mut self, test: NodeId, a: NodeId, b: NodeId) -> Option<NodeId> {
        let (Symbol::Binary(op, ty), &[left, right]) = self.as_op(test)? else { return None };
        let compares = |first, second| self.same(left, first) && self.same(right, second);
        let op = if compares(a, b) { op } else { op.swapped().filter(|_| compares(b, a))? };
        // Between equal integers the choice does not matter, but zeros of floats have signs.
        let strict = match op {
            Lt | Gt | LtU | GtU => op,
            Le | Ge | LeU | GeU if ty.is_int() => op.negated(ty)?.swapped()?,
            _ => return None,
        };
        let is_swapped = ty.is_int() && self.as_const(a).is_some();
        Some(self.plain(Symbol::Pick(strict, ty), &if is_swapped { [b, a] } else { [a, b] }))
    }
}

/// Stores do not care about sign.
fn stored_as(access: Access) -> Access {
    match access {
        Access::I8 => Access::U8,
        Access::I16 => Access::U16,
        _ => access,
    }
}

/// The values `x` with `x op bound` as a start and a span, unless there are none.
fn range_of(op: BinOp, bound: u64) -> Option<(u64, u64)> {
    let least = if matches!(op, Lt | Le | Gt | Ge) { i64::MIN as u64 } else { 0 };
    let greatest = least.wrapping_sub(1);
    let (first, last) = match op {
        Eq => (bound, bound),
        Ne => (bound.wrapping_add(1), bound.wrapping_sub(1)),
        Lt | LtU if bound != least => (least, bound.wrapping_sub(1)),
        Gt | GtU if bound != greatest => (bound.wrapping_add(1), greatest),
        Le | LeU => (least, bound),
        Ge | GeU => (bound, greatest),
        _ => return None,
    };
    Some((first, last.wrapping_sub(first)))
}
