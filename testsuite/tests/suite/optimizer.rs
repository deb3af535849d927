//! What the passes, the emitter and the fast engine's loader achieve together.

use weir_compiler::{Compiler, Level, Pipeline};
use weir_passes::ir::{InstKind, Rvalue};
use weir_testsuite::{body_of, compile, lower, optimize, run};
use weir_vm::bytecode::{Module, Op};
use weir_vm::{Builder, Outcome};

/// The calls and the loads that are left in `f`.
fn calls_and_loads(source: &str, passes: &[&str]) -> (usize, usize) {
    let program = lower(Compiler::new().source("test.c", source).export("f"));
    let program = optimize(program, &Pipeline::from_names(passes, &[]).unwrap());
    let body = body_of(&program, "f");
    let count = |is_it: fn(&InstKind) -> bool| body.insts().filter(|it| is_it(&it.1.kind)).count();
    let loads = count(|kind| matches!(kind, InstKind::Assign(_, Rvalue::Load(..))));
    (count(|kind| matches!(kind, InstKind::Call(_))), loads)
}

fn ops_of<'a>(module: &'a Module, name: &str) -> &'a [Op] {
    let function = module.functions.iter().find(|function| function.name == name).unwrap();
    &function.code.as_ref().unwrap().ops
}

#[test]
fn calls_are_common_subexpressions_unless_something_they_read_may_change() {
    let calls = |callee: &str, between: &str| {
        let source = format!(
            "int g; static int h(int x) {{ {callee} }}
             int f(int x, int *p) {{ g = x; int a = h(x); {between}; return a + h(x); }}"
        );
        calls_and_loads(&source, &["mod-ref", "cse"]).0
    };
    assert_eq!(calls("return x < 2 ? x : h(x - 1) * 3;", "*p = 1"), 1);
    assert_eq!(calls("return x + g;", ""), 1);
    assert_eq!(calls("return x + g;", "g = 5"), 2);
    assert_eq!(calls("return x + g++;", ""), 2);
}

#[test]
fn an_unused_call_stays_if_it_may_trap_or_never_end() {
    let calls = |callee: &str| {
        let source = format!("static int h(int x) {{ {callee} }} void f(int x) {{ h(x); }}");
        calls_and_loads(&source, &["mod-ref", "dead-assign"]).0
    };
    assert_eq!(calls("return x * x;"), 0);
    assert_eq!(calls("return 1 / x;"), 1);
    assert_eq!(calls("while (x) {} return 0;"), 1);
    assert_eq!(calls("return x ? h(x) : 0;"), 1);
}

#[test]
fn a_global_survives_pointers_and_calls_until_its_address_escapes() {
    let loads = |elsewhere: &str| {
        let source = format!(
            "int g, other, *leak; static void h(void) {{ other++; {elsewhere}; }}
             int f(int *p) {{ int a = g; *p = 1; h(); a += g; g = 0; return a; }}"
        );
        calls_and_loads(&source, &["mod-ref", "cse"]).1
    };
    assert_eq!([loads(""), loads("leak = &g"), loads("g++")], [1, 2, 2]);
}

#[test]
fn nothing_follows_a_call_of_a_function_that_only_exits() {
    let calls = |end: &str| {
        let source = format!(
            "void exit(int); int puts(const char *); static void die(int n) {{ {end} exit(1); }}
             void f(int n) {{ die(n); puts(\"after\"); }}"
        );
        calls_and_loads(&source, &["mod-ref", "simplify-cfg"]).0
    };
    assert_eq!([calls(""), calls("if (n)")], [1, 2]);
}

#[test]
fn a_local_array_that_a_helper_indexes_in_small_loops_ends_up_in_variables() {
    let step = "v[a] += v[b]; v[b] = (v[b] << 5 | v[b] >> 27) ^ v[a];";
    let source = format!(
        "static void mix(unsigned *v, int a, int b) {{ {step} {step} }}
         unsigned f(unsigned x, int rounds) {{
             unsigned v[8] = {{x, 1, 2, 3, 4, 5, 6, 7}};
             while (rounds--) {{
                 for (int i = 0; i < 4; i++) mix(v, i, i + 4);
                 for (int i = 0; i < 8; i++) mix(v, i, (i + 1) & 7);
             }}
             return v[0] ^ v[5];
         }}"
    );
    let program = lower(Compiler::new().source("test.c", source).export("f"));
    let program = optimize(program, &Pipeline::level(Level::O2));
    assert!(body_of(&program, "f").locals.slots.is_empty());
}

#[test]
fn a_trap_in_inlined_code_still_shows_every_call() {
    let source = "static int inner(int x) { return 10 / x; }
                  static int outer(int x) { return inner(x - 1) + 1; }
                  int main(int count, char **words) { return outer(count + !count); }";
    let optimized = compile(source, Level::O2);
    assert!(!ops_of(&optimized, "main").iter().any(|op| matches!(op, Op::Call(_))));
    let [plain, inlined] = [compile(source, Level::O0), optimized].map(|module| {
        let Outcome::Trapped(trap) = run(&module, Builder::new()).outcome else { panic!() };
        trap.to_string()
    });
    assert!(plain.contains("in inner at test.c:1") && plain.contains("in outer at test.c:2"));
    assert_eq!(inlined, plain);
}

#[test]
fn a_function_whose_loops_nest_too_deep_is_left_as_it_is() {
    let is_folded = |depth: usize| {
        let source =
            format!("int main(int n) {{ {} n--; return 6 * 7; }}", "while (n) ".repeat(depth));
        ops_of(&compile(&source, Level::O1), "main").contains(&Op::Const(42.into()))
    };
    assert_eq!((is_folded(3), is_folded(101)), (true, false));
}

#[test]
fn a_step_of_a_scaled_vector_sum_takes_under_two_dispatches() {
    let source = "double b[1000], c[1000];
                  int main(int count, char **words) {
                      double x = count;
                      for (int j = 0; j < 1000 - count; j++) c[j] += x * b[j];
                      b[count] = 1;
                      return c[5];
                  }";
    let mut instance =
        Builder::new().statistics(true).instantiate(compile(source, Level::O2)).unwrap();
    assert_eq!(instance.run().unwrap(), Outcome::Exited(0));
    let dispatches = instance.statistics().dispatches.unwrap();
    assert!((1000..2000).contains(&dispatches), "{dispatches}");
}
