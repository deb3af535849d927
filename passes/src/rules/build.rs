//! Turns the actions of a rule, and one match, into edits.

use cranelift_entity::EntityRef;

use super::evaluate::Match;
use super::flow::{Code, Flow, Node, Site};
use super::language::{Action, Anchor, Arg, Form, Span, Spelling, Template};
use super::matching::{default_type, number, symbol};
use super::mistake::Mistake;
use super::step::Step;
use super::term::{Bindings, Term};
use crate::ir::{
    Address, Call, Callee, Comparison, Inst, InstKind, Operand, Rvalue, Terminator, TerminatorKind,
    Ty, Var,
};

/// All that one application of a rule does.
#[derive(Default)]
pub(super) struct Rewrite {
    /// The types of the variables to add.
    pub fresh: Vec<Ty>,
    pub insertions: Vec<(Spot, Built)>,
    /// What becomes of the focus, unless it stays.
    pub focus: Option<Outcome>,
}

pub(super) enum Outcome {
    Deleted,
    Replaced(Built),
}

/// An instruction whose types are still to be checked, and the text that it came from.
pub(super) struct Built {
    pub code: Code,
    pub span: Span,
}

/// Where a new instruction goes.
#[derive(Clone, Copy)]
pub(super) enum Spot {
    Before(Node),
    After(Node),
    EndOf(Site),
}

/// Why there is no rewrite.
pub(super) enum Refusal {
    /// The rule does not apply here after all.
    Inapplicable,
    Mistake(Mistake),
}

type Building<T> = Result<T, Refusal>;

/// A rewrite that would change nothing is refused, so that a strategy can come to rest.
pub(super) fn build(flow: &Flow<'_>, actions: &[Action], found: &Match) -> Building<Rewrite> {
    let bindings = found.bindings.clone();
    let mut builder =
        Builder { flow, found, bindings, rewrite: Rewrite::default(), lead_in: Vec::new() };
    actions.iter().try_for_each(|action| builder.action(action))?;
    let Builder { mut rewrite, lead_in, .. } = builder;
    rewrite.insertions.extend(lead_in.into_iter().map(|built| (Spot::Before(found.focus), built)));
    let is_kept = match &rewrite.focus {
        Some(Outcome::Replaced(new)) => new.code == flow.nodes[found.focus].code,
        outcome => outcome.is_none(),
    };
    if is_kept && rewrite.insertions.is_empty() { Err(Refusal::Inapplicable) } else { Ok(rewrite) }
}

struct Builder<'a> {
    flow: &'a Flow<'a>,
    found: &'a Match,
    bindings: Bindings,
    rewrite: Rewrite,
    /// The replacement but for its last instruction. It goes after anything inserted before the
    /// focus.
    lead_in: Vec<Built>,
}

impl Builder<'_> {
    fn action(&mut self, action: &Action) -> Building<()> {
        match action {
            Action::Let(template) => self.compute(template),
            Action::Replace(templates) => self.replace(templates),
            Action::Substitute { old, new } => self.substitute(old, new),
            Action::Insert(anchor, templates) => self.insert(anchor, templates),
        }
    }

    /// Carries out a `let`.
    fn compute(&mut self, template: &Template) -> Building<()> {
        let number = match self.rvalue(template, None)? {
            Rvalue::Copy(a) => a.as_const(),
            Rvalue::Unary(op, _, a) => a.as_const().and_then(|a| op.eval(a)),
            Rvalue::Binary(op, _, a, b) => {
                a.as_const().zip(b.as_const()).and_then(|(a, b)| op.eval(a, b))
            }
            _ => None,
        };
        let (dest, number) = template.dest().zip(number).ok_or(Refusal::Inapplicable)?;
        self.bindings.unify(dest, number.into());
        Ok(())
    }

    fn replace(&mut self, templates: &[Template]) -> Building<()> {
        let focus = self.found.focus;
        let ends_block = templates.last().is_some_and(|last| last.form.is_terminator());
        let is_terminator = self.flow.nodes[focus].code.inst().is_none();
        if ends_block != is_terminator {
            return Err(Refusal::Inapplicable);
        }
        self.lead_in =
            templates.iter().map(|t| self.instruction(t, focus)).collect::<Building<_>>()?;
        self.rewrite.focus = Some(self.lead_in.pop().map_or(Outcome::Deleted, Outcome::Replaced));
        Ok(())
    }

    /// Three-address code does not nest, so an expression fits only as a whole right side.
    fn substitute(&mut self, old: &Arg, new: &Arg) -> Building<()> {
        let mut code = match self.rewrite.focus.take() {
            Some(Outcome::Replaced(built)) => built.code,
            _ => self.flow.nodes[self.found.focus].code.clone(),
        };
        let old = self.expression(old, None)?;
        let ty = old.ty(|operand| self.ty(operand));
        let (span, new) = (new.span, self.expression(new, ty)?);
        match (&mut code, old, new) {
            (Code::Inst(Inst { kind: InstKind::Assign(_, value), .. }), ..) if *value == old => {
                *value = new
            }
            (code, Rvalue::Copy(old), Rvalue::Copy(new)) => {
                let swap =
                    |operand: &mut Operand| *operand = if *operand == old { new } else { *operand };
                match code {
                    Code::Inst(inst) => inst.for_each_operand_mut(swap),
                    Code::Terminator(terminator) => terminator.for_each_operand_mut(swap),
                }
            }
            _ => return Err(Refusal::Inapplicable),
        }
        self.rewrite.focus = Some(Outcome::Replaced(Built { code, span }));
        Ok(())
    }

    fn insert(&mut self, anchor: &Anchor, templates: &[Template]) -> Building<()> {
        let (flow, focus) = (self.flow, self.found.focus);
        let around = || self.found.around.expect("a `paths` condition has chosen a loop");
        match anchor {
            Anchor::Before => self.insert_at(Spot::Before(focus), templates, focus),
            Anchor::After => self.insert_at(Spot::After(focus), templates, focus),
            Anchor::BeforeLoop => {
                self.insert_at(Spot::EndOf(flow.preheader(around())), templates, focus)
            }
            Anchor::AfterEach(formula) => flow.nodes_in(around()).try_for_each(|node| {
                let solution = Step::new(flow, node).solutions(formula, &self.bindings).next();
                let Some(inner) = solution else { return Ok(()) };
                let outer = std::mem::replace(&mut self.bindings, inner);
                self.insert_at(Spot::After(node), templates, node)?;
                self.bindings = outer;
                Ok(())
            }),
        }
    }

    fn insert_at(&mut self, spot: Spot, templates: &[Template], serving: Node) -> Building<()> {
        if matches!(spot, Spot::After(node) if self.flow.nodes[node].code.inst().is_none()) {
            return Err(Refusal::Inapplicable);
        }
        for template in templates {
            let built = self.instruction(template, serving)?;
            self.rewrite.insertions.push((spot, built));
        }
        Ok(())
    }

    /// An instruction of the same source statement as `serving`.
    fn instruction(&mut self, template: &Template, serving: Node) -> Building<Built> {
        let old = &self.flow.nodes[serving].code;
        let (stmt, args) = (old.stmt(), &template.args);
        let inst = |kind| Code::Inst(Inst { kind, stmt });
        let code = match template.form {
            Form::Branch(_) | Form::Return => {
                Code::Terminator(Terminator { kind: self.terminator(template, old)?, stmt })
            }
            Form::Store(access) => {
                let value = self.operand(&args[2], Some(access.ty()))?;
                inst(InstKind::Store(access, self.address(args)?, value))
            }
            Form::Call { .. } => inst(InstKind::Call(Box::new(self.call(template)?))),
            _ => {
                let value = self.rvalue(template, self.known_type(&args[0]))?;
                let ty = value.ty(|operand| self.ty(operand));
                inst(InstKind::Assign(self.dest(&args[0], ty)?, value))
            }
        };
        Ok(Built { code, span: template.span })
    }

    fn terminator(&self, template: &Template, old: &Code) -> Building<TerminatorKind> {
        let Code::Terminator(old) = old else { return Err(Refusal::Inapplicable) };
        match (template.form, &old.kind) {
            (Form::Branch(op), &TerminatorKind::Branch(_, then, otherwise)) => {
                let (lhs, rhs) = self.pair(&template.args, None)?;
                let test = Comparison { op, ty: self.ty(lhs), lhs, rhs };
                Ok(TerminatorKind::Branch(test, then, otherwise))
            }
            (Form::Return, TerminatorKind::Return(_)) => {
                let ty = self.flow.decls.functions[self.flow.function].signature.result;
                let value = template.args.first().map(|arg| self.operand(arg, ty));
                Ok(TerminatorKind::Return(value.transpose()?))
            }
            _ => Err(Refusal::Inapplicable),
        }
    }

    fn call(&mut self, template: &Template) -> Building<Call> {
        let (callee, args) = template.inputs().split_first().expect("a call has a callee");
        let Operand::Function(function) = self.operand(callee, None)? else {
            return Err(mistake(callee, "this is not a function"));
        };
        let signature = &self.flow.decls.functions[function].signature;
        let typed = |(index, arg)| self.operand(arg, signature.params.get(index).copied());
        let args = args.iter().enumerate().map(typed).collect::<Building<_>>()?;
        let dest = template.form.has_dest().then(|| self.dest(&template.args[0], signature.result));
        Ok(Call { dest: dest.transpose()?, callee: Callee::Direct(function), args })
    }

    /// The right side of an assignment to a variable of type `ty`, if that is known.
    fn rvalue(&self, template: &Template, ty: Option<Ty>) -> Building<Rvalue> {
        let args = template.inputs();
        Ok(match template.form {
            Form::Unary(op) => {
                let a = self.operand(&args[0], ty.filter(|&ty| op.result(ty) == Some(ty)))?;
                Rvalue::Unary(op, self.ty(a), a)
            }
            Form::Binary(op) => {
                let (a, b) = self.pair(args, ty.filter(|_| !op.is_comparison()))?;
                Rvalue::Binary(op, self.ty(a), a, b)
            }
            Form::Select => {
                let (a, b) = self.pair(&args[1..], ty)?;
                Rvalue::Select(self.operand(&args[0], Some(Ty::I32))?, a, b)
            }
            Form::Load(access) => Rvalue::Load(access, self.address(args)?),
            _ => self.expression(&args[0], ty)?,
        })
    }

    fn address(&self, args: &[Arg]) -> Building<Address> {
        let offset = self.operand(&args[1], Some(Ty::I64))?.as_int();
        let offset =
            offset.ok_or_else(|| mistake(&args[1], "an offset must be an integer constant"))?;
        let offset = offset.try_into().map_err(|_| Refusal::Inapplicable)?;
        Ok(Address { base: self.operand(&args[0], Some(Ty::I64))?, offset })
    }

    /// Two operands of one type.
    fn pair(&self, args: &[Arg], ty: Option<Ty>) -> Building<(Operand, Operand)> {
        let ty = self.known_type(&args[0]).or(self.known_type(&args[1])).or(ty);
        Ok((self.operand(&args[0], ty)?, self.operand(&args[1], ty)?))
    }

    /// The variable to assign. A fresh one takes the type of its first value.
    fn dest(&mut self, arg: &Arg, ty: Option<Ty>) -> Building<Var> {
        let meta = arg.meta().expect("only a metavariable is assigned");
        if let Some(term) = self.bindings.get(meta) {
            return term.var().ok_or_else(|| mistake(arg, "this is not a variable"));
        }
        let var = Var::new(self.flow.locals.vars.len() + self.rewrite.fresh.len());
        let ty = ty.ok_or_else(|| mistake(arg, "this is given no well-typed value"))?;
        self.rewrite.fresh.push(ty);
        self.bindings.unify(meta, var.into());
        Ok(var)
    }

    fn operand(&self, arg: &Arg, ty: Option<Ty>) -> Building<Operand> {
        let term = Term::Value(self.expression(arg, ty)?);
        term.operand().ok_or_else(|| mistake(arg, "this is a whole expression, not an operand"))
    }

    /// What an argument stands for. A literal is of type `ty`, if that is known.
    fn expression(&self, arg: &Arg, ty: Option<Ty>) -> Building<Rvalue> {
        match &arg.spelling {
            Spelling::Meta(meta) => {
                let value = self.bindings.get(*meta).and_then(Term::value);
                value.ok_or_else(|| mistake(arg, "this is an instruction, not a value"))
            }
            Spelling::Symbol(name) => {
                symbol(self.flow.decls, name).map(Rvalue::Copy).ok_or(Refusal::Inapplicable)
            }
            literal => {
                let ty = ty.unwrap_or(default_type(literal));
                let value = number(literal, ty)
                    .ok_or_else(|| mistake(arg, format!("this is not an {ty}")))?;
                Ok(Rvalue::Copy(value.into()))
            }
        }
    }

    fn known_type(&self, arg: &Arg) -> Option<Ty> {
        match arg.spelling {
            Spelling::Symbol(_) => Some(Ty::I64),
            _ => self.bindings.get(arg.meta()?)?.value()?.ty(|operand| self.ty(operand)),
        }
    }

    fn ty(&self, operand: Operand) -> Ty {
        let locals = &self.flow.locals;
        match operand.as_var().and_then(|var| var.index().checked_sub(locals.vars.len())) {
            Some(fresh) => self.rewrite.fresh[fresh],
            None => locals.ty(operand),
        }
    }
}

fn mistake(arg: &Arg, message: impl Into<String>) -> Refusal {
    Refusal::Mistake(Mistake::new(arg.span, message))
}
