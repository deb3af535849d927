//! However an editor saves a file, it runs the same, and its errors have the same places.

use weir_compiler::vm::Builder;
use weir_compiler::{Compiler, Error};
use weir_testsuite::run;

const PROGRAM: &str = "
#include <stdio.h>
#define GREETING \\
    \"caf\\
é €\" // à la carte
int main(void) { /* née */ puts(GREETING); return RESULT; }
";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn utf32(text: &str, to_bytes: fn(u32) -> [u8; 4]) -> Vec<u8> {
    text.chars().flat_map(|c| to_bytes(c.into())).collect()
}

fn ways_of_saving(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    let code_page = |c: char| if c == '€' { 0x80 } else { c as u8 };
    vec![
        ("UTF-8", text.into()),
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16LE with a mark", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE with a mark", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE with CRLF", utf16(&windows, u16::to_le_bytes)),
        ("UTF-16BE", utf16(text, u16::to_be_bytes)),
        ("UTF-32LE with a mark", utf32(&marked, u32::to_le_bytes)),
        ("UTF-32BE", utf32(text, u32::to_be_bytes)),
        ("Windows-1252", text.chars().map(code_page).collect()),
        ("CRLF", windows.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("Ctrl-Z", format!("{windows}\x1a").into()),
        ("no final newline", text.trim_end().into()),
        ("trailing spaces", text.replace('\n', " \t\n").into()),
        ("form feeds", text.replace("\n#", "\n\x0c#").into()),
        ("#!", format!("#!/usr/bin/env -S weir run{text}").into()),
    ]
}

fn first_error(source: impl AsRef<[u8]>) -> String {
    match Compiler::new().source("a.c", source).lower().unwrap_err() {
        Error::Rejected(reports) => reports[0].to_string(),
        error => error.to_string(),
    }
}

#[test]
fn every_way_of_saving_gives_the_same_output() {
    for (way, bytes) in ways_of_saving(&PROGRAM.replace("RESULT", "0")) {
        let compiled = Compiler::new().source("a.c", bytes).compile();
        let module = compiled.unwrap_or_else(|error| panic!("{way}: {error}")).module;
        assert_eq!(run(&module, Builder::new()).text(), "café €\n", "{way}");
    }
}

#[test]
fn every_way_of_saving_gives_the_same_line_and_column() {
    for (way, bytes) in ways_of_saving(PROGRAM) {
        let error = first_error(bytes);
        assert!(
            error.starts_with("a.c:6:51: error:") && error.contains("RESULT"),
            "{way}: {error}"
        );
    }
}

#[test]
fn an_invisible_character_is_named_at_its_own_column() {
    assert!(first_error("int\u{a0}x;").starts_with("a.c:1:4: error: stray no-break space"));
    assert!(first_error(b"int\xa0x;").starts_with("a.c:1:4: error: stray no-break space"));
    assert!(first_error("int xy\u{200b};").starts_with("a.c:1:7: error: stray zero-width space"));
}

#[test]
fn a_binary_file_is_refused_as_a_whole() {
    let executable = [&b"\x7fELF\x02\x01\x01"[..], &[0; 9], b"\x03\0\x3e\0\x01\0\0\0"].concat();
    assert!(first_error(executable).contains("binary file"));
}

#[test]
fn of_a_huge_line_only_the_part_at_fault_is_shown() {
    let source = format!("int a[] = {{{0} missing, {0}}};", "1, ".repeat(10_000));
    let outcome = Compiler::new().source("a.c", source).lower();
    let Err(Error::Rejected(reports)) = outcome else { panic!("{outcome:?}") };
    let text = reports[0].render(false);
    assert!(text.starts_with("a.c:1:30013: error:") && text.contains("1,  missing, 1,"), "{text}");
    assert!(text.len() < 2000 && !text.contains("a.c:1:6"), "{text}");
}
