//! Lowers commands. A test owns the jumps that its construct implies.

use hashbrown::HashSet;
use weir_passes::ir::{
    Access, BinOp, Fault, InstKind, Label, Rvalue, StatementKind, TerminatorKind, Ty,
};

use super::{Lowerer, int};
use crate::guarded::ast::{
    Action, Arithmetic, Command, Condition, For, Guarded, Number, Statement, Target,
};
use crate::guarded::runtime::Service;

impl Lowerer<'_> {
    pub(super) fn command(&mut self, command: Command<'_>) {
        command.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Statement<'_>) {
        let join = self.body.new_label();
        match *statement {
            Statement::Simple(action, span) => {
                self.begin(StatementKind::Simple, span);
                self.action(action, join);
            }
            Statement::If(then, otherwise) => {
                self.guarded(&then, (!otherwise.is_empty()).then_some(join));
                self.command(otherwise);
            }
            Statement::Alternatives(arms) => {
                arms.iter().for_each(|arm| self.guarded(arm, Some(join)));
                self.transfer(TerminatorKind::Trap(Fault::NoTrueGuard));
            }
            Statement::While(arm) => self.repetition(&[arm]),
            Statement::DoWhile(arm) => self.do_while(&arm),
            Statement::Repetition(arms) => self.repetition(arms),
            Statement::For(whole) => self.for_loop(whole, join),
            Statement::Block(command) => self.command(command),
        }
        self.body.place(join);
    }

    /// `next` stands just after the action.
    fn action(&mut self, action: Action<'_>, next: Label) {
        match action {
            Action::Assign(&[(Target { name, index: None }, value)]) => {
                self.assign(self.numbers[name], value);
            }
            Action::Assign(pairs) => self.assign_at_once(pairs),
            Action::Read(name) => self.call(Some(self.numbers[name]), Service::Read, Vec::new()),
            Action::Write(value) => {
                let value = self.operand(value);
                self.call(None, Service::Write, vec![value]);
            }
            // The jump gives the label a place in the code, where analyses can report on it.
            Action::Skip => self.jump(next),
            Action::Abort => self.transfer(TerminatorKind::Trap(Fault::Abort)),
        }
    }

    /// Finds all the values and places, and then assigns from left to right.
    fn assign_at_once(&mut self, pairs: &[(Target<'_>, Number<'_>)]) {
        let (mut writes, mut assigned) = (Vec::new(), HashSet::new());
        for &(Target { name, index }, value) in pairs {
            let (index, mut value) = (index.map(|index| self.operand(index)), self.operand(value));
            if value.as_var().is_some_and(|var| assigned.contains(&var)) {
                value = self.temporary(Ty::I64, Rvalue::Copy(value));
            }
            writes.push(match index {
                Some(index) => InstKind::Store(Access::I64, self.element(name, index), value),
                None => {
                    assigned.insert(self.numbers[name]);
                    InstKind::Assign(self.numbers[name], Rvalue::Copy(value))
                }
            });
        }
        writes.into_iter().for_each(|write| self.push(write));
    }

    fn do_while(&mut self, arm: &Guarded<'_>) {
        let (again, test) = (self.body.new_label(), self.begin(StatementKind::Test, arm.span));
        self.body.place(again);
        self.command(arm.body);
        self.stmt = test;
        self.leave_unless(&Condition::Not(arm.test), again);
    }

    /// If the test holds, runs the body and then goes to `after`; otherwise falls through.
    fn guarded(&mut self, arm: &Guarded<'_>, after: Option<Label>) {
        let otherwise = self.body.new_label();
        let test = self.begin(StatementKind::Test, arm.span);
        self.leave_unless(arm.test, otherwise);
        self.command(arm.body);
        self.stmt = test;
        after.into_iter().for_each(|after| self.jump(after));
        self.body.place(otherwise);
    }

    fn repetition(&mut self, arms: &[Guarded<'_>]) {
        let again = self.body.new_label();
        self.body.place(again);
        arms.iter().for_each(|arm| self.guarded(arm, Some(again)));
    }

    /// `x := first; while x <= last do { body; x := x + 1 }`
    fn for_loop(&mut self, whole: &For<'_>, done: Label) {
        let (counter, again) = (self.numbers[whole.counter], self.body.new_label());
        self.begin(StatementKind::Simple, whole.start_span);
        self.assign(counter, whole.first);
        self.body.place(again);
        let test = self.begin(StatementKind::Test, whole.test_span);
        self.leave_unless(
            &Condition::Compare(BinOp::Le, &Arithmetic::Variable(whole.counter), whole.last),
            done,
        );
        let step = self.begin(StatementKind::Simple, whole.step_span);
        self.command(whole.body);
        self.stmt = step;
        self.push(InstKind::Assign(
            counter,
            Rvalue::Binary(BinOp::Add, Ty::I64, counter.into(), int(1)),
        ));
        self.stmt = test;
        self.jump(again);
    }
}
