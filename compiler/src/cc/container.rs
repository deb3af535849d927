//! The object file: a magic number, a format version, units as JSON, and a checksum of all those.
//!
//! A unit holds the text that was compiled, and not code. So it depends on no release's IR, nor on
//! how the built-in headers lay out the library's types, and a damaged one can do no more than bad
//! source. The price is that the front end runs again at the link, before the far slower passes.
//!
//! A stored file must link in every later release. The names of the fields are part of the format.

use serde::{Deserialize, Serialize};
use weir_vm::bytecode::checksum;

use crate::c::separate::Linkable;

const MAGIC: [u8; 4] = *b"\0wob";
const VERSION: u32 = 1;

/// An object, or with `-shared` a library.
#[derive(Serialize, Deserialize)]
pub(crate) struct Container {
    pub is_shared: bool,
    pub units: Vec<Unit>,
}

/// One source file that compiled, with all that it takes to compile it again.
#[derive(Serialize, Deserialize)]
pub(crate) struct Unit {
    /// The level and the [flags](crate::c::Flags), as on a command line.
    pub(super) arguments: Vec<String>,
    /// The external names that it defines, and those that it would take from a library.
    pub(super) defines: Vec<String>,
    pub(super) needs: Vec<String>,
    /// Whether it has a constructor or a destructor.
    pub(super) runs_unasked: bool,
    pub(super) source: StoredFile,
    /// Every file that `#include` or `__has_include` found, but for the built-in ones.
    pub(super) headers: Vec<StoredFile>,
    /// Its code, if it was compiled by this command.
    #[serde(skip)]
    pub(super) compiled: Option<Linkable>,
    /// Whether it comes from a shared library.
    #[serde(skip)]
    pub(super) is_shared: bool,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct StoredFile {
    pub path: String,
    /// An earlier path that led to the same file, which `#pragma once` must know.
    pub same_as: Option<String>,
    pub text: String,
}

impl Unit {
    pub(super) fn is_same(&self, other: &Self) -> bool {
        (&self.arguments, &self.source, &self.headers)
            == (&other.arguments, &other.source, &other.headers)
    }
}

impl Container {
    pub(super) fn is_one(bytes: &[u8]) -> bool {
        bytes.starts_with(&MAGIC)
    }

    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = [MAGIC, VERSION.to_le_bytes()].concat();
        serde_json::to_writer(&mut bytes, self).expect("strings and lists can be written");
        bytes.extend(checksum(&bytes));
        bytes
    }

    /// The error says what the file is instead.
    pub(super) fn from_bytes(bytes: &[u8]) -> Result<Self, String> {
        const DAMAGED: &str = "it is truncated or damaged";
        let rest = bytes.strip_prefix(&MAGIC).ok_or(match is_machine_code(bytes) {
            true => "it is machine code; compile its source with `weir cc`",
            false => "it is not an object or a library of `weir cc`",
        })?;
        let (&version, rest) = rest.split_first_chunk().ok_or(DAMAGED)?;
        let version = u32::from_le_bytes(version);
        if version != VERSION {
            return Err(format!("it has object format version {version}, and needs a newer weir"));
        }
        let (json, sum) = rest.split_last_chunk().ok_or(DAMAGED)?;
        if checksum(&bytes[..bytes.len() - sum.len()]) != *sum {
            return Err(DAMAGED.into());
        }
        let mut container: Self =
            serde_json::from_slice(json).map_err(|error| format!("it is malformed: {error}"))?;
        container.units.iter_mut().for_each(|unit| unit.is_shared = container.is_shared);
        Ok(container)
    }
}

/// Whether it is another compiler's object: ELF, Mach-O or LLVM's bitcode.
pub(super) fn is_machine_code(bytes: &[u8]) -> bool {
    [b"\x7fELF", b"\xcf\xfa\xed\xfe", b"BC\xc0\xde"].iter().any(|magic| bytes.starts_with(*magic))
}
