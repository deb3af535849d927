//! Printing, parsing, and what the parser says of mistakes.

use super::{Style, parse, print};
use crate::ir::{Block, StatementKind, verify};

/// Uses every construct, in the printer's own spelling.
const EXACT: &str = r#"version 1
entry @main
global @main.1 size 24 align 8 = "a\22\5c\n\00\ff" [8: @main, 16: @".str" - 3]
constant @".str" size 1 align 1
pure import @cos(f64) -> f64

export function @main(x: i32, x.1: i64) -> i64 {
    var t7: f32, t1.1: f64, abs.1: i32, "caf\c3\a9": i64
    slot $s0 size 8 align 8
    slot $s0.1 size 0 align 1
b0:
    t7 = -inf                                !0
    t7 = t7 * nan:0x7fc00001                 !0
    t1.1 = to_f64 f32(1e-45)                 !1
    t1.1 = @cos(-0.0)                        !1
    abs.1 = i64(1) ltu 2                     !1
    x.1 = -9223372036854775808 - -1          !1
    "caf\c3\a9" = x ? 1 : ($s0 - 4)          !1
    x = u16[(@main.1 + 2) - 1]               !1
    f32[$s0.1] = 1.5                         !1
    fill_memory(x.1, 0, 8)                   !1
    x = call x.1 as (f32) -> i32 with (2.0)  !1
    switch x [-1: b1, 4: b2] else b3         !0
b1:
    if 1.0 <= t1.1 goto b1 else b2           !0
b2:
    return 5                                 !0
b3:
    trap abort                               !0
b4:
    goto b3                                  !0
}

file 0 "a b.c"
!0 = test 0:3:5 bytes 10 20
!1 = simple 0:9:1 from "callee" at !0
"#;

#[test]
fn printing_and_parsing_are_inverse() {
    let program = parse("exact.tac", EXACT).unwrap();
    verify(&program).unwrap();
    assert_eq!(print(&program, Style::Exact), EXACT);
    let annotated = print(&program, Style::Blocks);
    assert!(annotated.contains("b1:  // from b0, b1; dominated by b0; in the loop at b1, depth 1"));
    assert_eq!(print(&parse("blocks.tac", &annotated).unwrap(), Style::Exact), EXACT);
}

#[test]
fn a_file_without_positions_points_at_itself() {
    let program =
        parse("own.tac", "\u{feff}// note\r\nfunction @main() {\r\n  x = 1\r\n}").unwrap();
    let (main, body) = program.defined().next().unwrap();
    assert_eq!(program.decls.entry, Some(main));
    let at = &program.decls.statements[body[Block::from_u32(0)].insts[0].stmt];
    assert_eq!((at.kind, at.line, at.column), (StatementKind::Simple, 3, 3));
    assert_eq!(&*program.decls.files[at.file], "own.tac");
}

#[test]
fn mistakes_name_their_place() {
    let in_function = |line: &str| format!("function @f(n: i32) -> i32 {{\n{line}\nreturn n\n}}");
    for (source, expected) in [
        (in_function("x = y"), "2:5: `y` is not declared"),
        (in_function("n = 4294967296"), "2:5: `4294967296` is not a valid i32"),
        (in_function("n = sext n"), "2:1: `n` is i32 but is given i64"),
        (in_function("x = 1.0 % 2.0"), "2:1: `rem` does not take f64"),
        (in_function("goto nowhere"), "2:6: there is no label `nowhere`"),
        (in_function("@f()"), "2:1: expected 1 argument(s), found 0"),
        (in_function("a: switch n [2: a, 1: a]"), "2:4: the cases must ascend strictly"),
        (in_function("n = 1 !0"), "2:8: expected a declared statement's number, found `0`"),
        (in_function("n = “1”"), "2:5: unexpected character '“'"),
        ("function @f() -> i32 {\n}".into(), "2:1: the function must return an i32"),
        ("global @g size 4 [0: @g]".into(), "1:8: the address at offset 0 is outside the object"),
        ("version 2".into(), "1:1: this is version 2 of the format, not 1"),
    ] {
        assert_eq!(parse("bad.tac", &source).unwrap_err().to_string(), expected);
    }
}

#[test]
fn damaged_text_is_refused_or_valid() {
    for cut in 0..EXACT.len() {
        let (before, after) = (&EXACT[..cut], &EXACT[cut + 1..]);
        for damaged in [before.to_owned(), format!("{before}{after}"), format!("{before}9{after}")]
        {
            if let Ok(program) = parse("damaged.tac", &damaged) {
                verify(&program).unwrap_or_else(|error| panic!("{error} in\n{damaged}"));
            }
        }
    }
}
