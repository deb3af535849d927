//! The weir virtual machine: scalar arithmetic, bytecode, and the engines that run it in a sandbox.

#![deny(unsafe_code)]

pub mod bytecode;
#[allow(unsafe_code)]
mod fast;
mod library;
pub mod scalar;
