//! Random valid bytecode, in shapes that no emitter would choose: statements amid expressions, and
//! assignments to locals that are already on the stack.

use super::*;
use crate::scalar::{UnOp, Value};

const FUNCTIONS: u32 = 3;
/// Two locals of each type, of which the first four are parameters, and then the loop counter.
const LOCALS: [Ty; 9] =
    [Ty::I32, Ty::I64, Ty::F32, Ty::F64, Ty::I32, Ty::I64, Ty::F32, Ty::F64, Ty::I32];
const COUNTER: u32 = 8;
const OBJECT_SIZE: u32 = 256;

/// A module that ends, with a status that depends on its locals. Only a division can trap.
pub(super) fn random_module(seed: u64) -> Module {
    let mut generator =
        Generator { random: Random::new(seed), ops: Vec::new(), tables: Vec::new(), function: 0 };
    let mut module =
        module((0..FUNCTIONS).map(|index| generator.function(index)).collect::<Vec<_>>());
    module.globals[0].size = OBJECT_SIZE;
    module.signatures = vec![Signature::new(&LOCALS[..4], Some(Ty::I32))];
    module
}

struct Generator {
    random: Random,
    ops: Vec<Op>,
    tables: Vec<JumpTable>,
    function: u32,
}

impl Generator {
    fn function(&mut self, index: u32) -> Function {
        self.function = index;
        self.ops = vec![
            Op::SlotAddress(0, 0),
            int(0),
            long(OBJECT_SIZE.into()),
            Op::Intrinsic(Intrinsic::FillMemory),
        ];
        let top = self.here();
        (0..=self.random.below(8)).for_each(|_| self.control());
        self.ops.extend([
            Op::Get(COUNTER),
            int(1),
            Op::Binary(BinOp::Add, Ty::I32),
            Op::Tee(COUNTER),
        ]);
        self.ops.extend([int(3), Op::Binary(BinOp::Lt, Ty::I32), Op::JumpIf(top), int(0)]);
        for (local, &ty) in (0..).zip(&LOCALS) {
            self.ops.extend([int(31), Op::Binary(BinOp::Mul, Ty::I32), Op::Get(local)]);
            self.ops.extend(
                (ty != Ty::I32)
                    .then(|| Op::Unary(if ty.is_int() { UnOp::Wrap } else { UnOp::ToI32 }, ty)),
            );
            self.ops.push(Op::Binary(BinOp::Add, Ty::I32));
        }
        self.ops.push(Op::Return);
        let (ops, tables) = (std::mem::take(&mut self.ops), std::mem::take(&mut self.tables));
        let code = Code {
            locals: LOCALS.into(),
            slots: vec![slot(OBJECT_SIZE)],
            ops,
            tables,
            lines: Vec::new(),
        };
        Function {
            code: Some(code),
            ..import(&format!("f{index}"), if index == 0 { &[] } else { &LOCALS[..4] })
        }
    }

    fn here(&self) -> u32 {
        self.ops.len() as u32
    }

    /// A statement that may be skipped.
    fn control(&mut self) {
        let kind = self.random.below(6);
        if kind > 2 {
            return self.statement(3);
        }
        let ty = if kind == 2 { self.random.pick(&[Ty::I32, Ty::I64]) } else { Ty::I32 };
        self.expression(ty, 2);
        let jump = self.here();
        self.ops.push(Op::Switch(self.tables.len() as u32));
        self.statement(2);
        let (then, end) = (jump + 1, self.here());
        match kind {
            0 => self.ops[jump as usize] = Op::JumpIf(end),
            1 => self.ops[jump as usize] = Op::JumpUnless(end),
            _ => self.tables.push(JumpTable {
                low: -1,
                targets: vec![then, then, end, then],
                default: end,
            }),
        }
    }

    fn statement(&mut self, depth: u32) {
        let ty = self.random.pick(Ty::ALL);
        let last = match self.random.below(8) {
            0 => Op::Drop,
            1..4 => {
                let (access, start) = (self.access(ty), self.ops.len());
                let offset = self.address(ty, depth);
                if self.random.below(2) == 0 {
                    self.ops.extend_from_within(start..);
                    self.ops.push(Op::Load(access, offset));
                    self.operate(ty, ty, depth);
                    return self.ops.push(Op::Store(access, offset));
                }
                Op::Store(access, offset)
            }
            _ => Op::Set(self.local(ty)),
        };
        self.expression(ty, depth);
        self.ops.push(last);
    }

    fn expression(&mut self, ty: Ty, depth: u32) {
        let depth_left = depth.saturating_sub(1);
        let last = match self.random.below(if depth == 0 { 3 } else { 16 }) {
            0 => Op::Const(self.constant(ty)),
            1 | 2 => Op::Get(self.local(ty)),
            3 | 4 => self.unary(ty, depth_left),
            5 | 6 => Op::Load(self.access(ty), self.address(ty, depth_left)),
            7 => {
                self.expression(ty, depth_left);
                Op::Tee(self.local(ty))
            }
            8 => {
                self.expression(ty, depth_left);
                return self.statement(depth_left);
            }
            9 => {
                [Ty::I32, ty, ty].into_iter().for_each(|ty| self.expression(ty, depth_left));
                Op::Select
            }
            10 if ty == Ty::I32 && self.function + 1 < FUNCTIONS => {
                LOCALS[..4].iter().for_each(|&ty| self.expression(ty, depth_left));
                if self.random.below(2) == 0 {
                    Op::Call(self.function + 1)
                } else {
                    self.ops.push(Op::FunctionAddress(self.function + 1));
                    Op::CallIndirect(0)
                }
            }
            _ => {
                let operands = if ty == Ty::I32 && self.random.below(3) == 0 {
                    self.random.pick(Ty::ALL)
                } else {
                    ty
                };
                self.expression(operands, depth_left);
                return self.operate(operands, ty, depth_left);
            }
        };
        self.ops.push(last);
    }

    /// The bits of a NaN are left open, so no float is read as an integer.
    fn unary(&mut self, result: Ty, depth: u32) -> Op {
        loop {
            let (op, ty) = (self.random.pick(UnOp::ALL), self.random.pick(Ty::ALL));
            if op.result(ty) == Some(result) && (op != UnOp::Reinterpret || ty.is_int()) {
                self.expression(ty, depth);
                return Op::Unary(op, ty);
            }
        }
    }

    /// Combines the top of the stack with a second operand.
    fn operate(&mut self, ty: Ty, result: Ty, depth: u32) {
        let mut choices: Vec<_> =
            BinOp::ALL.iter().copied().filter(|op| op.result(ty) == Some(result)).collect();
        if ty == result {
            choices.extend([[BinOp::Add, BinOp::Mul]; 3].as_flattened());
        }
        let op = self.random.pick(&choices);
        if op.can_trap(ty) && self.random.below(2) == 0 {
            self.ops.push(Op::Const(Value::int(
                ty,
                self.random.pick(&[1, -1, 2, 3, 7, -7, 10, 64, 1_000_003]),
            )));
        } else {
            self.expression(ty, depth);
            if op.can_trap(ty) && self.random.below(20) > 0 {
                self.ops.extend([Op::Const(Value::int(ty, 1)), Op::Binary(BinOp::Or, ty)]);
            }
        }
        self.ops.push(Op::Binary(op, ty));
    }

    /// Pushes a base and gives an offset. Each type of float has a part of the object to itself.
    fn address(&mut self, ty: Ty, depth: u32) -> i32 {
        self.ops.push(self.random.pick(&[Op::GlobalAddress(0, 8), Op::SlotAddress(0, 8)]));
        if self.random.below(2) == 0 {
            self.expression(Ty::I32, depth.saturating_sub(1));
            let widen = self.random.pick(&[UnOp::Sext, UnOp::Zext]);
            let (op, scale) = self.random.pick(&[(BinOp::Mul, 8), (BinOp::Shl, 3)]);
            self.ops.extend([
                int(3),
                Op::Binary(BinOp::And, Ty::I32),
                Op::Unary(widen, Ty::I32),
                long(scale),
            ]);
            self.ops.extend([Op::Binary(op, Ty::I64), Op::Binary(BinOp::Add, Ty::I64)]);
        }
        match ty {
            Ty::I32 | Ty::I64 => self.random.pick(&[-8, 0, 1, 4]),
            Ty::F32 => 64,
            Ty::F64 => 128,
        }
    }

    fn access(&mut self, ty: Ty) -> Access {
        let choices: Vec<_> =
            Access::ALL.iter().copied().filter(|access| access.ty() == ty).collect();
        self.random.pick(&choices)
    }

    fn local(&mut self, ty: Ty) -> u32 {
        ty as u32 + self.random.pick(&[0, 4])
    }

    fn constant(&mut self, ty: Ty) -> Value {
        let float =
            self.random.pick(&[0.0, -0.0, 1.0, -2.5, 0.1, 1e10, 77.0, f64::INFINITY, f64::NAN]);
        let edges = [
            0,
            1,
            -1,
            2,
            5,
            8,
            31,
            33,
            255,
            -129,
            0x1234_5678,
            1 << 31,
            (1 << 32) - 1,
            i64::MIN,
            i64::MAX,
        ];
        match ty {
            Ty::I32 | Ty::I64 => Value::int(ty, self.random.pick(&edges)),
            Ty::F32 => (float as f32).into(),
            Ty::F64 => float.into(),
        }
    }
}
