//! The operands of an `asm` statement that has no instructions.

use super::Checker;
use crate::c::syntax::ast::AssemblyOperand;
use crate::c::typed::Expr;
use crate::source::Span;

impl<'a> Checker<'a> {
    /// Evaluates every operand, and then gives each output the value of the input tied to it.
    pub(super) fn assembly(&mut self, operands: &'a [AssemblyOperand<'a>], span: Span) -> Expr<'a> {
        let (mut setup, mut results) = (Vec::new(), Vec::new());
        for operand in operands {
            let expr = self.expression(operand.expr);
            match operand.input {
                Some(input) => {
                    let input = self.operand(input);
                    let input = self.hold(input, &mut setup);
                    results.push(self.pass_through_register(expr, input));
                }
                None => setup.extend(expr.has_effects.then_some(expr)),
            }
        }
        setup.extend(results);
        self.after(setup, self.nothing(span))
    }

    fn pass_through_register(&mut self, output: Expr<'a>, input: Expr<'a>) -> Expr<'a> {
        let (from, to) = (input.ty, output.ty);
        if !(from.is_like(to) || from.is_integral() && to.is_integral()) {
            let message = format!("inline assembly is not supported: it reads `{from}` as `{to}`");
            return self.invalid(output.span, message);
        }
        self.assign(output, self.convert(input, output.ty), output.span)
    }
}
