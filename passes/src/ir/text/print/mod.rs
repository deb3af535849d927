//! Prints a program's declarations.

mod body;

use std::fmt::{self, Display, Formatter};

use cranelift_entity::{EntityRef, PrimaryMap};

pub use self::body::BodyPrinter;
use super::names::{Namespace, quote};
use super::vocabulary::{EFFECTS, STATEMENT_KINDS, VERSION, spelling};
use crate::ir::{Body, Declarations, FuncId, GlobalId, Program, Stmt, Symbol};

/// How much is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// Everything, so that parsing gives the same program back.
    Exact,
    /// The same, with each block's predecessors, dominator and loop in a comment.
    Blocks,
    /// Without source positions and declarations of variables: for diffs and for reading.
    Brief,
}

/// The text of a whole program.
pub fn print(program: &Program, style: Style) -> String {
    let printer = Printer::new(&program.decls, style);
    fmt::from_fn(|f| printer.write_program(f, program)).to_string()
}

/// Prints the parts of one program. It holds the unique names of the functions and globals.
pub struct Printer<'a> {
    decls: &'a Declarations,
    style: Style,
    functions: PrimaryMap<FuncId, String>,
    globals: PrimaryMap<GlobalId, String>,
}

impl<'a> Printer<'a> {
    /// A printer for the program with these declarations.
    pub fn new(decls: &'a Declarations, style: Style) -> Self {
        let mut names = Namespace::default();
        let functions =
            decls.functions.values().map(|f| names.spell("@", &f.name, false)).collect();
        let globals = decls.globals.values().map(|g| names.spell("@", &g.name, false)).collect();
        Self { decls, style, functions, globals }
    }

    /// A printer for one function, which displays as the whole of it.
    pub fn body(&'a self, function: FuncId, body: &'a Body) -> BodyPrinter<'a> {
        BodyPrinter::new(self, function, body)
    }

    /// The spelling of a function or global.
    pub fn symbol(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Global(global) => &self.globals[global],
            Symbol::Function(function) => &self.functions[function],
        }
    }

    fn write_program(&self, f: &mut Formatter<'_>, program: &Program) -> fmt::Result {
        writeln!(f, "version {VERSION}")?;
        writeln!(f, "entry {}", self.decls.entry.map_or("none", |id| &self.functions[id]))?;
        self.decls.globals.keys().try_for_each(|global| self.write_global(f, global))?;
        for (function, decl) in &self.decls.functions {
            if let Some(body) = &program.bodies[function] {
                write!(f, "\n{}", self.body(function, body))?;
            } else {
                self.write_keywords(f, function, "import")?;
                writeln!(f, "{}", decl.signature)?;
            }
        }
        if self.style == Style::Brief {
            return Ok(());
        }
        writeln!(f)?;
        for (file, name) in &self.decls.files {
            writeln!(f, "file {} {}", file.index(), quote(name.as_bytes()))?;
        }
        self.decls.statements.keys().try_for_each(|stmt| self.write_statement(f, stmt))
    }

    /// A function's head, up to its parameters.
    fn write_keywords(
        &self,
        f: &mut Formatter<'_>,
        function: FuncId,
        keyword: &str,
    ) -> fmt::Result {
        let decl = &self.decls.functions[function];
        let modifiers = [decl.exported.then_some("export"), spelling(EFFECTS, decl.effects)];
        modifiers.iter().flatten().try_for_each(|word| write!(f, "{word} "))?;
        write!(f, "{keyword} {}", self.functions[function])
    }

    fn write_global(&self, f: &mut Formatter<'_>, id: GlobalId) -> fmt::Result {
        let global = &self.decls.globals[id];
        let keyword = if global.constant { "constant" } else { "global" };
        write!(f, "{keyword} {} size {} align {}", self.globals[id], global.size, global.align)?;
        if !global.data.is_empty() {
            write!(f, " = {}", quote(&global.data))?;
        }
        if !global.relocations.is_empty() {
            let addresses = global.relocations.iter().map(|r| {
                format!("{}: {}{}", r.offset, self.symbol(r.symbol), displacement(r.addend))
            });
            write!(f, " [{}]", comma_separated(addresses))?;
        }
        writeln!(f)
    }

    fn write_statement(&self, f: &mut Formatter<'_>, stmt: Stmt) -> fmt::Result {
        let data = &self.decls.statements[stmt];
        let kind = spelling(STATEMENT_KINDS, data.kind).ok_or(fmt::Error)?;
        write!(
            f,
            "!{} = {kind} {}:{}:{}",
            stmt.index(),
            data.file.index(),
            data.line,
            data.column
        )?;
        if data.span != (0..0) {
            write!(f, " bytes {} {}", data.span.start, data.span.end)?;
        }
        if let Some(from) = &data.inlined {
            write!(f, " from {} at !{}", quote(from.function.as_bytes()), from.call.index())?;
        }
        writeln!(f)
    }
}

/// ` + 8`, ` - 8`, or nothing.
fn displacement(bytes: i64) -> impl Display {
    fmt::from_fn(move |f| match bytes {
        0 => Ok(()),
        1.. => write!(f, " + {bytes}"),
        _ => write!(f, " - {}", bytes.unsigned_abs()),
    })
}

fn comma_separated(items: impl Iterator<Item: Display> + Clone) -> impl Display {
    fmt::from_fn(move |f| {
        let separators = std::iter::once("").chain(std::iter::repeat(", "));
        separators.zip(items.clone()).try_for_each(|(comma, item)| write!(f, "{comma}{item}"))
    })
}
