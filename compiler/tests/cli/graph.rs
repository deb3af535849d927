//! `weir graph`
