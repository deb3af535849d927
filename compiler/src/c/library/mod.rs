//! The headers and library sources built into the compiler.
