//! What a program can do with the pipes, files and terminals that `weir run` passes on to it.

use std::fs::File;
use std::io::{Read, Write};
use std::process::Stdio;

use crate::shell::Shell;

#[test]
fn only_the_first_call_that_the_sandbox_refuses_gets_a_note() {
    let source = "#include <unistd.h>\nint main(void) { return fork() + vfork() + 5; }";
    let ran = Shell::with(&[("a.c", source)]).weir("run -O a.c").ends(3, &[]);
    assert_eq!(ran.stderr, "note: `fork` fails because the sandbox has no other processes\n");
}

#[test]
fn output_to_a_file_has_a_position_and_can_seek_only_within_itself() {
    let source = r#"#include <stdio.h>
        int main(void) {
            printf("abcd");
            long end = ftell(stdout);
            int before = fseek(stdout, 0, SEEK_SET), past = fseek(stdout, 1, SEEK_END);
            fseek(stdout, -3, SEEK_CUR), putchar('B'), fseek(stdout, 0, SEEK_END);
            printf(" %ld %d %d", end, before, past);
        }"#;
    let shell = Shell::with(&[("a.c", source)]);
    let mut file = File::create(shell.path("out")).unwrap();
    file.write_all(b"kept ").unwrap();
    assert!(shell.command("run a.c").stdout(file).status().unwrap().success());
    assert_eq!(shell.text("out"), "kept aBcd 9 -1 -1");
}

#[test]
fn poll_tells_whether_input_has_come() {
    let source = r#"#include <fcntl.h>
        #include <poll.h>
        #include <stdio.h>
        #include <unistd.h>
        int main(void) {
            struct pollfd input = {0, POLLIN};
            char byte;
            fcntl(0, F_SETFL, O_NONBLOCK);
            printf("%d %d", poll(&input, 1, 0), (int)read(0, &byte, 1));
            while (poll(&input, 1, -1) == 1 && read(0, &byte, 1) == 1 && byte != '.') putchar(byte);
            return poll(&input, 1, 5);
        }"#;
    let shell = Shell::with(&[("a.c", source)]);
    for arguments in ["run a.c", "run --timeout 1m a.c"] {
        let mut command = shell.command(arguments);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut stdin, mut stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let mut early = [0; 4];
        stdout.read_exact(&mut early).and_then(|()| stdin.write_all(b"abc.")).unwrap();
        assert_eq!((&early, &*std::io::read_to_string(stdout).unwrap()), (b"0 -1", "abc"));
        assert_eq!(child.wait().unwrap().code(), Some(0));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_granted_terminal_can_be_made_raw_and_is_restored_after_a_trap() {
    let source = r#"#include <stdio.h>
        #include <stdlib.h>
        #include <sys/ioctl.h>
        #include <termios.h>
        int main(void) {
            struct termios modes;
            struct winsize size;
            if (ioctl(1, TIOCGWINSZ, &size) || tcgetattr(0, &modes)) return 1;
            cfmakeraw(&modes), tcsetattr(0, TCSAFLUSH, &modes), tcgetattr(1, &modes);
            printf("%dx%d, echo %d;", size.ws_col, size.ws_row, modes.c_lflag & ECHO);
            abort();
        }"#;
    let weir = env!("CARGO_BIN_EXE_weir");
    let session = format!(
        "stty rows 11 cols 47; stty -g >before; '{weir}' run a.c; '{weir}' run --terminal a.c\n\
         stty -g >after"
    );
    let shell = Shell::with(&[("a.c", source), ("session", &session)]);
    // `script`, of util-linux, runs a command on a new terminal.
    let mut script = shell.tool("script /dev/null -qc");
    let mut child =
        script.arg("sh session").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let _open = child.stdin.take();
    let screen = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    assert!(screen.contains("`--terminal`\r\n47x11, echo 0;trap: aborted\r\n"), "{screen}");
    assert_eq!(shell.text("before"), shell.text("after"));
}
