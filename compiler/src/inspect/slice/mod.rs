//! Program slices.
