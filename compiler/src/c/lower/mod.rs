//! Lowering of checked C to three-address code.
