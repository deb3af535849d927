//! `weir build`, the flags that watch passes, and the commands that only print.

use crate::shell::{HELLO, Ran, SUM, Shell};

#[test]
fn bytecode_files_run_under_any_name() {
    let shell = Shell::with(&[("src/hello.c", HELLO)]);
    shell.weir("build -O src/hello.c").ok();
    shell.weir("build -O src/hello.c -o app").ok();
    assert_eq!(shell.read("hello.wbc"), shell.read("app"));
    assert_eq!(shell.weir("run hello.wbc").ok(), "hello\n");
    assert_eq!(shell.weir("run app").ok(), "hello\n");
    shell.weir("run -O app").ends(0, &["no pass runs on bytecode"]);

    shell.write("cut.wbc", &shell.read("app")[..20]);
    shell.weir("run cut.wbc").ends(1, &["cannot load `cut.wbc`"]);
    shell.weir("run hello.wbc src/hello.c").ends(1, &["cannot be linked"]);
}

#[test]
fn bytecode_of_the_textbook_language_takes_settings() {
    let shell = Shell::with(&[("a.gcl", "y := x * A[0]")]);
    shell.weir("build -O --print-vars a.gcl").ok();
    assert_eq!(shell.weir("run a.wbc --set x=3 --set A=[2]").ok(), "A = [2]\nx = 3\ny = 6\n");
    shell.weir("build -O a.gcl").ok();
    shell.weir("run a.wbc --print-vars").ends(2, &["weir build"]);
}

#[test]
fn each_stage_prints_and_three_address_code_reads_back() {
    let shell = Shell::with(&[("a.c", SUM), ("a.while", "unused := 7")]);
    for file in ["a.c", "a.while"] {
        for stage in ["tokens", "ast", "tac", "blocks"] {
            assert!(
                shell.weir(&format!("build --emit {stage} {file}")).ok().contains("unused"),
                "{stage}"
            );
        }
        assert!(!shell.weir(&format!("build -O1 --emit tac {file}")).ok().contains("unused ="));
        assert!(shell.weir(&format!("build --emit bytecode {file}")).ok().contains("main"));
    }
    shell.weir("build --emit tac a.c -o a.tac").ok();
    shell.weir("run -O a.tac").ends(45, &[]);
    shell.write("bad.tac", "function @main() -> i32 {\n  return +\n}");
    shell.weir("run bad.tac").ends(1, &["bad.tac:2:"]);
}

#[test]
fn a_failed_build_leaves_files_as_they_were() {
    let shell = Shell::with(&[("good.c", HELLO), ("bad.c", "int x = ;"), ("old.wbc", "old")]);
    shell.weir("build bad.c -o old.wbc").ends(1, &[]);
    shell.weir("build good.c -o ./good.c").ends(2, &["also an input"]);
    shell.weir("build good.c -o nowhere/a.wbc").ends(1, &["cannot write `nowhere/a.wbc`"]);
    assert_eq!((shell.read("old.wbc"), shell.read("good.c")), (b"old".into(), HELLO.into()));
    assert_eq!(shell.path("").read_dir().unwrap().count(), 3);
}

#[test]
fn no_flag_makes_an_input_the_output() {
    let rules = "rule r: match X = X delete";
    let shell = Shell::with(&[("a.c", "int unused;"), ("b.c", HELLO), ("r.rules", rules)]);
    shell.weir("build b.c --rules r.rules -o r.rules").ends(2, &["also an input"]);
    shell.weir("build -o -log a.c b.c").ends(2, &["a value is required"]);
    assert_eq!((shell.read("a.c"), shell.read("r.rules")), (b"int unused;".into(), rules.into()));
}

#[test]
#[cfg(unix)]
fn an_output_keeps_its_permissions_and_its_link() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let shell = Shell::with(&[("a.c", HELLO), ("private", "")]);
    let private = shell.path("private");
    std::fs::set_permissions(&private, PermissionsExt::from_mode(0o600)).unwrap();
    for (link, target) in [("old", "private"), ("new", "absent")] {
        symlink(target, shell.path(link)).unwrap();
        shell.weir(&format!("build a.c -o {link}")).ok();
        assert!(shell.path(link).is_symlink());
        assert_eq!(shell.weir(&format!("run {target}")).ok(), "hello\n");
    }
    assert_eq!(private.metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn the_passes_can_be_watched() {
    let shell = Shell::with(&[("a.c", SUM)]);
    for (flag, phrases) in [
        ("--print-changed", &["dead-assign on main", "\n-", "unused"][..]),
        ("--print-after dead-assign", &["after #", "function @main"]),
        ("--print-after hoist", &["warning: `--print-after hoist` names no pass that runs"]),
        ("--remarks", &["a.c:2:", ": remark: ", "[dead-assign]"]),
        ("--time-passes", &["const-prop", "total"]),
        ("--opt-bisect-limit -1", &["bisect: #1 "]),
        ("--verify-each", &[]),
    ] {
        assert_eq!(shell.weir(&format!("run -O1 {flag} a.c")).ends(45, phrases).stdout, "");
    }
}

#[test]
fn the_number_of_threads_does_not_show_in_bytecode() {
    let function = |n| {
        format!("int f{n}(int x) {{ int s = 0; while (x--) s += x * {n} + x * {n}; return s; }}\n")
    };
    let functions = |range: std::ops::Range<u32>| range.map(function).collect::<String>();
    let main = functions(0..150) + "int main(int n, char **argv) { return f7(n); }";
    let shell = Shell::with(&[("a.c", &main), ("b.c", &functions(150..300))]);
    let build = |threads| {
        Ran::of(shell.command("build -O a.c b.c").env("RAYON_NUM_THREADS", threads), "").ok();
        shell.read("a.wbc")
    };
    assert!(build("1") == build("5"));
}

#[test]
fn passes_are_listed() {
    let shell = Shell::with(&[]);
    let passes = shell.weir("passes").ok();
    assert!(["strength-reduce", "-O0", "-O1", "-O2"].iter().all(|word| passes.contains(word)));
}

#[test]
fn completions_offer_flags_and_passes_as_they_are_typed() {
    let shell = Shell::with(&[]);
    let script = shell.weir("completions bash").ok();
    assert!(script.contains("--print-changed") && !script.contains("--ignored"));
    // The line after a flag's case in the script lists its values.
    let values = |flag| script.lines().skip_while(|it| it.trim() != format!("{flag})")).nth(1);
    for flag in ["--passes", "--skip-pass", "--print-after"] {
        assert!(values(flag).unwrap().contains("strength-reduce"), "{flag}");
    }
    assert_eq!(values("-O"), None);
}
