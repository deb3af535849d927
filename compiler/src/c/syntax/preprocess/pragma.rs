//! Pragmas. One that changes what a program means is honoured or refused; the rest are ignored.

use hashbrown::HashMap;

use super::Preprocessor;
use super::define::Macro;
use crate::c::syntax::name::Name;
use crate::c::syntax::quoted;
use crate::c::syntax::token::{Token, TokenKind, spell};
use crate::source::Diagnostic;

#[derive(Default)]
pub(super) struct Pragmas<'a> {
    /// Each value of `#pragma pack`, after the index of the first token that it applies to.
    pub packing: Vec<(usize, Option<u32>)>,
    /// The values that `push` saved, each with its label if it has one.
    pushed_packing: Vec<(Option<Name<'a>>, Option<u32>)>,
    pushed_macros: HashMap<Name<'a>, Vec<Option<Macro<'a>>>>,
}

impl<'a> Preprocessor<'a, '_> {
    pub(super) fn pragma(&mut self, line: &[Token<'a>]) -> Result<(), Diagnostic> {
        let [name, operands @ ..] = line else { return Ok(()) };
        match (name.text(), operands) {
            ("once", _) => self.include_only_once(),
            ("pack", [open, inner @ .., _]) if open.kind == TokenKind::LeftParen => {
                self.pack(*name, inner)?
            }
            ("push_macro" | "pop_macro", [_, quoted, _]) if quoted.kind == TokenKind::String => {
                let target = self.names.intern(quoted::split(quoted.text()).1);
                let pushed = self.pragmas.pushed_macros.entry(target).or_default();
                if name.text() == "push_macro" {
                    pushed.push(self.macros.get(target));
                } else if let Some(meaning) = pushed.pop() {
                    self.macros.set(target, meaning);
                }
            }
            ("GCC", [level, text @ ..]) if level.is_word("error") => {
                self.error(name.span, spell(text))
            }
            ("GCC", [level, text @ ..]) if level.is_word("warning") => {
                self.warn(name.span, spell(text))
            }
            ("pack" | "push_macro" | "pop_macro", _) => {
                return Err(Diagnostic::error(
                    name.span,
                    format!("malformed `#pragma {}`", name.spelling),
                ));
            }
            ("weak" | "redefine_extname" | "scalar_storage_order" | "ms_struct", _) => {
                return Err(Diagnostic::error(
                    name.span,
                    format!("`#pragma {}` is not supported", name.spelling),
                ));
            }
            _ => {}
        }
        Ok(())
    }

    /// The operands are `push` or `pop`, a label and an alignment, each of which is optional.
    fn pack(&mut self, name: Token<'a>, operands: &[Token<'a>]) -> Result<(), Diagnostic> {
        let operands = self.expand_line(name, operands);
        let Pragmas { packing, pushed_packing, .. } = &mut self.pragmas;
        let mut value = packing.last().and_then(|last| last.1).filter(|_| !operands.is_empty());
        let label = operands.iter().skip(1).find(|it| it.kind == TokenKind::Identifier);
        let label = label.map(|label| label.spelling);
        for operand in operands {
            match operand.text() {
                "push" => pushed_packing.push((label, value)),
                "pop" => {
                    // A label also pops all that was pushed after it.
                    let labelled =
                        pushed_packing.iter().rposition(|it| label.is_some() && it.0 == label);
                    pushed_packing.truncate(labelled.map_or(usize::MAX, |index| index + 1));
                    value = pushed_packing.pop().map_or(value, |pushed| pushed.1);
                }
                "0" => value = None,
                size @ ("1" | "2" | "4" | "8" | "16") => value = size.parse().ok(),
                _ if matches!(operand.kind, TokenKind::Comma | TokenKind::Identifier) => {}
                _ => {
                    let message = "`#pragma pack` takes 1, 2, 4, 8 or 16";
                    return Err(Diagnostic::error(operand.span, message));
                }
            }
        }
        packing.push((self.output.len(), value));
        Ok(())
    }

    /// `_Pragma("...")`.
    pub(super) fn pragma_operator(&mut self, operator: Token<'a>) {
        let operand = self.parenthesized(operator);
        self.depth += 1;
        let operand = self.expand_line(operator, &operand);
        let outcome = match operand[..] {
            [string] if string.kind == TokenKind::String => {
                let text =
                    quoted::split(string.text()).1.replace("\\\"", "\"").replace("\\\\", "\\");
                let line = self.tokenize(&text, operator.span);
                self.pragma(&line)
            }
            _ => Err(Diagnostic::error(operator.span, "`_Pragma` needs one string")),
        };
        self.depth -= 1;
        self.report(outcome);
    }
}
