//! Pointer variables: ones that move, that are chosen between objects, and that pass through
//! integers.

use super::Generator;
use super::scope::{Shape, Variable, WINDOW};
use super::types::{Range, Type};
use super::value::Value;

impl Generator {
    /// Another name for memory that has one: a pointer into it, or a view of its bytes.
    pub(super) fn declare_pointer(&mut self) {
        let Some(target) = self.variable(|it| it.is_writable && it.length() > 0) else { return };
        let (name, length) = (self.fresh("p"), target.length().min(WINDOW));
        let mut address = self.address_in(&target, length);
        if self.random.percent(25) {
            address = self.through_integer(&address, target.ty);
        }
        let pointer = if !target.ty.is_float() && self.random.percent(20) {
            self.line(format_args!("unsigned char *{name} = (unsigned char *)({address});"));
            let bytes = length * i128::from(target.ty.bits() / 8);
            Variable::new(name, Shape::Array(bytes), Type::UnsignedChar, false)
        } else {
            self.line(format_args!("{} *{name} = {address};", target.ty));
            Variable::new(name, Shape::Pointer(length), target.ty, false)
        };
        self.scope.variables.push(pointer);
    }

    pub(super) fn move_pointer(&mut self) {
        let Some(pointer) = self.writable(|it| matches!(it.shape, Shape::Pointer(_))) else {
            return self.declare_pointer();
        };
        let older = self.scope.variables.iter().take_while(|it| it.name != pointer.name).count();
        let targets = [(); 2].map(|()| self.address(pointer.ty, pointer.length(), older));
        if let [Some(first), Some(second)] = targets {
            let condition = self.condition(1).operand();
            self.line(format_args!("{} = {condition} ? {first} : {second};", pointer.name));
        }
    }

    /// The same address, rebuilt by arithmetic that hides where it came from. An address is
    /// aligned for its type, so rounding it to that changes nothing.
    pub(super) fn through_integer(&mut self, address: &str, ty: Type) -> String {
        let (number, size) = (format!("(unsigned long)({address})"), ty.bits() / 8);
        let unit = match self.random.below(3) {
            0 => format!("{size}UL"),
            _ => format!("({} ? {size}UL : 1UL)", self.plain_condition().operand()),
        };
        let key = self.constant(Type::UnsignedLong);
        let rebuilt = match self.random.below(6) {
            0 => format!("{number} & -{unit}"),
            1 => format!("{number} ^ {key} ^ {key}"),
            2 => format!("{number} - {key} + {key}"),
            _ => format!("({number} + {unit} - 1) / {unit} * {unit}"),
        };
        format!("({ty} *)({rebuilt})")
    }

    /// A comparison that is short and calls nothing, so that it can be written several times.
    fn plain_condition(&mut self) -> Value {
        let value = self.variable(Variable::is_number).expect("there are global scalars").value();
        value.test(self.random.pick(&["<", "!="]), &self.constant(value.ty))
    }

    /// A pointer to some memory on one path and to a new local on another, and then a store through
    /// it between a store and a load of that memory.
    pub(super) fn chosen_pointer(&mut self) {
        let Some(home) = self.writable(|it| it.length() >= WINDOW) else { return self.update() };
        let (ty, [local, p]) = (home.ty, ["a", "p"].map(|prefix| self.fresh(prefix)));
        let mut targets = [home.name.clone(), local.clone()];
        if self.random.percent(70) {
            targets[0] = self.through_integer(&home.name, ty);
        }
        self.random.shuffle(&mut targets);
        let (first, condition) = (self.expression(ty, 0), self.condition(0));
        self.line(format_args!("{ty} {local}[{WINDOW}] = {{{first}}};"));
        self.line(format_args!("{ty} *{p} = {};", targets[0]));
        self.guarded(condition, format_args!("{p} = {};", targets[1]));

        let index = self.random.between(0, WINDOW - 1);
        let [at_home, at_local, at_p] =
            [&home.name, &local, &p].map(|name| Value::unknown(format!("{name}[{index}]"), ty));
        self.assign(&at_home);
        self.update_place(&at_p);
        self.observe(&at_home);
        self.observe(&at_local);
        self.scope.variables.push(Variable::new(local, Shape::Array(WINDOW), ty, true));
        self.scope.variables.push(Variable::new(p, Shape::Pointer(WINDOW), ty, false));
    }

    /// Two loops in which a pointer is written through, moved, and read through. The write sees the
    /// value from the trip before, even where the move is its only assignment and is invariant.
    pub(super) fn trailing_pointer_loop(&mut self) {
        const TRIPS: i128 = 3;
        // The pointer gets up to one further on each trip, and an index adds up to one more.
        let is_long = |it: &Variable| it.length() > TRIPS * TRIPS + 1;
        let Some(array) = self.writable(is_long) else { return self.pointer_loop() };
        let (ty, a) = (array.ty, &array.name);
        let [p, i, j] = ["p", "i", "j"].map(|prefix| self.fresh(prefix));
        let inner_trips = self.declare_below(2).apply("+", &Value::int(TRIPS - 1));
        let total = self.declare_as(ty, &Value::int(0));
        let (start, step) = match self.random.below(6) {
            0 => (format!(" = {a}"), format!("{p}++;")),
            1 => (format!(" = {a}"), format!("{p} = {j} ? {p} + 1 : {a} + {i};")),
            2 => (String::new(), format!("{p} = {a} + {j};")),
            _ => (String::new(), format!("{p} = {a} + {i};")),
        };
        let offsets = self.random.pick(&[[1, 0], [1, 0], [0, 0], [0, 1]]);
        let [written, read] = offsets.map(|offset| Value::unknown(format!("{p}[{offset}]"), ty));
        self.line(format_args!("{ty} *{p}{start};"));
        self.braces(format_args!("for (int {i} = 0; {i} < {TRIPS}; {i}++)"), |this| {
            let counter = |name| Variable::bounded(name, Type::Int, Range::new(0, TRIPS - 1));
            this.enter_loop(Some(counter(&i)), TRIPS, &[]);
            this.line(format_args!("int {j} = 0;"));
            this.open("do", |this| {
                this.enter_loop(Some(counter(&j)), TRIPS, &[]);
                let value = this.leaf(ty);
                this.guarded(format_args!("{i} | {j}"), format_args!("{written} = {value};"));
                this.line(step);
                this.line(format_args!("{total} += {};", total.tame("+", &read)));
            });
            this.line(format_args!("}} while (++{j} < {inner_trips});"));
        });
        self.observe(&total);
    }
}
