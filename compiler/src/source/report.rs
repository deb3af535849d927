//! Diagnostics as users get them: self-contained, and drawn with the source that they are about.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use ariadne::{Color, Config, Label, ReportKind, Source};

use super::{Diagnostic, Severity, Sources, Span};

/// How many errors, and how many warnings, one compilation reports.
const MAX_REPORTS: usize = 100;

/// Of a long line, this many characters are shown on each side of the start of the fault.
const SHOWN_AROUND: usize = 120;

/// An error or warning of the compiler.
#[derive(Clone, Debug)]
pub struct Report {
    severity: Severity,
    message: String,
    place: Option<Place>,
    notes: Vec<(Place, String)>,
}

#[derive(Clone, Debug)]
struct Place {
    file: Arc<str>,
    line: u32,
    column: u32,
    /// The text around it, and the characters of that to underline.
    excerpt: String,
    underlined: Range<usize>,
}

impl Report {
    /// The reports for diagnostics, in order, up to a limit on each severity.
    pub(crate) fn all(diagnostics: &[Diagnostic], sources: &Sources) -> Vec<Self> {
        let mut counts = [0; 2];
        let reports = diagnostics.iter().filter_map(|diagnostic| {
            let count = &mut counts[usize::from(diagnostic.is_error())];
            *count += 1;
            let severity = diagnostic.severity;
            (*count <= MAX_REPORTS + 1).then(|| match *count {
                ..=MAX_REPORTS => Self::new(diagnostic, sources),
                _ => {
                    let message =
                        format!("more than {MAX_REPORTS} {severity}s: the rest are not shown");
                    Self { severity, message, place: None, notes: Vec::new() }
                }
            })
        });
        reports.collect()
    }

    fn new(diagnostic: &Diagnostic, sources: &Sources) -> Self {
        let note = |(span, text): &(Span, String)| (Place::new(*span, sources), text.clone());
        Self {
            severity: diagnostic.severity,
            message: printable(&diagnostic.message),
            place: diagnostic.span.map(|span| Place::new(span, sources)),
            notes: diagnostic.labels.iter().map(note).collect(),
        }
    }

    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The name of the file that it is about, if it is about a place.
    pub fn file(&self) -> Option<&str> {
        self.place.as_ref().map(|place| &*place.file)
    }

    /// The line, from 1.
    pub fn line(&self) -> Option<u32> {
        self.place.as_ref().map(|place| place.line)
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> Option<u32> {
        self.place.as_ref().map(|place| place.column)
    }

    /// The message with its source lines, ending in a newline, and in colour if that is asked for.
    pub fn render(&self, has_colour: bool) -> String {
        let colour = if self.severity == Severity::Error { Color::Red } else { Color::Yellow };
        let draw = |place: &Place, kind: &str, message: &str, colour| {
            let heading = format!("{place}: {kind}");
            (place.draw(&heading, message, has_colour.then_some(colour)))
                .unwrap_or_else(|| format!("{heading}: {message}\n"))
        };
        let mut text = match &self.place {
            Some(place) => draw(place, &self.severity.to_string(), &self.message, colour),
            None => format!("{self}\n"),
        };
        text.extend(self.notes.iter().map(|(place, note)| draw(place, "note", note, Color::Cyan)));
        text
    }
}

/// One line, as in `main.c:3:7: error: ...`.
impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{place}: ")?;
        }
        write!(f, "{}: {}", self.severity, self.message)
    }
}

impl Place {
    fn new(span: Span, sources: &Sources) -> Self {
        let file = sources.get(span.file);
        let ((line, column), (last_line, last_column)) =
            (file.position(span.start), file.position(span.end));
        let (start, text) = (column as usize - 1, file.line(line));
        let skipped = start.saturating_sub(SHOWN_AROUND);
        let shown: String = text.chars().skip(skipped).take(2 * SHOWN_AROUND).collect();
        let length = shown.chars().count();
        let end = if last_line == line { last_column as usize - 1 - skipped } else { length };
        let underlined = start - skipped..end.min(length).max(start - skipped + 1);
        // The space gives a span at the end of the line something to underline.
        Self { file: file.name.clone(), line, column, excerpt: printable(&shown) + " ", underlined }
    }

    fn draw(&self, heading: &str, message: &str, colour: Option<Color>) -> Option<String> {
        let Self { excerpt: text, underlined, .. } = self;
        // Empty lines stand in for the rest of the file, so that the margin gets the right number.
        let above = self.line as usize - 1;
        let underlined = underlined.start + above..underlined.end + above;
        let (span, shade) = ((&*self.file, underlined), colour.unwrap_or(Color::Primary));
        let source = Source::from("\n".repeat(above) + text);
        let mut drawn = Vec::new();
        ariadne::Report::build(ReportKind::Custom(heading, shade), span.clone())
            .with_config(Config::new().with_color(colour.is_some()))
            .with_message(message)
            .with_label(Label::new(span).with_color(shade).with_message("here"))
            .finish()
            .write((&*self.file, source), &mut drawn)
            .ok()?;
        let drawn = String::from_utf8(drawn).ok()?;
        // The heading names the place already, and is coloured whatever the configuration says.
        let (coloured, rest) = drawn.split_once('\n')?;
        let excerpt = rest.split_once('\n')?.1;
        Some(match colour {
            Some(_) => format!("{coloured}\n{excerpt}"),
            None => format!("{heading}: {message}\n{excerpt}"),
        })
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// Blanks what a terminal would obey rather than show.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\t' || matches!(c, '\u{2028}' | '\u{2029}'), " ")
}
