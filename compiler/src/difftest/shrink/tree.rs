//! The little structure that brackets and separators give a list of tokens.

use std::ops::Range;

use super::tokens::{Dialect, Gap, Kind, Token, closers};

/// Indices of tokens.
pub(super) type Span = Range<usize>;

pub(super) struct Tree<'a> {
    pub tokens: &'a [Token<'a>],
    pub dialect: Dialect,
    closers: Vec<Option<usize>>,
}

impl<'a> Tree<'a> {
    pub(super) fn new(tokens: &'a [Token<'a>], dialect: Dialect) -> Self {
        Self { tokens, dialect, closers: closers(tokens, dialect) }
    }

    /// The text of a token, or nothing past either end.
    pub(super) fn text(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| token.text)
    }

    /// The token at `start`, with all that it brackets.
    pub(super) fn node(&self, start: usize) -> Span {
        start..self.closers.get(start).copied().flatten().unwrap_or(start) + 1
    }

    /// What lies between the brackets that open at `start`.
    pub(super) fn inside(&self, start: usize) -> Option<Span> {
        Some(start + 1..(*self.closers.get(start)?)?)
    }

    pub(super) fn nodes(&self, span: Span) -> impl Iterator<Item = Span> {
        let first = Some(self.node(span.start));
        let nodes = std::iter::successors(first, |node| Some(self.node(node.end)));
        nodes.take_while(move |node| node.end <= span.end)
    }

    /// The first of some symbols in a span, outside any brackets.
    pub(super) fn find(&self, span: Span, symbols: &[&str]) -> Option<usize> {
        self.nodes(span).map(|node| node.start).find(|&at| symbols.contains(&self.text(at)))
    }

    /// Where the innermost brackets around a token close.
    pub(super) fn enclosing_end(&self, at: usize) -> usize {
        let mut earlier = (0..at).rev().filter_map(|start| self.inside(start));
        earlier.find(|inside| inside.contains(&at)).map_or(self.tokens.len(), |inside| inside.end)
    }

    /// The body, with its braces, if this is the name in the definition of a function.
    pub(super) fn function_body(&self, name: usize) -> Option<Span> {
        let body = self.node(self.node(name + 1).end);
        let is_name = self.tokens[name].kind == Kind::Word && !is_keyword(self.text(name));
        (is_name && self.text(name + 1) == "(" && self.text(body.start) == "{").then_some(body)
    }

    /// What lies between the braces of each function but `main`.
    pub(super) fn bodies_besides_main(&self) -> Vec<Span> {
        let names = self.nodes(0..self.tokens.len()).map(|node| node.start);
        let bodies =
            names.filter(|&at| self.text(at) != "main").filter_map(|at| self.function_body(at));
        bodies.filter_map(|body| self.inside(body.start)).collect()
    }

    /// Where the type before a name starts.
    pub(super) fn declaration_start(&self, name: usize) -> usize {
        let words = self.tokens[..name].iter().rev().take_while(|token| token.may_be_in_type());
        name - words.count()
    }

    pub(super) fn statement_at(&self, start: usize) -> Span {
        if self.inside(start).is_some() {
            return self.node(start);
        }
        let limit = self.enclosing_end(start);
        let mut nodes = self.nodes(start..limit);
        let last = nodes.find(|node| node.end < limit && self.ends_statement(start, node));
        start..last.map_or(limit, |node| node.end)
    }

    /// Whether the brackets that open here hold statements or declarations.
    pub(super) fn is_block(&self, start: usize) -> bool {
        let Some(inside) = self.inside(start) else { return false };
        match (self.dialect, self.text(start)) {
            (_, "[") => false,
            (Dialect::Textbook, "(") => inside.into_iter().any(|at| self.text(at) == ":="),
            (_, "(") => false,
            (Dialect::C, _) => {
                inside.is_empty()
                    || matches!(self.text(inside.end - 1), ";" | ":")
                    || inside.into_iter().any(|at| self.text(at) == ";")
            }
            _ => true,
        }
    }

    /// The statements, declarations and directives that make up a span.
    pub(super) fn statements(&self, span: Span) -> Vec<Span> {
        let (mut statements, mut start) = (Vec::new(), span.start);
        for node in self.nodes(span.clone()) {
            if node.end == span.end || self.ends_statement(start, &node) {
                statements.push(start..node.end);
                start = node.end;
            }
        }
        statements
    }

    fn ends_statement(&self, start: usize, node: &Span) -> bool {
        let (last, next) = (&self.tokens[node.end - 1], &self.tokens[node.end]);
        let goes_on = next.text == "else" || (next.text == "while" && self.text(start) == "do");
        let starts_line = next.gap == Gap::Line;
        match (self.dialect, last.text) {
            (Dialect::ThreeAddress, _) => starts_line,
            (Dialect::Textbook, _) if matches!(next.text, "[]" | "□" | "▯") => true,
            (Dialect::Textbook, "->" | "→") => true,
            _ if last.kind == Kind::Directive => true,
            (_, ";") => !goes_on,
            (_, "}") => {
                let follows_tag = (1..=2)
                    .filter_map(|back| node.start.checked_sub(back))
                    .any(|at| matches!(self.text(at), "struct" | "union" | "enum"));
                !goes_on && !follows_tag && next.text != ";" && self.is_block(node.start)
            }
            _ => false,
        }
    }

    /// The parts of a span between its commas.
    pub(super) fn elements(&self, span: Span) -> Vec<Span> {
        let commas = self.nodes(span.clone()).filter(|node| self.text(node.start) == ",");
        let mut start = span.start;
        let ends = commas.map(|comma| comma.start).chain([span.end]);
        ends.map(|end| std::mem::replace(&mut start, end + 1)..end).collect()
    }

    /// The operand that starts here, with its prefix operators, casts, calls, indices and members.
    pub(super) fn operand(&self, start: usize) -> Option<Span> {
        let mut at = start;
        while matches!(self.text(at), "-" | "!" | "~" | "*" | "&") || self.is_cast(at) {
            at = self.node(at).end;
        }
        let first = self.tokens.get(at)?;
        let is_primary = matches!(first.kind, Kind::Word | Kind::Number | Kind::Quoted);
        if !(is_primary || first.text == "(") || is_keyword(first.text) {
            return None;
        }
        at = self.node(at).end;
        loop {
            at = match self.text(at) {
                "(" | "[" => self.node(at).end,
                "." | "->" if self.dialect == Dialect::C && at + 2 <= self.tokens.len() => at + 2,
                _ => return Some(start..at),
            };
        }
    }

    /// Parentheses that an operand follows directly are taken for a cast.
    pub(super) fn is_cast(&self, start: usize) -> bool {
        let Some(inside) = self.inside(start).filter(|_| self.text(start) == "(") else {
            return false;
        };

        let is_operand = |next: &Token<'_>| next.kind != Kind::Symbol || next.text == "(";
        let follows_word = start > 0
            && self.tokens[start - 1].kind == Kind::Word
            && self.text(start - 1) != "return";
        self.dialect == Dialect::C
            && !follows_word
            && self.tokens[inside.clone()].iter().all(Token::may_be_in_type)
            && (is_keyword(self.text(inside.start))
                || self.tokens.get(inside.end + 1).is_some_and(is_operand))
    }
}

/// The words of either language that are never operands.
fn is_keyword(word: &str) -> bool {
    const KEYWORDS: &str = "begin break case char const continue default do double else end enum \
        extern fi float for goto if inline int long od register return short signed static struct \
        switch then to typedef union unsigned void volatile while write";
    KEYWORDS.split(' ').any(|keyword| keyword == word)
}
