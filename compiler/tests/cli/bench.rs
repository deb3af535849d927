//! `weir bench`

use serde_json::Value;

use crate::shell::{HELLO, SUM, Shell};

fn pipelines(shell: &Shell, flags: &str) -> Vec<String> {
    let json = shell.weir(&format!("bench --runs 1 --format json {flags} a.c")).ok();
    let results: Value = serde_json::from_str(&json).unwrap();
    let rows = results["summary"].as_array().unwrap().iter();
    rows.map(|row| row["pipeline"].as_str().unwrap().into()).collect()
}

#[test]
fn flags_choose_the_pipelines() {
    let shell = Shell::with(&[("a.c", SUM)]);
    let all = pipelines(&shell, "");
    assert!(
        ["-O0", "-O1", "-O2", "only cse", "without cse"]
            .iter()
            .all(|&name| all.contains(&name.into()))
    );
    assert_eq!(pipelines(&shell, "--compare levels"), ["-O0", "-O1", "-O2"]);
    assert_eq!(pipelines(&shell, "-O"), ["-O0", "-O2"]);
    assert_eq!(
        pipelines(&shell, "--passes cse --passes cse,cse"),
        ["-O0", "--passes cse", "--passes cse,cse"]
    );
    assert_eq!(
        pipelines(&shell, "--passes cse --compare without"),
        ["-O0", "--passes cse", "without cse"]
    );
    assert_eq!(
        pipelines(&shell, "--passes cse --passes cse,pre --compare without")[3..5],
        ["--passes cse without cse", "--passes cse,pre without cse"]
    );
}

#[test]
fn linked_files_are_one_program() {
    let main =
        "int twice(int), getchar(void);\nint main(void) { return twice(getchar()) != 2 * 'A'; }";
    let shell = Shell::with(&[
        ("a.c", main),
        ("a.in", "A"),
        ("lib/b.c", "int twice(int n) { return 2 * n; }"),
    ]);
    shell.weir("bench -O --runs 1 a.c lib").ends(1, &["twice"]);
    let json = shell.weir("bench -O --runs 1 --format json --link a.c lib").ok();
    let programs = &serde_json::from_str::<Value>(&json).unwrap()["programs"];
    assert_eq!((programs.as_array().unwrap().len(), &programs[0]["program"]), (1, &"a.c".into()));
}

#[test]
fn a_run_that_outlasts_the_timeout_is_reported() {
    let shell = Shell::with(&[("a.c", "int main(void) { for (;;) {} }")]);
    shell.weir("bench -O0 --timeout 50ms a.c").ends(1, &["a.c: under `-O0`", "time"]);
}

#[test]
fn counts_are_those_of_a_run() {
    let shell = Shell::with(&[("a,b.c", SUM)]);
    let csv = shell.weir("bench -O1 --format csv a,b.c").ok();
    let record = csv.lines().find_map(|line| line.strip_prefix("\"a,b.c\",-O1,")).unwrap();
    let fields: Vec<_> = record.split(',').collect();
    let counts = format!("instructions: {}\ndispatches: {}\n", fields[0], fields[1]);
    shell.weir("run -O1 --stats a,b.c").ends(45, &[&counts]);
}

#[test]
fn a_folder_gives_a_table_and_a_chart() {
    let files = [
        ("set/a.c", SUM),
        ("set/a.h", "#error"),
        ("set/more/b.while", "read x"),
        ("set/more/b.in", "1"),
    ];
    let shell = Shell::with(&files);
    let table = shell.weir("bench --compare levels --svg chart.svg set").ok();
    assert!(["a.c", "b.while", "±", "geometric mean of 2"].iter().all(|word| table.contains(word)));
    assert!(String::from_utf8(shell.read("chart.svg")).unwrap().contains(">-O1</text>"));
    assert!(shell.weir("bench -O1 --svg - set").ok().ends_with("</svg>\n"));
    let unsaved = shell.weir("bench -O1 --svg no/chart.svg set").ends(1, &["cannot write"]);
    assert!(unsaved.stdout.contains("geometric mean of 2"));
    shell.weir("bench set/nowhere").ends(1, &["nowhere"]);
}

#[test]
fn programs_that_cannot_be_measured_are_named_and_the_rest_go_on() {
    let clock = "#include <stdio.h>\n#include <time.h>\n\
        int main(void) { struct timespec t; clock_gettime(CLOCK_REALTIME, &t);\n\
        printf(\"%ld\", t.tv_nsec); }";
    let files = [
        ("bad.c", "int x = ;"),
        ("clock.c", clock),
        ("good.c", HELLO),
        ("spin.c", "int main(void) { for (;;); }"),
    ];
    let ran = Shell::with(&files).weir("bench -O --fuel 1M .");
    let ran =
        ran.ends(1, &["bad.c:1:9", "clock.c: its output", "spin.c: under `-O0`", "out of fuel"]);
    assert!(ran.stdout.contains("good.c") && !ran.stdout.contains("clock.c"));
}

#[test]
fn bytecode_and_a_flood_of_output_are_refused() {
    let floods = "#include <stdio.h>\nchar block[1 << 20];\n\
        int main(void) { for (;;) fwrite(block, 1, sizeof block, stdout); }";
    let shell = Shell::with(&[("a.c", HELLO), ("flood.c", floods)]);
    shell.weir("build a.c").ok();
    shell.weir("bench -O a.wbc flood.c").ends(1, &["no pass runs on bytecode", "over 256 MiB"]);
}

#[test]
fn a_closed_pipe_does_not_hide_a_failure() {
    let shell = Shell::with(&[("a.c", HELLO), ("bad.c", "int x = ;")]);
    for command in ["bench", "difftest"] {
        let (_, closed) = std::io::pipe().unwrap();
        let mut command = shell.command(&format!("{command} -O0 a.c bad.c"));
        assert_eq!(command.stdout(closed).output().unwrap().status.code(), Some(1));
    }
}
