//! Dataflow tables.
