//! Programs that try to outrun fuel, memory or the limit on output, and what they are told.

use std::fs;
use std::io::{self, Read};
use std::time::Duration;

use weir_compiler::Level;
use weir_compiler::vm::bytecode::Module;
use weir_compiler::vm::{Builder, Outcome, TrapKind, Usage};
use weir_testsuite::{ENGINES, compile, run};

fn program(body: &str) -> Module {
    let headers = ["errno", "fcntl", "math", "stdio", "stdlib", "string", "time", "unistd"];
    let includes = headers.map(|name| format!("#include <{name}.h>\n")).concat();
    compile(&format!("{includes}int main(void) {{ {body} }}"), Level::O0)
}

fn trap_kind(outcome: &Outcome) -> Option<TrapKind> {
    if let Outcome::Trapped(trap) = outcome { Some(trap.kind()) } else { None }
}

fn usage(body: &str, builder: Builder) -> (Outcome, Usage) {
    let mut instance = builder.instantiate(program(body)).unwrap();
    (instance.run().unwrap(), instance.usage())
}

/// Calls that are long, or that never end on input of endless spaces.
const LONG_CALLS: [&str; 4] = [
    r#"static char text[8 << 20] = "nan("; memset(text + 4, 'a', 1 << 20);
       for (int i = 0; i < 100; i++) strtod(text, 0);"#,
    r#"static char text[64 << 20]; strftime(text, sizeof text, "%60000000d", &(struct tm){0});"#,
    r#"int n; scanf("%d", &n);"#,
    "jn(2000000000, 1e9);",
];

#[test]
fn a_long_call_meets_the_fuel_and_the_deadline() {
    for body in LONG_CALLS {
        let spaces = || Builder::new().stdin(io::repeat(b' '));
        let starved = run(&program(body), spaces().fuel(200_000)).outcome;
        assert_eq!(trap_kind(&starved), Some(TrapKind::OutOfFuel), "{body}");
        let late = run(&program(body), spaces().timeout(Duration::from_millis(1))).outcome;
        assert_eq!(trap_kind(&late), Some(TrapKind::Timeout), "{body}");
    }
}

#[test]
fn searches_and_numbers_are_right_at_every_distance() {
    let body = r#"
        static char a[70000], b[70000];
        for (int n = 1; n < 69000; n += n < 2100 ? 1 : 997) {
            char *end;
            memset(a, ' ', n), strcpy(a + n, "infinity-Z"), strcpy(b, a), b[n + 9] = 'y';
            if (strlen(a) != n + 10 || strnlen(a, n) != n || strspn(a, " ") != n) return 1;
            if (strchr(a, 'Z') != a + n + 9 || memchr(a, 'i', n) || strrchr(a, ' ') != a + n - 1) return 2;
            if (strcmp(a, b) != 'Z' - 'y' || memcmp(a, b, n + 9) || strcasecmp(a, b) != 1) return 3;
            if (strstr(a, " infinity") != a + n - 1 || strcasestr(a, "Y-z") != a + n + 7) return 4;
            if (memmem(a, n + 3, "inf", 3) != a + n || memmem(a, n + 2, "inf", 3)) return 5;
            if (strtod(a, &end) != INFINITY || end != a + n + 8) return 6;
            memset(a, '0', n), strcpy(a + n, "1e+2"), a[0] = '+';
            if (strtod(a, &end) != 100 || *end || memrchr(a, '+', n) != a) return 7;
            strcpy(b, "nan("), memset(b + 4, '_', n), strcpy(b + 4 + n, ")");
            if (!isnan(strtod(b, &end)) || *end) return 8;
        }"#;
    assert_eq!(run(&program(body), Builder::new()).outcome, Outcome::Exited(0));
}

#[test]
fn the_fuel_that_is_reported_is_what_a_run_needs() {
    let body =
        r#"static char text[1 << 20]; return fread(text, 1, 1 << 19, stdin) != strlen(text);"#;
    for engine in ENGINES {
        let builder =
            |fuel| Builder::new().engine(engine).stdin(io::repeat(b'a').take(1 << 20)).fuel(fuel);
        let fuel = usage(body, builder(u64::MAX)).1.fuel.unwrap();
        assert!(fuel > (1 << 20) / 32);
        assert_eq!(usage(body, builder(fuel)).0, Outcome::Exited(0));
        assert_eq!(trap_kind(&usage(body, builder(fuel - 1)).0), Some(TrapKind::OutOfFuel));
    }
}

#[test]
fn whatever_fills_the_memory_a_program_is_told_and_can_print() {
    const LIMIT: u64 = 4 << 20;
    for (hoard, error) in [
        ("while (malloc(1));", "Cannot allocate memory"),
        ("while (aligned_alloc(32, 1));", "Cannot allocate memory"),
        ("while (tmpfile());", "Cannot allocate memory"),
        (
            "FILE *f = tmpfile(), *g = tmpfile(); while (fputc(1, f) + fputc(1, g) == 2);",
            "No space",
        ),
        (
            r#"char s[999]; for (int i = 0; sprintf(s, "%900d", i), !setenv(s, "", 1);) i++;"#,
            "Cannot",
        ),
    ] {
        let body = format!(r#"{hoard} printf("%m\n");"#);
        assert!(
            run(&program(&body), Builder::new().max_memory(LIMIT)).text().starts_with(error),
            "{hoard}"
        );
        let peak = usage(&body, Builder::new().max_memory(LIMIT)).1.peak_memory;
        assert!((LIMIT / 2..LIMIT * 3 / 2).contains(&peak), "{hoard}: {peak}");
    }
}

#[test]
fn the_peak_counts_globals_local_arrays_and_the_heap() {
    let megabytes = |body| usage(body, Builder::new()).1.peak_memory >> 20;
    assert_eq!(megabytes("puts(\"hello\");"), 0);
    assert_eq!(
        megabytes("static char a[1 << 20]; char b[2 << 20]; free(malloc(4 << 20)); *b = *a;"),
        7
    );
}

#[test]
fn output_stops_exactly_at_its_limit() {
    let body =
        r#"printf("ab"), fputs("cd", stderr), fflush(stdout), write(1, "ef", 2), puts("g");"#;
    for limit in 0..=8 {
        let ran = run(&program(body), Builder::new().max_output(limit));
        assert_eq!((ran.stdout.len() + ran.stderr.len()) as u64, limit);
        assert_eq!(trap_kind(&ran.outcome), (limit < 8).then_some(TrapKind::OutputLimit));
        assert_eq!(usage(body, Builder::new().max_output(limit)).1.output, limit);
    }
}

#[test]
fn files_and_their_holes_count_as_output() {
    for body in [
        "for (;;) fputs(\"abc\", f);",
        "for (;;) dprintf(fileno(f), \"%9999999d\", 1);",
        "fseek(f, 1 << 30, SEEK_SET), fputc(1, f);",
        "ftruncate(fileno(f), 1 << 30);",
        "for (f = tmpfile();;) fputc(1, f);",
    ] {
        let folder = tempfile::tempdir().unwrap();
        let builder = Builder::new().dir(folder.path()).working_dir(folder.path());
        let module = program(&format!("FILE *f = fopen(\"out\", \"w\"); {body}"));
        let outcome = run(&module, builder.max_output(50_000)).outcome;
        assert_eq!(trap_kind(&outcome), Some(TrapKind::OutputLimit), "{body}");
        assert!(fs::metadata(folder.path().join("out")).unwrap().len() <= 50_000);
    }
}
