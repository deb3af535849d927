//! An optimizing compiler for C and the textbook While language, and the tools built on it.

#![forbid(unsafe_code)]

mod c;
pub mod difftest;
mod emit;
mod source;
