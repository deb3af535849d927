//! The `__builtin_` functions that are not library functions, spelled out as ordinary expressions.

use weir_passes::ir::{BinOp, Fault, Intrinsic, UnOp};

use super::Checker;
use super::atomic::Atomic;
use super::conversion::Purpose;
use super::floating::{Class, FloatRelation};
use crate::c::typed::{Expr, ExprKind, Float, Integer, Type};
use crate::source::Span;

#[derive(Clone, Copy)]
pub(super) enum Builtin {
    /// Yields its first argument as a `long`.
    Expect,
    AssumeAligned,
    /// Only evaluates its arguments.
    Hint,
    Trap(Fault),
    ConstantP,
    Choose,
    ObjectSize,
    FrameAddress,
    Machine(Intrinsic),
    Bits(BitOp, Integer),
    Rotate(BinOp, Integer),
    /// With the type of the operands and result, unless it takes any integers.
    Overflow(BinOp, Option<Integer>),
    OverflowP(BinOp),
    FloatConstant(f64, Float),
    Classify(Class),
    FpClassify,
    Compare(FloatRelation),
    Atomic(Atomic),
    VaStart,
    VaCopy,
}

#[derive(Clone, Copy)]
pub(super) enum BitOp {
    Count(UnOp),
    Parity,
    FirstSet,
    RedundantSigns,
    SwapBytes,
}

impl Builtin {
    /// The builtin that is called by `__builtin_` and this name.
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "expect" | "expect_with_probability" => Self::Expect,
            "assume_aligned" => Self::AssumeAligned,
            "prefetch" | "va_end" => Self::Hint,
            "unreachable" => Self::Trap(Fault::Unreachable),
            "trap" => Self::Trap(Fault::Abort),
            "constant_p" => Self::ConstantP,
            "choose_expr" => Self::Choose,
            "object_size" | "dynamic_object_size" => Self::ObjectSize,
            "frame_address" => Self::FrameAddress,
            "bswap16" => Self::Bits(BitOp::SwapBytes, Integer::UnsignedShort),
            "bswap32" => Self::Bits(BitOp::SwapBytes, Integer::UnsignedInt),
            "bswap64" => Self::Bits(BitOp::SwapBytes, Integer::UnsignedLong),
            "rotateleft32" => Self::Rotate(BinOp::Shl, Integer::UnsignedInt),
            "rotateleft64" => Self::Rotate(BinOp::Shl, Integer::UnsignedLong),
            "rotateright32" => Self::Rotate(BinOp::ShrU, Integer::UnsignedInt),
            "rotateright64" => Self::Rotate(BinOp::ShrU, Integer::UnsignedLong),
            "rotateleft8" => Self::Rotate(BinOp::Shl, Integer::UnsignedChar),
            "rotateleft16" => Self::Rotate(BinOp::Shl, Integer::UnsignedShort),
            "rotateright8" => Self::Rotate(BinOp::ShrU, Integer::UnsignedChar),
            "rotateright16" => Self::Rotate(BinOp::ShrU, Integer::UnsignedShort),
            "isnan" => Self::Classify(Class::Nan),
            "isinf" | "isinf_sign" => Self::Classify(Class::Infinite),
            "isfinite" => Self::Classify(Class::Finite),
            "isnormal" => Self::Classify(Class::Normal),
            "signbit" | "signbitf" | "signbitl" => Self::Classify(Class::Negative),
            "fpclassify" => Self::FpClassify,
            "isgreater" => Self::Compare(FloatRelation::Plain(BinOp::Gt)),
            "isgreaterequal" => Self::Compare(FloatRelation::Plain(BinOp::Ge)),
            "isless" => Self::Compare(FloatRelation::Plain(BinOp::Lt)),
            "islessequal" => Self::Compare(FloatRelation::Plain(BinOp::Le)),
            "islessgreater" => Self::Compare(FloatRelation::LessOrGreater),
            "isunordered" => Self::Compare(FloatRelation::Unordered),
            "va_start" | "c23_va_start" => Self::VaStart,
            "va_copy" => Self::VaCopy,
            _ => {
                return Self::float_constant(name)
                    .or_else(|| Self::bit_count(name))
                    .or_else(|| Self::overflow(name))
                    .or_else(|| Self::machine(name));
            }
        })
    }

    /// The library functions that work on the caller's own frame.
    pub(super) fn machine(name: &str) -> Option<Self> {
        Some(Self::Machine(match name {
            "alloca" => Intrinsic::StackAlloc,
            "setjmp" | "_setjmp" | "sigsetjmp" => Intrinsic::SetJump,
            "longjmp" | "_longjmp" | "siglongjmp" => Intrinsic::LongJump,
            _ => return None,
        }))
    }

    fn float_constant(name: &str) -> Option<Self> {
        let stems = [("inf", f64::INFINITY), ("huge_val", f64::INFINITY), ("nan", f64::NAN)];
        stems.into_iter().find_map(|(stem, value)| {
            let ty = match name.strip_prefix(stem)? {
                "" => Float::Double,
                "f" => Float::Single,
                "l" => Float::LongDouble,
                _ => return None,
            };
            Some(Self::FloatConstant(value, ty))
        })
    }

    fn bit_count(name: &str) -> Option<Self> {
        let stem = name.trim_end_matches('l');
        let op = match stem {
            "clz" => BitOp::Count(UnOp::Clz),
            "ctz" => BitOp::Count(UnOp::Ctz),
            "popcount" => BitOp::Count(UnOp::Popcount),
            "parity" => BitOp::Parity,
            "ffs" => BitOp::FirstSet,
            "clrsb" => BitOp::RedundantSigns,
            _ => return None,
        };
        Some(Self::Bits(op, suffixed_integer(&name[stem.len()..], false)?))
    }

    fn overflow(name: &str) -> Option<Self> {
        let (operation, variant) = name.split_once("_overflow")?;
        let ops = [("add", BinOp::Add), ("sub", BinOp::Sub), ("mul", BinOp::Mul)];
        ops.into_iter().find_map(|(stem, op)| match (operation.split_once(stem)?, variant) {
            (("", ""), "") => Some(Self::Overflow(op, None)),
            (("", ""), "_p") => Some(Self::OverflowP(op)),
            ((sign @ ("s" | "u"), suffix), "") => {
                Some(Self::Overflow(op, Some(suffixed_integer(suffix, sign == "s")?)))
            }
            _ => None,
        })
    }
}

fn suffixed_integer(suffix: &str, is_signed: bool) -> Option<Integer> {
    let (signed, unsigned) = match suffix {
        "" => (Integer::Int, Integer::UnsignedInt),
        "l" => (Integer::Long, Integer::UnsignedLong),
        "ll" => (Integer::LongLong, Integer::UnsignedLongLong),
        _ => return None,
    };
    Some(if is_signed { signed } else { unsigned })
}

impl<'a> Checker<'a> {
    /// A call to a builtin, or `None` if it does not take such arguments. They are not values yet.
    pub(super) fn builtin(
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
        let nothing = self.convert(int(0), Type::VOID);
        Some(match (builtin, &values[..]) {
            (Builtin::Expect, [value, hints @ ..]) if !hints.is_empty() => {
                let value = self.argument(*value, Type::LONG, 0);
                self.with_effects_of(hints, value)
            }
            (Builtin::AssumeAligned, [pointer, hints @ ..]) if pointer.ty.is_pointer() => {
                self.with_effects_of(hints, self.convert(*pointer, Type::VOID_POINTER))
            }
            (Builtin::Hint, [_, ..]) => self.with_effects_of(&values, nothing),
            (Builtin::Trap(fault), []) => Expr::new(ExprKind::Trap(fault), Type::VOID, span),
            (Builtin::ConstantP, [value]) => int(self.number(value).is_some().into()),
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
            (Builtin::Machine(intrinsic), _) => self.machine_call(intrinsic, &values, span)?,
            (Builtin::Bits(op, integer), &[value]) => self.bit_operation(op, value, integer.into()),
            (Builtin::Rotate(shift, integer), &[value, count]) => {
                self.rotate(shift, value, count, integer.into())
            }
            (Builtin::Overflow(op, integer), &[a, b, pointer]) => {
                let operands = match integer {
                    Some(it) => [self.argument(a, it.into(), 0), self.argument(b, it.into(), 1)],
                    None => [a, b],
                };
                let result = self.object_at(pointer, pointer.ty.pointee()?);
                self.overflow_call(op, operands, result)?
            }
            (Builtin::OverflowP(op), &[a, b, example]) => {
                let result = self.new_local(None, example.ty);
                self.overflow_call(op, [a, b], self.local(result, span))?
            }
            (Builtin::FloatConstant(value, ty), [] | [_]) => {
                let constant = Expr::new(ExprKind::Constant(value.into()), Type::DOUBLE, span);
                self.convert(constant, ty.into())
            }
            (Builtin::Classify(class), &[x]) if x.ty.is_float() => self.classify(class, x),
            (Builtin::FpClassify, &[nan, infinite, normal, subnormal, zero, x])
                if x.ty.is_float() =>
            {
                let answers = [nan, infinite, normal, subnormal, zero];
                let answers = answers.map(|answer| self.argument(answer, Type::INT, 0));
                self.category(x, answers)
            }
            (Builtin::Compare(relation), &[a, b])
                if a.ty.is_arithmetic() && b.ty.is_arithmetic() =>
            {
                self.relate(relation, a, b)
            }
            (Builtin::Atomic(atomic), _) => self.atomic(atomic, &values, span)?,
            (Builtin::VaStart, [_, ..]) => self.va_start(args[0], span),
            (Builtin::VaCopy, &[_, from]) => {
                let copy = self.assign(args[0], from, span);
                self.convert(copy, Type::VOID)
            }
            _ => return None,
        })
    }

    fn argument(&mut self, value: Expr<'a>, ty: Type<'a>, index: usize) -> Expr<'a> {
        self.coerce(value, ty, Purpose::Argument(index))
    }

    fn with_effects_of(&self, ignored: &[Expr<'a>], result: Expr<'a>) -> Expr<'a> {
        self.after(ignored.iter().copied().filter(|it| it.has_effects).collect(), result)
    }

    fn machine_call(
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
            Expr::new(ExprKind::Intrinsic(intrinsic, self.keep_all(&used)), result, span);
        if intrinsic == Intrinsic::LongJump {
            call =
                self.comma(call, Expr::new(ExprKind::Trap(Fault::Unreachable), Type::VOID, span));
        }
        Some(self.with_effects_of(&args[params.len()..], call))
    }

    fn overflow_call(
        &mut self,
        op: BinOp,
        operands: [Expr<'a>; 2],
        result: Expr<'a>,
    ) -> Option<Expr<'a>> {
        let are_integers = operands.iter().chain([&result]).all(|it| it.ty.is_integer());
        (are_integers && !result.ty.is_bool() && !result.ty.is_const())
            .then(|| self.checked_arithmetic(op, operands, result))
    }

    fn bit_operation(&mut self, op: BitOp, value: Expr<'a>, ty: Type<'a>) -> Expr<'a> {
        let (mut setup, value) = (Vec::new(), self.argument(value, ty, 0));
        let count = |this: &Self, op, value| this.convert(this.unary_op(op, value, ty), Type::INT);
        let result = match op {
            BitOp::Count(op) => count(self, op, value),
            BitOp::Parity => self.op_with(BinOp::And, count(self, UnOp::Popcount, value), 1),
            BitOp::FirstSet => {
                let value = self.hold(value, &mut setup);
                let position = self.op_with(BinOp::Add, count(self, UnOp::Ctz, value), 1);
                self.select(value, position, Expr::integer(0, Type::INT, value.span))
            }
            BitOp::RedundantSigns => {
                let value = self.hold(value, &mut setup);
                let sign = self.op_with(BinOp::Shr, value, (ty.known_size() * 8 - 1).into());
                self.op_with(
                    BinOp::Sub,
                    count(self, UnOp::Clz, self.op(BinOp::Xor, value, sign)),
                    1,
                )
            }
            BitOp::SwapBytes if ty.known_size() == 2 => {
                self.op_with(BinOp::ShrU, self.unary_op(UnOp::SwapBytes, value, ty), 16)
            }
            BitOp::SwapBytes => self.unary_op(UnOp::SwapBytes, value, ty),
        };
        self.after(setup, result)
    }

    /// Rotates in the direction of `shift`.
    fn rotate(&mut self, shift: BinOp, value: Expr<'a>, count: Expr<'a>, ty: Type<'a>) -> Expr<'a> {
        let (value, count) = (self.argument(value, ty, 0), self.argument(count, ty, 1));
        let (value, count) = (self.promote(value), self.promote(count));
        let count =
            if shift == BinOp::Shl { count } else { self.unary_op(UnOp::Neg, count, count.ty) };
        // A narrow value is repeated to fill the word, which then rotates as the value would.
        let filled = match ty.known_size() {
            1 => self.op_with(BinOp::Mul, value, 0x0101_0101),
            2 => self.op_with(BinOp::Mul, value, 0x0001_0001),
            _ => value,
        };
        self.convert(self.op(BinOp::Rotl, filled, count), ty)
    }
}
