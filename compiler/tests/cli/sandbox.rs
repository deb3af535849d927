//! What `weir run` lets a program reach, and how it stops one.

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
fn limits_stop_a_program_on_both_engines() {
    let deep =
        "int down(int n) { return n ^ down(n + 1) / 3; }\nint main(void) { return down(0); }";
    let shell = Shell::with(&[
        ("spin.c", "int main(void) {\n  for (;;);\n}"),
        ("deep.c", deep),
        ("hoard.c", HOARD),
    ]);
    for engine in ["reference", "fast"] {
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
