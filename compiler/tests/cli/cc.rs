//! `weir cc`: its flags, the preprocessor's outputs, and the executables that it makes.

use crate::shell::{HELLO, Ran, SUM, Shell};

#[test]
fn an_executable_runs_by_itself_and_is_bytecode_to_every_command() {
    let source = "#include <stdio.h>\n\
        int main(int n, char **v) { while (*++v) printf(\"[%s]\", *v); return getchar(); }";
    let shell = Shell::with(&[("a.c", source), ("a.out", "not executable")]);
    shell.weir("cc a.c").ok();
    let ran = Ran::of(shell.tool("./a.out -- --help -O2").args(["a b", ""]), "*").ends(42, &[]);
    assert_eq!(ran.stdout, "[--][--help][-O2][a b][]");

    assert_eq!(shell.weir("run a.out -- x").ends(255, &[]).stdout, "[x]");
    shell.weir("build a.out -o from.wbc").ok();
    shell.weir("build a.c").ok();
    assert_eq!(shell.read("from.wbc"), shell.read("a.wbc"));
    shell.weir("difftest a.out").ends(1, &[]);
    shell.weir("bench a.out").ends(1, &["no pass runs on bytecode"]);
    shell.write("cut", &shell.read("a.out")[..40]);
    shell.weir("run cut").ends(1, &["cannot load `cut`"]);
}

#[test]
fn an_executable_has_only_the_grants_of_the_environment() {
    let source = "#include <stdio.h>\nint main(void) { return !fopen(\"my data/x\", \"r\"); }";
    let shell = Shell::with(&[("a.c", source), ("my data/x", "")]);
    shell.weir("cc a.c -o app").ok();
    let with = |flags| Ran::of(shell.tool("./app").env("WEIR_RUN_FLAGS", flags), "");
    shell.run("./app").ends(1, &["may not use", "WEIR_RUN_FLAGS"]);
    with("--dir 'my data'").ok();
    with("--fuel 1").ends(134, &["out of fuel"]);
    with("--dir 'my").ends(2, &["WEIR_RUN_FLAGS has a quote"]);
    with("--dri .").ends(2, &["WEIR_RUN_FLAGS", "--dri"]);
    with("a.c").ends(2, &["WEIR_RUN_FLAGS", "only flags"]);
}

#[cfg(unix)]
#[test]
fn under_the_name_weir_cc_the_binary_is_the_driver() {
    let shell = Shell::with(&[("a.c", HELLO)]);
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_weir"), shell.path("weir-cc")).unwrap();
    shell.run("./weir-cc a.c -o app").ok();
    assert_eq!(shell.run("./app").ok(), "hello\n");
}

#[test]
fn queries_agree_with_the_macros() {
    let shell = Shell::with(&[("v.c", "__GNUC__ __GNUC_MINOR__ __GNUC_PATCHLEVEL__")]);
    let version = shell.weir("cc -E -P v.c").ok().replace(' ', ".");
    assert_eq!(shell.weir("cc -dumpversion").ok(), version);
    assert!(shell.weir("cc --version").ok().ends_with(&version));
    assert_eq!(shell.weir("cc -dumpmachine").ok(), "weir-unknown-none\n");
    assert_eq!(shell.weir("cc -print-prog-name=ld").ok(), "ld\n");
    assert!(shell.weir("cc --help").ok().contains("-shared"));
    shell.weir("cc -v").ends(0, &["weir cc"]);
    shell.weir("cc").ends(2, &["no C file"]);
}

#[test]
fn idle_flags_are_accepted_and_others_refused_by_their_whole_names() {
    let shell = Shell::with(&[("a.c", SUM), ("b.cpp", "")]);
    let idle = "-fPIC -pthread -flto -fvisibility=hidden -m64 -s -fno-common -Wl,-z,now -L lib -lm";
    for command in ["cc", "build", "analyze --analysis live-variables"] {
        shell.weir(&format!("{command} a.c {idle}")).ok();
        for flag in ["-fshort-enums", "-m32", "-pg", "-wrapper", "-fsanitize=address"] {
            let refusal = format!("`{flag}` is not supported");
            shell.weir(&format!("{command} a.c {flag}")).ends(2, &[&refusal]);
        }
    }
    shell.weir("build -shared a.c").ends(2, &["`-shared`", "`weir cc`"]);
    shell.weir("cc a.c -Wl,-rpath -Wl,/lib -Xlinker -soname=x -Wl,--as-needed,-O1").ok();
    shell.weir("cc a.c -Wl,--wrap=malloc").ends(2, &["`--wrap=malloc`"]);
    shell.weir("cc -x c++ a.c").ends(2, &["`-x c++`"]);
    shell.weir("cc -c b.cpp").ends(2, &["`b.cpp` is not C"]);
    shell.weir("cc a.c -o").ends(2, &["`-o` needs a value"]);
    shell.weir("cc -c a.c a.c -o a.o").ends(2, &["single source"]);
    shell.weir("cc -c a.c -o a.c").ends(2, &["also an input"]);
}

#[test]
fn sources_may_have_any_name_and_one_error_does_not_stop_the_rest() {
    let shell = Shell::with(&[("src/text", SUM), ("src/good.c", SUM), ("bad.c", "int x = ;")]);
    shell.weir("cc -x c src/text -x none -o app").ok();
    shell.run("./app").ends(45, &[]);
    Ran::of(&mut shell.command("cc -xc - -o piped"), HELLO).ok();
    assert_eq!(shell.run("./piped").ok(), "hello\n");
    shell.weir("cc -c -x c /dev/null -o /dev/null").ok();

    shell.weir("cc -fsyntax-only src/good.c").ok();
    assert!(!shell.path("good.o").exists() && !shell.path("a.out").exists());
    shell.weir("cc -c bad.c src/good.c").ends(1, &["bad.c:1:9: error"]);
    assert!(shell.path("good.o").exists() && !shell.path("bad.o").exists());
}

#[test]
fn response_files_nest_and_quote() {
    let shell = Shell::with(&[
        ("a b.c", "int main(void) { return N; }"),
        ("outer", "\u{feff}'a b.c'\r\n@inner -o app\r\n"),
        ("inner", "\"-DN=3 + 4\""),
        ("circle", "@circle"),
        ("open", "'a"),
    ]);
    shell.weir("cc @outer").ok();
    shell.run("./app").ends(7, &[]);
    shell.weir("cc @circle").ends(1, &["`@circle` passes the limit"]);
    shell.weir("cc @open").ends(1, &["`@open` has a quote"]);
    shell.weir("cc @none").ends(1, &["cannot read `none`"]);
}

#[test]
fn headers_are_searched_in_gccs_order_by_every_command() {
    let shell = Shell::with(&[
        ("a.c", "#include \"h.h\"\n#include <h.h>\nint main(void) { return Q + I + S + F; }"),
        ("q/h.h", "enum { Q = 1 };"),
        ("i/h.h", "enum { I = 2 };\n#include_next <h.h>"),
        ("s/h.h", "#warning unheard\nenum { S = 4 };"),
        ("i/forced.h", "enum { F = EIGHT };"),
    ]);
    let flags = "-I s -isystem s -Ii -iquoteq -include forced.h -DEIGHT=8";
    shell.weir(&format!("cc {flags} -c a.c")).ok();
    shell.weir("cc a.o").ok();
    shell.run("./a.out").ends(15, &[]);
    assert_eq!(shell.weir(&format!("run {flags} a.c")).ends(15, &[]).stderr, "");
}

#[test]
fn plain_char_may_be_unsigned_and_stays_a_type_of_its_own() {
    let source = r#"#include <limits.h>
        #include <stdio.h>
        #include <string.h>
        int main(void) {
            char c = 200, text[4] = "\xfe";
            int in_if = 0;
        #if '\xff' > 0 && defined __CHAR_UNSIGNED__
            in_if = 1;
        #endif
            printf("%d %d %d %d %d %d %d %s", c, '\xff', "\xfd"[0], *strchr(text, 0xfe), CHAR_MIN,
                   CHAR_MAX, in_if, _Generic("", char *: "char", unsigned char *: "other"));
        }"#;
    let shell = Shell::with(&[("a.c", source)]);
    let (signed, unsigned) = ("-56 -1 -3 -2 -128 127 0 char", "200 255 253 254 0 255 1 char");
    shell.weir("cc -funsigned-char -c a.c").ok();
    shell.weir("cc a.o").ok();
    assert_eq!(shell.run("./a.out").ok(), unsigned);
    assert_eq!(shell.weir("run -fsigned-char -funsigned-char a.c").ok(), unsigned);
    assert_eq!(shell.weir("run -funsigned-char -fsigned-char a.c").ok(), signed);
}

#[test]
fn strings_keep_the_bytes_of_a_file_that_is_not_utf8() {
    let shell = Shell::with(&[]);
    let source = b"/* caf\xe9 */ #include <string.h>\n\
        int main(void) { return strcmp(\"\xa4\xa21 \\\xe9 \\\\\xff\", \"\\244\\2421 \\351 \\\\\\377\"); }";
    shell.write("a.c", source);
    shell.weir("cc -c a.c").ok();
    shell.weir("cc a.o").ok();
    shell.run("./a.out").ok();
}

#[test]
fn preprocessed_text_keeps_lines_and_means_the_same() {
    let source = "#include \"h.h\"\n#define NEG -\n\n  int x = -NEG ONE;\n#pragma pack(1)\n\
        struct s { char c; int i; };\nint main(void) { return sizeof(struct s) + x; }\n";
    let shell = Shell::with(&[
        ("a.c", source),
        ("h.h", "#define ONE 1\n#define F(a, ...) a+ 1\nint y;"),
        ("hello.c", HELLO),
        ("prose.h", "it's @ONE@"),
    ]);
    let text = shell.weir("cc -E a.c").ok();
    let start =
        "# 1 \"a.c\"\n# 3 \"h.h\"\nint y;\n# 4 \"a.c\"\n  int x = - - 1;\n#pragma pack(1)\n";
    assert!(text.starts_with(start), "{text}");
    shell.weir("cc -E -P a.c -o a.i").ok();
    shell.weir("cc a.i").ok();
    shell.run("./a.out").ends(6, &[]);
    shell.weir("cc -E hello.c -o hello.i").ok();
    shell.weir("cc hello.i").ok();
    assert_eq!(shell.run("./a.out").ok(), "hello\n");

    let macros = shell.weir("cc -E -dM a.c").ok();
    assert!(macros.contains("#define F(a,...) a+ 1\n") && macros.contains("#define __weir__ 1\n"));
    assert_eq!(shell.weir("cc -E -P prose.h").ok(), "it's @ONE@\n");
    shell.weir("cc -E -include none.h a.c").ends(1, &["cannot find the header"]);
}

#[test]
fn rules_for_make_name_the_headers_on_disk() {
    let shell = Shell::with(&[
        ("src/a.c", "#include <stdio.h>\n#include \"a b$.h\"\n#include <s.h>\n#include \"a b$.h\""),
        ("src/a b$.h", ""),
        ("sys/s.h", ""),
        ("out/keep", ""),
        ("new.c", "#include \"made.h\""),
    ]);
    let rule = |flags: &str| shell.weir(&format!("cc -isystem sys src/a.c {flags}")).ok();
    let users = "src/a.c \\\n src/a\\ b$$.h";
    assert_eq!(rule("-M"), format!("a.o: {users} \\\n sys/s.h\n"));
    assert_eq!(rule("-MM -MP -MT $(x) -MQ $y"), format!("$(x) $$y: {users}\nsrc/a\\ b$$.h:\n"));
    for (flags, file, target) in [
        ("-c -MMD", "a.d", "a.o"),
        ("-c -MMD -o out/b.o", "out/b.d", "out/b.o"),
        ("-c -MMD -MF c.deps", "c.deps", "a.o"),
        ("-c -Wp,-MMD,d.deps", "d.deps", "a.o"),
    ] {
        assert_eq!(rule(flags), "");
        assert_eq!(shell.text(file), format!("{target}: {users}\n"));
    }
    assert_eq!(shell.weir("cc -MM -MG new.c").ok(), "new.o: new.c \\\n made.h\n");
    shell.weir("cc -MM new.c").ends(1, &["cannot find"]);
}

#[test]
fn no_warning_is_given_under_w_even_if_linking_fails() {
    let shell = Shell::with(&[("a.c", "int main(void) { return absent(); }")]);
    for command in ["cc", "run", "build"] {
        shell.weir(&format!("{command} a.c")).ends(1, &["warning", "undefined reference"]);
        let quiet = shell.weir(&format!("{command} -w a.c")).ends(1, &["undefined reference"]);
        assert!(!quiet.stderr.contains("warning"), "{quiet:?}");
    }
}

#[test]
fn a_stage_can_be_printed_of_a_part_of_a_program() {
    let shell =
        Shell::with(&[("a.c", "extern int v; int g(int); int twice(void) { return 2 * g(v); }")]);
    for stage in ["tac", "blocks", "bytecode"] {
        assert!(shell.weir(&format!("build -O --emit {stage} a.c")).ok().contains("twice"));
    }
    shell.weir("build a.c").ends(1, &["no `main`"]);
}
