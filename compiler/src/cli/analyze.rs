//! `weir analyze`

use std::process::ExitCode;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};

use super::compile_flags::{CompileFlags, without_bytecode};
use super::failure::{Failure, Status};
use super::output::{print, tell};
use crate::inspect::query::Hits;
use crate::inspect::tables::{self, ANALYSES, Analysis, Extras, Rows, Tabulator};
use crate::rule_file::parse_query;

const EXAMPLES: &str = "\
Examples:
  weir analyze factorial.while --analysis rd --gen-kill
  weir analyze factorial.while --analysis lv --equations
  weir analyze main.c --analysis dead-code --format json
  weir analyze -O1 main.c --analysis live-variables --level blocks --function main
  weir analyze main.c --query 'X = _ where toexit: {not uses(X)}*'";

/// Print what an analysis knows at each statement or block
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("files", without_bytecode))]
pub(super) struct Analyze {
    /// What to work out
    #[arg(long, value_name = "NAME", value_parser = analysis_parser())]
    #[arg(required_unless_present = "query")]
    analysis: Option<&'static Analysis>,
    /// Instead, list the instructions at which the condition of a rule holds
    #[arg(long, value_name = "CONDITION")]
    #[arg(conflicts_with_all = ["analysis", "rows", "gen_kill", "steps", "equations"])]
    query: Option<String>,
    /// Analyze only this function
    #[arg(long, value_name = "NAME")]
    function: Option<String>,
    /// What gets a row [default: statements, or blocks if any pass runs]
    #[arg(long = "level", value_name = "LEVEL")]
    rows: Option<Level>,
    /// Add what each row generates and kills
    #[arg(long)]
    gen_kill: bool,
    /// Show each round of the iteration
    #[arg(long)]
    steps: bool,
    /// Print init, final, flow and the equations that the table solves
    #[arg(long)]
    equations: bool,
    /// How to print it
    #[arg(long, default_value = "table")]
    format: Format,
    #[command(flatten)]
    compile: CompileFlags,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Level {
    /// Source statements, with source names
    Statements,
    /// Basic blocks of three-address code, after the passes
    Blocks,
}

impl Level {
    /// The level that was asked for, or else statements if the program still has them.
    pub(super) fn rows(asked: Option<Self>, compile: &CompileFlags) -> Result<Rows, Failure> {
        match (asked, compile.keeps_statements()?) {
            (Some(Self::Blocks), _) | (None, false) => Ok(Rows::Blocks),
            (_, true) => Ok(Rows::Statements),
            (Some(Self::Statements), false) => Err(Failure::usage(
                "`--level statements` is for source that no pass has changed; use `--level blocks`",
            )),
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// Columns, for people
    Table,
    /// A list with an object for each row
    Json,
}

fn analysis_parser() -> impl TypedValueParser<Value = &'static Analysis> {
    let names = ANALYSES.iter().map(|it| {
        let help =
            it.alias.map_or(it.description.into(), |alias| format!("{} ({alias})", it.description));
        PossibleValue::new(it.name).aliases(it.alias).help(help)
    });
    PossibleValuesParser::new(names).map(|name| {
        let is_named = |it: &&Analysis| it.name == name || it.alias == Some(&name);
        ANALYSES.iter().find(is_named).expect("the parser takes only these names")
    })
}

impl Analyze {
    pub(super) fn execute(mut self) -> Status {
        self.compile.read_database()?;
        match self.analysis {
            Some(analysis) => self.tabulate(analysis),
            None => self.search(self.query.as_deref().unwrap_or_default()),
        }
    }

    fn search(&self, query: &str) -> Status {
        let (query, subject) = (parse_query(query)?, self.compile.subject()?);
        let functions = subject.functions(self.function.as_deref())?;
        for &function in functions.iter().filter(|&&it| subject.body(it).returns_twice()) {
            let name = subject.name(function);
            tell(format_args!("warning: `{name}` calls setjmp, so it is not searched\n"));
        }
        let hits = Hits::find(&subject, &query, &functions);
        match self.format {
            Format::Table => print(hits.text())?,
            Format::Json => print(hits.json())?,
        }
        Ok(ExitCode::SUCCESS)
    }

    fn tabulate(&self, analysis: &'static Analysis) -> Status {
        let subject = self.compile.subject()?;
        let (rows, extras) = (Level::rows(self.rows, &self.compile)?, self.extras(analysis));
        let functions = subject.functions(self.function.as_deref())?;
        let tabulator = Tabulator::new(&subject);
        let tables = || functions.iter().map(|&it| tabulator.table(analysis, it, rows, extras));
        match self.format {
            Format::Table => print(tables::text(tables))?,
            Format::Json => print(tables::json(tables))?,
        }
        Ok(ExitCode::SUCCESS)
    }

    fn extras(&self, analysis: &Analysis) -> Extras {
        let name = analysis.name;
        if self.gen_kill && !analysis.has_gen_and_kill() {
            tell(format_args!("warning: {name} has no gen and kill sets\n"));
        }
        if self.steps && !analysis.has_rounds() {
            tell(format_args!("warning: {name} has no rounds to show\n"));
        }
        if self.equations && !analysis.has_rounds() {
            tell(format_args!("warning: {name} has no equations, so only the flow is shown\n"));
        }
        Extras { gen_kill: self.gen_kill, steps: self.steps, equations: self.equations }
    }
}
