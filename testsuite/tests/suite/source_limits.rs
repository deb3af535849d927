//! Source that is long or deep is compiled, and source past a limit gets an error that names it.

use std::sync::Mutex;
use std::sync::mpsc::sync_channel;
use std::time::Duration;

use weir_compiler::passes::pass::Pass;
use weir_compiler::vm::{Builder, Outcome};
use weir_compiler::{Compiler, Error, Level, Pipeline};
use weir_testsuite::{compile, run};

/// A program in which `@` stands for the nest, and the opening, core and closing of that nest.
const NESTS: &[[&str; 4]] = &[
    ["int main(int n) { return @; }", "(", "n", ")"],
    ["int main(int n) { return @; }", "+ ", "n", ""],
    ["int main(int n) { return @; }", "(int)", "n", ""],
    ["int main(int n) { return @; }", "n = ", "1", ""],
    ["int main(int n) { return @; }", "!n ? 0 : ", "n", ""],
    ["int main(int n) { return !!@; }", "sizeof ", "n", ""],
    ["int f(int n) { return n; } int main(int n) { return @; }", "f(", "n", ")"],
    ["int main(int n) { return @; }", "({", "n", ";})"],
    ["int main(int n) { @ }", "{", "return n;", "}"],
    ["int main(int n) { @ }", "if (n) ", "return n;", ""],
    ["int main(int n) { @ }", "do ", "return n;", " while (n);"],
    ["int main(int n) { int @; return n; }", "*", "p", ""],
    ["int main(int n) { int @; return n; }", "(", "p", ")"],
    ["int main(int n) { int @; return n; }", "", "p", "[1]"],
    ["int main(int n) { @ m = n; return m; }", "typeof(", "int", ")"],
    ["int main(int n) { @ return n; }", "struct { ", "int m;", " } m;"],
    ["#if @\nint main(int n) { return n; }\n#endif", "(", "1", ")"],
    ["#define F(x) x\nint main(int n) { return @; }", "F(", "n", ")"],
];

fn nest([frame, open, core, close]: [&str; 4], depth: usize) -> String {
    frame.replace('@', &[&open.repeat(depth), core, &close.repeat(depth)].concat())
}

/// Asserts that a program returns 1 when it has one argument.
fn assert_runs(source: &str, what: &str) {
    let outcome = run(&compile(source, Level::O0), Builder::new().args(["a"])).outcome;
    assert_eq!(outcome, Outcome::Exited(1), "{what}");
}

fn errors(source: &str) -> Vec<String> {
    match Compiler::new().source("a.c", source).lower() {
        Err(Error::Rejected(reports)) => reports.iter().map(|it| it.message().into()).collect(),
        outcome => panic!("{:?}", outcome.map(|_| "accepted")),
    }
}

#[test]
fn deep_nesting_is_compiled() {
    for &shape in NESTS {
        assert_runs(&nest(shape, 1000), &nest(shape, 2));
    }
}

#[test]
fn nesting_past_the_limit_is_one_error() {
    for &shape in NESTS {
        let errors = errors(&nest(shape, 20_000));
        let names_limit = |it: &str| it.contains("nested more than") || it.contains("the limit");
        assert!(matches!(&errors[..], [only] if names_limit(only)), "{shape:?}: {errors:?}");
    }
}

#[test]
fn chains_do_not_count_as_nesting() {
    let cases: String = (1..20_000).map(|n| format!("case {n}: ")).collect();
    assert_runs(&format!("int main(int n) {{ switch (n) {{ {cases} return n; }} }}"), "cases");
    for shape in [
        ["int main(int n) { @ }", "if (!n) return 0; else ", "return n;", ""],
        ["int main(int n) { return @; }", "0 + ", "n", ""],
        ["int main(int n) { return @; }", "n && ", "n", ""],
        ["int main(int n) { return @; }", "0, ", "n", ""],
        ["int main(int n) { return @[0] == 'a'; }", "\"a\" ", "", ""],
        ["int main(int n) { return \"@\"[0] == '\\n'; }", "\\n.", "", ""],
        ["@", "#if 1\n", "int main(int n) { return n; }\n", "#endif\n"],
    ] {
        assert_runs(&nest(shape, 20_000), &nest(shape, 2));
    }
}

#[test]
fn macros_that_multiply_without_end_are_stopped() {
    let wide = "x ".repeat(1000);
    for source in [
        format!("#define F(x) {wide}\nF(F(F(F(F(1)))))"),
        "#define Q(x) #x #x\n#define F(x) Q(x)\n".to_owned() + &nest(["@", "F(", "1", ")"], 60),
    ] {
        assert!(matches!(&errors(&source)[..], [only] if only.contains("the limit")));
    }
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    for line in ["@\n", "int = 1;\n", "#what\n", "unknown x = 09;\n"] {
        let errors = errors(&line.repeat(10_000));
        assert_eq!(errors.len(), 101, "{line}");
        assert!(errors[100].contains("more than 100 errors"), "{line}");
    }
}

#[test]
fn a_chain_is_compiled_up_to_its_limit() {
    for link in ["0 + ", "n && ", "0, "] {
        let shape = ["int main(int n) { return @; }", link, "n", ""];
        assert_runs(&nest(shape, 49_000), link);
        assert!(matches!(&errors(&nest(shape, 51_000))[..], [only] if only.contains("the limit")));
    }
}

#[test]
fn types_that_double_with_each_typedef_are_stopped() {
    let step = |n| format!("typedef int (*A{0})(A{n}, A{n}), (*B{0})(B{n}, B{n});\n", n + 1);
    let source =
        format!("typedef int A0, B0;\n{}A60 x; B60 x;", (0..60).map(step).collect::<String>());
    assert!(errors(&source)[0].contains("the type is too complex"));
}

/// Short programs that ask for much. `LONG` stands for a thousand letters, `NEW` for a fresh name,
/// and `MANY` for ten thousand copies of the macro `ONE`.
const BLOWUPS: &[[&str; 2]] = &[
    ["", "int x, *a[60000000] = {[0 ... 59999999] = &x};"],
    ["", "char a[2000000000] = {[0 ... 1999999999] = 1};"],
    ["", "char a[1000000000][2] = {[0 ... 999999999] = {0, 0}};"],
    ["", "char far[1 << 30] = {[1000000000] = 1};"],
    ["[0] = {0},", "char a[1][1000000] = {[0][999999] = 1, MANY};"],
    ["\"LONG\"", "char *s = MANY;"],
    ["LONG", "#define Q(x) #x\n#define R(x) Q(x)\nint n = sizeof R(MANY);"],
    ["LONG", "#define H <MANY>\n#include H"],
    ["LONG +", "int LONG; int f(void) { return MANY 1; }"],
    ["\"\\q\\q\\q\\q\"", "char *s = MANY;"],
    ["n++, n++, n++;", "void f(int n) { MANY }"],
    ["__attribute__((cleanup(c))) int NEW; return;", "void c(int *); void f(void) { MANY }"],
    ["int NEW[n]; return;", "void f(int n) { MANY }"],
    ["case RANGE(__COUNTER__):", "void f(int n) { switch (n) { MANY; } }"],
];

const MULTIPLIERS: &str = "
    #define JOIN(a, b) a##b
    #define NAME(n) JOIN(v, n)
    #define NEW NAME(__COUNTER__)
    #define RANGE(n) n * 256 ... n * 256 + 255
    #define TEN ONE ONE ONE ONE ONE ONE ONE ONE ONE ONE
    #define C TEN TEN TEN TEN TEN TEN TEN TEN TEN TEN
    #define M C C C C C C C C C C
    #define MANY M M M M M M M M M M";

#[test]
fn a_program_that_multiplies_itself_meets_the_budget() {
    for [one, blowup] in BLOWUPS {
        let source = format!("{MULTIPLIERS}\n#define ONE {one}\n{blowup}");
        let source = source.replace("LONG", &"a".repeat(1000));
        let outcome = Compiler::new().source("a.c", source).budget(8 << 20).lower();
        let Err(Error::Rejected(reports)) = outcome else { panic!("{blowup} is accepted") };
        assert!(reports[0].message().ends_with("the limit of 8 MiB"), "{blowup}: {}", reports[0]);
        assert!(reports[0].line().is_some(), "{blowup}");
    }
}

#[test]
fn a_long_source_earns_its_budget_and_files_share_the_rest() {
    let table = format!("int a[] = {{{}}}; int main(void) {{}}", "1,".repeat(50_000));
    assert!(Compiler::new().source("a.c", table).budget(0).lower().is_ok());

    let file = "static char a[] = {[3000000] = 1}; __attribute__((weak)) int main(void) {}";
    let one = Compiler::new().source("a.c", file).budget(8 << 20);
    assert!(one.lower().is_ok());
    assert!(matches!(one.source("b.c", file).lower(), Err(Error::Rejected(_))));
}

#[test]
fn a_file_earns_once_under_all_its_paths() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.c");
    let text = "#if __INCLUDE_LEVEL__ < 40\n#include \"./a.c\"\n#include \".//a.c\"\n#endif\n";
    std::fs::write(&path, text).unwrap();
    let error = Compiler::new().file(path).budget(1 << 20).lower().unwrap_err();
    assert!(error.to_string().contains("the limit of 1 MiB"));
}

#[test]
fn the_time_limit_holds_in_a_pass_that_does_not_return() {
    let (release, released) = sync_channel::<()>(0);
    let released = Mutex::new(released);
    let stuck = Pass::function("stuck", "waits", move |_, _| _ = released.lock().unwrap().recv());
    let compiler = Compiler::new().source("a.c", "int main(void) {}");
    assert!(compiler.clone().timeout(Duration::MAX).compile().is_ok());
    let limit = Duration::from_millis(50);
    let outcome = compiler.pipeline(Pipeline::new().then(stuck)).timeout(limit).compile();
    assert!(matches!(outcome, Err(Error::Timeout(it)) if it == limit));
    drop(release);
}
