//! Helpers shared by the end-to-end and property tests in `tests/`.

#![forbid(unsafe_code)]
