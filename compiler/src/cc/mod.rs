//! What `weir cc` needs to stand in for gcc in a build system.
//!
//! An [`Invocation`] is a command line. A [`Session`] compiles its sources to [`Unit`]s, which a
//! [`Container`] stores. [`choose_units`] reads objects and libraries and picks what a program
//! needs of them, and the session links and optimizes that as a whole.

mod archive;
mod arguments;
mod container;
mod database;
mod dependencies;
pub(crate) mod flag_table;
mod invocation;
mod libraries;
mod members;
mod queries;
mod response_files;
mod session;

pub(crate) use container::{Container, Unit};
pub(crate) use database::Database;
pub(crate) use invocation::{Invocation, Product, Stage};
pub(crate) use members::choose_units;
pub(crate) use queries::version;
pub(crate) use response_files::expand_response_files;
pub(crate) use session::{Compiled, Session};

use std::fs::File;
use std::path::Path;

use crate::Error;
use crate::source::{Sources, read_bounded};

fn read(path: &Path) -> Result<Vec<u8>, Error> {
    File::open(path).and_then(read_bounded).map_err(Error::reading(path))
}

/// Reads a file of text, in any of the encodings that source may have.
fn read_text(path: &Path) -> Result<String, Error> {
    Ok(Sources::default().load(path).map_err(Error::reading(path))?.text.clone())
}
