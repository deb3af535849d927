//! Guest memory as a library function sees it: every way to its bytes costs fuel.
//!
//! A range is checked, then paid for, and only then lent. A search, whose length is not known in
//! advance, is lent one window after another. No window is larger than what was paid before it,
//! apart from a small first one, so even a search that misreports cannot outrun its fuel.

use super::host::Trapping;
use super::tab::Tab;
use crate::ledger::Ledger;
use crate::memory::{Event, Memory};
use crate::scalar::Access;
use crate::trap::Stop;

const FIRST_WINDOW: u64 = 1 << 10;
const LARGEST_WINDOW: u64 = 1 << 20;

pub(crate) struct Guest<'a, 'm> {
    memory: &'a mut Memory,
    tab: &'a Tab<'m>,
}

impl<'a, 'm> Guest<'a, 'm> {
    #[inline(always)]
    pub(super) fn new(memory: &'a mut Memory, tab: &'a Tab<'m>) -> Self {
        Self { memory, tab }
    }

    #[inline(always)]
    pub(super) fn load(&self, access: Access, address: u64) -> Trapping<u64> {
        self.tab.charge_bytes(access.size().into())?;
        self.memory.load(access, address)
    }

    /// Like [`load`](Self::load), for a value that the program need not have set.
    pub(super) fn load_unlogged(&self, access: Access, address: u64) -> Trapping<u64> {
        self.tab.charge_bytes(access.size().into())?;
        self.memory.load_unlogged(access, address)
    }

    #[inline(always)]
    pub(super) fn store(&mut self, access: Access, address: u64, bits: u64) -> Trapping<()> {
        self.tab.charge_bytes(access.size().into())?;
        self.memory.store(access, address, bits)
    }

    /// Stores an `int` in one of the library's own objects, which cannot fail.
    pub(super) fn store_own(&mut self, address: u64, value: i32) {
        self.tab.owe(size_of::<i32>() as u64);
        let stored = self.memory.store(Access::I32, address, value as u64);
        stored.expect("the library's objects are placed at the start");
    }

    /// A reader, by index, of the `int`s in a struct that the program may have set only in part.
    pub(super) fn fields(&self, address: u64, size: u64) -> Trapping<impl Fn(u64) -> i64> {
        self.memory.check(address, size)?;
        self.tab.charge_bytes(size)?;
        let memory = &*self.memory;
        Ok(move |index| {
            assert!(4 * index < size, "a field lies within its struct");
            memory.load(Access::I32, address + 4 * index).unwrap_or_default() as i64
        })
    }

    #[inline]
    pub(super) fn read(&self, address: u64, size: u64) -> Trapping<&[u8]> {
        self.admit(address, size)?;
        self.memory.read(address, size)
    }

    /// Counts a range as read, and so traps unless it is valid, but gives nothing of it.
    pub(super) fn require(&self, address: u64, size: u64) -> Trapping<()> {
        self.memory.note(Event::Read { address, size });
        self.memory.check(address, size)
    }

    #[inline]
    pub(super) fn bytes_mut(&mut self, address: u64, size: u64) -> Trapping<&mut [u8]> {
        self.admit(address, size)?;
        self.memory.bytes_mut(address, size)
    }

    #[inline]
    pub(super) fn write(&mut self, address: u64, bytes: &[u8]) -> Trapping<()> {
        self.bytes_mut(address, bytes.len() as u64)?.copy_from_slice(bytes);
        Ok(())
    }

    /// Writes `text` and a terminator.
    #[inline]
    pub(super) fn write_string(&mut self, address: u64, text: &[u8]) -> Trapping<()> {
        let place = self.bytes_mut(address, text.len() as u64 + 1)?;
        place[..text.len()].copy_from_slice(text);
        place[text.len()] = 0;
        Ok(())
    }

    #[inline]
    pub(super) fn fill(&mut self, to: u64, byte: u8, size: u64) -> Trapping<()> {
        self.bytes_mut(to, size)?.fill(byte);
        Ok(())
    }

    /// Copies bytes. The ranges may overlap.
    #[inline]
    pub(super) fn copy(&mut self, to: u64, from: u64, size: u64) -> Trapping<()> {
        if size > FIRST_WINDOW {
            self.memory.check(from, size)?;
        }
        self.admit(to, size)?;
        self.memory.copy(to, from, size)
    }

    /// Lets `source` write up to `size` bytes, but no more than exhaust the fuel. It says how many
    /// it wrote, and only those count.
    pub(super) fn receive<E: From<Stop>>(
        &mut self,
        address: u64,
        size: u64,
        source: impl FnOnce(&mut [u8]) -> Result<usize, E>,
    ) -> Result<u64, E> {
        self.memory.check(address, size)?;
        let room = size.min(self.tab.too_many_bytes());
        let size = self.memory.receive(address, room, source)?;
        self.tab.charge_bytes(size)?;
        Ok(size)
    }

    /// The C string at `address`, without its terminator and cut to `limit` bytes.
    #[inline]
    pub(super) fn string_within(&self, address: u64, limit: u64) -> Trapping<&[u8]> {
        let window = self.memory.peek(address, limit.min(FIRST_WINDOW));
        let Some(length) = memchr::memchr(0, window) else {
            return self.long_string(address, limit);
        };
        self.memory.note(Event::Read { address, size: length as u64 + 1 });
        self.tab.charge_bytes(length as u64 + 1).map(|()| &window[..length])
    }

    #[inline(never)]
    fn long_string(&self, address: u64, limit: u64) -> Trapping<&[u8]> {
        let end = self.find(address, limit, |window| memchr::memchr(0, window))?;
        Ok(self.memory.peek(address, end.map_or(limit, |(length, _)| length)))
    }

    /// The index and the value of the first of `limit` bytes that `find` picks from a window.
    #[inline(always)]
    pub(super) fn find(
        &self,
        address: u64,
        limit: u64,
        find: impl Fn(&[u8]) -> Option<usize>,
    ) -> Trapping<Option<(u64, u8)>> {
        self.search([address], limit, |[window]| find(window).map(|index| (index, window[index])))
    }

    /// Goes through up to `limit` bytes at each address, in windows of equal length, until `find`
    /// gives an index in them. As in C, nothing past that counts as read.
    #[inline(always)]
    pub(super) fn search<const N: usize, T>(
        &self,
        addresses: [u64; N],
        limit: u64,
        find: impl Fn([&[u8]; N]) -> Option<(usize, T)>,
    ) -> Trapping<Option<(u64, T)>> {
        let available =
            addresses.into_iter().map(|it| self.memory.open_from(it)).fold(u64::MAX, u64::min);
        // Whole words are lent, since those are compared fastest.
        let reach = available.min(limit.saturating_add(7) & !7);
        let (mut start, mut end) = (0, reach.min(FIRST_WINDOW));
        let found = loop {
            match find(addresses.map(|address| self.memory.peek(address + start, end - start))) {
                Some((index, value)) => break Some((start + index as u64, value)),
                None if end == reach => break None,
                None => self.tab.charge_bytes(N as u64 * (end - start))?,
            }
            (start, end) = (end, reach.min(end + end.min(LARGEST_WINDOW)));
        };
        let found = found.filter(|&(index, _)| index < limit);
        let length = found.as_ref().map_or(limit.min(reach + 1), |(index, _)| index + 1);
        addresses.into_iter().try_for_each(|address| self.require(address, length))?;
        self.tab.charge_bytes(N as u64 * (length - start))?;
        Ok(found)
    }

    /// Has `parse` read ever longer prefixes of all that follows `address`, until one is enough.
    #[inline(always)]
    pub(super) fn parse<T>(&self, address: u64, parse: impl Fn(&[u8]) -> Prefix<T>) -> Trapping<T> {
        let available = self.memory.open_from(address);
        let mut size = available.min(FIRST_WINDOW);
        loop {
            let Prefix { value, used, seen } = parse(self.memory.peek(address, size));
            if seen as u64 <= size || size == available {
                self.require(address, used as u64)?;
                return self.tab.charge_bytes(seen as u64).and(Ok(value));
            }
            self.tab.charge_bytes(size)?;
            size = available.min(2 * size);
        }
    }

    /// Pays for a range. A bad one is reported as such, and not as a lack of fuel.
    #[inline(always)]
    fn admit(&self, address: u64, size: u64) -> Trapping<()> {
        if size > FIRST_WINDOW {
            self.memory.check(address, size)?;
        }
        self.tab.charge_bytes(size)
    }
}

/// What a parser made of a prefix.
pub(super) struct Prefix<T> {
    pub value: T,
    /// How many bytes count as read.
    pub used: usize,
    /// How many bytes the value may depend on.
    pub seen: usize,
}

/// What needs no bytes.
impl<'m> Guest<'_, 'm> {
    pub(super) fn tab(&self) -> &Tab<'m> {
        self.tab
    }

    pub(super) fn ledger(&self) -> &Ledger {
        self.memory.ledger()
    }

    /// Opens more of the heap. The system clears a page only when something that pays touches it.
    pub(super) fn grow(&mut self, size: u64) -> Option<u64> {
        self.memory.grow(size)
    }

    pub(super) fn heap_start(&self) -> u64 {
        self.memory.heap_start()
    }

    pub(super) fn end(&self) -> u64 {
        self.memory.end()
    }

    pub(super) fn limit(&self) -> u64 {
        self.memory.limit()
    }

    /// How many bytes are open from `address` on.
    pub(super) fn open_from(&self, address: u64) -> u64 {
        self.memory.open_from(address)
    }

    #[inline(always)]
    pub(super) fn is_logged(&self) -> bool {
        self.memory.is_logged()
    }

    #[inline(always)]
    pub(super) fn note(&self, event: Event) {
        self.memory.note(event);
    }

    /// The way around every charge, with which the tests plant faults.
    #[cfg(test)]
    pub(super) fn unguarded(&self) -> &Memory {
        self.memory
    }
}
