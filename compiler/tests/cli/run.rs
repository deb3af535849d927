//! `weir run`: its inputs, flags, messages and exit statuses.

use std::io::Read;
use std::process::Stdio;

use crate::shell::{HELLO, Ran, SUM, Shell};

const ECHO: &str = "#include <stdio.h>
int main(int argc, char **argv) {
    for (int i = 0; i < argc; i++) printf(\"[%s]\", argv[i]);
    for (int c; (c = getchar()) != EOF;) putchar(c);
}";

fn instructions(ran: &Ran) -> u64 {
    let count = ran.stderr.lines().find_map(|line| line.strip_prefix("instructions: "));
    count.expect("--stats prints a count").parse().unwrap()
}

#[test]
fn every_spelling_of_a_level_runs_the_file_after_it() {
    let shell = Shell::with(&[("a.c", HELLO)]);
    for flags in ["", "-O", "-O0", "-O1", "-O2", "-O3", "-Os", "-O0 -O", "-Wall -g -std=c11 -w -lm"]
    {
        assert_eq!(shell.weir(&format!("run {flags} a.c")).ok(), "hello\n", "{flags}");
        assert_eq!(shell.weir(&format!("run a.c {flags}")).ok(), "hello\n", "{flags}");
    }
}

#[test]
fn a_flag_that_is_given_again_takes_its_last_value() {
    let shell = Shell::with(&[("a.c", SUM)]);
    shell.weir("run --stats -w --fuel 1 a.c --stats -w --fuel 1M").ends(45, &["instructions"]);
}

#[test]
fn arguments_and_input_reach_the_program() {
    let shell = Shell::with(&[("a.c", ECHO)]);
    let ran = Ran::of(shell.command("run a.c -- -O2 -g --help --").arg("two words"), "input");
    assert_eq!(ran.ok(), "[a.c][-O2][-g][--help][--][two words]input");
}

#[test]
fn includes_and_macros_work_as_in_gcc() {
    let main = "#include <n.h>\n#ifndef B\n#define B 0\n#endif\n\
        int f(int);\nint main(void) { return f(N + A + B); }";
    let shell = Shell::with(&[
        ("a.c", main),
        ("f.c", "int f(int n) { return n; }"),
        ("inc/n.h", "#define N 10"),
    ]);
    shell.weir("run -Iinc -DA -DB=5 a.c f.c").ends(16, &[]);
    shell.weir("run -I inc -D A=2 -D B -U B a.c f.c").ends(12, &[]);
    shell.weir("run -I inc -DA=2 -UB -DB a.c f.c").ends(13, &[]);
}

#[test]
fn source_may_have_an_odd_name_or_none() {
    let shell = Shell::with(&[]);
    for name in ["my café/héllo world.c", "OLD.C", "only.h", "script"] {
        shell.write(name, HELLO);
        assert_eq!(Ran::of(shell.command("run").arg(name), "").ok(), "hello\n");
    }
    assert_eq!(Ran::of(&mut shell.command("run -O -"), HELLO).ok(), "hello\n");
    Ran::of(&mut shell.command("run -"), "int x = ;").ends(1, &["<stdin>:1:9"]);
}

#[test]
fn compile_errors_exit_1_with_their_lines_and_no_colour() {
    let shell = Shell::with(&[
        ("a.c", "int main(void) {\n  first = 1;\n  return second;\n}"),
        ("b.txt", ""),
    ]);
    let ran = shell.weir("run a.c").ends(1, &["a.c:2:3", "first = 1;", "a.c:3:10"]);
    assert!(ran.stdout.is_empty() && !ran.stderr.contains('\x1b'));
    shell.weir("run missing.c").ends(1, &["cannot read `missing.c`"]);
    shell.weir("run .").ends(1, &["cannot read `.`"]);
    shell.weir("run b.txt").ends(1, &["language of `b.txt`"]);
    shell.weir("run a.c 100").ends(1, &["cannot read `100`", "after `--`"]);
    assert!(!shell.weir("run a.c --rules mine").ends(1, &["`mine`"]).stderr.contains("after `--`"));
}

#[test]
fn warnings_do_not_stop_a_run_and_can_be_silenced() {
    let shell = Shell::with(&[("a.c", "main() { return 0; }")]);
    shell.weir("run a.c").ends(0, &["a.c:1:1: warning"]);
    shell.weir("run -w a.c").ok();
}

#[test]
fn usage_errors_exit_2_with_a_suggestion() {
    let shell = Shell::with(&[("a.c", HELLO)]);
    for (arguments, phrase) in [
        ("", "Usage"),
        ("run", "<FILE>"),
        ("runn a.c", "'run'"),
        ("run --stat a.c", "--stats"),
        ("run -O7 a.c", "'7'"),
        ("run --passes const-porp a.c", "did you mean `const-prop`"),
        ("run -O --skip-pass ces a.c", "no pass `ces`"),
        ("run --print-after copyprop a.c", "did you mean `copy-prop`"),
        ("run --engine fats a.c", "fast"),
        ("run --max-memory lots a.c", "64M"),
        ("run --engine fast --check-memory a.c", "reference engine"),
        ("run --set x=1 a.c", ".while"),
        ("run --print-vars a.c", ".while"),
    ] {
        assert_eq!(shell.weir(arguments).ends(2, &[phrase]).stdout, "");
    }
}

#[test]
fn a_trap_exits_134_with_its_line_and_backtrace_after_the_output() {
    let source = "#include <stdio.h>\nint ratio(int n) {\n  return 1 / n;\n}\n\
        int main(int argc, char **argv) {\n  printf(\"before\");\n  return ratio(argc - 1);\n}";
    let shell = Shell::with(&[("a.c", source)]);
    for flags in ["", "-O", "--engine reference", "-O --engine reference"] {
        let ran = shell.weir(&format!("run {flags} a.c"));
        let ran = ran.ends(134, &["division by zero", "ratio", "a.c:3", "main", "a.c:7"]);
        assert_eq!(ran.stdout, "before");
    }
}

#[test]
fn stats_count_the_same_on_both_engines_and_less_when_optimized() {
    let shell = Shell::with(&[("a.c", SUM)]);
    let count =
        |flags| instructions(&shell.weir(&format!("run --stats {flags} a.c")).ends(45, &[]));
    assert_eq!(count(""), count("--engine reference"));
    assert_eq!(count("-O"), count("-O --engine reference"));
    assert!(
        count("-O1") < count("--passes dead-assign") && count("--passes dead-assign") < count("")
    );
    assert_eq!(count("--passes dead-assign --skip-pass dead-assign"), count(""));
    assert_eq!(count("-O --opt-bisect-limit 0"), count(""));
}

#[test]
fn the_profile_and_the_memory_checker_name_lines() {
    let overrun = "int main(int n) {\n  int cells[2] = {0};\n  return cells[n + 1];\n}";
    let shell = Shell::with(&[("a.c", SUM), ("overrun.c", overrun)]);
    shell.weir("run --profile a.c").ends(45, &["100.0%", "main", "a.c:4"]);
    shell.weir("run --check-memory a.c").ends(45, &[]);
    shell.weir("run -w --check-memory overrun.c").ends(134, &["overrun.c:3"]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let endless = "#include <stdio.h>\nint main(void) { for (;;) puts(\"y\"); }";
    let long = format!("int main(void) {{ int x = 0; {} }}", "x++;".repeat(20_000));
    let shell = Shell::with(&[("endless.c", endless), ("long.c", &long)]);
    for arguments in ["run endless.c", "build --emit tac long.c"] {
        let mut child =
            shell.command(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{arguments}: {output:?}");
    }
}

#[test]
fn a_file_in_place_of_the_command_gets_a_suggestion() {
    Shell::with(&[]).weir("hello.c").ends(2, &["did you mean `weir run hello.c`?"]);
}
