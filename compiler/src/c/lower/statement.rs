//! Statements, lowered to labels and jumps.

use cranelift_entity::EntityRef;
use weir_passes::ir::{StatementKind, TerminatorKind};

use super::builder::{Lowerer, label};
use super::place::at;
use crate::c::typed::{Arm, Expr, Guard, GuardKind, Guards, Loop, Statement};

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn statements(&mut self, statements: &[Statement<'a>]) {
        for statement in statements {
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &Statement<'a>) {
        match *statement {
            Statement::Evaluate(expr, span) => {
                self.begin(StatementKind::Simple, span);
                self.effects(expr);
            }
            Statement::Initialize(local, steps, span, text_start) => {
                let stmt = self.begin(StatementKind::Simple, span);
                self.outer.object.text_starts[stmt] = Some(text_start);
                self.initialize(local, steps);
            }
            Statement::If(arms, otherwise) => self.if_chain(arms, otherwise),
            Statement::Loop(repetition) => self.loop_statement(repetition),
            Statement::Switch(switch) => self.switch(switch),
            Statement::Label(id) => self.place(label(id)),
            Statement::Goto(target, guards, span) => {
                self.begin(StatementKind::Jump, span);
                let remaining = self.function.label_guards[target.index()];
                for action in Guard::actions(guards, remaining, self.outer.budget) {
                    self.effects(action);
                }
                self.transfer(TerminatorKind::Jump(label(target)));
                self.pass_jump();
            }
            Statement::ComputedGoto(target, span) => {
                self.begin(StatementKind::Jump, span);
                self.computed_goto(target);
                self.pass_jump();
            }
            Statement::Return(value, guards, span) => {
                self.begin(StatementKind::Jump, span);
                self.return_from(value, guards);
                self.pass_jump();
            }
        }
    }

    fn if_chain(&mut self, arms: &[Arm<'a>], otherwise: &[Statement<'a>]) {
        let end = self.code.new_label();
        let mut test = self.stmt;
        for (index, arm) in arms.iter().enumerate() {
            let is_last = index + 1 == arms.len() && otherwise.is_empty();
            let then = self.code.new_label();
            let next = if is_last { end } else { self.code.new_label() };
            test = self.begin(StatementKind::Test, arm.test.span);
            self.branch(&arm.test, then, next);
            self.join(then);
            self.statements(arm.body);
            self.stmt = test;
            if !is_last {
                self.jump(end);
                self.join(next);
            }
        }
        self.statements(otherwise);
        self.stmt = test;
        self.join(end);
    }

    fn loop_statement(&mut self, repetition: &Loop<'a>) {
        let (top, exit) = (self.code.new_label(), label(repetition.exit));
        let test = self.begin(StatementKind::Test, repetition.test.span);
        let runs_once = !repetition.tests_first
            && repetition.test.as_constant().is_some_and(|value| value.bits() == 0);
        if !runs_once {
            self.fall_into(top);
        }
        if repetition.tests_first {
            let body = self.code.new_label();
            self.branch(&repetition.test, body, exit);
            self.join(body);
        }
        self.statements(repetition.body);
        self.stmt = test;
        self.join(label(repetition.next));
        if let Some(step) = &repetition.step {
            self.begin(StatementKind::Simple, step.span);
            self.effects(step);
            self.stmt = test;
        }
        if repetition.tests_first {
            self.jump(top);
        } else if !runs_once {
            self.branch(&repetition.test, top, exit);
        }
        self.join(exit);
    }

    fn return_from(&mut self, value: Option<&Expr<'a>>, guards: Guards<'a>) {
        let result = match (value, self.result_address) {
            (Some(value), _) if value.ty.is_word() => Some(self.operand(value)),
            (Some(value), Some(address)) if value.ty.is_indirect() => {
                self.construct(at(address), value);
                None
            }
            (Some(value), _) => {
                self.effects(value);
                None
            }
            (None, _) => self.missing_result(),
        };
        // Returning frees variable-length arrays by itself.
        for guard in Guard::left(guards, None, self.outer.budget) {
            if let GuardKind::Cleanup(call) = guard.kind {
                self.effects(call);
            }
        }
        self.leave(result);
    }
}
