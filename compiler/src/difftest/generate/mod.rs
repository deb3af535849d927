//! Random C programs.
