//! Where `#include` looks, and where it must not.

use std::fs;
use std::path::Path;

use weir_compiler::Compiler;
use weir_compiler::vm::{Builder, Outcome};
use weir_testsuite::run;

fn write(folder: &Path, name: &str, text: &str) {
    let path = folder.join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

/// The value of the macro `VALUE` after some directives, or else the error.
fn value(compiler: Compiler, directives: &str) -> Result<Outcome, String> {
    let source = format!("{directives}\nint main(void) {{ return VALUE; }}");
    let compiled = compiler.source("main.c", source).compile().map_err(|it| it.to_string())?;
    Ok(run(&compiled.module, Builder::new()).outcome)
}

#[test]
fn directories_are_searched_in_order_and_before_the_built_in_headers() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "première/limits.h", "#include_next <limits.h>\n#define VALUE NEXT + 1");
    write(folder.path(), "second one/limits.h", "#include_next <limits.h>\n#define NEXT CHAR_BIT");
    let [first, second] = ["première", "second one"].map(|name| folder.path().join(name));
    let compiler = Compiler::new().include_dir(first).include_dir(second);
    assert_eq!(value(compiler, "#include <limits.h>"), Ok(Outcome::Exited(9)));
}

#[test]
fn headers_in_memory_find_their_neighbours() {
    let compiler = Compiler::new()
        .header("lib/outer.h", "#include \"inner.h\"\n#include \"../top.h\"")
        .header("lib/inner.h", "#pragma once\n#define VALUE top + 1")
        .header("top.h", "#pragma once\nint top = 4;");
    let directives = "#include <lib/outer.h>\n#include \"./top.h\"";
    assert_eq!(value(compiler, directives), Ok(Outcome::Exited(5)));
}

#[test]
fn a_compiler_can_be_kept_from_the_disk() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "private.h", "#define VALUE 7");
    let path = folder.path().join("private.h");
    let confined = || Compiler::new().include_from_disk(false);
    for name in [format!("\"{}\"", path.display()), format!("<{}>", path.display())] {
        let include = format!("#include {name}");
        assert_eq!(value(Compiler::new(), &include), Ok(Outcome::Exited(7)));
        assert!(value(confined(), &include).unwrap_err().contains("cannot find the header"));

        let probe = format!("#include <stdio.h>\n#if !__has_include({name})\nint VALUE;\n#endif");
        assert_eq!(value(confined(), &probe), Ok(Outcome::Exited(0)));
    }
}

#[test]
fn a_fault_in_a_shared_header_is_reported_once() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "shared.h", "#error not here");
    let include = "#include <shared.h>";
    let compiler = Compiler::new().include_dir(folder.path()).source("other.c", include);
    assert_eq!(value(compiler, include).unwrap_err().matches("not here").count(), 1);
}

#[test]
fn confined_includes_stay_below_the_inputs_and_the_include_folders() {
    let root = tempfile::tempdir().unwrap();
    let root = root.path();
    for name in ["own/a.h", "own/sub/b.h", "given/c.h", "private.h", "own-too/d.h"] {
        write(root, name, "");
    }
    #[cfg(unix)]
    std::os::unix::fs::symlink("../private.h", root.join("own/link.h")).unwrap();
    let finds = |name: &str| {
        let probe = format!("#if !__has_include(\"{name}\")\n#error\n#endif");
        let [is_included, is_seen] = [format!("#include \"{name}\""), probe].map(|directive| {
            write(root, "own/main.c", &format!("{directive}\nint main(void) {{}}"));
            let compiler = Compiler::new().file(root.join("own/main.c"));
            compiler.include_dir(root.join("given")).confine_includes(true).lower().is_ok()
        });
        assert_eq!(is_included, is_seen, "{name}");
        is_included
    };
    // The last two must agree, or they would tell which folders exist.
    for name in [
        "a.h",
        "sub/b.h",
        "c.h",
        "../given/c.h",
        "stdio.h",
        "../own-too/../own/a.h",
        "../none/../own/a.h",
    ] {
        assert!(finds(name), "{name}");
    }
    let absolute = root.join("private.h").display().to_string();
    for name in ["../private.h", "sub/../../private.h", "../own-too/d.h", "link.h", &absolute] {
        assert!(!finds(name), "{name}");
    }
    // Source in memory has no folder, not even the current one.
    let from_memory = value(Compiler::new().confine_includes(true), "#include \"Cargo.toml\"");
    assert!(from_memory.unwrap_err().contains("includes are confined"));
}
