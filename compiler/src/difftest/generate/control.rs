//! Branches, switches and forward jumps.

use super::Generator;
use super::types::Type;
use super::value::Value;

impl Generator {
    pub(super) fn if_statement(&mut self) {
        let condition = self.condition(1);
        self.open(format_args!("if ({condition})"), |this| this.statements(2));
        if self.random.percent(40) {
            self.open("} else", |this| this.statements(2));
        }
        self.line("}");
    }

    /// One expression on one or both arms of a branch, and again after them; or a choice of values.
    pub(super) fn diamond(&mut self) {
        let (condition, shared) = (self.condition(0), self.integer(1));
        let place = self.scalar_target().value();
        let arm = |this: &mut Self| match this.random.below(4) {
            0 => this.assign(&place),
            1 => this.line(format_args!("{place} = {shared};")),
            _ => {
                let value = shared.apply(this.random.pick(&["+", "^"]), &this.integer(0));
                this.line(format_args!("{place} = {value};"));
            }
        };
        self.open(format_args!("if ({condition})"), arm);
        if self.random.percent(65) {
            self.open("} else", arm);
        }
        self.line("}");
        if self.random.percent(50) {
            self.observe(&shared);
        }
    }

    /// A branch that an earlier one decides.
    pub(super) fn flag(&mut self) {
        let flag = self.declare_as(Type::Int, &Value::int(0));
        let condition = self.condition(0);
        self.braces(format_args!("if ({condition})"), |this| {
            this.update();
            this.line(format_args!("{flag} = 1;"));
        });
        let again = if self.random.percent(60) { flag } else { condition };
        self.braces(format_args!("if ({again})"), |this| this.statements(1));
    }

    /// Dense or sparse, with some cases that fall through.
    pub(super) fn switch(&mut self) {
        let spacing = self.random.pick(&[1, 1, 1, 2, 1000]);
        let mut case = self.random.between(-1, 1);
        let mut value = self.integer(1).below(8).cast(self.random.pick(&[Type::Int, Type::Long]));
        if spacing > 1 || case < 0 {
            value = value.apply("+", &Value::int(case)).apply("*", &Value::int(spacing));
        }
        self.braces(format_args!("switch ({value})"), |this| {
            for remaining in (0..this.random.between(2, 5)).rev() {
                let is_default = remaining == 0 && this.random.percent(60);
                let label =
                    if is_default { "default".into() } else { format!("case {}", case * spacing) };
                this.line(format_args!("{label}:"));
                this.indent += 1;
                this.random.pick(&[Self::update, Self::assignment])(this);
                if this.random.percent(70) {
                    this.line("break;");
                }
                this.indent -= 1;
                case += this.random.pick(&[1, 1, 1, 2]);
            }
        });
    }

    /// A block that a `goto` may leave from any depth.
    pub(super) fn labelled_block(&mut self) {
        let label = self.fresh("done");
        self.braces("", |this| {
            this.scope.exits.push(format!("goto {label};"));
            this.statements(2);
            this.early_exit();
            this.statements(1);
        });
        self.line(format_args!("{label}:;"));
    }

    pub(super) fn early_exit(&mut self) {
        let exit = match (self.random.recent(&self.scope.exits), self.frame.returns) {
            (Some(exit), _) => exit.clone(),
            (None, Some(returns)) if self.random.percent(40) => self.return_statement(returns),
            (None, _) => return self.update(),
        };
        let condition = self.condition(0);
        self.guarded(condition, exit);
    }
}
