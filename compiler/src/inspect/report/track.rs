//! Writes the page's data about one function.

use cranelift_entity::EntityRef;
use hashbrown::HashMap;
use similar::{Algorithm, ChangeTag, capture_diff_slices};
use weir_passes::collections::IdSet;
use weir_passes::ir::text::{BodyPrinter, Printer, Style};
use weir_passes::ir::{Block, Body, FuncId, Location, Program, Stmt, TerminatorKind};
use weir_vm::bytecode::Module;

use super::data::{self, Instruction, Text};
use super::history::{Change, Track};
use super::source_map::SourceMap;
use crate::inspect::counts::Counts;
use crate::inspect::graph::Orientation;
use crate::inspect::graph::layout::{Link, Point, layout};
use crate::inspect::tables::{ANALYSES, Extras, Form, Table};
use crate::inspect::view::View;

/// Facts grow with a function's blocks times its instructions. Past this, only the function as the
/// front end made it has facts on its blocks.
const MAX_FACTS: usize = 1_000_000;

const BLOCK_SIZE: Point = Point { x: 44.0, y: 20.0 };

/// One stage of the program, in all its forms.
pub(super) struct Snapshot<'a> {
    program: &'a Program,
    printer: Printer<'a>,
    module: &'a Module,
    counts: Option<&'a Counts>,
}

impl<'a> Snapshot<'a> {
    pub(super) fn new(
        program: &'a Program,
        module: &'a Module,
        counts: Option<&'a Counts>,
    ) -> Self {
        Self { program, printer: Printer::new(&program.decls, Style::Brief), module, counts }
    }
}

/// A line of three-address code, and its block.
type Line = (Instruction, Option<u32>);

pub(super) struct TrackWriter<'a> {
    source_map: &'a SourceMap<'a>,
    data: data::Track,
    strings: HashMap<String, Text>,
    latest: Vec<Line>,
}

impl<'a> TrackWriter<'a> {
    pub(super) fn new(track: &Track, source_map: &'a SourceMap<'a>) -> Self {
        let data = data::Track { name: track.name.to_string(), ..data::Track::default() };
        let mut writer = Self { source_map, data, strings: HashMap::new(), latest: Vec::new() };
        for step in &track.steps {
            let remarks =
                step.remarks.iter().map(|(stmt, text)| (source_map.id(*stmt), writer.text(text)));
            let (remarks, pass, micros) =
                (remarks.collect(), step.pass.clone(), step.time.as_micros());
            writer.data.steps.push(data::Step {
                pass,
                number: step.number,
                micros,
                remarks,
                version: None,
            });
        }
        writer
    }

    pub(super) fn finish(self) -> data::Track {
        self.data
    }

    fn text(&mut self, text: &str) -> Text {
        *self.strings.entry_ref(text).or_insert_with(|| {
            self.data.strings.push(text.into());
            self.data.strings.len() as Text - 1
        })
    }

    /// Adds the function as it is in a stage, unless it reads as it did.
    pub(super) fn add_version(&mut self, change: &Change, snapshot: &Snapshot<'_>) {
        if change.step.is_some() && self.data.versions.is_empty() {
            // A copy, of which the front end made nothing.
            self.data.versions.push(data::Version::default());
        }
        let body = change.function.and_then(|id| Some((id, snapshot.program.bodies[id].as_ref()?)));
        let printer = body.map(|(id, body)| snapshot.printer.body(id, body));
        let lines =
            body.zip(printer.as_ref()).map(|((_, body), printer)| self.lines(body, printer));
        let lines = lines.unwrap_or_default();
        if lines.iter().map(|it| it.0.0).eq(self.latest.iter().map(|it| it.0.0)) {
            return;
        }
        let old = if change.step.is_some() { &self.latest } else { &lines };
        let mut version = data::Version { code: diff(old, &lines), ..data::Version::default() };
        if let (Some((id, body)), Some(printer)) = (body, &printer) {
            version.bytecode = self.bytecode(snapshot.module, id);
            version.counts = snapshot.counts.map(|counts| counts.0[id.index()].clone());
            version.flow = Some(self.flow(body));
            if change.step.is_none() || body.blocks().len() * body.size() <= MAX_FACTS {
                version.facts =
                    self.block_facts(&View::of_blocks(&snapshot.program.decls, id, body, printer));
            }
        } else {
            version.counts = snapshot.counts.map(|_| Vec::new());
        }
        change.step.inspect(|&step| self.data.steps[step].version = Some(self.data.versions.len()));
        self.data.versions.push(version);
        self.latest = lines;
    }

    fn lines(&mut self, body: &Body, printer: &BodyPrinter<'_>) -> Vec<Line> {
        let mut lines = vec![((self.text(&printer.head().to_string()), None, None), None)];
        for (block, data) in body.blocks() {
            lines.push(((self.text(&format!("{block}:")), None, None), Some(block.as_u32())));
            for (index, line) in printer.lines(data).enumerate() {
                let (text, stmt) =
                    (self.text(&format!("  {line}")), body.stmt(Location { block, index }));
                lines.push((self.source_map.instruction(text, Some(stmt)), Some(block.as_u32())));
            }
        }
        lines
    }

    fn bytecode(&mut self, module: &Module, function: FuncId) -> Vec<Instruction> {
        let Some(code) = &module.functions[function.index()].code else { return Vec::new() };
        let instruction = |(pc, &op)| {
            let text = match module.remark(code, op).filter(|it| !it.is_empty()) {
                Some(remark) => self.text(&format!("{op} ; {remark}")),
                None => self.text(&op.to_string()),
            };
            self.source_map.instruction(text, code.location_at(pc).map(Stmt::from_u32))
        };
        (0..).zip(&code.ops).map(instruction).collect()
    }

    /// Most passes leave the graph as it was, and share its picture.
    fn flow(&mut self, body: &Body) -> usize {
        let (flow, flows) = (draw(body), &mut self.data.flows);
        if flows.last() != Some(&flow) {
            flows.push(flow);
        }
        flows.len() - 1
    }

    fn block_facts(&mut self, view: &View<'_>) -> Vec<Option<data::Table>> {
        let tables = ANALYSES.iter().map(|analysis| {
            let is_local = analysis.form != Form::Interprocedural;
            let table = is_local.then(|| analysis.tabulate(view, None, Extras::default()))?;
            Some(self.table(&table, |unit| unit.unwrap_or_default() as u32))
        });
        tables.collect()
    }

    /// Takes the table of each analysis in turn, and the statement of each of its units.
    pub(super) fn add_statement_facts(
        &mut self,
        table: &Table,
        stmt: impl Fn(Option<usize>) -> Stmt,
    ) {
        let table = self.table(table, |unit| stmt(unit).as_u32());
        self.data.facts.push(table);
    }

    fn table(&mut self, table: &Table, key: impl Fn(Option<usize>) -> u32) -> data::Table {
        let mut above: Vec<&[u32]> = vec![&[]; table.columns.len()];
        let rows = table.rows.iter().map(|row| {
            let cells = row.cells.iter().zip(&mut above);
            let cells = cells.map(|(cell, above)| difference(std::mem::replace(above, cell), cell));
            (key(row.unit), row.label, cells.collect())
        });
        let (rows, columns) = (rows.collect(), table.columns.clone());
        data::Table {
            columns,
            words: table.words.iter().map(|word| self.text(word)).collect(),
            rows,
        }
    }

    pub(super) fn add_slices(&mut self, stmt: Stmt, slices: [IdSet<Stmt>; 2]) {
        let runs = slices.map(|slice| {
            let members: Vec<_> = slice.iter().map(Stmt::as_u32).collect();
            members
                .chunk_by(|a, b| a + 1 == *b)
                .flat_map(|run| [run[0], run[run.len() - 1]])
                .collect()
        });
        self.data.slices.insert(stmt.as_u32(), runs);
    }
}

/// The members of just one of two ascending lists.
fn difference(mut a: &[u32], mut b: &[u32]) -> Vec<u32> {
    let mut found = Vec::new();
    while let (Some(&x), Some(&y)) = (a.first(), b.first()) {
        found.extend((x != y).then_some(x.min(y)));
        (a, b) = (if x <= y { &a[1..] } else { a }, if y <= x { &b[1..] } else { b });
    }
    [&found, a, b].concat()
}

fn diff(old: &[Line], new: &[Line]) -> Vec<(Instruction, Option<u32>, i8)> {
    let [before, after] = [old, new].map(|lines| Vec::from_iter(lines.iter().map(|line| line.0.0)));
    let operations = capture_diff_slices(Algorithm::Patience, &before, &after);
    let changes = operations.iter().flat_map(|operation| operation.iter_changes(&before, &after));
    let lines = changes.filter_map(|change| match change.new_index() {
        Some(index) => {
            Some((new[index].0, new[index].1, i8::from(change.tag() == ChangeTag::Insert)))
        }
        None => Some((old[change.old_index()?].0, None, -1)),
    });
    lines.collect()
}

fn draw(body: &Body) -> data::Flow {
    let (cfg, dominators, loops) = (body.cfg(), body.dominators(), body.loops());
    let edges = body
        .blocks()
        .keys()
        .flat_map(|from| cfg.successors(from).iter().map(move |&to| (from, to)));
    let edges: Vec<_> = edges.collect();
    let link = |(from, to): (Block, Block)| Link {
        from: from.index(),
        to: to.index(),
        label: Point::default(),
    };
    let links: Vec<_> = edges.iter().copied().map(link).collect();
    let layout = layout(&vec![BLOCK_SIZE; body.blocks().len()], &links, Orientation::Down);
    let blocks = body.blocks().keys().zip(&layout.boxes).map(|(block, area)| {
        let is_header = loops.innermost(block).is_some_and(|id| loops[id].header == block);
        (area.left() as i32, area.top() as i32, area.size.x as i32, area.size.y as i32, is_header)
    });
    let edges = edges.into_iter().zip(&layout.routes).map(|((from, to), route)| {
        let outcome = match body[from].terminator.kind {
            TerminatorKind::Branch(_, then, _) => (then == to).to_string(),
            _ => String::new(),
        };
        (
            outcome + if dominators.dominates(to, from) { " back" } else { "" },
            route.path().to_string(),
        )
    });
    data::Flow {
        size: [layout.size.x as i32, layout.size.y as i32],
        blocks: blocks.collect(),
        edges: edges.collect(),
    }
}
