//! What a function promises its callers.

use std::sync::Arc;

use cranelift_entity::{EntityRef, SecondaryMap};
use weir_vm::library::description::{Description, Ending, ErrnoUse, Gives, State, Use};

use super::ids::GlobalId;
use crate::collections::IdSet;

/// A footprint with more globals than this stands for all of them.
const MAX_GLOBALS: usize = 256;

/// The most that a call can do. No import calls back into the program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Effects {
    /// It returns a result that depends only on its arguments, like `cos`.
    None,
    /// It also reads memory through its arguments, like `strlen`.
    ReadsArguments,
    /// Its result depends only on its arguments, but it may trap or run for ever.
    MayStop,
    /// It may also read any memory. It writes none.
    ReadsMemory,
    /// It may do input and output, end the program, and write memory.
    #[default]
    Any,
}

impl Effects {
    /// The strongest promise that holds of a library function.
    #[doc(hidden)]
    pub fn of(description: &Description) -> Self {
        let Description { args, other_args, gives, states, errno, ending, .. } = *description;
        let mut uses = args.iter().chain([&other_args]);
        let changes_nothing = uses.clone().all(|it| matches!(it, Use::Value | Use::Read))
            && matches!(gives, Gives::Nothing | Gives::Within | Gives::Handle(State::Errno))
            && (states, errno, ending) == (&[][..], ErrnoUse::Ignores, Ending::Returns);
        match uses.any(|it| it.reads()) {
            _ if !changes_nothing => Self::Any,
            true => Self::ReadsArguments,
            false => Self::None,
        }
    }

    /// Whether a call surely returns and changes nothing, so that only its result matters.
    pub fn always_returns(self) -> bool {
        matches!(self, Self::None | Self::ReadsArguments)
    }

    /// Whether what a call does can depend on memory.
    pub fn reads_memory(self) -> bool {
        !matches!(self, Self::None | Self::MayStop)
    }
}

/// The memory outside its own frame that a function may touch.
#[derive(Clone, Debug, PartialEq)]
pub struct Footprint {
    globals: Option<Arc<[GlobalId]>>,
    through_pointers: bool,
}

impl Default for Footprint {
    fn default() -> Self {
        Self { globals: Some(Arc::default()), through_pointers: false }
    }
}

impl Footprint {
    pub(crate) fn new(globals: &IdSet<GlobalId>, through_pointers: bool) -> Self {
        let globals: Vec<_> = globals.iter().take(MAX_GLOBALS + 1).collect();
        Self { globals: (globals.len() <= MAX_GLOBALS).then(|| globals.into()), through_pointers }
    }

    /// The globals that it names, ascending, unless they are too many to list.
    pub fn globals(&self) -> Option<&[GlobalId]> {
        self.globals.as_deref()
    }

    /// Whether it also takes in every object whose address has escaped.
    pub fn goes_through_pointers(&self) -> bool {
        self.through_pointers
    }

    /// Whether it is no memory at all.
    pub fn is_empty(&self) -> bool {
        !self.through_pointers && self.globals().is_some_and(<[_]>::is_empty)
    }

    /// The same without the globals that are not kept, and with new numbers for the rest.
    pub(crate) fn renumbered(
        &self,
        is_kept: &SecondaryMap<GlobalId, bool>,
        new: &[GlobalId],
    ) -> Self {
        let renumber = |globals: &[GlobalId]| {
            globals.iter().filter(|&&id| is_kept[id]).map(|id| new[id.index()]).collect()
        };
        Self { globals: self.globals().map(renumber), ..*self }
    }
}
