//! Source files, places in them, and messages about those places. Every front end shares these.

mod decode;
mod diagnostic;
mod file;
mod outline;
mod report;
mod stray;
mod tree;

pub use diagnostic::Severity;
pub(crate) use diagnostic::{Diagnosed, Diagnostic};
pub(crate) use file::{FileId, SourceFile, Sources, Span, read_bounded};
pub(crate) use outline::{Declared, Outline, Part, Role};
pub use report::Report;
pub(crate) use stray::{describe_stray, parse_error};
pub(crate) use tree::SyntaxTree;
