//! A rule file that has been read, and the passes that it gives.

use std::path::Path;
use std::sync::Arc;

use super::callees::Callees;
use super::evaluate::{Evaluator, Method};
use super::handle::RuleHandle;
use super::language::Strategy;
use super::mistake::{Mistake, ParseError};
use super::run::run;
use super::syntax::{self, Named};
use crate::ir::Program;
use crate::pass::{Context, Pass, Rewrites};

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
    /// Reads and checks the text of a file, whose name is for messages and for the main pass.
    pub fn parse(file: &str, source: &str) -> Result<Self, ParseError> {
        let (named, main) = syntax::parse_file(source)
            .map_err(|mistakes| ParseError::new(mistakes, file, source))?;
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
        let mut rules: Vec<_> = strategy.rules().collect();
        rules.sort_by_key(|rule| &rule.name);
        rules.dedup_by_key(|rule| &rule.name);
        let handle = |rule: &Arc<_>| RuleHandle { file: self.file.clone(), rule: Arc::clone(rule) };
        self.bare_pass(name, strategy).with_rules(rules.into_iter().map(handle).collect())
    }

    /// Only a strategy that looks through calls needs the whole program at once.
    fn bare_pass(&self, name: &str, strategy: &Arc<Strategy>) -> Pass {
        let (name, description) = (name.to_owned(), format!("from {}", self.file));
        let (rules, strategy) = (self.clone(), strategy.clone());
        if strategy.rules().any(|rule| rule.condition.follows_calls()) {
            return Pass::program(name, description, move |program, rewrites| {
                rules.run_on_program(&strategy, program, rewrites);
            });
        }
        Pass::function(name, description, move |body, cx| {
            let no_callees = Callees::default();
            let mut evaluator = Evaluator::new(rules.method, &no_callees);
            if let Err(mistake) = run(&strategy, &mut evaluator, body, cx) {
                rules.give_up(&mistake, cx.rewrites);
            }
        })
    }

    fn run_on_program(&self, strategy: &Strategy, program: &mut Program, rewrites: &mut Rewrites) {
        let decls = &program.decls;
        let callees = Callees::of(program, decls);
        let mut evaluator = Evaluator::new(self.method, &callees);
        for (function, body) in program.bodies.iter_mut() {
            let Some(body) = body.as_mut().filter(|body| !body.returns_twice()) else { continue };
            let mut cx = Context { decls, function, rewrites };
            if let Err(mistake) = run(strategy, &mut evaluator, body, &mut cx) {
                return self.give_up(&mistake, rewrites);
            }
        }
    }

    fn give_up(&self, mistake: &Mistake, rewrites: &mut Rewrites) {
        rewrites.fail(mistake.with_place(&self.file, &self.source));
    }
}
