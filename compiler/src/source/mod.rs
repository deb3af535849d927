//! Source files, places in them, and messages about those places. Every front end shares these.

mod decode;
mod diagnostic;
mod file;
mod report;

pub(crate) use diagnostic::Diagnostic;
pub use diagnostic::Severity;
pub(crate) use file::{FileId, SourceFile, Sources, Span};
pub use report::Report;
