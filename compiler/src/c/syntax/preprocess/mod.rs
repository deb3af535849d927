//! The preprocessor: from a file to the tokens that the parser reads.
//!
//! Tokens come from a stack of pending ones while it lasts, and then from the innermost open file.
//! Expanding a macro pushes its replacement above a marker, and the macro stays disabled until that
//! marker is popped.

mod condition;
mod conditional;
mod define;
mod directive;
mod expand;
mod include;
pub(super) mod listing;
mod pragma;
mod special;
mod type_macros;

use std::sync::Arc;

use self::define::Macros;
use self::include::{Includes, OpenFile};
use self::pragma::Pragmas;
use super::Context;
use super::lexer::{self, Lexer, Spliced};
use super::name::Interner;
use super::token::{Token, TokenKind};
use crate::c::arena::Arena;
use crate::c::basic::Integer;
use crate::c::budget::Diagnostics;
use crate::source::{Diagnostic, SourceFile, Span};

/// How many tokens macros and repeated `#include`s may produce, apart from an allowance for each
/// byte of source. Real code stays far below, and runaway expansion stops within a second.
const BASE_EXPANSION: u64 = 1 << 24;
const EXPANSION_PER_BYTE: u64 = 16;

/// Room for the tokens of most directives and of most macros' arguments.
const SHORT_LIST: usize = 32;

pub(super) struct Preprocessed<'a> {
    /// The last is `End`.
    pub tokens: Vec<Token<'a>>,
    /// Each value of `#pragma pack`, after the index of the first token that it applies to.
    pub packing: Vec<(usize, Option<u32>)>,
    /// Where macros were invoked, if the options ask for it.
    pub invocations: Vec<Span>,
    pub plain_char: Integer,
}

struct Preprocessor<'a, 'c> {
    context: Context<'c>,
    arena: &'a Arena,
    diagnostics: &'c mut Diagnostics,
    names: Interner<'a>,
    macros: Macros<'a>,
    /// Until the macros that describe types are defined: the first name that may ask for them.
    first_unnoticed_name: Option<usize>,
    /// The file being read, and those that wait for it to end.
    file: OpenFile<'a>,
    includers: Vec<OpenFile<'a>>,
    includes: Includes<'a>,
    pragmas: Pragmas<'a>,
    /// The tokens to read before any more of the file, last first.
    pending: Vec<Token<'a>>,
    output: Vec<Token<'a>>,
    invocations: Vec<Span>,
    /// How many more tokens may be produced.
    expansion_left: u64,
    /// The most that `pending` has held, and that is paid for.
    most_pending: usize,
    /// How many macro arguments or `_Pragma` operands enclose the tokens being read.
    depth: u32,
    /// The next value of `__COUNTER__`.
    counter: u32,
    /// Whether an error was so grave that nothing more is read.
    is_stopped: bool,
}

/// Preprocesses a file, or gives `None` if the tokens are too damaged to parse.
pub(super) fn preprocess<'a>(
    file: &Arc<SourceFile>,
    context: Context<'_>,
    arena: &'a Arena,
    diagnostics: &mut Diagnostics,
) -> Option<Preprocessed<'a>> {
    let mut preprocessor = Preprocessor::new(file, context, arena, diagnostics);
    preprocessor.run();
    let mut is_sound = !preprocessor.is_stopped;
    for fault in preprocessor.output.iter().filter_map(|token| token.fault()) {
        preprocessor.diagnostics.push(fault);
        is_sound = false;
    }
    let Preprocessor { output: tokens, pragmas, invocations, .. } = preprocessor;
    is_sound.then_some(Preprocessed {
        tokens,
        packing: pragmas.packing,
        invocations,
        plain_char: context.flags.plain_char(),
    })
}

impl<'a, 'c> Preprocessor<'a, 'c> {
    fn new(
        file: &Arc<SourceFile>,
        context: Context<'c>,
        arena: &'a Arena,
        diagnostics: &'c mut Diagnostics,
    ) -> Self {
        arena.budget.earn(file.text.len());
        let (mut names, text) = (lexer::new_interner(arena), Spliced::new(file, arena));
        let mut preprocessor = Self {
            context,
            arena,
            diagnostics,
            macros: Macros::new(&mut names),
            first_unnoticed_name: Some(names.len()),
            names,
            file: OpenFile::new(file.clone(), text, 0),
            includers: Vec::new(),
            includes: Includes::new(text),
            pragmas: Pragmas::default(),
            pending: Vec::new(),
            output: Vec::new(),
            invocations: Vec::new(),
            expansion_left: BASE_EXPANSION + EXPANSION_PER_BYTE * file.text.len() as u64,
            most_pending: 0,
            depth: 0,
            counter: 0,
            is_stopped: false,
        };
        preprocessor.open_prelude(file.span(0..0));
        preprocessor
    }

    /// Arranges for the predefined macros, and then the flags, to be read before the file.
    fn open_prelude(&mut self, span: Span) {
        let flags = self.context.flags.directives();
        if !flags.is_empty() {
            match self.context.sources.add("<command line>", flags.into_bytes()) {
                Ok(file) => self.open(file, 0, span),
                Err(error) => self.stop(span, error.to_string()),
            }
        }
        let predefined =
            self.context.sources.add_built_in("<predefined>", include_str!("predefined.h"));
        self.open(predefined, 0, span);
    }

    fn run(&mut self) {
        loop {
            let token = self.next_expanded();
            self.pay_for(&[token]);
            self.output.push(token);
            if token.kind == TokenKind::End {
                return;
            }
        }
    }

    /// The next token, unexpanded, after any directives before it.
    #[inline]
    fn next(&mut self) -> Token<'a> {
        let mut follows_space = false;
        while let Some(mut token) = self.pending.pop() {
            follows_space |= token.follows_space;
            match token.kind {
                TokenKind::MacroEnd => self.macros.set_active(token.spelling, false),
                TokenKind::Gap => {}
                _ => {
                    token.follows_space = follows_space;
                    token.is_inert |= self.macros.is_active(token.spelling);
                    return token;
                }
            }
        }
        loop {
            let token = self.file.lexer.next(&mut self.names);
            match token.kind {
                _ if self.is_stopped => return Token { kind: TokenKind::End, ..token },
                TokenKind::Hash if token.starts_line => self.directive(),
                TokenKind::End if self.close() => {}
                _ => {
                    self.file.is_untouched = false;
                    self.notice_new_names();
                    return Token { follows_space: follows_space || token.follows_space, ..token };
                }
            }
        }
    }

    /// The tokens of a text that the preprocessor made, all standing at `span`.
    fn tokenize(&mut self, text: &str, span: Span) -> Vec<Token<'a>> {
        let mut lexer = Lexer::new(Spliced::synthetic(self.arena.alloc_str(text), span.file));
        let tokens = std::iter::repeat_with(|| Token {
            span,
            starts_line: false,
            ..lexer.next(&mut self.names)
        });
        let tokens = tokens.take_while(|token| token.kind != TokenKind::End).collect();
        self.notice_new_names();
        tokens
    }

    /// A token that takes the place of `replaced`.
    fn replacement(&mut self, replaced: Token<'a>, kind: TokenKind, text: &str) -> Token<'a> {
        self.spend(text.len(), replaced.span);
        Token { kind, spelling: self.names.intern_copy(text), ..replaced }
    }

    /// Pays for tokens whose text is about to be read. Until then, length costs nothing.
    #[inline]
    fn pay_for(&self, tokens: &[Token<'a>]) {
        for token in tokens {
            self.arena.budget.reach(token.span);
            self.arena.budget.spend(size_of::<Token<'_>>() + token.text().len());
        }
    }

    /// Counts tokens that expansion has made, most of which are soon dropped again.
    fn spend(&mut self, tokens: usize, span: Span) {
        if self.pending.len() > self.most_pending {
            // They may all be copied into the arguments of a macro.
            let added = 2 * (self.pending.len() - self.most_pending);
            self.most_pending = self.pending.len();
            self.arena.budget.reach(span);
            self.arena.budget.spend(added * size_of::<Token<'_>>());
        }
        match self.expansion_left.checked_sub(tokens as u64) {
            Some(rest) => self.expansion_left = rest,
            None => self
                .stop(span, format!("macro expansion passes the limit of {BASE_EXPANSION} tokens")),
        }
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        if !self.is_stopped {
            self.diagnostics.push(Diagnostic::error(span, message));
        }
    }

    fn warn(&mut self, span: Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::warning(span, message));
    }

    fn stop(&mut self, span: Span, message: impl Into<String>) {
        self.error(span, message);
        self.is_stopped = true;
    }
}
