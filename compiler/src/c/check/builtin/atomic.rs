//! The `__sync_` and `__atomic_` builtins, which portable libraries use wherever they see gcc.
//! With one thread, they are plain reads and writes.

use crate::c::check::Checker;
use crate::c::check::conversion::Purpose;
use crate::c::syntax::ast::BinaryOp;
use crate::c::typed::{Expr, Type};
use crate::source::Span;

#[derive(Clone, Copy)]
pub(crate) enum Atomic {
    Fence,
    Load,
    Store,
    Clear,
    Exchange,
    Update {
        op: BinaryOp,
        yields_previous: bool,
    },
    /// Stores a value if the object holds the expected one.
    Swap(Outcome),
}

/// How a conditional store tells what it found.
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
        Some(match stem {
            "synchronize" | "thread_fence" | "signal_fence" => Self::Fence,
            "load_n" => Self::Load,
            "store_n" => Self::Store,
            "lock_release" => Self::Clear,
            "exchange_n" | "lock_test_and_set" => Self::Exchange,
            "bool_compare_and_swap" => Self::Swap(Outcome::Success),
            "val_compare_and_swap" => Self::Swap(Outcome::Previous),
            "compare_exchange_n" => Self::Swap(Outcome::Both),
            _ => {
                let (op, yields_previous) = match stem.replacen("_and_", "_", 1).split_once('_')? {
                    ("fetch", op) => (operator(op)?, true),
                    (op, "fetch") => (operator(op)?, false),
                    _ => return None,
                };
                Self::Update { op, yields_previous }
            }
        })
    }
}

fn operator(word: &str) -> Option<BinaryOp> {
    Some(match word {
        "add" => BinaryOp::Add,
        "sub" => BinaryOp::Sub,
        "and" => BinaryOp::BitAnd,
        "or" => BinaryOp::BitOr,
        "xor" => BinaryOp::BitXor,
        _ => return None,
    })
}

impl<'a> Checker<'a> {
    /// A call to an atomic builtin, or `None` if it does not take such arguments.
    pub(super) fn atomic_call(
        &mut self,
        atomic: Atomic,
        args: &[Expr<'a>],
        span: Span,
    ) -> Option<Expr<'a>> {
        let mut setup = Vec::new();
        let args = args.iter().map(|&arg| arg.ty.is_scalar().then(|| self.hold(arg, &mut setup)));
        let args = args.collect::<Option<Vec<_>>>()?;
        let zero = Expr::integer(0, Type::INT, span);
        if let Atomic::Fence = atomic {
            return Some(self.after(setup, self.convert(zero, Type::VOID)));
        }
        let object = self.scalar_at(*args.first()?)?;
        let previous = self.value(object);
        let previous = self.hold(previous, &mut setup);
        let result = match (atomic, &args[1..]) {
            (Atomic::Load, _) => previous,
            (Atomic::Store, &[value, ..]) => self.assign(object, value, span),
            (Atomic::Clear, _) => self.assign(object, zero, span),
            (Atomic::Exchange, &[value, ..]) => {
                setup.push(self.assign(object, value, span));
                previous
            }
            (Atomic::Update { op, yields_previous }, &[value, ..]) if object.ty.is_integer() => {
                self.update(op, object, value, yields_previous, span)
            }
            (Atomic::Swap(outcome), &[expected, value, ..]) => {
                let cell =
                    if outcome == Outcome::Both { self.scalar_at(expected)? } else { expected };
                let expected = self.value(cell);
                let expected = self.coerce(expected, object.ty, Purpose::Argument(1));
                let is_expected = self.binary(BinaryOp::Eq, previous, expected, span);
                let is_expected = self.hold(self.convert(is_expected, Type::BOOL), &mut setup);
                let store = self.assign(object, value, span);
                let report =
                    if outcome == Outcome::Both { self.assign(cell, previous, span) } else { zero };
                let [store, report] = [store, report].map(|it| self.convert(it, Type::VOID));
                setup.push(self.select(is_expected, store, report));
                if outcome == Outcome::Previous { previous } else { is_expected }
            }
            _ => return None,
        };
        Some(self.after(setup, result))
    }

    fn scalar_at(&self, pointer: Expr<'a>) -> Option<Expr<'a>> {
        Some(self.object_at(pointer, pointer.ty.pointee().filter(|ty| ty.is_scalar())?))
    }
}
