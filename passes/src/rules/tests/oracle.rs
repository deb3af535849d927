//! The incremental evaluator agrees with the plain one.

use std::fmt::Write;

use fastrand::Rng;

use super::{METHODS, SHIPPED, parse_program, parse_rules, random, rewritten};
use crate::ir::text::{self, Style};
use crate::rules::flow::Flow;
use crate::rules::incremental::PathTree;
use crate::rules::{Query, RuleSet};

#[test]
fn random_queries_find_the_same() {
    let (mut rng, mut fruitful) = (Rng::with_seed(2), 0);
    for _ in 0..400 {
        let condition = random::condition(&mut rng);
        let queries = METHODS.map(|method| Query::parse(&condition).map(|it| it.method(method)));
        let [Ok(fast), Ok(plain)] = queries else { continue };
        let source = random::program(&mut rng);
        let program = parse_program(&source);
        let [fast, plain] = [fast, plain].map(|query| query.find(&program, |_| true));
        assert_eq!(fast, plain, "{condition}\n{source}");
        fruitful += usize::from(!fast.is_empty());
    }
    assert!(fruitful > 80, "{fruitful}");
}

/// Says whether the rules changed the program.
fn assert_methods_agree(text: &str, source: &str) -> bool {
    let (rules, program) = (parse_rules(text), parse_program(source));
    let [fast, plain] = METHODS.map(|method| rewritten(&rules.clone().method(method), &program));
    assert_eq!(fast, plain, "{text}\n{source}");
    fast.unwrap() != text::print(&program, Style::Brief)
}

/// Each rewrite must reach the matrices that later questions read. These rules are not sound.
#[test]
fn random_rules_rewrite_the_same() {
    const ACTIONS: [&str; 4] = [
        "delete",
        "replace with X = 2",
        "fresh T replace with T = X + 1; X = T * T",
        "fresh T, U insert before: T = i32[@h + 4]; U = X * 3 insert after: i32[@g] = T",
    ];
    let (mut rng, mut fruitful) = (Rng::with_seed(3), 0);
    for _ in 0..120 {
        let (condition, action) = (random::condition(&mut rng), rng.choice(ACTIONS).unwrap());
        let rules = format!(
            "rule r: match X = _ where {condition} {action} strategy main: r; rightmost(r)"
        );
        if RuleSet::parse("case.rules", &rules).is_ok() {
            fruitful += usize::from(assert_methods_agree(&rules, &random::program(&mut rng)));
        }
    }
    assert!(fruitful > 30, "{fruitful}");
}

#[test]
fn shipped_rules_rewrite_the_same() {
    let mut rng = Rng::with_seed(4);
    for (name, rules) in SHIPPED {
        let fruitful = (0..30).filter(|_| assert_methods_agree(rules, &random::program(&mut rng)));
        assert!(fruitful.count() > 0, "{name}");
    }
}

#[test]
fn a_dense_graph_gets_a_sound_answer() {
    let cases: Vec<_> = (0..30).map(|block| format!("{block}: l{block}")).collect();
    let jump = format!("switch a [{}] else end", cases.join(", "));
    let mut source = format!(
        "entry none\nglobal @g size 4\nglobal @h size 4\n\
         function @dense(a: i32) {{\nx = 1\n{jump}\n"
    );
    (0..30).for_each(|block| writeln!(source, "l{block}:\n{jump}").unwrap());
    source += "end:\ni32[@g] = x\nreturn\n}\nfunction @caller() {\n\
               g = i32[@g]\nh = i32[@h]\n@dense(g)\nu = i32[@g]\nv = i32[@h]\n}";
    let program = parse_program(&source);
    let (id, dense) = program.defined().next().unwrap();
    assert!(PathTree::new(&Flow::new(dense, &program.decls, id)).is_none());

    let after = |index: usize| rewritten(&parse_rules(SHIPPED[index].1), &program).unwrap();
    assert!(after(0).contains("i32[@g] = 1"));
    assert!(after(1).contains("u = i32[@g]\n    v = h"));
}
