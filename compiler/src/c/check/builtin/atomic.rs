//! The `__sync_` and `__atomic_` builtins, which portable libraries use wherever they see gcc.
//! With one thread, they are plain reads and writes.

use weir_passes::ir::{BinOp, UnOp};

use crate::c::check::Checker;
use crate::c::check::build::Setup;
use crate::c::check::conversion::{Purpose, promoted};
use crate::c::syntax::ast::BinaryOp;
use crate::c::typed::{Expr, Type};
use crate::source::Span;

#[derive(Clone, Copy)]
pub(crate) enum Atomic {
    Fence,
    IsLockFree,
    /// An operation on the object that the first argument points to.
    On(Operation, Passing),
}

#[derive(Clone, Copy)]
pub(crate) enum Operation {
    Load,
    Store,
    Exchange,
    /// Stores zero.
    Release,
    /// These two work on the first byte, whatever the type of the pointer.
    TestAndSet,
    Clear,
    Update {
        op: BinaryOp,
        is_inverted: bool,
        yields_previous: bool,
    },
    CompareAndSwap(Outcome),
}

/// How the value to store goes in, and how the value loaded comes out.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Passing {
    ByValue,
    ByPointer,
}

/// How a compare-and-swap tells what it found.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Outcome {
    Success,
    Previous,
    /// By success, and through the pointer that gave the expected value.
    Both,
}

impl Atomic {
    pub(super) fn named(name: &str) -> Option<Self> {
        let stem = name.strip_prefix("__sync_").or_else(|| name.strip_prefix("__atomic_"))?;
        // The size of the object may follow the name, and its operands are then values.
        let sized = stem.rsplit_once('_').filter(|it| matches!(it.1, "1" | "2" | "4" | "8" | "16"));
        let takes_pointers = matches!(stem, "load" | "store" | "exchange" | "compare_exchange");
        let stem = sized.map_or(stem, |it| it.0);
        let operation = match stem {
            "synchronize" | "thread_fence" | "signal_fence" => return Some(Self::Fence),
            "always_lock_free" | "is_lock_free" => return Some(Self::IsLockFree),
            "load_n" | "load" => Operation::Load,
            "store_n" | "store" => Operation::Store,
            "exchange_n" | "exchange" | "lock_test_and_set" => Operation::Exchange,
            "lock_release" => Operation::Release,
            "test_and_set" => Operation::TestAndSet,
            "clear" => Operation::Clear,
            "bool_compare_and_swap" => Operation::CompareAndSwap(Outcome::Success),
            "val_compare_and_swap" => Operation::CompareAndSwap(Outcome::Previous),
            "compare_exchange_n" | "compare_exchange" => Operation::CompareAndSwap(Outcome::Both),
            _ => Operation::update(stem)?,
        };
        Some(Self::On(
            operation,
            if takes_pointers { Passing::ByPointer } else { Passing::ByValue },
        ))
    }
}

impl Operation {
    /// A name such as `fetch_add` or `xor_and_fetch`.
    fn update(stem: &str) -> Option<Self> {
        let stem = stem.replacen("_and_", "_", 1);
        let (word, yields_previous) = match stem.split_once('_')? {
            ("fetch", word) => (word, true),
            (word, "fetch") => (word, false),
            _ => return None,
        };
        let op = match word {
            "add" => BinaryOp::Add,
            "sub" => BinaryOp::Sub,
            "and" | "nand" => BinaryOp::BitAnd,
            "or" => BinaryOp::BitOr,
            "xor" => BinaryOp::BitXor,
            _ => return None,
        };
        Some(Self::Update { op, is_inverted: word == "nand", yields_previous })
    }
}

impl<'a> Checker<'a> {
    /// A call to an atomic builtin, or `None` if it does not take such arguments.
    pub(super) fn atomic_call(
        &mut self,
        atomic: Atomic,
        args: &[Expr<'a>],
        span: Span,
    ) -> Option<Expr<'a>> {
        match atomic {
            Atomic::Fence => Some(self.with_effects_of(args, self.nothing(span))),
            Atomic::IsLockFree => self.is_lock_free(args),
            Atomic::On(..) if args.iter().any(|arg| arg.ty.is_void()) => None,
            Atomic::On(operation, passing) => {
                let mut setup = Vec::new();
                let args: Vec<_> = args.iter().map(|&arg| self.hold(arg, &mut setup)).collect();
                let result = self.atomic_operation(operation, passing, &args, &mut setup)?;
                Some(self.after(setup, result))
            }
        }
    }

    /// As on x86-64, the sizes of registers need no lock.
    fn is_lock_free(&mut self, args: &[Expr<'a>]) -> Option<Expr<'a>> {
        let &[size, object] = args else { return None };
        let (mut setup, size) = (Vec::new(), self.argument(size, Type::SIZE, 0));
        let size = self.hold(size, &mut setup);
        let tests = [1, 2, 4, 8].map(|bytes| self.op_with(BinOp::Eq, size, bytes));
        let fits = tests.into_iter().reduce(|a, b| self.op(BinOp::Or, a, b))?;
        Some(self.with_effects_of(&[object], self.after(setup, self.convert(fits, Type::BOOL))))
    }

    /// The arguments have no effects. Those that give a memory order are ignored.
    fn atomic_operation(
        &mut self,
        operation: Operation,
        passing: Passing,
        args: &[Expr<'a>],
        setup: &mut Setup<'a>,
    ) -> Option<Expr<'a>> {
        let (&pointer, operands) = args.split_first()?;
        let object = match operation {
            Operation::TestAndSet | Operation::Clear if pointer.ty.is_pointer() => {
                self.object_at(pointer, Type::CHAR)
            }
            _ => self.pointed_object(pointer)?,
        };
        let (previous, span) = (self.value(object), pointer.span);
        let previous = self.hold(previous, setup);
        let operand = |this: &mut Self, index: usize| match passing {
            Passing::ByValue => operands.get(index).copied(),
            Passing::ByPointer => {
                this.pointed_object(*operands.get(index)?).map(|it| this.value(it))
            }
        };
        let hand_back = |this: &mut Self, index: usize| match passing {
            Passing::ByValue => Some(previous),
            Passing::ByPointer => {
                let target = this.pointed_object(*operands.get(index)?)?;
                let store = this.assign(target, previous, span);
                Some(this.convert(store, Type::VOID))
            }
        };
        let int = |n| Expr::integer(n, Type::INT, span);
        let (stored, result) = match operation {
            Operation::Load => return hand_back(self, 0),
            Operation::Store => (operand(self, 0)?, self.nothing(span)),
            Operation::Exchange => (operand(self, 0)?, hand_back(self, 1)?),
            Operation::Release | Operation::Clear => (int(0), self.nothing(span)),
            Operation::TestAndSet => (int(1), self.convert(previous, Type::BOOL)),
            Operation::Update { op, is_inverted, yields_previous } => {
                let operand = operand(self, 0)?;
                let next = self.atomic_update(op, is_inverted, previous, operand)?;
                (next, if yields_previous { previous } else { next })
            }
            Operation::CompareAndSwap(outcome) => {
                let operands = [*operands.first()?, operand(self, 1)?];
                return self.compare_and_swap(outcome, object, previous, operands, setup);
            }
        };
        setup.push(self.assign(object, stored, span));
        Some(result)
    }

    /// `previous op operand`, in which a pointer counts as a number of bytes.
    fn atomic_update(
        &mut self,
        op: BinaryOp,
        is_inverted: bool,
        previous: Expr<'a>,
        operand: Expr<'a>,
    ) -> Option<Expr<'a>> {
        if !previous.ty.is_integral() || !operand.ty.is_scalar() {
            return None;
        }
        let ty = if previous.ty.is_pointer() { Type::SIZE } else { promoted(&previous) };
        let [a, b] = [previous, operand].map(|it| self.convert(it, ty));
        let next = self.binary(op, a, b, previous.span);
        let next = if is_inverted { self.unary_op(UnOp::Not, next, next.ty) } else { next };
        Some(self.convert(next, previous.ty))
    }

    fn compare_and_swap(
        &mut self,
        outcome: Outcome,
        object: Expr<'a>,
        previous: Expr<'a>,
        [expected, desired]: [Expr<'a>; 2],
        setup: &mut Setup<'a>,
    ) -> Option<Expr<'a>> {
        let span = object.span;
        let cell = if outcome == Outcome::Both { self.pointed_object(expected)? } else { expected };
        let is_expected = if object.ty.is_integral() {
            let expected = self.value(cell);
            let expected = self.coerce(expected, object.ty, Purpose::Argument(1));
            self.binary(BinaryOp::Eq, previous, expected, span)
        } else {
            self.have_same_bytes(object, Some(cell).filter(|it| it.is_lvalue)?)
        };
        let is_expected = self.hold(self.convert(is_expected, Type::BOOL), setup);
        let store = self.assign(object, desired, span);
        let report =
            if outcome == Outcome::Both { self.assign(cell, previous, span) } else { previous };
        let [store, report] = [store, report].map(|it| self.convert(it, Type::VOID));
        setup.push(self.select(is_expected, store, report));
        Some(if outcome == Outcome::Previous { previous } else { is_expected })
    }

    fn have_same_bytes(&mut self, a: Expr<'a>, b: Expr<'a>) -> Expr<'a> {
        let mut args = [a, b].map(|object| self.address_as(object, Type::VOID_POINTER)).to_vec();
        args.push(self.size_of(a.ty, a.span));
        let compare = self.undeclared_function("__builtin_memcmp", a.span);
        let compare = self.value(compare);
        let order = self.apply(compare, args, a.span);
        self.op_with(BinOp::Eq, order, 0)
    }

    fn pointed_object(&self, pointer: Expr<'a>) -> Option<Expr<'a>> {
        let ty = pointer.ty.pointee().filter(|ty| ty.size().is_some() && !ty.is_array())?;
        Some(self.object_at(pointer, ty))
    }
}
