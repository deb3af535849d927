//! Bytecode from whose trace the IR's instructions can be read off, one by one.
//!
//! The emitter moves and merges instructions within a block, and leaves out jumps to the next one.
//! So each instruction gets a block and a statement of its own, and written jumps become branches.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use weir_passes::analysis::dependence::{Probe, Variable};
use weir_passes::ir::{
    Access, Address, BinOp, Block, BlockData, Body, Comparison, Declarations, FuncId, Inst,
    Location, Operand, Rvalue, Stmt, Terminator, TerminatorKind, Ty,
};
use weir_vm::bytecode::{Code, Module, Op};

use crate::emit::emit;
use crate::inspect::slice::source::Source;

/// What a stack instruction stands for.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    Code(Location),
    /// A load that tells where a probed object of this size lies.
    Probe(u32),
}

pub(super) struct Traced {
    pub module: Module,
    /// By function and stack instruction. An origin is at its access, or else at its first one.
    pub origins: Vec<Vec<Option<Origin>>>,
}

struct Spreader<'a> {
    source: &'a Source,
    probes: &'a [Probe],
    decls: &'a mut Declarations,
    origins: SecondaryMap<Stmt, Option<Origin>>,
}

impl Traced {
    pub(super) fn new(source: &Source, probes: &[Probe]) -> Self {
        let mut program = source.subject.program.clone();
        let origins = SecondaryMap::new();
        let mut spreader = Spreader { source, probes, decls: &mut program.decls, origins };
        for (function, body) in source.subject.program.defined() {
            program.bodies[function] = Some(spreader.spread(function, body));
        }
        let by_stmt = spreader.origins;
        let module = emit(&program);
        let codes = module.functions.iter().map(|function| function.code.as_ref());
        let origins = codes.map(|it| it.map_or(Vec::new(), |it| locate(it, &by_stmt))).collect();
        Self { module, origins }
    }
}

fn locate(code: &Code, by_stmt: &SecondaryMap<Stmt, Option<Origin>>) -> Vec<Option<Origin>> {
    let is_access = |&pc: &usize| {
        matches!(
            code.ops[pc],
            Op::Load(..) | Op::Store(..) | Op::Call(_) | Op::CallIndirect(_) | Op::Intrinsic(_)
        )
    };
    let mut origins = vec![None; code.ops.len()];
    let ends = code.lines.iter().skip(1).map(|run| run.0 as usize).chain([code.ops.len()]);
    for (&(first, stmt), end) in code.lines.iter().zip(ends) {
        let first = first as usize;
        origins[(first..end).find(is_access).unwrap_or(first)] = by_stmt[Stmt::from_u32(stmt)];
    }
    origins
}

impl Spreader<'_> {
    /// A copy of a statement that stands for one origin.
    fn tag(&mut self, stmt: Stmt, origin: Origin) -> Stmt {
        let tag = self.decls.statements.push(self.source.statement(stmt).clone());
        self.origins[tag] = Some(origin);
        tag
    }

    fn spread(&mut self, function: FuncId, body: &Body) -> Body {
        let mut locals = body.locals.clone();
        let mut blocks = PrimaryMap::<Block, BlockData>::new();
        let (mut starts, mut ends) = (Vec::new(), Vec::new());
        let push = |blocks: &mut PrimaryMap<Block, BlockData>, inst: Inst| {
            let rest = BlockData::jump(Block::new(blocks.len() + 1), inst.stmt);
            blocks.push(BlockData { insts: vec![inst], ..rest });
        };
        for at in body.locations() {
            starts.extend((at.index == 0).then(|| blocks.next_key()));
            let stmt = body.stmt(at);
            for (base, size) in self.probed_objects(function, at) {
                let load = Rvalue::Load(Access::U8, Address { base, offset: 0 });
                let tag = self.tag(stmt, Origin::Probe(size));
                push(&mut blocks, Inst::assign(locals.add_temp(Ty::I32), load, tag));
            }
            let stmt = self.tag(stmt, Origin::Code(at));
            if let Some(inst) = body.inst(at) {
                push(&mut blocks, Inst { kind: inst.kind.clone(), stmt });
                continue;
            }
            let kind = match body[at.block].terminator.kind {
                TerminatorKind::Jump(target) if self.source.owner(function, at).is_some() => {
                    let [lhs, rhs] = [1, 0].map(|n| Operand::int(Ty::I32, n));
                    let always = Comparison { op: BinOp::Ne, ty: Ty::I32, lhs, rhs };
                    TerminatorKind::Branch(always, target, target)
                }
                ref other => other.clone(),
            };
            ends.push(
                blocks.push(BlockData { insts: Vec::new(), terminator: Terminator { kind, stmt } }),
            );
        }
        for end in ends {
            let kind = &mut blocks[end].terminator.kind;
            *kind = kind.map_targets(|target| starts[target.index()]);
        }
        Body::new(locals, blocks)
    }

    fn probed_objects(&self, function: FuncId, at: Location) -> Vec<(Operand, u32)> {
        let slots = &self.source.subject.body(function).locals.slots;
        let probes =
            self.probes.iter().filter(|probe| (probe.function, probe.at) == (function, at));
        let objects = probes.flat_map(|probe| &probe.variables).filter_map(|&variable| {
            let size = match variable {
                Variable::Scalar(_) => 0,
                Variable::Slot(slot) => slots[slot].size,
                Variable::Global(global) => self.decls.globals[global].size,
                Variable::Copy(_, size) => size,
            };
            Some((variable.address()?, size))
        });
        objects.filter(|object| object.1 > 0).collect()
    }
}
