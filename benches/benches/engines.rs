//! The time that each engine takes on each benchmark program, at `-O` and the smallest scale.

use std::sync::Arc;

use criterion::{BatchSize, Criterion};
use weir_compiler::vm::{Builder, Engine, Instance, Outcome};
use weir_compiler::{Compiler, Level};
use weir_testsuite::files_under;

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for file in files_under("benches/programs", "c") {
        let compiled = Compiler::new().file(&file).level(Level::O2).compile();
        let module = Arc::new(compiled.expect("a benchmark compiles").module);
        let name = file.file_stem().unwrap_or_default().display().to_string();
        let mut group = criterion.benchmark_group(name);
        for (label, engine) in
            [("native", Engine::Native), ("fast", Engine::Fast), ("reference", Engine::Reference)]
        {
            let builder = || Builder::new().engine(engine).args(["benchmark", "1"]);
            let load = || builder().instantiate(Arc::clone(&module)).expect("it loads");
            let run =
                |instance: &mut Instance| assert_eq!(instance.run().ok(), Some(Outcome::Exited(0)));
            group.bench_function(label, |b| b.iter_batched_ref(load, run, BatchSize::PerIteration));
        }
    }
    criterion.final_summary();
}
