//! What only the native engine could get wrong: its operations, the checks that it leaves out, the
//! switches between it and the fast engine, and the life of its code.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::*;
use crate::memory::NULL_GUARD;
use crate::scalar::{UnOp, Value};
use crate::{Capture, Error, Instance};
use Op::{
    Binary, Call, Drop, Get, GlobalAddress, Jump, JumpIf, JumpUnless, Load, Return, Set,
    SlotAddress, Tee, Unary,
};

const ADD: Op = Binary(BinOp::Add, Ty::I32);
const ADD_LONG: Op = Binary(BinOp::Add, Ty::I64);
const LESS: Op = Binary(BinOp::Lt, Ty::I32);

fn native(module: impl Into<Arc<Module>>) -> Instance {
    Builder::new().engine(Engine::Native).instantiate(module).unwrap()
}

/// An instance with little memory, which a loop soon runs out of.
fn small(engine: Engine, module: &Module) -> Instance {
    let module = Module { entry: None, ..module.clone() };
    Builder::new().engine(engine).max_memory(64 << 10).instantiate(module).unwrap()
}

/// A call's result or its trap.
fn call(instance: &mut Instance, name: &str, args: &[Value]) -> Result<Option<Value>, Trap> {
    instance.call(name, args).map_err(|error| match error {
        Error::Ended(outcome) => trap(outcome),
        error => panic!("{error}"),
    })
}

/// Asserts that `f` does on machine code what it does on the reference engine, for each of the
/// arguments. Which NaN it gives is left open.
fn assert_agrees(module: Module, arguments: impl IntoIterator<Item = Vec<Value>>) {
    let mut instances = [Engine::Reference, Engine::Native].map(|it| small(it, &module));
    for (calls, args) in (1..).zip(arguments) {
        let [expected, found] = instances.each_mut().map(|instance| {
            let is_nan = |value: &Value| value.as_float().is_some_and(f64::is_nan);
            call(instance, "f", &args).map(|result| result.filter(|value| !is_nan(value)))
        });
        assert_eq!(found, expected, "{args:?}\n{module}");
        assert_eq!(instances[1].statistics().switches, calls, "it was not compiled:\n{module}");
    }
}

fn expression(params: &[Ty], ops: &[Op], result: Ty) -> Module {
    let mut function = function("f", params, &[ops, &[Return]].concat());
    function.signature.result = Some(result);
    module([function])
}

fn edges(ty: Ty) -> Vec<Value> {
    let ints = [0, 1, -1, 2, -7, 31, 32, 64, 255, 1 << 31, (1 << 31) - 1, i64::MIN, i64::MAX];
    let floats = [0.0, -0.0, 0.5, -1.5, 200.7, -4e4, 7e4, 3e9, -3e9, 1e19, 2e19, f64::NAN, -1e300];
    match ty {
        Ty::I32 | Ty::I64 => ints.map(|n| Value::int(ty, n)).into(),
        Ty::F32 => floats.map(|x| Value::from(x as f32)).into(),
        Ty::F64 => floats.map(Value::from).into(),
    }
}

#[test]
fn every_operation_agrees_at_the_edges_of_its_types() {
    for &ty in Ty::ALL {
        let singles = || edges(ty).into_iter().map(|a| vec![a]);
        let pairs = || edges(ty).into_iter().flat_map(|a| singles().map(move |b| vec![a, b[0]]));
        for (op, result) in UnOp::ALL.iter().filter_map(|&op| Some((op, op.result(ty)?))) {
            assert_agrees(expression(&[ty], &[Get(0), Unary(op, ty)], result), singles());
        }
        for (op, result) in BinOp::ALL.iter().filter_map(|&op| Some((op, op.result(ty)?))) {
            assert_agrees(expression(&[ty; 2], &[Get(0), Get(1), Binary(op, ty)], result), pairs());
            for divisor in edges(ty).into_iter().filter(|_| op.can_trap(ty)) {
                let ops = [Get(0), Op::Const(divisor), Binary(op, ty)];
                assert_agrees(expression(&[ty], &ops, result), singles());
            }
        }
    }
}

#[test]
fn a_switch_agrees_wherever_its_cases_begin() {
    let lows = [-1, i32::MIN.into(), i64::from(i32::MAX) - 1, 1 << 32, i64::MAX, i64::MIN];
    for (ty, low) in [Ty::I32, Ty::I64].into_iter().flat_map(|ty| lows.map(|low| (ty, low))) {
        let ops = [Get(0), Op::Switch(0), int(1), Return, int(2), Return, int(3)];
        let mut module = expression(&[ty], &ops, Ty::I32);
        code(&mut module, 0).tables = vec![JumpTable { low, targets: vec![2, 4, 2], default: 6 }];
        let near = [-1, 0, 1, 2, 3, 1 << 32].map(|step| Value::int(ty, low.wrapping_add(step)));
        assert_agrees(module, edges(ty).into_iter().chain(near).map(|value| vec![value]));
    }
}

/// Addresses around both ends of the memory of a module from [`module`].
fn addresses_at_the_edges() -> impl Iterator<Item = Vec<Value>> {
    let end = small(Engine::Native, &program(&[int(0), Return])).memory().end();
    let around = |edge: u64| (edge - 34..edge + 18).map(|address| vec![(address as i64).into()]);
    around(NULL_GUARD).chain(around(end))
}

#[test]
fn a_check_is_shared_only_between_addresses_that_have_passed_one() {
    let load = |offset| [Get(0), Load(Access::U8, offset), Drop];
    for offsets in [[0, 8, 4], [8, 0, 9], [0, 16, -1], [-8, -8, 30]] {
        let ops = [offsets.map(load).as_flattened(), &[int(0)]].concat();
        assert_agrees(expression(&[Ty::I64], &ops, Ty::I32), addresses_at_the_edges());
    }
    // Only one way to the last load has checked it, and the loop moves on from what it has checked.
    let odd = [Get(0), Unary(UnOp::Wrap, Ty::I64), int(1), Binary(BinOp::And, Ty::I32), JumpIf(8)];
    let one_way = [&odd[..], &load(0), &load(0), &[int(0)]].concat();
    let step = [Get(0), long(9), ADD_LONG, Set(0), Get(1), int(1), ADD, Tee(1), int(3), LESS];
    let in_loop = [&load(0)[..], &load(0), &step, &[JumpIf(3), int(0)]].concat();
    for ops in [one_way, in_loop] {
        let mut module = expression(&[Ty::I64], &ops, Ty::I32);
        code(&mut module, 0).locals.push(Ty::I32);
        assert_agrees(module, addresses_at_the_edges());
    }
}

#[test]
fn small_copies_and_fills_stop_at_the_edges() {
    for size in [1, 3, 8, 17, 32] {
        let (copy, fill) = (Intrinsic::CopyMemory, Intrinsic::FillMemory);
        let object = GlobalAddress(0, 3);
        for (to, from, how) in
            [(Get(0), object, copy), (object, Get(0), copy), (Get(0), int(0x1a5), fill)]
        {
            let last = [GlobalAddress(0, size - 1), Load(Access::I64, 0)];
            let ops = [&[to, from, long(size.into()), Op::Intrinsic(how)][..], &last].concat();
            let mut module = expression(&[Ty::I64], &ops, Ty::I64);
            module.globals[0].data = (1..=64).collect();
            assert_agrees(module, addresses_at_the_edges());
        }
    }
}

#[test]
fn an_index_is_trusted_only_as_far_as_it_is_bounded() {
    use BinOp::{And, Mul, Or, Rem, RemU, Shl, Shr, ShrU, Sub};
    let with = |op, n| [int(n), Binary(op, Ty::I32)];
    let indices = [
        [with(And, 63), with(Sub, 1)],
        [with(And, -1), with(Shr, 26)],
        [with(And, 7), with(Shl, 29)],
        [with(And, 3), with(Mul, 1 << 30)],
        [with(ShrU, 32), with(Or, 1)],
        [with(Rem, 8), with(Or, 0)],
        [with(RemU, 8), with(Or, i32::MIN)],
        [with(And, i32::MAX), with(BinOp::Add, 1)],
    ];
    for (index, widen) in indices.iter().flat_map(|it| [(it, UnOp::Sext), (it, UnOp::Zext)]) {
        for object in [GlobalAddress(0, 0), SlotAddress(0, 0)] {
            let rest = [Unary(widen, Ty::I32), ADD_LONG, Load(Access::U8, 0)];
            let ops = [&[object, Get(0)], index.as_flattened(), &rest].concat();
            let mut module = expression(&[Ty::I32], &ops, Ty::I32);
            code(&mut module, 0).slots.push(slot(64));
            assert_agrees(module, edges(Ty::I32).into_iter().map(|value| vec![value]));
        }
    }
}

/// A loop over a counter, which sums what it loads at some offsets from `base + counter * scale`.
/// Its parameters are the base, the first count, the limit and the step. Gives the type of those
/// three, and the scale.
fn counted_loop(random: &mut Random) -> (Module, Ty, i64) {
    use BinOp::{Ge, GeU, Gt, GtU, Le, LeU, Lt, LtU, Mul, Ne};
    let (ty, mut body) = (random.pick(&[Ty::I32, Ty::I32, Ty::I64]), Vec::new());
    let (add, scale) = (Binary(BinOp::Add, ty), random.pick(&[1, 4, -2]));
    for _ in 0..=random.below(3) {
        let number = Op::Const(Value::int(ty, random.pick(&[0, 0, 1, -3])));
        body.extend([Get(0), Get(1), number, add]);
        body.extend(
            (ty == Ty::I32).then(|| Unary(random.pick(&[UnOp::Sext, UnOp::Sext, UnOp::Zext]), ty)),
        );
        body.extend([long(scale), Binary(Mul, Ty::I64), ADD_LONG]);
        body.extend([Load(Access::U8, random.pick(&[0, 5])), Get(4), ADD, Set(4)]);
    }
    let step = [Get(1), Get(3), add, Set(1)];
    let test = [Get(1), Get(2), Binary(random.pick(&[Lt, Le, Gt, Ge, LtU, LeU, GtU, GeU, Ne]), ty)];
    let end = (body.len() + 9) as u32;
    let twice =
        [&body[..], &[Get(4), int(1), Binary(BinOp::And, Ty::I32), JumpIf(end + 5)]].concat();
    let zero = Op::Const(Value::int(ty, 0));
    let other_step = [Get(1), Get(3), random.pick(&[Get(3), zero]), add, add, Set(1)];
    let ops = match random.below(3) {
        1 => [
            &twice[..],
            &step,
            &test,
            &[JumpIf(0), Get(4), Return],
            &other_step,
            &test,
            &[JumpIf(0), Get(4)],
        ]
        .concat(),
        0 => [&body[..], &step, &test, &[JumpIf(0), Get(4)]].concat(),
        _ => [&test[..], &[JumpUnless(end)], &body, &step, &[Jump(0), Get(4)]].concat(),
    };
    let mut module = expression(&[Ty::I64, ty, ty, ty], &ops, Ty::I32);
    code(&mut module, 0).locals.push(Ty::I32);
    (module.globals[0].size, module.globals[0].data) = (200, (1..=200).collect());
    (module, ty, scale)
}

#[test]
fn a_counted_loop_traps_where_it_would_with_every_check() {
    for seed in 0..150 {
        let mut random = Random::new(seed);
        let (module, ty, scale) = counted_loop(&mut random);
        let end = small(Engine::Native, &module).memory().end() as i64;
        let arguments = (0..60).map(|_| {
            let first = random.pick(&[0, 3, -9, (1 << 31) - 9, -(1 << 31) + 9, i64::MAX - 9]);
            let step = random.pick(&[1, 1, 2, -1, -3, (1 << 30) + 1]);
            let limit =
                first.wrapping_add(step * random.pick(&[5, 8, 12, 20]) + random.pick(&[0, 0, 1]));
            let start = random.pick(&[NULL_GUARD as i64, end - 60]) + random.below(60) as i64;
            let base = start.wrapping_sub(first.wrapping_mul(scale));
            vec![base.into(), Value::int(ty, first), Value::int(ty, limit), Value::int(ty, step)]
        });
        assert_agrees(module, arguments);
    }
}

#[test]
fn a_loop_with_two_ways_in_carries_every_local() {
    // Local 1 is not assigned in the loop, but differs by the way in.
    #[rustfmt::skip]
    let ops = [
        int(100), Set(1), Get(0), JumpIf(7), int(7), Set(1), Jump(11),
        Get(2), Get(1), ADD, Set(2),
        Get(2), int(1), ADD, Tee(2), int(300), LESS, JumpIf(7),
        Get(2),
    ];
    let mut module = expression(&[Ty::I32], &ops, Ty::I32);
    code(&mut module, 0).locals = vec![Ty::I32; 3];
    assert_agrees(module, [0, 1].map(|way| vec![way.into()]));
}

/// `main` calls `ping` and `pong` in turn, `depth` calls deep, each from within a loop that has
/// gone round a few times. The innermost does `bottom`.
fn ping_pong(depth: i32, bottom: &[Op]) -> Module {
    let body = |other| {
        #[rustfmt::skip]
        let ops = [
            Get(1), int(1), ADD, Tee(1), int(other as i32 + 2), LESS, JumpIf(0),
            Get(0), JumpUnless(16), Get(0), int(-1), ADD, Call(other), Get(1), ADD, Return,
        ];
        [&ops, bottom, &[int(0), Return]].concat()
    };
    #[rustfmt::skip]
    let main = [
        GlobalAddress(0, 0), Op::Intrinsic(Intrinsic::SetJump), Get(0), ADD, Tee(0),
        int(50), LESS, JumpUnless(11), int(depth), Call(1), Return, Get(0), Return,
    ];
    let mut module = module([
        function("main", &[], &main),
        function("ping", &[Ty::I32], &body(2)),
        function("pong", &[Ty::I32], &body(1)),
        import("putchar", &[Ty::I32]),
    ]);
    (0..3).for_each(|index| code(&mut module, index).locals.push(Ty::I32));
    // Such a function is always started by the fast engine, so the engines take turns.
    code(&mut module, 2).ops.extend([long(0), Op::Intrinsic(Intrinsic::SetJump), Return]);
    module
}

/// The outcome, which must be the same whenever the switch comes.
fn run_with_switches(module: &Module) -> Outcome {
    let run = |builder: Builder| builder.instantiate(module.clone()).unwrap().run().unwrap();
    let expected = run(Builder::new().engine(Engine::Reference));
    for arrivals in [0, 1, 2, 5, 11] {
        assert_eq!(run(Builder::new().switch_after(arrivals)), expected, "after {arrivals}");
    }
    expected
}

#[test]
fn returns_traps_and_jumps_pass_through_every_layer() {
    let jump = [GlobalAddress(0, 0), int(7), Op::Intrinsic(Intrinsic::LongJump)];
    let run = |depth, bottom| run_with_switches(&ping_pong(depth, bottom));
    assert_eq!(run(1_000_000, &[]), Outcome::Exited(3_500_000));
    assert_eq!([run(8, &jump), run(9, &jump)], [56; 2].map(Outcome::Exited));
    let trap = trap(run(9, &[long(0), Load(Access::U8, 0), Drop]));
    assert_eq!(trap.backtrace().frames().len(), 11);
}

#[test]
fn under_fuel_the_stack_overflows_at_the_same_call_whenever_the_switch_comes() {
    let mut direct = ping_pong(i32::MAX, &[]);
    let taking_turns = direct.clone();
    let ops = &mut code(&mut direct, 2).ops;
    ops.truncate(ops.len() - 3);
    for module in [direct, taking_turns].map(Arc::new) {
        let fuel_used = |arrivals| {
            let builder = Builder::new().switch_after(arrivals).fuel(1 << 40).max_memory(16 << 20);
            let mut instance = builder.instantiate(module.clone()).unwrap();
            assert_eq!(trap(instance.run().unwrap()).kind(), crate::TrapKind::StackOverflow);
            instance.usage().fuel
        };
        assert_eq!([0, 3, 5000].map(fuel_used), [fuel_used(u32::MAX - 1); 3]);
    }
}

#[test]
fn the_fuel_runs_out_at_the_same_output_whenever_the_switch_comes() {
    let print = [int(65), Call(3), Drop];
    let jump = [GlobalAddress(0, 0), int(20), Op::Intrinsic(Intrinsic::LongJump)];
    let module = Arc::new(ping_pong(2, &[&print[..], &jump].concat()));
    let mut idle =
        Builder::new().engine(Engine::Native).fuel(1000).instantiate(module.clone()).unwrap();
    assert_eq!(idle.run().unwrap(), Outcome::Exited(60));
    let needed = idle.usage().fuel.unwrap();
    for fuel in 0..=needed {
        let run = |builder: Builder| {
            let output = Capture::new();
            let instance = builder.fuel(fuel).stdout(output.clone()).instantiate(module.clone());
            (instance.unwrap().run().unwrap() == Outcome::Exited(60), output.text())
        };
        let expected = run(Builder::new().engine(Engine::Reference));
        assert_eq!(expected.0, fuel == needed);
        for arrivals in [0, 2, 5] {
            assert_eq!(run(Builder::new().switch_after(arrivals)), expected, "with {fuel}");
        }
    }
}

/// Counts up to its argument.
fn counter() -> Module {
    let ops = [Get(1), int(1), ADD, Tee(1), Get(0), LESS, JumpIf(0), Get(1)];
    let mut module = Module { entry: None, ..expression(&[Ty::I32], &ops, Ty::I32) };
    code(&mut module, 0).locals.push(Ty::I32);
    module
}

#[test]
fn auto_moves_to_machine_code_unless_it_keeps_statistics() {
    let mut instance = Builder::new().instantiate(counter()).unwrap();
    let mut counted = Builder::new().statistics(true).instantiate(counter()).unwrap();
    let start = Instant::now();
    while instance.statistics().switches == 0 {
        assert!(start.elapsed() < Duration::from_secs(60), "the loop was never compiled");
        for instance in [&mut instance, &mut counted] {
            assert_eq!(call(instance, "f", &[100_000.into()]), Ok(Some(100_000.into())));
        }
    }
    assert_eq!(counted.statistics().switches, 0);
}

#[test]
fn instances_on_many_threads_share_their_code_and_then_free_it() {
    let module = Arc::new(counter());
    let mut first = native(module.clone());
    call(&mut first, "f", &[1.into()]).unwrap();
    std::thread::scope(|scope| {
        for limit in 1..=8 {
            let mut instance = Builder::new().instantiate(module.clone()).unwrap();
            scope.spawn(move || {
                assert_eq!(call(&mut instance, "f", &[limit.into()]), Ok(Some(limit.into())));
                assert_eq!(instance.statistics().switches, 1, "the code is there from the start");
            });
        }
    });
    drop(first);
    let mut later = Builder::new().instantiate(module.clone()).unwrap();
    call(&mut later, "f", &[1.into()]).unwrap();
    assert_eq!(later.statistics().switches, 0);
    drop(later);
    let start = Instant::now();
    while Arc::strong_count(&module) > 1 {
        assert!(start.elapsed() < Duration::from_secs(60), "the compiler's thread lives on");
        std::thread::yield_now();
    }
}

#[test]
#[cfg(target_os = "linux")]
fn no_page_is_writable_and_executable() {
    let mut instance = native(counter());
    call(&mut instance, "f", &[1.into()]).unwrap();
    let maps = std::fs::read_to_string("/proc/self/maps").unwrap();
    assert!(maps.contains(" r-xp 00000000 00:00 0") && !maps.contains(" rwx"), "{maps}");
}

#[test]
fn what_would_take_too_long_to_compile_stays_with_the_fast_engine() {
    // Each local is live along each edge.
    const COUNT: u32 = 1000;
    let mut ops = Vec::from_iter((0..COUNT).flat_map(|local| [int(1), Set(local)]));
    for _ in 0..10 * COUNT {
        ops.extend([Get(0), JumpIf(ops.len() as u32 + 2)]);
    }
    ops.extend([int(0)].into_iter().chain((0..COUNT).flat_map(|local| [Get(local), ADD])));
    let mut module = program(&[&ops[..], &[Return]].concat());
    code(&mut module, 0).locals = vec![Ty::I32; COUNT as usize];
    let mut instance = native(module);
    assert_eq!(instance.run().unwrap(), Outcome::Exited(COUNT as i32));
    assert_eq!(instance.statistics().switches, 0);
}
