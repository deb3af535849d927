//! `weir report`, as far as it can be seen without a browser. `.ci/web` drives the page in one.

use serde_json::Value;

use crate::shell::{Ran, SUM, Shell};

fn data(shell: &Shell, id: &str) -> Value {
    let page = String::from_utf8(shell.read("a.html")).unwrap();
    let block = page.split(&format!(" id=\"{id}\">")).nth(1).unwrap();
    serde_json::from_str(block.split("</script>").next().unwrap()).unwrap()
}

#[test]
fn every_run_gets_the_same_input_and_counts_as_stats_does() {
    let shell = Shell::with(&[("a.while", "read n; while n > k do n := n - (2 - 1); write n")]);
    let weir = |arguments: &str| Ran::of(&mut shell.command(arguments), "25");
    weir("report -O --run --set k=3 a.while -o a.html").ok();
    let run = &data(&shell, "program-data")["run"];
    for (level, count) in [("-O0", &run["totals"]["0"]), ("-O", &run["after"])] {
        let line = format!("instructions: {count}\n");
        weir(&format!("run {level} --stats --set k=3 a.while")).ends(0, &[&line]);
    }
}

#[test]
fn a_function_keeps_its_track_when_others_go() {
    let source = "static int unused(void) { return 1; }
        static int twice(int x) { return 2 * x; }
        int main(int n, char **v) { return twice(n); }";
    let shell = Shell::with(&[("a.c", source)]);
    shell.weir("report a.c --passes dead-functions,inline,dead-functions -o a.html").ok();
    let changes = |index: usize| {
        let track = data(&shell, &format!("function-data-{index}"));
        let steps = track["steps"].as_array().unwrap().iter();
        Vec::from_iter(steps.map(|step| !step["version"].is_null()))
    };
    assert_eq!([0, 1, 2].map(changes), [&[true][..], &[false, false, true], &[false, true, false]]);
}

#[test]
fn a_program_that_never_ends_still_gets_a_page() {
    let shell = Shell::with(&[("a.while", "while true do x := x + 1")]);
    shell.weir("report -O --run --fuel 1000 a.while -o a.html").ends(0, &["reached a limit"]);
    assert_eq!(data(&shell, "program-data")["run"]["trap"], "out of fuel");
}

#[test]
fn source_cannot_end_its_element() {
    let source = "int main(void) { return *\"</script><!--\"; }";
    let shell = Shell::with(&[("a.c", source)]);
    shell.weir("report a.c -o a.html").ok();
    assert_eq!(data(&shell, "program-data")["files"][0]["text"], source);
}

#[test]
fn three_address_code_and_parts_of_programs_have_pages() {
    let shell =
        Shell::with(&[("a.c", SUM), ("part.c", "int g(void); int f(void) { return g(); }")]);
    shell.weir("build a.c --emit tac -o a.tac").ok();
    for (file, name) in [("a.tac", "main"), ("part.c", "f")] {
        shell.weir(&format!("report -O {file} -o a.html")).ok();
        assert_eq!(data(&shell, "program-data")["functions"][0], name);
    }
}

#[test]
fn a_failure_leaves_no_page() {
    let shell = Shell::with(&[("a.c", SUM), ("bad.c", "int main( {"), ("none.c", "int x;")]);
    shell.weir("report bad.c -o a.html").ends(1, &["bad.c:1"]);
    shell.weir("report none.c -o a.html").ends(1, &["no function"]);
    shell.weir("report a.c --function man -o a.html").ends(2, &["`main`"]);
    shell.weir("report a.c -o a.c").ends(2, &["also an input"]);
    assert!(!shell.path("a.html").exists());
}
