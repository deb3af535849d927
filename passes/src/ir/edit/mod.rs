//! Edits that keep a body well formed.

mod blocks;
mod insts;
mod locals;
mod preheaders;

pub use insts::Edits;
pub(crate) use preheaders::Entrance;
