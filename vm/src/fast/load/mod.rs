//! The loader: from verified stack code to threaded code.
//!
//! ```text
//! stack code -> trees (translate, canonical) -> tiles (tile, listing, mirror) -> groups (group) -> words (encode)
//! ```

mod canonical;
mod encode;
mod group;
mod listing;
mod mirror;
mod tile;
mod translate;
mod tree;
mod zeroed;

use std::collections::HashMap;

pub(super) use encode::{Site, Threaded};
pub(super) use listing::SLOT_BYTES;

use super::dispatch::{Entry, execute};
use super::node::Escape;
use super::request::Request;
use crate::bytecode::Module;
use crate::machine::Machine;

/// What a function's translation needs to know of the rest.
struct Linkage<'a> {
    module: &'a Module,
    machine: &'a Machine,
    /// For each of the module's signatures, the number that equal signatures share.
    call_signatures: Vec<u32>,
    metered: bool,
}

/// A module, ready to run.
pub(super) struct Loaded {
    pub code: Threaded,
    /// By function.
    pub entries: Vec<Entry>,
    /// The position that the outermost call returns to.
    pub finish: usize,
    /// The bytes that the largest frame touches.
    pub max_frame: usize,
}

/// Translates a verified module. `metered` code counts fuel and dispatches.
pub(super) fn load(module: &Module, machine: &Machine, metered: bool) -> Loaded {
    let mut numbers = HashMap::new();
    let call_signatures = (0..)
        .zip(&module.signatures)
        .map(|(index, called)| *numbers.entry(called).or_insert(index));
    let linkage = Linkage { module, machine, call_signatures: call_signatures.collect(), metered };
    let mut code = Threaded::default();
    // The link of the outermost call: its frame is the second slot, and its result goes to the first.
    code.words.extend([SLOT_BYTES, 0]);
    let finish = code.words.len();
    code.handler(execute::<Escape, 0>);
    code.words.extend([Request::Finish.code(), 0, 0]);

    let (mut entries, mut max_frame) = (Vec::new(), 0);
    for (index, function) in (0..).zip(&module.functions) {
        let signature = numbers.get(&function.signature).filter(|_| function.code.is_some());
        entries.push(Entry {
            start: code.words.len() as u32,
            signature: signature.copied().unwrap_or(u32::MAX),
        });
        if let Some(body) = &function.code {
            let listing = translate::translate(&linkage, index, body);
            max_frame = max_frame.max(listing.frame_bytes as usize);
            code.function(index, body, &listing);
        }
    }
    code.link(|function| entries[function as usize].start);
    Loaded { code, entries, finish, max_frame }
}
