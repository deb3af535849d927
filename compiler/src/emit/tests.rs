//! What stays on the stack, what must not move, and how switches are searched.

use weir_passes::ir::text;
use weir_vm::bytecode::{Code, Op};

fn code(body: &str) -> Code {
    let source = format!("import @g() -> i32\nfunction @f(p: i64, a: i32) -> i32 {{\n{body}\n}}");
    let program = text::parse("test.tac", &source.replace(';', "\n")).unwrap();
    super::emit(&program).functions.pop().unwrap().code.unwrap()
}

/// The names of the instructions, without their operands.
fn mnemonics(body: &str) -> String {
    let name = |op: &Op| op.to_string().split(' ').next().unwrap().to_owned();
    code(body).ops.iter().map(name).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_value_that_is_read_once_moves_down_to_its_reader() {
    assert_eq!(
        mnemonics("x = a * a; i32[p] = 0; y = 1 - x; return y"),
        "get const store const get get mul sub return"
    );
}

#[test]
fn nothing_passes_a_write_to_what_it_reads() {
    assert_eq!(
        mnemonics("x = i32[p]; i32[p] = 0; return x"),
        "get load set get const store get return"
    );
    assert_eq!(
        mnemonics("x = neg a; a = 2; i32[p] = a; i32[p + 4] = a; return x"),
        "get neg set const set get get store get get store get return"
    );
}

#[test]
fn calls_and_traps_keep_their_order() {
    assert_eq!(mnemonics("x = 1 / a; @g(); return x"), "const get div set call drop get return");
    assert_eq!(
        mnemonics("x = @g(); y = @g(); z = y - x; return z"),
        "call set call get sub return"
    );
}

#[test]
fn an_unused_result_is_computed_and_dropped() {
    assert_eq!(mnemonics("x = 1 / a; return 0"), "const get div drop const return");
}

#[test]
fn variables_that_live_within_different_blocks_share_a_local() {
    let body = "x = a + 1; a = x * x; if a < 0 goto next; next: y = a + 2; a = y * y; return a";
    assert_eq!(code(body).locals.len(), 3);
}

#[test]
fn a_switch_gets_a_table_for_each_dense_cluster() {
    let tables = |cases: &[i64]| {
        let cases: Vec<_> = cases.iter().map(|case| format!("{case}: hit")).collect();
        let body = format!("switch a [{}]; return 0; hit: return 1", cases.join(", "));
        code(&body).tables.iter().map(|table| (table.low, table.targets.len())).collect::<Vec<_>>()
    };
    assert_eq!(tables(&[1, 2, 4]), [(1, 4)]);
    assert_eq!(tables(&[-99_999, 1, 9999]), []);
    assert_eq!(tables(&[1, 2, 3, 9001, 9002, 9004]), [(1, 3), (9001, 4)]);
}

#[test]
fn crowded_code_shares_the_locals_of_dead_variables() {
    let chain = |link: &dyn Fn(usize) -> String| {
        format!("x0 = a; {} return x99", (1..100).map(link).collect::<String>())
    };
    let in_one_block = chain(&|n| format!("x{n} = x{0} * x{0};", n - 1));
    let in_many = chain(&|n| format!("x{n} = x{} + 1; if x{n} < a goto l{n}; @g(); l{n}:;", n - 1));
    assert!(code(&in_one_block).locals.len() <= 4 && code(&in_many).locals.len() <= 4);
}
