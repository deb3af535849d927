//! What only the fast engine could get wrong: its native stack, its registers and its shortcuts.

use super::*;
use crate::TrapKind;
use crate::scalar::{UnOp, Value};
use Op::{Binary, Call, Get, GlobalAddress, Jump, JumpIf, Return, Set, Tee};

const ADD: Op = Binary(BinOp::Add, Ty::I32);

#[test]
fn handlers_fit_a_small_native_stack_whether_or_not_they_end_in_jumps() {
    let straight = [Get(0), int(3), Binary(BinOp::Mul, Ty::I32), Set(1)].repeat(20_000);
    let copy = [GlobalAddress(0, 0), GlobalAddress(0, 1), long(3)];
    let copies = [&copy[..], &[Op::Intrinsic(Intrinsic::CopyMemory)]].concat().repeat(20_000);
    let count = [Get(0), int(1), ADD, Tee(0), int(100_000), Binary(BinOp::Lt, Ty::I32), JumpIf(0)];
    let main = [&count[..], &straight, &copies, &[Get(0), Call(1), Return]].concat();
    let down = [Get(0), JumpIf(4), int(7), Return, Get(0), int(-1), ADD, Call(1), Return];
    let mut module = module([function("main", &[], &main), function("down", &[Ty::I32], &down)]);
    code(&mut module, 0).locals = vec![Ty::I32; 2];
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(move || run(&module));
    assert_eq!(thread.unwrap().join().unwrap(), Outcome::Exited(7));
}

#[test]
fn a_register_is_trusted_at_a_label_only_if_every_way_there_agrees() {
    // The loop is entered with local 0 in the register, and comes round with local 1 there.
    #[rustfmt::skip]
    let mut module = program(&[
        int(5), Set(0),
        Get(0), Get(1), ADD, Tee(1), int(21), Binary(BinOp::Ge, Ty::I32), JumpIf(10), Jump(2),
        Get(1), Return,
    ]);
    code(&mut module, 0).locals = vec![Ty::I32; 2];
    assert_eq!(run(&module), Outcome::Exited(25));
}

#[test]
fn a_function_that_is_loaded_late_must_still_fit_the_stack() {
    let large = function("large", &[], &[int(3), Set(19_999), Get(19_999), Return]);
    for call in [&[Call(1)][..], &[Op::FunctionAddress(1), Op::CallIndirect(0)]] {
        let main = function("main", &[], &[call, call, &[ADD, Return]].concat());
        let mut module = module([main, large.clone()]);
        code(&mut module, 1).locals = vec![Ty::I32; 20_000];
        module.signatures.push(Signature::new([], Some(Ty::I32)));
        assert_eq!(run(&module), Outcome::Exited(6));
        let cramped = outcomes(&module, |builder| builder.max_memory(1 << 20));
        assert_eq!(cramped.map(|outcome| trap(outcome).kind()), [TrapKind::StackOverflow; WAYS]);
    }
}

#[test]
fn small_copies_may_overlap_and_stop_at_the_edge_of_memory() {
    let copy = |to, from, size| {
        let ops = [to, from, long(size), Op::Intrinsic(Intrinsic::CopyMemory), int(0), Return];
        let mut module = program(&ops);
        (module.globals[0].size, module.globals[0].data) = (128, (0..128).collect());
        module
    };
    for (size, to) in (0..70).flat_map(|size| [11, 19, 21, 40].map(|to| (size, to))) {
        let module = copy(GlobalAddress(0, to), GlobalAddress(0, 20), size);
        let mut instance = Builder::new().engine(Engine::Fast).instantiate(module).unwrap();
        instance.run().unwrap();
        let mut expected: Vec<u8> = (0..128).collect();
        expected.copy_within(20..20 + size as usize, to as usize);
        assert_eq!(instance.memory().read(crate::memory::NULL_GUARD, 128).unwrap(), expected);
    }
    let end = Builder::new()
        .engine(Engine::Fast)
        .instantiate(copy(long(0), long(0), 0))
        .unwrap()
        .memory()
        .end() as i64;
    assert_eq!(run(&copy(long(end - 16), GlobalAddress(0, 0), 16)), Outcome::Exited(0));
    for outside in [long(end - 15), GlobalAddress(0, -1), long(-8)] {
        for (to, from) in [(outside, GlobalAddress(0, 0)), (GlobalAddress(0, 0), outside)] {
            assert_eq!(trap(run(&copy(to, from, 16))).kind(), TrapKind::InvalidAccess);
        }
    }
}

#[test]
fn a_choice_between_the_compared_values_keeps_zeros_and_nans_apart() {
    let values = [0.0, -0.0, 1.0, f64::NAN];
    let pairs = values.into_iter().flat_map(|a| values.map(|b| (a, b)));
    for ((a, b), op) in
        pairs.flat_map(|pair| [BinOp::Lt, BinOp::Le, BinOp::Gt].map(|op| (pair, op)))
    {
        for [first, second] in [[0, 1], [1, 0]] {
            #[rustfmt::skip]
            let mut module = program(&[
                Op::Const(a.into()), Set(0), Op::Const(b.into()), Set(1), GlobalAddress(0, 0),
                Get(0), Get(1), Binary(op, Ty::F64), Get(first), Get(second), Op::Select,
                Op::Store(Access::F64, 0), GlobalAddress(0, 0), Op::Load(Access::I32, 4), Return,
            ]);
            code(&mut module, 0).locals = vec![Ty::F64; 2];
            let holds = op.eval(a.into(), b.into()) == Some(1.into());
            let chosen = [a, b][if holds { first } else { second } as usize];
            assert_eq!(run(&module), Outcome::Exited((chosen.to_bits() >> 32) as i32));
        }
    }
}

#[test]
fn switches_that_share_a_table_may_disagree_about_the_registers() {
    // Each case goes back to the switch, which is copied there. Only the last case leaves local 1
    // in the register, and case 0 must not take that for the local 0 that the others leave.
    const CASES: u32 = 10_000;
    let mut ops = vec![int(1), Set(0), Get(0), Op::Switch(0), Get(0), Return];
    let mut targets = vec![4];
    for case in 1..=CASES {
        targets.push(ops.len() as u32);
        ops.extend([int((case as i32 + 1) % (CASES as i32 + 1)), Set(0)]);
        ops.extend([int(9), Set(1)].into_iter().filter(|_| case == CASES));
        ops.push(Jump(2));
    }
    let mut module = program(&ops);
    code(&mut module, 0).locals = vec![Ty::I32; 2];
    code(&mut module, 0).tables = vec![JumpTable { low: 0, targets, default: 4 }];
    assert_eq!(run(&module), Outcome::Exited(0));
}

#[test]
fn jumps_to_one_short_tail_at_most_double_the_code() {
    // A copy of the tail saves the dispatch of the jump, which shows which jumps have one.
    const JUMPS: u32 = 1000;
    let tail = [&[Get(0)][..], &[Get(0), ADD].repeat(7), &[Return]].concat();
    let ops = [&[Get(0), Op::Switch(0)][..], &[Jump(JUMPS + 2); JUMPS as usize], &tail].concat();
    let mut module = module([function("f", &[Ty::I32], &ops)]);
    code(&mut module, 0).tables =
        vec![JumpTable { low: 0, targets: (2..JUMPS + 2).collect(), default: 2 }];
    let mut instance =
        Builder::new().engine(Engine::Fast).statistics(true).instantiate(module).unwrap();
    let mut total = 0;
    let dispatches = Vec::from_iter((0..JUMPS as i32).map(|case| {
        assert_eq!(instance.call("f", &[case.into()]).unwrap(), Some((8 * case).into()));
        let before = std::mem::replace(&mut total, instance.statistics().dispatches.unwrap());
        total - before
    }));
    let copies = dispatches.iter().filter(|&&count| count == dispatches[0]).count();
    assert_eq!(copies, ops.len() / tail.len());
}

/// Some values of a type, of which no operation makes a NaN.
fn samples(ty: Ty) -> [Value; 3] {
    match ty {
        Ty::I32 | Ty::I64 => [5, -77, 0x1234_5678_9abc].map(|n| Value::int(ty, n)),
        Ty::F32 => [0.5f32, 77.0, 3e9].map(Value::from),
        Ty::F64 => [0.5f64, 77.0, 3e9].map(Value::from),
    }
}

/// What the fast engine gives for some instructions, with `args` in the first locals.
fn evaluate(ops: &[Op], args: &[Value], result: Ty) -> Option<Value> {
    let params: Vec<_> = args.iter().map(|arg| arg.ty()).collect();
    let mut function = function("f", &params, &[ops, &[Return]].concat());
    function.signature.result = Some(result);
    let library = Module { entry: None, ..module([function]) };
    Builder::new().engine(Engine::Fast).instantiate(library).unwrap().call("f", args).unwrap()
}

#[test]
fn every_operation_has_a_handler_for_every_type_that_it_takes() {
    for (ty, a) in Ty::ALL.iter().flat_map(|&ty| samples(ty).map(|a| (ty, a))) {
        for &op in UnOp::ALL {
            let Some(expected) = op.eval(a) else { continue };
            let found = evaluate(&[Get(0), Op::Unary(op, ty)], &[a], expected.ty());
            assert_eq!(found, Some(expected), "{op} {a:?}");
        }
        for (op, b) in BinOp::ALL.iter().flat_map(|&op| samples(ty).map(|b| (op, b))) {
            let Some(expected) = op.eval(a, b) else { continue };
            for [x, y] in [[Get(0), Get(1)], [Op::Const(a), Get(1)], [Get(0), Op::Const(b)]] {
                let found = evaluate(&[x, y, Binary(op, ty)], &[a, b], expected.ty());
                assert_eq!(found, Some(expected), "{a:?} {op} {b:?} as {x}, {y}");
            }
        }
    }
}
