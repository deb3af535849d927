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

mod cursor;
mod names;
mod parse;
mod parse_body;
mod parse_operand;
mod print;
mod print_body;
#[cfg(test)]
mod tests;
mod vocabulary;

pub use cursor::ParseError;
pub use parse::parse;
pub use print::{Printer, Style, print};
pub use print_body::BodyPrinter;
pub(crate) use vocabulary::binary_operator;
pub use vocabulary::operator;
