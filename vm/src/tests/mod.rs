//! Tests of whole modules, written directly in bytecode.

mod embedding;
mod engines;
mod fast;
mod file;
mod generate;
mod limits;
#[cfg(native_engine)]
mod native;
mod verifier;

use crate::bytecode::{
    Code, Function, Global, JumpTable, Location, Module, Op, Relocation, Slot, Symbol,
};
use crate::scalar::{Access, BinOp, Intrinsic, Signature, Ty};
use crate::{Builder, Engine, Outcome, Trap};

fn int(n: i32) -> Op {
    Op::Const(n.into())
}

fn long(n: i64) -> Op {
    Op::Const(n.into())
}

/// An exported function that gives an `i32`, and has no locals but its parameters.
fn function(name: &str, params: &[Ty], ops: &[Op]) -> Function {
    let code = Code { locals: params.into(), ops: ops.into(), ..Code::default() };
    Function { code: Some(code), exported: true, ..import(name, params) }
}

fn import(name: &str, params: &[Ty]) -> Function {
    Function {
        name: name.into(),
        signature: Signature::new(params, Some(Ty::I32)),
        ..Function::default()
    }
}

/// A module whose entry is its first function, with one global of 64 bytes.
fn module(functions: impl Into<Vec<Function>>) -> Module {
    let global = Global { name: "g".into(), size: 64, align: 8, ..Global::default() };
    Module {
        functions: functions.into(),
        globals: vec![global],
        entry: Some(0),
        ..Module::default()
    }
}

fn program(ops: &[Op]) -> Module {
    module([function("main", &[], ops)])
}

fn code(module: &mut Module, function: usize) -> &mut Code {
    module.functions[function].code.as_mut().unwrap()
}

fn slot(size: u32) -> Slot {
    Slot { name: "s".into(), size, align: 8 }
}

fn line(line: u32) -> Location {
    Location { file: 0, line, column: 3, inlined: None }
}

/// A module with something of everything, which exits with 47.
fn sample() -> Module {
    use Op::*;
    #[rustfmt::skip]
    let main = [
        SlotAddress(0, 0), GlobalAddress(0, 0), long(16),
        Op::Intrinsic(self::Intrinsic::CopyMemory),
        Get(0), Switch(0),
        Get(0), int(1), Binary(BinOp::Add, Ty::I32), Tee(0), int(5), Binary(BinOp::Lt, Ty::I32),
        JumpIf(4),
        Get(0), SlotAddress(0, 0), Load(Access::I64, 8), CallIndirect(0), Return,
    ];
    #[rustfmt::skip]
    let add = [
        Const(1.5.into()), Drop, GlobalAddress(0, 2), Load(Access::U8, -1), Get(0),
        Binary(BinOp::Add, Ty::I32), Return,
    ];
    let mut module = module([function("main", &[], &main), function("add", &[Ty::I32], &add)]);
    let main = code(&mut module, 0);
    (main.locals, main.slots, main.lines) = (vec![Ty::I32], vec![slot(16)], vec![(0, 0), (13, 1)]);
    main.tables = vec![JumpTable { low: -1, targets: vec![13, 6], default: 6 }];
    module.globals[0].data = b"\n*".into();
    module.globals[0].relocations =
        vec![Relocation { offset: 8, symbol: Symbol::Function(1), addend: 0 }];
    module.signatures = vec![Signature::new([Ty::I32], Some(Ty::I32))];
    module.files = vec!["a.c".into()];
    module.locations = vec![line(1), Location { inlined: Some(("inner".into(), 0)), ..line(7) }];
    module
}

/// How many ways to run there are in [`builders`].
const WAYS: usize = 6;

/// The reference engine; the fast and the native one, without and with their meters; and an early
/// switch between those two. Where there is no native engine, the fast one stands in.
fn builders() -> [Builder; WAYS] {
    let on = |engine: Engine| {
        Builder::new().engine(if engine.is_available() { engine } else { Engine::Fast })
    };
    let switching = if Engine::Native.is_available() {
        on(Engine::Auto).switch_after(1)
    } else {
        on(Engine::Fast)
    };
    [
        on(Engine::Reference),
        on(Engine::Fast),
        on(Engine::Fast).statistics(true),
        on(Engine::Native),
        on(Engine::Native).statistics(true),
        switching.statistics(true),
    ]
}

/// The outcome on each engine.
fn outcomes(module: &Module, configure: impl Fn(Builder) -> Builder) -> [Outcome; WAYS] {
    builders().map(|builder| configure(builder).instantiate(module.clone()).unwrap().run().unwrap())
}

/// The outcome, on which all engines must agree.
fn run(module: &Module) -> Outcome {
    let [reference, others @ ..] = outcomes(module, |builder| builder);
    for (way, other) in (1..).zip(others) {
        assert_eq!(reference, other, "way {way}\n{module}");
    }
    reference
}

fn trap(outcome: Outcome) -> Trap {
    match outcome {
        Outcome::Trapped(trap) => trap,
        other => panic!("expected a trap, but {other}"),
    }
}

/// A seeded source of numbers (xorshift).
struct Random(u64);

impl Random {
    fn new(seed: u64) -> Self {
        Self(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1)
    }

    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 16) as usize % bound
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}
