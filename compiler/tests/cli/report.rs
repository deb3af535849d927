//! `weir report`
