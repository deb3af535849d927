//! Small random programs, with any jumps and calls at all, and random conditions.

use std::fmt::Write;

use fastrand::Rng;

const FUNCTIONS: usize = 3;

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

pub(super) fn program(rng: &mut Rng) -> String {
    let mut text =
        String::from("entry none\nglobal @g size 8\nglobal @h size 8\nimport @out(i32)\n");
    for function in 0..FUNCTIONS {
        writeln!(text, "function @f{function}(a: i32, p: i64) {{").unwrap();
        text += "var b: i32, c: i32\nslot $s size 8\nb = 1\n";
        let blocks = rng.usize(1..6);
        for block in 0..blocks {
            writeln!(text, "l{block}:").unwrap();
            (0..rng.usize(..5)).for_each(|_| writeln!(text, "{}", instruction(rng)).unwrap());
            let target = rng.usize(..blocks);
            match rng.u8(..12) {
                0 => writeln!(text, "goto l{target}"),
                1 => writeln!(text, "{}", pick(rng, &["return", "trap abort"])),
                2 => writeln!(text, "switch a [1: l{target}, 2: l{block}] else l{}", blocks - 1),
                3..9 => writeln!(text, "if a < c goto l{target}"),
                _ => Ok(()),
            }
            .unwrap();
        }
        text += "end:\nreturn\n}\n";
    }
    text
}

fn instruction(rng: &mut Rng) -> String {
    let var = pick(rng, &["a", "b", "c"]);
    let [left, right] = [(); 2].map(|()| pick(rng, &["a", "b", "c", "1", "2"]));
    let place = pick(rng, &["@g", "@g", "@h", "p", "$s"]);
    match rng.u8(..14) {
        0..3 => format!("{var} = {left}"),
        3..5 => format!("{var} = a {} {right}", pick(rng, &["+", "*", "*", "/"])),
        5..7 => format!("{var} = {var} + 1"),
        7..10 => format!("{var} = i32[{place}]"),
        10..12 => format!("i32[{place}] = {left}"),
        12 => format!("@f{}({left}, {place})", rng.usize(..FUNCTIONS)),
        _ => format!("@{}", pick(rng, &["out(b)", "f2(c, p)"])),
    }
}

/// Its metavariables may be unbound, and then it is refused.
pub(super) fn condition(rng: &mut Rng) -> String {
    let focus = pick(rng, &["here", "uses(X)", "X = E", "_ = E", "defines(X)"]);
    let extent = pick(rng, &["fromentry", "fromentry", "toexit", "toexit", "paths"]);
    let (sign, reach) = (pick(rng, &["", "", "", "not"]), pick(rng, &["", "through calls"]));
    let regex = match rng.u8(..3) {
        0 => format!("... {} ({})*", regex(rng, 1), regex(rng, 1)),
        1 => format!("({})* {} ...", regex(rng, 1), regex(rng, 1)),
        _ => regex(rng, 3),
    };
    format!("{focus} where {sign} {extent} {reach}: {regex}")
}

fn regex(rng: &mut Rng, depth: u8) -> String {
    const STEPS: &[&str] = &[
        "any",
        "{X = E}",
        "{_ = E and load(E)}",
        "{stores(E, _)}",
        "{defines(X)}",
        "{not defines(X)}",
        "{here or not uses(X)}",
        "{not changes(E)}",
        "{not changes(E) and not defines(X)}",
        "{not changes(X)}",
        "{not writes_memory}",
        "{uses(X) and not X = _ + _}",
        "{X = _ or not calls(_)}",
        "{not (_ = E and E != X)}",
    ];
    if depth == 0 || rng.u8(..4) == 0 {
        return pick(rng, STEPS).into();
    }
    let (a, b) = (regex(rng, depth - 1), regex(rng, depth - 1));
    match rng.u8(..5) {
        0 => format!("{a} {b}"),
        1 | 2 => format!("({a} | {b})"),
        3 => format!("({a})* {b}"),
        _ => format!("({a} {b}){}", pick(rng, &["*", "+", "?"])),
    }
}
