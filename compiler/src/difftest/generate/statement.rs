//! Blocks, and the statements that do not jump.

use super::Generator;
use super::scope::{Shape, Variable};
use super::types::Type;
use super::value::Value;

const MAX_INDENT: usize = 5;

pub(super) type Form = fn(&mut Generator);

const SIMPLE_FORMS: &[(usize, Form)] = &[
    (12, Generator::assignment),
    (8, Generator::observed_assignment),
    (22, Generator::update),
    (7, Generator::declare_scalar),
    (5, Generator::copy_chain),
    (8, Generator::reload),
    (2, Generator::overwrite),
    (2, Generator::swap),
    (2, Generator::escape),
    (2, Generator::declare_union),
    (2, Generator::block_operation),
    (3, Generator::declare_pointer),
    (2, Generator::move_pointer),
    (3, Generator::chosen_pointer),
    (2, Generator::copy_record),
    (3, Generator::divide_under_guard),
    (7, Generator::call_statement),
    (7, Generator::observe_something),
    (5, Generator::early_exit),
];

const COMPOUND_FORMS: &[(usize, Form)] = &[
    (20, Generator::if_statement),
    (8, Generator::diamond),
    (4, Generator::flag),
    (5, Generator::switch),
    (4, Generator::labelled_block),
    (2, Generator::heap_block),
    (26, Generator::for_loop),
    (14, Generator::kernel),
    (6, Generator::survey),
    (7, Generator::block_loop),
    (8, Generator::while_loop),
    (4, Generator::loop_at_the_limit),
    (6, Generator::pointer_loop),
    (5, Generator::trailing_pointer_loop),
    (4, Generator::goto_loop),
];

impl Generator {
    /// From one to `most` statements, after which one of their variables is observed.
    pub(super) fn statements(&mut self, most: usize) {
        let outer = self.scope.variables.len();
        for _ in 0..=self.random.below(most) {
            self.statement();
            if self.frame.room == 0 {
                break;
            }
        }
        let declared = self.scope.variables[outer..].iter().filter(|it| it.is_number());
        if let Some(variable) = self.random.recent(declared) {
            self.observe(&variable.value());
        }
    }

    pub(super) fn statement(&mut self) {
        self.frame.room = self.frame.room.saturating_sub(1);
        let may_nest = self.frame.room > 0 && self.indent < MAX_INDENT && self.affords(40);
        if may_nest && self.featured_statement() {
            return;
        }
        let nests = may_nest && self.random.percent(if self.indent == 1 { 55 } else { 30 });
        let forms = self.mix.rows(if nests { COMPOUND_FORMS } else { SIMPLE_FORMS });
        self.random.weighted(&forms)(self);
    }

    /// A number that this function may write. Every function has one.
    pub(super) fn target(&mut self) -> Value {
        let wants_number = self.random.percent(60);
        let found = self.writable(|it| it.shape != Shape::Record && it.is_number() == wants_number);
        let variable = found.unwrap_or_else(|| self.scalar_target());
        self.place_in(&variable)
    }

    pub(super) fn scalar_target(&mut self) -> Variable {
        self.writable(Variable::is_number).expect("a function starts by declaring a scalar")
    }

    pub(super) fn assign(&mut self, place: &Value) {
        let depth = self.random.pick(&[0, 1, 1, 2, 2]);
        let value = self.expression(place.ty, depth);
        self.line(format_args!("{place} = {value};"));
    }

    pub(super) fn assignment(&mut self) {
        let place = self.target();
        self.assign(&place);
    }

    /// Most results are overwritten before the program ends, and their errors with them.
    fn observed_assignment(&mut self) {
        let place = self.target();
        self.assign(&place);
        self.observe(&place);
    }

    pub(super) fn update(&mut self) {
        let place = self.target();
        self.update_place(&place);
    }

    pub(super) fn update_place(&mut self, place: &Value) {
        let op = match place.ty {
            ty if ty.is_float() => self.random.pick(&["+", "+", "-", "*"]),
            ty if !ty.promoted().is_signed() && self.random.percent(5) => "<<",
            _ => self
                .random
                .pick(&["+", "+", "+", "+", "-", "-", "^", "^", "|", "&", "*", ">>", "/"]),
        };
        let value = match self.random.below(5) {
            0 => Value::int(self.random.between(1, 3)),
            choice => self.expression(place.ty, choice / 2),
        };
        let wraps = self.may_wrap(op, place.ty.common(value.ty));
        match (op, if wraps { value } else { place.tame(op, &value) }.to_string().as_str()) {
            ("+" | "-", "1") => self.line(format_args!("{op}{op}{place};")),
            (_, value) => self.line(format_args!("{place} {op}= {value};")),
        }
    }

    /// Copies of copies, whose source may change before they are used.
    fn copy_chain(&mut self) {
        let source = self.scalar_target().value();
        let mut copy = self.declare_as(source.ty, &source);
        if self.random.percent(40) {
            copy = self.declare_as(source.ty, &copy);
        }
        if self.random.percent(60) {
            self.update_place(&source);
        }
        self.observe(&copy);
    }

    fn swap(&mut self) {
        let first = self.target();
        let Some(second) = self.writable(|it| it.ty == first.ty && it.length() > 0) else { return };
        let second = self.place_in(&second);
        let held = self.declare_as(first.ty, &first);
        self.line(format_args!("{first} = {second};"));
        self.line(format_args!("{second} = {held};"));
    }

    fn copy_record(&mut self) {
        match (self.record(true), self.record(false)) {
            (Some(to), Some(from)) if to != from => self.line(format_args!("{to} = {from};")),
            _ => self.declare_record(),
        }
    }

    fn divide_under_guard(&mut self) {
        let Some(divisor) = self.variable(|it| it.is_number() && !it.ty.is_float()) else { return };
        let (place, op) = (self.target(), self.random.pick(&["/", "%"]));
        let (guard, quotient) = self.integer(0).guarded_division(op, &divisor.value());
        self.guarded(guard, format_args!("{place} = {quotient};"));
    }

    fn observe_something(&mut self) {
        let ty = self.any_type();
        let depth = self.random.pick(&[1, 2]);
        let value = self.expression(ty, depth);
        self.observe(&value);
    }

    pub(super) fn print_sum(&mut self) {
        self.line("printf(\"%lu\\n\", sum);");
    }

    /// Makes the program's output depend on a value. A pure function folds it into its result.
    pub(super) fn observe(&mut self, value: &Value) {
        let operand = value.operand();
        match (self.frame.is_pure, value.ty.is_float()) {
            (true, true) => self.line(format_args!("mix = mix * 3 + ({operand} > 1);")),
            (true, false) => self.line(format_args!("mix = mix * 31 + {operand};")),
            (false, true) => {
                let x = if value.is_primary() {
                    value.clone()
                } else {
                    self.declare_as(value.ty, value)
                };
                let number = x.test("==", &x).select(&x, &Value::unknown("0.25", Type::Double));
                self.line(format_args!("printf(\"%a\\n\", {number});"));
            }
            (false, false) => self.line(format_args!("sum = sum * 31 + {operand};")),
        }
    }
}
