//! Dataflow tables: what the optimizer's analyses know at each statement or block.
//!
//! An analysis is one row of [`ANALYSES`], and a function that fills a [`Sheet`].

mod chains;
mod classical;
mod dead_code;
mod dominators;
mod equations;
mod iteration;
mod json;
mod mod_ref;
mod ranges;
mod sheet;
mod text;

use weir_passes::ir::FuncId;
use weir_passes::ir::text::{Printer, Style};

pub(crate) use self::json::json;
use self::sheet::Sheet;
pub(super) use self::sheet::Table;
pub(crate) use self::text::text;
use super::Subject;
use super::view::{Statements, View};

/// An analysis that `weir analyze` and the report can show.
pub(crate) struct Analysis {
    pub name: &'static str,
    pub alias: Option<&'static str>,
    pub description: &'static str,
    pub(super) form: Form,
    fill: fn(&mut Sheet<'_>),
}

/// How an analysis is computed, which decides what its table can show.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// It needs the whole program.
    Interprocedural,
    /// It is read off another analysis, or off the graph.
    Derived,
    /// The solver iterates to it.
    Iterated,
    /// The solver iterates to it, and each transfer adds one fixed set and removes another.
    GenKill,
}

const fn analysis(
    (name, alias): (&'static str, Option<&'static str>),
    form: Form,
    fill: fn(&mut Sheet<'_>),
    description: &'static str,
) -> Analysis {
    Analysis { name, alias, description, form, fill }
}

#[rustfmt::skip]
pub(crate) const ANALYSES: &[Analysis] = &[
    analysis(("reaching-definitions", Some("rd")), Form::GenKill, classical::reaching_definitions,
        "The assignments whose value a variable may still have"),
    analysis(("available-expressions", Some("ae")), Form::GenKill, classical::available_expressions,
        "The expressions that every path has computed, and not changed since"),
    analysis(("very-busy-expressions", Some("vb")), Form::GenKill, classical::very_busy_expressions,
        "The expressions that every path will compute before it changes them"),
    analysis(("live-variables", Some("lv")), Form::GenKill, classical::live_variables,
        "The variables that some path reads before it assigns them"),
    analysis(("strongly-live", None), Form::Iterated, classical::strongly_live,
        "The variables that some path needs for an effect or a test"),
    analysis(("available-copies", None), Form::GenKill, classical::available_copies,
        "The copies that every path has made, and not undone since"),
    analysis(("constants", None), Form::Iterated, classical::constants,
        "The variables that have one value on every path that can run"),
    analysis(("ranges", None), Form::Iterated, ranges::ranges,
        "The least and the greatest value that each integer may have"),
    analysis(("signs", None), Form::Iterated, ranges::signs,
        "Whether each integer may be negative, zero or positive"),
    analysis(("ud-chains", None), Form::Derived, chains::use_def,
        "The definitions of what a statement reads"),
    analysis(("du-chains", None), Form::Derived, chains::def_use,
        "The uses of what a statement assigns"),
    analysis(("dominators", None), Form::Derived, dominators::dominators,
        "Dominators, post-dominators and loops"),
    analysis(("mod-ref", None), Form::Interprocedural, mod_ref::mod_ref,
        "What each function and statement may write and read, callees included"),
    analysis(("dead-code", None), Form::Derived, dead_code::dead_code,
        "The assignments that can go"),
];

/// What a table has besides its facts, where its analysis has that.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extras {
    pub gen_kill: bool,
    pub steps: bool,
    pub equations: bool,
}

/// What gets a row.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rows {
    /// Only for a program that no pass has touched.
    Statements,
    Blocks,
}

/// Makes the tables of one program.
pub(crate) struct Tabulator<'a> {
    shared: Statements<'a>,
    printer: Printer<'a>,
}

impl<'a> Tabulator<'a> {
    pub(crate) fn new(subject: &'a Subject) -> Self {
        let printer = Printer::new(&subject.program.decls, Style::Brief);
        Self { shared: Statements::of(subject), printer }
    }

    pub(crate) fn table(
        &self,
        analysis: &Analysis,
        function: FuncId,
        rows: Rows,
        extras: Extras,
    ) -> Table {
        self.with_view(function, rows, |view, shared| analysis.tabulate(view, Some(shared), extras))
    }

    /// For making several tables of one function.
    pub(super) fn with_view<T>(
        &self,
        function: FuncId,
        rows: Rows,
        work: impl FnOnce(&View<'_>, &Statements<'_>) -> T,
    ) -> T {
        let (subject, shared) = (self.shared.subject, &self.shared);
        let printer = self.printer.body(function, subject.body(function));
        let view = match rows {
            Rows::Statements => View::of_statements(shared, function),
            Rows::Blocks => {
                View::of_blocks(&subject.program.decls, function, subject.body(function), &printer)
            }
        };
        work(&view, shared)
    }
}

impl Analysis {
    pub(crate) fn has_rounds(&self) -> bool {
        matches!(self.form, Form::Iterated | Form::GenKill)
    }

    pub(crate) fn has_gen_and_kill(&self) -> bool {
        self.form == Form::GenKill
    }

    /// An [interprocedural](Form::Interprocedural) analysis needs `program`.
    pub(super) fn tabulate(
        &self,
        view: &View<'_>,
        program: Option<&Statements<'_>>,
        extras: Extras,
    ) -> Table {
        let mut sheet = Sheet::new(view, program, extras);
        (self.fill)(&mut sheet);
        sheet.finish()
    }
}
