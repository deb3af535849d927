//! The built-in predicates. An instruction pattern is one too, with its operands as arguments.

use crate::ir::{Access, BinOp, Ty, UnOp};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Predicate {
    Pattern(Form),
    Defines,
    Uses,
    Calls,
    Stores,
    At,
    Changes,
    HasEffect,
    MayStop,
    WritesMemory,
    Mentions,
    Is(Property),
    /// `A == B`, of any two terms.
    Same,
    /// `A < B` and the like, of two numbers of one type.
    Ordered(BinOp),
}

/// The shape of an instruction, and the order of its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// `X = E`
    Assign,
    /// `X = op A`
    Unary(UnOp),
    /// `X = A op B`
    Binary(BinOp),
    /// `X = C ? A : B`
    Select,
    /// `X = access[P + N]`
    Load(Access),
    /// `access[P + N] = A`
    Store(Access),
    /// `X = F(A, ...)` or `F(A, ...)`
    Call { has_dest: bool },
    /// `if A op B`
    Branch(BinOp),
    /// `return A` or `return`
    Return,
}

impl Form {
    /// Whether the first argument is a variable that the instruction writes.
    pub(crate) fn has_dest(self) -> bool {
        use Form::*;
        !matches!(self, Store(_) | Call { has_dest: false } | Branch(_) | Return)
    }

    pub(crate) fn is_terminator(self) -> bool {
        matches!(self, Self::Branch(_) | Self::Return)
    }
}

/// Something that is true of a term wherever it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Property {
    Pure,
    Constant,
    Number,
    Variable,
    Temporary,
    Operand,
    Load,
    Integer,
    Float,
    Typed(Ty),
}

/// What a predicate can do with a metavariable that has no value yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It reads values off the instruction.
    Generator,
    /// It holds for endlessly many values, and so can only narrow them down.
    Constraint,
    /// Nothing: all its arguments must have values.
    Test,
}

impl Predicate {
    /// Those that have a name, with the number of their arguments.
    pub(crate) const NAMED: &[(&str, Self, usize)] = &[
        ("defines", Self::Defines, 1),
        ("uses", Self::Uses, 1),
        ("calls", Self::Calls, 1),
        ("stores", Self::Stores, 2),
        ("at", Self::At, 1),
        ("changes", Self::Changes, 1),
        ("has_effect", Self::HasEffect, 0),
        ("may_stop", Self::MayStop, 0),
        ("writes_memory", Self::WritesMemory, 0),
        ("mentions", Self::Mentions, 2),
        ("pure", Self::Is(Property::Pure), 1),
        ("constant", Self::Is(Property::Constant), 1),
        ("number", Self::Is(Property::Number), 1),
        ("variable", Self::Is(Property::Variable), 1),
        ("temporary", Self::Is(Property::Temporary), 1),
        ("operand", Self::Is(Property::Operand), 1),
        ("load", Self::Is(Property::Load), 1),
        ("integer", Self::Is(Property::Integer), 1),
        ("float", Self::Is(Property::Float), 1),
        ("i32", Self::Is(Property::Typed(Ty::I32)), 1),
        ("i64", Self::Is(Property::Typed(Ty::I64)), 1),
        ("f32", Self::Is(Property::Typed(Ty::F32)), 1),
        ("f64", Self::Is(Property::Typed(Ty::F64)), 1),
    ];

    pub(crate) fn role(self) -> Role {
        use Predicate::*;
        match self {
            Pattern(_) | Defines | Uses | Calls | Stores | At => Role::Generator,
            Changes | Same => Role::Constraint,
            HasEffect | MayStop | WritesMemory | Mentions | Is(_) | Ordered(_) => Role::Test,
        }
    }
}
