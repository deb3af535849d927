//! The syntax tree as an indented outline, one node a line.

use super::ast::*;
use crate::source::SyntaxTree;

/// A node that is yet to be described.
#[derive(Clone, Copy)]
enum Node<'a> {
    Item(&'a Item<'a>),
    Declaration(&'a Declaration<'a>),
    InitDeclarator(&'a InitDeclarator<'a>),
    Specifiers(&'a Specifiers<'a>),
    Member(&'a Member<'a>),
    Enumerator(&'a Enumerator<'a>),
    Declarator(&'a Declarator<'a>),
    Derivation(&'a Derivation<'a>),
    TypeName(&'a TypeName<'a>),
    Initializer(&'a Initializer<'a>),
    InitItem(&'a InitItem<'a>),
    Designator(&'a Designator<'a>),
    StaticAssert(&'a StaticAssert<'a>),
    Stmt(&'a Stmt<'a>),
    Label(&'a Label<'a>),
    Expr(&'a Expr<'a>),
    Word(&'static str),
}

/// A node's text and its children.
type Line<'a> = (String, Vec<Node<'a>>);

/// The items of a unit, but for those from built-in headers.
pub(crate) fn outline(unit: Unit<'_>) -> SyntaxTree {
    let is_users = |item: &&Item<'_>| {
        let span = match item {
            Item::Declaration(declaration) => declaration.span,
            Item::Function(function) => function.declarator.span,
            Item::StaticAssert(assertion) => assertion.condition.span,
        };
        !span.file.is_built_in()
    };
    SyntaxTree::unfold(unit.items.iter().filter(is_users).map(Node::Item).collect(), Node::describe)
}

fn line<'a>(label: impl Into<String>, children: impl IntoIterator<Item = Node<'a>>) -> Line<'a> {
    (label.into(), children.into_iter().collect())
}

/// A first child, and then a list of them.
fn headed<'a, T>(
    first: Node<'a>,
    rest: &'a [T],
    node: fn(&'a T) -> Node<'a>,
) -> impl Iterator<Item = Node<'a>> {
    [first].into_iter().chain(rest.iter().map(node))
}

fn exprs<'a, const N: usize>(label: impl Into<String>, operands: [&'a Expr<'a>; N]) -> Line<'a> {
    line(label, operands.map(Node::Expr))
}

fn optional<'a>(expr: Option<&'a Expr<'a>>) -> Node<'a> {
    expr.map_or(Node::Word("nothing"), Node::Expr)
}

fn name(ident: Option<Ident<'_>>) -> &str {
    ident.map_or("", |ident| ident.name.text())
}

/// `UnsignedLong` as `unsigned long`.
fn words(variant: impl std::fmt::Debug) -> String {
    let spaced = |c: char| c.is_uppercase().then_some(' ').into_iter().chain(c.to_lowercase());
    format!("{variant:?}").chars().flat_map(spaced).skip(1).collect()
}

fn qualifiers(written: Qualifiers) -> String {
    let words = [
        (written.is_const, "const "),
        (written.is_volatile, "volatile "),
        (written.is_restrict, "restrict "),
    ];
    words.iter().filter(|word| word.0).map(|word| word.1).collect()
}

impl<'a> From<TypeOrExpr<'a>> for Node<'a> {
    fn from(operand: TypeOrExpr<'a>) -> Self {
        match operand {
            TypeOrExpr::Type(name) => Self::TypeName(name),
            TypeOrExpr::Expr(expr) => Self::Expr(expr),
        }
    }
}

impl<'a> Node<'a> {
    fn describe(self) -> Line<'a> {
        match self {
            Self::Item(Item::Declaration(it)) => Self::Declaration(it).describe(),
            Self::Item(Item::StaticAssert(it)) | Self::Member(Member::StaticAssert(it)) => {
                Self::StaticAssert(it).describe()
            }
            Self::Item(Item::Function(it)) => {
                let head = headed(
                    Self::Declarator(&it.declarator),
                    it.parameter_declarations,
                    Self::Declaration,
                );
                let head = [Self::Specifiers(&it.specifiers)].into_iter().chain(head);
                line("function", head.chain(it.body.iter().map(Self::Stmt)))
            }
            Self::Declaration(it) => line(
                "declaration",
                headed(Self::Specifiers(&it.specifiers), it.declarators, Self::InitDeclarator),
            ),
            Self::InitDeclarator(it) => {
                let (label, children) = Self::Declarator(&it.declarator).describe();
                line(
                    label,
                    children.into_iter().chain(it.initializer.as_ref().map(Self::Initializer)),
                )
            }
            Self::Specifiers(it) => specifiers(it),
            Self::Member(Member::Fields(specifiers, fields)) => {
                let fields = fields.iter().flat_map(|it| {
                    [Some(Self::Declarator(&it.declarator)), it.width.map(Self::Expr)]
                });
                line("member", [Self::Specifiers(specifiers)].into_iter().chain(fields.flatten()))
            }
            Self::Enumerator(it) => {
                line(format!("enumerator {}", it.name.name), it.value.map(Self::Expr))
            }
            Self::Declarator(it) => line(
                format!("declarator {}", name(it.name)),
                it.derivations.iter().rev().map(Self::Derivation),
            ),
            Self::Derivation(it) => derivation(it),
            Self::TypeName(it) => {
                line("type", [Self::Specifiers(&it.specifiers), Self::Declarator(&it.declarator)])
            }
            Self::Initializer(Initializer::Expr(it)) => expression(it),
            Self::Initializer(Initializer::List(items, _)) => {
                line("list", items.iter().map(Self::InitItem))
            }
            Self::InitItem(InitItem { designators: [], value }) => {
                Self::Initializer(value).describe()
            }
            Self::InitItem(InitItem { designators, value }) => line(
                "designation",
                designators.iter().map(Self::Designator).chain([Self::Initializer(value)]),
            ),
            Self::Designator(Designator::Member(member)) => line(format!(".{}", member.name), []),
            Self::Designator(&Designator::Index(index)) => exprs("[]", [index]),
            Self::Designator(&Designator::Range(first, last)) => exprs("[...]", [first, last]),
            Self::StaticAssert(it) => exprs("static_assert", [&it.condition]),
            Self::Stmt(it) => statement(it),
            Self::Label(Label::Named(label)) => line(format!("label {}", label.name), []),
            Self::Label(&Label::Case(first, last)) => {
                line("case", [first].into_iter().chain(last).map(Self::Expr))
            }
            Self::Label(Label::Default(_)) => line("default", []),
            Self::Expr(it) => expression(it),
            Self::Word(word) => line(word, []),
        }
    }
}

fn specifiers<'a>(specifiers: &'a Specifiers<'a>) -> Line<'a> {
    let (ty, children) = match specifiers.ty {
        None => line("implicit int", []),
        Some(TypeSpecifier::Basic(basic)) => line(words(basic), []),
        Some(TypeSpecifier::Typedef(ident)) => line(ident.name.text(), []),
        Some(TypeSpecifier::Record(it)) => {
            let keyword = if it.is_union { "union" } else { "struct" };
            line(
                format!("{keyword} {}", name(it.tag)),
                it.members.into_iter().flatten().map(Node::Member),
            )
        }
        Some(TypeSpecifier::Enum(it)) => line(
            format!("enum {}", name(it.tag)),
            it.enumerators.into_iter().flatten().map(Node::Enumerator),
        ),
        Some(TypeSpecifier::Typeof { operand, .. }) => line("typeof", [operand.into()]),
        Some(TypeSpecifier::Inferred) => line("__auto_type", []),
        Some(TypeSpecifier::Error) => line("error", []),
    };
    let storage = specifiers.storage.map(|storage| words(storage) + " ").unwrap_or_default();
    let inline = if specifiers.is_inline { "inline " } else { "" };
    (format!("{storage}{inline}{}{ty}", qualifiers(specifiers.qualifiers)), children)
}

fn derivation<'a>(derivation: &'a Derivation<'a>) -> Line<'a> {
    match *derivation {
        Derivation::Pointer(written) => line(qualifiers(written) + "pointer", []),
        Derivation::Array { length, .. } => line("array", length.map(Node::Expr)),
        Derivation::Prototype { params, is_variadic } => line(
            "parameters",
            params.iter().map(Node::TypeName).chain(is_variadic.then_some(Node::Word("..."))),
        ),
        Derivation::OldStyle(names) => line(
            names.iter().fold("parameters".to_owned(), |text, it| text + " " + it.name.text()),
            [],
        ),
    }
}

fn statement<'a>(statement: &'a Stmt<'a>) -> Line<'a> {
    use Node::{Expr, Stmt};
    match statement.kind {
        StmtKind::Empty => line("nothing", []),
        StmtKind::Expr(expr) => expression(expr),
        StmtKind::Declaration(it) => Node::Declaration(it).describe(),
        StmtKind::StaticAssert(it) => Node::StaticAssert(it).describe(),
        StmtKind::LocalLabels(_) => line("__label__", []),
        StmtKind::Block(items) => line("block", items.iter().map(Stmt)),
        StmtKind::If(arms, otherwise) => line(
            "if",
            arms.iter().flat_map(|arm| [Expr(&arm.0), Stmt(&arm.1)]).chain(otherwise.map(Stmt)),
        ),
        StmtKind::Switch(value, body) => line("switch", [Expr(value), Stmt(body)]),
        StmtKind::While(test, body) => line("while", [Expr(test), Stmt(body)]),
        StmtKind::DoWhile(body, test) => line("do", [Stmt(body), Expr(test)]),
        StmtKind::For(it) => {
            line("for", [Stmt(&it.init), optional(it.test), optional(it.step), Stmt(&it.body)])
        }
        StmtKind::Labeled(labels, inner) => {
            line("labeled", labels.iter().map(Node::Label).chain([Stmt(inner)]))
        }
        StmtKind::Goto(label) => line(format!("goto {}", label.name), []),
        StmtKind::ComputedGoto(target) => exprs("goto *", [target]),
        StmtKind::Break => line("break", []),
        StmtKind::Continue => line("continue", []),
        StmtKind::Return(value) => line("return", value.map(Expr)),
    }
}

fn expression<'a>(expr: &'a Expr<'a>) -> Line<'a> {
    use ExprKind::*;
    match expr.kind {
        Name(name) => line(name.text(), []),
        Integer(literal) => line(literal.value.to_string(), []),
        Float(value, _) => line(format!("{value:?}"), []),
        Char(value, _) => line(format!("character {value}"), []),
        String(literal) => line(format!("\"{}\"", literal.bytes.escape_ascii()), []),
        Unary(op @ (UnaryOp::PostIncrement | UnaryOp::PostDecrement), a) => {
            exprs(format!("postfix {op}"), [a])
        }
        Unary(op, a) => exprs(op.to_string(), [a]),
        Binary(op, a, b) => exprs(op.to_string(), [a, b]),
        Assign(op, a, b) => exprs(op.map_or("=".to_owned(), |op| format!("{op}=")), [a, b]),
        Conditional(test, a, b) => line("?:", [Node::Expr(test), optional(a), Node::Expr(b)]),
        Comma(a, b) => exprs(",", [a, b]),
        Cast(name, a) => line("cast", [Node::TypeName(name), Node::Expr(a)]),
        CompoundLiteral(name, it) => line("literal", [Node::TypeName(name), Node::Initializer(it)]),
        Call(callee, args) => line("call", headed(Node::Expr(callee), args, Node::Expr)),
        Index(a, b) => exprs("[]", [a, b]),
        Member(a, member) => exprs(format!(".{}", member.name), [a]),
        Arrow(a, member) => exprs(format!("->{}", member.name), [a]),
        SizeOf(operand) => line("sizeof", [operand.into()]),
        AlignOf(operand) => line("_Alignof", [operand.into()]),
        Generic(control, associations) => {
            let key = |name: Option<_>| name.map_or(Node::Word("default"), Node::TypeName);
            let associations = associations.iter().flat_map(|it| [key(it.0), Node::Expr(&it.1)]);
            line("_Generic", [(*control).into()].into_iter().chain(associations))
        }
        Statements(items) => line("statements", items.iter().map(Node::Stmt)),
        LabelAddress(label) => line(format!("&&{}", label.name), []),
        VaArg(list, name) => line("va_arg", [Node::Expr(list), Node::TypeName(name)]),
        OffsetOf(name, path) => {
            line("offsetof", headed(Node::TypeName(name), path, Node::Designator))
        }
        TypesCompatible(a, b) => line("types_compatible", [a, b].map(Node::TypeName)),
        Error => line("error", []),
    }
}
