//! The analyses on small functions, irreducible and nested ones among them.

use cranelift_entity::EntityRef;

use super::*;
use crate::collections::IdSet;
use crate::ir::text::{self, Printer, Style};
use crate::ir::{Block, Body, Declarations, FuncId, Location, Var};

/// `b1` and `b2` form a cycle that is entered at both.
const IRREDUCIBLE: &str = "
    function @f(a: i32, b: i32) -> i32 {
            var idle: i32
        b0: x = a + b
            k = 3
            if a < b goto b2
        b1: y = x
            idle = idle + 1
            a = a + k
        b2: z = a + b
            if z < 0 goto b1
        b3: return x
    }";

/// `s := (p + q) * r; while p + q < s do r := r - 1; t := (p + q) * r`
const NESTED: &str = "
    function @f(p: i64, q: i64, r: i64) {
        b0: t0 = p + q !0
            s = t0 * r !0
        b1: t1 = p + q !1
            if t1 >= s goto b3 !1
        b2: r = r - 1 !2
            t2 = p + q !3
            t = t2 * r !3
            goto b1 !1
        b3: return !1
    }
    file 0 \"nested.while\"
    !0 = simple 0:1:1
    !1 = test 0:2:1
    !2 = simple 0:3:1
    !3 = simple 0:4:1";

fn function(source: &str) -> (Declarations, Body) {
    let program = text::parse("test.tac", source).unwrap();
    let body = program.defined().next().unwrap().1.clone();
    (program.decls, body)
}

/// One string for each instruction and terminator: the facts that hold before it.
fn table<A: Analysis<State = IdSet<K>>, K: EntityRef>(
    analysis: A,
    body: &Body,
    spell: impl Fn(K) -> String,
) -> Vec<String> {
    let solution = solve(analysis, body);
    let mut rows = Vec::new();
    for block in body.blocks().keys() {
        solution.for_each_inst(body, block, |at, before, _| {
            rows.push((at, before.iter().map(&spell).collect::<Vec<_>>().join(", ")));
        });
    }
    rows.sort();
    rows.into_iter().map(|row| row.1).collect()
}

fn spell(decls: &Declarations, body: &Body, fact: &Fact) -> String {
    let Expr::Value(value) = fact.expr else { panic!("no test has a call") };
    Printer::new(decls, Style::Brief).body(FuncId::new(0), body).rvalue(value).to_string()
}

fn at(block: usize, index: usize) -> Location {
    Location { block: Block::new(block), index }
}

#[test]
fn strong_liveness_ignores_reads_that_feed_nothing() {
    let (decls, body) = function(IRREDUCIBLE);
    let name = |var: Var| body.locals.vars[var].to_string();
    let plain = table(LiveVariables::new(&body, Universe::All), &body, name);
    let strong = table(LiveVariables::strong(&body, &decls, Universe::All), &body, name);
    assert_eq!((&*plain[0], &*strong[0]), ("a, b, idle", "a, b"));
    assert_eq!((&*plain[7], &*strong[7]), ("a, b, idle, x, k", "a, b, x, k"));
    let small = Liveness::compute(&body);
    assert_eq!(
        small.live_in(Block::new(2)).iter().map(name).collect::<Vec<_>>().join(", "),
        plain[7]
    );
}

#[test]
fn chains_follow_both_ways_into_an_irreducible_cycle() {
    let (_, body) = function(IRREDUCIBLE);
    assert!(body.loops().is_empty());
    let chains = Chains::compute(&body);
    let sources: Vec<_> =
        chains.definitions(at(2, 0)).map(|def| (def.var.index(), def.at)).collect();
    assert_eq!(sources, [(0, None), (0, Some(at(1, 2))), (1, None)]);
    let only = |at| chains.definitions(at).next().unwrap();
    assert_eq!(chains.uses(only(at(3, 0))), [at(1, 0), at(3, 0)]);
    assert_eq!(only(at(2, 1)).at, Some(at(2, 0)));
}

#[test]
fn an_expression_is_available_only_if_every_path_brings_it() {
    let (decls, body) = function(IRREDUCIBLE);
    let facts = Facts::expressions(&body, &decls);
    let rows = table(Available(&facts), &body, |id| spell(&decls, &body, &facts[id]));
    assert_eq!((&*rows[3], &*rows[7], &*rows[9]), ("a + b", "", "a + b"));
    let copies = Facts::copies(&body, &decls);
    let rows = table(Available(&copies), &body, |id| spell(&decls, &body, &copies[id]));
    assert_eq!((&*rows[4], &*rows[7]), ("x", ""));
}

#[test]
fn source_expressions_nest() {
    let (decls, body) = function(NESTED);
    let facts = Facts::source_expressions(&body, &decls);
    let name = |id| spell(&decls, &body, &facts[id]);
    assert_eq!(facts.subexpression(Var::new(3)).map(name).unwrap(), "p + q");
    let available = table(Available(&facts), &body, name);
    assert_eq!([3, 6, 9].map(|row| &*available[row]), ["p + q, t0 * r", "p + q", "p + q, t0 * r"]);
    let busy = table(VeryBusy(&facts), &body, name);
    assert_eq!([0, 3, 5, 9].map(|row| &*busy[row]), ["p + q, t0 * r", "p + q", "p + q, r - 1", ""]);
}

#[test]
fn constants_survive_a_cycle_that_does_not_change_them() {
    let (decls, body) = function(IRREDUCIBLE);
    let solution = solve(Constants::new(&body, &decls, Universe::All), &body);
    let state = solution.entry(Block::new(3)).unwrap();
    let known = body.locals.vars.iter().filter_map(|(var, data)| {
        Some((data.to_string(), solution.analysis.value(state, var)?.as_int()?))
    });
    assert_eq!(known.collect::<Vec<_>>(), [("k".to_owned(), 3)]);
}

/// Each loop makes the next one's input vary, and all share one outer loop.
#[test]
fn the_solver_settles_each_loop_before_the_next() {
    let count = 200;
    let loops = (1..=count).map(|n| {
        format!(
            "x{n} = 0\nh{n}: if c == {n} goto e{n}\nx{n} = x{n} + x{}\ngoto h{n}\ne{n}:\n",
            n - 1
        )
    });
    let loops: String = loops.collect();
    let (decls, body) = function(&format!(
        "function @f(c: i32) {{\nx0 = 1\ntop:\n{loops}c = x{count}\ngoto top\n}}"
    ));
    let mut visits = 0;
    solve_observed(Constants::new(&body, &decls, Universe::Crossing), &body, |_| visits += 1);
    assert!(visits < 5 * body.blocks().len(), "{visits} visits");
}

#[test]
fn loops_nest_and_get_preheaders() {
    let (_, mut body) = function(
        "function @f(n: i32) {
            b0: if n < 0 goto b4
            b1: if n < 1 goto b4
            b2: if n < 2 goto b2
            b3: goto b1
            b4: return
        }",
    );
    let loops = body.loops();
    let ids: Vec<_> = loops.ids().collect();
    let [inner, outer] = ids[..] else { panic!("expected two loops") };
    assert_eq!((loops[inner].parent, loops[inner].depth), (Some(outer), 2));
    assert_eq!(loops.blocks(outer), [1, 2, 3].map(Block::new));
    assert!(loops.contains(outer, Block::new(2)) && !loops.contains(inner, Block::new(3)));
    assert_eq!(body.ensure_preheaders(&ids), [5, 6].map(Block::new));
    assert_eq!(body.cfg().predecessors(Block::new(2)), [2, 5].map(Block::new));
    assert_eq!(body.cfg().predecessors(Block::new(1)), [3, 6].map(Block::new));
}

#[test]
fn splitting_keeps_the_graphs_current() {
    let (decls, mut body) = function(IRREDUCIBLE);
    let [entry, middle] = [0, 2].map(Block::new);
    assert_eq!(body.dominators().immediate(middle), Some(entry));
    let tail = body.split_block(at(0, 1));
    let edge = body.split_edge(tail, middle);
    assert_eq!((body[entry].insts.len(), body[tail].insts.len()), (1, 1));
    assert_eq!(body.dominators().immediate(middle), Some(tail));
    assert_eq!(body.cfg().predecessors(middle), [Block::new(1), edge]);
    crate::ir::verify_body(&decls, FuncId::new(0), &body).unwrap();
}
