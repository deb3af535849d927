//! How control can leave a function, and so whether a `return` is missing.

use cranelift_entity::EntitySet;

use super::named_function;
use crate::c::check::Checker;
use crate::c::syntax::ast;
use crate::c::typed::{Arm, Expr, ExprKind, Function, LabelId, Loop, Statement, Switch, SymbolId};
use crate::source::{Diagnostic, Span};

/// The library functions that never return, also where a program declares them itself.
const NEVER_RETURN: &[&str] = &["abort", "exit", "_exit", "_Exit", "quick_exit"];

/// How often a body is walked, to follow jumps back to code that nothing else leads to.
const MAX_ROUNDS: usize = 8;

/// A function whose end seemed to be reachable, although it owes a result.
pub(crate) struct Unfinished<'a> {
    id: SymbolId,
    function: Function<'a>,
    end: Span,
}

impl<'a> Checker<'a> {
    /// Notes whether a function never returns, and says whether it may end without its result.
    pub(crate) fn review_exits(
        &mut self,
        id: SymbolId,
        written: &ast::Function<'a>,
        function: &Function<'a>,
    ) -> bool {
        if self.unit.symbols[id].link_name == Some("main") || self.history[id].never_returns {
            return false;
        }
        let mut walk = Walk::new(self, function, false);
        let reaches_end = walk.reaches_end();
        self.history[id].never_returns = !reaches_end && !walk.returns;
        let lacks_return = reaches_end && !function.result.is_void();
        // Before `void`, a function without a result was written without a type.
        if lacks_return && written.specifiers.ty.is_some() {
            self.unfinished.push(Unfinished { id, function: *function, end: written.end });
        }
        lacks_return
    }

    /// Looks again at each suspect, now that it is known which functions never return.
    pub(crate) fn report_missing_returns(&mut self) {
        if !self.skipped_names.is_empty() || self.diagnostics.iter().any(Diagnostic::is_error) {
            return;
        }
        for Unfinished { id, function, end } in std::mem::take(&mut self.unfinished) {
            if Walk::new(self, &function, true).reaches_end() {
                let (name, result) = (self.unit.symbols[id].name, function.result);
                let message =
                    format!("`{name}` can end without a `return`, but must return `{result}`");
                self.warn(end, message);
            }
        }
    }
}

/// A walk through one body. Each step is told whether control arrives, and says whether it goes on.
struct Walk<'c, 'a> {
    checker: &'c Checker<'a>,
    function: &'c Function<'a>,
    /// Whether a value of an enumeration is taken to be one of its enumerators.
    trusts_enumerations: bool,
    targets: EntitySet<LabelId>,
    /// The labels that were passed before anything led to them, and whether something now does.
    skipped: EntitySet<LabelId>,
    must_repeat: bool,
    jumps_anywhere: bool,
    returns: bool,
}

impl<'c, 'a> Walk<'c, 'a> {
    fn new(
        checker: &'c Checker<'a>,
        function: &'c Function<'a>,
        trusts_enumerations: bool,
    ) -> Self {
        let (targets, skipped) = Default::default();
        Self {
            checker,
            function,
            trusts_enumerations,
            targets,
            skipped,
            must_repeat: false,
            jumps_anywhere: false,
            returns: false,
        }
    }

    fn reaches_end(&mut self) -> bool {
        for _ in 0..MAX_ROUNDS {
            if self.statements(self.function.body, true) {
                return true;
            }
            if !std::mem::take(&mut self.must_repeat) {
                return false;
            }
        }
        self.returns = true;
        false
    }

    fn jump(&mut self, label: LabelId) {
        self.must_repeat |= self.targets.insert(label) && self.skipped.contains(label);
    }

    fn label(&mut self, label: LabelId, arrives: bool) -> bool {
        let is_reached = arrives || self.targets.contains(label);
        if !is_reached {
            self.skipped.insert(label);
        }
        is_reached
    }

    fn statements(&mut self, statements: &[Statement<'a>], arrives: bool) -> bool {
        statements.iter().fold(arrives, |arrives, statement| self.statement(statement, arrives))
    }

    fn statement(&mut self, statement: &Statement<'a>, arrives: bool) -> bool {
        match *statement {
            Statement::If(arms, otherwise) => return self.if_chain(arms, otherwise, arrives),
            Statement::Loop(repetition) => return self.repetition(repetition, arrives),
            Statement::Switch(switch) => return self.switch(switch, arrives),
            Statement::Label(label) => return self.label(label, arrives),
            Statement::Evaluate(expr, _) => return arrives && self.completes(expr),
            Statement::Initialize(..) => return arrives,
            _ if !arrives => {}
            Statement::Goto(label, ..) => self.jump(label),
            Statement::ComputedGoto(..) if std::mem::replace(&mut self.jumps_anywhere, true) => {}
            Statement::ComputedGoto(..) => {
                self.function.addressed_labels.iter().for_each(|&label| self.jump(label));
            }
            Statement::Return(..) => self.returns = true,
        }
        false
    }

    /// Whether control goes on with the test true, and whether with it false.
    fn test(&mut self, test: &Expr<'a>, arrives: bool) -> (bool, bool) {
        if !arrives || !self.completes(test) {
            return (false, false);
        }
        self.checker.truth(test).map_or((true, true), |holds| (holds, !holds))
    }

    fn if_chain(
        &mut self,
        arms: &[Arm<'a>],
        otherwise: &[Statement<'a>],
        mut arrives: bool,
    ) -> bool {
        let mut goes_on = false;
        for arm in arms {
            let (holds, fails) = self.test(&arm.test, arrives);
            goes_on |= self.statements(arm.body, holds);
            arrives = fails;
        }
        self.statements(otherwise, arrives) || goes_on
    }

    fn repetition(&mut self, repetition: &Loop<'a>, arrives: bool) -> bool {
        let (enters, skips) = match repetition.tests_first {
            true => self.test(&repetition.test, arrives),
            false => (arrives, false),
        };
        let finishes = self.statements(repetition.body, enters);
        let repeats = finishes || self.targets.contains(repetition.next);
        let is_tested = repetition.tests_first && arrives;
        let (_, stops) = self.test(&repetition.test, repeats && !is_tested);
        skips || stops || self.targets.contains(repetition.exit)
    }

    fn switch(&mut self, switch: &Switch<'a>, arrives: bool) -> bool {
        if arrives {
            switch.cases.iter().for_each(|case| self.jump(case.label));
            let is_complete = self.trusts_enumerations && switch.covers_enumeration;
            let rest = switch.default.or((!is_complete).then_some(switch.exit));
            rest.into_iter().for_each(|label| self.jump(label));
        }
        self.statements(switch.body, false) || self.targets.contains(switch.exit)
    }

    fn completes(&mut self, expr: &Expr<'a>) -> bool {
        match expr.kind {
            _ if !expr.has_effects => true,
            ExprKind::Trap(_) => false,
            ExprKind::Call(callee, _) => {
                !named_function(callee).is_some_and(|id| self.never_returns(id))
            }
            ExprKind::Statements(body) => self.statements(body, true),
            ExprKind::Convert(inner) | ExprKind::Assign(_, inner) => self.completes(inner),
            ExprKind::Comma(first, second) => self.completes(first) && self.completes(second),
            ExprKind::Conditional(test, then, otherwise) => {
                let (holds, fails) = self.test(test, true);
                (holds && self.completes(then)) | (fails && self.completes(otherwise))
            }
            // Testing each link of a long chain would take quadratic time.
            ExprKind::Or(test, rest) if !self.completes(rest) => self.test(test, true).0,
            ExprKind::And(test, rest) if !self.completes(rest) => self.test(test, true).1,
            _ => true,
        }
    }

    fn never_returns(&self, function: SymbolId) -> bool {
        let name = self.checker.unit.symbols[function].link_name;
        self.checker.history[function].never_returns
            || name.is_some_and(|name| NEVER_RETURN.contains(&name))
    }
}
