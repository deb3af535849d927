//! Finds the parts that can be cut from a C file.
//!
//! The parser is given tokens whose spans are their own indices, so that every node says which
//! tokens it has. A node is a part if it begins and ends in the file itself, and splits no macro
//! invocation.

use std::ops::Range;

use super::ast::{
    Declaration, Derivation, Expr, ExprKind, Function, InitDeclarator, Initializer, Item, Label,
    Specifiers, Stmt, StmtKind, Storage, TypeSpecifier,
};
use super::parse::parse;
use super::preprocess::Preprocessed;
use super::token::{Token, TokenKind};
use crate::c::arena::Arena;
use crate::c::basic::Qualifiers;
use crate::c::budget::Diagnostics;
use crate::source::{Declared, FileId, Outline, Part, Role, Span};

/// Indices of tokens.
type Tokens = Range<u32>;

const EMPTY_BODY: Role = Role::Required("{}");

/// Where a token stands in the file: with the whole invocation, if a macro made it.
#[derive(Clone, PartialEq)]
enum Extent {
    Own(Range<u32>),
    /// It comes from a header that was included after this place.
    Included(u32),
}

struct Finder<'a> {
    tokens: &'a [Token<'a>],
    extents: Vec<Extent>,
    /// By token, whether it may be the use of a name.
    is_mention: Vec<bool>,
    /// The places of the innermost function and block, and of the `switch` that owns any `case`.
    function: Range<u32>,
    block: Option<Range<u32>>,
    switch: u32,
    outline: Outline,
}

pub(super) fn find<'a>(
    mut input: Preprocessed<'a>,
    file: FileId,
    arena: &'a Arena,
) -> Option<Outline> {
    let extents = extents(&input, file);
    let is_name = |it: &Token<'_>| it.kind == TokenKind::Identifier && !it.span.file.is_built_in();
    let is_mention = input.tokens.iter().map(is_name).collect();
    for (token, index) in input.tokens.iter_mut().zip(0..) {
        token.span = Span { file, start: index, end: index + 1 };
    }
    let unit = parse(&input, arena, &mut Diagnostics::new(&arena.budget))?;
    let (tokens, outline) = (&input.tokens[..], Outline::default());
    let mut finder =
        Finder { tokens, extents, is_mention, function: 0..0, block: None, switch: 0, outline };
    for item in unit.items {
        match item {
            Item::Declaration(declaration) => finder.declaration(declaration, Role::Declaration),
            Item::Function(function) => finder.function(function),
            Item::StaticAssert(_) => {}
        }
    }
    let mentions = (0..tokens.len() as u32).filter(|&index| finder.is_mention[index as usize]);
    finder.outline.mentions = mentions.map(|it| (finder.name(it), finder.place(it))).collect();
    finder.mention_link_names();
    Some(finder.outline)
}

fn extents(input: &Preprocessed<'_>, file: FileId) -> Vec<Extent> {
    let mut spans: Vec<_> = input.invocations.iter().filter(|span| span.file == file).collect();
    spans.sort_by_key(|span| span.start);
    let mut invocations: Vec<Range<u32>> = Vec::new();
    for span in spans {
        match invocations.last_mut() {
            Some(last) if span.start < last.end => last.end = last.end.max(span.end),
            _ => invocations.push(span.start..span.end),
        }
    }
    let mut end = 0;
    let extent = |&Token { span, .. }: &Token<'_>| {
        if span.file != file {
            return Extent::Included(end);
        }
        let nearest = invocations.get(invocations.partition_point(|it| it.end <= span.start));
        let around = nearest.filter(|it| it.start <= span.start);
        let bytes = around.cloned().unwrap_or(span.start..span.end);
        end = bytes.end;
        Extent::Own(bytes)
    };
    input.tokens.iter().map(extent).collect()
}

fn tokens(span: Span) -> Tokens {
    span.start..span.end
}

impl Finder<'_> {
    fn name(&self, token: u32) -> String {
        self.tokens[token as usize].spelling.to_string()
    }

    fn place(&self, token: u32) -> u32 {
        match self.extents[token as usize] {
            Extent::Own(Range { start: place, .. }) | Extent::Included(place) => place,
        }
    }

    /// The places from the first token to the last.
    fn places(&self, tokens: &Tokens) -> Range<u32> {
        self.place(tokens.start)..self.place(tokens.end - 1) + 1
    }

    /// `alias("f")` and `asm("f")` mention `f`.
    fn mention_link_names(&mut self) {
        for (window, index) in self.tokens.windows(3).zip(0..) {
            let [keyword, parenthesis, text] = [0, 1, 2].map(|n| window[n].spelling.text());
            if matches!(keyword.trim_matches('_'), "alias" | "asm")
                && parenthesis == "("
                && let Some(name) = text.strip_prefix('"').and_then(|it| it.strip_suffix('"'))
            {
                self.outline.mentions.push((name.into(), self.place(index)));
            }
        }
    }

    fn continues_invocation(&self, token: u32) -> bool {
        token > 0 && self.extents[token as usize] == self.extents[token as usize - 1]
    }

    fn add(&mut self, mut tokens: Tokens, role: Role) {
        let before = self.tokens[..tokens.start as usize].last();
        tokens.start -= u32::from(before.is_some_and(|it| it.spelling.text() == "__extension__"));
        self.outline.parts.extend(self.bytes(&tokens).map(|bytes| Part { bytes, role }));
    }

    /// The text of some tokens, if they have one to themselves.
    fn bytes(&self, tokens: &Tokens) -> Option<Range<u32>> {
        if !tokens.is_empty()
            && !self.continues_invocation(tokens.start)
            && !self.continues_invocation(tokens.end)
            && let Extent::Own(first) = &self.extents[tokens.start as usize]
            && let Extent::Own(last) = &self.extents[tokens.end as usize - 1]
        {
            return Some(first.start..last.end);
        }
        None
    }

    fn declare(&mut self, token: u32, scope: Option<Range<u32>>) {
        self.is_mention[token as usize] = false;
        let (name, at) = (self.name(token), self.place(token));
        self.outline.declarations.push(Declared { name, at, scope });
    }

    /// Makes a token stay as long as its block does.
    fn pin(&mut self, token: u32) {
        let place = self.place(token);
        match &self.block {
            Some(block) => self.outline.ties.push((block.start, place)),
            None => self.outline.anchors.push(place),
        }
    }

    /// The first token from `start` on that is of this kind.
    fn next(&self, start: u32, kind: TokenKind) -> u32 {
        let distance = self.tokens[start as usize..].iter().position(|it| it.kind == kind);
        start + distance.unwrap_or(0) as u32
    }

    fn function(&mut self, function: &Function<'_>) {
        let Function { specifiers, declarator, body, .. } = function;
        let last = body.last().map_or(declarator.span.end, |last| last.span.end);
        let start = specifiers.span.start.min(declarator.span.start);
        let whole = start..self.next(last, TokenKind::RightBrace) + 1;
        self.function = self.places(&whole);
        self.add(whole.clone(), Role::Item);
        if let Some(name) = declarator.name {
            self.declare(name.span.start, None);
            let has_attributes = specifiers.attributes.len() + declarator.attributes.len() > 0;
            if has_attributes || name.name.text() == "main" {
                self.pin(name.span.start);
            }
        }
        for token in whole.clone() {
            if let Extent::Included(place) = self.extents[token as usize] {
                self.outline.ties.push((self.function.start, place));
            }
        }
        match body.split_last() {
            Some((last, others)) if returns_literal(last) => {
                self.add(tokens(last.span), Role::Epilogue);
                self.outline.ties.push((self.function.start, self.place(last.span.start)));
                self.items(others, &whole);
            }
            _ => self.items(body, &whole),
        }
    }

    fn items(&mut self, items: &[Stmt<'_>], block: &Tokens) {
        let outer = self.block.replace(self.places(block));
        // The statements that one invocation makes are cut together.
        let mut group = None;
        for item in items {
            self.statement(item, Role::Item, false);
            if self.continues_invocation(item.span.end) {
                group.get_or_insert(item.span.start);
            } else if let Some(start) = group.take() {
                self.add(start..item.span.end, Role::Declaration);
            }
        }
        self.block = outer;
    }

    /// `else_follows` if dropping an `else` at its end would give an outer `else` a new meaning.
    fn statement(&mut self, statement: &Stmt<'_>, role: Role, else_follows: bool) {
        let whole = tokens(statement.span);
        match statement.kind {
            StmtKind::Declaration(declaration) => {
                let role = if role == Role::Item { Role::Declaration } else { role };
                return self.declaration(declaration, role);
            }
            StmtKind::Labeled(labels, inner) => {
                labels.iter().for_each(|label| self.label(label));
                return self.statement(inner, role, else_follows);
            }
            // It may carry an attribute, or be the nothing between a label and a brace.
            StmtKind::Empty => return,
            StmtKind::LocalLabels(_) => self.pin(whole.start),
            StmtKind::Block(items) => self.items(items, &whole),
            StmtKind::If(arms, otherwise) => {
                self.if_chain(arms, otherwise, whole.end, else_follows)
            }
            StmtKind::Switch(_, body) => {
                let place = self.place(whole.start);
                let outer = std::mem::replace(&mut self.switch, place);
                self.statement(body, EMPTY_BODY, else_follows);
                self.switch = outer;
            }
            StmtKind::While(_, body) => self.statement(body, EMPTY_BODY, else_follows),
            StmtKind::DoWhile(body, _) => self.statement(body, EMPTY_BODY, false),
            StmtKind::For(header) => {
                let outer = self.block.replace(self.places(&whole));
                self.statement(&header.init, Role::Required(";"), false);
                header.step.into_iter().for_each(|step| self.add(tokens(step.span), Role::Item));
                self.statement(&header.body, EMPTY_BODY, else_follows);
                self.block = outer;
            }
            _ => {}
        }
        self.add(whole, role);
    }

    fn if_chain(
        &mut self,
        arms: &[(Expr<'_>, Stmt<'_>)],
        otherwise: Option<&Stmt<'_>>,
        end: u32,
        else_follows: bool,
    ) {
        for (_, body) in arms {
            let has_else = body.span.end < end;
            self.statement(body, EMPTY_BODY, else_follows || has_else);
            let role = if else_follows { Role::Required("else {}") } else { Role::Item };
            self.add(body.span.end..end, role);
        }
        otherwise.into_iter().for_each(|body| self.statement(body, EMPTY_BODY, else_follows));
    }

    fn label(&mut self, label: &Label<'_>) {
        let before_colon = match *label {
            Label::Named(name) => tokens(name.span),
            Label::Default(keyword) => tokens(keyword),
            Label::Case(first, last) => first.span.start - 1..last.unwrap_or(first).span.end,
        };
        match label {
            Label::Named(name) => self.declare(name.span.start, Some(self.function.clone())),
            _ => self.outline.ties.push((self.switch, self.place(before_colon.start))),
        }
        self.add(before_colon.start..before_colon.end + 1, Role::Label);
    }

    fn declaration(&mut self, declaration: &Declaration<'_>, role: Role) {
        let Declaration { specifiers, declarators, span } = declaration;
        self.add(tokens(*span), role);
        let has_attributes = !specifiers.attributes.is_empty()
            || declarators.iter().any(|it| !it.declarator.attributes.is_empty());
        if has_attributes || specifiers.storage == Some(Storage::Typedef) {
            return self.pin(span.start);
        }
        if declarators.is_empty() || defines_type(specifiers) {
            self.pin(span.start);
        }
        let whole = |written: &InitDeclarator<'_>| {
            let declarator = written.declarator.span;
            declarator.start..written.initializer.map_or(declarator.end, |it| it.span().end)
        };
        // The commas can be mended only if all that stands between them is known.
        let are_members =
            declarators.iter().all(|it| it.link_name.is_none() && self.bytes(&whole(it)).is_some());
        for written in *declarators {
            if let Some(name) = written.declarator.name {
                let scope = self.block.as_ref().map(|it| self.place(name.span.start)..it.end);
                self.declare(name.span.start, scope);
            }
            if are_members {
                self.add(whole(written), Role::Member);
            }
            if self.block.is_some() && has_optional_initializer(specifiers, written) {
                self.add(written.declarator.span.end..whole(written).end, Role::Item);
            }
        }
    }
}

fn returns_literal(statement: &Stmt<'_>) -> bool {
    matches!(statement.kind, StmtKind::Return(Some(Expr { kind: ExprKind::Integer(_), .. })))
}

fn defines_type(specifiers: &Specifiers<'_>) -> bool {
    match specifiers.ty {
        Some(TypeSpecifier::Record(record)) => record.members.is_some(),
        Some(TypeSpecifier::Enum(enumeration)) => enumeration.enumerators.is_some(),
        _ => false,
    }
}

/// Whether a local's initializer is a mere statement, which decides no type and no constant.
fn has_optional_initializer(specifiers: &Specifiers<'_>, written: &InitDeclarator<'_>) -> bool {
    let may_fill_array = matches!(
        written.initializer,
        Some(Initializer::List(..) | Initializer::Expr(Expr { kind: ExprKind::String(_), .. }))
    );
    let decides_type = match (written.declarator.derivations.last(), specifiers.ty) {
        (_, None | Some(TypeSpecifier::Inferred)) => true,
        (Some(Derivation::Array { length, .. }), _) => length.is_none(),
        (None, Some(TypeSpecifier::Typedef(_) | TypeSpecifier::Typeof { .. })) => may_fill_array,
        _ => false,
    };
    let is_constant = specifiers.is_constexpr
        || specifiers.qualifiers.contains(Qualifiers::CONST)
            && written.declarator.derivations.is_empty();
    let is_automatic = matches!(specifiers.storage, None | Some(Storage::Auto | Storage::Register));
    // The `{}` of a variable-length array is part of the statement that allocates it.
    let is_empty = matches!(written.initializer, Some(Initializer::List([], _)));
    is_automatic && !decides_type && !is_constant && !is_empty
}
