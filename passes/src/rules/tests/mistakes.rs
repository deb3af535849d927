//! Each mistake in a rule file is reported at its place.

use super::{SHIPPED, parse_program, rewritten};
use crate::rules::RuleSet;

/// A file with its mistake between `«` and `»`, and a part of the message.
const CASES: &[(&str, &str)] = &[
    ("«»", "expected a rule"),
    ("version «2»", "reads rules of version 1, not 2"),
    ("«rules» r:", "expected `rule`, `define` or `strategy`"),
    ("rule «R»: match here delete", "starts with a small letter"),
    ("rule «try»: match here delete", "is a keyword"),
    ("rule r: match here delete rule «r»: match here delete", "defined already"),
    ("rule r: match «x» = 1 delete", "starts with a capital"),
    ("rule r: match X = 1«»", "expected `where`, `replace`, `insert` or `delete`"),
    ("rule r: match X = «é» delete", "found `é`"),
    ("rule r: match X = «12ab» delete", "not a number"),
    ("rule r: match X = -«A» delete", "write `neg A`"),
    ("rule r: match X = A + B «*» 2 delete", "one operation"),
    ("rule r: match «define_»(X) delete", "did you mean `defines`?"),
    ("rule r: match «uses(X, Y)» delete", "takes 1 argument, not 2"),
    ("define d: «d» rule r: match d delete", "no predicate `d` is defined above"),
    ("rule r: match here and «toexit»: ... delete", "straight after a `where`"),
    ("rule r: match here where toexit: {here «delete»", "expected `and`, `or` or `}`"),
    ("rule r: match X = 1 replace with X = «Y»", "`Y` is unbound"),
    ("rule r: match X = 1 replace with X = «_»", "`_` has no value"),
    ("rule r: match not uses(«X») delete", "`X` is unbound"),
    ("rule r: match X = 1 or X = «A» delete", "`A` is unbound"),
    ("rule r: match here where toexit: {not defines(«Z»)}* delete", "`Z` is unbound"),
    ("rule r: match here where toexit: {«Z» = 1}* delete", "`Z` is unbound"),
    ("rule r: match X = 1 where toexit: {integer(«X»)} delete", "does not match `X`"),
    ("define d: pure(E) rule r: match «d» delete", "of this definition is unbound"),
    ("rule r: match X = 1 fresh T replace with X = «T»", "must be assigned before"),
    ("rule r: match X = 1 fresh «X» delete", "in use already"),
    ("rule r: match X = 1 delete «delete»", "replaced its instruction already"),
    ("rule r: match X = 1 replace with X = 2 «X» = 3", "`;` between instructions"),
    ("rule r: match X = 1 insert «before loop»: X = 1", "only a `paths` condition"),
    ("rule r: match X = 1 insert before: «return»", "last of a replacement"),
    ("rule r: match X = 1 replace with «return X»", "cannot add an `if` or a `return`"),
    ("rule r: match if A < B replace with «A = B»", "must end in an `if`"),
    ("rule r: match X = E replace with X = «E» + 1", "add `where operand(E)`"),
    ("rule r: match X = C and constant(C) replace with «C» = X", "cannot be assigned"),
    ("rule r: match X = A * 2 replace with X = A * «2.0»", "is f32 or f64, but must be i32 or i64"),
    ("rule r: match X = sext A replace with X = «A»", "`A` is i32, but must be i64"),
    ("rule r: match X = f64[P] replace with X = «X» << 1", "`X` is f64, but must be i32 or i64"),
    ("rule r: match here delete strategy s: «leftmots»(r)", "did you mean `leftmost`?"),
    ("rule r: match here delete strategy s: «leftmost(rightmost(r))»", "inside each other"),
    (
        "rule r: match here where «toexit: ... {here} any any any any any any any any» delete",
        "too intricate",
    ),
];

fn mistakes(source: &str) -> Vec<(std::ops::Range<usize>, String)> {
    let error = RuleSet::parse("case.rules", source).expect_err(source);
    error.mistakes().iter().map(|mistake| (mistake.span(), mistake.message().into())).collect()
}

#[test]
fn each_mistake_is_reported_once_at_its_place() {
    for (marked, wanted) in CASES {
        let place = marked.find('«').unwrap()..marked.find('»').unwrap() - '«'.len_utf8();
        let found = mistakes(&marked.replace(['«', '»'], ""));
        let is_right =
            matches!(&found[..], [(span, text)] if *span == place && text.contains(wanted));
        assert!(is_right, "{marked}: {found:?}");
    }
}

#[test]
fn reading_goes_on_at_the_next_item() {
    let found =
        mistakes("rule a: match ! rule b: match here delete rule c: delete strategy s: a; b");
    assert_eq!(found.iter().map(|mistake| mistake.0.start).collect::<Vec<_>>(), [14, 50]);
}

#[test]
fn the_error_names_the_line_and_column_of_each_mistake() {
    let error = RuleSet::parse("a.rules", "// é\nrule a: match !\nstrategy s: b").unwrap_err();
    let expected = "a.rules:2:15: expected an instruction or a predicate, found `!`\n\
                    a.rules:3:13: no rule or strategy `b` is defined above";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn what_is_too_deep_or_too_large_is_refused() {
    let doubling = |first: &str, next: fn(usize) -> String| {
        (1..40).map(next).fold(first.to_owned(), |a, b| a + &b)
    };
    let sources = [
        format!("rule r: match {}", "(".repeat(100_000)),
        format!("rule r: match {}", "not ".repeat(100_000)),
        format!("rule r: match here where toexit: {}", "any ".repeat(100)),
        format!(
            "rule r: match here where toexit: {}",
            String::from_iter((0..9).map(|n| format!("{{_ = {n}}}")))
        ),
        format!("rule r: match F({}", String::from_iter((0..99).map(|n| format!("A{n}, ")))),
        doubling("define d0: here", |n| format!(" define d{n}: d{0} and d{0}", n - 1)),
        doubling("rule s0: match here delete", |n| format!(" strategy s{n}: s{0}; s{0}", n - 1)),
    ];
    let reasons = ["nested", "nested", "intricate", "steps", "metavariables", "intricate", "parts"];
    for (source, reason) in sources.iter().zip(reasons) {
        let found = mistakes(source);
        assert!(found.len() == 1 && found[0].1.contains(reason), "{reason}: {found:?}");
    }
}

/// Whatever the checks let through must run to an end, and leave valid code or say why not.
#[test]
fn damaged_files_are_refused_or_run() {
    let (mut rng, mut accepted) = (fastrand::Rng::with_seed(1), 0);
    let program = parse_program(&super::random::program(&mut rng));
    for _ in 0..1500 {
        let lines = rng.choice(SHIPPED).unwrap().1.lines().filter(|line| !line.contains("//"));
        let mut words: Vec<_> = lines
            .flat_map(|line| line.split_inclusive(|c: char| !c.is_alphanumeric()).chain([" "]))
            .collect();
        let (to, from) = (rng.usize(..words.len()), rng.usize(..words.len()));
        words[to] = words[from];
        match RuleSet::parse("case.rules", &words.concat()) {
            Ok(rules) if words[to].starts_with(char::is_alphanumeric) => {
                let failure = rewritten(&rules, &program).err();
                assert!(
                    failure.as_ref().is_none_or(|text| text.starts_with("case.rules:")),
                    "{failure:?}"
                );
                accepted += 1;
            }
            _ => {}
        }
    }
    assert!(accepted > 10, "{accepted}");
}
