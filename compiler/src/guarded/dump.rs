//! Tokens and syntax trees, as people are shown them.

use weir_passes::ir::BinOp;

use super::ast::{Action, Arithmetic, Command, Condition, Guarded, Number, Statement, Truth};
use super::lexer::Token;
use crate::source::{SourceFile, SyntaxTree};

pub(super) fn tokens(tokens: &[Token<'_>], file: &SourceFile) -> String {
    let line = |token: &Token<'_>| {
        let (line, column) = file.position(token.span.start);
        format!("{line}:{column}\t{:?}\t{}\n", token.kind, token.text)
    };
    tokens[..tokens.len() - 1].iter().map(line).collect()
}

pub(super) fn tree(program: Command<'_>) -> SyntaxTree {
    SyntaxTree::unfold(vec![Node::Command("program", program)], |node| match node {
        Node::Command(role, command) => line(role, command.iter().map(Node::Statement)),
        Node::Statement(it) => statement(it),
        Node::Arm(arm) => guarded("->", arm, "command"),
        Node::Number(it) => number(it),
        Node::Truth(it) => truth(it),
        Node::Name(name) => line(name, []),
        Node::Element(array, index) => line("[]", [Node::Name(array), Node::Number(index)]),
    })
}

enum Node<'a> {
    Command(&'static str, Command<'a>),
    Statement(&'a Statement<'a>),
    Arm(&'a Guarded<'a>),
    Number(Number<'a>),
    Truth(Truth<'a>),
    Name(&'a str),
    Element(&'a str, Number<'a>),
}

/// A node's text and its children.
type Line<'a> = (String, Vec<Node<'a>>);

fn line<'a>(text: impl ToString, children: impl IntoIterator<Item = Node<'a>>) -> Line<'a> {
    (text.to_string(), children.into_iter().collect())
}

/// A command as a child. Braces round the whole of it add nothing.
fn body<'a>(role: &'static str, command: Command<'a>) -> Node<'a> {
    Node::Command(role, if let [Statement::Block(inner)] = command { inner } else { command })
}

fn guarded<'a>(text: &str, arm: &Guarded<'a>, role: &'static str) -> Line<'a> {
    line(text, [Node::Truth(arm.test), body(role, arm.body)])
}

fn statement<'a>(statement: &'a Statement<'a>) -> Line<'a> {
    use Node::{Name, Number};
    match *statement {
        Statement::Simple(Action::Assign(pairs), _) => {
            let targets = pairs.iter().map(|(target, _)| match target.index {
                Some(index) => Node::Element(target.name, index),
                None => Name(target.name),
            });
            line(":=", targets.chain(pairs.iter().map(|pair| Number(pair.1))))
        }
        Statement::Simple(Action::Read(name), _) => line("read", [Name(name)]),
        Statement::Simple(Action::Write(value), _) => line("write", [Number(value)]),
        Statement::Simple(Action::Skip, _) => line("skip", []),
        Statement::Simple(Action::Abort, _) => line("abort", []),
        Statement::If(then, otherwise) => {
            let (text, mut children) = guarded("if", &then, "then");
            children.extend((!otherwise.is_empty()).then(|| body("else", otherwise)));
            (text, children)
        }
        Statement::While(arm) => guarded("while", &arm, "do"),
        Statement::DoWhile(arm) => line("do-while", [body("do", arm.body), Node::Truth(arm.test)]),
        Statement::For(it) => {
            line("for", [Name(it.counter), Number(it.first), Number(it.last), body("do", it.body)])
        }
        Statement::Alternatives(arms) => line("if-fi", arms.iter().map(Node::Arm)),
        Statement::Repetition(arms) => line("do-od", arms.iter().map(Node::Arm)),
        Statement::Block(command) => line("block", command.iter().map(Node::Statement)),
    }
}

fn number(number: Number<'_>) -> Line<'_> {
    match *number {
        Arithmetic::Literal(value) => line(value, []),
        Arithmetic::Variable(name) => line(name, []),
        Arithmetic::Element(array, index) => line("[]", [Node::Name(array), Node::Number(index)]),
        Arithmetic::Negate(operand) => line("-", [Node::Number(operand)]),
        Arithmetic::Binary(op, left, right) => line(symbol(op), [left, right].map(Node::Number)),
        Arithmetic::Power(base, exponent) => line("^", [base, exponent].map(Node::Number)),
    }
}

fn truth(truth: Truth<'_>) -> Line<'_> {
    match *truth {
        Condition::Literal(holds) => line(holds, []),
        Condition::Compare(op, left, right) => line(symbol(op), [left, right].map(Node::Number)),
        Condition::Not(operand) => line("!", [Node::Truth(operand)]),
        Condition::Strict(op, left, right) => line(symbol(op), [left, right].map(Node::Truth)),
        Condition::AndThen(left, right) => line("&&", [left, right].map(Node::Truth)),
        Condition::OrElse(left, right) => line("||", [left, right].map(Node::Truth)),
    }
}

fn symbol(op: BinOp) -> &'static str {
    if op == BinOp::Eq { "=" } else { weir_passes::ir::text::operator(op) }
}
