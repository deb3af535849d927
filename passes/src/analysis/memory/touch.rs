//! What may be done with some memory, and what a call does with it in the callee's own terms.

use std::ops::{BitOr, BitOrAssign};

use smallvec::{SmallVec, smallvec};
use weir_vm::library::description::{Description, ErrnoUse, Gives, State, Use};

use super::provenance::Root;
use crate::ir::{Effects, FunctionDecl};

/// A set of things that may be done with some memory.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Touch(u8);

impl Touch {
    pub(super) const NONE: Self = Self(0);
    pub(super) const READ: Self = Self(1);
    pub(super) const WRITE: Self = Self(1 << 1);
    pub(super) const KEEP: Self = Self(1 << 2);
    pub(super) const WIDE: Self = Self(1 << 3);
    /// An unknown amount is first added to the pointer.
    pub(super) const INDEXED: Self = Self(1 << 4);
    /// The pointer is first subtracted from or scrambled.
    pub(super) const WILD: Self = Self(1 << 5);

    /// Reading or writing any part of an object.
    fn anywhere(reads: bool, writes: bool) -> Self {
        let access = Self::READ.only_if(reads) | Self::WRITE.only_if(writes);
        access | Self::WIDE.only_if(reads || writes)
    }

    pub(super) fn only_if(self, holds: bool) -> Self {
        if holds { self } else { Self::NONE }
    }

    pub(super) fn has(self, any: Self) -> bool {
        self.0 & any.0 != 0
    }

    pub fn reads(self) -> bool {
        self.has(Self::READ)
    }

    pub fn writes(self) -> bool {
        self.has(Self::WRITE)
    }

    pub fn accesses(self) -> bool {
        self.has(Self::READ | Self::WRITE)
    }

    /// Whether its address may be stored, returned or otherwise lost from sight.
    pub fn keeps(self) -> bool {
        self.has(Self::KEEP)
    }

    /// Whether more of it is used than one scalar at its start.
    pub fn is_wide(self) -> bool {
        self.has(Self::WIDE)
    }
}

impl BitOr for Touch {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Touch {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

/// What a call may do with memory, apart from the callee's frame and the globals that it names.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Interface {
    /// Through each argument.
    pub params: SmallVec<[Touch; 16]>,
    /// Through the pointers in the list that is its last argument.
    pub listed: Touch,
    /// To any exposed object.
    pub unknown: Touch,
    pub errno: Touch,
    /// Whether its result may point where its first argument does, without that being kept.
    pub gives_first: bool,
}

impl Interface {
    /// That of a library function which is passed `count` arguments.
    pub(super) fn of(description: &Description, count: usize) -> Self {
        let Description { conversions, errno, gives, states, .. } = *description;
        let mut interface = Self {
            errno: Touch::anywhere(description.reads_errno(), errno != ErrnoUse::Ignores),
            gives_first: matches!(gives, Gives::Within | Gives::FirstOrBlock),
            ..Self::default()
        };
        let mut goes_anywhere = states.contains(&State::Library);
        for usage in (0..count).map(|index| description.usage(index)) {
            // A number may be an address, and come back as a result.
            let keeps = Touch::KEEP.only_if(matches!(usage, Use::Value | Use::Any));
            interface.params.push(Touch::anywhere(usage.reads(), usage.writes()) | keeps);
            match usage {
                Use::Printed => interface.listed = Touch::anywhere(true, conversions.has_n),
                Use::Scanned => interface.listed = Touch::anywhere(false, true),
                Use::End => interface.params[0] |= Touch::KEEP,
                Use::NewBlock | Use::Any => goes_anywhere = true,
                _ => {}
            }
        }
        Self { unknown: Touch::anywhere(goes_anywhere, goes_anywhere), ..interface }
    }

    /// An import that is not the library's promises only its [`Effects`].
    pub(super) fn of_import(import: &FunctionDecl) -> Self {
        let count = import.signature.params.len();
        let unknown =
            Touch::anywhere(import.effects.reads_memory(), import.effects == Effects::Any);
        match import.provider.description() {
            Some(description) => Self::of(description, count),
            None => {
                Self { params: smallvec![unknown | Touch::KEEP; count], unknown, ..Self::default() }
            }
        }
    }

    /// Adds what is done to a root of the callee's.
    pub(super) fn add(&mut self, root: Root, touch: Touch) {
        match root {
            Root::Parameter(index) => {
                let index = index as usize;
                self.params.resize(self.params.len().max(index + 1), Touch::NONE);
                self.params[index] |= touch;
            }
            Root::Block(_) | Root::Unknown if touch.accesses() => {
                self.unknown |= Touch::anywhere(touch.reads(), touch.writes());
            }
            Root::Errno => self.errno |= touch,
            _ => {}
        }
    }

    /// All of it, for a caller that cannot see into lists or follow results.
    pub(super) fn touches(&self) -> impl Iterator<Item = (Root, Touch)> {
        let params = (0..).map(Root::Parameter).zip(self.params.iter().copied());
        let given = (Root::Parameter(0), Touch::KEEP.only_if(self.gives_first));
        let others =
            [given, (Root::Unknown, self.unknown | self.listed), (Root::Errno, self.errno)];
        params.chain(others).filter(|it| it.1 != Touch::NONE)
    }
}
