//! What library functions work on, and the steps that many of them share.

use std::collections::BTreeMap;
use std::io;
use std::time::{Duration, Instant};

use super::errno::{self, Errno, Failure, Fallible};
use super::heap::{self, Heap};
use super::io::Files;
use super::random::{Additive, Rand48};
use crate::environment::Environment;
use crate::memory::{Event, Memory};
use crate::meter::Meter;
use crate::scalar::Access;
use crate::trap::Stop;

/// How many bytes the library scans, copies or fills for one unit of fuel.
const BYTES_PER_FUEL: u64 = 32;

/// The result of work that can only fail by ending the program.
pub(super) type Trapping<T> = Result<T, Stop>;

/// What a library function works on.
pub(crate) struct Host<'a> {
    pub memory: &'a mut Memory,
    pub meter: &'a mut Meter,
    pub state: &'a mut State,
}

/// What the library keeps between calls.
pub(crate) struct State {
    pub(super) heap: Heap,
    pub(super) files: Files,
    /// The address of each environment variable's value.
    pub(super) variables: BTreeMap<Vec<u8>, u64>,
    /// The address of the program's `environ`, if it has one, and the block that it points to.
    pub(super) environ: Option<(u64, u64)>,
    /// The name that a failed assertion reports.
    pub(super) program_name: Vec<u8>,
    pub(super) random: Additive,
    pub(super) rand48: Rand48,
    /// Where `strtok` goes on.
    pub(super) next_token: u64,
    pub(super) started: Instant,
    pub(super) slept: Duration,
    pub(super) scratch: Scratch,
}

/// Buffers that formatting and scanning reuse, so that a call allocates nothing.
#[derive(Default)]
pub(super) struct Scratch {
    pub format: Vec<u8>,
    pub text: Vec<u8>,
    pub number: String,
}

/// The library's own objects, by offset from the start of the heap.
///
/// They are there from the first, because a program needs `errno` most when memory has run out.
#[derive(Clone, Copy)]
pub(super) enum Static {
    Errno = 0,
    /// The name of the zone that `gmtime` gives.
    GmtName = 8,
    /// The name of the zone that `localtime` gives.
    UtcName = 12,
    BrokenDownTime = 16,
    TimeText = 80,
    TemporaryName = 160,
    /// One place for each known error's message, and one for the rest.
    Messages = 192,
}

impl Static {
    pub(super) const MESSAGE_SIZE: u64 = 64;
    const TOTAL_SIZE: u64 = Self::Messages as u64 + (errno::KNOWN_LIMIT + 1) * Self::MESSAGE_SIZE;
}

impl State {
    pub(crate) fn new(mut environment: Environment, memory: &mut Memory) -> io::Result<Self> {
        let no_room = || io::Error::other("the memory limit leaves no room for the C library");
        let size = Static::TOTAL_SIZE;
        let address = memory.grow(size).ok_or_else(no_room)?;
        memory.note(Event::Allocate { address, size });
        memory.note(Event::Write { address, size });

        let mut heap = Heap::new(memory);
        let mut variables = BTreeMap::new();
        for (name, value) in std::mem::take(&mut environment.variables) {
            let address =
                heap.allocate(memory, value.len() as u64 + 1, heap::ALIGN).ok_or_else(no_room)?;
            write_string(memory, address, &value).map_err(io::Error::other)?;
            variables.insert(name, address);
        }
        let base_name = environment.program.rsplit(|&byte| byte == b'/').next();
        Ok(Self {
            heap,
            variables,
            environ: None,
            program_name: base_name.unwrap_or_default().into(),
            files: Files::new(environment, memory.heap_limit())?,
            random: Additive::new(1),
            rand48: Rand48::default(),
            next_token: 0,
            started: Instant::now(),
            slept: Duration::ZERO,
            scratch: Scratch::default(),
        })
    }

    /// Writes out what the streams hold. As in C's `exit`, a stream that fails goes unreported.
    pub(crate) fn flush(&mut self) -> Trapping<()> {
        match self.files.flush_all() {
            Err(Failure::Stop(stop)) => Err(stop),
            Ok(()) | Err(Failure::Errno(_)) => Ok(()),
        }
    }
}

impl Host<'_> {
    pub(super) fn address_of(&self, object: Static) -> u64 {
        self.memory.heap_start() + object as u64
    }

    pub(super) fn errno(&self) -> Trapping<Errno> {
        Ok(Errno(self.memory.load(Access::I32, self.address_of(Static::Errno))? as i32))
    }

    #[cold]
    pub(super) fn set_errno(&mut self, errno: Errno) {
        let stored = self.memory.store(Access::I32, self.address_of(Static::Errno), errno.0 as u64);
        stored.expect("the library's objects are placed at the start");
    }

    /// Moves a failure that the program survives into `errno`.
    #[inline(always)]
    pub(super) fn recover<T>(&mut self, result: Fallible<T>) -> Trapping<Option<T>> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(Failure::Stop(stop)) => Err(stop),
            Err(Failure::Errno(errno)) => {
                self.set_errno(errno);
                Ok(None)
            }
        }
    }

    /// Pays for work on `size` bytes, so that no call escapes the limits on fuel and time.
    #[inline]
    pub(super) fn charge(&mut self, size: u64) -> Trapping<()> {
        charge(self.meter, size)
    }

    /// The C string at `address`, without its terminator.
    #[inline]
    pub(super) fn string(&mut self, address: u64) -> Trapping<&[u8]> {
        self.string_within(address, u64::MAX)
    }

    #[inline]
    pub(super) fn string_within(&mut self, address: u64, limit: u64) -> Trapping<&[u8]> {
        let text = self.memory.c_string_within(address, limit)?;
        charge(self.meter, text.len() as u64)?;
        Ok(text)
    }

    #[inline]
    pub(super) fn length(&mut self, string: u64) -> Trapping<u64> {
        Ok(self.string(string)?.len() as u64)
    }

    /// Accounts for bytes that were looked at through [`Memory::peek`]. Traps if they pass its end.
    #[inline]
    pub(super) fn examined(&mut self, address: u64, size: usize) -> Trapping<()> {
        self.memory.read(address, size as u64)?;
        self.charge(size as u64)
    }

    /// Copies bytes, and gives the address that follows the copy.
    #[inline]
    pub(super) fn copy(&mut self, to: u64, from: u64, size: u64) -> Trapping<u64> {
        self.memory.copy(to, from, size)?;
        self.charge(size)?;
        Ok(to + size)
    }

    #[inline]
    pub(super) fn fill(&mut self, to: u64, byte: u8, size: u64) -> Trapping<()> {
        self.memory.fill(to, byte, size)?;
        self.charge(size)
    }

    /// Writes `text` and a terminator at `address`, and gives that address.
    pub(super) fn write_string(&mut self, address: u64, text: &[u8]) -> Trapping<u64> {
        write_string(self.memory, address, text).map(|()| address)
    }

    /// Stores consecutive 8-byte fields.
    pub(super) fn write_words(&mut self, address: u64, words: &[u64]) -> Trapping<()> {
        let place = self.memory.bytes_mut(address, size_of_val(words) as u64)?;
        for (field, word) in place.as_chunks_mut().0.iter_mut().zip(words) {
            *field = word.to_le_bytes();
        }
        Ok(())
    }

    /// Stores a result that the program may decline by passing a null pointer.
    pub(super) fn store_unless_null(&mut self, address: u64, word: u64) -> Trapping<()> {
        if address == 0 { Ok(()) } else { self.memory.store(Access::I64, address, word) }
    }

    #[inline]
    pub(super) fn allocate(&mut self, size: u64) -> Fallible<u64> {
        let block = self.state.heap.allocate(self.memory, size, heap::ALIGN);
        block.ok_or_else(|| self.out_of_memory())
    }

    /// Allocates a copy of `text` with a terminator.
    pub(super) fn allocate_string(&mut self, text: &[u8]) -> Fallible<u64> {
        let address = self.allocate(text.len() as u64 + 1)?;
        Ok(self.write_string(address, text)?)
    }

    /// The allocator searches the whole heap before it gives up, and that takes time.
    #[cold]
    pub(super) fn out_of_memory(&self) -> Failure {
        self.meter.check_deadline().map_or_else(Failure::Stop, |()| Errno::ENOMEM.into())
    }
}

#[inline]
fn charge(meter: &mut Meter, size: u64) -> Trapping<()> {
    if size < BYTES_PER_FUEL { Ok(()) } else { meter.charge(size / BYTES_PER_FUEL) }
}

fn write_string(memory: &mut Memory, address: u64, text: &[u8]) -> Trapping<()> {
    let place = memory.bytes_mut(address, text.len() as u64 + 1)?;
    place[..text.len()].copy_from_slice(text);
    place[text.len()] = 0;
    Ok(())
}
