//! The `.wbc` file: a magic number, a format version, the module, and a checksum of all those.
//!
//! A stored file must run in every later release, so a change to the order of any fields below
//! needs a new version beside this one.

use super::VerifyError;
use super::wire::{Malformed, Reader, Wire};
use super::{Code, Function, Global, JumpTable, Location, Module, Relocation, Slot, Symbol};
use crate::scalar::Signature;

/// The first bytes of every bytecode file.
pub const MAGIC: [u8; 4] = *b"\0wbc";
const VERSION: u32 = 1;
const HEADER_SIZE: usize = MAGIC.len() + size_of_val(&VERSION);

/// Why some bytes are not a bytecode file that can run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// The magic number is missing.
    #[error("not a weir bytecode file")]
    NotBytecode,
    /// The file has a format version that this release does not know.
    #[error(
        "the file has bytecode format version {0}, which this release cannot read; \
         it needs a newer weir"
    )]
    UnknownVersion(u32),
    /// The contents do not match the checksum.
    #[error("the bytecode file is truncated or damaged: its checksum does not match")]
    Damaged,
    /// The contents do not follow the format.
    #[error("malformed bytecode file: {problem} at byte {offset}")]
    #[non_exhaustive]
    Malformed {
        /// Where reading stopped.
        offset: usize,
        /// What was found there.
        problem: &'static str,
    },
    /// The module breaks a rule of the verifier.
    #[error(transparent)]
    Invalid(#[from] VerifyError),
}

impl From<Malformed> for DecodeError {
    fn from(Malformed { offset, problem }: Malformed) -> Self {
        Self::Malformed { offset, problem }
    }
}

impl Module {
    /// The module as the contents of a `.wbc` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = [MAGIC, VERSION.to_le_bytes()].concat();
        self.write(&mut bytes);
        bytes.extend(checksum(&bytes));
        bytes
    }

    /// Reads and verifies the contents of a `.wbc` file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, DecodeError> {
        let rest = bytes.strip_prefix(&MAGIC).ok_or(DecodeError::NotBytecode)?;
        let version = u32::from_le_bytes(*rest.first_chunk().ok_or(DecodeError::Damaged)?);
        if version != VERSION {
            return Err(DecodeError::UnknownVersion(version));
        }
        let sealed = bytes.split_last_chunk().filter(|&(contents, sum)| checksum(contents) == *sum);
        let (contents, _) = sealed.ok_or(DecodeError::Damaged)?;
        let mut reader = Reader::new(contents, HEADER_SIZE);
        let module = Self::read(&mut reader)?;
        if reader.remaining() > 0 {
            return Err(reader.error("data past the end of the module").into());
        }
        module.verify()?;
        Ok(module)
    }
}

/// 64-bit FNV-1a. It detects accidents; the verifier is what makes a hostile file harmless.
pub fn checksum(bytes: &[u8]) -> [u8; 8] {
    let mix = |hash: u64, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, mix).to_le_bytes()
}

/// A record is its fields, in the order listed.
macro_rules! records {
    ($($name:ident { $($field:ident),* })*) => {$(
        impl Wire for $name {
            fn write(&self, out: &mut Vec<u8>) {
                $(self.$field.write(out);)*
            }

            fn read(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
                Ok(Self { $($field: Wire::read(reader)?),* })
            }
        }
    )*};
}

records! {
    Module { functions, globals, signatures, entry, files, locations }
    Function { name, signature, exported, code }
    Signature { params, result }
    Code { locals, slots, ops, tables, lines }
    Slot { name, size, align }
    JumpTable { low, targets, default }
    Global { name, size, align, data, relocations }
    Relocation { offset, symbol, addend }
    Location { file, line, column, inlined }
}

/// A flag that is set for a function, and the index.
impl Wire for Symbol {
    fn write(&self, out: &mut Vec<u8>) {
        let (Self::Global(index) | Self::Function(index)) = *self;
        (matches!(self, Self::Function(_)), index).write(out);
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
        let (is_function, index) = Wire::read(reader)?;
        Ok(if is_function { Self::Function(index) } else { Self::Global(index) })
    }
}
