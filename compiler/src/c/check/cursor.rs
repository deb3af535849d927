//! The "current object" of a brace-enclosed initializer list, and how it moves.

use crate::c::typed::{Bits, Length, Type};

/// An object or a part of one.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub ty: Type<'a>,
    /// Counted from the start of the whole object. It may be absurd, and is checked before use.
    pub offset: u64,
    pub bits: Option<Bits>,
}

/// An array, struct or union, and which of its parts comes next.
#[derive(Clone, Copy)]
pub(super) struct Level<'a> {
    pub whole: Part<'a>,
    pub index: u64,
}

impl<'a> Level<'a> {
    /// The part at the index, unless that is past the end.
    fn part(self) -> Option<Part<'a>> {
        let Level { whole, index } = self;
        if let Some((ty, length)) = whole.ty.array() {
            let offset = whole.offset.saturating_add(index.saturating_mul(ty.known_size().into()));
            let is_past_end = matches!(length, Length::Fixed(length) if index >= length);
            return (!is_past_end).then_some(Part { ty, offset, bits: None });
        }
        let field = whole.ty.record()?.fields().get(usize::try_from(index).ok()?)?;
        let offset = whole.offset.saturating_add(field.offset.into());
        Some(Part { ty: field.ty, offset, bits: field.bits })
    }

    pub(super) fn is_union(self) -> bool {
        self.whole.ty.record().is_some_and(|record| record.is_union)
    }
}

/// A path from the object that the braces stand for down to one of its parts.
pub(super) struct Cursor<'a> {
    levels: Vec<Level<'a>>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(whole: Part<'a>) -> Self {
        Self { levels: vec![Level { whole, index: 0 }] }
    }

    pub(super) fn levels(&self) -> &[Level<'a>] {
        &self.levels
    }

    pub(super) fn innermost(&mut self) -> &mut Level<'a> {
        self.levels.last_mut().expect("the outermost level stays")
    }

    /// The part at the cursor, unless the innermost level has run out.
    pub(super) fn part(&self) -> Option<Part<'a>> {
        self.levels.last()?.part()
    }

    /// Steps out of the levels that have run out, and gives the part then at the cursor.
    pub(super) fn settle(&mut self) -> Option<Part<'a>> {
        while self.part().is_none() && self.levels.len() > 1 {
            self.levels.pop();
            self.advance();
        }
        self.part()
    }

    pub(super) fn advance(&mut self) {
        let level = self.innermost();
        level.index = if level.is_union() { u64::MAX } else { level.index + 1 };
    }

    pub(super) fn descend(&mut self, whole: Part<'a>) {
        self.levels.push(Level { whole, index: 0 });
    }

    /// Goes back to the outermost level, where a designation starts.
    pub(super) fn rewind(&mut self) {
        self.levels.truncate(1);
    }

    /// Moves on by `count` elements of the array at `depth`, keeping the path within the element.
    pub(super) fn skip(&mut self, depth: usize, count: u64, stride: u64) {
        self.levels[depth].index += count;
        for level in &mut self.levels[depth + 1..] {
            level.whole.offset += count * stride;
        }
    }
}
