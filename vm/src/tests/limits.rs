//! Fuel, time, memory and the depth of calls.

use std::time::Duration;

use super::*;
use crate::{Error, TrapKind};
use Op::{Binary, Call, Get, GlobalAddress, Jump, JumpIf, Return};

fn assert_all_trap(module: &Module, kind: TrapKind, configure: impl Fn(Builder) -> Builder) {
    assert_eq!(outcomes(module, configure).map(|outcome| trap(outcome).kind()), [kind; WAYS]);
}

/// Recurses `depth` calls deep, and exits with 0.
fn recursion(depth: i32) -> Module {
    let down = [
        Get(0),
        JumpIf(4),
        int(0),
        Return,
        Get(0),
        int(1),
        Binary(BinOp::Sub, Ty::I32),
        Call(1),
        Return,
    ];
    module([
        function("main", &[], &[int(depth), Call(1), Return]),
        function("down", &[Ty::I32], &down),
    ])
}

#[test]
fn fuel_is_counted_in_instructions() {
    let (module, instructions) = (recursion(20_000), 3 + 20_000 * 7 + 4);
    assert_eq!(
        outcomes(&module, |builder| builder.fuel(instructions)),
        [0; WAYS].map(Outcome::Exited)
    );
    assert_all_trap(&module, TrapKind::OutOfFuel, |builder| builder.fuel(instructions - 1));
    assert_all_trap(&module, TrapKind::OutOfFuel, |builder| builder.fuel(0));
}

#[test]
fn an_endless_loop_meets_the_timeout() {
    assert_all_trap(&program(&[Jump(0)]), TrapKind::Timeout, |builder| {
        builder.timeout(Duration::from_millis(1))
    });
}

#[test]
fn a_long_intrinsic_costs_fuel() {
    let fill = [
        GlobalAddress(0, 0),
        int(0),
        long(1 << 20),
        Op::Intrinsic(Intrinsic::FillMemory),
        int(0),
        Return,
    ];
    assert_all_trap(&program(&fill), TrapKind::OutOfFuel, |builder| builder.fuel(100));
}

#[test]
fn clearing_many_locals_costs_fuel() {
    let mut module = recursion(10);
    code(&mut module, 1).locals.resize(11_024, Ty::I32);
    let fuel = 3 + 10 * 7 + 4 + 11 * 10_000;
    assert_eq!(outcomes(&module, |builder| builder.fuel(fuel)), [0; WAYS].map(Outcome::Exited));
    assert_all_trap(&module, TrapKind::OutOfFuel, |builder| builder.fuel(fuel - 1));
}

/// Calls `set_jump` at `count` places, and then does `rest`.
fn many_set_jumps(count: usize, rest: &[Op]) -> Module {
    let set = [GlobalAddress(0, 0), Op::Intrinsic(Intrinsic::SetJump), Op::Drop];
    program(&[&set.repeat(count), rest].concat())
}

#[test]
fn searching_the_landings_of_a_call_costs_fuel() {
    let module = many_set_jumps(1000, &[int(0), Return]);
    assert_all_trap(&module, TrapKind::OutOfFuel, |builder| builder.fuel(100_000));
}

#[test]
fn landings_count_against_the_memory_limit() {
    let module = many_set_jumps(100, &[Call(0), Return]);
    assert_all_trap(&module, TrapKind::OutOfMemory, |builder| builder.max_memory(4 << 20));
}

#[test]
fn a_long_chain_of_inlined_calls_has_a_short_backtrace() {
    let mut module = program(&[Op::Trap(crate::scalar::Fault::Abort)]);
    let inlined = |call| Location { inlined: Some(("inner".into(), call)), ..line(2) };
    module.locations = [line(1)].into_iter().chain((0..50_000).map(inlined)).collect();
    module.files = vec!["é".repeat(100_000)];
    code(&mut module, 0).lines = vec![(0, 50_000)];
    let trap = trap(run(&module));
    let frames = trap.backtrace().frames();
    assert_eq!((frames.len(), frames[23].function.as_str()), (24, "main"));
    assert_eq!(frames.iter().map(|frame| 1 + frame.omitted).sum::<usize>(), 50_001);
    assert_eq!(trap.place().map(|place| place.file.len()), Some(4096));
}

#[test]
fn a_million_small_frames_fit_unless_memory_is_limited() {
    assert_eq!(run(&recursion(1_000_000)), Outcome::Exited(0));
    assert_all_trap(&recursion(1_000_000), TrapKind::StackOverflow, |builder| {
        builder.max_memory(1 << 20)
    });
}

#[test]
fn endless_recursion_overflows_with_a_short_backtrace() {
    let module = module([
        function("ping", &[], &[Call(1), Return]),
        function("pong", &[], &[Call(0), Return]),
    ]);
    for trap in outcomes(&module, |builder| builder.max_memory(1 << 20)).map(trap) {
        assert_eq!(trap.kind(), TrapKind::StackOverflow);
        assert_eq!(trap.backtrace().frames().len(), 24);
    }
}

#[test]
fn slots_overflow_the_guest_stack() {
    let mut module = recursion(20);
    code(&mut module, 1).slots.push(slot(16 << 20));
    assert_eq!(trap(run(&module)).kind(), TrapKind::StackOverflow);
}

#[test]
fn globals_count_against_the_memory_limit() {
    let mut module = program(&[int(0), Return]);
    module.globals[0].size = 1 << 20;
    assert!(matches!(
        Builder::new().max_memory(1 << 20).instantiate(module.clone()),
        Err(Error::MemoryLimit { .. })
    ));
    assert_eq!(
        outcomes(&module, |builder| builder.max_memory(u64::MAX)),
        [0; WAYS].map(Outcome::Exited)
    );
}
