//! Each shipped file fires where it must, and not where it must not.

use super::{SHIPPED, assert_keeps, assert_rewrites};

const CONSTANTS: &str = SHIPPED[0].1;
const COMMON: &str = SHIPPED[1].1;
const DEAD: &str = SHIPPED[2].1;
const UNIQUE: &str = SHIPPED[3].1;
const STRENGTH: &str = SHIPPED[4].1;

#[test]
fn constants_flow_through_copies_joins_and_loops() {
    assert_rewrites(
        CONSTANTS,
        "x = 2; y = x; z = x + y; return z",
        "x = 2; y = 2; z = 2 + 2; return z",
    );
    assert_rewrites(
        CONSTANTS,
        "x = 1; if a < b goto j; x = 1; j:; a = a + x; if a < b goto j; return x",
        "x = 1; if a < b; x = 1; a = a + 1; if a < b; return 1",
    );
}

#[test]
fn constants_stop_where_paths_disagree() {
    assert_keeps(CONSTANTS, "x = 1; if a < b goto j; x = 2; j:; return x");
    assert_keeps(CONSTANTS, "if a < b goto j; a = 2; j:; return a");
    assert_keeps(CONSTANTS, "x = 1; l:; @print(x); x = a; goto l");
    assert_keeps(CONSTANTS, "z = 0.0; if a < b goto j; z = -0.0; j:; f64[p] = z; return 0");
}

#[test]
fn constants_cross_a_cycle_with_two_entrances() {
    let cycle =
        |inner| format!("x = 1; if a < b goto m; l:; {inner}; m:; if a < 9 goto l; return x");
    assert_rewrites(CONSTANTS, &cycle("a = b"), "x = 1; if a < b; a = b; if a < 9; return 1");
    assert_keeps(CONSTANTS, &cycle("x = b"));
}

#[test]
fn a_value_is_reused_until_it_or_an_operand_changes() {
    assert_rewrites(COMMON, "x = a / b; y = a / b; return y", "x = a / b; y = x; return y");
    assert_keeps(COMMON, "x = a + b; a = 1; y = a + b; return y");
    assert_keeps(COMMON, "x = a + b; x = 1; y = a + b; return y");
    assert_keeps(COMMON, "a = a + b; y = a + b; return y");
}

#[test]
fn a_load_outlasts_just_the_calls_that_leave_it_alone() {
    let around =
        |place, between| format!("x = i32[{place}]; {between}; y = i32[{place}]; return y");
    let harmless = [
        ("@h", "@write_g(a)"),
        ("@g", "@ping(a)"),
        ("p", "@write_own()"),
        ("@g", "i32[@g + 4] = a"),
    ];
    for (place, between) in harmless {
        let after = format!("x = i32[{place}]; {between}; y = x; return y");
        assert_rewrites(COMMON, &around(place, between), &after);
    }
    let harmful = [
        ("@g", "@write_g(a)"),
        ("@h", "@ping(a)"),
        ("p", "@write_g(a)"),
        ("@g", "@write_at(p)"),
        ("@g", "@print(a)"),
        ("@g", "i8[p] = a"),
        ("@g", "call p as () with ()"),
    ];
    harmful.into_iter().for_each(|(place, between)| assert_keeps(COMMON, &around(place, between)));
    assert_keeps(COMMON, &format!("slot $s size 4; {}", around("$s", "@write_at($s)")));
}

#[test]
fn aliasing_follows_a_pointer_that_a_rewrite_makes() {
    let rules = format!(
        "{} rule detour: match i32[P] = 2 fresh Q replace with Q = P + 0; i32[Q] = 2
         strategy main: reuse-value; detour; reuse-value",
        COMMON.split("strategy main").next().unwrap()
    );
    assert_rewrites(
        &rules,
        "slot $s size 4; x = i32[$s]; i32[$s] = 2; y = i32[$s]; return y",
        "x = i32[$s]; t0 = $s + 0; i32[t0] = 2; y = i32[$s]; return y",
    );
}

#[test]
fn dead_chains_and_self_feeding_variables_go() {
    assert_rewrites(DEAD, "x = a + 1; y = x * 2; y = i32[p]; y = 3; return y", "y = 3; return y");
    assert_rewrites(
        DEAD,
        "n = 0; l:; n = n + 1; n = n * a; a = a - 1; if a > 0 goto l; return b",
        "a = a - 1; if a > 0; return b",
    );
}

#[test]
fn effects_and_values_that_an_endless_loop_reads_stay() {
    assert_keeps(DEAD, "x = a / b; y = @cos(d); return 0");
    assert_keeps(DEAD, "x = a; l:; @print(x); x = x + 1; goto l");
    assert_keeps(DEAD, "x = a; if a < b goto l; return 0; l:; @print(x); goto l");
    assert_keeps(DEAD, "x = a; @print(x); trap abort");
}

#[test]
fn a_value_moves_to_its_only_use() {
    assert_rewrites(UNIQUE, "x = a + b; y = x; z = y; return z", "z = a + b; return z");
    assert_rewrites(UNIQUE, "x = a; y = x + 1; return y", "y = a + 1; return y");
    assert_keeps(UNIQUE, "x = a + b; y = x; i32[p] = y; @print(x); return y");
    assert_keeps(UNIQUE, "x = a + b; a = 0; @print(a); @print(a); y = x; @print(y); return y");
    assert_keeps(UNIQUE, "x = a / b; @print(a); y = x; @print(y); return y");
    assert_keeps(UNIQUE, "x = i32[p]; i32[@g] = 0; y = x; @print(y); return y");
}

#[test]
fn a_product_follows_every_step_of_its_counter() {
    assert_rewrites(
        STRENGTH,
        "l:; x = b * a; @print(x); a = a + 2; if x < 0 goto m; \
         a = a + 2; m:; if a < 9 goto l; return 0",
        "t0 = a * b; t1 = 2 * b; x = t0; @print(x); a = a + 2; t0 = t0 + t1; if x < 0; \
         a = a + 2; t0 = t0 + t1; if a < 9; return 0",
    );
}

#[test]
fn a_product_that_is_not_linear_stays() {
    let looped = |body| format!("l:; {body}; if a < 9 goto l; return 0");
    assert_keeps(STRENGTH, &looped("x = a * a; a = a + 1"));
    assert_keeps(STRENGTH, &looped("x = a * b; a = a + 1; b = x"));
    assert_keeps(STRENGTH, &looped("x = a * b; a = a + 1; a = a + 2"));
    assert_keeps(STRENGTH, &looped("a = a * b; a = a + 1"));
    assert_keeps(STRENGTH, &looped("x = d * 0.1; d = d + 1.0"));
}
