//! Parses one function as linear code, checking each line, and partitions it into blocks.

use cranelift_entity::EntityRef;
use hashbrown::HashMap;

use super::cursor::{Cursor, Kind, Parsed, Token};
use super::operand::{Scope, Symbols};
use crate::ir::text::names::anonymous_number;
use crate::ir::text::vocabulary::is_reserved;
use crate::ir::verify::{Checker, check_object};
use crate::ir::{
    Body, Comparison, Declarations, Fault, FileId, FuncId, Inst, InstKind, Label, LinearBody,
    Locals, Rvalue, Statement, StatementKind, Stmt, TerminatorKind, Ty, Var,
};

/// Makes statements for the lines that name none.
pub(super) struct Positions<'s> {
    file_name: &'s str,
    file: Option<FileId>,
    /// How many statements the text declares.
    declared: usize,
}

impl<'s> Positions<'s> {
    pub(super) fn new(file_name: &'s str, decls: &Declarations) -> Self {
        Self { file_name, file: None, declared: decls.statements.len() }
    }
}

/// Reads from a function's parameter list to its closing brace.
pub(super) fn parse_body<'a>(
    cursor: &mut Cursor<'a>,
    decls: &mut Declarations,
    symbols: &Symbols<'a>,
    positions: &mut Positions<'_>,
    function: FuncId,
) -> Parsed<Body> {
    let (vars, slots, locals) = (HashMap::new(), HashMap::new(), Locals::default());
    let scope = Scope { symbols, vars, slots, locals };
    // A jump into a first label belongs to the next new statement, or else to any that exists.
    let has_positions = positions.declared > 0;
    let code =
        LinearBody::new(if has_positions { Stmt::new(0) } else { decls.statements.next_key() });
    let labels = HashMap::new();
    let mut parser =
        BodyParser { cursor, decls, positions, function, scope, code, labels, is_open: true };
    parser.head()?;
    while parser.cursor.peek().text != "}" {
        parser.line()?;
    }
    parser.finish()
}

struct LabelUse<'a> {
    label: Label,
    first_mention: Token<'a>,
    is_placed: bool,
}

struct BodyParser<'a, 's, 'p> {
    cursor: &'s mut Cursor<'a>,
    decls: &'s mut Declarations,
    positions: &'s mut Positions<'p>,
    function: FuncId,
    scope: Scope<'a, 's>,
    code: LinearBody,
    labels: HashMap<&'a str, LabelUse<'a>>,
    /// Whether control can fall into the next line.
    is_open: bool,
}

impl<'a> BodyParser<'a, '_, '_> {
    fn head(&mut self) -> Parsed {
        self.cursor.expect("(")?;
        if !self.cursor.eat(")") {
            self.scope.locals.params = self.variables()?;
            self.cursor.expect(")")?;
        }
        if self.cursor.eat("->") {
            self.cursor.ty()?;
        }
        self.cursor.expect("{")?;
        self.cursor.end_of_line()
    }

    fn finish(mut self) -> Parsed<Body> {
        let missing = self.labels.values().filter(|label| !label.is_placed);
        if let Some(name) = missing.map(|label| label.first_mention).min_by_key(|name| name.start) {
            return Err(self.cursor.error(name, format!("there is no label `{}`", name.text)));
        }
        if self.is_open {
            let brace = self.cursor.peek();
            let stmt = self.new_statement(brace, StatementKind::Head);
            let end = TerminatorKind::Return(None);
            self.check(brace, |checker| checker.terminator(&end, stmt))?;
            self.code.transfer(end, stmt);
        }
        self.code.locals = self.scope.locals;
        Ok(self.code.partition())
    }

    fn line(&mut self) -> Parsed {
        let first = self.cursor.peek();
        match (first.text, self.cursor.ahead(1).text) {
            (_, ":") => return self.place_label(),
            (_, "=") => self.inst(first)?,
            ("var", _) => {
                self.cursor.advance();
                self.variables()?;
            }
            ("slot", _) => self.slot()?,
            ("goto" | "if" | "switch" | "return" | "trap", _) => self.terminator()?,
            _ => self.inst(first)?,
        }
        self.cursor.end_of_line()
    }

    /// `a: i32, b: f64`
    fn variables(&mut self) -> Parsed<Vec<Var>> {
        let mut vars = Vec::new();
        while vars.is_empty() || self.cursor.eat(",") {
            let name = self.cursor.advance();
            self.cursor.expect(":")?;
            let ty = self.cursor.ty()?;
            vars.push(self.declare(name, ty)?);
        }
        Ok(vars)
    }

    fn declare(&mut self, name: Token<'a>, ty: Ty) -> Parsed<Var> {
        if name.kind != Kind::Word || is_reserved(name.text) {
            return Err(self.cursor.error(name, format!("`{}` cannot name a variable", name.text)));
        }
        let locals = &mut self.scope.locals;
        let var = match anonymous_number(name.text, 't') {
            Some(serial) => {
                let after = locals.next_serial.max(serial + 1);
                locals.next_serial = serial;
                let var = locals.add_temp(ty);
                locals.next_serial = after;
                var
            }
            None => locals.add_var(ty, Some(self.cursor.source_name(name)?)),
        };
        let is_new = self.scope.vars.insert(name.text, var).is_none();
        self.require_new(is_new, name).map(|()| var)
    }

    fn require_new(&self, is_new: bool, name: Token<'a>) -> Parsed {
        let repeated = || self.cursor.error(name, format!("`{}` is declared twice", name.text));
        is_new.then_some(()).ok_or_else(repeated)
    }

    fn slot(&mut self) -> Parsed {
        self.cursor.advance();
        let name = self.cursor.expect_kind(Kind::Slot, "a name that starts with `$`")?;
        let (size, align) = self.cursor.layout()?;
        check_object(size, align).map_err(|message| self.cursor.error(name, message))?;
        let is_named = anonymous_number(&name.text[1..], 's').is_none();
        let source_name = is_named.then(|| self.cursor.source_name(name)).transpose()?;
        let slot = self.scope.locals.add_slot(size, align, source_name);
        let is_new = self.scope.slots.insert(name.text, slot).is_none();
        self.require_new(is_new, name)
    }

    fn mention_label(&mut self) -> Parsed<&mut LabelUse<'a>> {
        let name = self.cursor.expect_kind(Kind::Word, "a label")?;
        let new =
            || LabelUse { label: self.code.new_label(), first_mention: name, is_placed: false };
        Ok(self.labels.entry(name.text).or_insert_with(new))
    }

    fn target(&mut self) -> Parsed<Label> {
        Ok(self.mention_label()?.label)
    }

    fn place_label(&mut self) -> Parsed {
        let name = self.cursor.peek();
        let mention = self.mention_label()?;
        let (label, was_placed) = (mention.label, std::mem::replace(&mut mention.is_placed, true));
        self.require_new(!was_placed, name)?;
        self.code.place(label);
        self.is_open = true;
        self.cursor.advance();
        self.cursor.skip_blank_lines();
        Ok(())
    }

    fn inst(&mut self, first: Token<'a>) -> Parsed {
        let kind = if self.cursor.ahead(1).text == "=" {
            self.cursor.position += 2;
            self.assignment(first)?
        } else if self.cursor.ahead(1).text == "[" {
            let (access, address) = self.scope.memory(self.cursor)?;
            self.cursor.expect("=")?;
            InstKind::Store(access, address, self.scope.operand(self.cursor, Some(access.ty()))?)
        } else {
            let call = self.scope.call(self.cursor, self.decls)?;
            InstKind::Call(Box::new(call.ok_or_else(|| self.cursor.expected("an instruction"))?))
        };
        let inst = Inst { kind, stmt: self.position(first, StatementKind::Simple)? };
        self.check(first, |checker| checker.inst(&inst))?;
        self.code.push(inst);
        self.is_open = true;
        Ok(())
    }

    /// The first assignment to an undeclared variable declares it. Where the right side has no
    /// type, any will do: the check of the line then says what is wrong.
    fn assignment(&mut self, name: Token<'a>) -> Parsed<InstKind> {
        let known = self.scope.vars.get(name.text).copied();
        let dest = |parser: &mut Self, ty: Option<Ty>| {
            known.map_or_else(|| parser.declare(name, ty.unwrap_or(Ty::I32)), Ok)
        };
        if let Some(mut call) = self.scope.call(self.cursor, self.decls)? {
            let (_, result) = self.decls.signature_of(&call.callee);
            call.dest = Some(dest(self, result)?);
            return Ok(InstKind::Call(Box::new(call)));
        }
        let locals = &self.scope.locals;
        let value = self.scope.rvalue(self.cursor, known.map(|var| locals.vars[var].ty))?;
        let ty = value.ty(|operand| locals.ty(operand));
        Ok(InstKind::Assign(dest(self, ty)?, value))
    }

    fn terminator(&mut self) -> Parsed {
        let first = self.cursor.advance();
        let mut next = None;
        let kind = match first.text {
            "goto" => TerminatorKind::Jump(self.target()?),
            "if" => {
                let Rvalue::Binary(op, ty, lhs, rhs) = self.scope.rvalue(self.cursor, None)? else {
                    return Err(self.cursor.error(first, "a branch needs a comparison"));
                };
                self.cursor.expect("goto")?;
                let test = Comparison { op, ty, lhs, rhs };
                TerminatorKind::Branch(test, self.target()?, self.otherwise(&mut next)?)
            }
            "switch" => {
                let value = self.scope.operand(self.cursor, None)?;
                TerminatorKind::Switch(value, self.cases()?, self.otherwise(&mut next)?)
            }
            "trap" => TerminatorKind::Trap(self.cursor.expect_with("a fault", Fault::from_name)?),
            _ if self.cursor.at_end_of_line() || self.cursor.peek().text == "!" => {
                TerminatorKind::Return(None)
            }
            _ => {
                let result = self.decls.functions[self.function].signature.result;
                TerminatorKind::Return(Some(self.scope.operand(self.cursor, result)?))
            }
        };
        let is_test = matches!(first.text, "if" | "switch");
        let role = if is_test { StatementKind::Test } else { StatementKind::Jump };
        let stmt = self.position(first, role)?;
        self.check(first, |checker| checker.terminator(&kind, stmt))?;
        self.code.transfer(kind, stmt);
        self.is_open = next.is_some();
        next.into_iter().for_each(|label| self.code.place(label));
        Ok(())
    }

    /// `[1: b2, 5: b3]`
    fn cases(&mut self) -> Parsed<Vec<(i64, Label)>> {
        self.cursor.expect("[")?;
        let mut cases = Vec::new();
        while !self.cursor.eat("]") {
            if !cases.is_empty() {
                self.cursor.expect(",")?;
            }
            let case = self.cursor.signed()?;
            self.cursor.expect(":")?;
            cases.push((case, self.target()?));
        }
        Ok(cases)
    }

    /// `else b3`, or a new label that the caller must place on the next line.
    fn otherwise(&mut self, next: &mut Option<Label>) -> Parsed<Label> {
        if self.cursor.eat("else") {
            self.target()
        } else {
            Ok(*next.insert(self.code.new_label()))
        }
    }

    /// `!3`, or else a new statement for the line that starts with `first`.
    fn position(&mut self, first: Token<'a>, kind: StatementKind) -> Parsed<Stmt> {
        if !self.cursor.eat("!") {
            return Ok(self.new_statement(first, kind));
        }
        let read = |text: &str| text.parse().ok().filter(|&n| n < self.positions.declared);
        self.cursor.expect_with("a declared statement's number", read).map(Stmt::new)
    }

    fn new_statement(&mut self, first: Token<'a>, kind: StatementKind) -> Stmt {
        let Positions { file_name, file, .. } = &mut *self.positions;
        let file = *file.get_or_insert_with(|| self.decls.files.push((*file_name).into()));
        let span = first.start as u32..self.cursor.peek().start as u32;
        let statement = Statement::new(kind, file, first.line, self.cursor.column(first), span);
        self.decls.statements.push(statement)
    }

    fn check(
        &self,
        at: Token<'a>,
        check: impl FnOnce(Checker<'_>) -> Result<(), String>,
    ) -> Parsed {
        let (decls, function, locals) = (&*self.decls, self.function, &self.scope.locals);
        check(Checker { decls, function, locals }).map_err(|message| self.cursor.error(at, message))
    }
}
