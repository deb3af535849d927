//! Scalar types and arithmetic: the one definition that constant folding and both engines share.
//!
//! Every value travels as 64 *canonical bits*: an `i32` is sign-extended and an `f32` is
//! zero-extended. Sign extension keeps both the signed and the unsigned order, so comparisons and
//! bitwise operations are the same at both integer widths, and widening an index costs nothing.

/// Declares a fieldless enum from one table of codes and mnemonics, which the bytecode file, the
/// disassembler and the text IR all read. The codes are stored in files: never renumber them.
macro_rules! mnemonics {
    (
        $(#[$meta:meta])*
        $name:ident { $($(#[$doc:meta])* $variant:ident = $code:literal $text:literal,)* }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u8)]
        pub enum $name { $($(#[$doc])* $variant = $code,)* }

        impl $name {
            /// Every variant, in the order of their codes.
            pub const ALL: &'static [Self] = &[$(Self::$variant,)*];

            /// The mnemonic used in listings.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $text,)* }
            }

            /// The variant with this mnemonic.
            pub fn from_name(name: &str) -> Option<Self> {
                match name { $($text => Some(Self::$variant),)* _ => None }
            }

            pub(crate) const fn from_code(code: u8) -> Option<Self> {
                match code { $($code => Some(Self::$variant),)* _ => None }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(self.name())
            }
        }
    };
}

mod binary;
mod primitive;
mod unary;
mod value;

pub use binary::BinOp;
pub use primitive::{Fault, Intrinsic, Signature};
pub use unary::UnOp;
pub use value::{Access, Ty, Value};
