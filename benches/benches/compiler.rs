//! The time of each stage of the compiler, each analysis and each pass, on zlib.

use std::hint::black_box;

use criterion::{BatchSize, Criterion};
use weir_compiler::passes::analysis::{
    Aliasing, Available, CallGraph, Chains, Constants, Facts, LiveVariables, ReachingDefinitions,
    Summaries, Universe, VeryBusy, solve,
};
use weir_compiler::passes::ir::{Body, Declarations, Program};
use weir_compiler::passes::pipeline::{Options, builtin_passes};
use weir_compiler::vm::Builder;
use weir_compiler::vm::bytecode::Module;
use weir_compiler::{Compiler, Level, Pipeline, emit};
use weir_testsuite::software::ZLIB;

const CROSSING: Universe = Universe::Crossing;

type Analysis = fn(&Body, &Declarations);

const ANALYSES: &[(&str, Analysis)] = &[
    ("reaching definitions", |body, _| keep(solve(ReachingDefinitions::new(body, CROSSING), body))),
    ("chains", |body, _| keep(Chains::compute(body))),
    ("available expressions", |body, decls| {
        keep(solve(Available(&Facts::expressions(body, decls)), body));
    }),
    ("available copies", |body, decls| keep(solve(Available(&Facts::copies(body, decls)), body))),
    ("very busy expressions", |body, decls| {
        keep(solve(VeryBusy(&Facts::expressions(body, decls)), body));
    }),
    ("live variables", |body, _| keep(solve(LiveVariables::new(body, CROSSING), body))),
    ("strongly live", |body, decls| {
        keep(solve(LiveVariables::strong(body, decls, CROSSING), body))
    }),
    ("constants", |body, decls| keep(solve(Constants::new(body, decls, CROSSING), body))),
    ("aliasing", |body, decls| keep(Aliasing::new(body, decls))),
    ("dominators and loops", |body, _| {
        keep(Body::new(body.locals.clone(), body.blocks().clone()).loops())
    }),
];

fn keep<T>(result: T) {
    black_box(result);
}

/// The front end's stages cannot run alone, so each figure includes those before it.
fn stages(criterion: &mut Criterion, compiler: &Compiler, program: &Program) {
    let (mut group, module) = (criterion.benchmark_group("stage"), emit(program));
    let bytes = module.to_bytes();
    group.bench_function("preprocess and print", |b| b.iter(|| compiler.tokens().unwrap()));
    group.bench_function("parse and print", |b| b.iter(|| compiler.syntax_tree().unwrap()));
    group.bench_function("check, lower and link", |b| b.iter(|| compiler.lower().unwrap()));
    group.bench_function("emit", |b| b.iter(|| emit(program)));
    group.bench_function("encode", |b| b.iter(|| module.to_bytes()));
    group.bench_function("decode", |b| b.iter(|| Module::from_bytes(&bytes).unwrap()));
    group.bench_function("verify", |b| b.iter(|| module.verify().unwrap()));
    let module = std::sync::Arc::new(module);
    group.bench_function("instantiate", |b| {
        b.iter(|| Builder::new().instantiate(module.clone()).unwrap())
    });
}

fn analyses(criterion: &mut Criterion, program: &Program) {
    let mut group = criterion.benchmark_group("analysis");
    for (name, analyze) in ANALYSES {
        let on_all = || program.defined().for_each(|(_, body)| analyze(body, &program.decls));
        group.bench_function(*name, |b| b.iter(on_all));
    }
    group.bench_function("call graph", |b| b.iter(|| CallGraph::of(program)));
    group.bench_function("mod-ref", |b| b.iter(|| Summaries::of(program)));
}

fn passes(criterion: &mut Criterion, program: &Program) {
    let mut group = criterion.benchmark_group("pass");
    let levels = [Level::O1, Level::O2].map(|level| (level.to_string(), Pipeline::level(level)));
    let alone =
        builtin_passes().into_iter().map(|pass| (pass.name().into(), Pipeline::new().then(pass)));
    for (name, pipeline) in alone.chain(levels) {
        let run = |program: &mut Program| pipeline.run(program, &Options::default()).unwrap();
        group.bench_function(name, |b| {
            b.iter_batched_ref(|| program.clone(), run, BatchSize::LargeInput);
        });
    }
}

fn main() {
    let compiler = ZLIB.compiler();
    let program = compiler.lower().expect("zlib compiles").program;
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    stages(&mut criterion, &compiler, &program);
    analyses(&mut criterion, &program);
    passes(&mut criterion, &program);
    criterion.final_summary();
}
