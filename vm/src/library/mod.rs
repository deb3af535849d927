//! The host side of the C library.
