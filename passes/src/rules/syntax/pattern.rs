//! Instructions with metavariables, spelled as in the text form of the IR.

use super::lexer::{Kind, Token};
use super::{Parsed, Parser};
use crate::ir::text::binary_operator;
use crate::ir::{Access, BinOp, UnOp};
use crate::rules::language::{Arg, Form, Meta, Spelling, Template};
use crate::rules::mistake::Mistake;

impl Parser<'_> {
    pub(super) fn is_at_instruction(&self) -> bool {
        let (first, second) = (self.peek(), self.peek_at(1).text);
        match first.kind {
            Kind::Word => matches!(first.text, "if" | "return") || second == "[",
            _ => matches!(second, "=" | "(") && self.is_at_arg(),
        }
    }

    pub(super) fn is_at_arg(&self) -> bool {
        let Token { kind, text, .. } = self.peek();
        matches!(kind, Kind::Meta | Kind::Number | Kind::Symbol) || matches!(text, "_" | "-")
    }

    pub(super) fn instruction(&mut self) -> Parsed<Template> {
        if !self.is_at_instruction() {
            return Err(self.expected("an instruction, such as `X = A + B`"));
        }
        let (start, mut args) = (self.peek().span, Vec::new());
        let form = if self.eat("return") {
            args.extend(self.is_at_arg().then(|| self.arg()).transpose()?);
            Form::Return
        } else if self.eat("if") {
            args.push(self.arg()?);
            let op = self.comparison()?;
            args.push(self.arg()?);
            Form::Branch(op)
        } else if self.peek().kind == Kind::Word {
            let access = self.place(&mut args)?;
            self.expect("=")?;
            args.push(self.arg()?);
            Form::Store(access)
        } else if self.peek_at(1).text == "(" {
            self.call(&mut args)?;
            Form::Call { has_dest: false }
        } else {
            args.push(self.destination()?);
            self.expect("=")?;
            self.right_side(&mut args)?
        };
        if self.peek_operator().is_some() {
            let message = "an instruction has one operation: give the first a variable of its own";
            return Err(Mistake::new(self.peek().span, message));
        }
        Ok(Template { form, args, span: self.span_from(start) })
    }

    fn destination(&mut self) -> Parsed<Arg> {
        if self.peek().kind != Kind::Meta && !self.is_at("_") {
            return Err(self.expected("a metavariable to assign to"));
        }
        self.arg()
    }

    fn right_side(&mut self, args: &mut Vec<Arg>) -> Parsed<Form> {
        if let Some(op) = UnOp::from_name(self.peek().text) {
            self.advance();
            args.push(self.arg()?);
            return Ok(Form::Unary(op));
        }
        match self.peek_at(1).text {
            "[" => return self.place(args).map(Form::Load),
            "(" => return self.call(args).map(|()| Form::Call { has_dest: true }),
            _ => args.push(self.arg()?),
        }
        if self.eat("?") {
            args.push(self.arg()?);
            self.expect(":")?;
            args.push(self.arg()?);
            return Ok(Form::Select);
        }
        let Some(op) = self.peek_operator() else { return Ok(Form::Assign) };
        self.advance();
        args.push(self.arg()?);
        Ok(Form::Binary(op))
    }

    fn peek_operator(&self) -> Option<BinOp> {
        binary_operator(self.peek().text)
    }

    pub(super) fn comparison(&mut self) -> Parsed<BinOp> {
        let op = self.peek_operator().filter(|op| op.is_comparison());
        let op = op.ok_or_else(|| self.expected("a comparison"))?;
        self.advance();
        Ok(op)
    }

    /// `i32[P]`, `i32[P + N]` or `i32[P - 4]`.
    fn place(&mut self, args: &mut Vec<Arg>) -> Parsed<Access> {
        let access = Access::from_name(self.peek().text);
        let access =
            access.ok_or_else(|| self.expected("one of `i8 u8 i16 u16 i32 i64 f32 f64`"))?;
        self.advance();
        self.expect("[")?;
        args.push(self.arg()?);
        args.push(if self.eat("+") || self.is_at("-") {
            self.arg()?
        } else {
            Arg { spelling: Spelling::Int(0), span: self.peek().span }
        });
        self.expect("]").map(|()| access)
    }

    fn call(&mut self, args: &mut Vec<Arg>) -> Parsed<()> {
        args.push(self.arg()?);
        args.extend(self.optional_list(Self::arg)?);
        Ok(())
    }

    pub(super) fn arg(&mut self) -> Parsed<Arg> {
        if !self.is_at_arg() {
            return Err(self.expected("a metavariable such as `X`, a number, `@name` or `_`"));
        }
        let token = self.advance();
        let spelling = match token.kind {
            Kind::Meta => Spelling::Meta(match self.scope.find(token.text) {
                Some(meta) => meta,
                None => self.scope.add(Some(token.text), token.span)?,
            }),
            Kind::Number => number(token, false)?,
            Kind::Symbol => Spelling::Symbol(token.text[1..].into()),
            _ if token.text == "_" => Spelling::Wildcard,
            _ if self.peek().kind == Kind::Number => number(self.advance(), true)?,
            _ => return Err(self.expected("a number after `-` (to negate `A`, write `neg A`)")),
        };
        Ok(Arg { spelling, span: self.span_from(token.span) })
    }

    /// A metavariable that has not been seen.
    pub(super) fn new_meta(&mut self) -> Parsed<Meta> {
        let Token { kind: Kind::Meta, text, span } = self.peek() else {
            return Err(self.expected("a metavariable, which starts with a capital"));
        };
        if self.scope.find(text).is_some() {
            return Err(Mistake::new(span, format!("`{text}` is in use already")));
        }
        self.advance();
        self.scope.add(Some(text), span)
    }
}

fn number(Token { text, span, .. }: Token<'_>, is_negative: bool) -> Parsed<Spelling> {
    let spelling = match text.strip_prefix("0x") {
        None if text.contains(['.', 'e', 'E']) => {
            let value = text.parse::<f64>().ok().filter(|value| value.is_finite());
            value.map(|value| Spelling::Float(if is_negative { -value } else { value }))
        }
        hex => {
            let value = hex.map_or_else(|| text.parse(), |digits| u64::from_str_radix(digits, 16));
            let signed =
                |n| if is_negative { 0i64.checked_sub_unsigned(n) } else { Some(n as i64) };
            value.ok().and_then(signed).map(Spelling::Int)
        }
    };
    spelling.ok_or_else(|| Mistake::new(span, format!("`{text}` is not a number of up to 64 bits")))
}
