//! `weir cc`: objects, archives and shared libraries.

use std::fs;
use std::path::Path;

use crate::shell::{Ran, SUM, Shell};

/// A folder in which each of these sources has been compiled.
fn compiled(files: &[(&str, &str)]) -> Shell {
    let shell = Shell::with(files);
    let names: Vec<_> = files.iter().map(|file| file.0).collect();
    shell.weir(&format!("cc -c {}", names.join(" "))).ok();
    shell
}

/// Links a program, and gives its exit status.
#[track_caller]
fn status(shell: &Shell, inputs: &str) -> i32 {
    shell.weir(&format!("cc {inputs}")).ok();
    shell.run("./a.out").status
}

#[test]
fn an_object_needs_none_of_its_sources_and_keeps_its_own_flags() {
    let part = "#include \"config.h\"\n#include \"./config.h\"\n\
        #if __has_include(\"asked.h\") && !__has_include(\"later.h\")\n\
        int NAME(void) { return value; }\n#endif\n#warning once";
    let main = "int one(void), two(void); int main(void) { return one() * 10 + two(); }";
    let shell = Shell::with(&[("part.c", part), ("asked.h", ""), ("main.c", main)]);
    for (name, value) in [("one", 1), ("two", 2)] {
        shell.write("config.h", format!("#pragma once\nstatic int value = {value};"));
        shell.weir(&format!("cc -c part.c -DNAME={name} -o {name}.o")).ends(0, &["once"]);
    }
    ["part.c", "config.h", "asked.h"]
        .iter()
        .for_each(|it| fs::remove_file(shell.path(it)).unwrap());
    shell.write("later.h", "");
    assert_eq!(status(&shell, "main.c one.o two.o"), 12);
    shell.weir("cc -r one.o two.o -o both.o").ok();
    assert_eq!(status(&shell, "both.o main.c"), 12);
    shell
        .weir("cc main.c both.o one.o")
        .ends(1, &["part.c:4:5", "`one` is defined more than once"]);
    shell.weir("run one.o").ends(1, &["`weir cc` links it"]);
}

#[test]
fn the_whole_program_is_optimized_at_the_level_of_its_objects() {
    let main = "int f(int); int main(void) { return f(20); }";
    let shell = Shell::with(&[("main.c", main), ("f.c", "int f(int x) { return 2 * x + 2; }")]);
    let bytecode = |inputs: &str| shell.weir(&format!("build --emit bytecode {inputs}")).ok();
    for level in ["-O0", "-O1", "-O2"] {
        shell.weir(&format!("cc -c {level} main.c f.c")).ok();
        assert_eq!(status(&shell, "main.o f.o"), 42);
        assert_eq!(bytecode("a.out"), bytecode(&format!("{level} main.c f.c")));
    }
    assert!(!bytecode("a.out").contains("call"));
}

#[test]
fn only_the_members_that_are_needed_are_taken() {
    let shell = compiled(&[
        (
            "main.c",
            "int a(void); int weak(void) __attribute__((weak));\n\
                    int main(void) { return a() + (weak ? 100 : 0); }",
        ),
        ("b.c", "int b(void) { return 2; }"),
        ("a_long_name_for_a_member.c", "int b(void); int a(void) { return 1 + b(); }"),
        ("weak.c", "int weak(void) { return 0; }"),
        ("broken.c", "int absent(void); int main(void) { return absent(); }"),
        ("own_b.c", "int b(void) { return 5; }"),
    ]);
    let members = "b.o a_long_name_for_a_member.o weak.o";
    shell.run(&format!("ar rcs libx.a {members} broken.o b.c")).ok();
    shell.run(&format!("ar rc libwhole.a {members}")).ok();
    shell.run("ar rc libmain.a main.o").ok();
    assert_eq!(status(&shell, "main.o libx.a"), 3);
    assert_eq!(status(&shell, "main.o own_b.o -L . -lx -lm"), 6);
    assert_eq!(status(&shell, "-L. -lmain -l:libx.a"), 3);
    assert_eq!(status(&shell, "main.o -u weak libx.a"), 103);
    assert_eq!(status(&shell, "main.o -Wl,--whole-archive libwhole.a -Wl,--no-whole-archive"), 103);
    if cfg!(target_os = "linux") {
        shell.write("lib/keep", "");
        shell.run(&format!("ar rcT lib/libthin.a {members}")).ok();
        assert_eq!(status(&shell, "main.o -Llib -lthin"), 3);
    }
}

#[test]
fn an_archive_serves_what_comes_before_it_and_then_what_nothing_else_does() {
    let shell = compiled(&[
        ("main.c", "int f(void), getpid(void); int main(void) { return f() + (getpid() == -1); }"),
        ("ten.c", "int f(void) { return 10; }"),
        ("twenty.c", "int f(void) { return 20; }"),
        ("pid.c", "int getpid(void) { return -1; }"),
    ]);
    shell.run("ar rc ten.a ten.o pid.o").ok();
    shell.run("ar rc twenty.a twenty.o").ok();
    assert_eq!(status(&shell, "main.o ten.a twenty.a"), 11);
    assert_eq!(status(&shell, "ten.a main.o twenty.a"), 20);
    assert_eq!(status(&shell, "ten.a main.o"), 10);
    assert_eq!(status(&shell, "-Wl,--start-group ten.a main.o -Wl,--end-group"), 11);
}

#[test]
fn a_shared_library_is_copied_into_the_program_and_yields_to_it() {
    let shell = compiled(&[
        ("base.c", "int runs; int hook(void) { return 1; } int base(void) { return hook(); }"),
        (
            "start.c",
            "extern int runs; __attribute__((constructor)) static void f(void) { runs++; }",
        ),
        ("upper.c", "int base(void); int upper(void) { return 10 * base(); }"),
        ("main.c", "extern int runs; int upper(void); int main(void) { return upper() + runs; }"),
        ("hook.c", "int hook(void) { return 2; }"),
    ]);
    shell.weir("cc -shared -fPIC -Wl,-soname,libbase.so base.o start.o -o libbase.so").ok();
    shell.weir("cc -shared upper.o -L. -lbase -o libupper.so").ok();
    assert_eq!(status(&shell, "-L. -lupper main.o"), 11);
    assert_eq!(status(&shell, "main.o libupper.so libbase.so hook.o"), 21);
    fs::remove_file(shell.path("libupper.so")).unwrap();
    shell.run("./a.out").ends(21, &[]);
}

#[test]
fn probes_of_configure_get_true_answers() {
    let shell = Shell::with(&[
        ("probe.c", "char NAME(); int main(void) { return NAME(); }"),
        ("id.c", "const char *id = \"INFO\" \":\" \"x[1]\"; int main(int n) { return id[n]; }"),
        ("system/libm.so", "/* GNU ld script */"),
    ]);
    shell.weir("cc -O2 -DNAME=qsort probe.c -lm -lpthread system/libm.so").ok();
    shell.weir("cc -O2 -DNAME=absent probe.c -o no").ends(1, &["undefined reference to `absent`"]);
    shell.weir("cc -DNAME=qsort probe.c -lz -o no").ends(1, &["cannot find `-lz`"]);
    assert!(!shell.path("no").exists());
    shell.weir("cc -w -O2 id.c").ok();
    assert!(String::from_utf8_lossy(&shell.read("a.out")).contains("INFO:x[1]"));
}

#[test]
fn a_file_that_cannot_be_linked_is_named_with_the_reason() {
    let shell = compiled(&[("a.c", SUM)]);
    let object = shell.read("a.o");
    let changed = |at: usize| [&object[..at], &[9], &object[at + 1..]].concat();
    for (bytes, reason) in [
        (object[..6].to_vec(), "truncated or damaged"),
        (object[..object.len() - 1].to_vec(), "truncated or damaged"),
        (changed(object.len() / 2), "truncated or damaged"),
        (changed(4), "format version 9"),
        (b"\x7fELF\x02".to_vec(), "machine code"),
        (Vec::new(), "not an object"),
    ] {
        shell.write("bad.o", bytes);
        shell.weir("cc bad.o").ends(1, &["cannot link `bad.o`", reason]);
        shell.run("ar rcS bad.a bad.o").ok();
        shell.weir("cc a.o bad.a").ends(1, &["`bad.a(bad.o)`", reason]);
    }
    shell.write("cut.a", &shell.read("bad.a")[..30]);
    shell.weir("cc a.o cut.a").ends(1, &["`cut.a`", "truncated or damaged"]);
}

/// Never write these samples anew.
#[test]
fn stored_objects_link_and_stored_executables_run() {
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../testsuite/formats/version1");
    let shell = Shell::with(&[]);
    for name in ["greeting.o", "libgreeting.so", "greeting.run"] {
        shell.write(name, fs::read(samples.join(name)).unwrap());
    }
    let expected = fs::read_to_string(samples.join("greeting.out")).unwrap();
    shell.weir("cc greeting.o libgreeting.so").ok();
    assert_eq!(shell.run("./a.out").ok(), expected);
    // The binary that linked the sample is gone, so its script falls back on the path.
    let path = Path::new(env!("CARGO_BIN_EXE_weir")).with_file_name("");
    assert_eq!(Ran::of(shell.tool("/bin/sh greeting.run").env("PATH", path), "").ok(), expected);
}
