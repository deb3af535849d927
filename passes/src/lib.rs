//! The middle end of weir: three-address code, dataflow analyses, and the passes they drive.

#![forbid(unsafe_code)]

pub mod ir;
