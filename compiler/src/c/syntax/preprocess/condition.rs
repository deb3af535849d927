//! The expressions of `#if`, in which every number is 64 bits wide.

use weir_passes::ir::{BinOp, Value};

use super::Preprocessor;
use super::define::{Macro, Special};
use super::directive::malformed;
use crate::c::basic;
use crate::c::budget::Diagnostics;
use crate::c::syntax::ast::{BinaryOp, Encoding};
use crate::c::syntax::number::{self, Number};
use crate::c::syntax::token::{Token, TokenKind};
use crate::c::syntax::{MAX_NESTING, operator, quoted};
use crate::source::Diagnostic;

#[derive(Clone, Copy)]
struct Integer {
    bits: i64,
    is_unsigned: bool,
}

impl From<bool> for Integer {
    fn from(holds: bool) -> Self {
        Self { bits: holds.into(), is_unsigned: false }
    }
}

struct Evaluator<'t, 'a> {
    directive: Token<'a>,
    rest: &'t [Token<'a>],
    diagnostics: &'t mut Diagnostics,
    plain_char: basic::Integer,
    depth: u32,
}

impl<'a> Preprocessor<'a, '_> {
    pub(super) fn condition(
        &mut self,
        directive: Token<'a>,
        line: &[Token<'a>],
    ) -> Result<bool, Diagnostic> {
        self.push_isolated(line, directive);
        let mut tokens = Vec::new();
        loop {
            let token = self.next_expanded();
            let holds = match self.macros.get(token.spelling) {
                _ if token.kind == TokenKind::End => break,
                _ if token.is_word("defined") => self.defined(token),
                Some(Macro::Special(special @ (Special::HasInclude | Special::HasIncludeNext))) => {
                    self.has_include(token, special == Special::HasIncludeNext)
                }
                _ => {
                    tokens.push(token);
                    continue;
                }
            };
            tokens.push(self.replacement(token, TokenKind::Number, if holds { "1" } else { "0" }));
        }
        self.pay_for(&tokens);
        let mut evaluator = Evaluator {
            directive,
            rest: &tokens,
            diagnostics: self.diagnostics,
            plain_char: self.context.flags.plain_char(),
            depth: 0,
        };
        let value = evaluator.conditional(true)?;
        if evaluator.rest.is_empty() {
            Ok(value.bits != 0)
        } else {
            Err(evaluator.expected("an operator"))
        }
    }

    fn defined(&mut self, operator: Token<'a>) -> bool {
        let next = self.next();
        let operand = if next.kind == TokenKind::Identifier {
            vec![next]
        } else {
            self.pending.push(next);
            self.parenthesized(operator)
        };
        match operand[..] {
            [name] if name.kind == TokenKind::Identifier => {
                return self.macros.get(name.spelling).is_some();
            }
            _ if next.kind == TokenKind::LeftParen => {
                self.error(operator.span, "`defined` needs a macro name")
            }
            _ => {}
        }
        false
    }
}

/// An operand that is not `is_live` is parsed, but cannot fail by dividing by zero.
impl Evaluator<'_, '_> {
    fn conditional(&mut self, is_live: bool) -> Result<Integer, Diagnostic> {
        let test = self.binary(1, is_live)?;
        if !self.eat(TokenKind::Question) {
            return Ok(test);
        }
        let then = self.nested(|this| this.conditional(is_live && test.bits != 0))?;
        self.expect(TokenKind::Colon, "`:`")?;
        let otherwise = self.nested(|this| this.conditional(is_live && test.bits == 0))?;
        let bits = if test.bits != 0 { then.bits } else { otherwise.bits };
        Ok(Integer { bits, is_unsigned: then.is_unsigned || otherwise.is_unsigned })
    }

    fn binary(&mut self, least_precedence: u8, is_live: bool) -> Result<Integer, Diagnostic> {
        let mut left = self.nested(|this| this.unary(is_live))?;
        while let [token, rest @ ..] = self.rest
            && let Some((op, precedence)) =
                operator::binary(token.kind).filter(|it| it.1 >= least_precedence)
        {
            self.rest = rest;
            let is_decided = op == if left.bits == 0 { BinaryOp::And } else { BinaryOp::Or };
            let right = self.binary(precedence + 1, is_live && !is_decided)?;
            left = match apply(op, left, right) {
                None if is_live => {
                    return Err(Diagnostic::error(token.span, "division by zero in `#if`"));
                }
                result => result.unwrap_or(left),
            };
        }
        Ok(left)
    }

    fn unary(&mut self, is_live: bool) -> Result<Integer, Diagnostic> {
        let whole = self.rest;
        let Some(&token) = self.rest.split_off_first() else {
            return Err(self.expected("a value"));
        };
        let mut operand = || self.nested(|this| this.unary(is_live));
        match token.kind {
            TokenKind::Plus => operand(),
            TokenKind::Minus => operand().map(|it| Integer { bits: it.bits.wrapping_neg(), ..it }),
            TokenKind::Tilde => operand().map(|it| Integer { bits: !it.bits, ..it }),
            TokenKind::Bang => operand().map(|it| (it.bits == 0).into()),
            TokenKind::Identifier => Ok((token.text() == "true").into()),
            TokenKind::Char => {
                let (bits, encoding) = quoted::character(token, self.plain_char, self.diagnostics);
                let is_unsigned = !matches!(encoding, Encoding::Plain | Encoding::Wide);
                Ok(Integer { bits, is_unsigned })
            }
            TokenKind::Number => match number::read(token.text()) {
                Ok(Number::Integer(it)) => Ok(Integer {
                    bits: it.value as i64,
                    is_unsigned: it.is_unsigned || (it.value as i64) < 0,
                }),
                Ok(Number::Float(..) | Number::Imaginary(..)) => {
                    Err(Diagnostic::error(token.span, "`#if` takes only integers"))
                }
                Err(message) => Err(Diagnostic::error(token.span, message)),
            },
            TokenKind::LeftParen => {
                let mut inner = self.conditional(is_live)?;
                while self.eat(TokenKind::Comma) {
                    inner = self.conditional(is_live)?;
                }
                self.expect(TokenKind::RightParen, "`)`").map(|()| inner)
            }
            _ => {
                self.rest = whole;
                Err(self.expected("a value"))
            }
        }
    }

    fn nested(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Result<Integer, Diagnostic>,
    ) -> Result<Integer, Diagnostic> {
        if self.depth == MAX_NESTING {
            return Err(Diagnostic::error(
                self.directive.span,
                format!("the condition is nested more than {MAX_NESTING} deep"),
            ));
        }
        self.depth += 1;
        let result = parse(self);
        self.depth -= 1;
        result
    }

    fn eat(&mut self, kind: TokenKind) -> bool {
        self.rest.first().is_some_and(|next| next.kind == kind)
            && self.rest.split_off_first().is_some()
    }

    fn expect(&mut self, kind: TokenKind, what: &str) -> Result<(), Diagnostic> {
        if self.eat(kind) { Ok(()) } else { Err(self.expected(what)) }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        match self.rest.first() {
            Some(&next) => malformed(
                next,
                &[next],
                format!("expected {what} in the condition, found `{}`", next.spelling),
            ),
            None => Diagnostic::error(
                self.directive.span,
                format!("expected {what} at the end of the condition"),
            ),
        }
    }
}

fn apply(op: BinaryOp, a: Integer, b: Integer) -> Option<Integer> {
    let is_shift = matches!(op, BinaryOp::Shl | BinaryOp::Shr);
    let is_unsigned = a.is_unsigned || b.is_unsigned && !is_shift;
    let bits = match op {
        BinaryOp::And => return Some((a.bits != 0 && b.bits != 0).into()),
        BinaryOp::Or => return Some((a.bits != 0 || b.bits != 0).into()),
        _ if is_shift && b.bits as u64 >= 64 => {
            -i64::from(op == BinaryOp::Shr && !is_unsigned && a.bits < 0)
        }
        _ => {
            let machine: BinOp = op.machine(!is_unsigned);
            let bits = machine.eval(Value::from(a.bits), Value::from(b.bits))?.as_int()?;
            return Some(Integer { bits, is_unsigned: is_unsigned && !machine.is_comparison() });
        }
    };
    Some(Integer { bits, is_unsigned })
}
