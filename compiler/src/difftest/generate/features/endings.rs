//! Ways out other than a return: traps, `exit` and `longjmp`.

use crate::difftest::generate::Generator;
use crate::difftest::generate::memory::SHARED;
use crate::difftest::generate::scope::{Shape, Variable};
use crate::difftest::generate::types::Type;
use crate::difftest::generate::value::Value;

impl Generator {
    /// A number that is zero for about one value in 64 of some expression.
    fn rarely_zero(&mut self) -> Value {
        self.integer(1).below(64).apply("-", &Value::int(self.random.between(2, 62)))
    }

    /// The checksum is printed first, so that a trap hides no earlier difference.
    pub(super) fn rare_trap(&mut self) {
        self.print_sum();
        let divisor = self.rarely_zero().cast(Type::Long);
        if self.random.percent(20) {
            return self.guarded(divisor.prefixed("!"), "__builtin_abort();");
        }
        let dividend = self.integer(0).cast(Type::Int);
        self.declare_as(Type::Long, &dividend.apply_untamed("/", &divisor));
    }

    /// A division by zero that a pass might drop, or move past output or another trap.
    pub(super) fn certain_trap(&mut self) {
        let (quotient, _) = self.risky_division(true);
        match self.random.below(8) {
            0 | 1 => _ = self.private(quotient.ty, &quotient),
            2 => {
                let op = self.random.pick(&["*", "&"]);
                self.observe(&quotient.apply(op, &Value::int(0)));
            }
            3 => {
                let (zero, op) = (self.hidden(quotient.ty, 0), self.random.pick(&["/", "%"]));
                let dividend = self.random.pick(&[Value::int(0), zero.clone()]);
                self.observe(&dividend.apply_untamed(op, &zero));
            }
            4 => self.repeat(20, |this, i| {
                let last = this.random.between(0, 19);
                this.private(Type::Int, format_args!("100 / ({i} - {last})"));
            }),
            5 => {
                let test = self.hidden_truth(true);
                self.repeat(3, |this, _| {
                    this.guarded(test, "__builtin_abort();");
                    this.observe(&quotient);
                });
            }
            6 => {
                let early = self.private(quotient.ty, &quotient);
                self.print_sum();
                self.observe(&early);
            }
            _ => self.repeat(3, |this, _| {
                this.print_sum();
                this.observe(&quotient);
            }),
        }
        self.print_sum();
    }

    /// A call that never returns, and that shows some of the globals on its way out.
    fn exit_call(&mut self) -> String {
        self.need("void exit(int);");
        let result = self.random.pick(&["void", "_Noreturn void"]);
        let stop = self.helper(result, "int status", |this| {
            this.report();
            this.line("exit(status);");
        });
        format!("{stop}({});", self.random.between(0, 99))
    }

    /// Prints the checksum, and the global that was declared last.
    fn report(&mut self) {
        let global = self.reported_global();
        self.observe(&global);
        self.print_sum();
    }

    pub(super) fn reported_global(&self) -> Value {
        let mut globals = self.global_scope.variables.iter();
        globals.rfind(|it| it.is_number()).expect("the global struct has a number").value()
    }

    /// A check that seldom fails, between a store and the one that would make it dead.
    pub(super) fn rare_exit(&mut self) {
        let (global, exit) = (self.reported_global(), self.exit_call());
        let failure = match self.random.recent(&self.scope.counters) {
            Some(i) => format!("{i} < 0 || {i} > {}", Value::literal(i.range.high, i.ty)),
            None => self.rarely_zero().prefixed("!").to_string(),
        };
        self.assign(&global);
        self.guarded(failure, exit);
        self.assign(&global);
    }

    pub(super) fn certain_exit(&mut self) {
        if self.random.percent(30) {
            self.need("int atexit(void (*)(void));");
            let handler = self.helper("void", "void", Self::report);
            self.line(format_args!("atexit({handler});"));
        }
        let check = self.helper("void", "int holds", |this| {
            let exit = this.exit_call();
            this.guarded("!holds", exit);
        });
        self.leave_before_hazard(&check);
    }

    /// A loop in which only a call of `check`, which then does not return, guards a hazard.
    fn leave_before_hazard(&mut self, check: &str) {
        let (global, hazard) = (self.reported_global(), self.hazard(true));
        self.repeat(3, |this, _| {
            this.assign(&global);
            this.line(format_args!("{check}(!{});", hazard.is_unsafe()));
            this.line(hazard.risk());
            this.assign(&global);
        });
        self.observe(&hazard.total);
    }

    /// `handler` is null, or belongs to the innermost call that catches.
    fn need_handler(&mut self) {
        self.need("#include <setjmp.h>");
        self.need("static jmp_buf *handler;");
    }

    pub(super) fn throw(&mut self) {
        self.need_handler();
        let (place, condition) = (self.target(), self.condition(0).operand());
        self.assign(&place);
        self.guarded(format_args!("handler && {condition}"), "longjmp(*handler, 1);");
        self.assign(&place);
    }

    /// `setjmp` gets a function of its own, since no pass runs on that.
    pub(super) fn catch(&mut self) {
        self.need_handler();
        let thrower = self.helper("void", "long *caught", Self::thrower);
        let catcher = self.helper("void", "void", |this| this.catcher(&thrower));
        let global = self.reported_global();
        self.assign(&global);
        self.line(format_args!("{catcher}();"));
        self.observe(&global);
    }

    fn thrower(&mut self) {
        self.scope.variables.push(Variable::new("caught", Shape::Array(1), Type::Long, false));
        self.line("*caught = 1;");
        self.call_statement();
        if self.random.percent(40) {
            let check = self.helper("void", "int holds", |this| {
                this.guarded("!holds", "longjmp(*handler, 2);");
            });
            self.leave_before_hazard(&check);
        } else {
            self.throw();
        }
        self.line("*caught = 2;");
    }

    /// In C a local keeps its value over the jump only if it is volatile.
    fn catcher(&mut self, thrower: &str) {
        let qualifier = if self.mix.needs_contract() { "" } else { "volatile " };
        // The jump may pass a callee that has lent one of its locals.
        let lent = self.variable(|it| it.name == SHARED);
        lent.iter().for_each(|it| self.line(format_args!("{} *home = {SHARED};", it.ty)));
        self.line("jmp_buf here, *outer = handler;");
        self.line("static long caught;");
        self.line(format_args!("{qualifier}int stage = 1;"));
        self.braces("if (setjmp(here) == 0)", |this| {
            this.line("handler = &here;");
            this.line("stage = 2;");
            this.line(format_args!("{thrower}(&caught);"));
            this.line("stage = 3;");
        });
        self.line("handler = outer;");
        lent.iter().for_each(|_| self.line(format_args!("{SHARED} = home;")));
        self.observe(&Value::unknown("(stage * 4UL + caught)", Type::UnsignedLong));
    }
}
