//! Functions, and calls to them.

use super::scope::{Shape, Variable, WINDOW};
use super::types::{Range, Type};
use super::value::Value;
use super::{Frame, Generator};

/// A recursive function calls itself fewer times than this, a power of two.
const DEPTHS: i128 = 4;

#[derive(Clone, Copy, PartialEq)]
enum Parameter {
    /// How many more times the function may call itself.
    Depth,
    Number(Type),
    Pointer(Type),
    Record,
    RecordPointer,
}

#[derive(Clone)]
pub(super) struct Function {
    name: String,
    parameters: Vec<Parameter>,
    result: Type,
    is_pure: bool,
    /// A bound on the statements that a call executes.
    cost: usize,
}

impl Generator {
    pub(super) fn function(&mut self) {
        let mut function = self.signature();
        let is_recursive = function.parameters[0] == Parameter::Depth;
        let calls = if is_recursive { DEPTHS as usize } else { 1 };
        self.frame = Frame {
            result: Some(function.result),
            is_pure: function.is_pure,
            room: self.random.pick(&[0, 2, 6, 9, 12]),
            cost: 0,
            budget: 400 / calls,
        };
        let globals = self.scope.clone();
        let parameters = function.parameters.iter().map(|&it| self.declare_parameter(it));
        let parameters = parameters.collect::<Vec<_>>().join(", ");
        self.line("");
        let head = format!("static {} {}({parameters})", function.result, function.name);
        self.braces(head, |this| {
            if function.is_pure {
                this.line("unsigned long mix = 0;");
            }
            this.body();
            if is_recursive {
                this.recurse(&function);
            }
            let result = this.result(function.result);
            this.line(format_args!("return {result};"));
        });
        self.scope = globals;
        function.cost = self.frame.cost * calls;
        self.functions.push(function);
    }

    pub(super) fn main(&mut self) {
        let globals = self.scope.variables.clone();
        self.frame = Frame { room: 16, budget: 1500, ..Frame::default() };
        self.line("");
        self.braces("int main(void)", |this| {
            this.survey();
            this.body();
            for function in this.functions.clone() {
                // The rest may stay dead.
                if this.random.percent(90) {
                    let call = this.call(&function);
                    let result = this.declare_as(function.result, &call);
                    this.observe(&result);
                }
            }
            globals.iter().filter(|it| it.is_writable).for_each(|it| this.observe_all_of(it));
            this.line("printf(\"%lu\\n\", sum);");
            this.line("return sum % 64;");
        });
    }

    /// Sometimes that of an earlier function, so that a pointer can choose between them.
    fn signature(&mut self) -> Function {
        let name = self.fresh("f");
        if let Some(earlier) = self.functions.last().filter(|_| self.random.percent(20)) {
            return Function { name, ..earlier.clone() };
        }
        let mut parameters = Vec::from_iter(self.random.percent(25).then_some(Parameter::Depth));
        let rows = self.variable(|it| it.is_writable && it.length() >= WINDOW);
        for _ in 0..self.random.between(1, 4) {
            parameters.push(match self.random.below(12) {
                0..=3 if let Some(array) = &rows => Parameter::Pointer(array.ty),
                4 => self.random.pick(&[Parameter::Record, Parameter::RecordPointer]),
                _ => Parameter::Number(self.any_type()),
            });
        }
        let (result, is_pure) = (self.any_type(), self.random.percent(35));
        Function { name, parameters, result, is_pure, cost: 0 }
    }

    fn declare_parameter(&mut self, parameter: Parameter) -> String {
        let name = self.fresh("x");
        let (declaration, variable) = match parameter {
            Parameter::Depth => {
                let range = Range::new(0, DEPTHS - 1);
                ("int depth".into(), Variable::bounded("depth", Type::Int, range))
            }
            Parameter::Number(ty) => {
                (format!("{ty} {name}"), Variable::new(name, Shape::Scalar, ty, true))
            }
            Parameter::Pointer(ty) => {
                (format!("{ty} *{name}"), Variable::new(name, Shape::Pointer(WINDOW), ty, false))
            }
            Parameter::Record => {
                self.add_record(&name, &format!("{name}."), true);
                return format!("struct S {name}");
            }
            Parameter::RecordPointer => {
                self.add_record(&format!("*{name}"), &format!("{name}->"), false);
                return format!("struct S *{name}");
            }
        };
        self.scope.variables.push(variable);
        declaration
    }

    fn body(&mut self) {
        let first_local = self.scope.variables.len();
        for _ in 0..=self.frame.room / 6 {
            self.declare_scalar();
        }
        if self.frame.room > 2 {
            let ty = self.any_type();
            match self.random.below(4) {
                0 => self.declare_record(),
                1 => self.declare_array(ty, Shape::Array(WINDOW)),
                2 => self.declare_pointer(),
                _ => {}
            }
        }
        let locals = self.scope.variables[first_local..].to_vec();
        while self.frame.room > 0 {
            self.statement();
        }
        // A local that nobody observes gives dead code, which passes should meet too.
        for local in locals.iter().filter(|it| it.shape != Shape::Record) {
            if self.random.percent(75) {
                let place = self.place_in(local);
                self.observe(&place);
            }
        }
    }

    /// A call of the function to itself, which is often a tail call.
    fn recurse(&mut self, function: &Function) {
        self.braces("if (depth > 0)", |this| {
            let rest = this.arguments(&function.parameters[1..]);
            let call =
                Value::unknown(format!("{}(depth - 1, {rest})", function.name), function.result);
            let result = match this.random.percent(60) {
                true => call,
                false => {
                    let (held, op) =
                        (this.declare_as(call.ty, &call), this.random.pick(&["+", "*"]));
                    held.apply(op, &this.leaf(call.ty))
                }
            };
            this.line(format_args!("return {result};"));
        });
    }

    pub(super) fn result(&mut self, ty: Type) -> Value {
        let value = self.expression(ty, 1);
        match self.frame.is_pure {
            true => value.apply("+", &Value::unknown("mix", Type::UnsignedLong)),
            false => value,
        }
    }

    fn observe_all_of(&mut self, variable: &Variable) {
        let name = &variable.name;
        let (count, element) = match variable.shape {
            Shape::Record | Shape::Pointer(_) => return,
            Shape::Scalar | Shape::Unaddressed => return self.observe(&variable.value()),
            Shape::Matrix => (WINDOW * WINDOW, format!("{name}[i / {WINDOW}][i % {WINDOW}]")),
            Shape::Array(length) => (length, format!("{name}[i]")),
        };
        self.line(format_args!("for (int i = 0; i < {count}; i++)"));
        self.indent += 1;
        self.observe(&Value::unknown(element, variable.ty));
        self.indent -= 1;
    }

    fn callee(&mut self, accepts: impl Fn(&Function) -> bool) -> Option<Function> {
        let may_call =
            |it: &&Function| (it.is_pure || !self.frame.is_pure) && self.affords(it.cost);
        let callees: Vec<_> =
            self.functions.iter().filter(may_call).filter(|it| accepts(it)).collect();
        self.random.recent(callees).cloned()
    }

    pub(super) fn pure_call(&mut self, is_float: bool) -> Option<Value> {
        let function = self.callee(|it| it.is_pure && it.result.is_float() == is_float)?;
        Some(self.call(&function))
    }

    /// A call with effects stands alone, so that nothing is unordered with them.
    pub(super) fn call_statement(&mut self) {
        let Some(mut function) = self.callee(|_| true) else { return self.update() };
        if self.random.percent(20)
            && let Some(twin) = self
                .callee(|it| it.parameters == function.parameters && it.result == function.result)
        {
            let condition = self.condition(0).operand();
            function.name = format!("({condition} ? {} : {})", function.name, twin.name);
            function.cost = function.cost.max(twin.cost);
        }
        let (call, place) = (self.call(&function), self.scalar_target());
        if self.random.percent(25) || (call.ty.is_float() && !place.ty.is_float()) {
            self.line(format_args!("{call};"));
        } else {
            self.line(format_args!("{} = {call};", place.name));
        }
    }

    fn call(&mut self, function: &Function) -> Value {
        self.frame.cost += function.cost * self.scope.repeats();
        let arguments = self.arguments(&function.parameters);
        Value::unknown(format!("{}({arguments})", function.name), function.result)
    }

    fn arguments(&mut self, parameters: &[Parameter]) -> String {
        const IN_SCOPE: &str = "a global of this kind is always in scope";
        let arguments = parameters.iter().map(|&parameter| match parameter {
            Parameter::Depth => self.integer(0).below(DEPTHS).to_string(),
            Parameter::Number(ty) if self.random.percent(35) => self.constant(ty).to_string(),
            Parameter::Number(ty) => {
                let depth = self.random.below(2);
                self.expression(ty, depth).to_string()
            }
            Parameter::Pointer(ty) => {
                self.address(ty, WINDOW, self.scope.variables.len()).expect(IN_SCOPE)
            }
            Parameter::Record => self.record(false).expect(IN_SCOPE),
            Parameter::RecordPointer => format!("&{}", self.record(false).expect(IN_SCOPE)),
        });
        arguments.collect::<Vec<_>>().join(", ")
    }
}
