//! POSIX within the sandbox: what works on granted files, and what fails and says why.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use weir_compiler::vm::{Builder, Engine, Lack, Outcome, TrapKind};
use weir_compiler::{Compiler, Level};
use weir_testsuite::{Expectation, Run, check_each, compile, files_under, levels, run};

/// Runs the statements of a `main`, with the headers for them.
fn run_main(headers: &str, body: &str, builder: Builder) -> Run {
    let headers = ["errno.h", "stdio.h", "unistd.h"].into_iter().chain(headers.split_whitespace());
    let includes: String = headers.map(|name| format!("#include <{name}>\n")).collect();
    let show = r#"#define SHOW(call) printf("%d ", (long)(call) == -1 ? errno : 0)"#;
    run(&compile(&format!("{includes}{show}\nint main(void) {{ {body} }}"), Level::O0), builder)
}

#[cfg(target_os = "linux")]
#[test]
fn programs_that_use_files_or_timers_print_what_they_do_under_gcc() {
    check_each(&files_under("testsuite/cases/posix", "c"), |file| {
        let expectation = Expectation::beside(file);
        for (flags, pipeline) in levels() {
            let module = Compiler::new().file(file).pipeline(pipeline).compile().unwrap().module;
            let home = tempfile::tempdir().unwrap();
            let builder = expectation.builder(Engine::Fast).working_dir(home.path());
            expectation.assert_met(&run(&module, builder.dir(home.path())), &flags, Engine::Fast);
        }
    });
}

#[test]
fn what_the_sandbox_lacks_fails_and_is_reported() {
    let calls = [
        ("fork", "fork() == -1 && errno == ENOSYS", Lack::Process),
        ("execlp", "execlp(\"a\", \"a\", NULL) == -1 && errno == ENOSYS", Lack::Process),
        ("popen", "!popen(\"a\", \"r\") && errno == ENOSYS", Lack::Process),
        ("system", "system(\"a\") == -1 && !system(NULL)", Lack::Process),
        ("waitpid", "waitpid(-1, NULL, 0) == -1 && errno == ECHILD", Lack::Process),
        ("pthread_create", "pthread_create(&(pthread_t){0}, 0, 0, 0) == EAGAIN", Lack::Thread),
        ("thrd_create", "thrd_create(&(thrd_t){0}, 0, 0) == thrd_error", Lack::Thread),
        ("socket", "socket(AF_INET, SOCK_STREAM, 0) == -1 && errno == EAFNOSUPPORT", Lack::Network),
        ("dlopen", "!dlopen(\"a\", RTLD_NOW) && dlerror() && !dlerror()", Lack::NativeCode),
        (
            "mmap",
            "mmap(0, 1, PROT_EXEC, MAP_PRIVATE | MAP_ANON, -1, 0) == MAP_FAILED",
            Lack::NativeCode,
        ),
        (
            "mmap",
            "mmap(0, 1, PROT_WRITE, MAP_SHARED, fileno(tmpfile()), 0) == MAP_FAILED",
            Lack::FileAccess,
        ),
        ("symlink", "symlink(\"a\", \"b\") == -1 && errno == EPERM", Lack::FileAccess),
        ("pause", "pause() == -1 && errno == ENOSYS", Lack::Signal),
    ];
    let body: String =
        calls.iter().map(|it| format!("if ({}) puts(\"{}\");", it.1, it.0)).collect();
    let heard = Arc::new(Mutex::new(Vec::new()));
    let listener = heard.clone();
    let builder = Builder::new()
        .on_refused_call(move |name, lack| listener.lock().unwrap().push((name.to_owned(), lack)));
    let headers = "dlfcn.h pthread.h stdlib.h sys/mman.h sys/socket.h sys/wait.h threads.h";
    let printed = run_main(headers, &body, builder).text();
    assert_eq!(printed.lines().collect::<Vec<_>>(), calls.map(|call| call.0));
    assert_eq!(*heard.lock().unwrap(), calls.map(|call| (call.0.to_owned(), call.2)));
}

#[test]
fn waiting_for_what_cannot_come_ends() {
    let body = "int ends[2]; pipe(ends); SHOW(read(ends[0], ends, 1)); pthread_cond_wait(0, 0);";
    let ran = run_main("pthread.h", body, Builder::new());
    assert_eq!(ran.text(), "35 ");
    assert!(matches!(ran.outcome, Outcome::Trapped(trap) if trap.kind().name() == "abort"));
    for (builder, kind) in [
        (Builder::new().fuel(100_000), TrapKind::OutOfFuel),
        (Builder::new().timeout(Duration::from_millis(20)), TrapKind::Timeout),
    ] {
        let outcome = run_main("poll.h", "poll(NULL, 0, -1);", builder).outcome;
        assert!(matches!(outcome, Outcome::Trapped(trap) if trap.kind() == kind));
    }
}

#[test]
fn mappings_and_streams_over_memory_count_as_memory_and_not_as_output() {
    let body = r#"
        for (int i = 0; i < 20; i++) {
            char *pages = mmap(0, 4 << 20, PROT_READ, MAP_PRIVATE | MAP_ANON, -1, 0);
            if (munmap(pages + 4096, 4096) || munmap(pages, 4 << 20)) return 1;
        }
        SHOW(mmap(0, 32 << 20, PROT_READ, MAP_PRIVATE | MAP_ANON, -1, 0));
        static char piece[1 << 20], *text;
        size_t size;
        SHOW(fgetc(fmemopen(piece, sizeof piece, "r")));
        FILE *file = open_memstream(&text, &size);
        while (fwrite(piece, sizeof piece, 1, file)) {}
        SHOW(-ferror(file));"#;
    let builder = Builder::new().max_memory(16 << 20).max_output(100);
    assert_eq!(run_main("sys/mman.h", body, builder).text(), "12 0 12 ");
}

#[cfg(unix)]
#[test]
fn changing_directory_or_permissions_stays_within_the_grant() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let root = tempfile::tempdir().unwrap();
    let [granted, private] = ["granted", "private"].map(|name| root.path().join(name));
    fs::create_dir(&granted).and_then(|()| fs::create_dir(&private)).unwrap();
    symlink(&private, granted.join("link")).unwrap();
    let _socket = std::os::unix::net::UnixListener::bind(granted.join("socket")).unwrap();
    let mode = |path| fs::metadata(root.path().join(path)).unwrap().permissions().mode() & 0o7777;
    let outside =
        || (std::env::current_dir().unwrap(), ["", "private", "granted/socket"].map(mode));
    let before = outside();
    let body = r#"
        SHOW(chdir("../private")), SHOW(chdir("link")), SHOW(realpath("link", NULL) ? 0 : -1);
        SHOW(chmod("../private", 0)), SHOW(chmod("link", 0)), SHOW(chmod("..", 0));
        SHOW(chmod("socket", 0)), SHOW(openat(open(".", O_RDONLY), "../private", O_RDONLY));
        SHOW(open("link", O_RDONLY | O_NOFOLLOW));
        DIR *listing = opendir(".");
        for (struct dirent *entry; (entry = readdir(listing));) printf("t%d ", entry->d_type);
        SHOW(chdir("..")), SHOW(opendir(".") ? 0 : -1), SHOW(creat("new", 0600));
        umask(0777), SHOW(chdir("granted")), SHOW(creat("file", 07777)), SHOW(chmod("file", 07751));"#;
    let builder = Builder::new().dir(&granted).working_dir(&granted);
    let ran = run_main("dirent.h fcntl.h stdlib.h", body, builder);
    assert_eq!(ran.text(), "2 13 13 2 13 2 13 2 40 t4 t4 t10 t12 0 2 2 0 0 0 ");
    fs::write(granted.join("later"), "").unwrap();
    assert_eq!((outside(), mode("granted/file")), (before, 0o751));
    assert_ne!(mode("granted/later"), 0, "the mask of this process has changed");
}

/// Input that takes a tenth of a second to end.
struct Slow;

impl std::io::Read for Slow {
    fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
        std::thread::sleep(Duration::from_millis(100));
        Ok(0)
    }
}

#[test]
fn processor_time_leaves_out_waiting_for_input() {
    let body = r#"
        getchar();
        long used = clock();
        struct timespec now;
        clock_gettime(CLOCK_MONOTONIC, &now);
        return used + 100000 > now.tv_sec * 1000000 + now.tv_nsec / 1000;"#;
    assert_eq!(run_main("time.h", body, Builder::new().stdin(Slow)).outcome, Outcome::Exited(0));
}
