//! Finds the instructions of one call that touch the same bytes.
//!
//! Analyses set most pairs of accesses apart, and few pairs ever meet. So the run finds those that
//! do, and only then asks.

use std::ops::Range;

use hashbrown::HashMap;
use weir_passes::analysis::claims::Mode;
use weir_passes::ir::Location;

use super::objects::Moment;

/// Memory is logged in words of this many bytes.
const WORD: u64 = 8;
/// Of a long range, only this many words at each end are logged.
const END_WORDS: u64 = 32;
/// The log forgets the oldest touch of a word that has more.
const MAX_TOUCHES: usize = 64;
/// The log starts afresh when it has more words.
const MAX_WORDS: usize = 1 << 16;

/// An instruction's access to memory, be it its own or a callee's.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Touch {
    pub at: Location,
    pub mode: Mode,
    /// The value of the operand that led to the memory, or zero if none did.
    pub base: u64,
}

/// By the life of an object and a word of it: the touches, each with the bytes that it took in.
#[derive(Default)]
pub(super) struct Log(HashMap<(Moment, u64), Vec<(Touch, u8)>>);

impl Log {
    /// Logs a touch, and shows `meet` the earlier ones that it overlaps for the first time.
    pub(super) fn add(
        &mut self,
        touch: Touch,
        object: Moment,
        bytes: &Range<u64>,
        mut meet: impl FnMut(Touch),
    ) {
        if self.0.len() > MAX_WORDS {
            self.0.clear();
        }
        let (first, end) = (bytes.start / WORD, bytes.end.div_ceil(WORD));
        let head_end = end.min(first + END_WORDS);
        for word in (first..head_end).chain(head_end.max(end.saturating_sub(END_WORDS))..end) {
            let below = |limit: u64| (1u16 << limit.saturating_sub(word * WORD).min(WORD)) - 1;
            let mask = (below(bytes.end) & !below(bytes.start)) as u8;
            let touches = self.0.entry((object, word)).or_default();
            if touches.contains(&(touch, mask)) {
                continue;
            }
            touches.iter().filter(|earlier| earlier.1 & mask != 0).for_each(|it| meet(it.0));
            if touches.len() == MAX_TOUCHES {
                touches.remove(0);
            }
            touches.push((touch, mask));
        }
    }
}
