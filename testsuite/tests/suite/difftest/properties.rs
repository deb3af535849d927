//! Properties of the parts that the tester leans on. Damaged bytecode is tested in `weir-vm`.

use std::sync::{Arc, Mutex};

use weir_compiler::difftest::generate;
use weir_compiler::{Compiler, emit};
use weir_passes::ir::text::{self, Style};
use weir_passes::ir::{
    BinOp, Inst, InstKind, Operand, Program, Rvalue, Signature, Ty, UnOp, Value,
};
use weir_passes::pipeline::{Level, Pipeline};
use weir_testsuite::{ENGINES, lower, optimize};
use weir_vm::bytecode::Module;
use weir_vm::{Builder, Engine, Error, Outcome, TrapKind};

fn edges(ty: Ty) -> Vec<Value> {
    let floats = [
        0.0,
        -0.0,
        1.0,
        -1.0,
        2.0,
        -0.5,
        255.5,
        1e-45,
        2147483648.0,
        -2147483649.0,
        1.9e19,
        f64::MAX,
        f64::INFINITY,
        f64::NEG_INFINITY,
        f64::NAN,
    ];
    let (width, min) = (i64::from(ty.bits()), -1 << (ty.bits() - 1));
    let integers =
        [0, 1, -1, 2, -2, 3, 128, 255, width - 1, width, 0xffff_ffff, min, min + 1, !min];
    match ty {
        Ty::F32 => floats.map(|x| Value::from(x as f32)).into(),
        Ty::F64 => floats.map(Value::from).into(),
        _ => integers.map(|n| Value::int(ty, n)).into(),
    }
}

/// A function `f(a)` that hands the host the result of each computation, given its parameter.
fn program(ty: Ty, result: Ty, computations: impl FnOnce(Operand) -> Vec<Rvalue>) -> Program {
    let head = format!("entry none\nimport @keep({result})\nexport function @f(a: {ty})");
    let source = format!("{head} {{\nvar x: {result}\n@keep(x)\n}}");
    let mut program = text::parse("f.tac", &source).unwrap();
    let body = program.bodies.values_mut().flatten().next().unwrap();
    let (entry, parameter) = (body.entry(), body.locals.params[0]);
    let keep = body.insts_mut(entry).remove(0);
    for computation in computations(parameter.into()) {
        let (x, mut keep) = (body.locals.add_temp(result), keep.clone());
        keep.for_each_operand_mut(|operand| *operand = x.into());
        body.insts_mut(entry).extend([Inst::assign(x, computation, keep.stmt), keep]);
    }
    program
}

/// The results and the trap of a call for each argument. A result is its bits, or `None` for any
/// NaN.
fn results(
    program: &Program,
    result: Ty,
    engine: Engine,
    arguments: &[Value],
) -> Vec<Result<Option<u64>, TrapKind>> {
    let kept = Arc::new(Mutex::new(Vec::new()));
    let keeper = kept.clone();
    let signature = Signature::new([result], None);
    let builder = Builder::new().engine(engine).host_function("keep", signature, move |_, args| {
        let is_nan = args[0].as_float().is_some_and(f64::is_nan);
        keeper.lock().unwrap().push(Ok((!is_nan).then(|| args[0].bits())));
        Ok(None)
    });
    let mut instance = builder.instantiate(emit(program)).unwrap();
    for &argument in arguments {
        match instance.call("f", &[argument]) {
            Err(Error::Ended(Outcome::Trapped(trap))) => {
                kept.lock().unwrap().push(Err(trap.kind()))
            }
            outcome => _ = outcome.unwrap(),
        }
    }
    kept.lock().unwrap().clone()
}

/// Gives the folded program.
fn assert_folds_right(program: Program, result: Ty, arguments: &[Value]) -> Program {
    let folded = optimize(program.clone(), &Pipeline::from_names(["const-fold"], &[]).unwrap());
    let expected = results(&program, result, Engine::Reference, arguments);
    assert!(!expected.is_empty());
    for (version, engine) in
        [(&program, Engine::Fast)].into_iter().chain(ENGINES.map(|it| (&folded, it)))
    {
        let found = results(version, result, engine, arguments);
        assert!(found == expected, "on {engine:?}:\n{}", text::print(version, Style::Brief));
    }
    folded
}

fn has_only_constants(program: &Program) -> bool {
    let mut insts = program.defined().flat_map(|(_, body)| body.insts());
    insts.all(|(_, inst)| {
        !matches!(inst.kind, InstKind::Assign(_, Rvalue::Unary(..) | Rvalue::Binary(..)))
    })
}

#[test]
fn folding_agrees_with_both_engines_on_every_unary_operation() {
    for (&op, &ty) in UnOp::ALL.iter().flat_map(|op| Ty::ALL.iter().map(move |ty| (op, ty))) {
        let (Some(result), edges) = (op.result(ty), edges(ty)) else { continue };
        let of_constants = |_| edges.iter().map(|&a| Rvalue::Unary(op, ty, a.into())).collect();
        let folded = assert_folds_right(program(ty, result, of_constants), result, &edges[..1]);
        assert!(has_only_constants(&folded), "{op:?} of {ty}");
        assert_folds_right(program(ty, result, |a| vec![Rvalue::Unary(op, ty, a)]), result, &edges);
    }
}

#[test]
fn folding_agrees_with_both_engines_on_every_binary_operation() {
    for (&op, &ty) in BinOp::ALL.iter().flat_map(|op| Ty::ALL.iter().map(move |ty| (op, ty))) {
        let (Some(result), edges) = (op.result(ty), edges(ty)) else { continue };
        let apply = |a: Operand, b: Operand| Rvalue::Binary(op, ty, a, b);
        let constants = || edges.iter().map(|&value| Operand::from(value));
        // The first edge is zero. A division by it ends the call, so it comes last.
        let with_left =
            |a| constants().skip(usize::from(op.can_trap(ty))).map(move |b| apply(a, b));
        let of_constants = |_| constants().flat_map(with_left).collect();
        let folded = assert_folds_right(program(ty, result, of_constants), result, &edges[..1]);
        assert!(has_only_constants(&folded), "{op:?} of {ty}");

        let identities = |x| {
            let last = [apply(x, x), apply(edges[1].into(), edges[0].into())];
            with_left(x).chain(constants().map(|a| apply(a, x))).chain(last).collect()
        };
        assert_folds_right(program(ty, result, identities), result, &edges);
    }
}

#[test]
fn text_and_bytecode_round_trip() {
    for seed in 300..312 {
        let lowered = lower(Compiler::new().source("a.c", generate::program(seed)));
        let level = Level::ALL[seed as usize % Level::ALL.len()];
        let program = optimize(lowered, &Pipeline::level(level));
        let (printed, module) = (text::print(&program, Style::Exact), emit(&program));
        let parsed = text::parse("a.tac", &printed).unwrap();
        assert!(text::print(&parsed, Style::Exact) == printed, "seed {seed}");
        assert!(emit(&parsed).to_bytes() == module.to_bytes(), "seed {seed}");
        assert!(Module::from_bytes(&module.to_bytes()) == Ok(module), "seed {seed}");
    }
}
