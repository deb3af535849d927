//! Declares variables, arrays and structs, and finds places in them.

use super::Generator;
use super::mix::Feature;
use super::scope::{ARRAY_LENGTH, LONG_LENGTH, Shape, Variable, WINDOW};
use super::types::{Range, Type};
use super::value::Value;

impl Generator {
    pub(super) fn globals(&mut self) {
        self.line("static unsigned long sum;");
        self.define_struct();
        for _ in 0..2 {
            let (name, ty) = (self.fresh("g"), self.any_type());
            let value = self.constant(ty);
            let qualifier = if self.random.percent(12) { "const " } else { "" };
            self.line(format_args!("static {qualifier}{ty} {name} = {value};"));
            let mut global = Variable::new(name, Shape::Scalar, ty, false);
            global.is_writable = qualifier.is_empty();
            self.scope.variables.push(global);
        }
        for ty in [self.any_type(), self.random.pick(Type::INTEGERS)] {
            self.declare_array(ty, Shape::Array(ARRAY_LENGTH));
        }
        let ty = self.any_type();
        match self.random.pick(&[Type::Float, Type::Double, ty]) {
            ty if ty.is_float() => self.declare_array(ty, Shape::Array(8)),
            ty => self.declare_array(ty, Shape::Matrix),
        }
        if self.mix.has(Feature::LongLoops) {
            let ty = self.random.pick(Type::INTEGERS);
            self.declare_array(ty, Shape::Array(LONG_LENGTH));
        }
        self.declare_record();
        self.declare_shared_pointer();
    }

    fn define_struct(&mut self) {
        let mut text = String::from("struct S {");
        for index in 0..self.random.between(2, 4) {
            let (name, ty) = (format!("m{index}"), self.any_type());
            let mut member = Variable::new(&name, Shape::Scalar, ty, true);
            match self.random.below(6) {
                0 if index > 0 => {
                    member.shape = Shape::Array(WINDOW);
                    text += &format!(" {ty} {name}[{WINDOW}];");
                }
                1 | 2 if index > 0 => {
                    let bits = self.random.between(2, 20) as u32;
                    let ty = self.random.pick(&[Type::Int, Type::Unsigned]);
                    // A narrow bit-field is promoted to `int` whatever it is declared as.
                    (member.shape, member.ty) = (Shape::Unaddressed, Type::Int);
                    member.range = Range::of_bits(bits, ty.is_signed());
                    text += &format!(" {ty} {name} : {bits};");
                }
                _ => text += &format!(" {ty} {name};"),
            }
            self.members.push(member);
        }
        self.line(text + " };");
    }

    fn is_in_function(&self) -> bool {
        self.indent > 0
    }

    fn storage(&self) -> &'static str {
        if self.is_in_function() { "" } else { "static " }
    }

    fn initial(&mut self, ty: Type) -> String {
        if self.is_in_function() { self.expression(ty, 1) } else { self.constant(ty) }.to_string()
    }

    pub(super) fn declare_scalar(&mut self) {
        if self.tries(Feature::Unassigned, 30) {
            return self.declare_unassigned();
        }
        let ty = self.any_type();
        let value = match self.random.below(4) {
            0 => self.constant(ty),
            depth => self.expression(ty, depth - 1),
        };
        self.declare_as(ty, &value);
    }

    pub(super) fn declare_as(&mut self, ty: Type, value: &Value) -> Value {
        let variable = Variable::new(self.fresh("v"), Shape::Scalar, ty, true);
        self.line(format_args!("{ty} {} = {value};", variable.name));
        let value = variable.value();
        self.scope.variables.push(variable);
        value
    }

    pub(super) fn declare_array(&mut self, ty: Type, shape: Shape) {
        let mut array = Variable::new(self.fresh("a"), shape, ty, self.is_in_function());
        array.is_writable = array.length() == LONG_LENGTH || self.random.percent(90);
        let count = if self.is_in_function() { 2 } else { array.length().max(WINDOW) };
        let mut element = |index| match count {
            // With designators, the shrinker can drop any element and leave the rest in place.
            LONG_LENGTH => format!("[{index}] = {}", self.initial(ty)),
            _ => self.initial(ty),
        };
        let mut row = || (0..count).map(&mut element).collect::<Vec<_>>().join(", ");
        let (size, elements) = match shape {
            Shape::Matrix => {
                (format!("[{WINDOW}][{WINDOW}]"), format!("{{{}}}, {{{}}}", row(), row()))
            }
            _ => (format!("[{}]", array.length()), row()),
        };
        let (storage, qualifier) = (self.storage(), if array.is_writable { "" } else { "const " });
        self.line(format_args!("{storage}{qualifier}{ty} {}{size} = {{{elements}}};", array.name));
        self.scope.variables.push(array);
    }

    pub(super) fn declare_record(&mut self) {
        let initializer = match self.record(false) {
            Some(other) if self.random.percent(40) => other,
            _ => {
                let members = self.members.clone().into_iter().map(|member| match member.shape {
                    Shape::Array(_) => format!("{{{}}}", self.initial(member.ty)),
                    _ => self.initial(member.ty),
                });
                format!("{{{}}}", members.collect::<Vec<_>>().join(", "))
            }
        };
        let name = self.fresh("s");
        self.line(format_args!("{}struct S {name} = {initializer};", self.storage()));
        self.add_record(&name, &format!("{name}."), self.is_in_function());
    }

    /// Brings a struct into scope, with its members, whose names follow `prefix`.
    pub(super) fn add_record(&mut self, whole: &str, prefix: &str, is_local: bool) {
        self.scope.variables.push(Variable::new(whole, Shape::Record, Type::Int, is_local));
        self.scope.variables.extend(self.members.iter().map(|member| Variable {
            name: format!("{prefix}{}", member.name),
            is_local,
            ..member.clone()
        }));
    }

    pub(super) fn record(&mut self, is_written: bool) -> Option<String> {
        let found = match is_written {
            true => self.writable(|it| it.shape == Shape::Record),
            false => self.variable(|it| it.shape == Shape::Record),
        };
        found.map(|record| record.name)
    }

    /// The address of `length` writable elements in one of the first `among` variables.
    pub(super) fn address(&mut self, ty: Type, length: i128, among: usize) -> Option<String> {
        let fits = |it: &&Variable| it.ty == ty && it.is_writable && it.length() >= length;
        let target = self.random.recent(self.scope.variables[..among].iter().filter(fits))?.clone();
        Some(self.address_in(&target, length))
    }

    pub(super) fn address_in(&mut self, target: &Variable, length: i128) -> String {
        match target.length() - length {
            _ if target.shape == Shape::Scalar => format!("&{}", target.name),
            0 => target.name.clone(),
            spare if spare >= 3 && self.random.percent(30) => {
                format!("&{}[{}]", target.name, self.index(4))
            }
            spare => format!("{} + {}", target.name, self.random.between(0, spare.min(3))),
        }
    }

    pub(super) fn variable(&mut self, accepts: impl Fn(&Variable) -> bool) -> Option<Variable> {
        self.random.recent(self.scope.variables.iter().filter(|it| accepts(it))).cloned()
    }

    /// A variable that this function may write.
    pub(super) fn writable(&mut self, accepts: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let is_pure = self.frame.is_pure;
        self.variable(|it| it.is_writable && (it.is_local || !is_pure) && accepts(it))
    }

    /// One number of a variable that is not a whole struct, as an lvalue.
    pub(super) fn place_in(&mut self, variable: &Variable) -> Value {
        let name = &variable.name;
        let text = match (variable.shape, variable.length()) {
            _ if variable.is_number() => return variable.value(),
            (Shape::Matrix, _) => format!("{name}[{}][{}]", self.index(WINDOW), self.index(WINDOW)),
            (_, 1) => format!("*{name}"),
            (_, length) => format!("{name}[{}]", self.index(length)),
        };
        Value::unknown(text, variable.ty)
    }

    /// Where it can, an index is linear in the counters of the loops around.
    fn index(&mut self, length: i128) -> Value {
        for _ in 0..3 {
            match self.linear() {
                Some(index) if Range::new(0, length - 1).covers(index.range) => return index,
                _ => {}
            }
        }
        match self.variable(|it| it.is_number() && !it.ty.is_float()) {
            Some(variable) if self.random.percent(45) => variable.value().below(length),
            _ => match self.linear() {
                Some(index) => index.below(length),
                None => Value::int(self.random.between(0, length.min(WINDOW) - 1)),
            },
        }
    }
}
