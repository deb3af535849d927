//! Directives: the dispatch on their names, and the simple ones.

use super::{Preprocessor, SHORT_LIST};
use crate::c::syntax::ast::Encoding;
use crate::c::syntax::quoted;
use crate::c::syntax::token::{Token, TokenKind, spell};
use crate::source::Diagnostic;

impl<'a> Preprocessor<'a, '_> {
    /// Carries out the directive whose `#` was just read.
    pub(super) fn directive(&mut self) {
        let Some(name) = self.file.lexer.next_in_line(&mut self.names) else { return };
        let is_first = std::mem::take(&mut self.file.is_untouched);
        let outcome = match name.text() {
            "include" | "include_next" => return self.include(name),
            "if" | "ifdef" | "ifndef" => return self.open_conditional(name, is_first),
            "elif" | "elifdef" | "elifndef" | "else" | "endif" => self.end_taken_group(name),
            _ => {
                let line = self.rest_of_line();
                self.simple_directive(name, &line)
            }
        };
        self.report(outcome);
    }

    fn simple_directive(&mut self, name: Token<'a>, line: &[Token<'a>]) -> Result<(), Diagnostic> {
        match name.text() {
            "define" => self.define(macro_name(name, line)?, &line[1..])?,
            "undef" => self.macros.set(macro_name(name, line)?.spelling, None),
            "pragma" => self.pragma(line)?,
            "error" => self.stop(name.span, format!("#error {}", spell(line))),
            "warning" => self.warn(name.span, format!("#warning {}", spell(line))),
            "line" => self.set_line(name, line)?,
            _ if name.kind == TokenKind::Number => {
                self.set_line(name, &[&[name], line].concat())?
            }
            "ident" | "sccs" => {}
            "embed" | "import" | "assert" => {
                self.stop(name.span, format!("`#{}` is not supported", name.spelling))
            }
            _ => {
                return Err(malformed(
                    name,
                    &[name],
                    format!("unknown directive `#{}`", name.spelling),
                ));
            }
        }
        Ok(())
    }

    pub(super) fn report<T>(&mut self, outcome: Result<T, Diagnostic>) -> Option<T> {
        match outcome {
            Ok(value) => return Some(value),
            Err(error) if !self.is_stopped => self.diagnostics.push(error),
            Err(_) => {}
        }
        None
    }

    pub(super) fn rest_of_line(&mut self) -> Vec<Token<'a>> {
        let mut line = Vec::with_capacity(SHORT_LIST);
        line.extend(std::iter::from_fn(|| self.file.lexer.next_in_line(&mut self.names)));
        self.notice_new_names();
        line
    }

    pub(super) fn expand_line(
        &mut self,
        directive: Token<'a>,
        line: &[Token<'a>],
    ) -> Vec<Token<'a>> {
        let mut expanded = Vec::new();
        self.push_isolated(line, directive);
        self.expand_to_end(&mut expanded);
        self.pay_for(&expanded);
        expanded
    }

    /// `#line` changes `__LINE__` and `__FILE__`. Messages still point into the real file.
    fn set_line(&mut self, directive: Token<'a>, line: &[Token<'a>]) -> Result<(), Diagnostic> {
        let operands = self.expand_line(directive, line);
        let number = operands.first().and_then(|number| number.text().parse::<u32>().ok());
        let number =
            number.ok_or_else(|| malformed(directive, line, "`#line` needs a line number"))?;
        self.file.line_shift =
            i64::from(number) - self.line_of(line.last().unwrap_or(&directive).span) - 1;
        if let Some(&name) = operands.get(1).filter(|name| name.kind == TokenKind::String) {
            let mut bytes = Vec::new();
            quoted::decode(name, Encoding::Plain, &mut bytes, self.diagnostics);
            self.file.name = String::from_utf8_lossy(&bytes).into();
        }
        Ok(())
    }
}

/// The name that follows a directive.
pub(super) fn macro_name<'a>(
    directive: Token<'a>,
    line: &[Token<'a>],
) -> Result<Token<'a>, Diagnostic> {
    let name =
        line.first().filter(|name| name.kind == TokenKind::Identifier && name.text() != "defined");
    name.copied().ok_or_else(|| {
        malformed(directive, line, format!("`#{}` needs a macro name", directive.spelling))
    })
}

/// An error in a directive. A stray character in its line is the likelier cause.
pub(super) fn malformed(
    at: Token<'_>,
    line: &[Token<'_>],
    message: impl Into<String>,
) -> Diagnostic {
    line.iter()
        .find_map(|token| token.fault())
        .unwrap_or_else(|| Diagnostic::error(at.span, message))
}
