//! Reads rule files and queries as source files are read, and reports their mistakes likewise.

use std::path::Path;

use weir_passes::rules::{Mistake, ParseError, Query, RuleSet};

use crate::Error;
use crate::source::{Report, SourceFile, Sources, parse_error};

pub(crate) fn load_rules(path: &Path) -> Result<RuleSet, Error> {
    let sources = Sources::default();
    let file =
        sources.load(path).map_err(|cause| Error::Unreadable { path: path.into(), cause })?;
    RuleSet::parse(&file.name, &file.text).map_err(|error| rejected(&error, &file, &sources))
}

pub(crate) fn parse_query(text: &str) -> Result<Query, Error> {
    let sources = Sources::default();
    let file =
        sources.add("query", text.into()).map_err(|cause| Error::Inputs(cause.to_string()))?;
    Query::parse(&file.text).map_err(|error| rejected(&error, &file, &sources))
}

fn rejected(error: &ParseError, file: &SourceFile, sources: &Sources) -> Error {
    let diagnose = |mistake: &Mistake| parse_error(file, mistake.span(), mistake.message());
    Error::Rejected(Report::all(
        &error.mistakes().iter().map(diagnose).collect::<Vec<_>>(),
        sources,
    ))
}
