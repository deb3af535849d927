//! Checked expressions and statements.
//!
//! Every conversion is explicit, pointer arithmetic is in bytes, and each operator is already the
//! machine operation that its operands' types call for. On [pairs](Type::is_pair) it stands for the
//! same operation on the whole number. Their operands have one type, except that a complex number
//! may be multiplied or divided by a real one.

use std::cell::Cell;

use weir_passes::ir::{BinOp, Fault, Intrinsic, UnOp, Value};

use super::types::{Bits, Type};
use super::{LabelId, LocalId, SymbolId};
use crate::c::budget::{Budget, STEP_COST};
use crate::source::Span;

#[derive(Clone, Copy)]
pub(crate) struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub ty: Type<'a>,
    pub span: Span,
    /// Whether it stands for an object. Once this is cleared, it stands for the object's value.
    pub is_lvalue: bool,
    /// Whether evaluating it may assign, call or jump.
    pub has_effects: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum ExprKind<'a> {
    Constant(Value),
    /// A complex number with these parts.
    Complex(&'a Expr<'a>, &'a Expr<'a>),
    Local(LocalId),
    Symbol(SymbolId),
    Deref(&'a Expr<'a>),
    /// The member of a struct or union, or the part of a complex number, at a byte offset.
    Member(&'a Expr<'a>, u32, Option<Bits>),
    /// A compound literal: a local that is initialized each time this is evaluated.
    Literal(LocalId, &'a [Initializer<'a>]),
    AddressOf(&'a Expr<'a>),
    /// A conversion between scalars, or to `void`.
    Convert(&'a Expr<'a>),
    Unary(UnOp, &'a Expr<'a>),
    Binary(BinOp, &'a Expr<'a>, &'a Expr<'a>),
    Not(&'a Expr<'a>),
    And(&'a Expr<'a>, &'a Expr<'a>),
    Or(&'a Expr<'a>, &'a Expr<'a>),
    Conditional(&'a Expr<'a>, &'a Expr<'a>, &'a Expr<'a>),
    Comma(&'a Expr<'a>, &'a Expr<'a>),
    Assign(&'a Expr<'a>, &'a Expr<'a>),
    /// Assigns a value that has no effects and is computed from [`Previous`](Self::Previous).
    Update {
        target: &'a Expr<'a>,
        value: &'a Expr<'a>,
        yields_previous: bool,
    },
    /// What the target of the enclosing update held.
    Previous,
    /// A call through a pointer, whose type tells which of the arguments are variadic extras.
    Call(&'a Expr<'a>, &'a [Expr<'a>]),
    Intrinsic(Intrinsic, &'a [Expr<'a>]),
    Trap(Fault),
    /// The address of the current function's variadic extras.
    ExtraArguments,
    /// The body of a GNU statement expression, which yields nothing itself.
    Statements(&'a [Statement<'a>]),
}

impl<'a> Expr<'a> {
    /// An expression that is not an lvalue.
    pub(crate) fn new(kind: ExprKind<'a>, ty: Type<'a>, span: Span) -> Self {
        Self { kind, ty, span, is_lvalue: false, has_effects: kind.has_effects() }
    }

    pub(crate) fn lvalue(kind: ExprKind<'a>, ty: Type<'a>, span: Span) -> Self {
        Self { is_lvalue: true, ..Self::new(kind, ty, span) }
    }

    /// The integer or pointer constant `n`, which is within the range of the word `ty`.
    pub(crate) fn integer(n: i64, ty: Type<'a>, span: Span) -> Self {
        Self::new(ExprKind::Constant(Value::int(ty.machine(), n)), ty, span)
    }

    /// What stands in for an expression that was reported as wrong.
    pub(crate) fn error(span: Span) -> Self {
        Self::integer(0, Type::ERROR, span)
    }

    pub(crate) fn as_constant(&self) -> Option<Value> {
        if let ExprKind::Constant(value) = self.kind { Some(value) } else { None }
    }

    /// Where the bit-field lies, if this is one.
    pub(crate) fn bits(&self) -> Option<Bits> {
        if let ExprKind::Member(_, _, bits) = self.kind { bits } else { None }
    }
}

impl ExprKind<'_> {
    fn has_effects(&self) -> bool {
        use ExprKind::*;
        match self {
            Constant(_) | Local(_) | Symbol(_) | Previous | ExtraArguments => false,
            Deref(a) | Member(a, ..) | AddressOf(a) | Convert(a) | Unary(_, a) | Not(a) => {
                a.has_effects
            }
            Binary(_, a, b) | And(a, b) | Or(a, b) | Comma(a, b) => a.has_effects || b.has_effects,
            Complex(a, b) => a.has_effects || b.has_effects,
            Conditional(a, b, c) => a.has_effects || b.has_effects || c.has_effects,
            Literal(..) | Assign(..) | Update { .. } | Call(..) | Intrinsic(..) => true,
            Trap(_) | Statements(_) => true,
        }
    }
}

/// One step in initializing an object that starts out zero. Later steps override earlier ones.
#[derive(Clone, Copy)]
pub(crate) enum Initializer<'a> {
    Store {
        offset: u32,
        bits: Option<Bits>,
        value: &'a Expr<'a>,
    },
    Bytes {
        offset: u32,
        bytes: &'a [u8],
    },
    Zero {
        offset: u32,
        size: u32,
    },
    /// Takes the steps `count` times, each time `stride` bytes further on.
    Repeat {
        steps: &'a [Initializer<'a>],
        stride: u32,
        count: u32,
    },
    Evaluate(&'a Expr<'a>),
}

/// A statement. Blocks are flattened, and `break`, `continue` and `case` have become labels.
#[derive(Clone, Copy)]
pub(crate) enum Statement<'a> {
    Evaluate(&'a Expr<'a>, Span),
    /// The offset is where the text that tools show for it starts.
    Initialize(LocalId, &'a [Initializer<'a>], Span, u32),
    /// A chain of `if` and `else if`, and its last `else`.
    If(&'a [Arm<'a>], &'a [Statement<'a>]),
    Loop(&'a Loop<'a>),
    Switch(&'a Switch<'a>),
    Label(LabelId),
    Goto(LabelId, Guards<'a>, Span),
    ComputedGoto(&'a Expr<'a>, Span),
    Return(Option<&'a Expr<'a>>, Guards<'a>, Span),
}

#[derive(Clone, Copy)]
pub(crate) struct Arm<'a> {
    pub test: Expr<'a>,
    pub body: &'a [Statement<'a>],
}

pub(crate) struct Loop<'a> {
    pub test: Expr<'a>,
    pub tests_first: bool,
    pub body: &'a [Statement<'a>],
    pub step: Option<Expr<'a>>,
    /// Where `continue` goes.
    pub next: LabelId,
    /// Where `break` goes.
    pub exit: LabelId,
}

pub(crate) struct Switch<'a> {
    pub value: Expr<'a>,
    pub cases: &'a [Case],
    pub default: Option<LabelId>,
    /// Whether the value is of an enumeration, and each enumerator has a case.
    pub covers_enumeration: bool,
    pub body: &'a [Statement<'a>],
    pub exit: LabelId,
}

/// The values from `first` to `first + extent`.
#[derive(Clone, Copy)]
pub(crate) struct Case {
    /// One of an `unsigned __int128` may have wrapped.
    pub first: i128,
    pub extent: u128,
    pub label: LabelId,
}

/// The guarded declarations in scope at some point, innermost first.
pub(crate) type Guards<'a> = Option<&'a Guard<'a>>;

/// A declaration or construct whose scope a jump may not enter, or must run code to leave.
pub(crate) struct Guard<'a> {
    pub kind: GuardKind<'a>,
    pub outer: Guards<'a>,
    /// How many guards there are, this one included.
    pub depth: u32,
    /// Whether `alloca` is called in its scope. Freeing an array would free that memory too, so as
    /// in gcc the array then stays until the function returns.
    pub encloses_alloca: Cell<bool>,
}

#[derive(Clone, Copy)]
pub(crate) enum GuardKind<'a> {
    /// A variably modified type, with the code that frees the array if one was allocated.
    VariablyModified(Option<&'a Expr<'a>>),
    /// A variable with a `cleanup` attribute, with the call that it asks for.
    Cleanup(&'a Expr<'a>),
    /// A statement expression, which no jump may enter.
    StatementExpression,
}

impl<'a> Guard<'a> {
    /// The guards whose scope is left on the way from `from` to `to`, innermost first.
    pub(crate) fn left(mut from: Guards<'a>, mut to: Guards<'a>, budget: &Budget) -> Vec<&'a Self> {
        let mut left = Vec::new();
        while let Some(guard) = from {
            budget.spend(STEP_COST);
            match to {
                Some(other) if std::ptr::eq(guard, other) => break,
                Some(other) if other.depth > guard.depth => to = other.outer,
                _ => {
                    left.push(guard);
                    from = guard.outer;
                }
            }
        }
        left
    }

    /// What runs on the way from `from` to `to`. Freeing an array frees all the later ones too.
    pub(crate) fn actions(from: Guards<'a>, to: Guards<'a>, budget: &Budget) -> Vec<&'a Expr<'a>> {
        let (mut actions, mut release) = (Vec::new(), None);
        for guard in Self::left(from, to, budget) {
            match guard.kind {
                GuardKind::Cleanup(call) => actions.push(call),
                GuardKind::VariablyModified(Some(outer)) if !guard.encloses_alloca.get() => {
                    release = Some(outer);
                }
                GuardKind::VariablyModified(_) | GuardKind::StatementExpression => {}
            }
        }
        actions.extend(release);
        actions
    }
}
