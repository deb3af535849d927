//! Writes down, as code, all that the parts of a program which were not given may do.
//!
//! They may read and write every global that is not `static`, and call every function that they can
//! name or have been handed. With bodies that say so, no analysis needs a rule of its own for them:
//!
//! ```text
//! unseen(a):  world(a); return hub()
//! hub():      given = world(taken, @shared, ...)
//!             taken = exported(given, ...)   or   taken = (*given)(given, ...)
//!             again from the top, or return given
//! ```
//!
//! `world` is an import that may do anything with what it is or was ever passed. The bodies are for
//! analysis only: they are not well typed.

use std::borrow::Cow;

use cranelift_entity::EntityRef;
use weir_vm::library::description::ErrnoUse;

use super::library::observes_errno;
use crate::analysis::CallGraph;
use crate::ir::{
    Body, Call, Callee, Description, FuncId, FunctionDecl, Inst, InstKind, LinearBody, Operand,
    Program, Provider, Signature, Stmt, TerminatorKind, Ty, Var,
};

/// The program with a body for each function that it lacks, and with an entry. The ids that it has
/// stay the same.
pub fn closed(program: &Program) -> Cow<'_, Program> {
    if !program.decls.is_partial || program.decls.statements.is_empty() {
        return Cow::Borrowed(program);
    }
    let mut closed = program.clone();
    closed.decls.is_partial = false;
    let mut declare = |provider, signature| {
        let decl = FunctionDecl { provider, ..FunctionDecl::new("(unseen code)", signature) };
        closed.decls.functions.push(decl)
    };
    let giving = Signature::new([], Some(Ty::I64));
    let hub = declare(Provider::Unseen, giving.clone());
    let start = declare(Provider::Unseen, giving);
    // A pointer that comes from unseen code may name a function of its own.
    let own = called_signatures(program).into_iter().map(|it| declare(Provider::Unseen, it));
    let globals = program.decls.globals.iter().filter(|it| it.1.is_external);
    let known = own.map(Operand::Function).chain(globals.map(|it| Operand::Global(it.0, 0)));
    let known: Vec<_> = known.collect();
    let errno = if observes_errno(&program.decls) { ErrnoUse::Sets } else { ErrnoUse::Ignores };
    let takes_all = Signature::new(vec![Ty::I64; 1 + known.len()], Some(Ty::I64));
    let world =
        declare(Provider::Library(Description { errno, ..Description::UNKNOWN }), takes_all);
    let unseen = Unseen { program, world, hub, known };
    for (id, decl) in closed.decls.functions.iter().filter(|it| it.1.provider == Provider::Unseen) {
        let is_caller = id == hub || id == start;
        let body =
            if is_caller { unseen.caller(id == hub) } else { unseen.callee(&decl.signature) };
        closed.bodies[id] = Some(body);
    }
    closed.decls.functions[start].exported = true;
    closed.decls.entry.get_or_insert(start);
    Cow::Owned(closed)
}

fn called_signatures(program: &Program) -> Vec<Signature> {
    let calls = program.defined().flat_map(|(_, body)| body.calls());
    distinct(calls.filter_map(|(_, call)| match &call.callee {
        Callee::Indirect(_, signature) => Some(signature),
        _ => None,
    }))
}

fn distinct<'a>(signatures: impl Iterator<Item = &'a Signature>) -> Vec<Signature> {
    let mut seen = hashbrown::HashSet::new();
    signatures.filter(|&signature| seen.insert(signature)).cloned().collect()
}

struct Unseen<'a> {
    program: &'a Program,
    world: FuncId,
    hub: FuncId,
    /// The addresses that it has from the start.
    known: Vec<Operand>,
}

impl Unseen<'_> {
    fn callee(&self, signature: &Signature) -> Body {
        let mut code = LinearBody::new(Stmt::new(0));
        code.locals.params = signature.params.iter().map(|&ty| code.locals.add_temp(ty)).collect();
        let given = code.locals.add_temp(Ty::I64);
        for param in code.locals.params.clone() {
            call(&mut code, None, Callee::Direct(self.world), vec![param.into()]);
        }
        call(&mut code, Some(given), Callee::Direct(self.hub), Vec::new());
        code.transfer(TerminatorKind::Return(signature.result.map(|_| given.into())), Stmt::new(0));
        code.partition()
    }

    /// The hub, or the start of the program. That is the hub without its feedback: what it passes and
    /// stores is the program's input, at which a slice ends. Beside a `main`, it only sets up globals.
    fn caller(&self, has_feedback: bool) -> Body {
        let (decls, stmt) = (&self.program.decls, Stmt::new(0));
        let mut code = LinearBody::new(stmt);
        let [given, taken] = [(); 2].map(|()| code.locals.add_temp(Ty::I64));
        let [top, choice, end] = [(); 3].map(|()| code.new_label());
        let graph = CallGraph::of(self.program);
        let named = decls.functions.iter().filter(|it| it.1.exported && decls.entry != Some(it.0));
        let named = named.map(|(id, decl)| (Callee::Direct(id), decl.signature.clone()));
        let handed = decls.functions.iter().filter(|it| graph.is_address_taken(it.0));
        let handed = distinct(handed.map(|it| &it.1.signature)).into_iter();
        let callees =
            named.chain(handed.map(|it| (Callee::Indirect(given.into(), it.clone()), it)));
        let callees = callees.filter(|_| has_feedback || decls.entry.is_none());
        let callees: Vec<_> = callees.map(|callee| (code.new_label(), callee)).collect();

        code.place(top);
        let args = [taken.into()].into_iter().chain(self.known.iter().copied()).collect();
        call(&mut code, Some(given), Callee::Direct(self.world), args);
        code.place(choice);
        let cases = (0..).zip(callees.iter().map(|callee| callee.0)).collect();
        code.transfer(TerminatorKind::Switch(given.into(), cases, end), stmt);
        for (label, (callee, signature)) in callees {
            code.place(label);
            let args = vec![given.into(); signature.params.len()];
            call(&mut code, signature.result.map(|_| taken), callee, args);
            code.transfer(TerminatorKind::Jump(if has_feedback { top } else { choice }), stmt);
        }
        code.place(end);
        code.transfer(TerminatorKind::Return(Some(given.into())), stmt);
        code.partition()
    }
}

fn call(code: &mut LinearBody, dest: Option<Var>, callee: Callee, args: Vec<Operand>) {
    let kind = InstKind::Call(Box::new(Call { dest, callee, args }));
    code.push(Inst { kind, stmt: Stmt::new(0) });
}
