//! Branches that ranges, tables, threading or unswitching could settle, and near misses of them.

use crate::difftest::generate::Generator;
use crate::difftest::generate::expression::COMPARISONS;
use crate::difftest::generate::types::Type;
use crate::difftest::generate::value::Value;

impl Generator {
    /// Runs `body` on each of a row of hidden numbers, around the constant that it also gets.
    fn around_a_constant(&mut self, body: impl FnOnce(&mut Self, &Value, i128)) {
        let ty = self.random.pick(Type::INTEGERS);
        let middle = self.random.pick(&[0, 0, 5, 100, ty.range().low, ty.range().high]);
        let first = self.hidden(ty.unsigned(), middle - 3);
        self.repeat(7, |this, i| {
            let x = this.private(ty, format_args!("{first} + {i}"));
            body(this, &x, middle);
        });
    }

    fn near(&mut self, number: i128, ty: Type) -> Value {
        Value::literal(ty.wrap(number + self.random.between(-3, 3)), ty)
    }

    /// A test under another of the same variable, which may have moved or changed its type.
    pub(super) fn implied_tests(&mut self) {
        self.around_a_constant(|this, x, middle| {
            let outer = x.test(this.random.pick(COMPARISONS), &this.near(middle, x.ty));
            let arm = |this: &mut Self| {
                let y = match this.random.below(5) {
                    0 => this.operate(x, "+", &Value::int(1)),
                    1 => x.cast(this.random.pick(Type::INTEGERS)),
                    2 => this.operation_on(x),
                    _ => x.clone(),
                };
                let inner = y.test(this.random.pick(COMPARISONS), &this.near(middle, y.ty));
                this.braces(format_args!("if ({inner})"), |this| this.observe(&y));
            };
            this.open(format_args!("if ({outer})"), arm);
            this.braces("} else", arm);
        });
    }

    /// Some of the constants may be the same, and one test may be of another kind.
    pub(super) fn if_chain(&mut self) {
        self.around_a_constant(|this, x, middle| {
            for index in 0..this.random.between(4, 9) {
                let op = if this.random.percent(95) { "==" } else { "<" };
                let test = x.test(op, &this.near(middle, x.ty));
                let keyword = if index == 0 { "if" } else { "} else if" };
                this.open(format_args!("{keyword} ({test})"), |this| {
                    this.observe(&Value::int(index))
                });
            }
            this.line("}");
        });
    }

    pub(super) fn switch_of_constants(&mut self) {
        self.around_a_constant(|this, x, middle| {
            let ty = this.any_type();
            let result = this.private(ty, 1);
            this.braces(format_args!("switch ({x})"), |this| {
                for case in middle - 2..=middle + 2 {
                    let (case, value) = (Value::literal(x.ty.wrap(case), x.ty), this.constant(ty));
                    match this.random.below(14) {
                        0 => {}
                        1 => this.line(format_args!("case {case}:;")),
                        _ => this.line(format_args!("case {case}: {result} = {value}; break;")),
                    }
                }
                if this.random.percent(60) {
                    this.line(format_args!("default: {result} = 2;"));
                }
            });
            this.observe(&result);
        });
    }

    /// A switch in a loop, most of whose cases know the next.
    pub(super) fn state_machine(&mut self) {
        const STATES: i128 = 4;
        let state = self.private(Type::Int, 0);
        self.repeat(8, |this, _| {
            this.braces(format_args!("switch ({state})"), |this| {
                for case in 0..STATES {
                    let [a, b] = [(); 2].map(|()| Value::int(this.random.between(0, STATES)));
                    let next = match this.random.below(4) {
                        0 => this.condition(0).select(&a, &b),
                        1 => a,
                        _ => Value::int((case + 1) % STATES),
                    };
                    this.line(format_args!("case {case}:"));
                    this.indent += 1;
                    this.update();
                    this.line(format_args!("{state} = {next};"));
                    if this.random.percent(85) {
                        this.line("break;");
                    }
                    this.indent -= 1;
                }
            });
            this.observe(&state);
        });
    }

    /// A test in a loop that is invariant, unless the statements under it change what it reads.
    pub(super) fn invariant_branch(&mut self) {
        let condition = self.condition(0);
        self.repeat(5, |this, _| {
            this.open(format_args!("if ({condition})"), |this| this.statements(1));
            this.braces("} else", Self::update);
        });
    }
}
