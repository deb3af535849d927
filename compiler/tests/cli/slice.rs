//! `weir slice`
