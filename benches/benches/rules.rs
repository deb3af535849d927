//! The shipped rules on ever larger functions: incremental evaluation against a new search for each
//! question.

use criterion::{BatchSize, BenchmarkId, Criterion, SamplingMode, Throughput};
use weir_compiler::Compiler;
use weir_compiler::passes::ir::Program;
use weir_compiler::passes::pipeline::Options;
use weir_compiler::passes::rules::Method;
use weir_testsuite::{lower, shipped_rules};

const STANZAS: [usize; 4] = [4, 8, 16, 64];
/// Past this, one run from scratch takes many seconds.
const MAX_STANZAS_FROM_SCRATCH: usize = 16;

/// One loop around many stanzas, each with work for all five files. The loop makes every rewrite
/// matter to every later question.
fn program(stanzas: usize) -> Program {
    let stanza = |n| {
        format!(
            "int k{n} = {n}, copy{n} = x, unused{n} = x - y;
             y += (copy{n} ^ k{n}) + (x + y) * (x + y);
             if (y & 4) x++;
             for (int i = 0; i < x; i++) y ^= i * k{n};\n"
        )
    };
    let body: String = (0..stanzas).map(stanza).collect();
    let source = format!("int main(int x, char **v) {{ int y = 0; while (y < 9) {{ {body} }} }}");
    lower(Compiler::new().source("large.c", source))
}

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("rules");
    group.sampling_mode(SamplingMode::Flat);
    for stanzas in STANZAS {
        let program = program(stanzas);
        let size: usize = program.defined().map(|(_, body)| body.size()).sum();
        group.throughput(Throughput::Elements(size as u64));
        let from_scratch = (stanzas <= MAX_STANZAS_FROM_SCRATCH).then_some(Method::FromScratch);
        for method in [Method::Incremental].into_iter().chain(from_scratch) {
            let pipeline = shipped_rules(method);
            let run = |program: &mut Program| pipeline.run(program, &Options::default()).unwrap();
            group.bench_function(BenchmarkId::new(format!("{method:?}"), size), |b| {
                b.iter_batched_ref(|| program.clone(), run, BatchSize::LargeInput);
            });
        }
    }
    group.finish();
    criterion.final_summary();
}
