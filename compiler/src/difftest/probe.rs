//! Probes: calls that are put into a program to tell the tester where a run is, and what it holds.

use cranelift_entity::PrimaryMap;
use weir_passes::ir::{
    Body, Call, Callee, FuncId, FunctionDecl, Inst, InstKind, Location, Operand, Program,
    Signature, Stmt, Ty,
};

/// The import that probes call. No source language can spell it.
pub(super) const NAME: &str = "weir probe";

/// An instruction or terminator of a program.
pub(super) type Place = (FuncId, Location);

/// A probe passes its number, and two values.
pub(super) fn signature() -> Signature {
    Signature::new([Ty::I64; 3], None)
}

/// Writes the probes of one program.
#[derive(Clone, Copy)]
pub(super) struct Probes {
    pub function: FuncId,
}

impl Probes {
    pub(super) fn declare(program: &mut Program) -> Self {
        Self { function: program.decls.functions.push(FunctionDecl::new(NAME, signature())) }
    }

    /// The values that are not given are zero.
    pub(super) fn call(self, number: usize, values: &[Operand], stmt: Stmt) -> Inst {
        let mut args = [&[Operand::int(Ty::I64, number as i64)], values].concat();
        args.resize(3, Operand::int(Ty::I64, 0));
        let call = Call { dest: None, callee: Callee::Direct(self.function), args };
        Inst { kind: InstKind::Call(Box::new(call)), stmt }
    }
}

/// Gives each instruction and terminator a statement of its own, so that whatever carries a
/// statement, be it a remark, a pass's new code or bytecode, names the instruction it came from.
pub(super) fn number_instructions(program: &mut Program) -> PrimaryMap<Stmt, Place> {
    let (old, mut places) = (std::mem::take(&mut program.decls.statements), PrimaryMap::new());
    for (function, body) in program.bodies.iter_mut() {
        let Some(body) = body else { continue };
        for (block, data) in body.blocks_mut() {
            let stmts = data.insts.iter_mut().map(|inst| &mut inst.stmt);
            for (index, stmt) in stmts.chain([&mut data.terminator.stmt]).enumerate() {
                let mut statement = old[*stmt].clone();
                statement.inlined = None;
                *stmt = program.decls.statements.push(statement);
                places.push((function, Location { block, index }));
            }
        }
    }
    places
}

/// The body of a function that has one.
pub(super) fn body_of(program: &Program, function: FuncId) -> &Body {
    program.bodies[function].as_ref().expect("a place is in a body")
}
