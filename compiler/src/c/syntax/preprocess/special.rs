//! The macros whose replacement is computed, such as `__LINE__`.

use super::Preprocessor;
use super::define::Special;
use crate::c::syntax::quoted::escape;
use crate::c::syntax::token::{Token, TokenKind};
use crate::source::Span;

impl<'a> Preprocessor<'a, '_> {
    /// Replaces a special macro, and says whether it did. `__has_include` is left for `#if`.
    pub(super) fn special(&mut self, name: Token<'a>, special: Special) -> bool {
        let number = |n: i64| (TokenKind::Number, n.to_string());
        let string = |text: &str| (TokenKind::String, format!("\"{}\"", escape(text)));
        let (kind, text) = match special {
            Special::File => string(&self.file.name),
            Special::FileName => string(self.file.name.rsplit('/').next().unwrap_or_default()),
            Special::BaseFile => string(&self.includers.first().unwrap_or(&self.file).source.name),
            Special::Line => number(self.line_of(name.span) + self.file.line_shift),
            Special::IncludeLevel => number(self.includers.len() as i64),
            Special::Counter => {
                self.counter += 1;
                number((self.counter - 1).into())
            }
            Special::HasAttribute | Special::HasBuiltin => {
                let features = self.context.features;
                let has = if special == Special::HasBuiltin {
                    features.has_builtin
                } else {
                    features.has_attribute
                };
                let operand = self.parenthesized(name);
                number(operand.last().is_some_and(|word| has(word.text())).into())
            }
            // Within an argument it waits, so that it takes effect where it ends up.
            Special::Pragma if self.depth == 0 => {
                self.pragma_operator(name);
                return true;
            }
            Special::Pragma | Special::HasInclude | Special::HasIncludeNext => return false,
        };
        let token = self.replacement(name, kind, &text);
        self.pending.push(token);
        true
    }

    pub(super) fn line_of(&self, span: Span) -> i64 {
        self.context.sources.get(span.file).position(span.start).0.into()
    }
}
