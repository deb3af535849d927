//! Conditions on their own: where they hold, and with which bindings.

use super::callees::Callees;
use super::evaluate::{Evaluator, Match, Method};
use super::flow::{Code, Flow};
use super::language::Condition;
use super::mistake::ParseError;
use super::syntax;
use super::term::Term;
use crate::ir::text::{BodyPrinter, Printer, Style};
use crate::ir::{Body, FuncId, Program, Stmt};

/// The condition of a rule, without its actions.
///
/// ```
/// use weir_passes::{ir::text, rules::Query};
///
/// let program = text::parse("a.tac", "function @main() -> i32 {\n x = 7\n return x\n}")?;
/// let query = Query::parse("uses(X) where fromentry: ... {X = C} {not defines(X)}*")?;
/// let hits = query.find(&program, |_| true);
/// assert_eq!(hits[0].instruction, "return x");
/// assert_eq!(hits[0].bindings[1], ("C".into(), "7".into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Query {
    condition: Condition,
    method: Method,
}

/// One way for a query to hold at one instruction.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hit {
    /// The function that it is in.
    pub function: FuncId,
    /// The source statement that the instruction serves.
    pub stmt: Stmt,
    /// The instruction, in the text form of the IR.
    pub instruction: String,
    /// Each metavariable, in order of first mention, with the text of its value.
    pub bindings: Vec<(String, String)>,
}

impl Query {
    /// Reads any definitions, and then clauses with `where` between them.
    pub fn parse(text: &str) -> Result<Self, ParseError> {
        let rejected = |mistake| ParseError::new(vec![mistake], "query", text);
        Ok(Self {
            condition: syntax::parse_query(text).map_err(rejected)?,
            method: Method::default(),
        })
    }

    #[cfg(test)]
    pub(super) fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Searches the reachable code of the wanted functions, but for those that
    /// [return twice](Body::returns_twice).
    pub fn find(&self, program: &Program, is_wanted: impl Fn(FuncId) -> bool) -> Vec<Hit> {
        let follows_calls = self.condition.follows_calls();
        let callees =
            if follows_calls { Callees::of(program, &program.decls) } else { Callees::default() };
        let mut evaluator = Evaluator::new(self.method, &callees);
        let printer = Printer::new(&program.decls, Style::Brief);
        let is_searched = |&(id, body): &(FuncId, &Body)| is_wanted(id) && !body.returns_twice();
        let mut hits = Vec::new();
        for (function, body) in program.defined().filter(is_searched) {
            let (flow, printer) =
                (Flow::new(body, &program.decls, function), printer.body(function, body));
            for focus in flow.live_nodes() {
                // Several loops around an instruction can give the same bindings.
                let mut seen = Vec::new();
                evaluator.find_map(&flow, &self.condition, focus, |found| {
                    if !seen.contains(&found.bindings) {
                        seen.push(found.bindings.clone());
                        hits.push(self.describe(found, &flow, &printer));
                    }
                    None::<()>
                });
            }
        }
        hits
    }

    fn describe(&self, found: &Match, flow: &Flow<'_>, printer: &BodyPrinter<'_>) -> Hit {
        let spell = |term| match term {
            Term::Value(value) => printer.rvalue(value).to_string(),
            Term::Node(node) => match &flow.nodes[node].code {
                Code::Inst(inst) => printer.inst(inst).to_string(),
                Code::Terminator(terminator) => printer.terminator(terminator).to_string(),
            },
            Term::Foreign => unreachable!("only a callee sees foreign terms"),
        };
        let names = &self.condition.names;
        let bindings = found.bindings.iter();
        Hit {
            function: flow.function,
            stmt: flow.nodes[found.focus].code.stmt(),
            instruction: spell(Term::Node(found.focus)),
            bindings: bindings
                .filter_map(|(meta, term)| {
                    Some((names[meta.index()].as_deref()?.into(), spell(term)))
                })
                .collect(),
        }
    }
}
