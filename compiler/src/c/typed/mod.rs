//! The typed tree: a translation unit as the checker leaves it and as lowering reads it.

mod compatibility;
pub(crate) mod conversion;
mod image;
mod layout;
mod spelling;
mod tree;
mod types;

use std::ops::Range;

use cranelift_entity::{PrimaryMap, entity_impl};

pub(crate) use image::{Image, Pointer};
pub(crate) use layout::{LayoutBuilder, Member};
pub(crate) use tree::{
    Arm, Case, Expr, ExprKind, Guard, GuardKind, Guards, Initializer, Loop, Statement, Switch,
};
pub(crate) use types::{
    Bits, Enumeration, FunctionType, Length, MAX_OBJECT_SIZE, Record, Type, TypeKind,
};

pub(crate) use super::basic::{Float, Integer, Qualifiers};
use crate::source::Span;

/// A function, or an object with static storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SymbolId(u32);
entity_impl!(SymbolId);

/// An object with automatic storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LocalId(u32);
entity_impl!(LocalId);

/// A place in one function that control can jump to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LabelId(u32);
entity_impl!(LabelId);

/// A translation unit without errors.
#[derive(Default)]
pub(crate) struct Unit<'a> {
    pub symbols: PrimaryMap<SymbolId, Symbol<'a>>,
    pub locals: PrimaryMap<LocalId, Local<'a>>,
    /// The symbols defined at file scope, in the order of their definitions.
    pub defined: Vec<SymbolId>,
}

pub(crate) struct Symbol<'a> {
    pub name: &'a str,
    pub ty: Type<'a>,
    /// Its definition, or else its first declaration.
    pub span: Span,
    /// The name by which other units know it, if it has external linkage.
    pub link_name: Option<&'a str>,
    pub definition: Option<Definition<'a>>,
    pub min_align: u32,
    pub is_weak: bool,
    /// Whether the definition serves only this unit's uses: it is inline, or has no name.
    pub is_on_demand: bool,
    /// Whether it is a literal that no valid program writes, although its type is not `const`.
    pub is_read_only: bool,
    /// The priority with which it runs before `main`.
    pub constructor: Option<u32>,
    /// The priority with which it runs at exit.
    pub destructor: Option<u32>,
}

impl<'a> Symbol<'a> {
    /// A symbol with no linkage and no definition.
    pub(crate) fn new(name: &'a str, ty: Type<'a>, span: Span) -> Self {
        Self {
            name,
            ty,
            span,
            link_name: None,
            definition: None,
            min_align: 1,
            is_weak: false,
            is_on_demand: false,
            is_read_only: false,
            constructor: None,
            destructor: None,
        }
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.is_read_only
            || self.ty.is_const() && !self.ty.qualifiers.contains(Qualifiers::VOLATILE)
    }
}

pub(crate) enum Definition<'a> {
    /// An object without an initializer, which merges with other definitions of it.
    Tentative,
    Object(Image),
    Function(&'a Function<'a>),
    /// Another name for a symbol that this unit defines.
    Alias(SymbolId),
}

#[derive(Clone, Copy)]
pub(crate) struct Function<'a> {
    /// The text before the body.
    pub head: Span,
    pub result: Type<'a>,
    /// The locals that receive the arguments.
    pub params: &'a [LocalId],
    pub is_variadic: bool,
    /// What runs on entry: conversions of old-style parameters, and sizes of array parameters.
    pub prologue: &'a [Expr<'a>],
    /// The scalars that live in memory, other than parameters.
    pub stored_scalars: &'a [LocalId],
    pub body: &'a [Statement<'a>],
    /// Whether control may reach the end although a result is owed.
    pub lacks_return: bool,
    /// The guards in scope at each label.
    pub label_guards: &'a [Guards<'a>],
    /// The labels whose address is taken. The address of the first is 1, and so on.
    pub addressed_labels: &'a [LabelId],
}

pub(crate) struct Local<'a> {
    /// `None` for a temporary.
    pub name: Option<&'a str>,
    pub ty: Type<'a>,
    pub min_align: u32,
    pub is_addressed: bool,
    pub is_register: bool,
    /// The numbers of its block and of the blocks in that, unless it lasts as long as the call.
    pub blocks: Option<Range<u32>>,
}
