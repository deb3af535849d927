//! The trie from shapes to handlers. It is built at compile time, so that start-up pays nothing.

use super::dispatch::{Handler, execute};
use super::node::Node;
use super::shape::Symbol;

const MAX_HANDLERS: usize = 1 << 13;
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

/// The edges are an open-addressed hash table.
pub(super) struct Trie {
    keys: [u32; EDGE_SLOTS],
    /// For each edge that completes a shape, its handler's index; else 0.
    completions: [u16; EDGE_SLOTS],
    handlers: [Option<Handler>; MAX_HANDLERS],
    handler_count: usize,
    edge_count: usize,
}

impl Trie {
    pub(super) const fn new() -> Self {
        Self {
            keys: [0; EDGE_SLOTS],
            completions: [0; EDGE_SLOTS],
            handlers: [None; MAX_HANDLERS],
            handler_count: 0,
            edge_count: 0,
        }
    }

    /// Adds the handler that executes `N`.
    pub(super) const fn add<N: Node>(&mut self) {
        self.insert(&N::SHAPE.codes, N::SHAPE.len, execute::<N>);
    }

    const fn insert(&mut self, codes: &[u16], len: usize, handler: Handler) {
        let mut prefix = Prefix::EMPTY;
        let mut index = 0;
        while index < len {
            let key = prefix.key(codes[index]);
            let place = self.find(key);
            if self.keys[place] == 0 {
                self.keys[place] = key;
                self.edge_count += 1;
            }
            prefix = Prefix(place as u32);
            index += 1;
        }
        assert!(self.edge_count < EDGE_SLOTS * 3 / 4, "the catalog has outgrown EDGE_BITS");
        if self.completions[prefix.0 as usize] == 0 {
            self.handler_count += 1;
            self.handlers[self.handler_count] = Some(handler);
            self.completions[prefix.0 as usize] = self.handler_count as u16;
        }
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

    /// The handler whose whole shape is this non-empty prefix.
    #[inline]
    pub(super) fn handler(&self, prefix: Prefix) -> Option<Handler> {
        self.handlers[usize::from(self.completions[prefix.0 as usize])]
    }
}
