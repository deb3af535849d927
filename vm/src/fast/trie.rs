//! The trie from shapes to handlers. It is built at compile time, so that start-up pays nothing.
//!
//! The loader spells a shape one symbol at a time with [`Trie::extend`], and so learns at once when
//! no handler begins that way.

use super::dispatch::{Handler, execute};
use super::node::Node;
use super::shape::{Mask, Shape, Symbol};

const MAX_HANDLERS: usize = 11_000;
const EDGE_BITS: u32 = 15;
const EDGE_SLOTS: usize = 1 << EDGE_BITS;

/// A prefix of at least one shape: the place of the edge that spells its last symbol.
#[derive(Clone, Copy)]
pub(super) struct Prefix(u32);

impl Prefix {
    pub(super) const EMPTY: Self = Self(EDGE_SLOTS as u32);

    /// Names the edge from this prefix along a symbol. No key is zero.
    const fn key(self, code: u16) -> u32 {
        (self.0 + 1) << Symbol::BITS | code as u32
    }
}

/// The edges are an open-addressed hash table, and an edge's place there names the prefix that it
/// leads to.
pub(super) struct Trie {
    /// The [key](Prefix::key) of the edge at each place; else 0.
    keys: [u32; EDGE_SLOTS],
    /// For each edge that completes a shape, the index of its first handler; else 0.
    completions: [u16; EDGE_SLOTS],
    handlers: [Option<Handler>; MAX_HANDLERS],
    /// What each handler takes from registers. A shape's handlers are adjacent, and only the first
    /// has the mask 0.
    masks: [Mask; MAX_HANDLERS],
    handler_count: usize,
    edge_count: usize,
}

impl Trie {
    pub(super) const fn new() -> Self {
        Self {
            keys: [0; EDGE_SLOTS],
            completions: [0; EDGE_SLOTS],
            handlers: [None; MAX_HANDLERS],
            masks: [0; MAX_HANDLERS],
            handler_count: 0,
            edge_count: 0,
        }
    }

    /// Adds the handlers that execute `N`, unless they are here already.
    pub(super) const fn add<N: Node>(&mut self) {
        macro_rules! variants {
            ($($mask:literal)*) => {$(
                if N::SHAPE.deserves($mask) {
                    self.push($mask, execute::<N, $mask>);
                }
            )*};
        }
        let place = self.insert(&N::SHAPE);
        if self.completions[place] == 0 {
            self.push(0, execute::<N, 0>);
            self.completions[place] = self.handler_count as u16;
            variants!(0b1 0b10 0b100 0b1000 0b10000 0b11 0b101 0b1001);
        }
    }

    const fn push(&mut self, mask: Mask, handler: Handler) {
        self.handler_count += 1;
        assert!(self.handler_count + 1 < MAX_HANDLERS, "the catalog has outgrown MAX_HANDLERS");
        self.handlers[self.handler_count] = Some(handler);
        self.masks[self.handler_count] = mask;
    }

    /// Gives the place of the shape's last edge.
    const fn insert(&mut self, shape: &Shape) -> usize {
        let mut prefix = Prefix::EMPTY;
        let mut index = 0;
        while index < shape.len {
            let key = prefix.key(shape.codes[index]);
            let place = self.find(key);
            if self.keys[place] == 0 {
                self.keys[place] = key;
                self.edge_count += 1;
            }
            prefix = Prefix(place as u32);
            index += 1;
        }
        assert!(self.edge_count < EDGE_SLOTS * 3 / 4, "the catalog has outgrown EDGE_BITS");
        prefix.0 as usize
    }

    /// The place that holds `key`, or the empty one where it belongs.
    #[inline]
    const fn find(&self, key: u32) -> usize {
        let mut place = (key.wrapping_mul(0x9E37_79B1) >> (32 - EDGE_BITS)) as usize;
        while self.keys[place] != key && self.keys[place] != 0 {
            place = (place + 1) % EDGE_SLOTS;
        }
        place
    }

    /// The prefix one symbol longer, if some shape has it.
    #[inline]
    pub(super) fn extend(&self, prefix: Prefix, symbol: Symbol) -> Option<Prefix> {
        let place = self.find(prefix.key(symbol.code()));
        (self.keys[place] != 0).then_some(Prefix(place as u32))
    }

    /// Whether this non-empty prefix is a whole shape.
    #[inline]
    pub(super) fn is_complete(&self, prefix: Prefix) -> bool {
        self.completions[prefix.0 as usize] != 0
    }

    /// If the prefix is a whole shape: the handler that takes the most of the `available` slots
    /// from registers, and the slots that it takes. Of two such handlers, the later slot wins.
    #[inline]
    pub(super) fn handler(&self, prefix: Prefix, available: Mask) -> Option<(Handler, Mask)> {
        let first = usize::from(self.completions[prefix.0 as usize]);
        let mut best = first;
        if first != 0 && available != 0 {
            let variants = (first + 1..).take_while(|&index| self.masks[index] != 0);
            best = variants
                .filter(|&index| self.masks[index] & !available == 0)
                .last()
                .unwrap_or(first);
        }
        Some((self.handlers[best]?, self.masks[best]))
    }
}
