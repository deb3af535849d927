//! The results of a campaign in words.

use std::fmt::{self, Display, Formatter};
use std::path::Path;

use super::summary::{Counts, Culprit, Finding, Miscompile, Summary, Verdict};

/// How many lines of an IR diff are shown.
const DIFF_LINES: usize = 80;

/// The findings, the tables of passes, rules and analyses, and a line of totals.
impl Display for Summary {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.findings.iter().try_for_each(|finding| write!(f, "{finding}"))?;
        if !self.findings.is_empty() {
            writeln!(f)?;
        }
        let passes = self.passes.iter().map(|it| (&it.name, [it.programs, it.firings, it.ran]));
        write_table(f, "pass", ["programs", "firings", "ran"], passes)?;
        let rules = self.rules.iter().map(|it| (&it.name, [it.programs, it.ran]));
        write_table(f, "rule", ["programs", "ran"], rules)?;
        let claims = self.claims.iter().map(|it| (&it.analysis, [it.tested]));
        write_table(f, "analysis", ["claims"], claims)?;
        let Self { counts, runs, seconds, programs_per_second: pace, .. } = self;
        let Counts { programs, agreed, miscompiled, faulty, inconclusive, rejected } = counts;
        let (programs, runs) = (counted(*programs, "program"), counted(*runs, "run"));
        writeln!(f, "{runs} compared in {seconds:.1} s, at {pace:.1} programs per second")?;
        write!(f, "{programs}: {agreed} agreed, {miscompiled} miscompiled, {faulty} faulty, ")?;
        write!(f, "{inconclusive} inconclusive, {rejected} rejected")?;
        let untested = self.rules.iter().filter(|rule| rule.ran == 0);
        match &untested.map(|rule| format!("`{}`", rule.name)).collect::<Vec<_>>()[..] {
            [] => writeln!(f),
            [rule] => writeln!(f, "; rule {rule} never ran, and is untested"),
            rules => writeln!(f, "; rules {} never ran, and are untested", rules.join(", ")),
        }
    }
}

/// Of several figures in a row, the first counts what fired, and the last what ran.
fn write_table<'a, const N: usize>(
    f: &mut Formatter<'_>,
    title: &str,
    columns: [&str; N],
    rows: impl Iterator<Item = (&'a String, [usize; N])> + Clone,
) -> fmt::Result {
    let Some(width) = rows.clone().map(|row| row.0.len().max(title.len())).max() else {
        return Ok(());
    };
    write!(f, "{title:width$}")?;
    columns.iter().try_for_each(|column| write!(f, " {column:>10}"))?;
    for (name, figures) in rows {
        write!(f, "\n{name:width$}")?;
        figures.iter().try_for_each(|figure| write!(f, " {figure:10}"))?;
        f.write_str(match figures[..] {
            [0] => "  never tested",
            [0, ..] => "  never fired",
            [.., 0] => "  never ran",
            _ => "",
        })?;
    }
    f.write_str("\n\n")
}

impl Display for Finding {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.program)?;
        match &self.verdict {
            Verdict::Miscompiled(miscompile) => match miscompile.culprit {
                Culprit::Analysis { .. } => write!(f, "false claim\n{miscompile}"),
                _ => write!(f, "miscompiled\n{miscompile}"),
            },
            Verdict::Faulty { pipeline, difference, fault } => {
                writeln!(f, "faulty\n  under {pipeline}: {difference}")?;
                write!(f, "  the program is at fault:\n{}", indented(fault, usize::MAX))
            }
            Verdict::Inconclusive { reason } => writeln!(f, "inconclusive: {reason}"),
            Verdict::Rejected { reason } => write!(f, "rejected\n{}", indented(reason, usize::MAX)),
        }
    }
}

/// Where there is a shrunk program, the diff is of that.
impl Display for Miscompile {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "  under {}: {}", self.pipeline, self.difference)?;
        writeln!(f, "  culprit: {}", self.culprit)?;
        let Some(shrunk) = &self.shrunk else { return write_diff(f, &self.culprit) };
        write_source(f, "shrunk to", &shrunk.source, shrunk.path.as_deref())?;
        for file in &shrunk.linked {
            write_source(f, "linked with", &file.source, file.path.as_deref())?;
        }
        writeln!(f, "  there, {}", shrunk.difference)?;
        writeln!(f, "  culprit there: {}", shrunk.culprit)?;
        write_diff(f, &shrunk.culprit)?;
        shrunk.command.iter().try_for_each(|command| writeln!(f, "  to reproduce: {command}"))
    }
}

impl Display for Culprit {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pass { pass, application, function, .. } => {
                write!(f, "pass `{pass}`, in application #{application}")?;
                function.iter().try_for_each(|function| write!(f, ", on `{function}`"))
            }
            Self::Analysis { analysis, function, file, line, after } => {
                write!(f, "analysis `{analysis}`, at {file}:{line}, in `{function}`")?;
                after.iter().try_for_each(|pass| write!(f, ", after pass `{pass}`"))
            }
            _ => f.write_str(self.name()),
        }
    }
}

fn write_source(
    f: &mut Formatter<'_>,
    lead: &str,
    source: &str,
    path: Option<&Path>,
) -> fmt::Result {
    write!(f, "  {lead} {}", counted(source.lines().count(), "line"))?;
    path.iter().try_for_each(|path| write!(f, ", in {}", path.display()))?;
    write!(f, "\n{}", indented(source, DIFF_LINES))
}

fn write_diff(f: &mut Formatter<'_>, culprit: &Culprit) -> fmt::Result {
    match culprit {
        Culprit::Pass { diff: Some(diff), .. } => indented(diff, DIFF_LINES).fmt(f),
        _ => Ok(()),
    }
}

fn indented(text: &str, most_lines: usize) -> impl Display {
    fmt::from_fn(move |f| {
        let mut lines = text.lines();
        for line in lines.by_ref().take(most_lines) {
            // A program's own text must not steer the terminal.
            let line = line.replace(|c: char| c.is_control() && c != '\t', "\u{fffd}");
            writeln!(f, "{}", format!("    {line}").trim_end())?;
        }
        match lines.count() {
            0 => Ok(()),
            rest => writeln!(f, "    ... and {}", counted(rest, "more line")),
        }
    })
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
