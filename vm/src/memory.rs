//! The guest's address space: one lazily touched mapping whose base never moves.
//!
//! ```text
//! 0 | null guard | globals | <- stack | heap -> | end ... limit
//! ```
//!
//! A guest address is an offset into the mapping. Everything from the guard to `end` is open to the
//! guest, so a wild pointer can harm its own program and nothing else.

use std::cell::RefCell;
use std::fmt;
use std::mem::ManuallyDrop;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use memmap2::{MmapMut, MmapOptions};

use crate::ledger::{Ledger, Share};
use crate::scalar::Access;
use crate::trap::{Stop, TrapKind};

/// Addresses below this are invalid, so that a null pointer traps even with an offset.
pub(crate) const NULL_GUARD: u64 = 1 << 16;
/// A pointer to a function is its index plus this, which lies far above any memory.
pub(crate) const FUNCTION_BASE: u64 = 1 << 48;
/// Mapped bytes past the limit, which let a scalar access be checked by its first byte alone.
const SPARE: u64 = 8;
/// However small the heap, the host has this much for its buffers.
const LEAST_HOST_ROOM: u64 = 1 << 20;

/// Something that an intrinsic or a host function did to guest memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields are addresses and sizes in bytes, as their names say")]
pub enum Event {
    /// Bytes were read, and their values used.
    Read { address: u64, size: u64 },
    /// Bytes were overwritten.
    Write { address: u64, size: u64 },
    /// Bytes were copied, and not otherwise looked at.
    Copy { to: u64, from: u64, size: u64 },
    /// A heap block, with undefined contents, was handed to the guest.
    Allocate { address: u64, size: u64 },
    /// The guest asked to free a heap block.
    Free { address: u64 },
}

/// The memory of a guest. Every access is checked.
pub struct Memory {
    bytes: ManuallyDrop<MmapMut>,
    anchor: Anchor,
    heap_start: u64,
    /// The first address past the open ones.
    end: u64,
    ledger: Ledger,
    /// What the open part of the heap takes of that.
    heap: Share,
    /// What has been done since an observer was last told, if one is watching. The engines' own
    /// loads and stores go unlogged, since an observer sees their instructions.
    log: Option<RefCell<Vec<Event>>>,
    /// How many bytes the host has been given, by which tests measure its work.
    #[cfg(test)]
    pub(crate) lent: std::cell::Cell<u64>,
}

/// Tells one [`Memory`] from the others, and keeps its bytes mapped even once it is dropped. The
/// engines need both, because an embedder can swap the memories of two instances.
#[derive(Clone, Default)]
pub(crate) struct Anchor(Arc<OnceLock<MmapMut>>);

impl Anchor {
    pub(crate) fn holds(&self, memory: &Memory) -> bool {
        Arc::ptr_eq(&self.0, &memory.anchor.0)
    }
}

impl Drop for Memory {
    #[expect(unsafe_code, reason = "the mapping moves out")]
    fn drop(&mut self) {
        // SAFETY: nothing uses the field after this.
        _ = self.anchor.0.set(unsafe { ManuallyDrop::take(&mut self.bytes) });
    }
}

impl fmt::Debug for Memory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Memory").field("end", &self.end).finish_non_exhaustive()
    }
}

impl Memory {
    /// Reserves addresses up to `limit`, or as many as the system grants, and opens those below
    /// `heap_start`.
    pub(crate) fn new(heap_start: u64, limit: u64) -> std::io::Result<Self> {
        let mut heap = limit.min(FUNCTION_BASE / 2).saturating_sub(heap_start);
        loop {
            match reserve(heap_start + heap + SPARE) {
                Ok(bytes) => {
                    // A program that has filled its heap can still print, and call `setjmp`.
                    let ledger = Ledger::new(heap + LEAST_HOST_ROOM.max(heap / 2));
                    let heap = ledger.lasting_share();
                    return Ok(Self {
                        bytes: ManuallyDrop::new(bytes),
                        anchor: Anchor::default(),
                        heap_start,
                        end: heap_start,
                        ledger,
                        heap,
                        log: None,
                        #[cfg(test)]
                        lent: 0.into(),
                    });
                }
                Err(error) if heap == 0 => return Err(error),
                Err(_) => heap /= 2,
            }
        }
    }

    /// Asks the system for huge pages in a range, which spare a large program most of its page
    /// faults and TLB misses. The start of the range is left out, so a small program stays small.
    pub(crate) fn prefer_huge_pages(&self, range: Range<u64>) {
        const SMALL_START: u64 = 2 << 20;
        let (start, end) = (range.start + SMALL_START, range.end.min(self.bytes.len() as u64));
        #[cfg(target_os = "linux")]
        if start < end {
            // It is only advice, so a refusal changes nothing.
            _ = self.bytes.advise_range(
                memmap2::Advice::HugePage,
                start as usize,
                (end - start) as usize,
            );
        }
        #[cfg(not(target_os = "linux"))]
        let _ = (start, end);
    }

    /// The `size` bytes at `address`.
    #[inline]
    pub fn read(&self, address: u64, size: u64) -> Result<&[u8], Stop> {
        self.note(Event::Read { address, size });
        Ok(&self.bytes[self.range(address, size)?])
    }

    /// Overwrites the bytes at `address`.
    #[inline]
    pub fn write(&mut self, address: u64, bytes: &[u8]) -> Result<(), Stop> {
        self.bytes_mut(address, bytes.len() as u64)?.copy_from_slice(bytes);
        Ok(())
    }

    /// The `size` bytes at `address`, to be overwritten.
    #[inline]
    pub fn bytes_mut(&mut self, address: u64, size: u64) -> Result<&mut [u8], Stop> {
        self.note(Event::Write { address, size });
        let range = self.range(address, size)?;
        Ok(&mut self.bytes[range])
    }

    /// Offers `source` this many bytes. Only those that it says it wrote count as written.
    pub(crate) fn receive<E: From<Stop>>(
        &mut self,
        address: u64,
        room: u64,
        source: impl FnOnce(&mut [u8]) -> Result<usize, E>,
    ) -> Result<u64, E> {
        self.check(address, room)?;
        let start = if room == 0 { 0 } else { address as usize };
        let size = source(&mut self.bytes[start..][..room as usize])? as u64;
        self.count(size);
        self.note(Event::Write { address, size });
        Ok(size)
    }

    /// The C string at `address`, without its terminator.
    #[inline]
    pub fn c_string(&self, address: u64) -> Result<&[u8], Stop> {
        let rest = &self.bytes[self.index(address)?..self.end as usize];
        let text = &rest[..memchr::memchr(0, rest).unwrap_or(rest.len())];
        self.read(address, text.len() as u64 + 1).and(Ok(text))
    }

    /// The canonical bits of the scalar at `address`.
    #[inline]
    pub(crate) fn load(&self, access: Access, address: u64) -> Result<u64, Stop> {
        self.note(Event::Read { address, size: access.size().into() });
        self.load_unlogged(access, address)
    }

    /// Stores the low bytes of `bits` at `address`.
    #[inline]
    pub(crate) fn store(&mut self, access: Access, address: u64, bits: u64) -> Result<(), Stop> {
        self.note(Event::Write { address, size: access.size().into() });
        self.store_unlogged(access, address, bits)
    }

    /// Copies bytes. The ranges may overlap.
    #[inline]
    pub(crate) fn copy(&mut self, to: u64, from: u64, size: u64) -> Result<(), Stop> {
        self.note(Event::Copy { to, from, size });
        let (from, to) = (self.range(from, size)?, self.range(to, size)?);
        self.bytes.copy_within(from, to.start);
        Ok(())
    }

    #[inline]
    pub(crate) fn fill(&mut self, to: u64, byte: u8, size: u64) -> Result<(), Stop> {
        self.bytes_mut(to, size)?.fill(byte);
        Ok(())
    }

    /// Up to `size` of the bytes that are open from `address` on, unlogged. The caller notes how
    /// many it has used.
    #[inline(always)]
    pub(crate) fn peek(&self, address: u64, size: u64) -> &[u8] {
        let size = size.min(self.open_from(address));
        self.count(size);
        self.bytes.get(address as usize..(address + size) as usize).unwrap_or_default()
    }

    /// How many bytes are open from `address` on.
    #[inline]
    pub(crate) fn open_from(&self, address: u64) -> u64 {
        if address < NULL_GUARD { 0 } else { self.end.saturating_sub(address) }
    }

    #[inline(always)]
    pub(crate) fn load_unlogged(&self, access: Access, address: u64) -> Result<u64, Stop> {
        let start = self.index(address)?;
        self.count(access.size().into());
        let mut word = [0; 8];
        word.copy_from_slice(&self.bytes[start..start + 8]);
        Ok(access.extend(u64::from_le_bytes(word)))
    }

    #[inline(always)]
    pub(crate) fn store_unlogged(
        &mut self,
        access: Access,
        address: u64,
        bits: u64,
    ) -> Result<(), Stop> {
        let start = self.index(address)?;
        self.count(access.size().into());
        let (place, word) = (&mut self.bytes[start..start + 8], bits.to_le_bytes());
        // Constant lengths compile to single stores.
        match access.size() {
            1 => place[0] = word[0],
            2 => place[..2].copy_from_slice(&word[..2]),
            4 => place[..4].copy_from_slice(&word[..4]),
            _ => place.copy_from_slice(&word),
        }
        Ok(())
    }

    /// Opens `size` more bytes, all zero, and gives their address; or `None` past the limit.
    pub(crate) fn grow(&mut self, size: u64) -> Option<u64> {
        let start = self.end;
        let end = start.checked_add(size).filter(|&end| end <= self.limit())?;
        self.heap.grow(size).ok()?;
        self.end = end;
        // A store that straddled the old end may have left bytes here.
        self.bytes[start as usize..][..SPARE as usize].fill(0);
        Some(start)
    }

    pub(crate) fn anchor(&self) -> Anchor {
        self.anchor.clone()
    }

    /// What the heap, and all that the host keeps for the guest, is charged to.
    /// The address that the heap cannot grow past.
    pub(crate) fn limit(&self) -> u64 {
        self.bytes.len() as u64 - SPARE
    }

    pub(crate) fn ledger(&self) -> &Ledger {
        &self.ledger
    }

    /// Where the heap begins, a multiple of 16.
    pub(crate) fn heap_start(&self) -> u64 {
        self.heap_start
    }

    /// The first address past the open ones.
    pub(crate) fn end(&self) -> u64 {
        self.end
    }

    /// The host's pointer to the first byte past the null guard, and the number of open bytes from
    /// there. Eight bytes are mapped at each of those.
    #[inline(always)]
    pub(crate) fn raw_parts(&mut self) -> (*mut u8, u64) {
        (self.bytes.as_mut_ptr().wrapping_add(NULL_GUARD as usize), self.end - NULL_GUARD)
    }

    /// Starts or stops recording events.
    pub(crate) fn set_logged(&mut self, logged: bool) {
        self.log = logged.then(RefCell::default);
    }

    pub(crate) fn is_logged(&self) -> bool {
        self.log.is_some()
    }

    /// Records an event, if the log is on.
    #[inline(always)]
    pub(crate) fn note(&self, event: Event) {
        if let Some(log) = &self.log {
            std::hint::cold_path();
            log.borrow_mut().push(event);
        }
    }

    /// Replaces `events` with those recorded since the last call.
    pub(crate) fn take_events(&mut self, events: &mut Vec<Event>) {
        events.clear();
        if let Some(log) = &mut self.log {
            std::mem::swap(log.get_mut(), events);
        }
    }

    #[inline(always)]
    fn index(&self, address: u64) -> Result<usize, Stop> {
        if address.wrapping_sub(NULL_GUARD) < self.end - NULL_GUARD {
            Ok(address as usize)
        } else {
            Err(invalid_access(address))
        }
    }

    /// An empty range is valid at any address: real programs pass null with a size of zero.
    #[inline]
    pub(crate) fn check(&self, address: u64, size: u64) -> Result<(), Stop> {
        if size > 0 && size > self.end - self.index(address)? as u64 {
            return Err(invalid_access(self.end));
        }
        Ok(())
    }

    #[inline]
    fn range(&self, address: u64, size: u64) -> Result<Range<usize>, Stop> {
        self.check(address, size)?;
        self.count(size);
        Ok(if size == 0 { 0..0 } else { address as usize..(address + size) as usize })
    }

    #[inline(always)]
    fn count(&self, _size: u64) {
        #[cfg(test)]
        self.lent.update(|lent| lent + _size);
    }
}

/// Zeroed bytes that take no memory until they are touched.
pub(crate) fn reserve(size: u64) -> std::io::Result<MmapMut> {
    let size = usize::try_from(size).map_err(|_| std::io::ErrorKind::OutOfMemory)?;
    MmapOptions::new().len(size).no_reserve_swap().map_anon()
}

/// The trap for an access at an address that is not open.
#[cold]
pub(crate) fn invalid_access(address: u64) -> Stop {
    let message = if address < NULL_GUARD {
        format!("invalid memory access through a null pointer (address {address:#x})")
    } else {
        format!("invalid memory access at address {address:#x}, which is out of range")
    };
    Stop::trap_with(TrapKind::InvalidAccess, message)
}

#[cfg(test)]
mod tests {
    use super::*;

    const END: u64 = NULL_GUARD + 64;

    fn memory() -> Memory {
        Memory::new(END, END + 32).unwrap()
    }

    #[test]
    fn only_open_addresses_are_valid() {
        let memory = memory();
        for address in [0, NULL_GUARD - 1, END, FUNCTION_BASE, u64::MAX] {
            assert!(memory.load(Access::U8, address).is_err(), "{address:#x}");
        }
        assert_eq!(memory.load(Access::I64, END - 1), Ok(0));
        assert!(memory.read(END - 1, 2).is_err());
        assert!(memory.read(NULL_GUARD, u64::MAX).is_err());
        assert_eq!(memory.read(0, 0), Ok(&[][..]));
    }

    #[test]
    fn the_heap_grows_zeroed_up_to_the_limit() {
        let mut memory = memory();
        memory.store(Access::I64, END - 1, u64::MAX).unwrap();
        assert_eq!(memory.grow(32), Some(END));
        assert_eq!(memory.load(Access::I64, END), Ok(0));
        assert_eq!(memory.grow(1), None);
        assert_eq!(memory.grow(u64::MAX), None);
    }

    #[test]
    fn a_string_must_end_within_memory() {
        let mut memory = memory();
        memory.write(END - 3, b"abc").unwrap();
        assert!(memory.c_string(END - 3).is_err());
        memory.fill(END - 1, 0, 1).unwrap();
        memory.set_logged(true);
        assert_eq!(memory.c_string(END - 3), Ok(&b"ab"[..]));
        let mut events = Vec::new();
        memory.take_events(&mut events);
        assert_eq!(events, [Event::Read { address: END - 3, size: 3 }]);
    }
}
