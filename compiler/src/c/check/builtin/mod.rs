//! The builtins of gcc that are not library functions, spelled out as ordinary expressions.

mod atomic;
mod bits;
mod floating;
mod overflow;

use weir_passes::ir::{Fault, Intrinsic};

use self::atomic::Atomic;
use self::bits::BitBuiltin;
use self::floating::FloatBuiltin;
use self::overflow::Overflow;
use super::Checker;
use super::complex::ComplexBuiltin;
use super::constant::Constant;
use super::conversion::Purpose;
use super::prototypes::Prototype;
use crate::c::typed::{Expr, ExprKind, Type};
use crate::source::Span;

/// What the name of a builtin starts with. It may also stand before that of a library function.
pub(super) const PREFIX: &str = "__builtin_";

#[derive(Clone, Copy)]
pub(super) enum Builtin {
    /// Yields its first argument as a `long`.
    Expect,
    AssumeAligned,
    /// Only evaluates its arguments.
    Hint,
    Trap(Fault),
    IsConstant,
    Choose,
    ObjectSize,
    FrameAddress,
    VaStart,
    VaCopy,
    Intrinsic(Intrinsic),
    Atomic(Atomic),
    Bits(BitBuiltin),
    Complex(ComplexBuiltin),
    Float(FloatBuiltin),
    Overflow(Overflow),
}

/// What `__has_builtin` answers.
pub(super) fn has_builtin(name: &str) -> bool {
    match name.strip_prefix(PREFIX) {
        // These take types, so the parser knows them as keywords.
        Some("offsetof" | "va_arg" | "types_compatible_p") => true,
        Some(stem) => Builtin::named(name).is_some() || Prototype::of(stem).is_some(),
        None => Atomic::named(name).is_some(),
    }
}

/// Whether gcc keeps a name for a builtin, which need not be a supported one.
pub(super) fn is_reserved(name: &str) -> bool {
    [PREFIX, "__sync_", "__atomic_"].iter().any(|prefix| name.starts_with(prefix))
}

impl Builtin {
    pub(super) fn named(name: &str) -> Option<Self> {
        let Some(stem) = name.strip_prefix(PREFIX) else {
            return Self::intrinsic(name).or_else(|| Atomic::named(name).map(Self::Atomic));
        };
        Some(match stem {
            "expect" | "expect_with_probability" => Self::Expect,
            "assume_aligned" => Self::AssumeAligned,
            "prefetch" | "va_end" => Self::Hint,
            "unreachable" => Self::Trap(Fault::Unreachable),
            "trap" => Self::Trap(Fault::Abort),
            "constant_p" => Self::IsConstant,
            "choose_expr" => Self::Choose,
            "object_size" | "dynamic_object_size" => Self::ObjectSize,
            "frame_address" => Self::FrameAddress,
            "va_start" | "c23_va_start" => Self::VaStart,
            "va_copy" => Self::VaCopy,
            _ if let Some(builtin) = BitBuiltin::named(stem) => Self::Bits(builtin),
            _ if let Some(builtin) = ComplexBuiltin::named(stem) => Self::Complex(builtin),
            _ if let Some(builtin) = FloatBuiltin::named(stem) => Self::Float(builtin),
            _ if let Some(builtin) = Overflow::named(stem) => Self::Overflow(builtin),
            _ => return Self::intrinsic(stem),
        })
    }

    /// The library functions that work on the caller's own frame, and so cannot be calls.
    fn intrinsic(name: &str) -> Option<Self> {
        Some(Self::Intrinsic(match name {
            "alloca" => Intrinsic::StackAlloc,
            "setjmp" | "_setjmp" | "sigsetjmp" => Intrinsic::SetJump,
            "longjmp" | "_longjmp" => Intrinsic::LongJump,
            _ => return None,
        }))
    }
}

impl<'a> Checker<'a> {
    /// A call to a builtin, or `None` if it does not take such arguments. These may still be
    /// lvalues, since `__builtin_choose_expr` yields one.
    pub(super) fn builtin_call(
        &mut self,
        builtin: Builtin,
        args: &[Expr<'a>],
        span: Span,
    ) -> Option<Expr<'a>> {
        let values: Vec<_> = args.iter().map(|&arg| self.value(arg)).collect();
        if values.iter().any(|value| value.ty.is_error()) {
            return Some(Expr::error(span));
        }
        let int = |n| Expr::integer(n, Type::INT, span);
        Some(match (builtin, &values[..]) {
            (Builtin::Expect, [value, hints @ ..]) if !hints.is_empty() => {
                let value = self.argument(*value, Type::LONG, 0);
                self.with_effects_of(hints, value)
            }
            (Builtin::AssumeAligned, [pointer, hints @ ..]) if pointer.ty.is_pointer() => {
                self.with_effects_of(hints, self.convert(*pointer, Type::VOID_POINTER))
            }
            (Builtin::Hint, [_, ..]) => self.with_effects_of(&values, self.nothing(span)),
            (Builtin::Trap(fault), []) => Expr::new(ExprKind::Trap(fault), Type::VOID, span),
            (Builtin::IsConstant, [value]) => {
                int(self.constant(value).and_then(Constant::is_nonzero).is_some().into())
            }
            (Builtin::Choose, [test, _, _]) => {
                args[if self.integer_value(test)? != 0 { 1 } else { 2 }]
            }
            (Builtin::ObjectSize, [_, kind]) => {
                let wants_minimum = self.integer_value(kind)? & 2 != 0;
                Expr::integer(if wants_minimum { 0 } else { -1 }, Type::SIZE, span)
            }
            (Builtin::FrameAddress, [level]) if self.integer_value(level) == Some(0) => {
                Expr::new(ExprKind::Intrinsic(Intrinsic::StackSave, &[]), Type::VOID_POINTER, span)
            }
            (Builtin::Intrinsic(intrinsic), _) => self.intrinsic_call(intrinsic, &values, span)?,
            (Builtin::Atomic(atomic), _) => self.atomic_call(atomic, &values, span)?,
            (Builtin::Bits(builtin), _) => self.bit_call(builtin, &values)?,
            (Builtin::Complex(builtin), _) => self.complex_call(builtin, &values)?,
            (Builtin::Float(builtin), _) => self.float_call(builtin, &values, span)?,
            (Builtin::Overflow(builtin), _) => self.overflow_call(builtin, &values, span)?,
            (Builtin::VaStart, &[list, ..]) => self.va_start(list, span),
            (Builtin::VaCopy, &[to, from]) => self.va_copy(to, from),
            _ => return None,
        })
    }

    pub(super) fn argument(&mut self, value: Expr<'a>, ty: Type<'a>, index: usize) -> Expr<'a> {
        self.coerce(value, ty, Purpose::Argument(index))
    }

    pub(super) fn with_effects_of(&self, ignored: &[Expr<'a>], result: Expr<'a>) -> Expr<'a> {
        self.after(ignored.iter().copied().filter(|it| it.has_effects).collect(), result)
    }

    fn intrinsic_call(
        &mut self,
        intrinsic: Intrinsic,
        args: &[Expr<'a>],
        span: Span,
    ) -> Option<Expr<'a>> {
        let (params, result): (&[Type<'a>], _) = match (intrinsic, args.len()) {
            (Intrinsic::StackAlloc, 1) => (&[Type::SIZE], Type::VOID_POINTER),
            (Intrinsic::SetJump, 1 | 2) => (&[Type::VOID_POINTER], Type::INT),
            (Intrinsic::LongJump, 2) => (&[Type::VOID_POINTER, Type::INT], Type::VOID),
            _ => return None,
        };
        let used: Vec<_> =
            (0..params.len()).map(|i| self.argument(args[i], params[i], i)).collect();
        let mut call =
            Expr::new(ExprKind::Intrinsic(intrinsic, self.alloc_slice(&used)), result, span);
        if intrinsic == Intrinsic::StackAlloc {
            self.note_alloca();
        } else if intrinsic == Intrinsic::LongJump {
            call =
                self.comma(call, Expr::new(ExprKind::Trap(Fault::Unreachable), Type::VOID, span));
        }
        Some(self.with_effects_of(&args[params.len()..], call))
    }
}
