//! Calls through pointers, with variable arguments, and many levels deep.

use crate::difftest::generate::Generator;
use crate::difftest::generate::function::Function;
use crate::difftest::generate::types::Type;
use crate::difftest::generate::value::Value;

impl Generator {
    /// Calls one of two functions through a variable, a table, or a callee's result.
    pub(super) fn indirect_call(&mut self) {
        let Some(first) = self.callee(|_| true) else { return self.callback() };
        let second = self.callee(|it| it.signature == first.signature).unwrap_or(first.clone());
        let (a, b, p) = (&first.name, &second.name, self.fresh("p"));
        let (ty, choice) = (format!("__typeof__({a}) *"), self.condition(0).operand());
        let name = match self.random.below(4) {
            0 => {
                self.line(format_args!("{ty}{p} = {a};"));
                self.guarded(choice, format_args!("{p} = {b};"));
                p
            }
            1 => {
                let storage = self.random.pick(&["", "static "]);
                let qualifier = self.random.pick(&["", "const "]);
                self.line(format_args!("{storage}{ty}{qualifier}{p}[] = {{{a}, {b}}};"));
                format!("{p}[{}]", self.random.pick(&[&choice, "1"]))
            }
            2 => {
                let body = |this: &mut Self| this.line(format_args!("return n ? {a} : {b};"));
                format!("{}({choice})", self.helper(&ty, "int n", body))
            }
            _ => return self.callback(),
        };
        let function = Function { name, cost: first.cost.max(second.cost), ..first.clone() };
        let (place, call) = (self.target(), self.call(&function));
        self.assign(&place);
        self.receive(function.signature.returns, &call);
        self.observe(&place);
    }

    /// A callee applies a function that it is given to a local of its caller.
    fn callback(&mut self) {
        let callbacks = ["*p += 3;", "*p *= 5;", "*p = *p >> 1;"]
            .map(|statement| self.helper("void", "unsigned *p", |this| this.line(statement)));
        let apply = self.helper("void", "void (*f)(unsigned *), unsigned *p", |this| {
            this.repeat(2, |this, _| this.line("f(p);"));
        });
        let first = self.integer(0);
        let state = self.private(Type::Unsigned, first);
        for _ in 0..2 {
            let callback = self.random.pick(&callbacks);
            self.line(format_args!("{apply}({callback}, &{state});"));
            self.observe(&state);
        }
    }

    /// A callee that takes its arguments in a loop, perhaps from a copy of the list.
    pub(super) fn variadic_sum(&mut self) {
        let ty = self.random.pick(&Type::INTEGERS[Type::Int as usize..]);
        let list = self.random.pick(&["list", "copy"]);
        let callee = self.helper("unsigned long", "int n, ...", |this| {
            this.line("__builtin_va_list list, copy;");
            this.line("unsigned long total = 0;");
            this.line("__builtin_va_start(list, n);");
            this.line("__builtin_va_copy(copy, list);");
            this.line("while (n-- > 0)");
            this.line(format_args!("    total = total * 3 + __builtin_va_arg({list}, {ty});"));
            this.line("__builtin_va_end(copy);");
            this.line("__builtin_va_end(list);");
            this.line("return total;");
        });
        for count in [self.random.below(3), self.random.below(9)] {
            let rest: String =
                (0..count).map(|_| format!(", {}", self.integer(0).cast(ty))).collect();
            self.observe(&Value::unknown(format!("{callee}({count}{rest})"), Type::UnsignedLong));
        }
    }

    /// A recursion that fits the stack only while its frame stays about as small as it is written.
    /// At the bottom it calls a function that has a large one.
    pub(super) fn deep_recursion(&mut self) {
        let size = self.random.between(100, 300);
        let leaf = self.helper("int", "int k", |this| {
            this.line(format_args!("char bytes[{size}];"));
            this.line("__builtin_memset(bytes, k, sizeof bytes);");
            this.line("return bytes[k & 63];");
        });
        let name = self.fresh("f");
        self.define(format_args!("static int {name}(int n)"), Default::default(), |this| {
            this.guarded("n > 0", format_args!("return {name}(n - 1) % 1009 + 1;"));
            this.repeat(2, |this, i| {
                for offset in 0..this.random.between(2, 8) {
                    this.line(format_args!("n += {leaf}({i} + {offset});"));
                }
            });
            this.line("return n;");
        });
        let depth = self.hidden(Type::Int, 40_000);
        self.observe(&Value::unknown(format!("{name}({depth})"), Type::Int));
        self.print_sum();
    }
}
