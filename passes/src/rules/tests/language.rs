//! What each construct means.

use super::{assert_finds, assert_keeps, assert_rewrites, parse_rules, program_around, rewritten};

#[test]
fn patterns_match_each_form_of_instruction() {
    let body = "x = neg a; y = a divu 3; z = x ? y : -1; w = u8[p + 2]; i32[@g] = w; e = @cos(d); \
                @print(z); if a < 0 goto l; l:; return z";
    assert_finds("X = neg A", body, &["x = neg a | x | a"]);
    assert_finds("_ = _ divu N and N > 2", body, &["y = a divu 3 | 3"]);
    assert_finds("_ = C ? _ : 0xffffffff", body, &["z = x ? y : -1 | x"]);
    assert_finds("_ = u8[P + N] and N == 2", body, &["w = u8[p + 2] | p | i64(2)"]);
    assert_finds("_ = u8[P] or _ = i8[P + 2]", body, &[]);
    assert_finds("i32[@g] = _ and stores(E, _)", body, &["i32[@g] = w | i32[@g]"]);
    assert_finds("_ = F(A) and float(A)", body, &["e = @cos(d) | @cos | d"]);
    assert_finds("@print(A) or return A", body, &["@print(z) | z", "return z | z"]);
    assert_finds("if A < 0", body, &["if a < 0 goto b1 else b1 | a"]);
}

#[test]
fn a_literal_matches_only_its_own_kind_and_value() {
    assert_finds(
        "_ = _ * 2",
        "x = a * 2; e = d * 2.0; q = p * 2; return 0",
        &["x = a * 2", "q = p * 2"],
    );
    assert_finds("_ = 0.0", "e = -0.0; d = 0.0; x = 0; return 0", &["d = 0.0"]);
    assert_finds("_ = 0x100000000", "x = 0; return 0", &[]);
}

#[test]
fn predicates_tell_effects_apart() {
    let body = "x = a / b; y = a / 2; i32[p] = x; return y";
    assert_finds("has_effect", body, &["x = a / b", "i32[p] = x", "return y"]);
    assert_finds("may_stop", body, &["x = a / b"]);
    assert_finds("writes_memory", body, &["i32[p] = x"]);
    assert_finds("stores(_, _)", "i8[p] = a; return 0", &[]);
}

#[test]
fn a_definition_keeps_its_own_metavariables() {
    let query = "define sum(X): X = A + B and A != B  \
                 match return A where fromentry: {sum(_)} {not sum(_)} {sum(A)}";
    assert_finds(query, "x = a + b; y = a + a; z = x + 1; return z", &["return z | z"]);
}

#[test]
fn paths_may_match_in_different_ways() {
    let body = "if a < b goto l; x = 1; goto j; l:; x = 2; x = 2; j:; return x";
    assert_finds("return _ where fromentry: any ({X = 1} | {X = 2}+)", body, &["return x | x"]);
    assert_finds("return _ where fromentry: any ({X = 1} | {X = 2})", body, &[]);
    assert_finds("return X where not fromentry: ... {X = 1} ...", body, &["return x | x"]);
    assert_finds(
        "if _ < _ where toexit: any any? {at(N)}",
        body,
        &["if a < b goto b2 else b1 | return x"],
    );
}

#[test]
fn all_clauses_about_a_loop_mean_the_same_loop() {
    let body = "o:; a = a + 1; i:; x = a; b = b + 1; if b < 9 goto i; if a < 9 goto o; return 0";
    let counters = "_ = A and variable(A) where paths: ... {I = I + 1} ...";
    assert_finds(counters, body, &["x = a | a | b", "x = a | a | a"]);
    assert_finds(&format!("{counters} where paths: {{not defines(A)}}*"), body, &["x = a | a | b"]);
}

#[test]
fn a_callee_binds_only_what_the_caller_can_name() {
    let query = "_ = E where fromentry through calls: ... {stores(E, A)} {not changes(E)}*";
    assert_finds(query, "@seven_to_g(); x = i32[@g]; return x", &["x = i32[@g] | i32[@g] | 7"]);
    assert_finds(query, "@write_g(a); x = i32[@g]; return x", &[]);
    assert_finds(&query.replace(" through calls", ""), "@seven_to_g(); x = i32[@g]; return x", &[]);
}

#[test]
fn a_recursion_that_never_ends_still_has_paths() {
    let query = "_ = 1 where toexit through calls: {not calls(@print)}*";
    assert_finds(query, "x = 1; @ping(a); return 0", &["x = 1"]);
    assert_finds(query, "x = 1; @endless(); return 0", &[]);
}

#[test]
fn actions_compute_insert_and_replace() {
    assert_rewrites(
        "rule shift: match X = A * N and N > 1 let K = ctz N replace with X = A << K",
        "x = a * 8; q = p * 4; y = a * b; return x",
        "x = a << 3; q = p << 2; y = a * b; return x",
    );
    assert_rewrites(
        "rule r: match X = A - B replace with X = neg B; X = X + A
             insert after: @print(1); @print(2) insert before: @print(0) insert after: @print(3)
         strategy main: r",
        "x = a - b; return x",
        "@print(0); x = neg b; x = x + a; @print(1); @print(2); @print(3); return x",
    );
    assert_rewrites(
        "rule r: match if A > B replace with if B < A",
        "if a > 1 goto l; l:; return 0",
        "if 1 < a; return 0",
    );
}

#[test]
fn a_rule_that_cannot_be_built_or_changes_nothing_does_not_apply() {
    assert_keeps("rule r: match X = A / B let C = A / B replace with X = C", "x = 1 / 0; return x");
    assert_keeps("rule r: match X = E replace with X = E", "x = a; return x");
    assert_keeps("rule r: match uses(X) delete", "return a");
    assert_keeps("rule r: match return X insert after: X = 0", "return a");
    assert_keeps("rule r: match X = 1 replace with X = @absent()", "x = 1; return x");
}

#[test]
fn strategies_order_and_choose() {
    let rules = "rule up: match X = N and N < 3 let M = N + 1 replace with X = M
                 rule clear: match X = 2 replace with X = 0
                 rule follow: match X = N where fromentry: ... {_ = M and M > 4}
                     replace with X = M";
    let check = |strategy, after| {
        let rules = format!("{rules} strategy main: {strategy}");
        assert_rewrites(
            &rules,
            "x = 5; y = 1; z = 2; return 0",
            &format!("x = 5; {after}; return 0"),
        );
    };
    check("up", "y = 2; z = 3");
    check("up; clear", "y = 0; z = 3");
    check("leftmost(clear; up)", "y = 1; z = 1");
    check("leftmost(try(clear); up)", "y = 2; z = 1");
    check("leftmost(clear | up)", "y = 2; z = 0");
    check("clear | up", "y = 1; z = 0");
    check("leftmost(exhaustively(up))", "y = 3; z = 3");
    check("leftmost(follow)", "y = 5; z = 5");
    check("rightmost(follow)", "y = 5; z = 2");
    check("exhaustively(rightmost(follow))", "y = 5; z = 5");
}

#[test]
fn a_strategy_that_never_ends_is_stopped_and_its_rule_named() {
    let endless = [
        "rule again: match X = A + B replace with X = B + A",
        "rule again: match X = A + B insert before: X = A + B; X = A + B",
        "rule again: match X = A + B where fromentry: {not defines(A)}*
             fresh T replace with T = A + B; X = T",
    ];
    for rules in endless {
        let message =
            rewritten(&parse_rules(rules), &program_around("x = a + b; return x")).unwrap_err();
        let start =
            "case.rules:1:6: the strategy does not end: rule `again` still applies in `f` at";
        assert!(message.starts_with(start), "{message}");
    }
}

#[test]
fn a_replacement_that_is_ill_typed_for_some_matches_fails_at_its_place() {
    let rules = parse_rules("rule both:\n match X = A * B\n replace with X = A & B");
    let message = rewritten(&rules, &program_around("e = d * d; return 0")).unwrap_err();
    assert!(message.starts_with("case.rules:3:15: rule `both` makes an ill-typed"), "{message}");
    assert!(message.ends_with("`and` does not take f64"), "{message}");
}
