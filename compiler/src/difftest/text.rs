//! The results of a campaign in words.

use std::fmt::{self, Display, Formatter};

use super::summary::{Counts, Culprit, Finding, Miscompile, Summary, Verdict};

/// How many lines of an IR diff are shown.
const DIFF_LINES: usize = 80;

/// The findings, the table of passes, and a line of totals.
impl Display for Summary {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.findings.iter().try_for_each(|finding| write!(f, "{finding}"))?;
        if !self.findings.is_empty() {
            writeln!(f)?;
        }
        if !self.passes.is_empty() {
            let width = self.passes.iter().map(|pass| pass.name.len()).fold(4, usize::max);
            writeln!(f, "{:width$}  programs    firings", "pass")?;
            for pass in &self.passes {
                let note = if pass.firings == 0 { "  never fired" } else { "" };
                writeln!(f, "{:width$} {:9} {:10}{note}", pass.name, pass.programs, pass.firings)?;
            }
            writeln!(f)?;
        }
        let Self { counts, runs, seconds, programs_per_second: pace, .. } = self;
        let Counts { programs, agreed, miscompiled, faulty, inconclusive, rejected } = counts;
        let (programs, runs) = (counted(*programs, "program"), counted(*runs, "run"));
        writeln!(f, "{runs} compared in {seconds:.1} s, at {pace:.1} programs per second")?;
        write!(f, "{programs}: {agreed} agreed, {miscompiled} miscompiled, {faulty} faulty, ")?;
        writeln!(f, "{inconclusive} inconclusive, {rejected} rejected")
    }
}

impl Display for Finding {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.program)?;
        match &self.verdict {
            Verdict::Miscompiled(miscompile) => write!(f, "miscompiled\n{miscompile}"),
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
        write!(f, "  shrunk to {}", counted(shrunk.source.lines().count(), "line"))?;
        shrunk.path.iter().try_for_each(|path| write!(f, ", in {}", path.display()))?;
        writeln!(f, "\n{}  there, {}", indented(&shrunk.source, DIFF_LINES), shrunk.difference)?;
        writeln!(f, "  culprit there: {}", shrunk.culprit)?;
        write_diff(f, &shrunk.culprit)?;
        shrunk.command.iter().try_for_each(|command| writeln!(f, "  to reproduce: {command}"))
    }
}

impl Display for Culprit {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self::Pass { pass, application, function, .. } = self else {
            return f.write_str(self.name());
        };
        write!(f, "pass `{pass}`, in application #{application}")?;
        function.iter().try_for_each(|function| write!(f, ", on `{function}`"))
    }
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
