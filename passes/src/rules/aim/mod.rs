//! Writes programs that put rules to the test, as three-address code.
//!
//! An unsound rule either computes the wrong thing for some values, or has a condition that lets
//! something through. So each function starts as the least that the rule's condition describes. It
//! then gains whatever harm the rule will put up with: assignments to its variables, stores through
//! other pointers, calls, branches and loops. The rule itself is the judge of that: an addition
//! stays only if the rule still applies. Last, `main` calls the function with edge values.

// A `plan` chooses one way for the condition to hold, and `instance` turns its steps into the lines
// of a `sketch`. `filler` supplies all that the rule leaves open, and the `harness` all around it.
mod dice;
mod filler;
mod harness;
mod instance;
mod plan;
mod sketch;
mod value;

use super::build::{Refusal, build};
use super::callees::Callees;
use super::evaluate::{Evaluator, Method};
use super::flow::Flow;
use super::handle::RuleHandle;
use super::language::Rule;
use crate::ir::{Signature, text};
use dice::Dice;
use plan::Plan;
use sketch::Sketch;

/// How many functions a program has. The rules take turns.
const FUNCTIONS: usize = 4;
/// How often a function is begun anew, before the rule is given up.
const ATTEMPTS: usize = 60;
/// The most additions that are tried on one function.
const MAX_ADDITIONS: usize = 12;

/// Gives the signature and the text of a function that rules may name, beyond those of the host.
type Library<'a> = &'a dyn Fn(&str) -> Option<(Signature, String)>;

/// A program in which some of these rules apply, unless none could be found. It ends, and depends
/// only on the rules and the seed. It serves `weir difftest`, and is no part of the stable API.
#[doc(hidden)]
pub fn aimed_program(rules: &[RuleHandle], seed: u64, library: Library<'_>) -> Option<String> {
    let dice = &Dice::new(seed);
    let first = dice.below(rules.len().max(1));
    let turns = rules.iter().cycle().skip(first).take(FUNCTIONS).enumerate();
    let functions: Vec<_> = turns
        .filter_map(|(index, it)| function(&it.rule, format!("f{index}"), dice, library))
        .collect();
    (!functions.is_empty()).then(|| harness::program(&functions, dice))
}

fn function<'a>(
    rule: &Rule,
    name: String,
    dice: &'a Dice,
    library: Library<'a>,
) -> Option<Sketch<'a>> {
    let attempt = |_| instance::of(&Plan::new(rule, dice), &name, dice, library);
    let mut sketch = (0..ATTEMPTS).filter_map(attempt).find(|sketch| applies(rule, sketch))?;
    let attempt = |sketch: &mut Sketch<'a>, change: &dyn Fn(&mut Sketch<'a>)| {
        let mut changed = sketch.clone();
        change(&mut changed);
        applies(rule, &changed).then(|| *sketch = changed).is_some()
    };
    if dice.percent(60) {
        attempt(&mut sketch, &Sketch::show_result_of_focus);
    }
    for _ in 0..dice.below(MAX_ADDITIONS + 1) {
        attempt(&mut sketch, &Sketch::disturb);
    }
    let variables = sketch.variables_to_show();
    let show_all = |sketch: &mut Sketch<'_>| variables.iter().for_each(|it| sketch.show_last(it));
    if !attempt(&mut sketch, &show_all) {
        for variable in &variables {
            attempt(&mut sketch, &|sketch| sketch.show_last(variable));
        }
    }
    Some(sketch)
}

/// Whether the sketch is well formed, and the rule would rewrite its focus.
fn applies(rule: &Rule, sketch: &Sketch<'_>) -> bool {
    let (source, focus_line) = harness::alone(sketch);
    let Ok(program) = text::parse("sketch.tac", &source) else { return false };
    let decls = &program.decls;
    let Some((function, body)) = program.defined().last() else { return false };
    let callees = match rule.condition.follows_calls() {
        true => Callees::of(&program, decls),
        false => Callees::default(),
    };
    let flow = Flow::new(body, decls, function);
    let is_focus = |&node: &_| decls.statements[flow.nodes[node].code.stmt()].line == focus_line;
    let Some(focus) = flow.live_nodes().find(is_focus) else { return false };
    let mut evaluator = Evaluator::new(Method::FromScratch, &callees);
    // A replacement that is ill typed is a fault of the rule too.
    let rewrites =
        |found: &_| !matches!(build(&flow, &rule.actions, found), Err(Refusal::Inapplicable));
    evaluator.find_map(&flow, &rule.condition, focus, |it| rewrites(it).then_some(())).is_some()
}
