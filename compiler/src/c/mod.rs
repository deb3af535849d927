//! The C front end.

mod check;
mod library;
mod lower;
mod syntax;
