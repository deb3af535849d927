//! `weir difftest`

use serde_json::Value;

use crate::shell::{HELLO, Ran, SUM, Shell};

/// Never ends unless its input starts with `y`.
const WAITS: &str = "int getchar(void);\nint main(void) { while (getchar() != 'y') {} }\n";

/// gcc disagrees with weir about it if `char` is made unsigned.
const SIGNED_CHAR: &str = "\
#include \"limit.h\"
int getchar(void);
int main(void) {
    int unused = 3;
    char c = getchar() + LIMIT;
    return c < 0;
}
";

fn json(shell: &Shell, arguments: &str, status: i32) -> Value {
    let ran = shell.weir(&format!("difftest --format json {arguments}")).ends(status, &[]);
    serde_json::from_str(&ran.stdout).unwrap()
}

#[test]
fn a_folder_of_sound_programs_agrees() {
    let shell = Shell::with(&[("d/a.c", SUM), ("d/e/b.while", "x := 2 * 3"), ("d/notes.txt", "")]);
    let printed = shell.weir("difftest d --shuffle 2").ok();
    let totals = "2 programs: 2 agreed, 0 miscompiled, 0 faulty, 0 inconclusive, 0 rejected\n";
    assert!(printed.ends_with(totals) && printed.contains("never fired"), "{printed}");
    assert!(!shell.path("weir-difftest").exists());
}

#[test]
fn flags_choose_the_pipelines() {
    let summary = json(&Shell::with(&[("a.c", SUM)]), "--passes cse --passes dead-assign a.c", 0);
    let passes = summary["passes"].as_array().unwrap().iter();
    let fired: Vec<_> =
        passes.map(|pass| format!("{} {}", pass["name"], pass["programs"])).collect();
    assert_eq!(fired, ["\"cse\" 0", "\"dead-assign\" 1"]);
    assert_eq!(summary["runs"], 2);
}

#[test]
fn input_comes_from_beside_the_program_or_from_a_flag() {
    let shell = Shell::with(&[("a.c", WAITS), ("a.in", "y"), ("no.txt", "n")]);
    assert_eq!(json(&shell, "--fuel 10k a.c", 0)["agreed"], 1);
    let starved = json(&shell, "--fuel 10k a.c --stdin no.txt", 0);
    assert_eq!((&starved["agreed"], &starved["inconclusive"]), (&0.into(), &1.into()));
    shell.write("a.in", "n");
    let piped = Ran::of(&mut shell.command("difftest --fuel 10k a.c --stdin -"), "y").ok();
    assert!(piped.contains("1 agreed"), "{piped}");
}

#[test]
fn a_generated_program_depends_only_on_its_seed() {
    let shell = Shell::with(&[]);
    assert_eq!(json(&shell, "-O0 --random 3 --seed 5 --save-programs a", 0)["agreed"], 3);
    assert_eq!(json(&shell, "-O0 --random 1 --seed 7 --save-programs b", 0)["agreed"], 1);
    assert_eq!(shell.read("a/random-7.c"), shell.read("b/random-7.c"));
}

#[test]
fn a_difference_is_shrunk_and_saved_with_the_command_that_shows_it() {
    let files = [("d/a.c", SIGNED_CHAR), ("d/a.in", "A"), ("d/limit.h", "#define LIMIT 100\n")];
    let shell = Shell::with(&files);
    let mut command = shell.command("difftest -O0 d --format json");
    let ran = Ran::of(command.args(["--cc", "gcc -funsigned-char"]), "").ends(1, &[]);
    let finding = &serde_json::from_str::<Value>(&ran.stdout).unwrap()["findings"][0];
    assert_eq!(finding["culprit"]["stage"], "front_end");
    let saved = String::from_utf8(shell.read("weir-difftest/a.min.c")).unwrap();
    assert!(finding["shrunk"]["source"] == saved && !saved.contains("unused"), "{saved}");
    assert_eq!(shell.read("weir-difftest/a.min.in"), b"A");
    assert_reproduces(&shell, finding["shrunk"]["command"].as_str().unwrap());
}

#[track_caller]
fn assert_reproduces(shell: &Shell, line: &str) {
    let mut again = std::process::Command::new("sh");
    again.args(["-c", &line.replacen("weir", "\"$0\"", 1), env!("CARGO_BIN_EXE_weir")]);
    let printed = Ran::of(again.current_dir(shell.path("")), "").ends(1, &[]).stdout;
    assert!(printed.contains("1 miscompiled"), "{line}");
}

/// The rule fires only after `const-prop`, which only a shuffle puts before it.
#[test]
fn an_unsound_rule_is_named_with_its_diff() {
    let rules = "version 1\nrule quarter: match X = A / 4 replace with X = A >> 2\n\
        strategy main: leftmost(quarter)\n";
    let source = "int n = -7;\nint main(void) {\n    int four = 4;\n    return n / four;\n}\n";
    let shell = Shell::with(&[("it's.rules", rules), ("a.c", source)]);
    let flags = "difftest --rules it's.rules --passes quarter,const-prop a.c -o small";
    assert!(shell.weir(flags).ok().contains("1 agreed"));
    let printed = shell.weir(&format!("{flags} --shuffle 9")).ends(1, &[]).stdout;
    for phrase in
        ["a.c: miscompiled", "culprit: pass `quarter`", "small/a.min.c", "+    t1 = t0 >> 2"]
    {
        assert!(printed.contains(phrase), "{printed}");
    }
    assert_reproduces(&shell, command_in(&printed));

    // The pass has the name of its file, which the shell must not take apart.
    let flags = "difftest --rules it's.rules --passes const-prop,it's a.c --fuel 2G";
    let printed = shell.weir(flags).ends(1, &[]).stdout;
    assert!(command_in(&printed).contains("--fuel=2000000000"), "{printed}");
    assert_reproduces(&shell, command_in(&printed));
}

#[test]
fn linked_files_are_one_program_and_each_is_shrunk() {
    let main = "int quarter(int), spare(void);\nint main(void) {\n    spare();\n    return quarter(-7);\n}\n";
    let shell = Shell::with(&[
        ("a.c", main),
        ("lib/b.c", "#include \"b.h\"\nint unused = 1;\nint quarter(int n) { return n / FOUR; }\n"),
        ("lib/b.h", "#define FOUR 4\n"),
        ("lib/c.c", "int spare(void) { return 1; }\n"),
        ("q.rules", "rule quarter: match X = A / 4 replace with X = A >> 2"),
    ]);
    assert_eq!(json(&shell, "-O a.c lib", 1)["rejected"], 3);
    let summary = json(&shell, "-O --link a.c lib --cc gcc --check-claims", 0);
    assert_eq!((&summary["programs"], &summary["agreed"]), (&1.into(), &1.into()));

    let shrunk = &json(&shell, "--rules q.rules --link a.c lib", 1)["findings"][0]["shrunk"];
    let [linked] = &shrunk["linked"].as_array().unwrap()[..] else { panic!("{shrunk}") };
    assert_eq!(linked["path"], "weir-difftest/b.min.c");
    assert!(
        !shrunk.to_string().contains("spare") && !shrunk.to_string().contains("unused"),
        "{shrunk}"
    );
    assert_reproduces(&shell, shrunk["command"].as_str().unwrap());
}

#[test]
fn programs_are_built_from_rules_and_a_rule_that_never_ran_is_named_last() {
    let rules = "rule rare: match X = A remu 12345 replace with X = A % 12345\n\
        rule never: match X = @no_such_function(A) replace with X = A";
    let shell = Shell::with(&[("r.rules", rules)]);
    let flags = "difftest --rules r.rules --random 2 --shrink 1 --save-programs all";
    let printed = shell.weir(flags).ends(1, &[]).stdout;
    assert!(printed.ends_with("; rule `never` never ran, and is untested\n"), "{printed}");
    assert!(String::from_utf8(shell.read("all/random-0.tac")).unwrap().contains("remu"));
    assert_reproduces(&shell, command_in(&printed));
}

fn command_in(report: &str) -> &str {
    report.lines().find_map(|line| line.strip_prefix("  to reproduce: ")).unwrap()
}

#[test]
fn what_only_c_leaves_undefined_is_the_programs_fault() {
    let converts = "double big = 1e30;\nint main(void) { return (int)big > 0; }\n";
    let finding = &json(&Shell::with(&[("a.c", converts)]), "-O0 --cc gcc a.c", 1)["findings"][0];
    assert_eq!(finding["verdict"], "faulty");
    assert!(finding["fault"].as_str().unwrap().starts_with("a.c:2:"), "{finding}");
}

#[test]
fn bad_input_is_named() {
    let shell = Shell::with(&[("a.c", HELLO), ("bad.c", "int main(void) { return x; }")]);
    let printed = shell.weir("difftest -O0 a.c bad.c").ends(1, &[]).stdout;
    assert!(printed.contains("bad.c:1:25") && printed.contains("1 agreed"), "{printed}");
    shell.weir("difftest").ends(2, &["FILE|DIR"]);
    shell.weir("difftest a.c --random 1").ends(2, &["--random"]);
    shell.weir("difftest a.c --passes csee").ends(2, &["`cse`"]);
    shell.weir("difftest none.c").ends(1, &["none.c"]);
    shell.weir("difftest a.c --stdin none.txt").ends(1, &["none.txt"]);
    shell.weir("difftest a.c --cc no-such-cc").ends(1, &["cannot compile with `no-such-cc`"]);
}
