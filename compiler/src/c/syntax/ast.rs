//! The syntax tree of a translation unit. It lives in one arena, and says nothing of types.

use super::name::Name;
pub(crate) use super::number::IntegerLiteral;
pub(crate) use super::operator::{BinaryOp, UnaryOp};
pub(crate) use super::quoted::{Encoding, StringLiteral};
use crate::c::basic::{Float, Integer, Qualifiers};
use crate::source::Span;

/// An identifier where it stands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ident<'a> {
    pub name: Name<'a>,
    pub span: Span,
}

/// What stands at file scope.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Item<'a> {
    Declaration(&'a Declaration<'a>),
    Function(&'a Function<'a>),
    StaticAssert(&'a StaticAssert<'a>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Unit<'a> {
    pub items: &'a [Item<'a>],
    /// The names in the text that syntax errors made the parser skip, which may have declared them.
    pub skipped_names: &'a [Name<'a>],
    /// The type that `char` stands for.
    pub plain_char: Integer,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Function<'a> {
    pub specifiers: Specifiers<'a>,
    pub declarator: Declarator<'a>,
    /// The declarations between the parameter names and the body of an old-style definition.
    pub parameter_declarations: &'a [Declaration<'a>],
    pub body: &'a [Stmt<'a>],
    /// The closing brace.
    pub end: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct StaticAssert<'a> {
    pub condition: Expr<'a>,
    pub message: Option<StringLiteral<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Declaration<'a> {
    pub specifiers: Specifiers<'a>,
    pub declarators: &'a [InitDeclarator<'a>],
    /// With the semicolon.
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct InitDeclarator<'a> {
    pub declarator: Declarator<'a>,
    /// The name for the linker that `asm("name")` gives.
    pub link_name: Option<StringLiteral<'a>>,
    pub initializer: Option<Initializer<'a>>,
}

/// The part of a declaration that its declarators share.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Specifiers<'a> {
    pub storage: Option<Storage>,
    /// `None` for implicit `int`, and for `auto x = ...`.
    pub ty: Option<TypeSpecifier<'a>>,
    pub qualifiers: Qualifiers,
    pub is_inline: bool,
    pub is_constexpr: bool,
    pub alignments: &'a [TypeOrExpr<'a>],
    pub attributes: &'a [Attribute<'a>],
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    Typedef,
    Extern,
    Static,
    Auto,
    Register,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum TypeSpecifier<'a> {
    Basic(BasicType),
    Typedef(Ident<'a>),
    Record(&'a RecordSpecifier<'a>),
    Enum(&'a EnumSpecifier<'a>),
    Typeof {
        operand: TypeOrExpr<'a>,
        drops_qualifiers: bool,
    },
    /// `_Atomic(type)`.
    Atomic(&'a TypeName<'a>),
    /// `__auto_type`.
    Inferred,
    /// One that the parser reported as wrong.
    Error,
}

/// What a valid combination of type keywords names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BasicType {
    Void,
    Integer(Integer),
    Float(Float),
    Complex(Float),
    /// `__builtin_va_list`.
    VaList,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct RecordSpecifier<'a> {
    pub is_union: bool,
    pub tag: Option<Ident<'a>>,
    /// `None` without braces.
    pub members: Option<&'a [Member<'a>]>,
    /// Those after the keyword, and those after the closing brace.
    pub attributes: &'a [Attribute<'a>],
    /// The value of `#pragma pack` at the closing brace.
    pub pack: Option<u32>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Member<'a> {
    Fields(Specifiers<'a>, &'a [FieldDeclarator<'a>]),
    StaticAssert(&'a StaticAssert<'a>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct FieldDeclarator<'a> {
    pub declarator: Declarator<'a>,
    pub width: Option<&'a Expr<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct EnumSpecifier<'a> {
    pub tag: Option<Ident<'a>>,
    /// The type after a colon.
    pub underlying: Option<&'a Specifiers<'a>>,
    /// `None` without braces.
    pub enumerators: Option<&'a [Enumerator<'a>]>,
    pub attributes: &'a [Attribute<'a>],
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Enumerator<'a> {
    pub name: Ident<'a>,
    pub value: Option<&'a Expr<'a>>,
}

/// A GNU or C23 attribute. Its name has no namespace and no surrounding underscores.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Attribute<'a> {
    pub name: &'a str,
    pub args: &'a [Expr<'a>],
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Declarator<'a> {
    /// `None` if it is abstract.
    pub name: Option<Ident<'a>>,
    /// In the order in which they apply to the base type: `*a[3]` has a pointer, then an array.
    pub derivations: &'a [Derivation<'a>],
    /// All those within and after it.
    pub attributes: &'a [Attribute<'a>],
    pub span: Span,
}

/// One step from a type to a pointer to it, an array of it, or a function that returns it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Derivation<'a> {
    Pointer(Qualifiers),
    /// `is_decorated` if the brackets hold `static`, `*` or qualifiers, as only a parameter's may.
    Array {
        length: Option<&'a Expr<'a>>,
        qualifiers: Qualifiers,
        is_decorated: bool,
    },
    Prototype {
        params: &'a [TypeName<'a>],
        is_variadic: bool,
    },
    /// A function without a prototype, with the parameter names of an old-style definition.
    OldStyle(&'a [Ident<'a>]),
}

/// A type name, or with a name in its declarator, a parameter.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TypeName<'a> {
    pub specifiers: Specifiers<'a>,
    pub declarator: Declarator<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum TypeOrExpr<'a> {
    Type(&'a TypeName<'a>),
    Expr(&'a Expr<'a>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Initializer<'a> {
    Expr(&'a Expr<'a>),
    List(&'a [InitItem<'a>], Span),
}

impl Initializer<'_> {
    pub(crate) fn span(&self) -> Span {
        match *self {
            Self::Expr(expr) => expr.span,
            Self::List(_, span) => span,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct InitItem<'a> {
    pub designators: &'a [Designator<'a>],
    pub value: Initializer<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Designator<'a> {
    Member(Ident<'a>),
    Index(&'a Expr<'a>),
    Range(&'a Expr<'a>, &'a Expr<'a>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stmt<'a> {
    pub kind: StmtKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum StmtKind<'a> {
    Empty,
    Expr(&'a Expr<'a>),
    Declaration(&'a Declaration<'a>),
    StaticAssert(&'a StaticAssert<'a>),
    /// `__label__ a, b;`
    LocalLabels(&'a [Ident<'a>]),
    Block(&'a [Stmt<'a>]),
    /// A chain of `if` and `else if`, and its last `else`.
    If(&'a [(Expr<'a>, Stmt<'a>)], Option<&'a Stmt<'a>>),
    Switch(&'a Expr<'a>, &'a Stmt<'a>),
    While(&'a Expr<'a>, &'a Stmt<'a>),
    DoWhile(&'a Stmt<'a>, &'a Expr<'a>),
    For(&'a For<'a>),
    /// All the labels before one statement.
    Labeled(&'a [Label<'a>], &'a Stmt<'a>),
    Goto(Ident<'a>),
    ComputedGoto(&'a Expr<'a>),
    Break,
    Continue,
    Return(Option<&'a Expr<'a>>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct For<'a> {
    /// Empty, an expression or a declaration.
    pub init: Stmt<'a>,
    pub test: Option<&'a Expr<'a>>,
    pub step: Option<&'a Expr<'a>>,
    pub body: Stmt<'a>,
    /// From the keyword to the closing parenthesis.
    pub head: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Label<'a> {
    Named(Ident<'a>),
    /// With the end of the range, if it is one.
    Case(&'a Expr<'a>, Option<&'a Expr<'a>>),
    Default(Span),
}

/// An expression. Parentheses leave no node, and only widen the span.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ExprKind<'a> {
    Name(Name<'a>),
    Integer(IntegerLiteral),
    /// A value already rounded to its type.
    Float(f64, Float),
    /// GNU's `2.0i`.
    Imaginary(f64, Float),
    Char(i64, Encoding),
    String(StringLiteral<'a>),
    Unary(UnaryOp, &'a Expr<'a>),
    Binary(BinaryOp, &'a Expr<'a>, &'a Expr<'a>),
    /// With an operator, a compound assignment.
    Assign(Option<BinaryOp>, &'a Expr<'a>, &'a Expr<'a>),
    /// The middle operand is missing in GNU's `a ?: b`.
    Conditional(&'a Expr<'a>, Option<&'a Expr<'a>>, &'a Expr<'a>),
    Comma(&'a Expr<'a>, &'a Expr<'a>),
    Cast(&'a TypeName<'a>, &'a Expr<'a>),
    CompoundLiteral(&'a TypeName<'a>, &'a Initializer<'a>),
    Call(&'a Expr<'a>, &'a [Expr<'a>]),
    Index(&'a Expr<'a>, &'a Expr<'a>),
    Member(&'a Expr<'a>, &'a Ident<'a>),
    Arrow(&'a Expr<'a>, &'a Ident<'a>),
    SizeOf(TypeOrExpr<'a>),
    AlignOf(TypeOrExpr<'a>),
    /// The association without a type is the default.
    Generic(&'a TypeOrExpr<'a>, &'a [(Option<&'a TypeName<'a>>, Expr<'a>)]),
    /// GNU's `({ ... })`.
    Statements(&'a [Stmt<'a>]),
    /// GNU's `&&label`.
    LabelAddress(&'a Ident<'a>),
    VaArg(&'a Expr<'a>, &'a TypeName<'a>),
    OffsetOf(&'a TypeName<'a>, &'a [Designator<'a>]),
    TypesCompatible(&'a TypeName<'a>, &'a TypeName<'a>),
    /// An `asm` statement with no instructions.
    Assembly(&'a [AssemblyOperand<'a>]),
    /// One that the parser reported as wrong.
    Error,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct AssemblyOperand<'a> {
    pub expr: &'a Expr<'a>,
    /// For an output, the input that shares its register, and so becomes its value.
    pub input: Option<&'a Expr<'a>>,
}
