//! Calls of the functions that have been defined.

use super::Generator;
use super::function::{DEPTHS, Function, Parameter, Returns, Signature};
use super::scope::{Shape, Variable, WINDOW};
use super::value::Value;

const IN_SCOPE: &str = "a global of this kind is always in scope";

impl Generator {
    /// A function that this one may call, and can afford to.
    pub(super) fn callee(&mut self, accepts: impl Fn(&Function) -> bool) -> Option<Function> {
        let may_call =
            |it: &&Function| (it.is_pure || !self.frame.is_pure) && self.affords(it.cost);
        let callees: Vec<_> =
            self.functions.iter().filter(may_call).filter(|it| accepts(it)).collect();
        self.random.recent(callees).cloned()
    }

    pub(super) fn pure_call(&mut self, is_float: bool) -> Option<Value> {
        self.number_call(is_float, |it| it.is_pure)
    }

    /// A call that gives a float, or an integer.
    pub(super) fn number_call(
        &mut self,
        is_float: bool,
        accepts: fn(&Function) -> bool,
    ) -> Option<Value> {
        let result = |function: &Function| match function.signature.returns {
            Returns::Number(ty) if ty.is_float() == is_float => Some(ty),
            _ => None,
        };
        let function = self.callee(|it| accepts(it) && result(it).is_some())?;
        Some(Value::unknown(self.call(&function), result(&function)?))
    }

    /// A call with effects stands alone, so that nothing is unordered with them.
    pub(super) fn call_statement(&mut self) {
        let Some(mut function) = self.callee(|_| true) else { return self.update() };
        if self.random.percent(20)
            && let Some(twin) = self.callee(|it| it.signature == function.signature)
        {
            let condition = self.condition(0).operand();
            function.name = format!("({condition} ? {} : {})", function.name, twin.name);
            function.cost = function.cost.max(twin.cost);
        }
        let (call, place) = (self.call(&function), self.scalar_target());
        match function.signature.returns {
            _ if self.random.percent(25) => self.line(format_args!("{call};")),
            Returns::Number(ty) if place.ty.is_float() || !ty.is_float() => {
                self.line(format_args!("{} = {call};", place.name));
            }
            Returns::Record
                if self.random.percent(50)
                    && let Some(record) = self.record(true) =>
            {
                self.line(format_args!("{record} = {call};"));
            }
            returns => self.receive(returns, &call),
        }
    }

    /// Makes a call, and keeps and observes its result.
    pub(super) fn receive(&mut self, returns: Returns, call: &str) {
        match returns {
            Returns::Nothing => return self.line(format_args!("{call};")),
            Returns::Number(ty) => _ = self.declare_as(ty, &Value::unknown(call, ty)),
            Returns::Record => {
                let name = self.fresh("s");
                self.line(format_args!("struct S {name} = {call};"));
                self.add_record(&name, &format!("{name}."), true);
            }
            Returns::Pointer(ty) => {
                let p = self.fresh("p");
                let other = self.address(ty, WINDOW, self.scope.variables.len()).expect(IN_SCOPE);
                self.line(format_args!("{ty} *{p} = {call};"));
                self.guarded(format_args!("!{p}"), format_args!("{p} = {other};"));
                self.scope.variables.push(Variable::new(p, Shape::Pointer(WINDOW), ty, false));
            }
        }
        let result = self.scope.variables.last().cloned().expect("it has just been declared");
        let place = self.place_in(&result);
        self.observe(&place);
    }

    pub(super) fn call(&mut self, function: &Function) -> String {
        self.frame.cost += function.cost * self.scope.repeats();
        format!("{}({})", function.name, self.arguments(&function.signature, 0))
    }

    /// The arguments from the one with index `first` on.
    pub(super) fn arguments(&mut self, signature: &Signature, first: usize) -> String {
        let arguments = signature.parameters[first..].iter().map(|&parameter| match parameter {
            Parameter::Depth if self.random.percent(40) => (DEPTHS - 1).to_string(),
            Parameter::Depth => self.integer(0).below(DEPTHS).to_string(),
            Parameter::Number(ty) => {
                let depth = self.random.below(2);
                let value = match self.random.percent(35) {
                    true => self.constant(ty),
                    false => self.expression(ty, depth),
                };
                if signature.is_variadic { value.cast(ty) } else { value }.to_string()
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
