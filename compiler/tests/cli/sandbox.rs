//! What `weir run` lets a program reach, and how it stops one.

use std::process::Stdio;

use serde_json::{Value, json};

use crate::shell::{Ran, Shell};

const CAT: &str = "#include <stdio.h>
int main(int argc, char **argv) {
    FILE *file = fopen(argv[1], \"r\");
    return file ? putchar(fgetc(file)) == EOF : 3;
}";

const ENV: &str = "#include <stdio.h>
#include <stdlib.h>
int main(void) { puts(getenv(\"COLOUR\") ? getenv(\"COLOUR\") : \"unset\"); }";

const HOARD: &str = "#include <stdlib.h>
void *blocks[32];
int main(void) {
    int count = 0;
    while (count < 32 && (blocks[count] = malloc(4 << 20))) count++;
    return count;
}";

#[test]
fn files_are_seen_only_in_the_folders_given() {
    let shell = Shell::with(&[("cat.c", CAT), ("open/a.txt", "a"), ("private.txt", "p")]);
    shell.weir("run cat.c -- open/a.txt").ends(3, &["--dir"]);
    assert_eq!(shell.weir("run --dir open cat.c -- open/a.txt").ok(), "a");
    shell.weir("run --dir open cat.c -- private.txt").ends(3, &[]);
    shell.weir("run --dir open cat.c -- open/../private.txt").ends(3, &[]);
    shell.weir("run --dir nowhere cat.c").ends(1, &["nowhere"]);
}

#[test]
fn variables_are_seen_only_if_named() {
    let shell = Shell::with(&[("a.c", ENV)]);
    let seen =
        |flags| Ran::of(shell.command(&format!("run {flags} a.c")).env("COLOUR", "red"), "").ok();
    assert_eq!(seen(""), "unset\n");
    assert_eq!(seen("--env COLOUR"), "red\n");
    assert_eq!(seen("--env COLOUR=a=b"), "a=b\n");
}

#[test]
fn limits_stop_a_program_on_every_engine() {
    let deep =
        "int down(int n) { return n ^ down(n + 1) / 3; }\nint main(void) { return down(0); }";
    let shell = Shell::with(&[
        ("spin.c", "int main(void) {\n  for (;;);\n}"),
        ("deep.c", deep),
        ("hoard.c", HOARD),
    ]);
    for engine in ["reference", "fast", "native", "auto"] {
        let run = |arguments| shell.weir(&format!("run -O --engine {engine} {arguments}"));
        run("--fuel 10k spin.c").ends(134, &["out of fuel", "spin.c:"]);
        run("--timeout 50ms spin.c").ends(134, &["time limit", "spin.c:"]);
        run("deep.c").ends(134, &["stack overflow", "deep.c:1"]);
        run("hoard.c").ends(32, &[]);
        assert!((1..16).contains(&run("--max-memory 64M hoard.c").status));
    }
}

#[test]
#[cfg(unix)]
fn input_from_a_file_can_be_searched_but_not_changed() {
    let source = "#include <stdio.h>\n#include <sys/stat.h>\n#include <unistd.h>
        int main(void) {
            fseek(stdin, -2, SEEK_END);
            printf(\"%ld %d %d \", ftell(stdin), (int)write(0, \"x\", 1),
                   ftruncate(0, 0) + fchmod(0, 0));
            putchar(getchar());
        }";
    let shell = Shell::with(&[("a.c", source)]);
    assert_eq!(Ran::of(&mut shell.command("run a.c"), "abcde").ok(), "3 -1 -2 d");
}

const FLOOD: &str = "#include <stdio.h>\nint main(void) {\n  for (;;) fputs(\"flood\", stderr);\n}";

#[test]
fn the_result_tells_each_ending_from_the_others() {
    let shell = Shell::with(&[
        ("exits.c", "int main(void) { return 134; }"),
        ("spins.c", "int main(void) {\n  for (;;);\n}"),
        ("floods.c", FLOOD),
        ("wrong.c", "int x = ;"),
        ("own/spy.c", "#include \"../exits.c\""),
    ]);
    let place = |file, line, column| json!({"file": file, "line": line, "column": column});
    for (arguments, status, expected) in [
        (
            "exits.c",
            134,
            json!({"version": 1, "outcome": "exit", "status": 134, "fuel": 2, "output": 0}),
        ),
        ("--fuel 999 spins.c", 134, json!({"outcome": "trap", "kind": "out_of_fuel", "fuel": 999})),
        ("--timeout 10ms spins.c", 134, json!({"outcome": "trap", "kind": "timeout"})),
        (
            "--max-output 1K floods.c",
            134,
            json!({"kind": "output_limit", "output": 1024, "place": place("floods.c", 3, 12)}),
        ),
        ("wrong.c", 1, json!({"outcome": "compile_error", "place": place("wrong.c", 1, 9)})),
        ("--confine-includes own/spy.c", 1, json!({"outcome": "compile_error"})),
        ("--compile-timeout 0 exits.c", 1, json!({"outcome": "compile_timeout"})),
        ("--compile-timeout 1h --confine-includes -I. own/spy.c", 134, json!({"outcome": "exit"})),
        ("--max-memory 1K exits.c", 1, json!({"outcome": "error"})),
    ] {
        shell.weir(&format!("run --result out.json {arguments}")).ends(status, &[]);
        let found: Value = serde_json::from_slice(&shell.read("out.json")).unwrap();
        for (key, value) in expected.as_object().unwrap() {
            assert_eq!(&found[key], value, "{key} of {arguments}");
        }
        assert_eq!(found["seconds"].is_f64() && found["peak_memory"].is_u64(), status == 134);
    }
    shell.weir("run --result exits.c exits.c").ends(2, &["also an input"]);
    shell.weir("run --result none/out.json exits.c").ends(1, &["cannot write"]);
}

#[test]
#[cfg(unix)]
fn a_full_pipe_holds_up_neither_the_program_nor_the_report_of_its_timeout() {
    let shell = Shell::with(&[("a.c", FLOOD)]);
    let mut command = shell.command("run --timeout 300ms --stats a.c");
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(134));
}

#[test]
fn the_time_for_compiling_covers_waiting_for_the_source() {
    let shell = Shell::with(&[]);
    let mut command = shell.command("build --compile-timeout 50ms -");
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let _silent = child.stdin.take();
    let ended = child.wait_with_output().unwrap();
    assert_eq!(ended.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&ended.stderr).contains("passes the limit of 50ms"));
}
