//! `-p compile_commands.json`

use crate::shell::Shell;

/// Two files that need different flags, in both of the forms that a command can have.
fn project() -> Shell {
    let shell = Shell::with(&[
        ("src/main.c", "#include <n.h>\nint part(void);\nint main(void) {\nreturn N + part();\n}"),
        ("src/part.c", "#include <n.h>\nint part(void) { return N * TIMES; }"),
        ("one/n.h", "#define N 1"),
        ("build/two/n.h", "#define N 2"),
        ("build/flags", "-Itwo"),
    ]);
    let database = r#"[
        {"directory": "ROOT/build", "file": "../src/main.c",
         "arguments": ["ccache", "gcc", "-I", "../one", "-fPIC", "-MD", "-c", "../src/main.c"]},
        {"directory": "ROOT/build", "file": "ROOT/src/part.c", "output": "part.o",
         "command": "weir cc @flags '-DTIMES=(4 + 6)' -O2 -o part.o -c ROOT/src/part.c"},
        {"directory": "ROOT", "file": "src/part.c", "command": "cc -DTIMES=0 -c src/part.c"},
        {"directory": "ROOT", "file": "other.cpp", "command": "c++ -fno-rtti -c other.cpp"}
    ]"#;
    let root = shell.path("").canonicalize().unwrap();
    shell.write("build/compile_commands.json", database.replace("ROOT", root.to_str().unwrap()));
    shell
}

#[test]
fn each_file_gets_its_own_flags_and_then_those_of_the_command() {
    let shell = project();
    shell.weir("run -p build/compile_commands.json").ends(21, &[]);
    shell.weir("run -p build --confine-includes ./src/part.c src/main.c").ends(21, &[]);
    shell.weir("run -p build -UTIMES -DTIMES=3").ends(7, &[]);
    shell.write("new.c", "int part(void); int main(void) { return part(); }");
    shell.weir("run -p build new.c src/part.c").ends(20, &["no command for `new.c`"]);
}

#[test]
fn every_command_that_takes_sources_takes_a_database() {
    let shell = project();
    for (command, shown) in [
        ("build --emit tac", "part"),
        ("analyze --analysis live-variables", "part"),
        ("graph --kind calls", "part"),
        ("slice --at src/main.c:4", "TIMES"),
        ("report -o -", "-p build"),
        ("bench -O1 --runs 1", "src/main.c"),
        ("difftest -O1 --no-machine-code", "1 program"),
    ] {
        let output = shell.weir(&format!("{command} -p build")).ok();
        assert!(output.contains(shown), "{command}: {output}");
    }
    shell.weir("difftest -p build --cc gcc").ends(2, &["the same flags"]);
}

#[test]
fn a_faulty_database_is_named_with_the_fault() {
    let shell = Shell::with(&[("a.c", "")]);
    let entry = |rest| format!(r#"[{{"directory": ".", "file": "a.c"{rest}}}]"#);
    for (text, fault) in [
        ("[\n{".into(), "line 2"),
        ("[]".into(), "no C file"),
        (entry(""), "neither `arguments` nor `command`"),
        (entry(r#", "command": "cc 'a.c""#), "quote"),
        (entry(r#", "command": "cc -m32 a.c""#), "for `a.c`: the flag `-m32`"),
    ] {
        shell.write("db.json", text);
        shell.weir("run -p db.json").ends(1, &["`db.json`", fault]);
    }
    shell.weir("run -p .").ends(1, &["cannot read `./compile_commands.json`"]);
}
