//! A slice as people read it: the source, with the slice standing out.

use std::collections::BTreeMap;
use std::fmt::{self, Formatter};
use std::ops::Range;

use hashbrown::HashMap;
use weir_passes::ir::{FuncId, Stmt};

use crate::inspect::slice::source::Source;
use crate::inspect::text::printable;
use crate::source::SourceFile;

const BOLD: &str = "\x1b[0;1m";
const DIM: &str = "\x1b[0;2m";
const PLAIN: &str = "\x1b[0m";

#[derive(Default)]
struct Line {
    /// The columns, from 1, of the slice's text.
    lit: Vec<Range<u32>>,
    is_criterion: bool,
}

/// Writes some statements, sorted by file. In colour, the rest of their functions is dimmed;
/// without, it is left out.
pub(super) fn write(
    f: &mut Formatter<'_>,
    source: &Source,
    statements: &[Stmt],
    criterion: &[Stmt],
    colour: bool,
) -> fmt::Result {
    let file_of = |stmt: Stmt| source.statement(stmt).file;
    let has_titles = source.outliner.inputs.len() > 1
        || statements.iter().any(|&it| *source.file_name(it) != *source.outliner.inputs[0].name);
    let mut bodies = HashMap::<FuncId, Vec<Stmt>>::new();
    for (stmt, (function, _)) in source.listed().filter_map(|it| Some((it, source.start(it)?))) {
        bodies.entry(function).or_default().push(stmt);
    }
    for statements in statements.chunk_by(|&a, &b| file_of(a) == file_of(b)) {
        let Some(file) = source.subject.file(file_of(statements[0])) else { continue };
        let mut lines = BTreeMap::<u32, Line>::new();
        for &stmt in statements {
            light(&mut lines, file, source.statement(stmt).span.clone());
            lines.entry(source.statement(stmt).line).or_default().is_criterion |=
                criterion.contains(&stmt);
        }
        for (function, _) in statements.iter().filter_map(|&stmt| source.start(stmt)) {
            let Some(body) = bodies.remove(&function) else { continue };
            let context = context(source, file, function, if colour { &body } else { &[] });
            context.for_each(|line| _ = lines.entry(line).or_default());
        }
        if has_titles {
            writeln!(f, "{}", file.name.chars().map(printable).collect::<String>())?;
        }
        write_lines(f, file, &lines, colour)?;
        writeln!(f)?;
    }
    Ok(())
}

fn light(lines: &mut BTreeMap<u32, Line>, file: &SourceFile, bytes: Range<u32>) {
    let (start, end) = (file.position(bytes.start), file.position(bytes.end));
    for line in start.0..=end.0 {
        let from = if line == start.0 { start.1 } else { 1 };
        lines.entry(line).or_default().lit.push(from..if line == end.0 { end.1 } else { u32::MAX });
    }
}

/// The lines from the start of a function's head to the end of it, or of the last of `body`.
fn context(source: &Source, file: &SourceFile, function: FuncId, body: &[Stmt]) -> Range<u32> {
    let head =
        Some(source.subject.head(function)).filter(|&it| !source.statement(it).span.is_empty());
    let in_file = head.iter().chain(body).filter(|&&it| *source.file_name(it) == *file.name);
    let spans = in_file.map(|&stmt| &source.statement(stmt).span);
    let (start, end) = (spans.clone().map(|it| it.start).min(), spans.map(|it| it.end).max());
    start.zip(end).map_or(0..0, |(start, end)| file.position(start).0..file.position(end).0 + 1)
}

fn write_lines(
    f: &mut Formatter<'_>,
    file: &SourceFile,
    lines: &BTreeMap<u32, Line>,
    colour: bool,
) -> fmt::Result {
    let width = lines.keys().last().map_or(0, |last| last.to_string().len()).max("...".len());
    let paint = |style| if colour { style } else { "" };
    let mut previous = None;
    for (&number, line) in lines {
        if previous.replace(number).is_some_and(|previous| previous + 1 < number) {
            writeln!(f, "{}  {:>width$}{}", paint(DIM), "...", paint(PLAIN))?;
        }
        let mark = if line.is_criterion { '>' } else { ' ' };
        let (mut style, bar) = if line.lit.is_empty() { (DIM, ' ') } else { (BOLD, '|') };
        write!(f, "{}{mark} {number:>width$} {bar} ", paint(style))?;
        for (c, column) in file.line(number).trim_end().chars().zip(1..) {
            let wanted = if line.lit.iter().any(|lit| lit.contains(&column)) { BOLD } else { DIM };
            if std::mem::replace(&mut style, wanted) != wanted {
                f.write_str(paint(wanted))?;
            }
            write!(f, "{}", if c == '\t' { c } else { printable(c) })?;
        }
        writeln!(f, "{}", paint(PLAIN))?;
    }
    Ok(())
}
