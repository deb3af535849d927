//! What bytecode means, on every engine.

use super::*;
use crate::TrapKind;
use crate::scalar::Fault;
use Intrinsic::{CopyMemory, FillMemory, LongJump, SetJump, StackAlloc, StackRestore, StackSave};
use Op::{
    Binary, Call, CallIndirect, Drop, FunctionAddress, Get, GlobalAddress, JumpIf, Load, Return,
    Set, SlotAddress, Store, Tee,
};

const BUFFER: Op = GlobalAddress(0, 0);

fn intrinsic(intrinsic: Intrinsic) -> Op {
    Op::Intrinsic(intrinsic)
}

#[test]
fn engines_agree_on_random_bytecode() {
    let mut exited = 0;
    for seed in 0..1000 {
        let module = generate::random_module(seed);
        // Machine code takes longer to make, and gets a share of the programs.
        let ways = if seed % 4 == 0 { WAYS } else { 3 };
        let mut runs = builders().into_iter().take(ways).map(|builder| {
            let mut instance = builder.instantiate(module.clone()).unwrap();
            let outcome = instance.run().unwrap();
            let integers = instance.memory().read(crate::memory::NULL_GUARD, 64).unwrap().to_vec();
            ((outcome, integers), instance.statistics().instructions)
        });
        let (expected, instructions) = runs.next().unwrap();
        let has_exited = matches!(expected.0, Outcome::Exited(_));
        for (way, (found, count)) in (1..).zip(runs) {
            assert_eq!(expected, found, "seed {seed}, way {way}\n{module}");
            if has_exited && count.is_some() {
                assert_eq!(instructions, count, "seed {seed}, way {way}\n{module}");
            }
        }
        exited += usize::from(has_exited);
    }
    assert!(exited > 800, "only {exited} programs ran to their end");
}

#[test]
fn faults_trap_with_their_kind() {
    let cases: &[(TrapKind, &[Op])] = &[
        (TrapKind::DivisionByZero, &[long(1), long(0), Binary(BinOp::RemU, Ty::I64), Drop]),
        (TrapKind::InvalidAccess, &[long(0), Load(Access::I32, 400), Drop]),
        (TrapKind::InvalidAccess, &[long(-4), int(1), Store(Access::U8, 0)]),
        (TrapKind::InvalidAccess, &[FunctionAddress(0), Load(Access::U8, 0), Drop]),
        (TrapKind::InvalidAccess, &[BUFFER, int(0), long(-1), intrinsic(FillMemory)]),
        (TrapKind::InvalidAccess, &[BUFFER, long(0), long(1), intrinsic(CopyMemory)]),
        (TrapKind::InvalidAccess, &[long(8), intrinsic(StackRestore)]),
        (TrapKind::StackOverflow, &[long(-1), intrinsic(StackAlloc), Drop]),
        (TrapKind::BadLongJump, &[BUFFER, int(1), intrinsic(LongJump)]),
        (TrapKind::Fault(Fault::Abort), &[Op::Trap(Fault::Abort)]),
    ];
    for &(kind, ops) in cases {
        assert_eq!(trap(run(&program(&[ops, &[int(0), Return]].concat()))).kind(), kind, "{ops:?}");
    }
}

#[test]
fn an_indirect_call_may_pass_more_and_take_less() {
    let call = |pointer: Op, params: &[Ty], result: Option<Ty>| {
        let mut ops: Vec<_> =
            params.iter().map(|&ty| if ty == Ty::I32 { int(7) } else { long(9) }).collect();
        ops.extend([pointer, CallIndirect(0)]);
        ops.extend(result.is_none().then_some(int(0)));
        ops.push(Return);
        let add_locals = [Get(0), Get(1), Binary(BinOp::Add, Ty::I32), Return];
        let mut module =
            module([function("main", &[], &ops), function("f", &[Ty::I32], &add_locals)]);
        code(&mut module, 1).locals.push(Ty::I32);
        module.signatures.push(Signature::new(params, result));
        run(&module)
    };
    assert_eq!(call(FunctionAddress(1), &[Ty::I32, Ty::I32], Some(Ty::I32)), Outcome::Exited(7));
    assert_eq!(call(FunctionAddress(1), &[Ty::I32], None), Outcome::Exited(0));
    let message = |outcome| trap(outcome).message().to_owned();
    assert_eq!(
        message(call(FunctionAddress(1), &[Ty::I64], None)),
        "bad indirect call: `f` is (i32) -> i32, but is called as (i64)"
    );
    assert_eq!(
        message(call(long(0), &[], None)),
        "bad indirect call: the function pointer is null"
    );
    assert_eq!(
        message(call(BUFFER, &[], None)),
        "bad indirect call: 0x10000 is not the address of a function"
    );
}

#[test]
fn a_backtrace_spells_out_inlining_and_abbreviates_recursion() {
    #[rustfmt::skip]
    let down = [
        Get(0), JumpIf(6),
        int(1), Get(0), Binary(BinOp::Div, Ty::I32), Return,
        Get(0), int(1), Binary(BinOp::Sub, Ty::I32), Call(1), Return,
    ];
    let mut module = module([
        function("main", &[], &[int(50), Call(1), Return]),
        function("down", &[Ty::I32], &down),
    ]);
    module.files = vec!["a.c".into()];
    module.locations = vec![
        line(20),
        line(11),
        Location { inlined: Some(("invert".into(), 1)), ..line(2) },
        line(12),
    ];
    code(&mut module, 0).lines = vec![(0, 0)];
    code(&mut module, 1).lines = vec![(0, 1), (2, 2), (6, 3)];
    let trap = trap(run(&module));
    let expected = "division by zero
  in invert at a.c:2:3
  in down at a.c:11:3
  in down at a.c:12:3
  ... 49 more calls
  in main at a.c:20:3";
    assert_eq!(trap.to_string(), expected);
    assert_eq!(trap.place().map(|place| place.line), Some(2));
}

#[test]
fn longjmp_unwinds_both_stacks_and_locals_keep_their_latest_values() {
    #[rustfmt::skip]
    let main = [
        BUFFER, intrinsic(SetJump), Get(0), Binary(BinOp::Add, Ty::I32), Tee(0),
        int(1000), Binary(BinOp::Ge, Ty::I32), JumpIf(12),
        int(5), Call(1), Drop, Return,
        Get(0), Return,
    ];
    let throw = [SlotAddress(0, 0), Drop, BUFFER, int(0), intrinsic(LongJump), int(0), Return];
    let mut module = module([function("main", &[], &main), function("throw", &[], &throw)]);
    code(&mut module, 0).locals.push(Ty::I32);
    // The frames of a thousand calls would not fit together.
    code(&mut module, 1).slots.push(slot(1 << 20));
    assert_eq!(run(&module), Outcome::Exited(1000));
}

#[test]
fn a_jump_buffer_dies_with_its_call() {
    let set = function("set", &[], &[BUFFER, intrinsic(SetJump), Return]);
    let throw = [
        GlobalAddress(0, 16),
        intrinsic(SetJump),
        Drop,
        BUFFER,
        int(1),
        intrinsic(LongJump),
        int(0),
        Return,
    ];
    let main = function("main", &[], &[Call(1), Drop, Call(2), Return]);
    assert_eq!(
        trap(run(&module([main, set, function("throw", &[], &throw)]))).kind(),
        TrapKind::BadLongJump
    );
}

#[test]
fn stack_memory_comes_back_on_restore_and_on_return() {
    let take = [long(10 << 20), intrinsic(StackAlloc), Drop];
    let restore = [Get(0), intrinsic(StackRestore)];
    let ops =
        [&[intrinsic(StackSave), Set(0)][..], &take, &restore, &take, &[int(3), Return]].concat();
    let mut module = module([
        function("main", &[], &[Call(1), Drop, Call(1), Return]),
        function("f", &[], &ops),
    ]);
    code(&mut module, 1).locals.push(Ty::I64);
    assert_eq!(run(&module), Outcome::Exited(3));
}
