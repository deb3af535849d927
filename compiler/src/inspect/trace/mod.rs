//! The trace of a run: each statement that executes, with the variables that it changes.
//!
//! [`marks`] adds stores to the program that show an observer what it cannot see in bytecode, such
//! as where a statement begins. The [`tracer`] follows those and the program's own stores, which
//! [`targets`] names as the source does.

mod marks;
mod targets;
mod tracer;

use std::io;

use cranelift_entity::SecondaryMap;
use hashbrown::HashMap;
use weir_passes::ir::{FuncId, StatementKind, Stmt};
use weir_vm::bytecode::Module;
use weir_vm::{Instance, Outcome};

use self::marks::Mark;
use self::targets::Target;
use self::tracer::Tracer;
use super::Subject;
use super::output::{STATEMENT_WIDTH, width};
use super::text::shortened;
use super::view::{Statements, View};
use crate::driver::emit;

/// What it takes to follow a run of one program.
pub(crate) struct Script {
    is_textbook: bool,
    /// By function and stack instruction.
    marks: Vec<HashMap<u32, Mark>>,
    is_users: Vec<bool>,
    heading: String,
    /// How the row of each statement starts.
    rows: SecondaryMap<Stmt, String>,
    targets: HashMap<Stmt, Target>,
}

impl Script {
    /// The bytecode to run, of a program that no pass has touched, and its script.
    pub(crate) fn prepare(subject: &Subject) -> (Module, Self) {
        let functions = || subject.program.decls.functions.keys();
        let users: Vec<_> = functions().filter(|&it| is_written(subject, it)).collect();
        let is_users = functions().map(|it| is_written(subject, it)).collect();
        let (program, by_tag) = marks::add(subject, &users);
        let module = emit(&program);
        let (heading, rows) = rows(subject, &users);
        let script = Self {
            is_textbook: subject.is_textbook(),
            marks: marks::locate(&module, &by_tag),
            is_users,
            heading,
            rows,
            targets: users.iter().flat_map(|&it| targets::of(subject, it)).collect(),
        };
        (module, script)
    }

    /// Runs the bytecode, and hands each line to `print`. The run ends if that fails.
    pub(crate) fn follow(
        &self,
        instance: &mut Instance,
        print: &dyn Fn(&str) -> io::Result<()>,
    ) -> (Result<Outcome, weir_vm::Error>, io::Result<()>) {
        let mut tracer = Tracer::new(self, print);
        (instance.trace(&mut tracer), tracer.finish())
    }
}

/// Whether a function is the user's, and not the one that the linker puts around `main`.
fn is_written(subject: &Subject, function: FuncId) -> bool {
    subject.is_users(function)
        && (subject.program.decls.entry != Some(function) || subject.name(function) == "main")
}

/// The heading, and for each statement the columns that do not depend on the run.
fn rows(subject: &Subject, functions: &[FuncId]) -> (String, SecondaryMap<Stmt, String>) {
    let (shared, mut cells) = (Statements::of(subject), Vec::new());
    for &function in functions {
        let view = View::of_statements(&shared, function);
        let units = view.units.iter().enumerate().map(|(index, it)| (it.stmt, view.label(index)));
        for (stmt, label) in units.chain([(subject.head(function), String::new())]) {
            let statement = subject.statement(stmt);
            let (line, text) = match statement.kind {
                StatementKind::Head if subject.is_textbook() => (String::new(), "(start)".into()),
                _ => (statement.line.to_string(), subject.text(stmt)),
            };
            let text = shortened(&text, STATEMENT_WIDTH).into();
            cells.push((stmt, [subject.name(function).into(), label, line, text]));
        }
    }
    let heading = ["function", "label", "line", "statement"].map(String::from);
    let all = || cells.iter().map(|it| &it.1).chain([&heading]);
    let [a, b, c, d] = [0, 1, 2, 3].map(|it| all().map(|row| width(&row[it])).max().unwrap_or(0));
    let start = |[function, label, line, text]: &[String; 4]| {
        let function =
            if subject.is_textbook() { String::new() } else { format!("{function:a$}  ") };
        format!("{function}{label:>b$}  {line:>c$}  {text:d$}  ")
    };
    (start(&heading) + "effect\n", cells.iter().map(|(stmt, row)| (*stmt, start(row))).collect())
}
