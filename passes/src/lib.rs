//! The middle end of weir: three-address code, dataflow analyses, and the passes they drive.
//!
//! ```
//! use weir_passes::ir::text;
//! use weir_passes::pipeline::{Level, Options, Pipeline};
//!
//! let source = "function @main() -> i32 {\n x = 6 * 7\n return x\n}";
//! let mut program = text::parse("answer.tac", source)?;
//! Pipeline::level(Level::O1).run(&mut program, &Options::default())?;
//! assert!(text::print(&program, text::Style::Brief).contains("return 42"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

pub mod analysis;
pub mod collections;
pub mod ir;
pub mod pass;
pub mod pipeline;
pub mod rules;
mod transform;
