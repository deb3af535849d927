//! The text form of the IR, `.tac`, which prints and parses back.
//!
//! ```text
//! function @sum(n: i32) -> i32 {
//!     total = 0
//! again:
//!     total = total + n
//!     n = n - 1
//!     if n > 0 goto again
//!     return total
//! }
//! ```

mod names;
mod parse;
mod print;
#[cfg(test)]
mod tests;
mod vocabulary;

pub use parse::{ParseError, parse};
pub use print::{BodyPrinter, Printer, Style, print};
pub(crate) use vocabulary::binary_operator;
pub use vocabulary::operator;
