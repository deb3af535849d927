//! Parses a program. Declarations are read first, so that a name may be used above its own.

mod body;
mod cursor;
mod operand;

use cranelift_entity::EntityRef;

use self::body::{Positions, parse_body};
pub use self::cursor::ParseError;
use self::cursor::{Cursor, Kind, Parsed, Token};
use self::operand::{Symbols, find_symbol};
use super::names::unquote;
use super::vocabulary::{EFFECTS, STATEMENT_KINDS, VERSION, meaning};
use crate::ir::verify::{check_global, check_statement};
use crate::ir::{
    FileId, FuncId, FunctionDecl, GlobalData, GlobalId, Inlined, Program, Relocation, Statement,
    Stmt, Symbol,
};

/// Reads and verifies a program. Instructions without a position get their own line in `file_name`.
pub fn parse(file_name: &str, source: &str) -> Result<Program, ParseError> {
    let mut parser = Parser {
        cursor: Cursor::new(source)?,
        program: Program::default(),
        symbols: Symbols::default(),
        pending: Vec::new(),
        entry: None,
    };
    parser.cursor.skip_blank_lines();
    while parser.cursor.peek().kind != Kind::End {
        parser.declaration()?;
        parser.cursor.end_of_line()?;
    }
    parser.definitions(file_name)?;
    parser.resolve_entry()?;
    Ok(parser.program)
}

/// What can be read only once every name is declared.
enum Pending<'a> {
    /// A function, and the position of its parameter list.
    Body(FuncId, usize),
    /// A global, and the position where its addresses would be.
    Global(GlobalId, Token<'a>, usize),
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    program: Program,
    symbols: Symbols<'a>,
    pending: Vec<Pending<'a>>,
    entry: Option<Token<'a>>,
}

impl<'a> Parser<'a> {
    fn declaration(&mut self) -> Parsed {
        let first = self.cursor.advance();
        match first.text {
            "version" => match self.cursor.number::<u32>()? {
                VERSION => Ok(()),
                other => {
                    let message = format!("this is version {other} of the format, not {VERSION}");
                    Err(self.cursor.error(first, message))
                }
            },
            "entry" if self.entry.is_some() => Err(self.cursor.error(first, "a second entry")),
            "entry" => {
                self.entry = Some(self.cursor.advance());
                Ok(())
            }
            "global" | "constant" => self.global(first.text == "constant"),
            "file" => self.file(),
            "!" => self.statement(first),
            _ => {
                self.cursor.position -= 1;
                self.function()
            }
        }
    }

    fn declare(&mut self, symbol: Symbol) -> Parsed<Token<'a>> {
        let name = self.cursor.expect_kind(Kind::Symbol, "a name that starts with `@`")?;
        match self.symbols.insert(name.text, symbol) {
            None => Ok(name),
            Some(_) => Err(self.cursor.error(name, format!("`{}` is declared twice", name.text))),
        }
    }

    fn global(&mut self, constant: bool) -> Parsed {
        let id = self.program.decls.globals.next_key();
        let name = self.declare(Symbol::Global(id))?;
        let (size, align) = self.cursor.layout()?;
        let mut global = GlobalData::new(self.cursor.source_name(name)?, size, align);
        global.constant = constant;
        if self.cursor.eat("=") {
            global.data = self.cursor.expect_with("a string with valid escapes", unquote)?;
        }
        self.program.decls.globals.push(global);
        self.pending.push(Pending::Global(id, name, self.cursor.position));
        while !self.cursor.at_end_of_line() {
            self.cursor.advance();
        }
        Ok(())
    }

    fn function(&mut self) -> Parsed {
        let exported = self.cursor.eat("export");
        let effects = self.cursor.eat_with(|word| meaning(EFFECTS, word)).unwrap_or_default();
        let has_body = self.cursor.eat("function");
        if !has_body && !self.cursor.eat("import") {
            return Err(self.cursor.expected("a declaration such as `function` or `global`"));
        }
        let id = self.program.decls.functions.next_key();
        let name = self.declare(Symbol::Function(id))?;
        let params = self.cursor.position;
        let decl = FunctionDecl::new(self.cursor.source_name(name)?, self.cursor.signature()?);
        let described = (!has_body).then(|| FunctionDecl::of_library(&decl.name)).flatten();
        let decl = described.filter(|it| it.signature == decl.signature).unwrap_or(decl);
        self.program.decls.functions.push(FunctionDecl { exported, effects, ..decl });
        if has_body {
            self.pending.push(Pending::Body(id, params));
            while !self.cursor.eat("}") {
                if self.cursor.advance().kind == Kind::End {
                    return Err(self.cursor.error(name, "this function has no closing `}`"));
                }
            }
        }
        Ok(())
    }

    fn file(&mut self) -> Parsed {
        self.cursor.expect(&self.program.decls.files.len().to_string())?;
        let name = self.cursor.expect_kind(Kind::Word, "a file name")?;
        self.program.decls.files.push(self.cursor.source_name(name)?);
        Ok(())
    }

    /// `!3 = simple 0:12:5 bytes 100 120 from "callee" at !2`
    fn statement(&mut self, first: Token<'a>) -> Parsed {
        let (cursor, decls) = (&mut self.cursor, &mut self.program.decls);
        cursor.expect(&decls.statements.len().to_string())?;
        cursor.expect("=")?;
        let kind = cursor.expect_with("a kind of statement", |w| meaning(STATEMENT_KINDS, w))?;
        let file = FileId::new(cursor.expect_with("a declared file's number", |text| {
            text.parse().ok().filter(|&file| file < decls.files.len())
        })?);
        let mut field = || cursor.expect(":").and_then(|()| cursor.number());
        let mut statement = Statement::new(kind, file, field()?, field()?, 0..0);
        if cursor.eat("bytes") {
            statement.span = cursor.number()?..cursor.number()?;
        }
        if cursor.eat("from") {
            let name = cursor.expect_kind(Kind::Word, "a function's name")?;
            cursor.expect("at").and_then(|()| cursor.expect("!"))?;
            let call = Stmt::from_bits(cursor.number()?);
            statement.inlined = Some(Inlined { function: cursor.source_name(name)?, call });
        }
        let stmt = decls.statements.push(statement);
        check_statement(decls, stmt).map_err(|message| cursor.error(first, message))
    }

    fn definitions(&mut self, file_name: &str) -> Parsed {
        let mut positions = Positions::new(file_name, &self.program.decls);
        for pending in std::mem::take(&mut self.pending) {
            match pending {
                Pending::Body(id, position) => {
                    self.cursor.position = position;
                    let (cursor, decls) = (&mut self.cursor, &mut self.program.decls);
                    let body = parse_body(cursor, decls, &self.symbols, &mut positions, id)?;
                    self.program.bodies[id] = Some(body);
                }
                Pending::Global(id, name, position) => {
                    self.cursor.position = position;
                    self.program.decls.globals[id].relocations = self.relocations()?;
                    self.cursor.end_of_line()?;
                    check_global(&self.program.decls, &self.program.decls.globals[id])
                        .map_err(|message| self.cursor.error(name, message))?;
                }
            }
        }
        Ok(())
    }

    /// `[0: @f, 8: @g + 4]`, or nothing.
    fn relocations(&mut self) -> Parsed<Vec<Relocation>> {
        if !self.cursor.eat("[") {
            return Ok(Vec::new());
        }
        self.cursor.list("]", |cursor| {
            let offset = cursor.number()?;
            cursor.expect(":")?;
            let symbol = find_symbol(cursor, &self.symbols)?;
            Ok(Relocation { offset, symbol, addend: cursor.displacement()? })
        })
    }

    /// Without an `entry` line, the entry is `@main`, if there is one.
    fn resolve_entry(&mut self) -> Parsed {
        let name = self.entry.map_or("@main", |token| token.text);
        match (self.symbols.get(name), self.entry) {
            (Some(&Symbol::Function(id)), _) if self.program.bodies[id].is_some() => {
                self.program.decls.entry = Some(id);
            }
            (_, Some(token)) if name != "none" => {
                return Err(self.cursor.error(token, "the entry must be a function with a body"));
            }
            _ => {}
        }
        Ok(())
    }
}
