//! Macro definitions, and the table of them.

use super::Preprocessor;
use crate::c::syntax::name::{Interner, Name};
use crate::c::syntax::token::{Token, TokenKind, spell};
use crate::source::{Diagnostic, Span};

#[derive(Clone, Copy)]
pub(super) enum Macro<'a> {
    Defined(&'a Definition<'a>),
    Special(Special),
}

/// A macro whose replacement the preprocessor computes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Special {
    File,
    FileName,
    BaseFile,
    Line,
    Counter,
    IncludeLevel,
    Pragma,
    HasInclude,
    HasIncludeNext,
    HasAttribute,
    HasBuiltin,
}

const SPECIAL: &[(&str, Special)] = &[
    ("__FILE__", Special::File),
    ("__FILE_NAME__", Special::FileName),
    ("__BASE_FILE__", Special::BaseFile),
    ("__LINE__", Special::Line),
    ("__COUNTER__", Special::Counter),
    ("__INCLUDE_LEVEL__", Special::IncludeLevel),
    ("_Pragma", Special::Pragma),
    ("__has_include", Special::HasInclude),
    ("__has_include_next", Special::HasIncludeNext),
    ("__has_attribute", Special::HasAttribute),
    ("__has_c_attribute", Special::HasAttribute),
    ("__has_cpp_attribute", Special::HasAttribute),
    ("__has_builtin", Special::HasBuiltin),
];

pub(super) struct Definition<'a> {
    /// `None` for an object-like macro.
    pub params: Option<Params<'a>>,
    pub body: &'a [Element<'a>],
    tokens: &'a [Token<'a>],
    span: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Params<'a> {
    pub names: &'a [Name<'a>],
    /// Whether the last takes all the remaining arguments.
    pub is_variadic: bool,
}

/// A part of a macro's body, with the operators that apply to it.
#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    /// Its first token.
    pub token: Token<'a>,
    pub operand: Operand<'a>,
    pub is_stringized: bool,
    /// Whether `##` follows it.
    pub is_pasted: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Operand<'a> {
    Token,
    Parameter(usize),
    /// `__VA_OPT__(...)`.
    Optional(&'a [Element<'a>]),
}

#[derive(Clone, Copy, Default)]
struct Entry<'a> {
    meaning: Option<Macro<'a>>,
    /// Whether its expansion is being read.
    is_active: bool,
}

/// The macros, by the numbers of their names.
pub(super) struct Macros<'a>(Vec<Entry<'a>>);

impl<'a> Macros<'a> {
    pub(super) fn new(names: &mut Interner<'a>) -> Self {
        let mut macros = Self(Vec::new());
        for &(name, special) in SPECIAL {
            macros.set(names.intern(name), Some(Macro::Special(special)));
        }
        macros
    }

    pub(super) fn get(&self, name: Name<'a>) -> Option<Macro<'a>> {
        self.0.get(name.index())?.meaning
    }

    pub(super) fn set(&mut self, name: Name<'a>, meaning: Option<Macro<'a>>) {
        if name.index() >= self.0.len() {
            self.0.resize(name.index() + 1, Entry::default());
        }
        self.0[name.index()].meaning = meaning;
    }

    pub(super) fn is_active(&self, name: Name<'a>) -> bool {
        self.0.get(name.index()).is_some_and(|entry| entry.is_active)
    }

    pub(super) fn set_active(&mut self, name: Name<'a>, is_active: bool) {
        self.0[name.index()].is_active = is_active;
    }

    /// A `#define` for each macro but the special ones.
    pub(super) fn directives(&self, names: &Interner<'a>) -> String {
        let directive = |(index, entry): (usize, &Entry<'a>)| {
            let Macro::Defined(definition) = entry.meaning? else { return None };
            let params = definition.params.map(Params::spelling).unwrap_or_default();
            Some(format!("#define {}{params} {}\n", names.get(index), spell(definition.tokens)))
        };
        self.0.iter().enumerate().filter_map(directive).collect()
    }
}

impl Params<'_> {
    fn spelling(self) -> String {
        let names: Vec<_> = self.names.iter().map(|name| name.text()).collect();
        let (names, dots) = (names.join(","), if self.is_variadic { "..." } else { "" });
        format!("({}{dots})", names.trim_end_matches("__VA_ARGS__"))
    }
}

impl Definition<'_> {
    fn is_same(&self, other: &Self) -> bool {
        self.params == other.params
            && self
                .tokens
                .iter()
                .map(|it| it.spelling)
                .eq(other.tokens.iter().map(|it| it.spelling))
    }
}

impl<'a> Preprocessor<'a, '_> {
    /// `#define name rest`.
    pub(super) fn define(&mut self, name: Token<'a>, rest: &[Token<'a>]) -> Result<(), Diagnostic> {
        let (params, tokens) = match rest {
            [open, rest @ ..] if open.kind == TokenKind::LeftParen && !open.follows_space => {
                let (params, tokens) = self.params(rest, open.span)?;
                (Some(params), tokens)
            }
            _ => (None, rest),
        };
        let body = self.elements(tokens, params, true)?;
        let tokens = self.arena.alloc_slice(tokens);
        let definition = self.arena.alloc(Definition { params, body, tokens, span: name.span });
        if let Some(Macro::Defined(previous)) = self.macros.get(name.spelling)
            && !previous.is_same(definition)
            && !previous.span.file.is_built_in()
            && !name.span.file.is_built_in()
        {
            let warning =
                Diagnostic::warning(name.span, format!("`{}` is redefined", name.spelling));
            self.diagnostics.push(warning.with_label(previous.span, "the previous definition"));
        }
        self.macros.set(name.spelling, Some(Macro::Defined(definition)));
        Ok(())
    }

    /// Reads the parameters after the opening parenthesis, and gives what follows the closing one.
    fn params<'t>(
        &mut self,
        tokens: &'t [Token<'a>],
        open: Span,
    ) -> Result<(Params<'a>, &'t [Token<'a>]), Diagnostic> {
        use TokenKind::{Comma, Ellipsis, Identifier, RightParen};
        let close = tokens.iter().position(|token| token.kind == RightParen);
        let close =
            close.ok_or_else(|| Diagnostic::error(open, "the macro's parameters lack a `)`"))?;
        let (mut names, mut is_variadic) = (Vec::new(), false);
        for param in tokens[..close].split(|token| token.kind == Comma).filter(|_| close > 0) {
            let (name, takes_rest) = match param {
                [name] if name.kind == Identifier => (name.spelling, false),
                [dots] if dots.kind == Ellipsis => (self.names.intern("__VA_ARGS__"), true),
                [name, dots] if name.kind == Identifier && dots.kind == Ellipsis => {
                    (name.spelling, true)
                }
                _ => {
                    return Err(Diagnostic::error(
                        open,
                        "a macro's parameters must be names, separated by commas",
                    ));
                }
            };
            if is_variadic || names.contains(&name) {
                return Err(Diagnostic::error(
                    param[0].span,
                    format!("`{name}` is repeated, or follows `...`"),
                ));
            }
            names.push(name);
            is_variadic = takes_rest;
        }
        Ok((Params { names: self.arena.alloc_slice(&names), is_variadic }, &tokens[close + 1..]))
    }

    fn elements(
        &self,
        mut tokens: &[Token<'a>],
        params: Option<Params<'a>>,
        allows_optional: bool,
    ) -> Result<&'a [Element<'a>], Diagnostic> {
        let mut elements: Vec<Element<'a>> = Vec::with_capacity(tokens.len());
        while let [token, rest @ ..] = tokens {
            let token = *token;
            if token.kind == TokenKind::HashHash {
                let left = elements.last_mut().filter(|_| !rest.is_empty());
                left.ok_or_else(|| {
                    Diagnostic::error(token.span, "`##` needs an operand on each side")
                })?
                .is_pasted = true;
                tokens = rest;
                continue;
            }
            let is_stringized = token.kind == TokenKind::Hash && params.is_some();
            tokens = if is_stringized { rest } else { tokens };
            let operand = self.operand(&mut tokens, params, allows_optional)?;
            if is_stringized && matches!(operand, Operand::Token) {
                return Err(Diagnostic::error(token.span, "`#` must be followed by a parameter"));
            }
            elements.push(Element { token, operand, is_stringized, is_pasted: false });
        }
        Ok(self.arena.alloc_slice(&elements))
    }

    fn operand(
        &self,
        tokens: &mut &[Token<'a>],
        params: Option<Params<'a>>,
        allows_optional: bool,
    ) -> Result<Operand<'a>, Diagnostic> {
        let (Some(token), Some(known)) = (tokens.split_off_first(), params) else {
            return Ok(Operand::Token);
        };
        if !known.is_variadic || !token.is_word("__VA_OPT__") {
            return Ok(known
                .names
                .iter()
                .position(|&it| it == token.spelling)
                .map_or(Operand::Token, Operand::Parameter));
        }
        let mut depth = 0;
        let close = tokens.iter().position(|token| {
            depth += i32::from(token.kind == TokenKind::LeftParen)
                - i32::from(token.kind == TokenKind::RightParen);
            depth <= 0
        });
        let Some(close) = close.filter(|&close| close > 0 && allows_optional) else {
            return Err(Diagnostic::error(
                token.span,
                "`__VA_OPT__` needs parentheses, and cannot be nested",
            ));
        };
        let inner = self.elements(&tokens[1..close], params, false)?;
        *tokens = &tokens[close + 1..];
        Ok(Operand::Optional(inner))
    }
}
