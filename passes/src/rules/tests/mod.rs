//! Tests of rules on three-address code, and the helpers that they share.

mod language;
mod mistakes;
mod oracle;
mod random;
mod shipped;

use super::{Method, Query, RuleSet};
use crate::ir::Program;
use crate::ir::text::{self, Style};
use crate::pipeline::{Options, Pipeline};

const METHODS: [Method; 2] = [Method::Incremental, Method::FromScratch];

const SHIPPED: [(&str, &str); 5] = [
    ("constant-propagation", include_str!("../../../rules/constant-propagation.rules")),
    ("common-subexpressions", include_str!("../../../rules/common-subexpressions.rules")),
    ("dead-assignments", include_str!("../../../rules/dead-assignments.rules")),
    ("unique-use", include_str!("../../../rules/unique-use.rules")),
    ("strength-reduction", include_str!("../../../rules/strength-reduction.rules")),
];

fn parse_program(source: &str) -> Program {
    text::parse("case.tac", source).unwrap_or_else(|error| panic!("{error}\n{source}"))
}

fn parse_rules(source: &str) -> RuleSet {
    RuleSet::parse("case.rules", source).unwrap_or_else(|error| panic!("{error}\n{source}"))
}

/// The text of the program after the main strategy, or the message with which that fails.
fn rewritten(rules: &RuleSet, program: &Program) -> Result<String, String> {
    let (mut program, options) =
        (program.clone(), Options { verify_each: true, ..Options::default() });
    Pipeline::new().then(rules.main()).run(&mut program, &options).map_err(|e| e.to_string())?;
    Ok(text::print(&program, Style::Brief))
}

/// A program whose last function has this body, with `;` between its lines.
fn program_around(body: &str) -> Program {
    const CONTEXT: &str = "entry none
        global @g size 8
        global @h size 8
        import @print(i32)
        import @cos(f64) -> f64
        function @write_g(v: i32) {\n i32[@g] = v\n}
        function @seven_to_g() {\n i32[@g] = 7\n}
        function @write_at(p: i64) {\n i32[p] = 1\n}
        function @write_own() {\n slot $s size 4\n i32[$s] = 1\n}
        function @ping(n: i32) {\n if n == 0 goto end\n @pong(n)\n end:\n return\n}
        function @pong(n: i32) {\n i32[@h] = n\n m = n - 1\n @ping(m)\n}
        function @endless() {\n v = i32[@g]\n @print(v)\n @endless()\n}";
    let head = "function @f(a: i32, b: i32, p: i64, d: f64) -> i32";
    parse_program(&format!("{CONTEXT}\n{head} {{\n{}\n}}", body.replace(';', "\n")))
}

/// The instructions of the last function, without labels and with `; ` between them.
fn last_body(program: &str) -> String {
    let lines = program.rsplit("function ").next().unwrap().lines().skip(1).map(str::trim);
    let is_noise = |line: &str| ["var ", "slot ", "goto ", "}"].iter().any(|s| line.starts_with(s));
    let code = lines.filter(|line| !line.is_empty() && !line.ends_with(':') && !is_noise(line));
    code.map(|line| line.split(" goto ").next().unwrap()).collect::<Vec<_>>().join("; ")
}

#[track_caller]
fn assert_rewrites(rules: &str, before: &str, after: &str) {
    for method in METHODS {
        let result = rewritten(&parse_rules(rules).method(method), &program_around(before));
        assert_eq!(last_body(&result.unwrap()), after, "{method:?}");
    }
}

#[track_caller]
fn assert_keeps(rules: &str, body: &str) {
    assert_rewrites(rules, body, &last_body(&text::print(&program_around(body), Style::Brief)));
}

/// Each hit is an instruction and then the values of the metavariables.
#[track_caller]
fn assert_finds(query: &str, body: &str, expected: &[&str]) {
    let program = program_around(body);
    for method in METHODS {
        let query = Query::parse(query).unwrap().method(method);
        let hits = query.find(&program, |id| *program.decls.functions[id].name == *"f");
        let show = |hit: super::Hit| {
            hit.bindings.iter().fold(hit.instruction, |text, (_, value)| text + " | " + value)
        };
        assert_eq!(hits.into_iter().map(show).collect::<Vec<_>>(), expected, "{method:?}");
    }
}
