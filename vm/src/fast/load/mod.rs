//! The loader: from verified stack code to threaded code, for each function on its first call.
//!
//! 1. [`translate`] recovers the expression [trees](tree) from the operand stack, and [`canonical`]
//!    builds each in the form that the catalog knows. [`zeroed`] finds the locals to clear.
//! 2. [`tile`] covers each tree with shapes of the catalog. Each tile becomes one instruction of a
//!    [`listing`].
//! 3. [`mirror`] marks the reads of slots whose value is in a register too.
//! 4. [`group`] joins the neighbouring instructions that share a handler, and picks its variant.
//! 5. [`encode`] writes the handlers' addresses and their operands.
//!
//! No limit on fuel or time covers this work, so it must stay linear in the size of the function.

mod canonical;
mod encode;
mod group;
mod listing;
mod mirror;
mod tile;
mod translate;
mod tree;
mod zeroed;

use std::collections::{BTreeMap, HashMap};

pub(super) use listing::SLOT_BYTES;

use super::Extras;
use super::dispatch::execute;
use super::node::{Escape, LINK_WORDS};
use super::request::Request;
use super::state::{Entry, POINTER_WORDS};
use crate::bytecode::Module;
use crate::machine::{Machine, Placement};
use encode::{Threaded, words_of};

/// The words of an `Escape` instruction.
const ESCAPE_WORDS: usize = POINTER_WORDS + 1 + LINK_WORDS;

/// What a function's translation needs to know of the rest.
struct Linkage<'a> {
    module: &'a Module,
    placement: &'a Placement,
    /// Empty if the code will not run.
    call_signatures: &'a [u32],
    extras: Extras,
}

/// For each call that a function makes in metered code with probes, by ascending instruction: how
/// far the callee's frame lies from its own.
#[cfg_attr(not(native_engine), allow(dead_code))]
pub(crate) fn call_distances(
    module: &Module,
    placement: &Placement,
    function: u32,
) -> Vec<(u32, u32)> {
    let (call_signatures, extras) = (&[][..], Extras { meter: true, probes: true });
    let linkage = Linkage { module, placement, call_signatures, extras };
    translate::translate(&linkage, function, module.code(function)).calls
}

/// As much of a module as has been called so far. Code never moves, so it is named by address.
pub(super) struct Loaded {
    /// By function.
    pub entries: Vec<Entry>,
    /// The bytes that the largest frame so far touches.
    pub max_frame: usize,
    /// For each of the module's signatures, the number that equal signatures share.
    call_signatures: Vec<u32>,
    /// The same number for each function's own signature.
    own_signatures: Vec<u32>,
    extras: Extras,
    /// The code that belongs to no function: the link of the outermost call, the `Escape` that it
    /// returns to, and the `Escape` that stands in for every function that is not loaded yet.
    runtime: Vec<u32>,
    /// The functions and their code, by its address.
    functions: BTreeMap<usize, (u32, Threaded)>,
}

impl Loaded {
    /// Prepares a verified module.
    pub(super) fn new(module: &Module, extras: Extras) -> Self {
        let mut numbers = HashMap::new();
        let signatures = (0..).zip(&module.signatures);
        let call_signatures =
            signatures.map(|(n, called)| *numbers.entry(called).or_insert(n)).collect();
        let own = module.functions.iter().map(|function| numbers.get(&function.signature));
        let own_signatures =
            own.map(|number| number.copied().unwrap_or(Entry::NO_SIGNATURE)).collect();

        // The outermost call's frame is the second slot, and its result goes to the first.
        let mut runtime = vec![SLOT_BYTES, 0];
        for request in [Request::Finish, Request::Load] {
            runtime.extend(words_of(execute::<Escape, 0> as *const u32));
            runtime.extend([request.code(), 0, 0]);
        }
        let start = runtime[LINK_WORDS + ESCAPE_WORDS..].as_ptr().expose_provenance();
        let entries = vec![Entry { start, signature: Entry::NO_SIGNATURE }; module.functions.len()];
        let functions = BTreeMap::new();
        Self { entries, max_frame: 0, call_signatures, own_signatures, extras, runtime, functions }
    }

    /// Where the outermost call returns to.
    pub(super) fn outermost_return(&self) -> *const u32 {
        self.runtime.as_ptr().wrapping_add(LINK_WORDS)
    }

    /// The first instruction of a defined function, which is translated if it has not been.
    pub(super) fn start(
        &mut self,
        module: &Module,
        machine: &Machine,
        function: u32,
    ) -> *const u32 {
        let index = function as usize;
        if !self.functions.contains_key(&self.entries[index].start) {
            let code = module.code(function);
            let (call_signatures, extras) = (&self.call_signatures[..], self.extras);
            let linkage =
                Linkage { module, placement: &machine.placement, call_signatures, extras };
            let listing = translate::translate(&linkage, function, code);
            self.max_frame = self.max_frame.max(listing.frame_bytes as usize);
            let mut threaded = encode::encode(code, &listing, &self.entries);
            let start = threaded.words.as_mut_ptr().expose_provenance();
            self.entries[index] = Entry { start, signature: self.own_signatures[index] };
            self.functions.insert(start, (function, threaded));
        }
        self.entries[index].start()
    }

    /// Where the `Escape` for an intrinsic of a loaded function ends.
    pub(super) fn past_escape(&self, function: u32, pc: u32) -> *const u32 {
        let entry = self.entries[function as usize];
        let escapes = &self.functions[&entry.start].1.escapes;
        let index = escapes.binary_search_by_key(&pc, |site| site.pc).expect("it has an `Escape`");
        entry.start().wrapping_add(escapes[index].position as usize)
    }

    /// The function and the bytecode instruction behind the node whose operands end at `ip`.
    /// `divides` says whether that node is a division.
    pub(super) fn site(&self, ip: *const u32, divides: bool) -> Option<(u32, u32)> {
        let (start, (function, code)) = self.functions.range(..ip.addr()).next_back()?;
        let position = (ip.addr() - start) / size_of::<u32>();
        let first = code.sites.partition_point(|site| (site.position as usize) < position);
        let site = code.sites[first..].iter().find(|site| site.divides == divides)?;
        Some((*function, site.pc))
    }
}
