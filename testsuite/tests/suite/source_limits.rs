//! Source that is long or deep is compiled, and source past a limit gets an error that names it.

use weir_compiler::vm::{Builder, Outcome};
use weir_compiler::{Compiler, Error, Level};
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
