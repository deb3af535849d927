//! The definitions of functions.

use std::fmt;

use super::mix::Feature;
use super::scope::{Shape, Variable, WINDOW};
use super::types::{Range, Type};
use super::value::Value;
use super::{Frame, Generator};

/// A recursion goes fewer calls deep than this, a power of two.
pub(super) const DEPTHS: i128 = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Parameter {
    /// How many calls deeper the recursion may go.
    Depth,
    Number(Type),
    Pointer(Type),
    Record,
    RecordPointer,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Returns {
    Nothing,
    Number(Type),
    Record,
    /// Null, or a pointer into a global or into what an argument points to.
    Pointer(Type),
}

#[derive(Clone, PartialEq)]
pub(super) struct Signature {
    pub parameters: Vec<Parameter>,
    pub returns: Returns,
    /// Whether all parameters but the first come through `...`.
    pub is_variadic: bool,
}

#[derive(Clone)]
pub(super) struct Function {
    pub name: String,
    pub signature: Signature,
    pub is_pure: bool,
    /// A bound on the statements that a call executes.
    pub cost: usize,
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Depth => f.write_str("int"),
            Self::Number(ty) => ty.fmt(f),
            Self::Pointer(ty) => write!(f, "{ty} *"),
            Self::Record => f.write_str("struct S"),
            Self::RecordPointer => f.write_str("struct S *"),
        }
    }
}

impl fmt::Display for Returns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Nothing => f.write_str("void"),
            Self::Number(ty) => ty.fmt(f),
            Self::Record => Parameter::Record.fmt(f),
            Self::Pointer(ty) => Parameter::Pointer(ty).fmt(f),
        }
    }
}

impl Function {
    fn is_recursive(&self) -> bool {
        self.signature.parameters[0] == Parameter::Depth
    }

    fn head(&self, names: &[String]) -> String {
        let Signature { parameters, returns, is_variadic } = &self.signature;
        let mut list: Vec<_> =
            parameters.iter().zip(names).map(|(ty, name)| format!("{ty} {name}")).collect();
        if *is_variadic {
            list.splice(1.., ["...".into()]);
        }
        format!("static {returns} {}({})", self.name, list.join(", ")).replace("* ", "*")
    }
}

impl Generator {
    /// Defines a function, or two that call each other.
    pub(super) fn function(&mut self) {
        let first = self.new_function();
        let mut cycle = vec![first.clone()];
        if first.is_recursive() && self.tries(Feature::MutualRecursion, 80) {
            let second = Function { name: self.fresh("f"), ..first.clone() };
            let names = self.parameter_names(&second);
            self.definitions += &format!("\n{};\n", second.head(&names));
            cycle.push(second);
        }
        let calls = if first.is_recursive() { DEPTHS as usize } else { 1 };
        let pairs = cycle.iter().zip(cycle.iter().rev());
        let costs = pairs.map(|(function, next)| self.define_function(function, next, 400 / calls));
        let cost = costs.max().unwrap_or_default() * calls;
        self.functions.extend(cycle.into_iter().map(|function| Function { cost, ..function }));
    }

    pub(super) fn main(&mut self) {
        let globals = self.scope.variables.clone();
        let frame = Frame { room: 16, budget: 1500, ..Frame::default() };
        self.define("int main(int argc, char **argv)", frame, |this| {
            this.hide_zero();
            this.survey();
            this.body();
            for function in this.functions.clone() {
                // The rest may stay dead.
                if this.random.percent(90) {
                    let call = this.call(&function);
                    this.receive(function.signature.returns, &call);
                }
            }
            globals.iter().filter(|it| it.is_writable).for_each(|it| this.observe_all_of(it));
            this.print_sum();
            this.finale();
            this.line("return sum % 64;");
        });
    }

    /// It sometimes has the signature of an earlier one, so that a pointer can choose between them.
    fn new_function(&mut self) -> Function {
        let name = self.fresh("f");
        let twins = if self.mix.has(Feature::FunctionPointers) { 70 } else { 20 };
        if let Some(earlier) = self.functions.last().filter(|_| self.random.percent(twins)) {
            return Function { name, ..earlier.clone() };
        }
        let signature = self.signature();
        let is_pure = matches!(signature.returns, Returns::Number(_)) && self.random.percent(35);
        Function { name, signature, is_pure, cost: 0 }
    }

    fn signature(&mut self) -> Signature {
        let is_recursive = self.random.percent(35) || self.tries(Feature::MutualRecursion, 50);
        let mut parameters = Vec::from_iter(is_recursive.then_some(Parameter::Depth));
        let is_variadic = self.tries(Feature::Variadics, 50);
        if is_variadic && !is_recursive {
            parameters.push(Parameter::Number(Type::Int));
        }
        let rows = self.variable(|it| it.is_writable && it.length() >= WINDOW);
        for _ in 0..self.random.between(1, 4) {
            parameters.push(match self.random.below(12) {
                0..=3 if let Some(array) = &rows => Parameter::Pointer(array.ty),
                4 => self.random.pick(&[Parameter::Record, Parameter::RecordPointer]),
                _ => Parameter::Number(self.any_type()),
            });
        }
        let returns = match self.tries(Feature::Results, 75).then(|| self.random.below(3)) {
            None => Returns::Number(self.any_type()),
            Some(0) if let Some(array) = &rows => Returns::Pointer(array.ty),
            Some(1) => Returns::Record,
            Some(_) => Returns::Nothing,
        };
        Signature { parameters, returns, is_variadic }
    }

    fn parameter_names(&mut self, function: &Function) -> Vec<String> {
        let name = |&it| if it == Parameter::Depth { "depth".into() } else { self.fresh("x") };
        function.signature.parameters.iter().map(name).collect()
    }

    /// Gives the cost of its own statements. If it is recursive, it calls `next`.
    fn define_function(&mut self, function: &Function, next: &Function, budget: usize) -> usize {
        let Signature { parameters, returns, is_variadic } = &function.signature;
        let (names, room) = (self.parameter_names(function), self.random.pick(&[0, 2, 6, 9, 12]));
        let (returns, is_pure) = (*returns, function.is_pure);
        let frame = Frame { returns: Some(returns), is_pure, room, budget, ..Frame::default() };
        self.define(function.head(&names), frame, |this| {
            parameters.iter().zip(&names).for_each(|(&it, name)| this.add_parameter(it, name));
            this.frame.outer_variables = this.scope.variables.len();
            if *is_variadic {
                this.fetch_arguments(parameters, &names);
            }
            if is_pure {
                this.line("unsigned long mix = 0;");
            }
            this.body();
            if function.is_recursive() {
                this.braces("if (depth > 0)", |this| this.recurse(next));
            }
            let last = this.return_statement(returns);
            this.line(last);
        })
    }

    fn add_parameter(&mut self, parameter: Parameter, name: &str) {
        let variable = match parameter {
            Parameter::Depth => Variable::bounded(name, Type::Int, Range::new(0, DEPTHS - 1)),
            Parameter::Number(ty) => Variable::new(name, Shape::Scalar, ty, true),
            // What may be returned must not move to a struct that was passed by value.
            Parameter::Pointer(ty) if matches!(self.frame.returns, Some(Returns::Pointer(_))) => {
                Variable::new(name, Shape::Array(WINDOW), ty, false)
            }
            Parameter::Pointer(ty) => Variable::new(name, Shape::Pointer(WINDOW), ty, false),
            Parameter::Record => return self.add_record(name, &format!("{name}."), true),
            Parameter::RecordPointer => {
                return self.add_record(&format!("*{name}"), &format!("{name}->"), false);
            }
        };
        self.scope.variables.push(variable);
    }

    fn fetch_arguments(&mut self, parameters: &[Parameter], names: &[String]) {
        self.line("__builtin_va_list list;");
        self.line(format_args!("__builtin_va_start(list, {});", names[0]));
        for (&parameter, name) in parameters.iter().zip(names).skip(1) {
            let passed = match parameter {
                Parameter::Number(Type::Float) => Parameter::Number(Type::Double),
                Parameter::Number(ty) => Parameter::Number(ty.promoted()),
                other => other,
            };
            self.line(format_args!("{parameter} {name} = __builtin_va_arg(list, {passed});"));
        }
        self.line("__builtin_va_end(list);");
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

    /// The call that goes one deeper, which is often a tail call.
    fn recurse(&mut self, next: &Function) {
        let rest = self.arguments(&next.signature, 1);
        let call = format!("{}(depth - 1, {rest})", next.name);
        match next.signature.returns {
            Returns::Number(ty) if self.random.percent(45) => {
                let held = self.declare_as(ty, &Value::unknown(call, ty));
                let ops = ["+", "*", "-", "&", "|", "^"];
                let op = self.random.pick(if ty.is_float() { &ops[..3] } else { &ops });
                let term = self.leaf(ty);
                let result = match self.random.percent(80) {
                    true => self.operate(&held, op, &term),
                    false => held,
                };
                self.line(format_args!("return {result};"));
            }
            Returns::Number(_) | Returns::Record => self.line(format_args!("return {call};")),
            // A pointer may lead to a local of this call, and so is not passed on.
            returns @ (Returns::Nothing | Returns::Pointer(_)) => self.receive(returns, &call),
        }
    }

    pub(super) fn return_statement(&mut self, returns: Returns) -> String {
        let result = match returns {
            Returns::Nothing => return "return;".into(),
            Returns::Number(ty) if self.frame.is_pure => {
                let mix = Value::unknown("mix", Type::UnsignedLong);
                self.expression(ty, 1).apply("+", &mix).to_string()
            }
            Returns::Number(ty) => self.expression(ty, 1).to_string(),
            Returns::Record => self.record(false).expect("there is a global struct"),
            Returns::Pointer(ty) => {
                let outer = self.scope.variables[..self.frame.outer_variables].iter();
                let fits = |it: &&Variable| it.ty == ty && it.is_writable && it.length() >= WINDOW;
                match self.random.recent(outer.filter(fits).filter(|it| !it.is_local)).cloned() {
                    Some(target) if self.random.percent(85) => self.address_in(&target, WINDOW),
                    _ => "0".into(),
                }
            }
        };
        format!("return {result};")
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
}
