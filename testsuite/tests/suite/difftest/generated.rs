//! Generated programs are what they claim to be, so that a difference on one is weir's fault.

use weir_compiler::difftest::{Native, Tester, generate};
use weir_passes::pipeline::{Level, Pipeline};
use weir_testsuite::{compile, run};
use weir_vm::scalar::Fault;
use weir_vm::{Builder, Outcome, TrapKind};

fn relies_on_contract(program: &str) -> bool {
    program.starts_with("// Relies on weir's contract")
}

fn checked_outcome(program: &str) -> Outcome {
    run(&compile(program, Level::O0), Builder::new().check_memory(true).fuel(2_000_000)).outcome
}

/// The sanitizer's reports go to standard error, where they would be a difference.
#[test]
fn gcc_gets_the_standard_programs_agrees_and_finds_nothing_undefined() {
    let flags =
        ["-fno-wrapv", "-fsanitize=undefined,float-cast-overflow", "-Werror=sequence-point"];
    let gcc = Native::new("gcc", flags).unwrap();
    let tester = Tester::new().pipeline("-O0", Pipeline::new()).native(gcc);
    let summary = tester.seed(100).shrink(0).test_random(30);
    let programs = (100..130).map(generate::campaign_program);
    let standard = programs.filter(|program| !relies_on_contract(program)).count();
    assert!((10..25).contains(&standard), "{standard} of 30 programs are standard");
    assert_eq!((summary.counts.agreed, summary.runs), (30, 30 + standard), "{summary}");
}

#[test]
fn standard_programs_exit_soon_and_pass_the_memory_check() {
    for seed in 200..240 {
        let (program, tested) = (generate::program(seed), generate::campaign_program(seed));
        assert!(!relies_on_contract(&program), "seed {seed}");
        assert!(relies_on_contract(&tested) || tested == program, "seed {seed}");
        let outcome = checked_outcome(&program);
        assert!(matches!(outcome, Outcome::Exited(_)), "seed {seed}: {outcome}");
    }
}

#[test]
fn other_programs_exit_or_reach_a_trap_that_the_contract_promises() {
    let mut traps = 0;
    for seed in 300..400 {
        let program = generate::campaign_program(seed);
        if !relies_on_contract(&program) {
            continue;
        }
        match checked_outcome(&program) {
            Outcome::Exited(_) => {}
            Outcome::Trapped(trap)
                if matches!(
                    trap.kind(),
                    TrapKind::DivisionByZero | TrapKind::Fault(Fault::Abort)
                ) =>
            {
                traps += 1;
            }
            outcome => panic!("seed {seed}: {outcome}"),
        }
    }
    assert!((5..30).contains(&traps), "{traps} of 100 programs trap");
}

#[test]
fn each_construct_is_in_some_programs_and_missing_from_most() {
    let programs: Vec<_> = (0..400).map(generate::campaign_program).collect();
    let constructs = "setjmp( va_arg( errno %m exit( abort( realloc( alloca( qsort( sscanf( \
        strtol( __builtin_nan( __builtin_inf( __typeof__(f ->next";
    for construct in constructs.split(' ').chain(["goto l", "static struct S f", "void f"]) {
        let count = programs.iter().filter(|program| program.contains(construct)).count();
        assert!((2..300).contains(&count), "{count} of 400 programs have `{construct}`");
    }
}
