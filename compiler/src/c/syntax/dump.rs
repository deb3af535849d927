//! Tokens and syntax trees, as people are shown them.

use super::ast::*;
use super::keyword::Keyword;
use super::token::{Token, TokenKind};
use crate::source::{Sources, SyntaxTree};

/// A node that is yet to be described.
#[derive(Clone, Copy)]
enum Node<'a> {
    Function(&'a Function<'a>),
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

/// The tokens that do not come from built-in headers, one a line with its place and kind.
pub(super) fn tokens(tokens: &[Token<'_>], sources: &Sources) -> String {
    let line = |token: &Token<'_>| {
        let kind = match token.kind {
            TokenKind::Identifier if Keyword::is_reserved(token.spelling) => "keyword",
            TokenKind::Identifier => "identifier",
            TokenKind::Number => "number",
            TokenKind::Char => "character",
            TokenKind::String => "string",
            _ => "punctuator",
        };
        let source = sources.get(token.span.file);
        let (line, column) = source.position(token.span.start);
        format!("{}:{line}:{column}\t{kind}\t{}\n", source.name, token.spelling)
    };
    let is_shown = |it: &&Token<'_>| it.kind != TokenKind::End && !it.span.file.is_built_in();
    tokens.iter().filter(is_shown).map(line).collect()
}

/// The items of a unit, but for those from built-in headers.
pub(super) fn tree(unit: Unit<'_>) -> SyntaxTree {
    let roots = unit.items.iter().filter_map(|item| {
        let (node, span) = match *item {
            Item::Declaration(it) => (Node::Declaration(it), it.span),
            Item::Function(it) => (Node::Function(it), it.declarator.span),
            Item::StaticAssert(it) => (Node::StaticAssert(it), it.condition.span),
        };
        (!span.file.is_built_in()).then_some(node)
    });
    SyntaxTree::unfold(roots.collect(), Node::describe)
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

fn storage_class(storage: Storage) -> &'static str {
    match storage {
        Storage::Typedef => "typedef ",
        Storage::Extern => "extern ",
        Storage::Static => "static ",
        Storage::Auto => "auto ",
        Storage::Register => "register ",
    }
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
            Self::Function(it) => function(it),
            Self::Declaration(it) => line(
                "declaration",
                headed(Self::Specifiers(&it.specifiers), it.declarators, Self::InitDeclarator),
            ),
            Self::InitDeclarator(it) => init_declarator(it),
            Self::Specifiers(it) => specifiers(it),
            Self::Member(it) => member(it),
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
            Self::Initializer(it) => initializer(it),
            Self::InitItem(it) => init_item(it),
            Self::Designator(it) => designator(it),
            Self::StaticAssert(it) => exprs("static_assert", [&it.condition]),
            Self::Stmt(it) => statement(it),
            Self::Label(it) => label(it),
            Self::Expr(it) => expression(it),
            Self::Word(word) => line(word, []),
        }
    }
}

fn function<'a>(function: &'a Function<'a>) -> Line<'a> {
    let head = [Node::Specifiers(&function.specifiers), Node::Declarator(&function.declarator)];
    let parameters = function.parameter_declarations.iter().map(Node::Declaration);
    line("function", head.into_iter().chain(parameters).chain(function.body.iter().map(Node::Stmt)))
}

fn init_declarator<'a>(written: &'a InitDeclarator<'a>) -> Line<'a> {
    let (text, mut children) = Node::Declarator(&written.declarator).describe();
    children.extend(written.initializer.as_ref().map(Node::Initializer));
    (text, children)
}

fn member<'a>(member: &'a Member<'a>) -> Line<'a> {
    match member {
        Member::StaticAssert(assertion) => Node::StaticAssert(assertion).describe(),
        Member::Fields(specifiers, fields) => {
            let fields = (fields.iter())
                .flat_map(|it| [Some(Node::Declarator(&it.declarator)), it.width.map(Node::Expr)]);
            line("member", [Node::Specifiers(specifiers)].into_iter().chain(fields.flatten()))
        }
    }
}

fn initializer<'a>(initializer: &'a Initializer<'a>) -> Line<'a> {
    match initializer {
        Initializer::Expr(expr) => expression(expr),
        Initializer::List(items, _) => line("list", items.iter().map(Node::InitItem)),
    }
}

fn init_item<'a>(InitItem { designators, value }: &'a InitItem<'a>) -> Line<'a> {
    if designators.is_empty() {
        return initializer(value);
    }
    line("designation", designators.iter().map(Node::Designator).chain([Node::Initializer(value)]))
}

fn designator<'a>(designator: &Designator<'a>) -> Line<'a> {
    match *designator {
        Designator::Member(member) => line(format!(".{}", member.name), []),
        Designator::Index(index) => exprs("[]", [index]),
        Designator::Range(first, last) => exprs("[...]", [first, last]),
    }
}

fn label<'a>(label: &Label<'a>) -> Line<'a> {
    match *label {
        Label::Named(label) => line(format!("label {}", label.name), []),
        Label::Case(first, last) => line("case", [first].into_iter().chain(last).map(Node::Expr)),
        Label::Default(_) => line("default", []),
    }
}

fn specifiers<'a>(specifiers: &'a Specifiers<'a>) -> Line<'a> {
    let (ty, children) = match specifiers.ty {
        None => line("implicit int", []),
        Some(TypeSpecifier::Basic(BasicType::Void)) => line("void", []),
        Some(TypeSpecifier::Basic(BasicType::Integer(integer))) => line(integer.to_string(), []),
        Some(TypeSpecifier::Basic(BasicType::Float(float))) => line(float.to_string(), []),
        Some(TypeSpecifier::Basic(BasicType::Complex(part))) => {
            line(format!("{part} _Complex"), [])
        }
        Some(TypeSpecifier::Basic(BasicType::VaList)) => line("__builtin_va_list", []),
        Some(TypeSpecifier::Atomic(name)) => line("_Atomic", [Node::TypeName(name)]),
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
    let storage = specifiers.storage.map_or("", storage_class);
    let inline = if specifiers.is_inline { "inline " } else { "" };
    (format!("{storage}{inline}{}{ty}", specifiers.qualifiers), children)
}

fn derivation<'a>(derivation: &'a Derivation<'a>) -> Line<'a> {
    match *derivation {
        Derivation::Pointer(qualifiers) => line(format!("{qualifiers}pointer"), []),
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
        Imaginary(value, _) => line(format!("{value:?}i"), []),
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
        Assembly(operands) => {
            let written = operands.iter().flat_map(|it| [it.expr].into_iter().chain(it.input));
            line("asm", written.map(Node::Expr))
        }
        Error => line("error", []),
    }
}
