//! `#include`: finding files, and the stack of open ones.

use std::mem;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::conditional::Conditional;
use super::directive::malformed;
use super::{EXPANSION_PER_BYTE, Preprocessor};
use crate::c::access::normalized;
use crate::c::syntax::lexer::{Lexer, Spliced};
use crate::c::syntax::name::Name;
use crate::c::syntax::token::{Token, TokenKind, spell};
use crate::c::{IncludeAccess, library};
use crate::source::{Diagnostic, FileId, SourceFile, Span};

const MAX_INCLUDE_DEPTH: usize = 200;

/// What opening a file again counts for in tokens, beyond a token for four bytes.
const REOPENING_COST: usize = 100;

pub(super) struct OpenFile<'a> {
    pub source: Arc<SourceFile>,
    pub lexer: Lexer<'a>,
    /// What `__FILE__` gives, and what `#line` adds to `__LINE__`.
    pub name: Arc<str>,
    pub line_shift: i64,
    pub conditionals: Vec<Conditional<'a>>,
    /// Whether nothing of it has been read.
    pub is_untouched: bool,
    /// The include directory at which `#include_next` starts.
    next_directory: usize,
}

impl<'a> OpenFile<'a> {
    pub(super) fn new(source: Arc<SourceFile>, text: Spliced<'a>, next_directory: usize) -> Self {
        let (name, lexer) = (source.name.clone(), Lexer::new(text));
        Self {
            source,
            lexer,
            name,
            line_shift: 0,
            conditionals: Vec::new(),
            is_untouched: true,
            next_directory,
        }
    }
}

/// What is known of the files included so far.
pub(super) struct Includes<'a> {
    /// The macros whose definition makes a file empty.
    pub guards: HashMap<FileId, Name<'a>>,
    /// The files with `#pragma once`.
    once: HashSet<PathBuf>,
    texts: HashMap<FileId, Spliced<'a>>,
    /// The texts that have raised the limits. A file has many paths, and must do so only once.
    credited: HashSet<&'a str>,
}

impl<'a> Includes<'a> {
    pub(super) fn new(main: Spliced<'a>) -> Self {
        let (guards, once, texts) = Default::default();
        Self { guards, once, texts, credited: [main.text].into() }
    }
}

enum Found {
    Loaded(Arc<SourceFile>),
    /// With the index of the include directory after its own.
    OnDisk(PathBuf, usize),
}

fn not_found(delimited: &str, access: &IncludeAccess) -> String {
    let message = format!("cannot find the header {delimited}");
    match library::missing_feature(&delimited[1..delimited.len() - 1]) {
        Some(feature) => format!("{message}: {feature} are not supported"),
        None if matches!(access, IncludeAccess::Below(_)) => {
            format!("{message}: includes are confined to the folders of the inputs and of `-I`")
        }
        None => message,
    }
}

impl<'a> Preprocessor<'a, '_> {
    pub(super) fn include(&mut self, directive: Token<'a>) {
        let written = self.file.lexer.header_name();
        let line = self.rest_of_line();
        let name = written.map(str::to_owned).or_else(|| self.computed_name(directive, &line));
        let (span, access) = (directive.span, &self.context.options.include_access);
        let found =
            name.as_ref().map(|name| (name, self.find(name, directive.text() == "include_next")));
        let failure = match found {
            None => malformed(directive, &line, "`#include` needs \"FILE\" or <FILE>"),
            Some((name, None)) if access.excuses(&name[1..name.len() - 1]) => return,
            Some((name, None)) => Diagnostic::error(span, not_found(name, access)),
            Some((_, Some(Found::Loaded(file)))) => return self.open(file, 0, span),
            Some((_, Some(Found::OnDisk(path, next)))) => {
                match access.load(&path, self.context.sources) {
                    Ok(file) => return self.open(file, next, span),
                    Err(error) => {
                        Diagnostic::error(span, format!("cannot read {}: {error}", path.display()))
                    }
                }
            }
        };
        // Without the header, all that follows would be noise.
        self.report::<()>(Err(failure));
        self.is_stopped = true;
    }

    /// The name, with its delimiters, that tokens expand to.
    fn computed_name(&mut self, at: Token<'a>, tokens: &[Token<'a>]) -> Option<String> {
        let is_literal = tokens.first()?.kind == TokenKind::Less;
        let tokens = if is_literal { tokens.to_vec() } else { self.expand_line(at, tokens) };
        match &tokens[..] {
            [name, ..] if name.kind == TokenKind::String && name.text().starts_with('"') => {
                Some(name.text().into())
            }
            [open, inner @ .., close]
                if open.kind == TokenKind::Less && close.kind == TokenKind::Greater =>
            {
                Some(format!("<{}>", spell(inner)))
            }
            _ => None,
        }
    }

    pub(super) fn has_include(&mut self, operator: Token<'a>, is_next: bool) -> bool {
        let operand = self.parenthesized(operator);
        let name = self.computed_name(operator, &operand);
        if name.is_none() {
            self.error(operator.span, format!("`{}` needs \"FILE\" or <FILE>", operator.spelling));
        }
        name.is_some_and(|name| self.find(&name, is_next).is_some())
    }

    /// Looks in memory, beside the current file for a quoted name, in the flags' directories, and last
    /// among the built-in headers, which themselves look nowhere else.
    fn find(&self, delimited: &str, is_next: bool) -> Option<Found> {
        let (name, options) = (&delimited[1..delimited.len() - 1], self.context.options);
        let built_in = || {
            let text = library::header(name)?;
            Some(Found::Loaded(self.context.sources.add_built_in(&format!("<{name}>"), text)))
        };
        if self.file.source.id.is_built_in() {
            return built_in();
        }
        let beside = Path::new(&*self.file.source.name)
            .parent()
            .filter(|_| delimited.starts_with('"') && !is_next);
        let in_memory = |path: PathBuf| {
            options.headers.iter().find(|it| normalized(Path::new(&*it.name)) == normalized(&path))
        };
        let in_memory = (beside.and_then(|it| in_memory(it.join(name))))
            .or_else(|| in_memory(name.into()).filter(|_| !is_next));
        let beside = beside.or(Path::new(name).is_absolute().then_some(Path::new("")));
        let directories = self.context.flags.search_path().zip(1..);
        let first =
            if delimited.starts_with('"') { 0 } else { self.context.flags.quote_dirs.len() };
        let skipped = if is_next { self.file.next_directory.max(first) } else { first };
        let mut candidates = beside.map(|it| (it, 0)).into_iter().chain(directories.skip(skipped));
        let on_disk = |(directory, next): (&Path, usize)| {
            options
                .include_access
                .locate(directory, name.as_ref())
                .map(|path| Found::OnDisk(path, next))
        };
        in_memory
            .cloned()
            .map(Found::Loaded)
            .or_else(|| candidates.find_map(on_disk))
            .or_else(built_in)
    }

    /// Starts reading a file, unless that would be pointless.
    pub(super) fn open(&mut self, file: Arc<SourceFile>, next_directory: usize, span: Span) {
        let is_repeated =
            !self.includes.once.is_empty() && self.includes.once.contains(&self.identity(&file));
        let Includes { guards, texts, credited, .. } = &mut self.includes;
        let is_guarded =
            guards.get(&file.id).is_some_and(|&guard| self.macros.get(guard).is_some());
        if is_guarded || is_repeated {
            return;
        }
        let size = file.text.len();
        let mut cost = REOPENING_COST + size / 4;
        let text = *texts.entry(file.id).or_insert_with(|| {
            self.arena.budget.reach(span);
            self.arena.budget.spend(size + file.name.len());
            let text = Spliced::new(&file, self.arena);
            if credited.insert(text.text) {
                self.arena.budget.earn(size);
                self.expansion_left += EXPANSION_PER_BYTE * size as u64;
                cost = 0;
            }
            text
        });
        self.spend(cost, span);
        if self.includers.len() == MAX_INCLUDE_DEPTH {
            self.stop(span, format!("`#include` is nested more than {MAX_INCLUDE_DEPTH} deep"));
        }
        self.includers
            .push(mem::replace(&mut self.file, OpenFile::new(file, text, next_directory)));
    }

    /// Handles the end of the current file, and says whether another goes on.
    pub(super) fn close(&mut self) -> bool {
        if let Some(comment) = self.file.lexer.open_comment.take() {
            self.stop(comment, "the comment has no closing `*/`");
        }
        if let Some(conditional) = self.file.conditionals.pop() {
            self.stop(conditional.span, "this conditional has no `#endif`");
        }
        self.includers.pop().map(|includer| self.file = includer).is_some()
    }

    pub(super) fn include_only_once(&mut self) {
        self.includes.once.insert(self.identity(&self.file.source));
    }

    fn identity(&self, file: &SourceFile) -> PathBuf {
        self.context.options.include_access.identity(Path::new(&*file.name))
    }
}
