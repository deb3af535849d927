//! Statements.

use std::mem;

use super::Checker;
use super::conversion::Purpose;
use super::jump::Cases;
use crate::c::syntax::ast::{self, StmtKind, Storage};
use crate::c::typed::{Arm, Expr, ExprKind, GuardKind, LabelId, Loop, Statement, Switch, Type};
use crate::source::Span;

impl<'a> Checker<'a> {
    pub(super) fn emit(&mut self, statement: Statement<'a>) {
        self.arena.budget.spend(size_of::<Statement<'_>>());
        self.flow.statements.push(statement);
    }

    pub(super) fn evaluate(&mut self, expr: Expr<'a>, span: Span) {
        self.emit(Statement::Evaluate(self.alloc(expr), span));
    }

    /// The statements that `check` emits.
    pub(super) fn collect(&mut self, check: impl FnOnce(&mut Self)) -> &'a [Statement<'a>] {
        let mark = self.flow.statements.len();
        check(self);
        let collected = self.alloc_slice(&self.flow.statements[mark..]);
        self.flow.statements.truncate(mark);
        collected
    }

    /// Checks some code in a scope of its own.
    fn block(&mut self, check: impl FnOnce(&mut Self)) {
        let (number, first_local) = (self.flow.block_count, self.flow.block_locals.len());
        self.flow.block_count += 1;
        self.enter_scope();
        self.flow.local_labels.enter();
        self.guarded(check);
        self.flow.local_labels.leave();
        self.leave_scope();
        for local in self.flow.block_locals.drain(first_local..) {
            self.unit.locals[local].blocks = Some(number..self.flow.block_count);
        }
    }

    fn substatement(&mut self, statement: &'a ast::Stmt<'a>) -> &'a [Statement<'a>] {
        self.collect(|this| this.block(|this| this.statement(statement)))
    }

    pub(super) fn statements(&mut self, statements: &'a [ast::Stmt<'a>]) {
        for statement in statements {
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &'a ast::Stmt<'a>) {
        let span = statement.span;
        match statement.kind {
            StmtKind::Empty => {}
            StmtKind::Expr(expr) => {
                self.review_discarded(expr);
                let value = self.operand(expr);
                self.evaluate(value, span);
            }
            StmtKind::Declaration(declaration) => self.declaration(declaration),
            StmtKind::StaticAssert(assertion) => self.static_assert(assertion),
            StmtKind::LocalLabels(names) => names.iter().for_each(|&name| {
                let label = self.new_label();
                self.flow.local_labels.bind(name, label);
            }),
            StmtKind::Block(statements) => self.block(|this| this.statements(statements)),
            StmtKind::If(arms, otherwise) => self.block(|this| this.if_chain(arms, otherwise)),
            StmtKind::Switch(value, body) => self.block(|this| this.switch(value, body)),
            StmtKind::While(test, body) => self.block(|this| {
                let test = this.condition(test);
                this.loop_testing_first(test, None, body);
            }),
            StmtKind::DoWhile(body, test) => self.block(|this| this.do_while(body, test)),
            StmtKind::For(written) => self.block(|this| this.for_loop(written)),
            StmtKind::Labeled(labels, statement) => {
                labels.iter().for_each(|label| self.label(label));
                self.statement(statement);
            }
            StmtKind::Goto(label) => self.goto(label, span),
            StmtKind::ComputedGoto(target) => self.computed_goto(target, span),
            StmtKind::Break => {
                self.leave(self.flow.break_target, "`break` is outside any loop or `switch`", span)
            }
            StmtKind::Continue => {
                self.leave(self.flow.continue_target, "`continue` is outside any loop", span)
            }
            StmtKind::Return(value) => self.return_statement(value, span),
        }
    }

    fn if_chain(
        &mut self,
        arms: &'a [(ast::Expr<'a>, ast::Stmt<'a>)],
        otherwise: Option<&'a ast::Stmt<'a>>,
    ) {
        if let (Some((test, body)), None) = (arms.last(), otherwise) {
            self.review_last_arm(test, body);
        }
        let arms: Vec<_> = (arms.iter())
            .map(|(test, body)| Arm { test: self.condition(test), body: self.substatement(body) })
            .collect();
        let otherwise = otherwise.map_or(&[][..], |otherwise| self.substatement(otherwise));
        self.emit(Statement::If(self.alloc_slice(&arms), otherwise));
    }

    fn switch(&mut self, value: &'a ast::Expr<'a>, body: &'a ast::Stmt<'a>) {
        let value = self.integer_operand(value, "the value of a `switch`");
        let (declared, value, exit) = (value.ty, self.promote(value), self.new_label());
        let outer_switch = self.flow.switch.replace(Cases::new(value.ty, self.flow.guards));
        let outer_exit = self.flow.break_target.replace(exit);
        let body = self.substatement(body);
        self.flow.break_target = outer_exit;
        let cases = mem::replace(&mut self.flow.switch, outer_switch);
        let covers_enumeration =
            cases.as_ref().is_some_and(|cases| cases.cover(declared, &self.arena.budget));
        let (cases, default) = cases.map(Cases::finish).unwrap_or_default();
        let cases = self.alloc_slice(&cases);
        self.emit(Statement::Switch(self.alloc(Switch {
            value,
            cases,
            default,
            covers_enumeration,
            body,
            exit,
        })));
    }

    fn for_loop(&mut self, written: &'a ast::For<'a>) {
        if let StmtKind::Declaration(declaration) = written.init.kind
            && !declares_only_variables(declaration)
        {
            self.error(declaration.span, "a `for` can declare only automatic variables");
        }
        self.statement(&written.init);
        let test =
            written.test.map_or(Expr::integer(1, Type::INT, written.head), |it| self.condition(it));
        let step = written.step.map(|step| self.operand(step));
        self.loop_testing_first(test, step, &written.body);
    }

    fn loop_testing_first(
        &mut self,
        test: Expr<'a>,
        step: Option<Expr<'a>>,
        body: &'a ast::Stmt<'a>,
    ) {
        let (body, next, exit) = self.loop_body(body);
        self.emit(Statement::Loop(self.alloc(Loop {
            test,
            tests_first: true,
            body,
            step,
            next,
            exit,
        })));
    }

    fn do_while(&mut self, body: &'a ast::Stmt<'a>, test: &'a ast::Expr<'a>) {
        let (body, next, exit) = self.loop_body(body);
        let test = self.condition(test);
        self.emit(Statement::Loop(self.alloc(Loop {
            test,
            tests_first: false,
            body,
            step: None,
            next,
            exit,
        })));
    }

    /// A loop's body, and the labels that `continue` and `break` in it go to.
    fn loop_body(&mut self, body: &'a ast::Stmt<'a>) -> (&'a [Statement<'a>], LabelId, LabelId) {
        let (next, exit) = (self.new_label(), self.new_label());
        let outer = (self.flow.continue_target.replace(next), self.flow.break_target.replace(exit));
        let body = self.substatement(body);
        (self.flow.continue_target, self.flow.break_target) = outer;
        (body, next, exit)
    }

    fn leave(&mut self, target: Option<LabelId>, complaint: &str, span: Span) {
        match target {
            Some(target) => self.emit(Statement::Goto(target, self.flow.guards, span)),
            None => self.error(span, complaint),
        }
    }

    fn computed_goto(&mut self, target: &'a ast::Expr<'a>, span: Span) {
        let target = self.operand(target);
        if !target.ty.is_pointer() && !target.ty.is_error() {
            self.error(target.span, format!("`goto *` needs a pointer, not `{}`", target.ty));
        }
        self.emit(Statement::ComputedGoto(self.alloc(target), span));
    }

    fn return_statement(&mut self, value: Option<&'a ast::Expr<'a>>, span: Span) {
        let result = self.function.as_ref().map_or(Type::ERROR, |function| function.ty.result);
        let value = value.map(|value| self.operand(value));
        let value = match value {
            Some(value) if result.is_void() => {
                if !value.ty.is_void() && !value.ty.is_error() {
                    self.warn(span, "`return` with a value, in a function that returns `void`");
                }
                Some(self.convert(value, Type::VOID))
            }
            Some(value) => {
                let value = self.coerce(value, result, Purpose::Return);
                self.review_result(&value);
                Some(value)
            }
            None if result.is_void() || result.is_error() => None,
            None => {
                self.warn(
                    span,
                    format!("`return` without a value, in a function that returns `{result}`"),
                );
                // The end of `main` gives 0, and so does this.
                let is_main = self.function.as_ref().is_some_and(|it| it.name == "main");
                (is_main && result.is_like(Type::INT)).then(|| Expr::integer(0, result, span))
            }
        };
        self.emit(Statement::Return(value.map(|value| self.alloc(value)), self.flow.guards, span));
    }

    /// `({ ... })`. The value of the last statement waits in a temporary while the block is left.
    pub(super) fn statement_expression(
        &mut self,
        statements: &'a [ast::Stmt<'a>],
        span: Span,
    ) -> Expr<'a> {
        if self.function.is_none() {
            return self.invalid(span, "a statement expression must be inside a function");
        }
        // Like gcc, look past the empty statements that macros leave at the end.
        let is_empty = |it: &&ast::Stmt<'_>| matches!(it.kind, StmtKind::Empty);
        let statements =
            &statements[..statements.len() - statements.iter().rev().take_while(is_empty).count()];
        let mut result = None;
        let body = self.collect(|this| {
            this.block(|this| {
                this.guard(GuardKind::StatementExpression);
                if let Some((last, others)) = statements.split_last() {
                    this.statements(others);
                    result = this.last_statement(last);
                }
            });
        });
        let body = Expr::new(ExprKind::Statements(body), Type::VOID, span);
        result.map_or(body, |result| self.comma(body, result))
    }

    fn last_statement(&mut self, statement: &'a ast::Stmt<'a>) -> Option<Expr<'a>> {
        let span = statement.span;
        match statement.kind {
            StmtKind::Labeled(labels, statement) => {
                labels.iter().for_each(|label| self.label(label));
                return self.last_statement(statement);
            }
            StmtKind::Expr(expr) => {
                let value = self.operand(expr);
                if !value.ty.is_void() {
                    let (store, held) = self.in_temporary(value);
                    self.evaluate(store, span);
                    return Some(held);
                }
                self.evaluate(value, span);
            }
            _ => self.statement(statement),
        }
        None
    }
}

fn declares_only_variables(declaration: &ast::Declaration<'_>) -> bool {
    let is_function = |written: &ast::InitDeclarator<'_>| {
        let last = written.declarator.derivations.last();
        matches!(last, Some(ast::Derivation::Prototype { .. } | ast::Derivation::OldStyle(_)))
    };
    matches!(declaration.specifiers.storage, None | Some(Storage::Auto | Storage::Register))
        && !declaration.declarators.is_empty()
        && !declaration.declarators.iter().any(is_function)
}
