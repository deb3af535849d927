//! Writes the tests and the call that do a loop's work before it, and then skip it.

use hashbrown::HashMap;

use super::recognize::{Idiom, filling};
use crate::ir::{
    Address, BinOp, Block, BlockData, Body, Call, Callee, Comparison, Entrance, Inst, InstKind,
    Intrinsic, Operand, Rvalue, Stmt, Terminator, TerminatorKind, Ty, UnOp,
};

/// Fewer trips than this are quicker than the arithmetic and the call.
const MIN_TRIPS: i64 = 12;

pub(super) fn write(body: &mut Body, Entrance { preheader, header, .. }: Entrance, idiom: &Idiom) {
    let stmt = body[header].terminator.stmt;
    Writer { body, block: preheader, header, stmt }.shortcut(idiom);
}

/// Appends code before a loop.
struct Writer<'a> {
    body: &'a mut Body,
    block: Block,
    header: Block,
    stmt: Stmt,
}

/// What the first iteration would do.
struct First {
    to: Operand,
    source: Source,
    size: u32,
    test: Comparison,
}

enum Source {
    Memory(Operand),
    Byte(Operand),
}

impl Writer<'_> {
    fn shortcut(mut self, idiom: &Idiom) {
        let first = self.first_iteration(idiom);
        let trips = self.trips(first.test, idiom.stride);
        let size = self.long(BinOp::Mul, trips, long(first.size.into()));
        let (intrinsic, source) = match first.source {
            Source::Memory(from) => {
                let lead = self.long(BinOp::Sub, first.to, from);
                self.require(Comparison { op: BinOp::GeU, ty: Ty::I64, lhs: lead, rhs: size });
                (Intrinsic::CopyMemory, from)
            }
            Source::Byte(byte) => (Intrinsic::FillMemory, byte),
        };
        let call = Call {
            dest: None,
            callee: Callee::Intrinsic(intrinsic),
            args: vec![first.to, source, size],
        };
        self.push(InstKind::Call(Box::new(call)));
        for &(var, stride) in &idiom.counters {
            let (ty, mut moved) =
                (self.body.locals.vars[var].ty, self.long(BinOp::Mul, trips, long(stride)));
            if ty == Ty::I32 {
                moved = self.compute(Rvalue::Unary(UnOp::Wrap, Ty::I64, moved));
            }
            self.push(InstKind::Assign(var, Rvalue::Binary(BinOp::Add, ty, var.into(), moved)));
        }
        let exit = self.body[self.header].terminator.other_target(self.header);
        self.body.set_terminator(self.block, TerminatorKind::Jump(exit.expect("an idiom ends")));
    }

    /// Does the loop's arithmetic once, into fresh variables.
    fn first_iteration(&mut self, idiom: &Idiom) -> First {
        let (mut values, mut from, mut store) = (HashMap::<Operand, Operand>::new(), None, None);
        let current =
            |values: &HashMap<_, _>, operand| values.get(&operand).copied().unwrap_or(operand);
        for mut inst in self.body[self.header].insts.clone() {
            inst.for_each_operand_mut(|operand| *operand = current(&values, *operand));
            match inst.kind {
                InstKind::Assign(_, Rvalue::Load(_, address)) => from = Some(self.pointer(address)),
                InstKind::Assign(dest, value) => {
                    _ = values.insert(dest.into(), self.compute(value))
                }
                InstKind::Store(access, to, value) => {
                    store = Some((access, self.pointer(to), value))
                }
                InstKind::Call(_) => {}
            }
        }
        let (access, to, value) = store.expect("an idiom has a store");
        let byte = || Source::Byte(filling(access, value).expect("an idiom copies or fills"));
        let test = idiom.test;
        First {
            to,
            source: from.map_or_else(byte, Source::Memory),
            size: access.size(),
            test: Comparison {
                lhs: current(&values, test.lhs),
                rhs: current(&values, test.rhs),
                ..test
            },
        }
    }

    /// The number of iterations. Leaves for the loop unless that is worthwhile and far from
    /// wrapping.
    fn trips(&mut self, test: Comparison, stride: i64) -> Operand {
        self.require(test);
        let (low, high) = if stride > 0 { (test.lhs, test.rhs) } else { (test.rhs, test.lhs) };
        let mut distance = self.compute(Rvalue::Binary(BinOp::Sub, test.ty, high, low));
        if test.ty == Ty::I32 {
            distance = self.compute(Rvalue::Unary(UnOp::Zext, Ty::I32, distance));
        }
        let excess = self.long(BinOp::Sub, distance, long(MIN_TRIPS * stride.abs()));
        self.require(Comparison { op: BinOp::LtU, ty: Ty::I64, lhs: excess, rhs: long(1 << 31) });
        let includes_bound = matches!(test.op, BinOp::Le | BinOp::LeU | BinOp::Ge | BinOp::GeU);
        let rounding = 2 * stride.abs() - i64::from(!includes_bound);
        let span = self.long(BinOp::Add, distance, long(rounding));
        self.long(BinOp::DivU, span, long(stride.abs()))
    }

    /// Goes on in a new block if a test holds, and else runs the loop.
    fn require(&mut self, test: Comparison) {
        let next = self.body.add_block(BlockData::jump(self.header, self.stmt));
        let kind = TerminatorKind::Branch(test, next, self.header);
        *self.body.terminator_mut(self.block) = Terminator { kind, stmt: self.stmt };
        self.block = next;
    }

    fn pointer(&mut self, address: Address) -> Operand {
        self.long(BinOp::Add, address.base, long(address.offset.into()))
    }

    fn long(&mut self, op: BinOp, a: Operand, b: Operand) -> Operand {
        self.compute(Rvalue::Binary(op, Ty::I64, a, b))
    }

    fn compute(&mut self, value: Rvalue) -> Operand {
        let result = self.body.locals.add_temp_for(value);
        self.push(InstKind::Assign(result, value));
        result.into()
    }

    fn push(&mut self, kind: InstKind) {
        self.body.insts_mut(self.block).push(Inst { kind, stmt: self.stmt });
    }
}

fn long(n: i64) -> Operand {
    Operand::int(Ty::I64, n)
}
