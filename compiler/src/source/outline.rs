//! The pieces that can be cut from a file, and what each needs, so that the rest still compiles.
//!
//! Places are offsets into the file's text. A place *stays* if every part around it does.

use std::ops::Range;

/// The shape of one input file.
#[derive(Debug, Default)]
pub(crate) struct Outline {
    /// In any order. Two parts are disjoint, or one lies within the other.
    pub parts: Vec<Part>,
    /// Pairs of places, of which the second must stay if the first does.
    pub ties: Vec<(u32, u32)>,
    /// The places that must stay in any case.
    pub anchors: Vec<u32>,
    pub declarations: Vec<Declared>,
    /// Each use of a name, and its place.
    pub mentions: Vec<(String, u32)>,
}

/// A stretch of text that can be cut.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub bytes: Range<u32>,
    pub role: Role,
}

/// What cutting a part takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    /// It leaves nothing behind.
    Item,
    /// An item that cannot follow a label.
    Declaration,
    /// An item that some statement must follow.
    Label,
    /// An item that changes nothing by staying: the `return 0;` that ends a function.
    Epilogue,
    /// It takes a separator with it.
    Member,
    /// It leaves this text in its place.
    Required(&'static str),
}

/// A place that must stay if a mention of its name does.
#[derive(Debug)]
pub(crate) struct Declared {
    pub name: String,
    pub at: u32,
    /// Where such a mention can stand; `None` for anywhere in any file.
    pub scope: Option<Range<u32>>,
}
