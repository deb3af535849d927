//! `--rules` and `--query`
