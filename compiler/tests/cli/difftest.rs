//! `weir difftest`
