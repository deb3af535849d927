//! Type checking of C.
