//! The C library as a whole: its headers and its functions agree, and no use of it harms the host.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, Read};
use std::sync::Arc;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use weir_compiler::vm::{Builder, Capture, Outcome, TrapKind, library};
use weir_compiler::{Compiler, Level};
use weir_testsuite::{ENGINES, compile, files_under, repository, run};

const INCLUDE: &str = "compiler/src/c/library/include";

/// An `#include` for each built-in header.
fn includes() -> Vec<String> {
    let root = repository().join(INCLUDE);
    let name = |path: &std::path::PathBuf| path.strip_prefix(&root).unwrap().display().to_string();
    files_under(INCLUDE, "h").iter().map(|path| format!("#include <{}>\n", name(path))).collect()
}

/// The words in the headers that a parenthesis follows, or that name a host function.
fn declared_functions() -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for header in files_under(INCLUDE, "h") {
        let text = fs::read_to_string(header).unwrap();
        let declarations = text.lines().filter(|line| !line.starts_with(['#', ' ', '/']));
        let is_break = |c: char| !c.is_alphanumeric() && c != '_';
        for piece in declarations.flat_map(|line| line.split_inclusive(is_break)) {
            let word = piece.trim_end_matches(is_break);
            let is_called = piece.ends_with('(') && word.starts_with(char::is_alphabetic);
            if is_called || library::lookup(word).is_some() {
                names.insert(word.to_owned());
            }
        }
    }
    names
}

#[test]
fn each_header_compiles_alone_and_twice() {
    for include in includes() {
        let source = format!("{include}{include}int main(void) {{}}");
        let lowered = Compiler::new().source("a.c", source).lower();
        assert!(lowered.is_ok_and(|it| it.warnings.is_empty()), "{include}");
    }
}

#[test]
fn every_declared_function_is_defined() {
    let is_operator = |name: &&String| name.ends_with("setjmp") || *name == "alloca";
    let names = declared_functions();
    let uses: String =
        (names.iter().filter(|name| !is_operator(name))).map(|name| format!("{name},\n")).collect();
    let source = format!("{}void *all[] = {{{uses}}};\nint main(void) {{}}", includes().concat());
    let lowered = Compiler::new().define("_GNU_SOURCE", "1").source("a.c", source).lower();
    assert!(lowered.unwrap_or_else(|error| panic!("{error}")).warnings.is_empty());
    assert!(names.len() > 500);
}

/// Calls `CALLEE` with the arguments that the letters of its own first argument choose.
const WILD_CALL: &str = r#"
    long CALLEE();
    char format[] = "%s%n%9999d%*s%3$ls%m[a]%c%Y", ones[64] = {[0 ... 63] = -1}, zeros[64];
    long pick(char letter) {
        long choices[] = {0, 1, 2, 40, -1, -8, 0x7fffffff, 1L << 40, 1L << 63, ~(1L << 63),
                          (long)format, (long)ones, (long)zeros};
        return choices[letter - 'a'];
    }
    int main(int count, char **words) {
        char *c = words[0];
        CALLEE(pick(c[0]), pick(c[1]), pick(c[2]), pick(c[3]), pick(c[4]));
    }"#;

#[test]
fn wild_arguments_harm_only_the_program() {
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[4; 32]);
    let rounds = std::env::var("WEIR_ROUNDS").map_or(20, |rounds| rounds.parse().unwrap());
    let mut trapped = 0;
    for name in declared_functions().iter().filter(|name| library::lookup(name).is_some()) {
        let module = Arc::new(compile(&WILD_CALL.replace("CALLEE", name), Level::O0));
        for round in 0..rounds {
            let letters: String = (0..5).map(|_| random.random_range('a'..='m')).collect();
            let builder = Builder::new().engine(ENGINES[round % 2]).args([&*letters]);
            let builder = builder.stdin(&b"12 words\n"[..]).fuel(2000).max_memory(16 << 20);
            let call = || builder.instantiate(module.clone()).unwrap().run().unwrap();
            let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(call));
            let outcome = outcome.unwrap_or_else(|_| panic!("`{name}` with {letters}"));
            trapped += usize::from(matches!(outcome, Outcome::Trapped(_)));
        }
    }
    assert!(trapped > 50 * rounds, "too few arguments are wild");
}

#[test]
fn misuse_traps_with_its_cause_on_every_engine() {
    for (body, kind) in [
        ("char *p = malloc(8); free(p); free(p);", TrapKind::InvalidFree),
        ("char *p = malloc(8); realloc(p + 1, 9);", TrapKind::InvalidFree),
        ("FILE *f = tmpfile(); fclose(f); fputc('a', f);", TrapKind::InvalidAccess),
        ("printf(\"%s\", (char *)8);", TrapKind::InvalidAccess),
        ("memset(b, 0, -1);", TrapKind::InvalidAccess),
        ("if (!setjmp(b)) memset(b, 7, sizeof b), longjmp(b, 1);", TrapKind::BadLongJump),
        ("set(); longjmp(b, 1);", TrapKind::BadLongJump),
        ("raise(SIGTERM);", TrapKind::Signal),
    ] {
        let source = format!(
            "#include <setjmp.h>\n#include <signal.h>\n#include <stdio.h>\n#include <stdlib.h>\n\
             #include <string.h>\njmp_buf b; void set(void) {{ setjmp(b); }}\n\
             int main() {{ {body} }}"
        );
        let module = compile(&source, Level::O0);
        for engine in ENGINES {
            let outcome = run(&module, Builder::new().engine(engine)).outcome;
            assert!(matches!(outcome, Outcome::Trapped(trap) if trap.kind() == kind), "{body}");
        }
    }
}

/// Input that is whatever the program has printed by the time it is read.
struct Echo(Capture);

impl Read for Echo {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.contents().as_slice().read(buffer)
    }
}

#[test]
fn a_prompt_appears_before_input_is_read() {
    let source = "#include <stdio.h>\nint main(void) { putchar('?'); return getchar(); }";
    let stdout = Capture::new();
    let builder = Builder::new().stdin(Echo(stdout.clone())).stdout(stdout);
    let outcome = builder.instantiate(compile(source, Level::O0)).unwrap().run().unwrap();
    assert_eq!(outcome, Outcome::Exited(b'?'.into()));
}

const FILES: &str = r#"
    #include <dirent.h>
    #include <err.h>
    #include <errno.h>
    #include <stdio.h>
    #include <sys/stat.h>
    int main(void) {
        FILE *file = fopen("draft", "w");
        fputs("one ", file), fclose(file);
        fputs("two", fopen("draft", "a")), fflush(NULL);
        if (!fopen("draft", "wx")) warn("again");
        mkdir("sub", 0777), rename("draft", "sub/final");
        DIR *folder = opendir("sub");
        for (struct dirent *entry; (entry = readdir(folder));) printf("%s ", entry->d_name);
        const char *outside[] = {"../private", "sub/../../private", "link"};
        for (int i = 0; i < 3; i++) printf("%d", !fopen(outside[i], "r") + !fopen(outside[i], "w"));
        printf(" %d", rename("sub/final", "../moved") + remove("../private"));
        fputs("unflushed", fopen("last", "w"));
    }"#;

#[test]
fn files_can_be_used_within_a_granted_folder_only() {
    let root = tempfile::tempdir().unwrap();
    let [granted, private] = ["granted", "private"].map(|name| root.path().join(name));
    fs::create_dir(&granted).and_then(|()| fs::write(&private, "kept")).unwrap();
    #[cfg(unix)]
    std::os::unix::fs::symlink(&private, granted.join("link")).unwrap();
    let builder = Builder::new().args(["bin/files"]).dir(&granted).working_dir(&granted);
    let ran = run(&compile(FILES, Level::O0), builder);
    assert_eq!(ran.text(), ". .. final 222 -2");
    assert!(ran.stderr.starts_with(b"files: again: File exists\n"));
    let read = |path| fs::read_to_string(granted.join(path)).unwrap();
    assert_eq!(["sub/final", "last", "../private"].map(read), ["one two", "unflushed", "kept"]);
}

#[cfg(unix)]
#[test]
fn a_folder_gets_the_mode_and_the_times_that_are_asked_for() {
    let source = r#"
        #include <stdio.h>
        #include <sys/stat.h>
        #include <utime.h>
        int main(void) {
            struct stat found;
            mkdir("own", 0700), utime("own", &(struct utimbuf){5, -86400}), stat("own", &found);
            printf("%o %ld %ld", found.st_mode & 0777, found.st_atime, found.st_mtime);
        }"#;
    let root = tempfile::tempdir().unwrap();
    let builder = Builder::new().dir(root.path()).working_dir(root.path());
    assert_eq!(run(&compile(source, Level::O0), builder).text(), "700 5 -86400");
}

const MAKE_PATH: &str = r#"
    #include <dirent.h>
    #include <errno.h>
    #include <stdio.h>
    #include <sys/stat.h>
    int main(int count, char **words) {
        struct stat found;
        for (char *end = words[1] + 1; *end; end++) {
            if (*end != '/') continue;
            *end = 0;
            if (mkdir(words[1], 0777) && errno != EEXIST) return 1;
            if (stat(words[1], &found) || !S_ISDIR(found.st_mode)) return 2;
            *end = '/';
        }
        if (opendir("..") || !stat("../private", &found)) return 3;
        return !mkdir("../private", 0777) || errno != ENOENT;
    }"#;

#[cfg(unix)]
#[test]
fn the_folders_above_a_grant_exist_and_show_nothing() {
    let root = tempfile::tempdir().unwrap();
    let [granted, private] = ["granted", "private"].map(|name| root.path().join(name));
    fs::create_dir(&granted).and_then(|()| fs::create_dir(&private)).unwrap();
    let builder = Builder::new().args(["a".into(), format!("{}/b/c/", granted.display())]);
    let ran = run(&compile(MAKE_PATH, Level::O0), builder.dir(&granted).working_dir(&granted));
    assert_eq!(ran.outcome, Outcome::Exited(0));
    assert!(granted.join("b/c").is_dir());
}

#[cfg(unix)]
#[test]
fn a_granted_link_works_within_a_granted_folder() {
    let source = r#"
        #include <stdio.h>
        int main(void) {
            fclose(fopen("link/new", "w"));
            int moved = rename("link/new", "new") + rename("new", "link/moved");
            printf("%d %d %d", moved, !fopen("other/moved", "r"), !fopen("link/../data/moved", "r"));
        }"#;
    let root = tempfile::tempdir().unwrap();
    let [home, data] = ["home", "data"].map(|name| root.path().join(name));
    fs::create_dir(&home).and_then(|()| fs::create_dir(&data)).unwrap();
    for name in ["link", "other"] {
        std::os::unix::fs::symlink(&data, home.join(name)).unwrap();
    }
    let builder = Builder::new().dir(&home).dir(home.join("link")).working_dir(&home);
    assert_eq!(run(&compile(source, Level::O0), builder).text(), "0 1 1");
    assert!(data.join("moved").exists());
}
