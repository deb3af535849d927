//! Holds what a call of the library did against that function's description.

use weir_vm::library::description::{Description, ErrnoUse, Gives, State, Use};
use weir_vm::trace::{Event, HostCall};

use super::objects::{Kind, Live, Moment, Objects};

/// The size of `errno`, which is all that the library may touch without being led there.
const ERRNO_SIZE: u64 = 4;
const WORD: u64 = 8;

/// A finished call. The objects include those that it has allocated.
pub(super) struct Described<'a> {
    pub description: &'a Description,
    pub call: &'a HostCall<'a>,
    pub objects: &'a Objects,
    pub began: Moment,
}

impl<'a> Described<'a> {
    /// What the call has done although its description says otherwise, and to what.
    pub(super) fn breach(&self) -> Option<(&'static str, &'a Live)> {
        let by_events = self.call.events.iter().find_map(|&event| self.unexplained(event));
        let (verb, address) = by_events.or_else(|| Some(("give", self.unexplained_result()?)))?;
        Some((verb, self.objects.at(address)))
    }

    fn unexplained(&self, event: Event) -> Option<(&'static str, u64)> {
        let unless = |is_allowed: bool, verb, address| (!is_allowed).then_some((verb, address));
        let read = |at, size| unless(self.may_read(at, size), "read", at);
        let write = |at, size| unless(self.may_write(at, size), "write", at);
        match event {
            _ if self.goes_anywhere() => None,
            Event::Read { address, size } => read(address, size),
            Event::Write { address, size } => write(address, size),
            Event::Copy { to, from, size } => read(from, size).or_else(|| write(to, size)),
            Event::Allocate { address, .. } => unless(self.may_allocate(), "allocate", address),
            Event::Free { address } => {
                let is_passed = self.is_passed(address, |usage| usage == Use::Freed);
                unless(is_passed || self.is_new(address), "free", address)
            }
            _ => None,
        }
    }

    fn goes_anywhere(&self) -> bool {
        let Description { args, states, .. } = self.description;
        states.contains(&State::Library)
            || args.contains(&Use::Any)
            || args.contains(&Use::NewBlock)
    }

    fn may_allocate(&self) -> bool {
        let Description { args, gives, conversions, .. } = self.description;
        matches!(gives, Gives::Block | Gives::FirstOrBlock)
            || conversions.has_m && args.contains(&Use::Scanned)
    }

    fn may_read(&self, address: u64, size: u64) -> bool {
        size == 0
            || self.is_new(address)
            || self.is_passed(address, Use::reads)
            || self.is_listed(address, Use::Printed)
            || self.may_be_errno(address, size) && self.description.reads_errno()
    }

    fn may_write(&self, address: u64, size: u64) -> bool {
        size == 0
            || self.is_new(address)
            || self.is_passed(address, Use::writes)
            || self.is_listed(address, Use::Scanned)
            || self.is_listed(address, Use::Printed) && self.description.conversions.has_n
            || self.may_be_errno(address, size) && self.description.errno != ErrnoUse::Ignores
    }

    fn unexplained_result(&self) -> Option<u64> {
        let result = self.call.result.filter(|&result| result != 0)?;
        let is_block = || self.is_new(result) || self.objects.at(result).bytes.is_empty();
        // It may point just past the end.
        let is_within = || [result, result - 1].iter().any(|&it| self.meet(self.call.args[0], it));
        let is_explained = match self.description.gives {
            Gives::Within => is_within(),
            Gives::Block => is_block(),
            Gives::FirstOrBlock => result == self.call.args[0] || is_block(),
            Gives::Nothing | Gives::Handle(_) | Gives::Anything => true,
        };
        (!is_explained).then_some(result)
    }

    fn meet(&self, pointer: u64, address: u64) -> bool {
        pointer != 0 && std::ptr::eq(self.objects.at(pointer), self.objects.at(address))
    }

    fn is_new(&self, address: u64) -> bool {
        self.objects.at(address).born > self.began
    }

    fn is_passed(&self, address: u64, is_used_so: impl Fn(Use) -> bool) -> bool {
        let mut args = self.description.args.iter().zip(self.call.args);
        args.any(|(&usage, &pointer)| is_used_so(usage) && self.meet(pointer, address))
    }

    /// Whether a pointer in the list of extra arguments leads there.
    fn is_listed(&self, address: u64, usage: Use) -> bool {
        self.description.list().is_some_and(|(index, own)| {
            let list = self.call.args[index];
            let cells = (list..self.objects.at(list).bytes.end).step_by(WORD as usize);
            let mut pointers = cells.filter_map(|cell| self.call.word_at(cell));
            own == usage && pointers.any(|pointer| self.meet(pointer, address))
        })
    }

    fn may_be_errno(&self, address: u64, size: u64) -> bool {
        size == ERRNO_SIZE && matches!(self.objects.at(address).kind, Kind::Other)
    }
}
