//! What the built-in predicates say of one instruction.

use smallvec::{SmallVec, smallvec};

use super::flow::{Code, Flow, Node};
use super::language::{Form, Predicate, Property};
use super::term::Term;
use crate::ir::{
    Access, Address, Call, Callee, FuncId, Inst, InstKind, Operand, Rvalue, TerminatorKind, Ty,
};

/// The arguments for which a predicate holds.
pub(super) type Tuple = SmallVec<[Term; 4]>;

/// An instruction on a path.
#[derive(Clone, Copy)]
pub(super) struct Step<'a> {
    pub flow: &'a Flow<'a>,
    pub node: Node,
    /// For a call: the function whose body the path has just gone through. What that does to memory
    /// is then not the call's doing.
    pub callee: Option<FuncId>,
}

impl<'a> Step<'a> {
    pub(super) fn new(flow: &'a Flow<'a>, node: Node) -> Self {
        Self { flow, node, callee: None }
    }

    fn code(self) -> &'a Code {
        &self.flow.nodes[self.node].code
    }

    pub(super) fn inst(self) -> Option<&'a Inst> {
        self.code().inst()
    }

    pub(super) fn call(self) -> Option<&'a Call> {
        self.inst()?.as_call()
    }

    /// The expression that it computes, or the load of what it stores.
    pub(super) fn expression(self) -> Option<Term> {
        match self.inst()?.kind {
            InstKind::Assign(_, value) => Some(Term::Value(value)),
            InstKind::Store(access, address, _) => Some(Term::load(access, address)),
            InstKind::Call(_) => None,
        }
    }

    /// All that a predicate can bind a metavariable to here, but for the instruction itself.
    pub(super) fn terms(self) -> impl Iterator<Item = Term> {
        let expression = self.expression();
        let offset = match expression {
            Some(Term::Value(Rvalue::Load(_, address))) => Some(offset(address)),
            _ => None,
        };
        let def = self.inst().and_then(Inst::def).map(Operand::Var);
        let operands = self.code().operands().into_iter().chain(def).chain(offset);
        operands.map(Term::from).chain(expression).chain(self.call().and_then(callee_of))
    }

    /// Shows `visit` all arguments for which a generator holds.
    pub(super) fn generate(self, predicate: Predicate, mut visit: impl FnMut(&[Term])) {
        let single = |term: Option<Term>| term.map(|term| smallvec![term]);
        let tuple: Option<Tuple> = match predicate {
            Predicate::Uses => {
                let operands = self.code().operands();
                return operands.iter().filter_map(|o| o.as_var()).for_each(|v| visit(&[v.into()]));
            }
            Predicate::Pattern(form) => self.parts(form),
            Predicate::Defines => single(self.inst().and_then(Inst::def).map(Term::from)),
            Predicate::Calls => single(self.call().and_then(callee_of)),
            Predicate::At => single(Some(Term::Node(self.node))),
            Predicate::Stores => self.stored(),
            _ => unreachable!("{predicate:?} is not a generator"),
        };
        if let Some(tuple) = tuple {
            visit(&tuple);
        }
    }

    /// A narrow store cuts its value down, so a load does not give that value back.
    fn stored(self) -> Option<Tuple> {
        let InstKind::Store(access, address, value) = self.inst()?.kind else { return None };
        (access == Access::of(access.ty()))
            .then(|| smallvec![Term::load(access, address), value.into()])
    }

    /// What a pattern of this form would match, in the order of its arguments.
    fn parts(self, wanted: Form) -> Option<Tuple> {
        let (dest, (form, operands)): (_, (_, &[Operand])) = match self.code() {
            Code::Terminator(terminator) => match &terminator.kind {
                TerminatorKind::Branch(test, ..) => {
                    (None, (Form::Branch(test.op), &[test.lhs, test.rhs]))
                }
                TerminatorKind::Return(value) => (None, (Form::Return, value.as_slice())),
                _ => return None,
            },
            Code::Inst(inst) => match inst.kind {
                InstKind::Assign(dest, value) if wanted == Form::Assign => {
                    return Some(smallvec![dest.into(), Term::Value(value)]);
                }
                InstKind::Assign(dest, value) => (
                    Some(dest),
                    match value {
                        Rvalue::Copy(_) => return None,
                        Rvalue::Unary(op, _, a) => (Form::Unary(op), &[a]),
                        Rvalue::Binary(op, _, a, b) => (Form::Binary(op), &[a, b]),
                        Rvalue::Select(test, a, b) => (Form::Select, &[test, a, b]),
                        Rvalue::Load(access, at) => (Form::Load(access), &[at.base, offset(at)]),
                    },
                ),
                InstKind::Store(access, at, value) => {
                    (None, (Form::Store(access), &[at.base, offset(at), value]))
                }
                InstKind::Call(ref call) => return call_parts(call, wanted),
            },
        };
        let operands = operands.iter().copied().map(Term::from);
        (form == wanted).then(|| dest.map(Term::from).into_iter().chain(operands).collect())
    }

    /// Whether a predicate that is not a generator holds.
    pub(super) fn test(self, predicate: Predicate, args: &[Term]) -> bool {
        match (predicate, args) {
            (Predicate::Changes, &[term]) => self.changes(term),
            (Predicate::HasEffect, []) => {
                self.inst().is_none_or(|inst| self.flow.decls.has_effect(inst))
            }
            (Predicate::MayStop, []) => match self.code() {
                Code::Inst(inst) => inst.may_stop(),
                Code::Terminator(terminator) => matches!(terminator.kind, TerminatorKind::Trap(_)),
            },
            (Predicate::WritesMemory, []) => self.writer().is_some(),
            (Predicate::Mentions, [whole, part]) => {
                part.operand().is_some_and(|part| whole.operands().contains(&part))
            }
            (Predicate::Is(property), &[term]) => self.has(term, property),
            (Predicate::Same, [a, b]) => a == b,
            (Predicate::Ordered(op), [a, b]) => {
                let number = |term: &Term| term.operand()?.as_const();
                let result = number(a).zip(number(b)).and_then(|(a, b)| op.eval(a, b));
                result.is_some_and(|result| result.bits() != 0)
            }
            _ => unreachable!("{predicate:?} is not a test of {} arguments", args.len()),
        }
    }

    /// The instruction, if it may itself write memory.
    pub(super) fn writer(self) -> Option<&'a Inst> {
        self.inst().filter(|inst| self.callee.is_none() && self.flow.aliasing.writes_memory(inst))
    }

    /// Whether a term may have another value afterwards.
    pub(super) fn changes(self, term: Term) -> bool {
        let def = self.inst().and_then(Inst::def);
        def.is_some_and(|var| term.operands().contains(&var.into())) || self.overwrites(term)
    }

    /// Whether the term is a load, and this may write what it reads.
    pub(super) fn overwrites(self, term: Term) -> bool {
        let (Term::Value(Rvalue::Load(access, address)), Some(inst), None) =
            (term, self.inst(), self.callee)
        else {
            return false;
        };
        if term == Term::foreign_load() {
            return self.flow.aliasing.may_change_shared(inst);
        }
        self.flow.aliasing.may_change(inst, access, address)
    }

    fn has(self, term: Term, property: Property) -> bool {
        let var = || term.var().map(|var| &self.flow.locals.vars[var]);
        let ty = || term.value()?.ty(|operand| self.flow.locals.ty(operand));
        match property {
            Property::Pure => term.value().is_some_and(|value| !value.can_trap()),
            Property::Constant => term.operand().is_some() && term.var().is_none(),
            Property::Number => matches!(term.operand(), Some(Operand::Const(_))),
            Property::Variable => term.var().is_some(),
            Property::Temporary => var().is_some_and(|var| var.name.is_none()),
            Property::Operand => term.operand().is_some(),
            Property::Load => term.is_load(),
            Property::Integer => ty().is_some_and(Ty::is_int),
            Property::Float => ty().is_some_and(|ty| !ty.is_int()),
            Property::Typed(wanted) => ty() == Some(wanted),
        }
    }
}

fn offset(address: Address) -> Operand {
    Operand::int(Ty::I64, address.offset.into())
}

fn callee_of(call: &Call) -> Option<Term> {
    match call.callee {
        Callee::Direct(function) => Some(Operand::Function(function).into()),
        Callee::Indirect(..) | Callee::Intrinsic(_) => None,
    }
}

fn call_parts(call: &Call, wanted: Form) -> Option<Tuple> {
    let callee =
        callee_of(call).filter(|_| wanted == Form::Call { has_dest: call.dest.is_some() })?;
    let args = call.args.iter().copied().map(Term::from);
    Some(call.dest.map(Term::from).into_iter().chain([callee]).chain(args).collect())
}
