//! Runs a strategy on one function, and stops one that does not end.

use cranelift_entity::SecondaryMap;

use super::build::{Built, Outcome, Refusal, Rewrite, Spot, build};
use super::evaluate::Evaluator;
use super::flow::{Code, Flow, Node};
use super::language::{Predicate, Rule, Strategy};
use super::mistake::Mistake;
use crate::ir::{Body, Checker, Inst};
use crate::pass::Context;

/// How often what a rewrite made may be rewritten in turn, beyond once for each operand.
const MAX_GENERATIONS: usize = 200;
/// A function may be rewritten so many times for each of its instructions and operands.
const REWRITES_PER_PART: usize = 20;
/// Small functions get this many on top.
const FREE_REWRITES: usize = 1000;

/// Whether a strategy succeeded, unless its rules are at fault.
type Verdict = Result<bool, Mistake>;

/// On a mistake, the body stays as it was.
pub(super) fn run(
    strategy: &Strategy,
    evaluator: &mut Evaluator<'_>,
    body: &mut Body,
    cx: &mut Context<'_>,
) -> Result<(), Mistake> {
    let flow = Flow::new(body, cx.decls, cx.function);
    let parts: usize = flow.nodes.values().map(|node| 1 + node.code.operands().len()).sum();
    let limit = FREE_REWRITES + REWRITES_PER_PART * parts;
    let asks_aliasing = strategy.rules().any(|rule| rule.applies(Predicate::Changes));
    let original = asks_aliasing.then_some(&*body);
    let mut runner =
        Runner { flow, original, evaluator, cx, count: 0, limit, generations: SecondaryMap::new() };
    runner.run(strategy, None)?;
    if runner.count > 0 {
        runner.flow.write_back(body);
        body.remove_unused_locals();
    }
    Ok(())
}

struct Runner<'r, 'a, 'e> {
    flow: Flow<'a>,
    /// The body as it was, if the rules depend on what may alias.
    original: Option<&'r Body>,
    evaluator: &'r mut Evaluator<'e>,
    cx: &'r mut Context<'a>,
    /// The number of rewrites so far, and the most that there may be.
    count: usize,
    limit: usize,
    /// By instruction: the length of the chain of rewrites that led to it.
    generations: SecondaryMap<Node, usize>,
}

impl Runner<'_, '_, '_> {
    /// Outside any sweep there is no focus.
    fn run(&mut self, strategy: &Strategy, focus: Option<Node>) -> Verdict {
        match (strategy, focus) {
            (Strategy::Rule(rule), Some(focus)) => self.apply(rule, focus),
            (Strategy::Rule(_), None) => self.sweep(strategy, false),
            (Strategy::Sweep { inner, is_backward }, _) => self.sweep(inner, *is_backward),
            (Strategy::Try(inner), _) => self.run(inner, focus).map(|_| true),
            (Strategy::Sequence(parts), _) => {
                parts.iter().try_fold(true, |so_far, part| Ok(so_far && self.run(part, focus)?))
            }
            (Strategy::Choice(parts), _) => {
                let before = self.count;
                parts.iter().try_fold(false, |verdict, part| {
                    if self.count > before { Ok(verdict) } else { self.run(part, focus) }
                })
            }
            (Strategy::Exhaustively(inner), _) => loop {
                let before = self.count;
                if !self.run(inner, focus)? || self.count == before {
                    return Ok(true);
                }
            },
        }
    }

    fn sweep(&mut self, strategy: &Strategy, is_backward: bool) -> Verdict {
        let mut nodes: Vec<_> = self.flow.live_nodes().collect();
        if is_backward {
            nodes.reverse();
        }
        for node in nodes {
            self.run(strategy, Some(node))?;
        }
        Ok(true)
    }

    fn apply(&mut self, rule: &Rule, focus: Node) -> Verdict {
        let flow = &self.flow;
        if flow.position(focus).is_none() {
            return Ok(false);
        }
        let found = self.evaluator.find_map(flow, &rule.condition, focus, |found| {
            match build(flow, &rule.actions, found) {
                Ok(rewrite) => Some(Ok(rewrite)),
                Err(Refusal::Mistake(mistake)) => Some(Err(mistake)),
                Err(Refusal::Inapplicable) => None,
            }
        });
        let Some(rewrite) = found else { return Ok(false) };
        let done = rewrite.and_then(|rewrite| self.commit(rewrite, focus));
        done.map_err(|Mistake { span, message }| {
            let (name, place) = (&rule.name, self.place(focus));
            let problem = format!("rule `{name}` makes an ill-typed instruction {place}");
            Mistake::new(span, format!("{problem}: {message}"))
        })?;
        self.count_rewrite(rule, focus).map(|()| true)
    }

    /// Reports a rewrite, unless it is one too many.
    fn count_rewrite(&mut self, rule: &Rule, focus: Node) -> Result<(), Mistake> {
        let code = &self.flow.nodes[focus].code;
        self.count += 1;
        if self.count > self.limit
            || self.generations[focus] > MAX_GENERATIONS + code.operands().len()
        {
            let (name, place, count) = (&rule.name, self.place(focus), self.count);
            let problem = format!("rule `{name}` still applies {place}, after {count} rewrites");
            return Err(Mistake::new(rule.span, format!("the strategy does not end: {problem}")));
        }
        self.cx.rewrote(code.stmt(), rule.remark());
        Ok(())
    }

    fn place(&self, node: Node) -> String {
        let decls = self.flow.decls;
        let statement = &decls.statements[self.flow.nodes[node].code.stmt()];
        let function = &decls.functions[self.flow.function].name;
        format!("in `{function}` at {}:{}", decls.files[statement.file], statement.line)
    }

    fn commit(&mut self, rewrite: Rewrite, focus: Node) -> Result<(), Mistake> {
        for &ty in &rewrite.fresh {
            self.flow.locals.add_temp(ty);
        }
        self.generations[focus] += 1;
        let original = self.original.filter(|_| self.may_move_pointers(&rewrite, focus));
        // Each insertion after a node pushes the earlier ones back, so those go in last to first.
        let (after, others): (Vec<_>, Vec<_>) =
            rewrite.insertions.into_iter().partition(|(spot, _)| matches!(spot, Spot::After(_)));
        for (spot, built) in others.into_iter().chain(after.into_iter().rev()) {
            let (flow, code) = (&self.flow, self.checked(built)?);
            let (site, index) = match spot {
                Spot::Before(node) => (flow.nodes[node].site, flow.neighbours(node).0.len()),
                Spot::After(node) => (flow.nodes[node].site, flow.neighbours(node).0.len() + 1),
                Spot::EndOf(site) => (site, flow.sites[site].nodes.len()),
            };
            let node = self.flow.insert(site, index, code);
            self.generations[node] = self.generations[focus];
        }
        match rewrite.focus {
            Some(Outcome::Replaced(built)) => self.flow.replace(focus, self.checked(built)?),
            Some(Outcome::Deleted) => self.flow.delete(focus),
            None => {}
        }
        if let Some(original) = original {
            self.flow.renew_aliasing(original);
        }
        Ok(())
    }

    /// Whether a variable may come to point somewhere new. One that the focus assigned before and
    /// after gets the same value, or the rule is wrong anyway.
    fn may_move_pointers(&self, rewrite: &Rewrite, focus: Node) -> bool {
        let def = |code: &Code| code.inst().and_then(Inst::def);
        let replacement = match &rewrite.focus {
            Some(Outcome::Replaced(new)) if def(&new.code) != def(&self.flow.nodes[focus].code) => {
                Some(new)
            }
            _ => None,
        };
        let added = rewrite.insertions.iter().map(|(_, built)| built).chain(replacement);
        !added.filter_map(|built| built.code.inst()).all(|inst| self.flow.aliasing.allows(inst))
    }

    fn checked(&self, Built { code, span }: Built) -> Result<Code, Mistake> {
        let Flow { decls, function, ref locals, .. } = self.flow;
        let checker = Checker { decls, function, locals };
        let checked = match &code {
            Code::Inst(inst) => checker.inst(inst),
            Code::Terminator(terminator) => checker.terminator(&terminator.kind, terminator.stmt),
        };
        checked.map(|()| code).map_err(|message| Mistake::new(span, message))
    }
}
