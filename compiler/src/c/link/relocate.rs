//! Rewrites a definition from the ids of its object to those of the program.

use std::mem;

use cranelift_entity::EntityRef;
use weir_passes::ir::{
    Block, Body, Call, Callee, FuncId, GlobalId, Inst, InstKind, Operand, Relocation, Signature,
    Stmt, Symbol, Ty,
};

use super::adapt::{Adapter, Expected};
use super::reachable::reachable_blocks;
use super::table::Entity;
use super::{Linker, Target};

/// The relocation of one body.
struct BodyRelocator<'l, 'o> {
    linker: &'l mut Linker<'o>,
    object: usize,
    /// The undefined symbols in the instruction at hand.
    undefined: Vec<Symbol>,
}

impl Linker<'_> {
    pub(super) fn relocate_global(&mut self, object: usize, from: GlobalId, to: GlobalId) {
        let mut relocations = mem::take(&mut self.program.decls.globals[to].relocations);
        relocations.retain_mut(|Relocation { symbol, .. }| {
            let entity = Entity { object, symbol: *symbol };
            match self.resolve(entity) {
                Target::Defined(resolved) => {
                    *symbol = self.addressed(resolved);
                    return true;
                }
                Target::Null => {}
                Target::Undefined => {
                    let user = &self.objects[object].globals[from].identity;
                    self.report_undefined(entity, user.name.clone(), user.span);
                }
            }
            false
        });
        self.program.decls.globals[to].relocations = relocations;
    }

    pub(super) fn relocate_function(&mut self, object: usize, from: FuncId, to: FuncId) {
        let Some(mut body) = self.objects[object].functions[from].body.take() else { return };
        let mut relocator = BodyRelocator { linker: self, object, undefined: Vec::new() };
        let mut undefined = Vec::new();
        for block in body.blocks().keys() {
            relocator.block(&mut body, block, &mut undefined);
        }
        if !undefined.is_empty() {
            // Like gcc at any level, accept a reference that a constant condition rules out.
            let is_reachable = reachable_blocks(&body);
            for (_, stmt, symbol) in undefined.into_iter().filter(|it| is_reachable[it.0]) {
                let user = self.program.decls.functions[to].name.clone();
                let span = self.objects[object].statements[stmt].1;
                self.report_undefined(Entity { object, symbol }, user, span);
            }
        }
        self.program.bodies[to] = Some(body);
    }
}

impl BodyRelocator<'_, '_> {
    fn block(&mut self, body: &mut Body, block: Block, undefined: &mut Vec<(Block, Stmt, Symbol)>) {
        let first_stmt = self.linker.first_stmt[self.object];
        let renumber = |stmt: Stmt| Stmt::new(first_stmt + stmt.index());
        let old = mem::take(body.insts_mut(block));
        let mut insts = Vec::with_capacity(old.len());
        for mut inst in old {
            inst.for_each_operand_mut(|operand| self.operand(operand));
            let Inst { kind, stmt } = inst;
            let mut out =
                Adapter { locals: &mut body.locals, insts: &mut insts, stmt: renumber(stmt) };
            match kind {
                InstKind::Call(call) if let Callee::Direct(callee) = call.callee => {
                    self.direct_call(call, callee, &mut out);
                }
                kind => out.push(kind),
            }
            undefined.extend(self.undefined.drain(..).map(|symbol| (block, stmt, symbol)));
        }
        *body.insts_mut(block) = insts;
        let terminator = body.terminator_mut(block);
        terminator.for_each_operand_mut(|operand| self.operand(operand));
        undefined.extend(self.undefined.drain(..).map(|symbol| (block, terminator.stmt, symbol)));
        terminator.stmt = renumber(terminator.stmt);
    }

    fn resolve(&mut self, symbol: Symbol) -> Option<Symbol> {
        match self.linker.resolve(Entity { object: self.object, symbol }) {
            Target::Defined(resolved) => return Some(resolved),
            Target::Null => {}
            Target::Undefined => self.undefined.push(symbol),
        }
        None
    }

    fn operand(&mut self, operand: &mut Operand) {
        let (symbol, offset) = match *operand {
            Operand::Global(global, offset) => (Symbol::Global(global), offset),
            Operand::Function(function) => (Symbol::Function(function), 0),
            _ => return,
        };
        *operand = match self.resolve(symbol).map(|it| self.linker.addressed(it)) {
            Some(Symbol::Global(global)) => Operand::Global(global, offset),
            Some(Symbol::Function(function)) => Operand::Function(function),
            None => Operand::int(Ty::I64, offset.into()),
        };
    }

    fn direct_call(&mut self, mut call: Box<Call>, declared: FuncId, out: &mut Adapter<'_>) {
        let Some(Symbol::Function(callee)) = self.resolve(Symbol::Function(declared)) else {
            let params: Vec<_> = call.args.iter().map(|&arg| out.locals.ty(arg)).collect();
            let result = call.dest.map(|dest| out.locals.vars[dest].ty);
            call.callee =
                Callee::Indirect(Operand::int(Ty::I64, 0), Signature::new(params, result));
            return out.push(InstKind::Call(call));
        };
        call.callee = Callee::Direct(callee);
        if let Some(load) = self.linker.open_list(&mut call, out.locals) {
            out.push(load);
        }
        let is_variadic = self.linker.is_variadic[callee];
        let has_extras = self.linker.objects[self.object].functions[declared].is_variadic;
        let signature = &self.linker.program.decls.functions[callee].signature;
        out.call(call, has_extras, Expected { signature, is_variadic });
    }
}
