//! Arbitrary flow graphs: labelled blocks that jump to one another.
//!
//! A jump backwards takes one from a budget, so a graph ends. One block may hold a hazard, and then
//! every edge into that block is guarded.

use super::guards::Hazard;
use crate::difftest::generate::Generator;
use crate::difftest::generate::types::Type;
use crate::difftest::generate::value::Value;

const BACK_JUMPS: i128 = 3;

struct Graph {
    /// The label of each block, then that of the end, and then one beyond any loop around.
    labels: Vec<String>,
    budget: Value,
    /// A hazard, and the index of its block, which is not the first.
    hazard: Option<(Hazard, usize)>,
}

impl Graph {
    fn hazard_in(&self, block: usize) -> Option<&Hazard> {
        self.hazard.as_ref().filter(|it| it.1 == block).map(|it| &it.0)
    }

    /// The weight of a jump. It favours what gives a cycle or the hazard a second entrance.
    fn appeal(&self, from: usize, to: usize) -> usize {
        match to {
            _ if to == from + 1 => 0,
            _ if to == 0 || to == from || to >= self.labels.len() - 2 => 1,
            _ if self.hazard_in(to).is_some() => 10,
            _ => 6,
        }
    }
}

impl Generator {
    pub(super) fn flow_graph(&mut self) {
        let blocks = self.random.pick(&[3, 3, 3, 4, 4, 5, 7]);
        let labels = (0..blocks + 2).map(|_| self.fresh("l")).collect();
        let budget = self.maybe_hidden(Type::Int, BACK_JUMPS);
        let budget = self.private(Type::Int, budget);
        let hazard = self.random.percent(70).then(|| {
            let fails = self.random.percent(80);
            (self.hazard(fails), 1 + self.random.below(blocks - 1))
        });
        let graph = Graph { labels, budget, hazard };
        let write = |this: &mut Self| {
            this.enter_loop(None, BACK_JUMPS + 2, &[]);
            (0..blocks).for_each(|block| this.graph_block(&graph, block));
            this.line(format_args!("{}:;", graph.labels[blocks]));
        };
        if self.random.percent(70) {
            let rounds = self.hidden(Type::Int, 2);
            self.open("do", write);
            self.line(format_args!("}} while (--{rounds});"));
        } else {
            self.braces("", write);
        }
        self.line(format_args!("{}:;", graph.labels[blocks + 1]));
        self.observe(graph.hazard.as_ref().map_or(&graph.budget, |it| &it.0.total));
    }

    fn graph_block(&mut self, graph: &Graph, block: usize) {
        self.braces(format_args!("{}:", graph.labels[block]), |this| {
            if let Some(hazard) = graph.hazard_in(block) {
                this.line(hazard.risk());
            }
            match this.random.below(6) {
                0 => this.statements(1),
                1 => this.observe(&Value::int(block as i128)),
                2 | 3 => this.update(),
                _ => {}
            }
            match graph.hazard_in(block + 1) {
                Some(hazard) => {
                    // If the way round it leaves the graph, the hazard is on every other path.
                    let nearest =
                        if this.random.percent(70) { graph.labels.len() - 1 } else { block + 2 };
                    let beyond = this.random.pick(&graph.labels[nearest..]);
                    this.jump_if(&hazard.is_unsafe(), &beyond);
                }
                None if this.random.percent(15) => this.many_way_jump(graph, block),
                None => this.two_way_jump(graph, block),
            }
        });
    }

    fn two_way_jump(&mut self, graph: &Graph, block: usize) {
        let targets = (0..graph.labels.len()).map(|target| (graph.appeal(block, target), target));
        let target = self.random.weighted(&targets.collect::<Vec<_>>());
        let mut tests = Vec::from_iter(graph.hazard_in(target).map(|it| it.is_safe.operand()));
        if target <= block {
            tests.push(format!("{}-- > 0", graph.budget));
        }
        if tests.is_empty() || self.random.percent(30) {
            tests.insert(0, self.condition(0).operand());
        }
        self.jump_if(&Value::unknown(tests.join(" && "), Type::Int), &graph.labels[target]);
    }

    /// Either arm may come first, since that decides the order in which a search meets the blocks.
    fn jump_if(&mut self, condition: &Value, label: &str) {
        if self.random.percent(50) {
            return self.guarded(condition, format_args!("goto {label};"));
        }
        self.guarded(condition.prefixed("!"), ";");
        self.line("else");
        self.line(format_args!("    goto {label};"));
    }

    /// A switch, or a computed `goto`.
    fn many_way_jump(&mut self, graph: &Graph, block: usize) {
        let plain: Vec<_> =
            (0..graph.labels.len()).filter(|&it| graph.hazard_in(it).is_none()).collect();
        let labels = [(); 4].map(|()| &graph.labels[self.random.pick(&plain)]);
        let choice = self.integer(0).apply("+", &graph.budget).below(4);
        let end = &graph.labels[block + 1];
        self.guarded(format_args!("{}-- <= 0", graph.budget), format_args!("goto {end};"));
        if self.random.percent(30) {
            let (table, addresses) = (self.fresh("t"), labels.map(|label| format!("&&{label}")));
            self.line(format_args!("static void *const {table}[] = {{{}}};", addresses.join(", ")));
            return self.line(format_args!("goto *{table}[{choice}];"));
        }
        self.braces(format_args!("switch ({choice})"), |this| {
            for (case, label) in labels.iter().enumerate().skip(1) {
                this.line(format_args!("case {case}: goto {label};"));
            }
        });
    }
}
