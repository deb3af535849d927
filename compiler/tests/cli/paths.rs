//! The four classical analyses agree with a naive search over the paths of random programs.
//!
//! The search knows nothing of the compiler: it has its own flow graph, and asks of each fact
//! whether some path proves or refutes it.

use std::collections::BTreeSet;

use crate::analyze::{CLASSICAL, facts, rows};
use crate::shell::Shell;

const PROGRAMS: u64 = 60;
const VARIABLES: [&str; 4] = ["a", "b", "c", "d"];

/// An expression with an operator, and the variables in it.
type Expression = (String, BTreeSet<&'static str>);

/// A label. Node 0 stands for both the start and the end of the program.
#[derive(Default)]
struct Node {
    assigns: Option<&'static str>,
    reads: BTreeSet<&'static str>,
    computes: Vec<Expression>,
    next: Vec<usize>,
    previous: Vec<usize>,
}

struct Generator {
    seed: u64,
    is_c: bool,
    nodes: Vec<Node>,
    /// The nodes that lead to whatever comes next.
    open: Vec<usize>,
}

impl Generator {
    fn below(&mut self, limit: usize) -> usize {
        self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.seed >> 33) as usize % limit
    }

    fn add_node(&mut self) -> usize {
        self.nodes.push(Node::default());
        let id = self.nodes.len() - 1;
        self.lead_to(id);
        self.open = vec![id];
        id
    }

    fn lead_to(&mut self, id: usize) {
        for from in std::mem::take(&mut self.open) {
            self.nodes[from].next.push(id);
            self.nodes[id].previous.push(from);
        }
    }

    /// Fully parenthesized, and with no constant subexpression for a front end to fold.
    fn expression(&mut self, node: usize, depth: usize) -> Expression {
        if self.below(3) >= depth {
            let name = VARIABLES[self.below(4)];
            self.nodes[node].reads.insert(name);
            return (name.into(), [name].into());
        }
        let (left, op) = (self.expression(node, depth - 1), ["+", "-", "*"][self.below(3)]);
        let right = if self.below(3) == 0 {
            ("2".into(), [].into())
        } else {
            self.expression(node, depth - 1)
        };
        let whole = (format!("({} {op} {})", left.0, right.0), &left.1 | &right.1);
        self.nodes[node].computes.push(whole.clone());
        whole
    }

    fn test(&mut self) -> (usize, String) {
        let node = self.add_node();
        (node, format!("{} < {}", self.expression(node, 2).0, self.expression(node, 1).0))
    }

    fn command(&mut self, depth: usize) -> String {
        (0..=self.below(3)).map(|_| self.statement(depth) + ";\n").collect()
    }

    fn statement(&mut self, depth: usize) -> String {
        let (then, r#do) = if self.is_c { ("", "") } else { ("then", "do") };
        match self.below(if self.is_c { 7 } else { 11 }) {
            0 if depth > 0 => {
                let ((node, test), yes) = (self.test(), self.command(depth - 1));
                let after_yes = std::mem::replace(&mut self.open, vec![node]);
                let no =
                    (self.below(2) == 0).then(|| format!("else {{{}}}", self.command(depth - 1)));
                self.open.extend(after_yes);
                format!("if ({test}) {then} {{{yes}}} {}", no.unwrap_or_default())
            }
            1 if depth > 0 => {
                let ((node, test), body) = (self.test(), self.command(depth - 1));
                self.lead_to(node);
                self.open = vec![node];
                format!("while ({test}) {do} {{{body}}}")
            }
            kind @ (7 | 8) if depth > 0 => self.guarded(kind == 7, depth),
            9 => {
                self.add_node();
                "skip".into()
            }
            10 => {
                let node = self.add_node();
                format!("write {}", self.expression(node, 2).0)
            }
            _ => {
                let (node, name) = (self.add_node(), VARIABLES[self.below(4)]);
                self.nodes[node].assigns = Some(name);
                format!(
                    "{name} {} {}",
                    if self.is_c { "=" } else { ":=" },
                    self.expression(node, 3).0
                )
            }
        }
    }

    /// `do ... od`, or `if ... fi`, which ends the program if no guard holds.
    fn guarded(&mut self, repeats: bool, depth: usize) -> String {
        let (first, mut done, mut arms) = (self.nodes.len(), Vec::new(), Vec::new());
        for _ in 0..2 {
            let (node, test) = self.test();
            arms.push(format!("{test} -> {}", self.command(depth - 1)));
            if repeats {
                self.lead_to(first);
            }
            done.extend(std::mem::replace(&mut self.open, vec![node]));
        }
        if !repeats {
            self.lead_to(0);
            self.open = done;
        }
        let (start, end) = if repeats { ("do", "od") } else { ("if", "fi") };
        format!("{start} {} {end}", arms.join("[] "))
    }
}

/// Searches all paths from some nodes, with or against the flow, for one that `decide` accepts. It
/// gives `None` for a node that paths go on through.
fn some_path(
    nodes: &[Node],
    from: &[usize],
    forward: bool,
    decide: impl Fn(usize) -> Option<bool>,
) -> bool {
    let (mut pending, mut seen) = (from.to_vec(), BTreeSet::new());
    while let Some(id) = pending.pop() {
        match decide(id) {
            Some(true) => return true,
            None if seen.insert(id) => pending.extend(neighbours(nodes, id, forward)),
            _ => {}
        }
    }
    false
}

fn neighbours(nodes: &[Node], id: usize, forward: bool) -> &[usize] {
    if forward { &nodes[id].next } else { &nodes[id].previous }
}

/// The facts at the point where the paths that start with `from` begin.
fn search(analysis: &str, nodes: &[Node], from: &[usize]) -> BTreeSet<String> {
    let expressions: BTreeSet<_> = nodes.iter().flat_map(|node| &node.computes).collect();
    let changes =
        |id: usize, it: &Expression| id == 0 || nodes[id].assigns.is_some_and(|x| it.1.contains(x));
    let computes = |id: usize, it: &Expression| nodes[id].computes.contains(it);
    let variables = mentioned(nodes).into_iter();
    match analysis {
        "reaching-definitions" => {
            let all = variables.flat_map(|name| (0..nodes.len()).map(move |site| (name, site)));
            let all = all.filter(|&(name, site)| site == 0 || nodes[site].assigns == Some(name));
            let reaching = all.filter(|&(name, site)| {
                some_path(nodes, from, false, |id| {
                    (id == 0 || nodes[id].assigns == Some(name)).then_some(id == site)
                })
            });
            reaching.map(|(name, site)| format!("({name},{site})").replace(",0)", ",?)")).collect()
        }
        "live-variables" => {
            let live = variables.filter(|&name| {
                some_path(nodes, from, true, |id| {
                    let reads = nodes[id].reads.contains(name);
                    (reads || id == 0 || nodes[id].assigns == Some(name)).then_some(reads)
                })
            });
            live.map(String::from).collect()
        }
        _ => {
            let is_busy = analysis == "very-busy-expressions";
            let unrefuted = expressions.into_iter().filter(|it| {
                !some_path(nodes, from, is_busy, |id| {
                    let refutes = changes(id, it) && !(is_busy && computes(id, it));
                    (changes(id, it) || computes(id, it)).then_some(refutes)
                })
            });
            unrefuted.map(|it| with_few_parentheses(&it.0).0).collect()
        }
    }
}

fn mentioned(nodes: &[Node]) -> BTreeSet<&'static str> {
    nodes.iter().flat_map(|node| node.reads.iter().copied().chain(node.assigns)).collect()
}

/// A fully parenthesized expression as people write it, and how tightly it binds.
fn with_few_parentheses(text: &str) -> (String, u8) {
    let Some(inner) = text.strip_prefix('(') else { return (text.into(), 3) };
    let mut depth = 0;
    let split = inner.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && c == ' '
    });
    let (left, rest) = inner[..inner.len() - 1].split_at(split.unwrap());
    let binding = if rest.starts_with(" *") { 2 } else { 1 };
    let operand = |text, least| match with_few_parentheses(text) {
        (text, binding) if binding < least => format!("({text})"),
        (text, _) => text,
    };
    (operand(left, binding) + &rest[..3] + &operand(&rest[3..], binding + 1), binding)
}

#[test]
fn the_tables_agree_with_a_search_over_paths() {
    let shell = Shell::with(&[]);
    for seed in 0..PROGRAMS {
        let is_c = seed % 3 == 0;
        let mut generator = Generator { seed, is_c, nodes: vec![Node::default()], open: vec![0] };
        let mut source = generator.command(2) + &generator.command(2);
        generator.lead_to(0);
        let (nodes, file) = (generator.nodes, if is_c { "a.c" } else { "a.while" });
        if is_c {
            let params: Vec<_> = mentioned(&nodes).iter().map(|it| format!("int {it}")).collect();
            source = format!("void f({}) {{\n{source}}}", params.join(", "));
        }
        shell.write(file, &source);
        for (analysis, is_backward) in CLASSICAL.into_iter().zip([false, false, true, true]) {
            let rows = rows(&shell, &format!("{file} --analysis {analysis}"));
            assert_eq!(rows.len() + 1, nodes.len(), "in\n{source}");
            for (row, id) in rows.iter().zip(1..) {
                let (own, other) = if is_backward { ("entry", "exit") } else { ("exit", "entry") };
                for (end, from) in [(own, &[id][..]), (other, neighbours(&nodes, id, is_backward))]
                {
                    let printed: BTreeSet<_> =
                        facts(&row[end]).into_iter().map(String::from).collect();
                    let expected = search(analysis, &nodes, from);
                    assert_eq!(printed, expected, "{analysis} at the {end} of {id} in\n{source}");
                }
            }
        }
    }
}
