//! `weir graph`

use serde_json::Value;

use crate::shell::{SUM, Shell};

const SUMS: &str = include_str!("../../../docs/examples/sums.c");

/// Each edge as `from -kind[label]-> to`, sorted.
fn edges(shell: &Shell, arguments: &str) -> Vec<String> {
    let text = shell.weir(&format!("graph {arguments} --format json")).ok();
    let graph: Value = serde_json::from_str(&text).unwrap();
    let text = |value: &Value| value.as_str().unwrap().replace('\n', " ");
    let node = |id: &Value| text(&graph["nodes"][id.as_u64().unwrap() as usize]["label"]);
    let edges = graph["edges"].as_array().unwrap().iter().map(|edge| {
        let (kind, label) = (text(&edge["kind"]), text(&edge["label"]));
        format!("{} -{kind}[{label}]-> {}", node(&edge["from"]), node(&edge["to"]))
    });
    let mut edges: Vec<_> = edges.collect();
    edges.sort();
    edges
}

pub(crate) fn edges_of(file: &str, source: &str, kind: &str) -> Vec<String> {
    edges(&Shell::with(&[(file, source)]), &format!("{file} --kind {kind}"))
}

#[test]
fn the_syntax_tree_has_a_node_for_each_operator_and_operand() {
    let expected = [
        "+ -child[]-> 1",
        "+ -child[]-> y",
        ":= -child[]-> +",
        ":= -child[]-> x",
        "program -child[]-> :=",
    ];
    assert_eq!(edges_of("a.while", "x := y + 1", "ast"), expected);
    let only = edges_of("a.c", SUMS, "ast --function increment").join("\n");
    assert!(only.contains("call -child[]-> add") && !only.contains("printf"), "{only}");
}

#[test]
fn control_flow_marks_loops_and_dominators_form_a_tree() {
    let (head, body) = ("b1 (loop, depth 1)", "b2 (in loop b1)");
    let flow = [
        format!("b0 -flow[]-> {head}"),
        format!("{head} -flow[false]-> b3"),
        format!("{head} -flow[true]-> {body}"),
        format!("{body} -back-edge[]-> {head}"),
    ];
    assert_eq!(edges_of("a.c", SUM, "cfg"), flow);
    let tree =
        [("b0", head), (head, body), (head, "b3")].map(|(a, b)| format!("{a} -dominates[]-> {b}"));
    assert_eq!(edges_of("a.c", SUM, "dom"), tree);
}

#[test]
fn definitions_feed_their_uses() {
    let expected = [
        "1: i := 0 -feeds[i]-> 2: i < n",
        "1: i := 0 -feeds[i]-> 3: i := i + 1",
        "3: i := i + 1 -feeds-back[i]-> 2: i < n",
        "3: i := i + 1 -feeds-back[i]-> 3: i := i + 1",
        "n -feeds[n]-> 2: i < n",
    ];
    assert_eq!(edges_of("a.while", "i := 0; while i < n do i := i + 1", "dfg"), expected);
    let optimized = edges_of("a.c", "int f(int x) { int y = x; return y * y; }", "dfg -O1");
    assert_eq!(
        optimized,
        ["b0: t0 = x * x -feeds[t0]-> b0: return t0", "x -feeds[x]-> b0: t0 = x * x"]
    );
}

#[test]
fn each_call_is_an_edge_with_its_arguments() {
    let source = "#include <stdlib.h>
        #define TWICE(x) fib(x * 2)
        int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
        int half(int n) { return n / 2; }
        int unseen(int n) { return n; }
        int order(const void *a, const void *b) { return 0; }
        int (*table[])(int) = { fib, half };
        int main(int argc, char **argv) {
            qsort(argv, 1, sizeof \")\", order);
            int (*chosen)(int) = table[argc];
            return chosen(argc) + TWICE(argc);
        }";
    let expected = [
        "fib -direct[(n - 1)]-> fib",
        "fib -direct[(n - 2)]-> fib",
        "main -direct[(argc * 2)]-> fib",
        "main -direct[(argv, 1, sizeof \")\", order)]-> qsort",
        "main -indirect[(argc)]-> fib",
        "main -indirect[(argc)]-> half",
        "qsort -indirect[]-> order",
    ];
    assert_eq!(edges_of("a.c", source, "calls"), expected);
    assert_eq!(edges_of("a.c", SUMS, "calls --function accumulate --depth 1").len(), 2);
    assert_eq!(edges_of("a.c", SUMS, "calls --function accumulate").len(), 3);
}

#[test]
fn a_call_through_a_pointer_leads_only_to_what_the_pointer_can_hold() {
    let hooks = "#include <stdlib.h>
        struct { void *(*get)(size_t); void (*put)(void *); } hooks = { malloc, free };
        void drop(void *p) { hooks.put(p); }
        int main(void) { drop(hooks.get(4)); }";
    let mut found = edges_of("a.c", hooks, "calls");
    found.retain(|edge| edge.contains("-indirect"));
    assert_eq!(found, ["drop -indirect[(p)]-> free", "main -indirect[(4)]-> malloc"]);

    let callback = "void each(void (*)(int));
        static void add(int n) {}
        int main(void) { each(add); }";
    let expected = ["each -indirect[]-> add", "main -direct[(add)]-> each"];
    assert_eq!(edges_of("a.c", callback, "calls"), expected);
}

#[test]
fn the_structure_chart_shows_what_goes_in_and_out() {
    let expected = [
        "accumulate -direct[in: *a, b out: *a]-> add",
        "accumulate -direct[in: *z out: *z]-> increment",
        "increment -direct[in: *a, b out: *a]-> add",
        "main -direct[in: *x, *y out: *x]-> accumulate",
    ];
    assert_eq!(edges_of("a.c", SUMS, "structure"), expected);
}

#[test]
fn calls_and_globals_couple_modules() {
    let main =
        "extern int depth, top; void push(int); int main(void) { top = 0; push(1); return depth; }";
    let shell =
        Shell::with(&[("main.c", main), ("stack.c", "int depth, top; void push(int x) {}")]);
    let expected =
        ["calls[push]", "reads[depth]", "writes[top]"].map(|it| format!("main.c -{it}-> stack.c"));
    assert_eq!(edges(&shell, "main.c stack.c --kind modules"), expected);
}

#[test]
fn a_value_reaches_only_where_nothing_overwrites_it() {
    let source = "void set(int *p) { *p = 1; }
        void pass(int *q, int c) { if (c) set(q); }";
    let expected = [
        "call set: *q -binding[]-> entry *p",
        "entry *q -reaching[]-> call set: *q",
        "entry *q -reaching[]-> exit *q",
        "exit *p -binding[]-> return set: *q",
        "return set: *q -reaching[]-> exit *q",
    ];
    assert_eq!(edges_of("a.c", source, "summary"), expected);
    let partly = edges_of("a.c", "void set(int *p) { p[0] = p[1]; }", "summary");
    assert_eq!(partly, ["entry *p -reaching[]-> exit *p"]);
}

#[test]
fn source_text_stays_text_in_every_format() {
    let shell = Shell::with(&[(
        "a.c",
        "int f(char *); int main(void) { return f(\"</text>&lt;\\\"\u{1}\"); }",
    )]);
    let dot = shell.weir("graph a.c --kind calls").ok();
    assert!(dot.contains("label=\"(\\\"</text>&amp;lt;\\\\\\\"\u{fffd}\\\")\""), "{dot}");
    shell.weir("graph a.c --kind calls -o a.svg").ok();
    let svg = String::from_utf8(shell.read("a.svg")).unwrap();
    assert!(svg.contains(">(&quot;&lt;/text&gt;&amp;lt;\\&quot;\u{fffd}&quot;)</text>"), "{svg}");
}

#[test]
fn every_kind_draws_both_languages() {
    let shell =
        Shell::with(&[("a.c", SUMS), ("a.gcl", include_str!("../../../docs/examples/sort.gcl"))]);
    for kind in "ast cfg dom dfg calls structure modules summary pdg sdg".split(' ') {
        for file in ["a.c", "a.gcl"] {
            let svg = shell.weir(&format!("graph {file} --kind {kind} --format svg")).ok();
            assert!(
                svg.ends_with("</svg>\n") && !svg.contains("NaN") && !svg.contains("inf"),
                "{svg}"
            );
        }
        shell.weir(&format!("graph a.c --kind {kind} --function nope")).ends(2, &["`nope`"]);
    }
}

#[test]
fn depth_limits_the_graphs_that_follow_calls_and_is_refused_by_the_rest() {
    let source = "void c(int n) { int *p = &n; } void b(void) { c(1); } void a(void) { b(); }";
    let shell = Shell::with(&[("a.c", source)]);
    let system = |depth| edges(&shell, &format!("a.c --kind sdg --function a --depth {depth}"));
    let calls = |depth| system(depth).iter().filter(|edge| edge.contains("-call[")).count();
    assert_eq!([0, 1, 2, 3].map(calls), [0, 1, 2, 2]);
    assert!(system(2).contains(&"n -parameter-in[]-> n".into()));
    shell.weir("graph a.c --kind cfg --function a --depth 1").ends(2, &["--depth"]);
}

#[test]
fn a_kind_of_picture_that_weir_cannot_draw_is_refused() {
    let shell = Shell::with(&[("a.c", SUM)]);
    shell.weir("graph a.c --kind cfg -o a.PNG").ends(2, &["write .svg", "dot -Tpng"]);
    assert!(!shell.path("a.PNG").exists());
    shell.weir("graph a.c --kind cfg -o a.gv").ok();
    assert!(shell.read("a.gv").starts_with(b"digraph"));
}

#[test]
fn a_large_picture_of_calls_has_one_edge_for_each_pair() {
    let source = format!("void f(int n) {{}} int main(void) {{ {} }}", "f(1);".repeat(61));
    let shell = Shell::with(&[("a.c", &source)]);
    let arrows = |flags: &str| {
        shell.weir(&format!("graph a.c --kind calls {flags}")).ok().matches("->").count()
    };
    assert_eq!([arrows(""), arrows("--edges each-call")], [1, 61]);
    assert_eq!(edges(&shell, "a.c --kind calls").len(), 61);
    assert_eq!(edges(&shell, "a.c --kind calls --edges pairs"), ["main -direct[]-> f"]);
}

#[test]
fn callers_are_the_functions_that_lead_to_one() {
    let source = "void free(void *); void other(void) {}
        void drop(void *p) { other(); free(p); } int main(void) { other(); drop(0); }";
    let shell = Shell::with(&[("a.c", source)]);
    let callers = |flags: &str| edges(&shell, &format!("a.c --kind callers --function {flags}"));
    assert_eq!(callers("free"), ["drop -direct[(p)]-> free", "main -direct[(0)]-> drop"]);
    assert_eq!(callers("free --depth 1 --edges pairs"), ["drop -direct[]-> free"]);
    assert!(callers("main").is_empty());
    shell.weir("graph a.c --kind callers").ends(2, &["--function"]);
    shell.weir("graph a.c --kind callers --function dropp").ends(2, &["did you mean `drop`"]);
}
