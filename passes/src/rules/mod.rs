//! Passes written as rewrite rules, whose conditions are regular expressions over paths.
//!
//! ```
//! use weir_passes::ir::text;
//! use weir_passes::pipeline::{Options, Pipeline};
//! use weir_passes::rules::RuleSet;
//!
//! let source = "
//!     rule propagate:
//!         match uses(X)
//!         where fromentry: ... {X = C and constant(C)} {not defines(X)}*
//!         replace X with C";
//! let rules = RuleSet::parse("constants.rules", source).expect("the rule is well formed");
//! let mut program = text::parse("a.tac", "function @main() -> i32 {\n x = 7\n return x\n}")?;
//! Pipeline::new().then(rules.main()).run(&mut program, &Options::default())?;
//! assert!(text::print(&program, text::Style::Brief).contains("return 7"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! `syntax` reads a file into the forms of `language`. `run` walks a strategy over the `flow` of a
//! function, `evaluate` finds the matches of a rule, and `build` makes its edits. Questions about
//! paths go to `incremental` or to `plain`, which both ask `matching` about single instructions.

mod build;
mod callees;
mod evaluate;
mod factors;
mod flow;
mod incremental;
mod language;
mod matching;
mod plain;
mod query;
mod run;
mod step;
mod syntax;
mod term;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use self::callees::Callees;
use self::evaluate::Evaluator;
use self::language::{Span, Strategy};
pub use self::query::{Hit, Query};
use self::syntax::Named;
use crate::ir::{Body, Program};
use crate::pass::{Context, Pass, Rewrites};

/// How conditions on paths are checked. The result is the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// From matrices over a path-expression tree, of which a rewrite spoils only a few.
    #[default]
    Incremental,
    /// By a new search of the function for each question.
    FromScratch,
}

/// Something wrong in a rule file or a query.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Mistake {
    span: Span,
    message: String,
}

impl Mistake {
    fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into() }
    }

    /// The bytes of the text that are at fault.
    pub fn span(&self) -> Range<usize> {
        self.span.start..self.span.end
    }
}

/// The rules and strategies of one file.
#[derive(Clone, Debug)]
pub struct RuleSet {
    file: Arc<str>,
    source: Arc<str>,
    named: Arc<[Named]>,
    main: Arc<Strategy>,
    method: Method,
}

impl RuleSet {
    /// Reads and checks the text of a file. Gives the first mistake in each item that has any.
    pub fn parse(file: &str, source: &str) -> Result<Self, Vec<Mistake>> {
        let (named, main) = syntax::parse_file(source)?;
        let (file, source, named) = (file.into(), source.into(), named.into());
        Ok(Self { file, source, named, main, method: Method::default() })
    }

    /// Chooses how paths are checked.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The main strategy, as a pass that has the name of the file without its extension.
    pub fn main(&self) -> Pass {
        let stem = Path::new(&*self.file).file_stem().and_then(|stem| stem.to_str());
        self.pass(stem.unwrap_or("main"), &self.main)
    }

    /// The [main](Self::main) pass, and then one for each rule and strategy of another name.
    pub fn passes(&self) -> Vec<Pass> {
        let main = self.main();
        let others = self.named.iter().filter(|named| *named.name != *main.name());
        let others: Vec<_> = others.map(|named| self.pass(&named.name, &named.strategy)).collect();
        [main].into_iter().chain(others).collect()
    }

    fn pass(&self, name: &str, strategy: &Arc<Strategy>) -> Pass {
        let (name, description) = (name.to_owned(), format!("from {}", self.file));
        let (rules, strategy) = (self.clone(), strategy.clone());
        if strategy.rules().any(|rule| rule.condition.follows_calls()) {
            return Pass::program(name, description, move |program, rewrites| {
                rules.run_on_program(&strategy, program, rewrites);
            });
        }
        Pass::function(name, description, move |body, cx| {
            rules.run(&strategy, &mut Evaluator::new(rules.method, &Callees::default()), body, cx);
        })
    }

    fn run_on_program(&self, strategy: &Strategy, program: &mut Program, rewrites: &mut Rewrites) {
        let decls = &program.decls;
        let callees = Callees::of(program, decls);
        let mut evaluator = Evaluator::new(self.method, &callees);
        for (function, body) in program.bodies.iter_mut() {
            if let Some(body) = body.as_mut().filter(|body| !body.returns_twice())
                && !self.run(
                    strategy,
                    &mut evaluator,
                    body,
                    &mut Context { decls, function, rewrites },
                )
            {
                break;
            }
        }
    }

    /// Says whether all went well.
    fn run(
        &self,
        strategy: &Strategy,
        evaluator: &mut Evaluator<'_>,
        body: &mut Body,
        cx: &mut Context<'_>,
    ) -> bool {
        let Err(mistake) = run::run(strategy, evaluator, body, cx) else { return true };
        let before = &self.source[..mistake.span.start];
        let line = before.split('\n').count();
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        cx.rewrites.fail(format_args!("{}:{line}:{column}: {mistake}", self.file));
        false
    }
}
