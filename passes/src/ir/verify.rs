//! The rules of well-formed IR, which every pass may assume and must keep.

use cranelift_entity::EntityRef;
use weir_vm::scalar::Ty;

use super::block::TerminatorKind;
use super::body::Body;
use super::ids::{FuncId, Stmt, Var};
use super::inst::{Call, Callee, Inst, InstKind};
use super::locals::Locals;
use super::operand::Operand;
use super::program::{Declarations, GlobalData, Program, Symbol};
use super::rvalue::Rvalue;

/// A broken rule.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {message}")]
#[non_exhaustive]
pub struct VerifyError {
    /// The function, block and instruction, or the declaration.
    pub place: String,
    /// What is wrong there.
    pub message: String,
}

type Checked<T = ()> = Result<T, String>;

macro_rules! ensure {
    ($condition:expr, $($message:tt)*) => {
        if $condition { Ok(()) } else { Err(format!($($message)*)) }?
    };
}

fn at(place: impl FnOnce() -> String, result: Checked) -> Result<(), VerifyError> {
    result.map_err(|message| VerifyError { place: place(), message })
}

/// Checks a whole program.
pub fn verify(program: &Program) -> Result<(), VerifyError> {
    let decls = &program.decls;
    for global in decls.globals.values() {
        at(|| format!("global `{}`", global.name), check_global(decls, global))?;
    }
    for stmt in decls.statements.keys() {
        at(|| stmt.to_string(), check_statement(decls, stmt))?;
    }
    at(|| "program".into(), check_functions(program))?;
    program.defined().try_for_each(|(function, body)| verify_body(decls, function, body))
}

/// Checks one function's ids, types and edges, and that its cached graphs are current.
pub(crate) fn verify_body(
    decls: &Declarations,
    function: FuncId,
    body: &Body,
) -> Result<(), VerifyError> {
    let name = &decls.functions[function].name;
    let checker = Checker { decls, function, locals: &body.locals };
    at(|| format!("function `{name}`"), checker.head(body))?;
    for (block, data) in body.blocks() {
        for (index, inst) in data.insts.iter().enumerate() {
            at(|| format!("function `{name}`, {block}, instruction {index}"), checker.inst(inst))?;
        }
        let end = &data.terminator;
        let result = checker.terminator(&end.kind, end.stmt).and(check_targets(body, &end.kind));
        at(|| format!("function `{name}`, end of {block}"), result)?;
    }
    let cache = body.is_cache_current().then_some(()).ok_or("a cached graph is stale".into());
    at(|| format!("function `{name}`"), cache)
}

fn check_functions(program: &Program) -> Checked {
    let functions = &program.decls.functions;
    ensure!(program.defined().all(|(id, _)| functions.is_valid(id)), "a body has no declaration");
    let entry = program.decls.entry;
    ensure!(entry.is_none_or(|id| program.bodies[id].is_some()), "the entry has no body");
    Ok(())
}

fn check_targets(body: &Body, kind: &TerminatorKind) -> Checked {
    for target in kind.targets() {
        ensure!(body.blocks().is_valid(target), "{target} does not exist");
        ensure!(target != body.entry(), "an edge leads to the entry");
    }
    Ok(())
}

pub(super) fn check_statement(decls: &Declarations, stmt: Stmt) -> Checked {
    let statement = &decls.statements[stmt];
    ensure!(decls.files.is_valid(statement.file), "{} does not exist", statement.file);
    let inlined = statement.inlined.as_ref();
    ensure!(inlined.is_none_or(|from| from.call < stmt), "its call must be an earlier statement");
    Ok(())
}

pub(super) fn check_object(size: u32, align: u32) -> Checked {
    ensure!(i32::try_from(size).is_ok(), "an object must be smaller than 2 GiB");
    ensure!(align.is_power_of_two(), "the alignment {align} is not a power of two");
    Ok(())
}

pub(super) fn check_global(decls: &Declarations, global: &GlobalData) -> Checked {
    check_object(global.size, global.align)?;
    ensure!(global.data.len() <= global.size as usize, "the data is longer than the object");
    let mut free = 0;
    for relocation in &global.relocations {
        let offset = u64::from(relocation.offset);
        ensure!(offset >= free, "the address at offset {offset} overlaps or is out of order");
        free = offset + 8;
        ensure!(free <= global.size.into(), "the address at offset {offset} is outside the object");
        check_symbol(decls, relocation.symbol)?;
    }
    Ok(())
}

fn check_symbol(decls: &Declarations, symbol: Symbol) -> Checked {
    match symbol {
        Symbol::Global(id) => ensure!(decls.globals.is_valid(id), "{id} does not exist"),
        Symbol::Function(id) => ensure!(decls.functions.is_valid(id), "{id} does not exist"),
    }
    Ok(())
}

/// Checks the instructions of one function.
pub(crate) struct Checker<'a> {
    pub(crate) decls: &'a Declarations,
    pub(crate) function: FuncId,
    pub(crate) locals: &'a Locals,
}

impl Checker<'_> {
    fn head(&self, body: &Body) -> Checked {
        ensure!(!body.blocks().is_empty(), "it has no block");
        let params = &self.locals.params;
        let operands: Vec<_> = params.iter().copied().map(Operand::Var).collect();
        self.arguments(&operands, &self.decls.functions[self.function].signature.params)?;
        let mut seen = vec![false; self.locals.vars.len()];
        let is_distinct = params.iter().all(|p| !std::mem::replace(&mut seen[p.index()], true));
        ensure!(is_distinct, "a variable receives two arguments");
        self.locals.slots.values().try_for_each(|slot| check_object(slot.size, slot.align))
    }

    pub(crate) fn inst(&self, inst: &Inst) -> Checked {
        self.statement(inst.stmt)?;
        match &inst.kind {
            InstKind::Assign(dest, value) => self.result(*dest, self.rvalue(*value)?),
            InstKind::Store(access, address, value) => {
                self.expect(address.base, Ty::I64).and(self.expect(*value, access.ty()))
            }
            InstKind::Call(call) => self.call(call),
        }
    }

    pub(crate) fn terminator<T>(&self, kind: &TerminatorKind<T>, stmt: Stmt) -> Checked {
        self.statement(stmt)?;
        match kind {
            TerminatorKind::Jump(_) | TerminatorKind::Trap(_) => {}
            TerminatorKind::Branch(test, ..) => {
                ensure!(test.op.is_comparison(), "a branch needs a comparison, not `{}`", test.op);
                self.rvalue(test.to_rvalue())?;
            }
            TerminatorKind::Switch(value, cases, _) => {
                let ty = self.operand(*value)?;
                ensure!(ty.is_int(), "a switch needs an integer, not {ty}");
                ensure!(cases.is_sorted_by(|a, b| a.0 < b.0), "the cases must ascend strictly");
                let fits = |case: &(i64, T)| Operand::int(ty, case.0).as_int() == Some(case.0);
                ensure!(cases.iter().all(fits), "a case is outside the range of {ty}");
            }
            TerminatorKind::Return(value) => {
                match (*value, self.decls.functions[self.function].signature.result) {
                    (Some(value), Some(ty)) => self.expect(value, ty)?,
                    (None, Some(ty)) => return Err(format!("the function must return an {ty}")),
                    (value, None) => ensure!(value.is_none(), "the function has no result"),
                }
            }
        }
        Ok(())
    }

    fn call(&self, call: &Call) -> Checked {
        match call.callee {
            Callee::Direct(function) => check_symbol(self.decls, Symbol::Function(function))?,
            Callee::Indirect(pointer, _) => self.expect(pointer, Ty::I64)?,
            Callee::Intrinsic(_) => {}
        }
        let (params, result) = self.decls.signature_of(&call.callee);
        self.arguments(&call.args, params)?;
        call.dest.map_or(Ok(()), |dest| self.result(dest, result.ok_or("the call has no result")?))
    }

    fn arguments(&self, args: &[Operand], params: &[Ty]) -> Checked {
        let (found, expected) = (args.len(), params.len());
        ensure!(found == expected, "expected {expected} argument(s), found {found}");
        args.iter().zip(params).try_for_each(|(&arg, &ty)| self.expect(arg, ty))
    }

    fn rvalue(&self, value: Rvalue) -> Checked<Ty> {
        let refused = |op: &str, ty: Ty| format!("`{op}` does not take {ty}");
        match value {
            Rvalue::Copy(a) => self.operand(a),
            Rvalue::Unary(op, ty, a) => {
                self.expect(a, ty)?;
                op.result(ty).ok_or_else(|| refused(op.name(), ty))
            }
            Rvalue::Binary(op, ty, a, b) => {
                self.expect(a, ty).and(self.expect(b, ty))?;
                op.result(ty).ok_or_else(|| refused(op.name(), ty))
            }
            Rvalue::Select(condition, a, b) => {
                let ty = self.operand(a)?;
                self.expect(condition, Ty::I32).and(self.expect(b, ty)).map(|()| ty)
            }
            Rvalue::Load(access, address) => {
                self.expect(address.base, Ty::I64).map(|()| access.ty())
            }
        }
    }

    fn result(&self, dest: Var, ty: Ty) -> Checked {
        let declared = self.operand(dest.into())?;
        ensure!(declared == ty, "`{}` is {declared} but is given {ty}", self.locals.vars[dest]);
        Ok(())
    }

    fn expect(&self, operand: Operand, ty: Ty) -> Checked {
        let found = self.operand(operand)?;
        ensure!(found == ty, "expected an operand of type {ty}, found {found}");
        Ok(())
    }

    fn operand(&self, operand: Operand) -> Checked<Ty> {
        match operand {
            Operand::Var(var) => ensure!(self.locals.vars.is_valid(var), "{var} does not exist"),
            Operand::Slot(id, _) => ensure!(self.locals.slots.is_valid(id), "{id} does not exist"),
            Operand::Global(id, _) => check_symbol(self.decls, Symbol::Global(id))?,
            Operand::Function(id) => check_symbol(self.decls, Symbol::Function(id))?,
            Operand::Const(_) => {}
        }
        Ok(self.locals.ty(operand))
    }

    fn statement(&self, stmt: Stmt) -> Checked {
        ensure!(self.decls.statements.is_valid(stmt), "{stmt} does not exist");
        Ok(())
    }
}
