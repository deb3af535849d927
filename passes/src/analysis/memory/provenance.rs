//! The rule for where a pointer may point, and the lattice that follows from it.
//!
//! The IR does not tell pointers from numbers, so the rule is about values:
//!
//! 1. A value can lead to an object only if it was computed from that object's address.
//! 2. Adding to an address keeps it within its object, since the contract calls any other access
//!    invalid. So of two terms, the one that is more surely an address is the pointer: see
//!    [`Origin::plus`]. Nothing else is promised: a subtraction can cancel an address, and a mask
//!    can turn it into another, so from there on every operand counts.
//! 3. Wherever an object's address is lost from sight, the object is *exposed*. A value of unknown
//!    origin may lead to any exposed object, and to no other.
//!
//! A variable takes many values, so an [`Origin`] is a *set* of possibilities, and each operation
//! gives the results for every pair of them. A constant is one more possibility, and not the lack of
//! one: zero points nowhere, but zero plus an address points where that address does.

use crate::ir::{BinOp, GlobalId, Operand, Rvalue, Slot, Ty, UnOp, Var};

/// What a pointer points into, as one function sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Root {
    /// Whatever the argument with this index points into.
    Parameter(u32),
    Slot(Slot),
    Global(GlobalId),
    /// Any block that this call has allocated into this variable.
    Block(Var),
    /// The variable `errno`, which the library sets without being given its address.
    Errno,
    /// Any exposed object.
    Unknown,
}

impl Root {
    /// The slot or global that an address lies in.
    pub fn at(address: Operand) -> Option<Self> {
        match address {
            Operand::Slot(slot, _) => Some(Self::Slot(slot)),
            Operand::Global(global, _) => Some(Self::Global(global)),
            _ => None,
        }
    }

    /// Its start, if it is a slot or a global.
    pub fn address(self) -> Option<Operand> {
        match self {
            Self::Slot(slot) => Some(Operand::Slot(slot, 0)),
            Self::Global(global) => Some(Operand::Global(global, 0)),
            _ => None,
        }
    }

    /// Whether it differs from every other root of which this holds.
    pub(crate) fn is_object(self) -> bool {
        matches!(self, Self::Slot(_) | Self::Global(_) | Self::Block(_))
    }
}

// The kinds of value, from the least like an address to the most.
/// Computed from constants alone.
const CONSTANT: u16 = 1;
/// Computed from constants and from values too narrow for an address.
const NARROW: u16 = 1 << 1;
/// A product or a remainder, which is an index as a rule.
const SCALED: u16 = 1 << 2;
/// A quotient or a multiple of one. Like `(p + 15) / 16 * 16`, it may well be an address.
const QUOTIENT: u16 = 1 << 3;
/// From memory or from a call.
const LOADED: u16 = 1 << 4;
/// One of the [`Root::Parameter`]s.
const PASSED: u16 = 1 << 5;
/// The address of one of the other roots.
const OBJECT: u16 = 1 << 6;

const NUMBER: u16 = CONSTANT | NARROW | SCALED;
const FOREIGN: u16 = QUOTIENT | LOADED | PASSED;
const KINDS: u16 = NUMBER | FOREIGN | OBJECT;

// What may have been done to it.
/// An address was subtracted or scrambled, so that no later sum tells where it points.
const WILD: u16 = 1 << 7;
/// It has more roots than fit, so none is listed and all are exposed.
const CROWDED: u16 = 1 << 8;
/// Something was added to it.
const MOVED: u16 = 1 << 9;
/// That was no constant. It was taken for an offset, but is the pointer if the rest is cancelled, or
/// if a caller passes zero.
const INDEXED: u16 = 1 << 10;

const MAX_ROOTS: usize = 3;

/// Where the values of a variable may come from. The default is the empty set.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Origin {
    bits: u16,
    /// Ascending, and filled up with [`Root::Unknown`].
    roots: [Root; MAX_ROOTS],
}

impl Default for Origin {
    fn default() -> Self {
        Self::of_kind(0)
    }
}

impl Origin {
    pub(super) const CONSTANT: Self = Self::of_kind(CONSTANT);
    pub(super) const NUMBER: Self = Self::of_kind(SCALED);
    pub(super) const LOADED: Self = Self::of_kind(LOADED);
    pub(super) const ANYWHERE: Self = Self::of_kind(KINDS | WILD | CROWDED | MOVED | INDEXED);

    const fn of_kind(bits: u16) -> Self {
        Self { bits, roots: [Root::Unknown; MAX_ROOTS] }
    }

    /// The start of a root.
    pub(super) fn of_root(root: Root) -> Self {
        let mut origin = Self::of_kind(if root.is_object() { OBJECT } else { PASSED });
        origin.roots[0] = root;
        origin
    }

    /// That of an operand which is no variable.
    pub(super) fn of_fixed(operand: Operand) -> Self {
        match Root::at(operand) {
            Some(root) if operand.split_offset().1 == 0 => Self::of_root(root),
            Some(root) => Self::of_root(root).moved(),
            None if operand.is_address() => Self::LOADED,
            None => Self::CONSTANT,
        }
    }

    /// That of an `i64` value, given those of its operands.
    #[inline]
    pub(super) fn of_value(value: Rvalue, of: impl Fn(Operand) -> Self) -> Self {
        use BinOp::*;
        match value {
            Rvalue::Load(..) => Self::LOADED,
            Rvalue::Copy(a) => of(a),
            Rvalue::Select(_, a, b) => of(a).either(of(b)),
            Rvalue::Unary(UnOp::Neg | UnOp::Not, Ty::I64, a) => Self::CONSTANT.minus(of(a)),
            Rvalue::Unary(_, Ty::I64, a) => of(a).scrambled(),
            Rvalue::Unary(_, Ty::I32, _) => Self::of_kind(NARROW),
            Rvalue::Unary(..) => Self::of_kind(QUOTIENT),
            Rvalue::Binary(op, _, a, b) => match (op, a.as_int().or(b.as_int())) {
                (Add, _) => of(a).plus(of(b)),
                (Sub, _) => of(a).minus(of(b)),
                (And, Some(0..=0x7fff_ffff)) => Self::of_kind(NARROW),
                (Mul, Some(..=-1)) => Self::CONSTANT.minus(of(a).either(of(b))),
                (Mul, Some(1)) | (And | Or | Xor | Rotl, _) => of(a).either(of(b)).scrambled(),
                (Div | DivU | Shr | ShrU, _) => of(a).either(of(b)).scaled(QUOTIENT),
                _ => of(a).either(of(b)).scaled(SCALED),
            },
        }
    }

    /// The union.
    #[inline]
    pub(super) fn either(mut self, other: Self) -> Self {
        self.bits |= other.bits;
        if self.roots != other.roots {
            other.listed().for_each(|root| self.insert(root));
        }
        if self.has(CROWDED) { Self::of_kind(self.bits) } else { self }
    }

    fn insert(&mut self, root: Root) {
        let index = self.roots.partition_point(|&other| other < root);
        if self.roots.get(index) == Some(&root) {
            return;
        }
        if self.roots[MAX_ROOTS - 1] != Root::Unknown {
            self.bits |= LOADED | WILD | CROWDED;
            return;
        }
        self.roots[index..].rotate_right(1);
        self.roots[index] = root;
    }

    /// Each pair of values sums to the kind that is more like an address. Of two from outside the
    /// function, the first stands for the sum, since the front ends put the pointer first.
    ///
    /// | `+` | number | foreign | object |
    /// |---|---|---|---|
    /// | number | the higher one | the foreign one | the object |
    /// | foreign | the foreign one | the first | the object |
    /// | object | the object | the object | either |
    pub(super) fn plus(self, other: Self) -> Self {
        if self.has(WILD) || other.has(WILD) {
            return self.either(other).scrambled();
        }
        let ties = if self.has(NUMBER) { 0 } else { FOREIGN };
        let sum = self.without(other.outranked()).either(other.without(self.outranked() | ties));
        sum.with(if other.is_only(CONSTANT) { MOVED } else { MOVED | INDEXED })
    }

    /// The kinds that are less like an address than every one of its own.
    fn outranked(self) -> u16 {
        let lower = (1 << self.bits.trailing_zeros().min(OBJECT.ilog2())) - 1;
        if self.has(FOREIGN) { lower & NUMBER } else { lower }
    }

    fn without(self, kinds: u16) -> Self {
        if self.bits & kinds & PASSED == 0 {
            return Self { bits: self.bits & !kinds, ..self };
        }
        let mut rest = Self::of_kind(self.bits & !kinds);
        self.listed().filter(|root| root.is_object()).for_each(|root| rest.insert(root));
        rest
    }

    /// Whatever may be an address can, once subtracted, cancel one that is added before or after.
    fn minus(self, other: Self) -> Self {
        if other.is_only(CONSTANT) {
            self.moved()
        } else if other.is_only(CONSTANT | NARROW) {
            // Narrow values can hold the pieces of an address.
            self.plus(other).with(if self.has(PASSED | OBJECT) { NARROW } else { 0 })
        } else if self.is_beside(other) {
            Self::NUMBER
        } else {
            self.either(other).wild()
        }
    }

    /// The result may still be an address, but perhaps of something else.
    fn scrambled(self) -> Self {
        if self.is_only(NUMBER) { self.with(NARROW) } else { self.wild() }
    }

    pub(super) fn wild(self) -> Self {
        self.with(if self.has(INDEXED) { WILD | MOVED | LOADED } else { WILD | MOVED })
    }

    /// An object stays in sight while its address is rounded.
    fn scaled(self, kind: u16) -> Self {
        if self.has(OBJECT) && (kind == QUOTIENT || self.has(WILD)) {
            return self.wild();
        }
        let is_narrow = self.is_only(CONSTANT | NARROW);
        Self::of_kind(if is_narrow { NARROW } else { kind | self.bits & QUOTIENT })
    }

    pub(super) fn moved(self) -> Self {
        self.with(MOVED)
    }

    fn with(self, bits: u16) -> Self {
        Self { bits: self.bits | bits, ..self }
    }

    fn has(self, bits: u16) -> bool {
        self.bits & bits != 0
    }

    fn is_only(self, kinds: u16) -> bool {
        !self.has((KINDS | WILD) & !kinds)
    }

    /// The roots whose addresses it may have been computed from, and has not exposed.
    #[inline]
    pub(super) fn listed(self) -> impl Iterator<Item = Root> {
        self.roots.into_iter().take_while(|&root| root != Root::Unknown)
    }

    /// All that an access through it may touch.
    #[inline]
    pub(super) fn roots(self) -> impl Iterator<Item = Root> {
        let is_known = self.is_only(CONSTANT | PASSED | OBJECT | WILD) && self.has(PASSED | OBJECT);
        self.listed().chain((!is_known).then_some(Root::Unknown))
    }

    /// Whether both surely point into one root, so that their difference gives no address away.
    pub(super) fn is_beside(self, other: Self) -> bool {
        self.roots == other.roots
            && self.roots[1] == Root::Unknown
            && self.is_pointer()
            && other.is_pointer()
    }

    /// Whether it is only a distance when it is added to `base`.
    pub(super) fn is_offset_to(self, base: Self) -> bool {
        !base.has(NUMBER | WILD) && self.is_only(base.outranked())
    }

    pub(super) fn is_empty(self) -> bool {
        self.bits == 0
    }

    pub(super) fn is_number(self) -> bool {
        self.is_only(NUMBER)
    }

    /// Whether it has roots and cannot be a mere number, so that numbers vanish in a sum with it.
    pub(super) fn lacks_zero(self) -> bool {
        self.has(PASSED | OBJECT) && !self.has(CONSTANT)
    }

    /// Whether it surely points into a root.
    pub(super) fn is_pointer(self) -> bool {
        self.is_only(PASSED | OBJECT)
    }

    pub(super) fn is_wild(self) -> bool {
        self.has(WILD)
    }

    pub(super) fn is_moved(self) -> bool {
        self.has(MOVED)
    }

    pub(super) fn is_indexed(self) -> bool {
        self.has(INDEXED)
    }
}
