//! What a slice is about, as the user says it and as the program knows it.

use std::fmt::{self, Display, Write};
use std::num::NonZeroU64;
use std::path::Path;
use std::str::FromStr;

use weir_passes::analysis::dependence::{Probe, Target};
use weir_passes::ir::{FileId, FuncId, Stmt};

use super::error::Error;
use super::source::Source;
use super::variables;
use crate::inspect::text::{shortened, suggestion};

/// How many statements an error suggests on each side of a line, and how much of each it shows.
const SUGGESTIONS: usize = 2;
const SUGGESTION_WIDTH: usize = 60;

/// The place at which the program ends.
const END: &str = "end";
const SYNTAX: &str = "write [FILE:]LINE[:COLUMN], counting from 1, or a function, or `end`";

/// The statements and variables that a slice is about. It parses from `[FILE:]LINE[:COLUMN]`, from
/// `[FILE:]FUNCTION` for where that function returns, and from `end` for the end of the program.
#[derive(Clone, Debug)]
#[must_use]
pub struct Criterion {
    file: Option<String>,
    line: u32,
    column: Option<u32>,
    /// If set, its returns take the place of the line.
    function: Option<String>,
    variables: Vec<String>,
    pub(super) is_function_only: bool,
    pub(super) occurrence: Option<NonZeroU64>,
}

impl Criterion {
    /// The statements on a line, counted from 1, with all that they use.
    pub fn line(line: u32) -> Self {
        let (file, column, function, variables, occurrence) = Default::default();
        Self { file, line, column, function, variables, is_function_only: false, occurrence }
    }

    /// Takes these variables, as they are just before the statement, in place of all that it uses.
    pub fn variables(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.variables = names.into_iter().map(Into::into).collect();
        self
    }

    /// Keeps the slice inside the statement's function.
    pub fn function_only(mut self, is_confined: bool) -> Self {
        self.is_function_only = is_confined;
        self
    }

    /// Makes a dynamic slice about this execution of the statement, and not the last.
    pub fn occurrence(mut self, number: NonZeroU64) -> Self {
        self.occurrence = Some(number);
        self
    }

    /// Supplies the file, for a line that has none.
    #[cfg(feature = "cli")]
    pub(super) fn or_in_file(mut self, file: &str) -> Self {
        if self.function.is_none() {
            self.file.get_or_insert_with(|| file.into());
        }
        self
    }

    pub(super) fn resolve(&self, source: &Source, defines: bool) -> Result<Target, Error> {
        let statements = match &self.function {
            Some(name) => self.returns(source, name, defines)?,
            None => self.statements(source)?,
        };
        let mut probes = Vec::new();
        if self.function.is_some() && self.variables.is_empty() && source.subject.is_textbook() {
            probes.extend(statements.iter().filter_map(|&stmt| {
                let (function, at) = source.point(stmt)?;
                let variables = variables::of_textbook(source, function);
                Some(Probe { stmt, function, at, variables, defines })
            }));
        }
        for name in &self.variables {
            let first = probes.len();
            for &stmt in &statements {
                let Some((function, at)) = source.point(stmt) else { continue };
                let variables = variables::named(source, stmt, name);
                if !variables.is_empty() {
                    probes.push(Probe { stmt, function, at, variables, defines });
                }
            }
            if probes.len() == first {
                return Err(self.no_variable(source, statements[0], name));
            }
        }
        Ok(Target { statements, probes })
    }

    /// The statements at which a function returns. Its head stands for running off its end.
    fn returns(&self, source: &Source, name: &str, is_forward: bool) -> Result<Vec<Stmt>, Error> {
        let function = self.function_named(source, name)?;
        let mut returns: Vec<_> = source.returns(function).map(|it| it.0).collect();
        returns.dedup();
        let has_returns = !returns.is_empty();
        if self.variables.is_empty() && !source.subject.is_textbook() {
            returns.retain(|&stmt| source.is_listed(stmt));
        }
        let name = source.subject.name(function);
        Err(Error::Criterion(if is_forward && Some(function) == source.main() {
            "nothing comes after the end of the program, so it has no forward slice".into()
        } else if !has_returns {
            format!("`{name}` never reaches its end")
        } else if returns.is_empty() {
            format!("`{name}` has no `return`; name the variables that matter at its end")
        } else {
            return Ok(returns);
        }))
    }

    /// `end` is `main`, unless a function has that name.
    fn function_named(&self, source: &Source, name: &str) -> Result<FuncId, Error> {
        let file = self.file.as_ref().map(|_| self.file_name(source)).transpose()?;
        let subject = &source.subject;
        let mut all: Vec<_> = subject.program.defined().map(|it| it.0).collect();
        all.retain(|&it| {
            source.is_users(it) && file.is_none_or(|file| **subject.file_of(it) == *file)
        });
        let found: Vec<_> = all.iter().copied().filter(|&it| subject.name(it) == name).collect();
        match found[..] {
            [only] => Ok(only),
            [] if name == END => source.main().ok_or_else(|| {
                Error::Criterion("the program has no `main`, and so no end; name a function".into())
            }),
            [] => {
                let names: Vec<_> = all.iter().map(|&it| subject.name(it)).collect();
                let hint = suggestion(name, &names);
                let hint = if hint.is_empty() { format!("; {SYNTAX}") } else { hint };
                Err(Error::Criterion(format!("there is no function `{self}`{hint}")))
            }
            _ => {
                let files: Vec<_> = found.iter().map(|&it| &**subject.file_of(it)).collect();
                Err(self.ambiguous(&format!("several functions are called `{name}`"), &files))
            }
        }
    }

    fn statements(&self, source: &Source) -> Result<Vec<Stmt>, Error> {
        let name = self.file_name(source)?;
        let files = &source.subject.program.decls.files;
        let is_in_file = |file: FileId| *files[file] == *name;
        let mut all: Vec<_> =
            source.listed().filter(|&stmt| is_in_file(source.statement(stmt).file)).collect();
        all.sort_by_key(|&stmt| source.statement(stmt).span.start);
        let found = self.choose(source, &all);
        if found.is_empty() { Err(self.no_statement(source, name, &all)) } else { Ok(found) }
    }

    /// Those that begin on the line, or else the narrowest around it. With a column, the narrowest
    /// around that, or else the next on the line.
    fn choose(&self, source: &Source, all: &[Stmt]) -> Vec<Stmt> {
        let span = |stmt: Stmt| source.statement(stmt).span.clone();
        let place = |stmt: Stmt, offset: u32| {
            let file = source.subject.file(source.statement(stmt).file);
            file.map_or((0, 0), |file| file.position(offset))
        };
        let wanted = (self.line, self.column.unwrap_or(1));
        let is_around =
            |&it: &Stmt| (place(it, span(it).start)..place(it, span(it).end)).contains(&wanted);
        let narrowest = all.iter().copied().filter(is_around).min_by_key(|&it| span(it).len());
        let mut later = all.iter().copied().filter(|&it| {
            let (line, column) = place(it, span(it).start);
            line == wanted.0 && column >= wanted.1
        });
        let chosen = match self.column {
            None if later.clone().next().is_some() => return later.collect(),
            _ => narrowest.or_else(|| later.next()),
        };
        // A macro's statements share a span, and so do the copies of a function in a header.
        all.iter().copied().filter(|&it| Some(span(it)) == chosen.map(span)).collect()
    }

    fn file_name<'a>(&self, source: &'a Source) -> Result<&'a str, Error> {
        let inputs = source.outliner.inputs.iter().map(|input| &*input.name);
        let mut names: Vec<_> = match &self.file {
            Some(_) => inputs.chain(source.listed().map(|stmt| source.file_name(stmt))).collect(),
            None => inputs.collect(),
        };
        names.sort_unstable();
        names.dedup();
        let Some(wanted) = self.file.as_deref() else {
            return match names[..] {
                [only] => Ok(only),
                _ => Err(self.ambiguous("the program has several files", &names)),
            };
        };
        let real = |name: &str| Path::new(name).canonicalize().ok();
        let real_wanted = real(wanted);
        let is_same =
            |name: &&&str| **name == wanted || real_wanted.is_some() && real(name) == real_wanted;
        let ending: Vec<_> =
            names.iter().copied().filter(|it| Path::new(it).ends_with(wanted)).collect();
        match (names.iter().find(is_same), &ending[..]) {
            (Some(name), _) | (None, [name]) => Ok(name),
            (None, []) => {
                Err(self.ambiguous(&format!("the program has no file `{wanted}`"), &names))
            }
            _ => Err(self.ambiguous(&format!("several files are called `{wanted}`"), &ending)),
        }
    }

    fn ambiguous(&self, problem: &str, names: &[&str]) -> Error {
        let choice =
            |&name: &&str| format!("\n  {}", Self { file: Some(name.into()), ..self.clone() });
        let choices: String = names.iter().map(choice).collect();
        Error::Criterion(format!("{problem}; give one of:{choices}"))
    }

    fn no_variable(&self, source: &Source, stmt: Stmt, name: &str) -> Error {
        let line = if self.file.is_some() || self.function.is_some() { "" } else { "line " };
        let mut message = format!("no variable `{name}` is in use at {line}{self}");
        let nearest = variables::nearest(source, stmt, name);
        if !nearest.is_empty() {
            let _ = write!(message, "; the nearest are `{}`", nearest.join("`, `"));
        }
        Error::Criterion(message)
    }

    fn no_statement(&self, source: &Source, file: &str, all: &[Stmt]) -> Error {
        let place = Self { file: Some(file.into()), ..self.clone() };
        let mut message = format!("there is no statement at {place}");
        let mut firsts = all.to_vec();
        firsts.dedup_by_key(|stmt| source.statement(*stmt).line);
        let after = firsts.partition_point(|&stmt| source.statement(stmt).line < self.line);
        let near =
            &firsts[after.saturating_sub(SUGGESTIONS)..firsts.len().min(after + SUGGESTIONS)];
        message +=
            if near.is_empty() { ", nor anywhere in that file" } else { "; the nearest are:" };
        for &stmt in near {
            let (line, text) = (source.statement(stmt).line, source.subject.text(stmt));
            let _ = write!(message, "\n  {file}:{line}: {}", shortened(&text, SUGGESTION_WIDTH));
        }
        Error::Criterion(message)
    }
}

impl FromStr for Criterion {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let number = |text: &str| text.parse::<u32>().ok().filter(|&number| number > 0);
        let split = |text| match str::rsplit_once(text, ':') {
            Some((before, last)) => Some((Some(before), number(last)?)),
            None => Some((None, number(text)?)),
        };
        let is_name = |file: &str| {
            !file.is_empty() && !file.ends_with(':') && file != "0" && !file.ends_with(":0")
        };
        let (file, last) = text.rsplit_once(':').map_or((None, text), |it| (Some(it.0), it.1));
        let is_letter = |c: char| c.is_alphanumeric() || matches!(c, '_' | '$');
        let is_word = last.starts_with(|c: char| !c.is_numeric()) && last.chars().all(is_letter);
        if is_word && file.is_none_or(|file| is_name(file) && split(file).is_none()) {
            let (file, function) = (file.map(Into::into), Some(last.into()));
            return Ok(Self { file, function, ..Self::line(0) });
        }
        let parsed = split(text).map(|(before, last)| match before.and_then(split) {
            Some((file, line)) => (file, line, Some(last)),
            None => (before, last, None),
        });
        match parsed {
            Some((file, line, column)) if file.is_none_or(is_name) => {
                Ok(Self { file: file.map(Into::into), column, ..Self::line(line) })
            }
            _ => Err(Error::Criterion(SYNTAX.into())),
        }
    }
}

/// The place, as it is parsed.
impl Display for Criterion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.file.iter().try_for_each(|file| write!(f, "{file}:"))?;
        match &self.function {
            Some(function) => f.write_str(function)?,
            None => write!(f, "{}", self.line)?,
        }
        self.column.map_or(Ok(()), |column| write!(f, ":{column}"))
    }
}
