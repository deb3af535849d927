//! What the model tells apart, and what it must not.

use super::*;
use crate::ir::{Access, Address, Effects, InstKind, Provider, text};

const HEAD: &str = "
    global @a size 16 align 8
    global @b size 16 align 8
    constant @plain size 3 align 1 = \"%d\"
    constant @counting size 3 align 1 = \"%n\"
    constant @explaining size 3 align 1 = \"%m\"
    import @malloc(i64) -> i64
    import @strcpy(i64, i64) -> i64
    import @printf(i64, i64) -> i32
    import @log(f64) -> f64";

fn program(functions: &str) -> Program {
    let mut program = text::parse("test.tac", &format!("{HEAD}\n{functions}")).unwrap();
    narrow_library(&mut program);
    program
}

/// Whether the last instruction may change what the variable `q` points to.
fn last_may_change_q(code: &str) -> bool {
    let program =
        program(&format!("export function @f(p: i64, n: i64, c: i32) {{\n{code}\nreturn\n}}"));
    let body = program.defined().next().unwrap().1;
    let q = body.locals.vars.iter().find(|it| it.1.name.as_deref() == Some("q")).unwrap().0;
    let (last, address) = (body.insts().last().unwrap().1, Address { base: q.into(), offset: 0 });
    assert!(!matches!(last.kind, InstKind::Assign(..)));
    Aliasing::new(body, &program.decls).may_change(last, Access::I32, address)
}

#[test]
fn a_sum_stays_in_its_object_only_if_that_is_surely_the_base() {
    let through = |base: &str| last_may_change_q(&format!("q = @b\n{base}\nr = x + n\ni32[r] = 1"));
    assert!(!through("x = @a"));
    assert!(through("x = @a\nif c == 0 goto on\nx = 0\non:"));
    assert!(through("if c == 0 goto on\nx = @a\non:"));
    assert!(through("x = @a - p"));
    assert!(!last_may_change_q("q = @b\nx = @a\nif c == 0 goto on\nx = 0\non: i32[x] = 1"));
}

#[test]
fn a_new_block_is_apart_from_all_else_until_it_is_exposed() {
    let after = |code: &str| last_may_change_q(&format!("q = @malloc(8)\n{code}"));
    assert!(!after("i32[p] = 1"));
    assert!(!after("r = @malloc(8)\ni32[r] = 1"));
    assert!(after("i64[@a] = q\ni32[p] = 1"));
    assert!(after("r = @strcpy(q, p)\ni32[r] = 1"));
}

#[test]
fn the_library_writes_only_what_its_description_says() {
    let by = |call: &str| last_may_change_q(&format!("q = @a\n{call}"));
    assert!(by("@strcpy(@a, @b)") && by("@strcpy(p, @b)"));
    assert!(!by("@strcpy(@b, @a)") && !by("@malloc(8)"));
    assert!(!by("@printf(@plain, p)"));
    assert!(by("@printf(@counting, p)") && by("@printf(n, p)"));
}

#[test]
fn setting_errno_is_an_effect_only_if_a_format_may_show_it() {
    let effects_of_log = |format: &str| {
        let program = program(&format!(
            "function @say(format: i64) {{\n@printf(format, 0)\nreturn\n}}
             function @main() -> i32 {{\n@say({format})\nreturn 0\n}}"
        ));
        match &program.decls.functions.values().find(|it| &*it.name == "log").unwrap().provider {
            Provider::Library(description) => Effects::of(description),
            other => panic!("{other:?}"),
        }
    };
    let found = ["@plain", "@explaining", "@a"].map(effects_of_log);
    assert_eq!(found, [Effects::None, Effects::Any, Effects::Any]);
}

#[test]
fn a_format_that_is_an_offset_from_its_parameter_may_be_any() {
    let program = program(
        "function @say(base: i64, n: i64) {\nformat = base + n\n@printf(format, 0)\nreturn\n}
         export function @f(c: i32, n: i64) {\nbase = c ? @plain : i64(0)\n@say(base, n)\nreturn\n}",
    );
    assert!(library::observes_errno(&program.decls));
}

#[test]
fn a_summary_names_what_is_passed_to_a_writer() {
    let writes = |arguments: &str| {
        let program = program(&format!(
            "function @set(p: i64, n: i64) {{\nt = p + n\ni32[t] = 1\nreturn\n}}
             function @f(n: i64) {{\nslot $s size 8 align 8\n@set({arguments})\nreturn\n}}"
        ));
        let writes = Summaries::of(&program)[program.defined().last().unwrap().0].writes.clone();
        (writes.globals().unwrap().len(), writes.goes_through_pointers())
    };
    assert_eq!(["$s, n", "@a, n", "0, @a"].map(writes), [(0, false), (1, false), (0, true)]);
}
