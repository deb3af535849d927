//! What library functions work on, and the steps that many of them share.

use std::io;
use std::time::Instant;

use super::buffer::Buffer;
use super::errno::{self, Errno, Failure, Fallible};
use super::function::HostFn;
use super::guest::Guest;
use super::heap::{self, Heap};
use super::io::{Files, Terminals};
use super::random::{Additive, Rand48};
use super::tab::Tab;
use super::variables::Variables;
use crate::environment::{CallRefusalHandler, Environment, Lack};
use crate::ledger::Charged;
use crate::memory::{Event, Memory};
use crate::meter::Meter;
use crate::scalar::Access;
use crate::trap::Stop;

/// The result of work that can only fail by ending the program.
pub(super) type Trapping<T> = Result<T, Stop>;

/// What a library function works on.
pub(crate) struct Host<'a, 'm> {
    pub(super) memory: Guest<'a, 'm>,
    pub(super) tab: &'a Tab<'m>,
    pub(super) state: &'a mut State,
}

/// What the library keeps between calls.
pub(crate) struct State {
    pub(super) heap: Heap,
    pub(super) files: Files,
    /// The terminals of the standard streams, if they are granted.
    pub(super) terminals: Option<Terminals>,
    on_refused_call: Option<CallRefusalHandler>,
    pub(super) variables: Variables,
    /// The address of the program's `environ`, if it has one, and the block that it points to.
    pub(super) environ: Option<(u64, u64)>,
    /// The name that a failed assertion reports.
    pub(super) program_name: Vec<u8>,
    pub(super) random: Additive,
    pub(super) rand48: Rand48,
    /// Where `strtok` goes on.
    pub(super) next_token: u64,
    pub(super) started: Instant,
    pub(super) scratch: Option<Box<Scratch>>,
}

/// Buffers that formatting and scanning reuse, so that a call allocates nothing.
pub(super) struct Scratch {
    pub format: Charged<u8>,
    /// The number that is being scanned.
    pub token: Charged<u8>,
    /// One piece of formatted text.
    pub text: Vec<u8>,
    /// The digits of one floating-point number.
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
        let mut meter = Meter::new(None);
        let tab = Tab::open(&mut meter);
        let memory = &mut Guest::new(memory, &tab);
        let size = Static::TOTAL_SIZE;
        let address = memory.grow(size).ok_or_else(no_room)?;
        memory.note(Event::Allocate { address, size });
        memory.note(Event::Write { address, size });

        let mut heap = Heap::new(memory);
        let mut variables = Variables::new(memory.ledger());
        for (name, value) in std::mem::take(&mut environment.variables) {
            let address =
                heap.allocate(memory, value.len() as u64 + 1, heap::ALIGN).ok_or_else(no_room)?;
            memory.write_string(address, &value).map_err(io::Error::other)?;
            variables.set(&name, address).map_err(|_| no_room())?;
        }
        let base_name = environment.program.rsplit(|&byte| byte == b'/').next();
        Ok(Self {
            heap,
            variables,
            environ: None,
            program_name: base_name.unwrap_or_default().into(),
            terminals: environment.controls_terminals.then(Terminals::default),
            on_refused_call: environment.on_refused_call.take(),
            files: Files::new(environment, memory.ledger())?,
            random: Additive::new(1),
            rand48: Rand48::new(0),
            next_token: 0,
            started: Instant::now(),
            scratch: None,
        })
    }

    /// Calls a library function, and charges the meter for its work.
    #[inline(always)]
    pub(crate) fn call(
        &mut self,
        function: HostFn,
        args: &[u64],
        memory: &mut Memory,
        meter: &mut Meter,
    ) -> Trapping<u64> {
        let tab = Tab::open(meter);
        let result =
            function(&mut Host { memory: Guest::new(memory, &tab), tab: &tab, state: self }, args)?;
        tab.close().and(Ok(result))
    }

    /// How many bytes the program has written to streams and files.
    pub(crate) fn output_size(&self) -> u64 {
        self.files.descriptors.output_size()
    }

    /// Tells the embedder that a function fails because of the sandbox.
    pub(super) fn refuse(&mut self, function: &str, lack: Lack) {
        self.on_refused_call.iter_mut().for_each(|handler| handler(function, lack));
    }

    /// Undoes what the program has done to the modes of its terminals.
    pub(crate) fn restore_terminals(&mut self) {
        self.terminals.iter_mut().for_each(Terminals::restore);
    }

    /// Writes out what the streams hold. As in C's `exit`, a stream that fails goes unreported.
    pub(crate) fn flush(&mut self) -> Trapping<()> {
        match self.files.flush_all() {
            Err(Failure::Stop(stop)) => Err(stop),
            Ok(()) | Err(Failure::Errno(_)) => Ok(()),
        }
    }
}

impl<'a, 'm> Host<'a, 'm> {
    pub(super) fn buffer(&self) -> Buffer<'a, 'm> {
        Buffer::new(self.memory.ledger(), self.tab)
    }

    pub(super) fn address_of(&self, object: Static) -> u64 {
        self.memory.heap_start() + object as u64
    }

    pub(super) fn errno(&self) -> Trapping<Errno> {
        Ok(Errno(self.memory.load(Access::I32, self.address_of(Static::Errno))? as i32))
    }

    #[cold]
    pub(super) fn set_errno(&mut self, errno: Errno) {
        self.memory.store_own(self.address_of(Static::Errno), errno.0);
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

    /// The C string at `address`, without its terminator.
    #[inline]
    pub(super) fn string(&self, address: u64) -> Trapping<&[u8]> {
        self.memory.string_within(address, u64::MAX)
    }

    #[inline]
    pub(super) fn length(&self, string: u64) -> Trapping<u64> {
        Ok(self.string(string)?.len() as u64)
    }

    /// Copies bytes, and gives the address that follows the copy.
    #[inline]
    pub(super) fn copy(&mut self, to: u64, from: u64, size: u64) -> Trapping<u64> {
        self.memory.copy(to, from, size).map(|()| to + size)
    }

    /// Writes `text` and a terminator at `address`, and gives that address.
    pub(super) fn write_string(&mut self, address: u64, text: &[u8]) -> Trapping<u64> {
        self.memory.write_string(address, text).map(|()| address)
    }

    /// Lends `work` the scratch buffers, with a copy of the format at `address` among them.
    #[inline]
    pub(super) fn with_format<T>(
        &mut self,
        address: u64,
        work: impl FnOnce(&mut Self, &mut Scratch) -> T,
    ) -> Trapping<T> {
        /// A larger buffer is not kept for the next call.
        const KEPT_SIZE: usize = 4096;
        let mut scratch = self.state.scratch.take().unwrap_or_else(|| {
            let [format, token] = [(); 2].map(|()| Charged::new(self.memory.ledger()));
            Box::new(Scratch { format, token, text: Vec::new(), number: String::new() })
        });
        scratch.format.truncate(0);
        scratch.format.extend_from_slice(self.string(address)?)?;
        let result = work(self, &mut scratch);
        if scratch.format.len() <= KEPT_SIZE {
            self.state.scratch = Some(scratch);
        }
        Ok(result)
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
        let block = self.state.heap.allocate(&mut self.memory, size, heap::ALIGN);
        Ok(block.ok_or(Errno::ENOMEM)?)
    }

    /// Allocates a copy of `text` with a terminator.
    pub(super) fn allocate_string(&mut self, text: &[u8]) -> Fallible<u64> {
        let address = self.allocate(text.len() as u64 + 1)?;
        Ok(self.write_string(address, text)?)
    }
}
