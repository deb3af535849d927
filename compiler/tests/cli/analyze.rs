//! `weir analyze`
