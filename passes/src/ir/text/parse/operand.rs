//! Parses operands, and what is made of them alone: right sides of assignments, and calls.

use hashbrown::HashMap;

use super::cursor::{Cursor, Kind, Parsed, Token};
use crate::ir::text::vocabulary::{OPERATORS, default_type, meaning};
use crate::ir::{
    Access, Address, BinOp, Call, Callee, Declarations, Intrinsic, Locals, Operand, Rvalue, Slot,
    Symbol, Ty, UnOp, Value, Var,
};

pub(super) type Symbols<'a> = HashMap<&'a str, Symbol>;

pub(super) fn find_symbol(cursor: &mut Cursor<'_>, symbols: &Symbols<'_>) -> Parsed<Symbol> {
    let name = cursor.expect_kind(Kind::Symbol, "a name that starts with `@`")?;
    look_up(cursor, symbols, name)
}

fn look_up<T: Copy>(cursor: &Cursor<'_>, names: &HashMap<&str, T>, name: Token<'_>) -> Parsed<T> {
    let undeclared = || cursor.error(name, format!("`{}` is not declared", name.text));
    names.get(name.text).copied().ok_or_else(undeclared)
}

/// An operand as written: a bare number has yet to learn its type from the context.
#[derive(Clone, Copy)]
enum Written<'a> {
    Operand(Operand),
    Number { digits: Token<'a>, is_negative: bool },
}

/// The names that a function's instructions can use.
pub(super) struct Scope<'a, 's> {
    pub(super) symbols: &'s Symbols<'a>,
    pub(super) vars: HashMap<&'a str, Var>,
    pub(super) slots: HashMap<&'a str, Slot>,
    pub(super) locals: Locals,
}

impl<'a> Scope<'a, '_> {
    /// An operand, where a bare number has the type `implied`.
    pub(super) fn operand(&self, cursor: &mut Cursor<'a>, implied: Option<Ty>) -> Parsed<Operand> {
        let written = self.written(cursor)?;
        typed(cursor, written, implied)
    }

    fn written(&self, cursor: &mut Cursor<'a>) -> Parsed<Written<'a>> {
        let token = cursor.peek();
        Ok(Written::Operand(match token.kind {
            Kind::Symbol | Kind::Slot => self.address_of(cursor)?,
            Kind::Word if cursor.ahead(1).text == "(" => {
                let ty = cursor.ty()?;
                cursor.advance();
                let number = number(cursor)?;
                cursor.expect(")")?;
                typed(cursor, number, Some(ty))?
            }
            Kind::Word if token.text != "inf" => {
                cursor.advance();
                look_up(cursor, &self.vars, token)?.into()
            }
            _ if cursor.eat("(") => {
                let moved =
                    self.address_of(cursor)?.offset_by(cursor.displacement::<i32>()?.into());
                cursor.expect(")")?;
                moved.ok_or_else(|| cursor.error(token, "a function takes no offset"))?
            }
            _ => return number(cursor),
        }))
    }

    fn address_of(&self, cursor: &mut Cursor<'a>) -> Parsed<Operand> {
        if cursor.peek().kind == Kind::Slot {
            let name = cursor.advance();
            return Ok(Operand::Slot(look_up(cursor, &self.slots, name)?, 0));
        }
        Ok(match find_symbol(cursor, self.symbols)? {
            Symbol::Global(global) => Operand::Global(global, 0),
            Symbol::Function(function) => Operand::Function(function),
        })
    }

    /// `i32[p + 8]`
    pub(super) fn memory(&self, cursor: &mut Cursor<'a>) -> Parsed<(Access, Address)> {
        let access = cursor.expect_with("a type in memory, such as `u8`", Access::from_name)?;
        cursor.expect("[")?;
        let base = self.operand(cursor, Some(Ty::I64))?;
        let address = Address { base, offset: cursor.displacement()? };
        cursor.expect("]").map(|()| (access, address))
    }

    /// The right side of an assignment to a variable of type `dest`, if that is known.
    pub(super) fn rvalue(&self, cursor: &mut Cursor<'a>, dest: Option<Ty>) -> Parsed<Rvalue> {
        if cursor.ahead(1).text == "[" {
            return self.memory(cursor).map(|(access, address)| Rvalue::Load(access, address));
        }
        if let Some(op) = cursor.eat_with(UnOp::from_name) {
            let a = self.operand(cursor, None)?;
            return Ok(Rvalue::Unary(op, self.locals.ty(a), a));
        }
        let first = self.written(cursor)?;
        if cursor.eat("?") {
            let a = self.written(cursor)?;
            cursor.expect(":")?;
            let (a, b) = self.pair(cursor, a, dest)?;
            return Ok(Rvalue::Select(typed(cursor, first, None)?, a, b));
        }
        match cursor.eat_with(|text| meaning(OPERATORS, text).or_else(|| BinOp::from_name(text))) {
            Some(op) => {
                let (a, b) = self.pair(cursor, first, dest.filter(|_| !op.is_comparison()))?;
                Ok(Rvalue::Binary(op, self.locals.ty(a), a, b))
            }
            None => Ok(Rvalue::Copy(typed(cursor, first, dest)?)),
        }
    }

    /// Reads the second of two operands that have one type.
    fn pair(
        &self,
        cursor: &mut Cursor<'a>,
        first: Written<'a>,
        fallback: Option<Ty>,
    ) -> Parsed<(Operand, Operand)> {
        let second = self.written(cursor)?;
        let implied = match second {
            Written::Operand(b) => Some(self.locals.ty(b)),
            Written::Number { .. } => fallback,
        };
        let a = typed(cursor, first, implied)?;
        Ok((a, typed(cursor, second, Some(self.locals.ty(a)))?))
    }

    /// A call without its destination, if one comes next.
    pub(super) fn call(
        &self,
        cursor: &mut Cursor<'a>,
        decls: &Declarations,
    ) -> Parsed<Option<Call>> {
        let first = cursor.peek();
        let callee = if cursor.eat("call") {
            let pointer = self.operand(cursor, Some(Ty::I64))?;
            cursor.expect("as")?;
            let signature = cursor.signature()?;
            cursor.expect("with")?;
            Callee::Indirect(pointer, signature)
        } else if cursor.ahead(1).text != "(" {
            return Ok(None);
        } else if let Some(intrinsic) = cursor.eat_with(Intrinsic::from_name) {
            Callee::Intrinsic(intrinsic)
        } else if first.kind != Kind::Symbol {
            return Ok(None);
        } else if let Symbol::Function(function) = find_symbol(cursor, self.symbols)? {
            Callee::Direct(function)
        } else {
            return Err(cursor.error(first, format!("`{}` is not a function", first.text)));
        };
        let mut params = decls.signature_of(&callee).0.iter().copied();
        cursor.expect("(")?;
        let args = cursor.list(")", |cursor| self.operand(cursor, params.next()))?;
        Ok(Some(Call { dest: None, callee, args }))
    }
}

fn number<'a>(cursor: &mut Cursor<'a>) -> Parsed<Written<'a>> {
    let is_negative = cursor.eat("-");
    if cursor.peek().kind != Kind::Number && cursor.peek().text != "inf" {
        return Err(cursor.expected("an operand"));
    }
    Ok(Written::Number { digits: cursor.advance(), is_negative })
}

fn typed(cursor: &Cursor<'_>, written: Written<'_>, implied: Option<Ty>) -> Parsed<Operand> {
    let (digits, is_negative) = match written {
        Written::Operand(operand) => return Ok(operand),
        Written::Number { digits, is_negative } => (digits, is_negative),
    };
    let is_int = digits.text.starts_with("0x") || digits.text.bytes().all(|b| b.is_ascii_digit());
    let ty = implied.unwrap_or(default_type(is_int));
    let value = magnitude(digits.text, ty, is_negative)
        .and_then(|value| if is_negative { UnOp::Neg.eval(value) } else { Some(value) });
    let invalid = || cursor.error(digits, format!("`{}` is not a valid {ty}", digits.text));
    value.map(Operand::Const).ok_or_else(invalid)
}

/// An integer may be written signed or unsigned, and a NaN as its bits.
fn magnitude(text: &str, ty: Ty, is_negative: bool) -> Option<Value> {
    let limit = if is_negative { 1 << (ty.bits() - 1) } else { u64::MAX >> (64 - ty.bits()) };
    let bits = match (text.split_once("0x"), ty) {
        (Some(("", hex)), Ty::I32 | Ty::I64) | (Some(("nan:", hex)), Ty::F32 | Ty::F64) => {
            u64::from_str_radix(hex, 16).ok()?
        }
        (_, Ty::F32) => return text.parse::<f32>().ok().map(Value::from),
        (_, Ty::F64) => return text.parse::<f64>().ok().map(Value::from),
        _ => text.parse().ok()?,
    };
    (bits <= limit).then(|| Value::from_bits(ty, bits))
}
