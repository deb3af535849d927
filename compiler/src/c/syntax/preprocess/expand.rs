//! The expansion of macros.

use std::ops::Range;

use smallvec::SmallVec;

use super::define::{Definition, Element, Macro, Operand, Params};
use super::{Preprocessor, SHORT_LIST};
use crate::c::syntax::MAX_NESTING;
use crate::c::syntax::quoted::escape;
use crate::c::syntax::token::{Token, TokenKind};
use crate::source::Span;

/// One invocation of a macro.
struct Invocation<'a> {
    span: Span,
    /// The tokens of the arguments as written, and then those of the ones that were expanded.
    tokens: Vec<Token<'a>>,
    args: SmallVec<[Argument; 4]>,
    is_variadic: bool,
    /// Whether the variable arguments were left out, comma and all.
    lacks_extras: bool,
}

struct Argument {
    written: Range<usize>,
    expanded: Option<Range<usize>>,
}

impl Invocation<'_> {
    fn new(span: Span) -> Self {
        Self {
            span,
            tokens: Vec::new(),
            args: SmallVec::new(),
            is_variadic: false,
            lacks_extras: false,
        }
    }

    fn end_argument(&mut self) {
        let start = self.args.last().map_or(0, |previous| previous.written.end);
        self.args.push(Argument { written: start..self.tokens.len(), expanded: None });
    }

    /// Ends the last argument. `F()` has one empty argument, unless `F` has no named parameter.
    fn end_arguments(&mut self, params: Params<'_>) {
        let named = params.names.len() - usize::from(params.is_variadic);
        if named > 0 || !self.args.is_empty() || !self.tokens.is_empty() {
            self.end_argument();
        }
        self.is_variadic = params.is_variadic;
        self.lacks_extras = params.is_variadic && self.args.len() == named;
        if self.lacks_extras {
            self.end_argument();
        }
    }
}

impl<'a> Preprocessor<'a, '_> {
    /// The next token that is not a macro invocation.
    #[inline]
    pub(super) fn next_expanded(&mut self) -> Token<'a> {
        loop {
            let token = self.next();
            let is_replaced = match self.macros.get(token.spelling) {
                _ if token.kind != TokenKind::Identifier || token.is_inert || self.is_stopped => {
                    false
                }
                Some(Macro::Defined(definition)) => self.invoke(token, definition),
                Some(Macro::Special(special)) => self.special(token, special),
                None => false,
            };
            if !is_replaced {
                return token;
            }
        }
    }

    /// Makes `tokens`, and then an `End`, the next to be read.
    pub(super) fn push_isolated(&mut self, tokens: &[Token<'a>], end: Token<'a>) {
        self.pending.push(Token { kind: TokenKind::End, follows_space: false, ..end });
        self.pending.extend(tokens.iter().rev());
    }

    /// Appends the expansion of all that comes before the next `End`, and gives that.
    pub(super) fn expand_to_end(&mut self, out: &mut Vec<Token<'a>>) -> Token<'a> {
        loop {
            match self.next_expanded() {
                end if end.kind == TokenKind::End => return end,
                token => out.push(token),
            }
        }
    }

    /// Replaces an invocation, and says whether the name began one.
    fn invoke(&mut self, name: Token<'a>, definition: &'a Definition<'a>) -> bool {
        let mut invocation = Invocation::new(name.span);
        if let Some(params) = definition.params {
            if !self.eat_left_paren() {
                return false;
            }
            if !self.arguments(name, params, &mut invocation) {
                return true;
            }
        }
        self.invocations.extend(self.context.options.is_literal.then_some(invocation.span));
        // Arguments are expanded above the replacement, which is built in place and then reversed.
        let start = self.pending.len();
        self.substitute(definition.body, &mut invocation);
        if let Some(first) = self.pending.get_mut(start) {
            first.follows_space = name.follows_space;
        }
        if let Some(first) = self.pending[start..].iter_mut().find(|it| !is_gap(it)) {
            first.starts_line = name.starts_line;
        }
        // An empty replacement leaves the space before it to the next token.
        let follows_space = name.follows_space && self.pending.len() == start;
        self.pending.push(Token { kind: TokenKind::MacroEnd, follows_space, ..name });
        self.pending[start..].reverse();
        self.macros.set_active(name.spelling, true);
        self.spend(1, invocation.span);
        true
    }

    fn eat_left_paren(&mut self) -> bool {
        let token = self.next();
        if token.kind != TokenKind::LeftParen {
            self.pending.push(token);
        }
        token.kind == TokenKind::LeftParen
    }

    /// Reads the arguments after the opening parenthesis, and says whether they suit the macro.
    fn arguments(
        &mut self,
        name: Token<'a>,
        params: Params<'a>,
        invocation: &mut Invocation<'a>,
    ) -> bool {
        let (expected, mut depth) = (params.names.len(), 0u32);
        invocation.tokens.reserve(SHORT_LIST);
        let close = loop {
            let token = self.next();
            let is_last = params.is_variadic && invocation.args.len() + 1 == expected;
            match token.kind {
                TokenKind::End => {
                    self.pending.push(token);
                    self.stop(
                        name.span,
                        format!("the arguments of the macro `{}` lack a `)`", name.spelling),
                    );
                    return false;
                }
                TokenKind::RightParen if depth == 0 => break token,
                TokenKind::Comma if depth == 0 && !is_last => {
                    invocation.end_argument();
                    continue;
                }
                TokenKind::LeftParen => depth += 1,
                TokenKind::RightParen => depth -= 1,
                _ => {}
            }
            invocation.tokens.push(token);
        };
        invocation.span = name.span.to(close.span);
        self.spend(invocation.tokens.len(), invocation.span);
        invocation.end_arguments(params);
        let given = invocation.args.len();
        if given != expected {
            let message = format!("wrong number of arguments for the macro `{}`", name.spelling);
            self.stop(invocation.span, format!("{message}: expected {expected}, found {given}"));
        }
        given == expected
    }

    /// Pushes the replacement for a body, first token first.
    fn substitute(&mut self, body: &'a [Element<'a>], invocation: &mut Invocation<'a>) {
        // Whether `##` comes before the element, and whether it has a token on its left.
        let (mut follows_paste, mut has_left) = (false, false);
        // Where the operands that are being pasted begin, and the token that stands there.
        let mut joined = None;
        for element in body {
            let start = self.pending.len();
            let (_, first) = joined.get_or_insert((start, element.token));
            self.push_operand(element, follows_paste, invocation);
            let has_right = self.pending.len() > start;
            if follows_paste && has_left {
                let count = invocation.args.len();
                let is_extras = invocation.is_variadic
                    && matches!(element.operand, Operand::Parameter(index) if index + 1 == count);
                // GNU C: `, ## __VA_ARGS__` pastes nothing, and drops a comma that nothing follows.
                if is_extras
                    && !element.is_stringized
                    && self.pending[start - 1].kind == TokenKind::Comma
                {
                    if invocation.lacks_extras {
                        self.pending.pop();
                        (has_left, first.follows_space) = (false, false);
                    }
                } else if has_right {
                    self.paste(start);
                }
            }
            has_left = has_right || follows_paste && has_left;
            follows_paste = element.is_pasted;
            if let Some((start, first)) = joined.take_if(|_| !follows_paste) {
                self.space_like(first, start);
            }
        }
    }

    /// Gives what was pushed from `start` on, even if that is nothing, the space before `written`.
    fn space_like(&mut self, written: Token<'a>, start: usize) {
        match self.pending.get_mut(start) {
            Some(first) => first.follows_space = written.follows_space,
            None => self.pending.push(gap(written)),
        }
    }

    fn push_operand(
        &mut self,
        element: &Element<'a>,
        follows_paste: bool,
        invocation: &mut Invocation<'a>,
    ) {
        let (start, token) = (self.pending.len(), Token { span: invocation.span, ..element.token });
        match element.operand {
            _ if self.is_stopped => {}
            Operand::Token => self.pending.push(token),
            Operand::Parameter(index) => {
                let is_verbatim = follows_paste || element.is_pasted || element.is_stringized;
                let range = match is_verbatim {
                    true => invocation.args[index].written.clone(),
                    false => self.expanded_argument(index, token, invocation),
                };
                self.pending.extend_from_slice(&invocation.tokens[range]);
            }
            Operand::Optional(inner) => {
                let extras = self.expanded_argument(invocation.args.len() - 1, token, invocation);
                if !invocation.tokens[extras].iter().all(is_gap) {
                    self.substitute(inner, invocation);
                }
                if follows_paste || element.is_pasted || element.is_stringized {
                    let tokens = self.pending.split_off(start);
                    self.pending.extend(without_gaps(tokens));
                }
            }
        }
        self.spend(self.pending.len() - start, token.span);
        if element.is_stringized {
            self.pay_for(&self.pending[start..]);
            let text = stringize(&self.pending.split_off(start));
            let string = self.replacement(token, TokenKind::String, &text);
            self.pending.push(string);
        }
    }

    fn expanded_argument(
        &mut self,
        index: usize,
        at: Token<'a>,
        invocation: &mut Invocation<'a>,
    ) -> Range<usize> {
        let Invocation { tokens, args, .. } = invocation;
        let Argument { written, expanded } = &mut args[index];
        let expand = || {
            let arg = &tokens[written.clone()];
            if arg.iter().all(|token| self.macros.get(token.spelling).is_none()) {
                return written.clone();
            }
            if self.depth == MAX_NESTING {
                self.stop(
                    at.span,
                    format!("macro arguments are nested more than {MAX_NESTING} deep"),
                );
            }
            self.push_isolated(arg, at);
            // The parameter's space replaces the argument's own. Any that is still found at either
            // end was left by an empty macro, and stays.
            self.pending.last_mut().into_iter().for_each(|first| first.follows_space = false);
            let start = tokens.len();
            self.depth += 1;
            let end = self.expand_to_end(tokens);
            self.depth -= 1;
            tokens.extend(end.follows_space.then(|| gap(end)));
            if tokens.get(start).is_some_and(|first| first.follows_space) {
                tokens.insert(start, gap(at));
            }
            start..tokens.len()
        };
        expanded.get_or_insert_with(expand).clone()
    }

    /// Joins the pending token at `index` to the one before it.
    fn paste(&mut self, index: usize) {
        let (left, right) = (self.pending[index - 1], self.pending[index]);
        let text = [left.text(), right.text()].concat();
        self.spend(text.len(), left.span);
        match self.tokenize(&text, left.span)[..] {
            [joined] => {
                self.pending[index - 1] = Token { follows_space: left.follows_space, ..joined };
                self.pending.remove(index);
            }
            _ => {
                let message = format!(
                    "pasting `{}` and `{}` does not give one token",
                    left.spelling, right.spelling
                );
                self.error(left.span, message);
            }
        }
    }

    /// The unexpanded operand of an operator such as `_Pragma`.
    pub(super) fn parenthesized(&mut self, operator: Token<'a>) -> Vec<Token<'a>> {
        let mut invocation = Invocation::new(operator.span);
        if self.eat_left_paren() {
            let names = self.arena.alloc_slice(&[operator.spelling]);
            self.arguments(operator, Params { names, is_variadic: true }, &mut invocation);
        } else {
            self.error(
                operator.span,
                format!("`{}` needs an operand in parentheses", operator.spelling),
            );
        }
        self.pay_for(&invocation.tokens);
        invocation.tokens
    }
}

fn gap(like: Token<'_>) -> Token<'_> {
    Token { kind: TokenKind::Gap, ..like }
}

fn is_gap(token: &Token<'_>) -> bool {
    token.kind == TokenKind::Gap
}

/// The tokens, each with the space of the gaps before it.
fn without_gaps(tokens: Vec<Token<'_>>) -> impl Iterator<Item = Token<'_>> {
    let mut has_space = false;
    tokens.into_iter().filter_map(move |token| {
        has_space |= token.follows_space;
        (!is_gap(&token)).then(|| Token { follows_space: std::mem::take(&mut has_space), ..token })
    })
}

fn stringize(tokens: &[Token<'_>]) -> String {
    let mut text = String::from('"');
    for (index, token) in tokens.iter().enumerate() {
        if token.follows_space && index > 0 {
            text.push(' ');
        }
        match token.kind {
            TokenKind::String | TokenKind::Char => text += &escape(token.text()),
            _ => text += token.text(),
        }
    }
    text + "\""
}
