//! The grammar of expressions.
//!
//! A `(` may open a number or a condition, so both are parsed alike, by precedence, and each
//! operator then checks the sorts of its operands.

use weir_passes::ir::BinOp;

use super::{Parsed, Parser};
use crate::guarded::ast::{Arithmetic, Condition, Number, Truth};
use crate::guarded::lexer::{Kind, Token};
use crate::source::{Diagnostic, Span};

#[derive(Clone, Copy)]
enum Sorted<'a> {
    Number(Number<'a>),
    Truth(Truth<'a>),
}

#[derive(Clone, Copy)]
struct Expression<'a> {
    tree: Sorted<'a>,
    span: Span,
    /// A chain such as `a + b + c` grows deep without the parser's recursing.
    height: u32,
}

#[derive(Clone, Copy)]
enum Operator {
    OrElse,
    AndThen,
    Strict(BinOp),
    Compare(BinOp),
    Arithmetic(BinOp),
    Power,
}

const COMPARISON: u8 = 3;
const POWER: u8 = 6;
const NEGATION: u8 = 7;

/// The operator that a token is, and how tightly it binds.
fn infix(kind: Kind) -> Option<(Operator, u8)> {
    Some(match kind {
        Kind::OrElse => (Operator::OrElse, 1),
        Kind::Or => (Operator::Strict(BinOp::Or), 1),
        Kind::AndThen => (Operator::AndThen, 2),
        Kind::And => (Operator::Strict(BinOp::And), 2),
        Kind::Equal => (Operator::Compare(BinOp::Eq), COMPARISON),
        Kind::NotEqual => (Operator::Compare(BinOp::Ne), COMPARISON),
        Kind::Less => (Operator::Compare(BinOp::Lt), COMPARISON),
        Kind::LessOrEqual => (Operator::Compare(BinOp::Le), COMPARISON),
        Kind::Greater => (Operator::Compare(BinOp::Gt), COMPARISON),
        Kind::GreaterOrEqual => (Operator::Compare(BinOp::Ge), COMPARISON),
        Kind::Plus => (Operator::Arithmetic(BinOp::Add), 4),
        Kind::Minus => (Operator::Arithmetic(BinOp::Sub), 4),
        Kind::Star => (Operator::Arithmetic(BinOp::Mul), 5),
        Kind::Slash => (Operator::Arithmetic(BinOp::Div), 5),
        Kind::Percent => (Operator::Arithmetic(BinOp::Rem), 5),
        Kind::Caret => (Operator::Power, POWER),
        _ => return None,
    })
}

impl<'a> Parser<'a> {
    /// `a`
    pub(super) fn number(&mut self) -> Parsed<Number<'a>> {
        self.expression(0).and_then(|parsed| self.require_number(parsed))
    }

    /// `b`
    pub(super) fn truth(&mut self) -> Parsed<Truth<'a>> {
        self.expression(0).and_then(|parsed| self.require_truth(parsed))
    }

    /// `[a]`, if that is next, with the height of the index.
    pub(super) fn subscript(&mut self) -> Parsed<Option<(Number<'a>, u32)>> {
        if !self.accept(Kind::OpenBracket) {
            return Ok(None);
        }
        let index = self.expression(0)?;
        self.expect(Kind::CloseBracket, "`]`")?;
        Ok(Some((self.require_number(index)?, index.height)))
    }

    /// An expression whose operators bind at least this tightly.
    fn expression(&mut self, weakest: u8) -> Parsed<Expression<'a>> {
        self.nested(|parser| {
            let mut left = parser.operand()?;
            while let Some((operator, binding)) =
                infix(parser.peek().kind).filter(|it| it.1 >= weakest)
            {
                parser.advance();
                let right = parser.expression(binding + u8::from(binding != POWER))?;
                let tree = parser.combine(operator, left, right)?;
                left = parser.node(tree, left.span, left.height.max(right.height))?;
            }
            Ok(left)
        })
    }

    fn operand(&mut self) -> Parsed<Expression<'a>> {
        let first = self.peek();
        let (tree, height) = if self.accept(Kind::OpenParen) {
            let inner = self.expression(0)?;
            self.expect(Kind::CloseParen, "`)`")?;
            return Ok(Expression { span: self.span_from(first.span), ..inner });
        } else if self.accept(Kind::Not) {
            let inner = self.expression(COMPARISON)?;
            let negated = self.require_truth(inner)?;
            (self.condition(Condition::Not(negated)), inner.height)
        } else if self.accept(Kind::True) || self.accept(Kind::False) {
            (self.condition(Condition::Literal(first.kind == Kind::True)), 0)
        } else {
            let (tree, height) = self.arithmetic_operand()?;
            (self.arithmetic(tree), height)
        };
        self.node(tree, first.span, height)
    }

    /// `n`, `-a`, `x` or `A[a]`, with the height of what is inside it.
    fn arithmetic_operand(&mut self) -> Parsed<(Arithmetic<'a>, u32)> {
        let is_negated = self.accept(Kind::Minus);
        let token = self.peek();
        if self.accept(Kind::Number) {
            return Ok((Arithmetic::Literal(self.literal(token, is_negated)?), 0));
        }
        if is_negated {
            let inner = self.expression(NEGATION)?;
            return Ok((Arithmetic::Negate(self.require_number(inner)?), inner.height));
        }
        self.expect(Kind::Name, "an expression")?;
        let name = self.mention(token, self.peek().kind == Kind::OpenBracket);
        Ok(match self.subscript()? {
            Some((index, height)) => (Arithmetic::Element(name, index), height),
            None => (Arithmetic::Variable(name), 0),
        })
    }

    fn literal(&mut self, digits: Token<'a>, is_negated: bool) -> Parsed<i64> {
        let magnitude = digits.text.parse::<i128>().ok();
        let value = magnitude.and_then(|it| (if is_negated { -it } else { it }).try_into().ok());
        value.ok_or_else(|| {
            self.report(Diagnostic::error(digits.span, "this number does not fit in 64 bits"))
        })
    }

    fn combine(
        &mut self,
        operator: Operator,
        left: Expression<'a>,
        right: Expression<'a>,
    ) -> Parsed<Sorted<'a>> {
        Ok(match operator {
            Operator::Arithmetic(_) | Operator::Power | Operator::Compare(_) => {
                let (left, right) = (self.require_number(left)?, self.require_number(right)?);
                match operator {
                    Operator::Arithmetic(op) => {
                        self.arithmetic(Arithmetic::Binary(op, left, right))
                    }
                    Operator::Compare(op) => self.condition(Condition::Compare(op, left, right)),
                    _ => self.arithmetic(Arithmetic::Power(left, right)),
                }
            }
            Operator::Strict(_) | Operator::AndThen | Operator::OrElse => {
                let (left, right) = (self.require_truth(left)?, self.require_truth(right)?);
                self.condition(match operator {
                    Operator::Strict(op) => Condition::Strict(op, left, right),
                    Operator::AndThen => Condition::AndThen(left, right),
                    _ => Condition::OrElse(left, right),
                })
            }
        })
    }

    /// The expression that began at `first` and has just ended, above operands of this height.
    fn node(&mut self, tree: Sorted<'a>, first: Span, below: u32) -> Parsed<Expression<'a>> {
        self.check_nesting(below + 1)?;
        Ok(Expression { tree, span: self.span_from(first), height: below + 1 })
    }

    fn arithmetic(&self, tree: Arithmetic<'a>) -> Sorted<'a> {
        Sorted::Number(self.arena.alloc(tree))
    }

    fn condition(&self, tree: Condition<'a>) -> Sorted<'a> {
        Sorted::Truth(self.arena.alloc(tree))
    }

    fn require_number(&mut self, expression: Expression<'a>) -> Parsed<Number<'a>> {
        let Sorted::Number(number) = expression.tree else {
            let message = "expected a number, found a condition";
            return Err(self.report(Diagnostic::error(expression.span, message)));
        };
        Ok(number)
    }

    fn require_truth(&mut self, expression: Expression<'a>) -> Parsed<Truth<'a>> {
        let Sorted::Truth(truth) = expression.tree else {
            let message = "expected a condition, found a number; compare it, as in `x != 0`";
            return Err(self.report(Diagnostic::error(expression.span, message)));
        };
        Ok(truth)
    }
}
